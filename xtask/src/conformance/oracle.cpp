// Two Clang plugins that print what Clang makes of a file, one record to a line.
//
//   tokens: start end
//   names:  offset role entity is-builtin      (role is d or r; entity is the canonical declaration)

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/Lexer.h"

using namespace clang;

namespace {

class Names : public ASTConsumer, public RecursiveASTVisitor<Names> {
public:
  explicit Names(SourceManager &sources) : sources(sources) {}

  void HandleTranslationUnit(ASTContext &context) override { TraverseAST(context); }

  bool VisitNamedDecl(NamedDecl *decl) { return decl->isImplicit() || print(decl->getLocation(), 'd', decl); }
  bool VisitLabelStmt(LabelStmt *label) { return print(label->getIdentLoc(), 'd', label->getDecl()); }
  bool VisitGotoStmt(GotoStmt *jump) { return print(jump->getLabelLoc(), 'r', jump->getLabel()); }
  bool VisitAddrLabelExpr(AddrLabelExpr *use) { return print(use->getLabelLoc(), 'r', use->getLabel()); }
  bool VisitDeclRefExpr(DeclRefExpr *use) { return print(use->getLocation(), 'r', use->getDecl()); }
  bool VisitMemberExpr(MemberExpr *use) { return print(use->getMemberLoc(), 'r', use->getMemberDecl()); }
  bool VisitTypedefTypeLoc(TypedefTypeLoc use) { return print(use.getNameLoc(), 'r', use.getTypedefNameDecl()); }

  // A tag that is declared within a type is not always a child of anything in the tree.
  bool VisitTagTypeLoc(TagTypeLoc use) {
    for (TagDecl *decl : use.getDecl()->redecls())
      if (decl->getLocation() == use.getNameLoc())
        return TraverseDecl(decl);
    return print(use.getNameLoc(), 'r', use.getDecl());
  }
  bool TraverseDecl(Decl *decl) {
    return !traversed.insert(decl).second || RecursiveASTVisitor::TraverseDecl(decl);
  }

  bool VisitDesignatedInitExpr(DesignatedInitExpr *init) {
    for (const auto &designator : init->designators())
      if (designator.isFieldDesignator())
        print(designator.getFieldLoc(), 'r', designator.getFieldDecl());
    return true;
  }
  bool VisitGCCAsmStmt(GCCAsmStmt *assembly) {
    for (AddrLabelExpr *label : assembly->labels())
      VisitAddrLabelExpr(label);
    return true;
  }
  bool VisitConvertVectorExpr(ConvertVectorExpr *conversion) {
    return TraverseTypeLoc(conversion->getTypeSourceInfo()->getTypeLoc());
  }
  bool VisitOffsetOfExpr(OffsetOfExpr *offset) {
    for (unsigned index = 0; index < offset->getNumComponents(); ++index)
      if (const OffsetOfNode &step = offset->getComponent(index); step.getKind() == OffsetOfNode::Field)
        print(step.getEndLoc(), 'r', step.getField());
    return true;
  }

private:
  bool print(SourceLocation place, char role, const NamedDecl *decl) {
    if (decl && decl->getIdentifier() && sources.isWrittenInMainFile(place)) {
      bool is_builtin = decl->getCanonicalDecl()->isImplicit() && decl->getName().starts_with("__");
      llvm::outs() << sources.getFileOffset(place) << ' ' << role << ' '
                   << reinterpret_cast<uintptr_t>(decl->getCanonicalDecl()) << ' ' << is_builtin << '\n';
    }
    return true;
  }

  SourceManager &sources;
  llvm::DenseSet<Decl *> traversed;
};

class NamesAction : public PluginASTAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler, StringRef) override {
    return std::make_unique<Names>(compiler.getSourceManager());
  }
  bool ParseArgs(const CompilerInstance &, const std::vector<std::string> &) override { return true; }
};

class TokensAction : public NamesAction {
  void ExecuteAction() override {
    SourceManager &sources = getCompilerInstance().getSourceManager();
    FileID file = sources.getMainFileID();
    Lexer lexer(file, sources.getBufferOrFake(file), sources, getCompilerInstance().getLangOpts());
    lexer.SetKeepWhitespaceMode(true);
    Token token;
    for (lexer.LexFromRawLexer(token); token.isNot(tok::eof); lexer.LexFromRawLexer(token)) {
      unsigned start = sources.getFileOffset(token.getLocation());
      llvm::outs() << start << ' ' << start + token.getLength() << '\n';
    }
  }
};

FrontendPluginRegistry::Add<NamesAction> names("names", "prints each name with its canonical declaration");
FrontendPluginRegistry::Add<TokensAction> tokens("tokens", "prints the bounds of each raw token");

} // namespace

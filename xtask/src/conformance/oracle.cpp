// Four Clang plugins that print what Clang makes of a file, one record to a line.
//
//   tokens:  start end
//   names:   offset role entity is-builtin      (role is d or r; entity is the canonical declaration)
//   written: offset role entity is-builtin path (the same where each name is written, in any file; macros too)
//   calls:   caller callee                      (for each direct call in a function that is evaluated)

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/Lexer.h"
#include "clang/Lex/PPCallbacks.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace {

class Printer {
public:
  Printer(SourceManager &sources, bool as_written) : sources(sources), as_written(as_written) {}

  void print(SourceLocation place, char role, const void *entity, bool is_builtin) {
    if (place.isInvalid() || (!as_written && !sources.isWrittenInMainFile(place)))
      return;
    // What is pasted or predefined is in no file.
    auto [id, offset] = sources.getDecomposedSpellingLoc(place);
    OptionalFileEntryRef file = sources.getFileEntryRefForID(id);
    if (as_written && !file)
      return;
    // Clang counts a line splice before a name as part of it.
    for (StringRef text = sources.getBufferData(id); as_written && text.substr(offset).starts_with("\\\n");)
      offset += 2;
    llvm::outs() << offset << ' ' << role << ' ' << reinterpret_cast<uintptr_t>(entity) << ' ' << is_builtin;
    llvm::outs() << (as_written ? " " + file->getName().str() : "") << '\n';
  }

private:
  SourceManager &sources;
  bool as_written;
};

class Macros : public PPCallbacks {
public:
  Macros(Preprocessor &preprocessor) : preprocessor(preprocessor), printer(preprocessor.getSourceManager(), true) {}

  // A definition that repeats the one before is the same macro.
  void MacroDefined(const Token &name, const MacroDirective *directive) override {
    const MacroInfo *macro = directive->getMacroInfo();
    auto *before = dyn_cast_or_null<DefMacroDirective>(directive->getPrevious());
    if (before && macro->isIdenticalTo(*before->getInfo(), preprocessor, false))
      firsts[macro] = first(before->getInfo());
    printer.print(name.getLocation(), 'd', first(macro), false);
  }
  void MacroExpands(const Token &name, const MacroDefinition &macro, SourceRange, const MacroArgs *) override {
    use(name, macro);
  }
  void MacroUndefined(const Token &name, const MacroDefinition &macro, const MacroDirective *) override {
    use(name, macro);
  }
  void Defined(const Token &name, const MacroDefinition &macro, SourceRange) override { use(name, macro); }
  void Ifdef(SourceLocation, const Token &name, const MacroDefinition &macro) override { use(name, macro); }
  void Ifndef(SourceLocation, const Token &name, const MacroDefinition &macro) override { use(name, macro); }

private:
  void use(const Token &name, const MacroDefinition &definition) {
    if (const MacroInfo *macro = definition.getMacroInfo())
      printer.print(name.getLocation(), 'r', first(macro), macro->isBuiltinMacro());
  }
  const MacroInfo *first(const MacroInfo *macro) { return firsts.contains(macro) ? firsts[macro] : macro; }

  Preprocessor &preprocessor;
  Printer printer;
  llvm::DenseMap<const MacroInfo *, const MacroInfo *> firsts;
};

class Names : public ASTConsumer, public RecursiveASTVisitor<Names> {
public:
  Names(SourceManager &sources, bool as_written) : printer(sources, as_written) {}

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
    if (decl && decl->getIdentifier()) {
      bool is_builtin = decl->getCanonicalDecl()->isImplicit() && decl->getName().starts_with("__");
      printer.print(place, role, decl->getCanonicalDecl(), is_builtin);
    }
    return true;
  }

  Printer printer;
  llvm::DenseSet<Decl *> traversed;
};

class Calls : public ASTConsumer, public RecursiveASTVisitor<Calls> {
public:
  void HandleTranslationUnit(ASTContext &context) override { TraverseAST(context); }

  bool TraverseFunctionDecl(FunctionDecl *function) {
    llvm::SaveAndRestore inside(caller, function);
    return !function->doesThisDeclarationHaveABody() || TraverseStmt(function->getBody());
  }
  bool VisitCallExpr(CallExpr *call) {
    const FunctionDecl *callee = call->getDirectCallee();
    if (caller && callee)
      llvm::outs() << caller->getName() << ' ' << callee->getName() << '\n';
    return true;
  }

  // None of these is evaluated.
  bool TraverseUnaryExprOrTypeTraitExpr(UnaryExprOrTypeTraitExpr *) { return true; }
  bool TraverseTypeOfExprTypeLoc(TypeOfExprTypeLoc) { return true; }
  bool TraverseTypeOfExprType(TypeOfExprType *) { return true; }
  bool TraverseStaticAssertDecl(StaticAssertDecl *) { return true; }
  bool TraverseGenericSelectionExpr(GenericSelectionExpr *selection) {
    for (auto association : selection->associations())
      TraverseStmt(association.getAssociationExpr());
    return true;
  }

private:
  FunctionDecl *caller = nullptr;
};

class NamesAction : public PluginASTAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler, StringRef) override {
    return std::make_unique<Names>(compiler.getSourceManager(), false);
  }
  bool ParseArgs(const CompilerInstance &, const std::vector<std::string> &) override { return true; }
};

class WrittenAction : public NamesAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler, StringRef) override {
    compiler.getPreprocessor().addPPCallbacks(std::make_unique<Macros>(compiler.getPreprocessor()));
    return std::make_unique<Names>(compiler.getSourceManager(), true);
  }
};

class CallsAction : public NamesAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &, StringRef) override {
    return std::make_unique<Calls>();
  }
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
FrontendPluginRegistry::Add<WrittenAction> written("written", "prints each name where it is written");
FrontendPluginRegistry::Add<CallsAction> calls("calls", "prints each direct call");
FrontendPluginRegistry::Add<TokensAction> tokens("tokens", "prints the bounds of each raw token");

} // namespace

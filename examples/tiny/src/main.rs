//! A small language with modules, and with it `tiny check`, `tiny symbols` and `tiny lsp`.

use sympool::lex::{Blocks, TokenKind, scan};
use sympool::scope::{Binding, Declaration, Language, Use};
use sympool::syntax::{Element, Operators, Parser, Tree, kinds};
use sympool::workspace::{self, Binder, FrontEnd};
use sympool::{Predefined, predefined};

kinds! {
    #[logos(skip r"[ \t\r\n]+")]
    enum Kind {
        #[token("//", scan::line)] Comment,
        #[regex("import|as|mod|fn|let")] Keyword,
        #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
        #[regex("[0-9]+")] Number,
        #[token("\"", scan::quoted)] String,
        #[regex("[-+*/=.,;(){}]")] Sign,
        Import, Module, Function, Parameter, Let, Block, Variable, Path, Call, Binary,
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Kind>> = Some(
        Blocks::names(Kind::Name, "A-Za-z_", "A-Za-z0-9_")
            .numbers(Kind::Number, "0-9", "0-9")
            .skip(" \t\r\n")
            .fixed(&[
                ("import", Kind::Keyword), ("as", Kind::Keyword), ("mod", Kind::Keyword),
                ("fn", Kind::Keyword), ("let", Kind::Keyword),
                ("+", Kind::Sign), ("-", Kind::Sign), ("*", Kind::Sign), ("=", Kind::Sign),
                (".", Kind::Sign), (",", Kind::Sign), (";", Kind::Sign),
                ("(", Kind::Sign), (")", Kind::Sign), ("{", Kind::Sign), ("}", Kind::Sign),
            ]),
    );

    fn is_name(self) -> bool {
        self == Kind::Name
    }

    fn is_trivia(self) -> bool {
        self == Kind::Comment
    }
}

#[test]
fn blocks_agree_with_logos() {
    sympool::lex::assert_blocks_agree::<Kind>(&["import \"a\" as a; let b = a.f(1) / 2; // half"]);
}

fn statements(p: &mut Parser<'_, Kind>) {
    p.statements(";", Kind::Keyword, |p| match p.text() {
        "import" => p.node(Kind::Import, |p| {
            p.bump();
            p.expect(Kind::String);
            p.expect("as");
            p.expect(Kind::Name);
            p.expect(";");
        }),
        "mod" => p.node(Kind::Module, |p| {
            p.bump();
            p.expect(Kind::Name);
            p.delimited("{", "}", statements);
        }),
        "fn" => p.node(Kind::Function, |p| {
            p.bump();
            p.expect(Kind::Name);
            p.list("(", ",", ")", |p| p.node(Kind::Parameter, |p| _ = p.expect(Kind::Name)));
            p.delimited("{", "}", statements);
        }),
        "let" => p.node(Kind::Let, |p| {
            p.bump();
            p.expect(Kind::Name);
            p.expect("=");
            expression(p);
            p.expect(";");
        }),
        "{" => p.node(Kind::Block, |p| p.delimited("{", "}", statements)),
        _ => {
            expression(p);
            p.expect(";");
        }
    });
}

const OPERATORS: &[Operators<Kind>] = &[
    Operators::Left(&["+", "-"], Kind::Binary),
    Operators::Left(&["*", "/"], Kind::Binary),
    Operators::Postfix(&["("], Kind::Call, |p| p.list("(", ",", ")", expression)),
];

fn expression(p: &mut Parser<'_, Kind>) {
    p.expression(OPERATORS, |p| match p.kind() {
        Kind::Number => p.bump(),
        Kind::Name if !matches!(p.next_text(), "." | "(") => p.node(Kind::Variable, Parser::bump),
        Kind::Name => p.node(Kind::Path, |p| p.separated(".", |p| _ = p.expect(Kind::Name))),
        _ if p.at("(") => p.delimited("(", ")", expression),
        _ => p.expected("a value"),
    });
}

struct Tiny;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Namespace {
    Module,
    Function,
    Variable,
}

impl Language for Tiny {
    type Namespace = Namespace;
    type ScopeKind = ();
    type Data = ();
}

fn bind(file: &mut Binder<'_, Tiny>, node: Element<'_, Kind>) -> Option<()> {
    let (start, end) = (node.range().start(), node.range().end());
    let bind_children = |file: &mut _| node.children().for_each(|child| _ = bind(file, child));
    let declaration = |namespace: Namespace| {
        let name = node.child(Kind::Name)?;
        Some(Declaration::new(namespace, name.symbol()?, name.range(), ()).extent(node.range()))
    };
    match node.kind() {
        Kind::Import => {
            let path = node.child(Kind::String)?;
            let other = file.imports.add(path.text().trim_matches('"'), path.range());
            file.declare(declaration(Namespace::Module)?.hoisted().with_members(other));
        }
        Kind::Module => {
            let module = file.declare(declaration(Namespace::Module)?.hoisted().exported());
            file.names.enter_scope_of(module, (), start);
            bind_children(file);
            file.names.leave_scope(end);
        }
        Kind::Function | Kind::Block => {
            if let Some(function) = declaration(Namespace::Function) {
                file.declare(function.hoisted().exported());
            }
            file.names.enter_scope((), start);
            bind_children(file);
            file.names.leave_scope(end);
        }
        Kind::Parameter | Kind::Let => {
            bind_children(file);
            file.declare(declaration(Namespace::Variable)?.visible_from(end));
        }
        Kind::Variable => {
            let name = node.child(Kind::Name)?.symbol()?;
            file.names.record(Use::new(Namespace::Variable, name, node.range()).in_order());
        }
        Kind::Path => {
            let mut uses = node.children().filter_map(|name| {
                let is_last = name.range().end() == end;
                let namespace = if is_last { Namespace::Function } else { Namespace::Module };
                Some(Use::new(namespace, name.symbol()?, name.range()))
            });
            let mut before = file.names.record(uses.next()?);
            for segment in uses {
                before = file.names.record(segment.member_of(before));
            }
        }
        _ => bind_children(file),
    }
    Some(())
}

predefined! { mod keyword { IMPORT = "import", AS = "as", MOD = "mod", FN = "fn", LET = "let" } }

impl FrontEnd for Tiny {
    type Language = Tiny;
    type Tree = ();
    const NAME: &str = "tiny";
    const EXTENSIONS: &[&str] = &["tiny"];
    const ROOT: () = ();
    const KEYWORDS: Predefined = keyword::ALL;

    fn bind(&self, mut file: Binder<'_, Tiny>) {
        let tree = Tree::parse(file.source, &mut file.pool, statements);
        file.diagnostics.append(tree.diagnostics());
        bind(&mut file, tree.root());
    }

    fn kind(&self, binding: Binding<'_, Tiny>) -> workspace::Kind {
        match binding.namespace() {
            Namespace::Module => workspace::Kind::Module,
            Namespace::Function => workspace::Kind::Function,
            Namespace::Variable => workspace::Kind::Variable,
        }
    }
}

fn main() -> std::process::ExitCode {
    sympool::tool::main(Tiny)
}

#[test]
fn fixtures() {
    use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};
    assert_projects!("tests/projects", |files| Findings::of(Tiny, files));
    assert_editor!("tests/editor", || Tiny);
    assert_trials!("tests/projects", || Tiny);
}

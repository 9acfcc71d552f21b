//! A grammar that uses every part of the kit.

use sympool_lex::{TokenKind, scan};
use sympool_syntax::{Operators, Parser, kinds};

kinds! {
    #[logos(skip r"[ \t\r\n]+")]
    pub enum Kind {
        #[token("//", scan::line)]
        #[token("/*", |lexer| scan::through(lexer, "*/"))]
        Comment,
        #[regex("[A-Za-z_é]+")] Name,
        #[regex("[0-9]+")] Number,
        #[token("\"", scan::quoted)] StringLiteral,
        #[regex(r"[-+*=?.,;:(){}\[\]]|==")] Sign,
        Function, Parameter, Block, Let, Labelled, Assignment, Binary, Negation, Call, Member, Group, Array,
    }

    fn is_recorded(self) -> bool {
        self != Kind::Sign
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;

    fn is_name(self) -> bool {
        self == Kind::Name
    }

    fn is_trivia(self) -> bool {
        self == Kind::Comment
    }
}

const LEVELS: &[Operators<Kind>] = &[
    Operators::Right(&["="], Kind::Assignment),
    Operators::Left(&["=="], Kind::Binary),
    Operators::Left(&["+", "-"], Kind::Binary),
    Operators::Left(&["*"], Kind::Binary),
    Operators::Prefix(&["-"], Kind::Negation),
    Operators::Postfix(&["("], Kind::Call, |p| p.list("(", ",", ")", expression)),
    Operators::Postfix(&["."], Kind::Member, |p| _ = p.eat(".") && p.expect(Kind::Name)),
];

pub fn file(p: &mut Parser<'_, Kind>) {
    p.statements(";", ["fn", "let"], statement);
}

fn statement(p: &mut Parser<'_, Kind>) {
    match p.text() {
        "fn" => p.node(Kind::Function, |p| {
            p.bump();
            p.expect(Kind::Name);
            p.list("(", ",", ")", |p| p.node(Kind::Parameter, |p| _ = p.expect(Kind::Name)));
            block(p);
        }),
        "let" => p.node(Kind::Let, |p| {
            p.bump();
            p.separated(",", |p| _ = p.expect(Kind::Name));
            if !p.expect("=") {
                p.skip_to("=");
                p.eat("=");
            }
            expression(p);
            p.expect(";");
        }),
        "{" => block(p),
        _ if p.at(Kind::Name) && p.next_text() == ":" => p.node(Kind::Labelled, |p| {
            p.bump();
            p.bump();
            statement(p);
        }),
        _ => {
            expression(p);
            p.expect(";");
        }
    }
}

fn block(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Block, |p| p.delimited("{", "}", file));
}

fn expression(p: &mut Parser<'_, Kind>) {
    p.expression(LEVELS, |p| match p.text() {
        "(" => p.node(Kind::Group, |p| p.delimited("(", ")", expression)),
        "[" => p.node(Kind::Array, |p| p.list("[", ",", "]", expression)),
        _ => _ = p.expect([Kind::Name, Kind::Number, Kind::StringLiteral]),
    });
}

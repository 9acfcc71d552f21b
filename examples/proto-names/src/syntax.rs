//! The tokens and nodes, and typed views of those that hold names.

use sympool::lex::{Blocks, TokenKind, scan};
use sympool::syntax::{kinds, views};

kinds! {
    #[logos(skip r"[ \t-\r]+")]
    pub(crate) enum Kind {
        #[token("//", scan::line)]
        #[token("/*", |lexer| scan::through(lexer, "*/"))]
        Comment,
        // Every keyword is a name too.
        #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
        #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")] Integer,
        #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+")] Float,
        #[regex("[\"']", scan::quoted)] String,
        #[regex(r"[-+=,;:./<>(){}\[\]]")] Sign,

        Package, Import, Message, Enum, Value, Field, Map, Group, Oneof, Extend, Service, Method,
        // A name that is being declared, a path to a type, and the path of an option.
        Label, Path, OptionPath,
        // The statements `option`, `extensions` and `reserved`, and one `name = value` in those or in brackets.
        Setting, Ranges, Reserved, Option,
        // In an option: the name of a field, a name as a value, and a value in braces with one field of it.
        FieldName, Constant, Aggregate, Entry,
        // In an aggregate: `[a.b]`, and the type in `[host/a.b]`.
        ExtensionPath, AnyPath,
    }

    fn is_recorded(self) -> bool {
        self != Kind::Sign
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Kind>> = Some(
        Blocks::names(Kind::Name, "A-Za-z_", "A-Za-z0-9_")
            .numbers(Kind::Integer, "0-9", "0-9")
            .skip(" \t-\r")
            .fixed(&[
                ("=", Kind::Sign), (",", Kind::Sign), (";", Kind::Sign), (":", Kind::Sign), (".", Kind::Sign),
                ("(", Kind::Sign), (")", Kind::Sign), ("{", Kind::Sign), ("}", Kind::Sign),
                ("[", Kind::Sign), ("]", Kind::Sign), ("<", Kind::Sign), (">", Kind::Sign),
            ])
            .hard(".", "0-9")
            .hard_after_number("."),
    );

    fn is_name(self) -> bool {
        self == Kind::Name
    }

    fn is_trivia(self) -> bool {
        self == Kind::Comment
    }
}

views! { Kind;
    pub(crate) struct Package { path: Path }
    pub(crate) struct Import { modifier: Name[1], strings: [String] }
    pub(crate) struct Path { segments: [Name] }
    pub(crate) struct Label { name: Name }
    pub(crate) struct Name {}
    pub(crate) struct String {}
}

pub(crate) const SCALARS: [&str; 15] = [
    "string", "bool", "int32", "int64", "uint32", "uint64", "sint32", "sint64", "fixed32",
    "fixed64", "sfixed32", "sfixed64", "double", "float", "bytes",
];

/// The words that mean something else where a type could stand.
#[rustfmt::skip]
pub(crate) const KEYWORDS: [&str; 14] = [
    "message", "enum", "extend", "extensions", "reserved", "option", "oneof", "optional",
    "repeated", "required", "group", "stream", "export", "local",
];

#[test]
fn blocks_agree_with_logos() {
    let field =
        "map<string, .a.B> b = 0x1F [(c).d = -1.5e-3, e = .5, f = { g: 'h' }]; // i\n/* j */";
    sympool::lex::assert_blocks_agree::<Kind>(&[field]);
}

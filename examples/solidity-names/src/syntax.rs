//! The tokens, the nodes and the reserved words.

use sympool::lex::{Blocks, TokenKind, scan};
use sympool::predefined;
use sympool::syntax::kinds;

kinds! {
    #[logos(skip r"[ \t\r\n]+")]
    pub(crate) enum Kind {
        #[token("//", scan::line)]
        #[token("/*", |lexer| scan::through(lexer, "*/"))]
        Comment,
        // Every keyword is lexed as a name, since in `assembly` most of them are.
        #[regex("[A-Za-z_$][A-Za-z0-9_$]*")] Name,
        #[regex(r"0x[0-9A-Fa-f_]+|([0-9][0-9_]*(\.[0-9][0-9_]*)?|\.[0-9][0-9_]*)([eE]-?[0-9][0-9_]*)?")] Number,
        #[regex("(hex|unicode)?[\"']", scan::quoted)] String,
        #[regex(r"[-+*/%&|^<>=!]=?|[~?]|\+\+|--|\*\*|&&|\|\||<<=?|>>=?")] Operator,
        #[regex(r"[.,;:(){}\[\]]|:=|=>|->")] Sign,

        // A name that is being declared, a name in an expression, and the path to a type or a function.
        Label, Identifier, Path,

        Import, ImportItem, Using, UsingItem, Global,
        Contract, Base, Struct, Enum, ValueType, StateVariable,
        Function, Modifier, Event, Error, Special, Parameters, Returns, Invocation, Override,
        Variable, Elementary, ArrayType, MappingType, FunctionType,
        Block, Locals,

        Member, Index, Slice, Options, Call, Arguments, NamedArgument, New, Metadata,
        Tuple, Hole, Array, NumberLiteral, StringLiteral, BooleanLiteral,
        Assignment, Conditional, Binary, Unary,

        AssemblyBlock, AssemblyFunction, AssemblyLocals, AssemblyAssignment, AssemblyCall, AssemblyVariable,
    }

    fn is_recorded(self) -> bool {
        self != Kind::Sign
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Kind>> = Some(
        Blocks::names(Kind::Name, "A-Za-z_$", "A-Za-z0-9_$")
            .numbers(Kind::Number, "0-9", "0-9")
            .skip(" \t\r\n")
            .fixed(&[
                (".", Kind::Sign), (",", Kind::Sign), (";", Kind::Sign), (":", Kind::Sign), (":=", Kind::Sign),
                ("(", Kind::Sign), (")", Kind::Sign), ("{", Kind::Sign), ("}", Kind::Sign),
                ("[", Kind::Sign), ("]", Kind::Sign), ("=>", Kind::Sign),
                ("=", Kind::Operator), ("==", Kind::Operator),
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

predefined! {
    pub(crate) mod keyword {
        ABSTRACT = "abstract", AFTER = "after", ALIAS = "alias", ANONYMOUS = "anonymous", APPLY = "apply", AS = "as",
        ASSEMBLY = "assembly", AUTO = "auto", BREAK = "break", BYTE = "byte", CALLDATA = "calldata", CASE = "case",
        CATCH = "catch", CONSTANT = "constant", CONSTRUCTOR = "constructor", CONTINUE = "continue",
        CONTRACT = "contract", COPYOF = "copyof", DAYS = "days", DEFAULT = "default", DEFINE = "define",
        DELETE = "delete", DO = "do", ELSE = "else", EMIT = "emit", ENUM = "enum", ETHER = "ether", EVENT = "event",
        EXTERNAL = "external", FALLBACK = "fallback", FALSE = "false", FINAL = "final", FOR = "for",
        FUNCTION = "function", GWEI = "gwei", HEX = "hex", HOURS = "hours", IF = "if", IMMUTABLE = "immutable",
        IMPLEMENTS = "implements", IMPORT = "import", IN = "in", INDEXED = "indexed", INLINE = "inline",
        INTERFACE = "interface", INTERNAL = "internal", IS = "is", LET = "let", LIBRARY = "library", MACRO = "macro",
        MAPPING = "mapping", MATCH = "match", MEMORY = "memory", MINUTES = "minutes", MODIFIER = "modifier",
        MUTABLE = "mutable", NEW = "new", NULL = "null", OF = "of", OVERRIDE = "override", PARTIAL = "partial",
        PAYABLE = "payable", PRAGMA = "pragma", PRIVATE = "private", PROMISE = "promise", PUBLIC = "public",
        PURE = "pure", RECEIVE = "receive", REFERENCE = "reference", RELOCATABLE = "relocatable", RETURN = "return",
        RETURNS = "returns", SEALED = "sealed", SECONDS = "seconds", SIZEOF = "sizeof", STATIC = "static",
        STORAGE = "storage", STRUCT = "struct", SUPPORTS = "supports", SWITCH = "switch", TRUE = "true", TRY = "try",
        TYPE = "type", TYPEDEF = "typedef", TYPEOF = "typeof", UNCHECKED = "unchecked", UNICODE = "unicode",
        USING = "using", VAR = "var", VIEW = "view", VIRTUAL = "virtual", WEEKS = "weeks", WEI = "wei",
        WHILE = "while", YEARS = "years",
    }
}

/// The operators that a type can give a function.
pub(crate) const DEFINABLE: [&str; 15] =
    ["+", "-", "*", "/", "%", "&", "|", "^", "~", "==", "!=", "<", "<=", ">", ">="];

#[test]
fn blocks_agree_with_logos() {
    let line = "m[$a] >>= f(hex'00', .5e-3, 1.x, 0xF_F) == 1_0 ? unicode\"é\" : 2; /* b */ c := d -> e => // f";
    sympool::lex::assert_blocks_agree::<Kind>(&[line]);
}

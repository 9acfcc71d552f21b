//! The kinds of tokens and nodes, and the patterns that start each token.

use logos::Logos;
use sympool_lex::scan;
use sympool_syntax::Syntax;

use super::{SyntaxTree, lexer};

/// A node of the untyped [`rowan`] tree, which has parents and siblings.
pub type SyntaxNode = rowan::SyntaxNode<OpsLanguage>;

/// A node or a token of the flat tree.
pub(super) type Element<'a> = sympool_syntax::Element<'a, SyntaxKind>;

/// Tells [`rowan`] that the kinds in a tree are [`SyntaxKind`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum OpsLanguage {}

impl rowan::Language for OpsLanguage {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        ALL[usize::from(raw.0)]
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

macro_rules! syntax_kinds {
    ($($(#[$attribute:meta])* $kind:ident = $name:literal,)*) => {
        /// What a token or a node is.
        // A pattern matches only the start of a long token and a callback scans the rest, because
        // generated matching can overflow the stack.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum SyntaxKind {
            $($(#[$attribute])* $kind,)*
        }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind),*];

        impl SyntaxKind {
            /// The stable name of the kind, as `sympool tokens` prints it.
            pub fn name(self) -> &'static str {
                match self {
                    $(SyntaxKind::$kind => $name,)*
                }
            }
        }
    };
}

syntax_kinds! {
    /// A run of white space.
    #[regex(r"[ \t\n\x0B\x0C\r]", lexer::whitespace)]
    Whitespace = "whitespace",
    /// A `//` or a `/* */` comment.
    #[token("//", scan::line)]
    #[token("/*", |lexer| _ = scan::through(lexer, "*/"))]
    Comment = "comment",
    /// A name.
    #[regex("[A-Za-z_]", lexer::name)]
    Name = "name",
    /// Anything that starts like a number.
    #[regex(r"[-+]?\.?[0-9]", lexer::number)]
    Number = "number",
    /// Text in double quotes. This and the next two end at the end of the line if left open.
    #[token("\"", |lexer| _ = scan::quoted(lexer))]
    String = "string",
    /// Text in single quotes.
    #[token("'", |lexer| _ = scan::quoted(lexer))]
    Character = "character",
    /// Text in backticks.
    #[token("`", |lexer| _ = scan::quoted(lexer))]
    OpString = "opstring",
    /// `import`
    ImportKeyword = "import",
    /// `op`
    OpKeyword = "op",
    /// `def`
    DefKeyword = "def",
    /// `let`
    LetKeyword = "let",
    /// `as`
    AsKeyword = "as",
    /// `true`
    True = "true",
    /// `false`
    False = "false",
    /// `null`
    Null = "null",
    /// `_`
    Underscore = "underscore",
    /// `(`
    #[token("(")]
    OpenParen = "open_paren",
    /// `)`
    #[token(")")]
    CloseParen = "close_paren",
    /// `{`
    #[token("{")]
    OpenBrace = "open_brace",
    /// `}`
    #[token("}")]
    CloseBrace = "close_brace",
    /// `[`
    #[token("[")]
    OpenBracket = "open_bracket",
    /// `]`
    #[token("]")]
    CloseBracket = "close_bracket",
    /// `,`
    #[token(",")]
    Comma = "comma",
    /// `:`
    #[token(":")]
    Colon = "colon",
    /// `;`
    #[token(";")]
    Semicolon = "semicolon",
    /// `=`
    #[token("=")]
    Equals = "equals",
    /// `..`
    #[token("..")]
    DotDot = "dot_dot",
    /// A character that starts no token, or text in curly quotes.
    #[regex(r"[^\x00-\x7F]", lexer::beyond_ascii)]
    Unknown = "error",
    /// The end of the text. It is never in a tree.
    End = "end",

    /// The root.
    File = "file",
    /// An `import`.
    Import = "import_declaration",
    /// An `op`.
    Op = "op_declaration",
    /// A `def`.
    Def = "def_declaration",
    /// The parameters of an `op` or a `def`, with their parentheses.
    Parameters = "parameters",
    /// A `let`.
    Let = "let_statement",
    /// Statements in braces.
    Block = "block",
    /// A call.
    Call = "call",
    /// An operation string as a statement.
    Sequence = "sequence",
    /// A JSON array.
    Array = "array",
    /// A JSON object.
    Object = "object",
    /// A key and its value.
    Member = "member",
    /// Tokens that fit nowhere. An empty one marks the place of something missing.
    Error = "invalid",
}

impl Syntax for SyntaxKind {
    const ALL: &[SyntaxKind] = ALL;
    const ROOT: SyntaxKind = SyntaxKind::File;
    const INVALID: SyntaxKind = SyntaxKind::Error;
    const SKIPPED: SyntaxKind = SyntaxKind::Whitespace;
    const END: SyntaxKind = SyntaxKind::End;
    /// The grammar's own limits come first. A level of blocks or of values is up to two nodes.
    const MAX_DEPTH: usize = 4 * SyntaxTree::MAX_DEPTH + 16;

    fn index(self) -> u16 {
        self as u16
    }

    #[inline]
    fn is_recorded(self) -> bool {
        use SyntaxKind::{CloseBracket, CloseParen, Colon, Comma, OpenBracket, Semicolon};
        !matches!(self, Comma | Semicolon | Colon | CloseParen | OpenBracket | CloseBracket)
    }
}

impl SyntaxKind {
    pub(super) fn is_declaration_keyword(self) -> bool {
        use SyntaxKind::{DefKeyword, ImportKeyword, LetKeyword, OpKeyword};
        matches!(self, ImportKeyword | OpKeyword | DefKeyword | LetKeyword)
    }

    pub(super) fn is_keyword(self) -> bool {
        (SyntaxKind::ImportKeyword..=SyntaxKind::Underscore).contains(&self)
    }

    pub(super) fn is_scalar(self) -> bool {
        use SyntaxKind::{False, Null, Number, String, True};
        matches!(self, Number | String | True | False | Null)
    }

    pub(super) fn starts_statement(self) -> bool {
        use SyntaxKind::{Name, OpString, OpenBrace};
        matches!(self, Name | OpString | OpenBrace) || self.is_declaration_keyword()
    }

    pub(super) fn is_closer(self) -> bool {
        matches!(self, SyntaxKind::CloseParen | SyntaxKind::CloseBracket | SyntaxKind::CloseBrace)
    }

    pub(super) fn is_quoted(self) -> bool {
        matches!(self, SyntaxKind::String | SyntaxKind::Character | SyntaxKind::OpString)
    }

    /// How a [closer](SyntaxKind::is_closer) is written.
    pub(super) fn closing_symbol(self) -> &'static str {
        match self {
            SyntaxKind::CloseParen => ")",
            SyntaxKind::CloseBracket => "]",
            _ => "}",
        }
    }
}

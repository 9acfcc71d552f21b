//! The kinds of tokens and nodes, and the patterns that start each token.

use sympool_lex::scan;
use sympool_syntax::{Syntax, kinds};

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
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

kinds! {
    /// What a token or a node is.
    // A pattern matches only the start of a long token and a callback scans the rest, because
    // generated matching can overflow the stack.
    #[non_exhaustive]
    pub enum SyntaxKind {
        /// A run of white space.
        #[regex(r"[ \t\n\x0B\x0C\r]", lexer::whitespace)]
        Whitespace,
        /// A `//` or a `/* */` comment.
        #[token("//", scan::line)]
        #[token("/*", |lexer| _ = scan::through(lexer, "*/"))]
        Comment,
        /// A name.
        #[regex("[A-Za-z_]", lexer::name)]
        Name,
        /// Anything that starts like a number.
        #[regex(r"[-+]?\.?[0-9]", lexer::number)]
        Number,
        /// Text in double quotes. This and the next two end at the end of the line if left open.
        #[token("\"", |lexer| _ = scan::quoted(lexer))]
        String,
        /// Text in single quotes.
        #[token("'", |lexer| _ = scan::quoted(lexer))]
        Character,
        /// Text in backticks.
        #[token("`", |lexer| _ = scan::quoted(lexer))]
        OpString,
        /// `import`
        ImportKeyword,
        /// `op`
        OpKeyword,
        /// `def`
        DefKeyword,
        /// `let`
        LetKeyword,
        /// `as`
        AsKeyword,
        /// `true`
        True,
        /// `false`
        False,
        /// `null`
        Null,
        /// `_`
        Underscore,
        /// `(`
        #[token("(")]
        OpenParen,
        /// `)`
        #[token(")")]
        CloseParen,
        /// `{`
        #[token("{")]
        OpenBrace,
        /// `}`
        #[token("}")]
        CloseBrace,
        /// `[`
        #[token("[")]
        OpenBracket,
        /// `]`
        #[token("]")]
        CloseBracket,
        /// `,`
        #[token(",")]
        Comma,
        /// `:`
        #[token(":")]
        Colon,
        /// `;`
        #[token(";")]
        Semicolon,
        /// `=`
        #[token("=")]
        Equals,
        /// `..`
        #[token("..")]
        DotDot,
        /// A character that starts no token, or text in curly quotes.
        #[regex(r"[^\x00-\x7F]", lexer::beyond_ascii)]
        Unknown,
        /// The end of the text. It is never in a tree.
        End,

        /// The root.
        File,
        /// An `import`.
        Import,
        /// An `op`.
        Op,
        /// A `def`.
        Def,
        /// The parameters of an `op` or a `def`, with their parentheses.
        Parameters,
        /// A `let`.
        Let,
        /// Statements in braces.
        Block,
        /// A call.
        Call,
        /// An operation string as a statement.
        Sequence,
        /// A JSON array.
        Array,
        /// A JSON object.
        Object,
        /// A key and its value.
        Member,
        /// Tokens that fit nowhere. An empty one marks the place of something missing.
        Error,
    }

    const ROOT: Self = Self::File;
    const INVALID: Self = Self::Error;
    const SKIPPED: Self = Self::Whitespace;
    const END: Self = Self::End;
    /// The grammar's own limits come first. A level of blocks or of values is up to two nodes.
    const MAX_DEPTH: usize = 4 * SyntaxTree::MAX_DEPTH + 16;

    #[inline]
    fn is_recorded(self) -> bool {
        use SyntaxKind::{CloseBracket, CloseParen, Colon, Comma, OpenBracket, Semicolon};
        !matches!(self, Comma | Semicolon | Colon | CloseParen | OpenBracket | CloseBracket)
    }
}

impl SyntaxKind {
    /// The stable name of the kind, as `sympool tokens` prints it.
    pub fn name(self) -> &'static str {
        match self {
            SyntaxKind::Whitespace => "whitespace",
            SyntaxKind::Comment => "comment",
            SyntaxKind::Name => "name",
            SyntaxKind::Number => "number",
            SyntaxKind::String => "string",
            SyntaxKind::Character => "character",
            SyntaxKind::OpString => "opstring",
            SyntaxKind::ImportKeyword => "import",
            SyntaxKind::OpKeyword => "op",
            SyntaxKind::DefKeyword => "def",
            SyntaxKind::LetKeyword => "let",
            SyntaxKind::AsKeyword => "as",
            SyntaxKind::True => "true",
            SyntaxKind::False => "false",
            SyntaxKind::Null => "null",
            SyntaxKind::Underscore => "underscore",
            SyntaxKind::OpenParen => "open_paren",
            SyntaxKind::CloseParen => "close_paren",
            SyntaxKind::OpenBrace => "open_brace",
            SyntaxKind::CloseBrace => "close_brace",
            SyntaxKind::OpenBracket => "open_bracket",
            SyntaxKind::CloseBracket => "close_bracket",
            SyntaxKind::Comma => "comma",
            SyntaxKind::Colon => "colon",
            SyntaxKind::Semicolon => "semicolon",
            SyntaxKind::Equals => "equals",
            SyntaxKind::DotDot => "dot_dot",
            SyntaxKind::Unknown => "error",
            SyntaxKind::End => "end",
            SyntaxKind::File => "file",
            SyntaxKind::Import => "import_declaration",
            SyntaxKind::Op => "op_declaration",
            SyntaxKind::Def => "def_declaration",
            SyntaxKind::Parameters => "parameters",
            SyntaxKind::Let => "let_statement",
            SyntaxKind::Block => "block",
            SyntaxKind::Call => "call",
            SyntaxKind::Sequence => "sequence",
            SyntaxKind::Array => "array",
            SyntaxKind::Object => "object",
            SyntaxKind::Member => "member",
            SyntaxKind::Error => "invalid",
        }
    }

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

//! C's preprocessing tokens.
//!
//! The patterns cover tokens as they are nearly always written. A callback peeks at the byte after
//! each token that a line splice, a prefix or a Unicode character could prolong, and hands those
//! rare cases to [`scan`]. No pattern loops through more than one state, so the generated code needs
//! no stack for a long token, even in a debug build.

mod cursor;
mod scan;

use logos::Logos;
use sympool_lex::{Blocks, TokenKind};

use self::cursor::Cursor;
pub(crate) use self::cursor::{has_splice, leading_splices, without_splices};

/// The kind of a preprocessing token. Tokens split as they do in `clang -std=gnu23`.
///
/// Keywords are identifiers, as they are to the preprocessor. A digraph has the kind of the token
/// that it stands for. A backslash at the end of a line may split any token, and belongs to the
/// token that follows when it stands between two.
///
/// ```
/// use sympool_c::Kind;
/// use sympool_intern::Pool;
/// use sympool_lex::Lexer;
///
/// let mut pool = Pool::new();
/// let tokens: Vec<_> = Lexer::<Kind>::new("café=caf\\\n\\u00e9+0xE+1", &mut pool)?.collect();
/// assert_eq!(tokens[0].symbol, tokens[2].symbol);
/// assert_eq!((tokens[4].kind, tokens.len()), (Kind::Number, 5));
/// # Ok::<(), sympool_lex::LexError>(())
/// ```
#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A name or a keyword whose text is its spelling.
    #[regex("[A-Za-z_$][A-Za-z0-9_$]*", identifier)]
    Identifier,
    /// A name with a line splice or a `\u` escape in it. It is interned in its plain spelling.
    EscapedIdentifier,
    /// A preprocessing number, which need not be a valid constant: `1.5f`, `1'000`, `0xE+1`.
    #[regex(r"\.?[0-9][0-9A-Za-z_.]*", number)]
    Number,
    /// A character constant, with its prefix.
    #[token("'", |lexer| finish(lexer, |rest| scan::quoted(rest, '\'')))]
    Character,
    /// A string literal, with its prefix. It may be a raw one: `R"x(…)x"`.
    #[token("\"", |lexer| finish(lexer, |rest| scan::quoted(rest, '"')))]
    String,
    /// Spaces and line ends.
    #[regex(r"[ \t\n\r\x0B\x0C\x00]+")]
    Whitespace,
    /// A comment of either kind.
    #[token("/*", |lexer| finish(lexer, scan::block_comment))]
    #[token("//", |lexer| finish(lexer, scan::line_comment))]
    Comment,
    /// A stray character, `''`, an unclosed quote up to the end of its line, or an unclosed comment
    /// or raw string up to the end of the text.
    #[regex(r"[\x01-\x08\x0E-\x1F\x7F@`]")]
    #[regex(r"[\\[^\x00-\x7F]]", rescan)]
    Error,

    /// `(`
    #[token("(")]
    LeftParen,
    /// `)`
    #[token(")")]
    RightParen,
    /// `[` or `<:`
    #[token("[")]
    #[token("<:")]
    LeftBracket,
    /// `]` or `:>`
    #[token("]")]
    #[token(":>")]
    RightBracket,
    /// `{` or `<%`
    #[token("{")]
    #[token("<%")]
    LeftBrace,
    /// `}` or `%>`
    #[token("}")]
    #[token("%>")]
    RightBrace,
    /// `,`
    #[token(",")]
    Comma,
    /// `;`
    #[token(";")]
    Semicolon,
    /// `?`
    #[token("?")]
    Question,
    /// `~`
    #[token("~")]
    Tilde,
    /// `.`
    #[token(".", |lexer| prefix::<2>(lexer, Kind::Dot))]
    Dot,
    /// `...`
    #[token("...")]
    Ellipsis,
    /// `->`
    #[token("->")]
    Arrow,
    /// `:`
    #[token(":", |lexer| prefix::<1>(lexer, Kind::Colon))]
    Colon,
    /// `::`
    #[token("::")]
    ColonColon,
    /// `#` or `%:`
    #[token("#", |lexer| prefix::<1>(lexer, Kind::Hash))]
    #[token("%:", |lexer| prefix::<2>(lexer, Kind::Hash))]
    Hash,
    /// `##` or `%:%:`
    #[token("##")]
    #[token("%:%:")]
    HashHash,
    /// `+`
    #[token("+", |lexer| prefix::<1>(lexer, Kind::Plus))]
    Plus,
    /// `++`
    #[token("++")]
    PlusPlus,
    /// `-`
    #[token("-", |lexer| prefix::<1>(lexer, Kind::Minus))]
    Minus,
    /// `--`
    #[token("--")]
    MinusMinus,
    /// `*`
    #[token("*", |lexer| prefix::<1>(lexer, Kind::Star))]
    Star,
    /// `/`
    #[token("/", |lexer| prefix::<1>(lexer, Kind::Slash))]
    Slash,
    /// `%`
    #[token("%", |lexer| prefix::<1>(lexer, Kind::Percent))]
    Percent,
    /// `&`
    #[token("&", |lexer| prefix::<1>(lexer, Kind::Amp))]
    Amp,
    /// `&&`
    #[token("&&")]
    AmpAmp,
    /// `|`
    #[token("|", |lexer| prefix::<1>(lexer, Kind::Pipe))]
    Pipe,
    /// `||`
    #[token("||")]
    PipePipe,
    /// `^`
    #[token("^", |lexer| prefix::<1>(lexer, Kind::Caret))]
    Caret,
    /// `!`
    #[token("!", |lexer| prefix::<1>(lexer, Kind::Bang))]
    Bang,
    /// `<`
    #[token("<", |lexer| prefix::<1>(lexer, Kind::Less))]
    Less,
    /// `>`
    #[token(">", |lexer| prefix::<1>(lexer, Kind::Greater))]
    Greater,
    /// `<<`
    #[token("<<", |lexer| prefix::<1>(lexer, Kind::LessLess))]
    LessLess,
    /// `>>`
    #[token(">>", |lexer| prefix::<1>(lexer, Kind::GreaterGreater))]
    GreaterGreater,
    /// `<=`
    #[token("<=")]
    LessEqual,
    /// `>=`
    #[token(">=")]
    GreaterEqual,
    /// `==`
    #[token("==")]
    EqualEqual,
    /// `!=`
    #[token("!=")]
    BangEqual,
    /// `=`
    #[token("=", |lexer| prefix::<1>(lexer, Kind::Equal))]
    Equal,
    /// `+=`
    #[token("+=")]
    PlusEqual,
    /// `-=`
    #[token("-=")]
    MinusEqual,
    /// `*=`
    #[token("*=")]
    StarEqual,
    /// `/=`
    #[token("/=")]
    SlashEqual,
    /// `%=`
    #[token("%=")]
    PercentEqual,
    /// `&=`
    #[token("&=")]
    AmpEqual,
    /// `|=`
    #[token("|=")]
    PipeEqual,
    /// `^=`
    #[token("^=")]
    CaretEqual,
    /// `<<=`
    #[token("<<=")]
    LessLessEqual,
    /// `>>=`
    #[token(">>=")]
    GreaterGreaterEqual,
}

impl Kind {
    /// The standard's class for this kind: `identifier`, `number`, `character`, `string` or
    /// `punctuator`; or else `whitespace`, `comment` or `error`.
    pub fn class(self) -> &'static str {
        match self {
            Kind::Identifier | Kind::EscapedIdentifier => "identifier",
            Kind::Number => "number",
            Kind::Character => "character",
            Kind::String => "string",
            Kind::Whitespace => "whitespace",
            Kind::Comment => "comment",
            Kind::Error => "error",
            _ => "punctuator",
        }
    }

    /// How tightly a binary operator binds. It is 0 for any other token.
    #[inline]
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Kind::PipePipe => 1,
            Kind::AmpAmp => 2,
            Kind::Pipe => 3,
            Kind::Caret => 4,
            Kind::Amp => 5,
            Kind::EqualEqual | Kind::BangEqual => 6,
            Kind::Less | Kind::Greater | Kind::LessEqual | Kind::GreaterEqual => 7,
            Kind::LessLess | Kind::GreaterGreater => 8,
            Kind::Plus | Kind::Minus => 9,
            Kind::Star | Kind::Slash | Kind::Percent => 10,
            _ => 0,
        }
    }

    #[inline]
    pub(crate) fn compares(self) -> bool {
        use Kind::*;
        matches!(self, Less | Greater | LessEqual | GreaterEqual | EqualEqual | BangEqual)
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Error;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Kind>> = Some({
        use Kind::*;
        Blocks::names(Identifier, "A-Za-z_$", "A-Za-z0-9_$")
            .numbers(Number, "0-9", "0-9A-Za-z_.")
            .space(Whitespace, " \t-\r\0")
            .fixed(&[
                ("(", LeftParen), (")", RightParen), ("[", LeftBracket), ("]", RightBracket),
                ("{", LeftBrace), ("}", RightBrace), (",", Comma), (";", Semicolon), ("?", Question),
                ("~", Tilde), (".", Dot), ("...", Ellipsis), ("->", Arrow), (":", Colon),
                ("::", ColonColon), ("#", Hash), ("##", HashHash), ("++", PlusPlus), ("--", MinusMinus),
                ("&&", AmpAmp), ("||", PipePipe), ("=", Equal), ("==", EqualEqual), ("!", Bang),
                ("!=", BangEqual), ("+", Plus), ("+=", PlusEqual), ("-", Minus), ("-=", MinusEqual),
                ("*", Star), ("*=", StarEqual), ("/", Slash), ("/=", SlashEqual), ("%", Percent),
                ("%=", PercentEqual), ("&", Amp), ("&=", AmpEqual), ("|", Pipe), ("|=", PipeEqual),
                ("^", Caret), ("^=", CaretEqual), ("<", Less), ("<=", LessEqual), ("<<", LessLess),
                ("<<=", LessLessEqual), (">", Greater), (">=", GreaterEqual), (">>", GreaterGreater),
                (">>=", GreaterGreaterEqual),
            ])
            .hard("/", "*/")
            .hard(".", "0-9")
            .hard("<%:", ":%>") // digraphs
            .hard_after_number("+-")
    });

    #[inline]
    fn is_name(self) -> bool {
        matches!(self, Kind::Identifier | Kind::EscapedIdentifier)
    }

    #[inline]
    fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Comment)
    }

    #[inline]
    fn spelling<'a>(self, text: &'a str, buffer: &'a mut String) -> Option<&'a str> {
        (self == Kind::EscapedIdentifier).then(|| cursor::unescape(text, buffer))
    }
}

type Lexer<'s> = logos::Lexer<'s, Kind>;

#[inline(always)]
fn byte_after(lexer: &Lexer<'_>, distance: usize) -> u8 {
    lexer.source().as_bytes().get(lexer.span().end + distance).copied().unwrap_or(0)
}

/// The set of the given bytes and of all that are not ASCII. A table spares the hot callbacks a
/// branch for each.
const fn with_non_ascii(bytes: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    let mut index = 0;
    while index < 128 {
        set[128 + index] = true;
        set[bytes[index % bytes.len()] as usize] = true;
        index += 1;
    }
    set
}

#[inline(always)]
fn identifier(lexer: &mut Lexer<'_>) -> Kind {
    static MAY_GO_ON: [bool; 256] = with_non_ascii(b"\\\"'");
    if MAY_GO_ON[usize::from(byte_after(lexer, 0))] { rescan(lexer) } else { Kind::Identifier }
}

#[inline(always)]
fn number(lexer: &mut Lexer<'_>) -> Kind {
    static MAY_GO_ON: [bool; 256] = with_non_ascii(b"\\'+-");
    if MAY_GO_ON[usize::from(byte_after(lexer, 0))] { rescan(lexer) } else { Kind::Number }
}

/// A punctuator that starts a longer one, which a splice within the next `REACH` bytes would hide.
#[inline(always)]
fn prefix<const REACH: usize>(lexer: &mut Lexer<'_>, kind: Kind) -> Kind {
    if (0..REACH).any(|distance| byte_after(lexer, distance) == b'\\') {
        rescan(lexer)
    } else {
        kind
    }
}

/// Scans the rest of a token whose opening has been matched.
#[inline(never)]
fn finish(lexer: &mut Lexer<'_>, scan: impl FnOnce(&mut Cursor<'_>) -> Kind) -> Kind {
    let mut rest = Cursor::new(lexer.remainder());
    let kind = scan(&mut rest);
    lexer.bump(rest.offset);
    kind
}

/// Scans the current token again from its start. It never comes out shorter than its pattern.
#[inline(never)]
fn rescan(lexer: &mut Lexer<'_>) -> Kind {
    let span = lexer.span();
    let (kind, length) = scan::token(&lexer.source()[span.start..]);
    lexer.bump(length - span.len());
    kind
}

//! Scans the rest of each long token, and tells the interning lexer about names and keywords.

use sympool_intern::{Predefined, Symbol, predefined};
use sympool_lex::{Blocks, TokenKind};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::SyntaxKind;

/// The reserved words. Lexing is a little faster in a pool that is made
/// [with them](sympool_intern::Pool::with_predefined).
pub const KEYWORDS: Predefined = keyword::ALL;

/// Whether `text` can be declared as a name, and reads back as it is written.
///
/// ```
/// use sympool_ops::syntax::is_name;
///
/// assert!(is_name("fifty-five") && is_name("größe"));
/// assert!(!is_name("let") && !is_name("2d") && !is_name("dash-"));
/// ```
pub fn is_name(text: &str) -> bool {
    text.starts_with(|first| first == '_' || is_xid_start(first))
        && name_len(text) == text.len()
        && unicode_normalization::is_nfc(text)
        && !KEYWORDS.names().contains(&text)
}

predefined! {
    mod keyword {
        IMPORT = "import",
        OP = "op",
        DEF = "def",
        LET = "let",
        AS = "as",
        TRUE = "true",
        FALSE = "false",
        NULL = "null",
        UNDERSCORE = "_",
    }
}

impl TokenKind for SyntaxKind {
    const ERROR: SyntaxKind = SyntaxKind::Unknown;
    const KEYWORDS: Predefined = KEYWORDS;
    const NORMALIZE: bool = true;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<SyntaxKind>> = Some({
        use SyntaxKind::*;
        Blocks::names(Name, "A-Za-z_", "A-Za-z0-9_-")
            .numbers(Number, "0-9", "0-9A-Za-z_.")
            .space(Whitespace, " \t-\r")
            .fixed(&[
                ("(", OpenParen), (")", CloseParen), ("{", OpenBrace), ("}", CloseBrace),
                ("[", OpenBracket), ("]", CloseBracket), (",", Comma), (":", Colon), (";", Semicolon),
                ("=", Equals), ("..", DotDot),
            ])
            .hard("-", "^A-Za-z0-9_") // a name does not end in a dash
    });

    #[inline]
    fn is_name(self) -> bool {
        self == SyntaxKind::Name
    }

    #[inline]
    fn is_trivia(self) -> bool {
        matches!(self, SyntaxKind::Whitespace | SyntaxKind::Comment)
    }

    #[inline]
    fn keyword(symbol: Symbol) -> Option<SyntaxKind> {
        Some(match symbol {
            keyword::IMPORT => SyntaxKind::ImportKeyword,
            keyword::OP => SyntaxKind::OpKeyword,
            keyword::DEF => SyntaxKind::DefKeyword,
            keyword::LET => SyntaxKind::LetKeyword,
            keyword::AS => SyntaxKind::AsKeyword,
            keyword::TRUE => SyntaxKind::True,
            keyword::FALSE => SyntaxKind::False,
            keyword::NULL => SyntaxKind::Null,
            keyword::UNDERSCORE => SyntaxKind::Underscore,
            _ => return None,
        })
    }
}

type Lexer<'a> = logos::Lexer<'a, SyntaxKind>;

/// The quote on a keyboard that a word processor would have turned into this one.
pub(super) fn straight_quote(character: char) -> Option<char> {
    match character {
        '“' | '”' | '„' | '‟' | '«' | '»' => Some('"'),
        '‘' | '’' | '‚' | '‛' => Some('\''),
        _ => None,
    }
}

#[inline]
pub(super) fn whitespace(lexer: &mut Lexer<'_>) {
    let rest = lexer.remainder();
    if !rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) {
        lexer.bump(rest.find(|next| !is_space(next)).unwrap_or(rest.len()));
    }
}

#[inline]
pub(super) fn name(lexer: &mut Lexer<'_>) {
    lexer.bump(name_len(lexer.remainder()));
}

/// Takes in all that touches the digits, so that `0x1F` or `10px` is one mistake.
pub(super) fn number(lexer: &mut Lexer<'_>) {
    let mut previous = b'0';
    let continues = |&byte: &u8| {
        let is_exponent_sign = matches!((previous, byte), (b'e' | b'E', b'+' | b'-'));
        previous = byte;
        byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_') || is_exponent_sign
    };
    lexer.bump(lexer.remainder().bytes().take_while(continues).count());
}

/// Unicode classes are tested here because they are slow to compile as patterns.
pub(super) fn beyond_ascii(lexer: &mut Lexer<'_>) -> SyntaxKind {
    let first = lexer.slice().chars().next().unwrap_or_default();
    if is_xid_start(first) {
        name(lexer);
        return SyntaxKind::Name;
    }
    if is_space(first) {
        whitespace(lexer);
        return SyntaxKind::Whitespace;
    }
    if let Some(quote) = straight_quote(first) {
        let closes = |next: char| next == quote || straight_quote(next) == Some(quote);
        let mut line = lexer.remainder().char_indices().take_while(|(_, c)| !"\n\r".contains(*c));
        if let Some((at, close)) = line.find(|&(_, next)| closes(next)) {
            lexer.bump(at + close.len_utf8());
        }
    }
    SyntaxKind::Unknown
}

/// A byte order mark in the middle of a text is what joining two files leaves.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// How many bytes of `text` continue a name.
#[inline]
fn name_len(text: &str) -> usize {
    let (bytes, mut len) = (text.as_bytes(), 0);
    let continuing = |at: usize| text[at..].chars().next().filter(|&next| is_xid_continue(next));
    loop {
        len += bytes[len..].iter().take_while(|&&byte| CONTINUES_NAME[usize::from(byte)]).count();
        match bytes.get(len) {
            Some(b'-') if continuing(len + 1).is_some() => len += 1,
            Some(0x80..) => match continuing(len) {
                Some(next) => len += next.len_utf8(),
                None => return len,
            },
            _ => return len,
        }
    }
}

/// The ASCII letters and digits, and `_`.
static CONTINUES_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

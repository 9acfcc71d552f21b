//! Callbacks for `logos` that scan the rest of a comment or a string, once a pattern has matched its start.
//!
//! The code that `logos` generates for such a token can overflow the stack on a long one, in a debug build. These
//! cannot, and they are quicker. One that gives `false` makes the token an [error](crate::TokenKind::ERROR).
//!
//! ```
//! use logos::Logos;
//! use sympool_lex::scan;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! enum Kind {
//!     #[token("//", scan::line)]
//!     #[token("/*", |lexer| scan::through(lexer, "*/"))]
//!     Comment,
//!     #[regex("[\"']", scan::quoted)]
//!     String,
//! }
//!
//! assert!(Kind::lexer(r#"/* " */'\''"open"#).eq([Ok(Kind::Comment), Ok(Kind::String), Err(())]));
//! ```

use logos::{Lexer, Logos};

/// Takes the rest of the line, without its end.
#[inline]
pub fn line<'s, K: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, K>) {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
}

/// Takes all up to and with `end`, or else the rest of the text. Tells whether `end` was found.
pub fn through<'s, K: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, K>, end: &str) -> bool {
    let (rest, end) = (lexer.remainder().as_bytes(), end.as_bytes());
    let Some(&last) = end.last() else { return true };
    // A search for one byte needs no preparing, which would take longer than most comments.
    let found = memchr::memchr_iter(last, rest).find(|&at| rest[..=at].ends_with(end));
    lexer.bump(found.map_or(rest.len(), |at| at + 1));
    found.is_some()
}

/// After an ASCII quote, takes all up to and with the same quote, or else the rest of the line. A backslash escapes
/// what follows it, unless that is the end of the line. Tells whether the quote was closed.
pub fn quoted<'s, K: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, K>) -> bool {
    let quote = lexer.slice().bytes().last().filter(u8::is_ascii);
    let rest = lexer.remainder().as_bytes();
    let mut is_escaped = false;
    let stop = rest.iter().position(|&byte| {
        let stops = matches!(byte, b'\n' | b'\r') || (Some(byte) == quote && !is_escaped);
        is_escaped = byte == b'\\' && !is_escaped;
        stops
    });
    let is_closed = stop.is_some_and(|at| Some(rest[at]) == quote);
    lexer.bump(stop.unwrap_or(rest.len()) + usize::from(is_closed));
    is_closed
}

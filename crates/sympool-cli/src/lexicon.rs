//! What `tokens` and `idents` need to know of each language's tokens.

use std::path::Path;

use logos::Logos;
use sympool::Pool;
use sympool::diagnostics::{Diagnostic, Source};
use sympool::lex::{Lexer, Token, TokenBuffer, TokenKind, Trivia};
use sympool::tool::Failure;

use crate::language::Language;

trait Lexicon: TokenKind + for<'source> Logos<'source, Extras: Default> {
    /// The `kind` in the output of `tokens`. Trivia are `whitespace` and `comment`.
    fn label(self) -> &'static str;
}

impl Lexicon for sympool::c::Kind {
    fn label(self) -> &'static str {
        self.class()
    }
}

impl Lexicon for sympool::ops::syntax::SyntaxKind {
    fn label(self) -> &'static str {
        self.name()
    }
}

/// Gives each token of `source` to `visit` with its label, and returns the warning about its encoding, if it has
/// earned one.
#[inline]
pub(crate) fn lex(
    source: &Source,
    language: Language,
    pool: &mut Pool,
    trivia: Trivia,
    visit: impl FnMut(Token<&'static str>) -> Result<(), Failure>,
) -> Result<Option<Diagnostic>, Failure> {
    match language {
        Language::C | Language::PreprocessedC => {
            lex_as::<sympool::c::Kind>(source, pool, trivia, visit)
        }
        Language::Ops | Language::Json => {
            lex_as::<sympool::ops::syntax::SyntaxKind>(source, pool, trivia, visit)
        }
    }
}

#[inline]
fn lex_as<K: Lexicon>(
    source: &Source,
    pool: &mut Pool,
    trivia: Trivia,
    mut visit: impl FnMut(Token<&'static str>) -> Result<(), Failure>,
) -> Result<Option<Diagnostic>, Failure> {
    let failure = |error| Failure::file("lex", Path::new(source.name()), error);
    let mut lexer = Lexer::<K>::new(source.text(), pool).map_err(failure)?;
    let mut batch = TokenBuffer::default();
    while lexer.next_batch(&mut batch, trivia) {
        for Token { kind, range, symbol, .. } in batch.iter() {
            visit(Token::new(kind.label(), range, symbol))?;
        }
    }
    if let Some(error) = lexer.refusal() {
        return Err(failure(error));
    }
    // Only a file in the legacy encoding makes this lex a second time.
    let tokens = Lexer::<K>::new(source.text(), pool).map_err(failure)?;
    Ok(source.encoding_warning(
        tokens.filter(|token| token.kind.label() == "comment").map(|token| token.range),
    ))
}

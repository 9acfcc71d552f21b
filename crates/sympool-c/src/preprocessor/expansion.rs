//! A preprocessed unit: its tokens, where each came from, and what was learned of its macros.

use std::borrow::Cow;
use std::sync::Arc;

use sympool_diagnostics::{Diagnostic, Origin, Origins, Site, TextRange, TextSize};
use sympool_intern::Symbol;

use super::file::File;
use super::token::{LINE, MADE, SPACE, Token};
use crate::Kind;

#[derive(Default)]
pub(crate) struct Expansion {
    /// A token of kind `Comment` is not for the parser. It holds the place of a note.
    pub(crate) tokens: Vec<Token>,
    pub(crate) origins: Origins,
    /// One for each reading of `origins`.
    pub(crate) readings: Vec<Reading>,
    /// For each origin, where its outermost use ends.
    ends: Vec<(Origin, TextSize)>,
    /// The last token of each use in a file that ends in an argument, and where that use ends.
    pub(super) call_ends: Vec<(u32, TextSize)>,
    /// The tokens that are written nowhere, each on a line.
    made: String,
    /// Every macro that was defined, by its number.
    pub(crate) lives: Vec<Life>,
    pub(crate) notes: Vec<Noted>,
    /// Each path at which a header was looked for, if that is to be recorded.
    pub(crate) paths: Vec<Symbol>,
    /// Each comes with the index of a token.
    pub(crate) diagnostics: Vec<(u32, Diagnostic)>,
    /// From this token on, a header that is missing might have declared or defined anything.
    pub(crate) doubt: Option<u32>,
    /// A limit ended it early.
    pub(crate) is_cut: bool,
}

pub(crate) struct Reading {
    pub(crate) file: Arc<File>,
    pub(crate) provenance: Provenance,
}

/// Whose text a file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Provenance {
    User,
    System,
    /// The macros of the compiler and of its flags, which are in no file.
    Flags,
}

/// The tokens during which a macro is defined.
#[derive(Clone, Copy)]
pub(crate) struct Life {
    pub(crate) name: Symbol,
    pub(crate) since: u32,
    pub(crate) until: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Noted {
    /// The index of the token that holds its place, or if none does, of the next.
    pub(crate) at: u32,
    pub(crate) name: Symbol,
    pub(crate) token: Token,
    pub(crate) note: Note,
}

/// What a name means to the preprocessor.
#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// It defines the macro of this number, or defines it again in the same words.
    Definition {
        id: u32,
        directive: u32,
    },
    /// It declares, or uses, a parameter of the last definition.
    Parameter,
    ParameterUse,
    Use(u32),
    /// It is used with arguments.
    Call(u32),
    /// It is in the body of the macro `owner`, which was never expanded.
    UnexpandedUse {
        id: u32,
        owner: u32,
    },
    /// It is tested or undefined, and is no macro.
    Undefined,
}

impl Expansion {
    pub(crate) fn new(mut tokens: Vec<Token>, mut notes: Vec<Noted>) -> Expansion {
        tokens.clear();
        notes.clear();
        Expansion { tokens, notes, ..Expansion::default() }
    }

    /// The index that the next token gets.
    #[inline]
    pub(super) fn now(&self) -> u32 {
        self.tokens.len() as u32
    }

    pub(super) fn read(
        &mut self,
        file: &Arc<File>,
        at: Option<Site>,
        provenance: Provenance,
    ) -> Origin {
        self.readings.push(Reading { file: Arc::clone(file), provenance });
        let origin = self.origins.read(file.source.clone(), at);
        self.ends.push((origin, TextSize::new(0)));
        origin
    }

    /// The origin for one use of a macro, from its `name` to its `last` token.
    #[inline]
    pub(super) fn expand(&mut self, definition: Origin, name: Token, last: Token) -> Origin {
        self.ends.push(self.end(last));
        self.origins.expand(definition, self.site(name))
    }

    /// Where a token ends, or the outermost use of a macro that gave it.
    #[inline]
    pub(super) fn end(&self, token: Token) -> (Origin, TextSize) {
        match self.origins.used_at(token.origin) {
            Some(_) => self.ends[token.origin.index()],
            None => (token.origin, token.range().end()),
        }
    }

    /// The place just after the token of this index, or after the use of a macro that it ends.
    pub(crate) fn after(&self, index: u32, token: Token) -> Site {
        let (origin, end) = self.end(token);
        let call = self.call_ends.binary_search_by_key(&index, |call| call.0);
        Site { origin, range: TextRange::empty(call.map_or(end, |found| self.call_ends[found].1)) }
    }

    pub(super) fn make(
        &mut self,
        kind: Kind,
        text: &str,
        symbol: Option<Symbol>,
        origin: Origin,
    ) -> Token {
        let range = TextRange::at(TextSize::of(&self.made), TextSize::of(text));
        self.made.extend([text, "\n"]);
        Token::new(kind, MADE, symbol, range).from(origin)
    }

    /// Keeps the tokens from this one on from the parser.
    pub(super) fn hide_from(&mut self, first: usize) {
        for token in &mut self.tokens[first..] {
            token.kind = Kind::Comment;
        }
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic, origin: Origin) {
        let explained = self.explain(diagnostic, origin);
        self.diagnostics.extend(explained.map(|diagnostic| (self.tokens.len() as u32, diagnostic)));
    }

    /// Adds the chain of macros and includes. As in compilers, a system header gives no warning.
    pub(crate) fn explain(&self, diagnostic: Diagnostic, origin: Origin) -> Option<Diagnostic> {
        let outermost = self.origins.outermost(Site { origin, range: TextRange::default() });
        let is_wanted =
            diagnostic.is_error() || self.provenance(outermost.origin) != Provenance::System;
        is_wanted.then(|| self.origins.explain(diagnostic, origin))
    }

    #[inline]
    pub(crate) fn provenance(&self, origin: Origin) -> Provenance {
        self.readings[self.origins.reading(origin)].provenance
    }

    pub(super) fn make_system(&mut self, origin: Origin) {
        self.readings[self.origins.reading(origin)].provenance = Provenance::System;
    }

    /// Whether a token is written in no file, so that it is placed at the use of a macro.
    #[inline]
    pub(crate) fn is_unwritten(&self, token: Token) -> bool {
        token.has(MADE) || self.provenance(token.origin) == Provenance::Flags
    }

    #[inline]
    pub(crate) fn site(&self, token: Token) -> Site {
        let site = Site { origin: token.origin, range: token.range() };
        if self.is_unwritten(token) { self.origins.outermost(site) } else { site }
    }

    #[inline]
    pub(crate) fn written(&self, token: Token) -> &str {
        token.written(self.text_of(token))
    }

    #[inline]
    pub(crate) fn spelling(&self, token: Token) -> Cow<'_, str> {
        token.spelling(self.text_of(token))
    }

    /// The spellings of some tokens, with one space wherever there was any between them.
    pub(super) fn join(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for &token in tokens {
            if token.has(SPACE) && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(&self.spelling(token));
        }
        text
    }

    /// The tokens as text that lexes to the same tokens.
    pub(crate) fn print(&self) -> String {
        let (mut text, mut previous) = (String::new(), None::<Token>);
        for &token in self.tokens.iter().filter(|token| token.kind != Kind::Comment) {
            if let Some(before) = previous.replace(token) {
                let were_neighbours = before.origin == token.origin
                    && !(before.has(MADE) || token.has(MADE))
                    && before.range().end() == token.range().start();
                if token.has(LINE) && token.kind != Kind::Hash || before.kind == Kind::Error {
                    text.push('\n');
                } else if token.has(SPACE)
                    || !(were_neighbours || never_joins(before) || never_joins(token))
                {
                    text.push(' ');
                }
            }
            text.push_str(&self.spelling(token));
        }
        if previous.is_some() {
            text.push('\n');
        }
        text
    }

    #[inline]
    pub(super) fn text_of(&self, token: Token) -> &str {
        if token.has(MADE) {
            &self.made
        } else {
            self.readings[self.origins.reading(token.origin)].file.lexed().text()
        }
    }
}

fn never_joins(token: Token) -> bool {
    use Kind::*;
    matches!(token.kind, LeftParen | RightParen | Comma | Semicolon)
}

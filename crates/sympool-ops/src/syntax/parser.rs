//! The kit's parser, with what `.ops` adds to its state.

use std::ops::{Deref, DerefMut};

use sympool_diagnostics::Diagnostic;

use super::SyntaxKind;

pub(super) type Cursor<'a> = sympool_syntax::Parser<'a, SyntaxKind>;

pub(super) struct Parser<'p, 'a> {
    cursor: &'p mut Cursor<'a>,
    /// An unterminated literal may have swallowed a closing brace.
    pub(super) has_lost_text: bool,
    /// How many more `{` than `}` the text has, once that was needed.
    pub(super) surplus_braces: Option<usize>,
    /// Whether the text after the last token was looked at.
    has_seen_end: bool,
}

impl<'p, 'a> Parser<'p, 'a> {
    pub(super) fn run(cursor: &'p mut Cursor<'a>, grammar: fn(&mut Parser<'_, '_>)) {
        let mut parser =
            Parser { cursor, has_lost_text: false, surplus_braces: None, has_seen_end: false };
        grammar(&mut parser);
        parser.look_at_end();
    }

    /// The kit's method, after a look for another cause.
    pub(super) fn error(&mut self, describe: impl FnOnce(&Cursor<'a>) -> Diagnostic) {
        self.look_at_end();
        self.cursor.error(describe);
    }

    /// A comment that is left open runs to the end, and is the cause of any error there.
    pub(super) fn look_at_end(&mut self) {
        if self.at(SyntaxKind::End) && !std::mem::replace(&mut self.has_seen_end, true) {
            self.validate_last_comment();
        }
    }
}

impl<'a> Deref for Parser<'_, 'a> {
    type Target = Cursor<'a>;

    #[inline]
    fn deref(&self) -> &Cursor<'a> {
        self.cursor
    }
}

impl<'a> DerefMut for Parser<'_, 'a> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Cursor<'a> {
        self.cursor
    }
}

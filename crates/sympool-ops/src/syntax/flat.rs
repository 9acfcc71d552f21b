//! The tree as the parser records it: one array, in the order of the text.
//!
//! Checking reads this array, and rowan's tree is built from it only when that is asked for: an
//! allocation for each node would halve the speed. The array leaves out trivia and the punctuation
//! that says nothing once it is parsed. They lie in the gaps between entries, and are lexed again.

use std::fmt;

use logos::Logos;
use rowan::{GreenNode, GreenNodeBuilder, Language};
use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_lex::Token;

use super::{OpsLanguage, SyntaxKind};

/// A node's entry is followed by those of all that it holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) range: TextRange,
    detail: Detail,
}

#[derive(Clone, Copy, Debug)]
enum Detail {
    Token(SyntaxKind, Option<Symbol>),
    /// With the number of entries inside it.
    Node(SyntaxKind, u32),
}

impl Entry {
    #[inline]
    pub(super) fn kind(self) -> SyntaxKind {
        let (Detail::Token(kind, _) | Detail::Node(kind, _)) = self.detail;
        kind
    }

    /// The symbol of a name.
    #[inline]
    pub(super) fn symbol(self) -> Option<Symbol> {
        if let Detail::Token(SyntaxKind::Name, symbol) = self.detail { symbol } else { None }
    }

    pub(super) fn is_token(self) -> bool {
        matches!(self.detail, Detail::Token(..))
    }

    #[inline]
    fn inner_len(self) -> usize {
        if let Detail::Node(_, len) = self.detail { len as usize } else { 0 }
    }
}

pub(super) struct Recorder {
    /// The first is the root.
    entries: Vec<Entry>,
    /// The end of the latest token that is not trivia.
    end: TextSize,
}

/// A node that is started. It must get a token, and then be finished.
#[must_use]
pub(super) struct Start(usize);

impl Recorder {
    pub(super) fn new() -> Recorder {
        let root = Entry { range: TextRange::default(), detail: Detail::Node(SyntaxKind::File, 0) };
        Recorder { entries: vec![root], end: 0.into() }
    }

    /// Adds a token that is not trivia.
    #[inline]
    pub(super) fn token(&mut self, Token { kind, range, symbol, .. }: Token<SyntaxKind>) {
        use SyntaxKind::{CloseBracket, CloseParen, Colon, Comma, OpenBracket, Semicolon};
        if !matches!(kind, Comma | Semicolon | Colon | CloseParen | OpenBracket | CloseBracket) {
            self.entries.push(Entry { range, detail: Detail::Token(kind, symbol) });
        }
        self.end = range.end();
    }

    /// Starts a node at the next token, which is at `offset`.
    #[inline]
    pub(super) fn start(&mut self, offset: TextSize) -> Start {
        let detail = Detail::Node(SyntaxKind::Error, 0);
        self.entries.push(Entry { range: TextRange::empty(offset), detail });
        Start(self.entries.len() - 1)
    }

    /// Marks the place of something missing: just after the previous token, unless that would be
    /// before the node that is being recorded.
    pub(super) fn empty_node(&mut self, kind: SyntaxKind) {
        let offset = self.entries.last().map_or(self.end, |last| last.range.start().max(self.end));
        self.entries.push(Entry { range: TextRange::empty(offset), detail: Detail::Node(kind, 0) });
    }

    /// Ends a node after the latest token, so that trailing trivia stay outside it.
    #[inline]
    pub(super) fn finish_node(&mut self, Start(index): Start, kind: SyntaxKind) {
        let detail = Detail::Node(kind, (self.entries.len() - index - 1) as u32);
        let range = TextRange::new(self.entries[index].range.start(), self.end);
        self.entries[index] = Entry { range, detail };
    }

    pub(super) fn finish(mut self, text_len: TextSize) -> Vec<Entry> {
        self.end = text_len;
        self.finish_node(Start(0), SyntaxKind::File);
        self.entries
    }
}

/// A view of a node or a token.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    entry: Entry,
    inner: &'a [Entry],
    /// The whole file.
    source: &'a str,
}

impl<'a> Element<'a> {
    pub(super) fn root(entries: &'a [Entry], source: &'a str) -> Element<'a> {
        Element { entry: entries[0], inner: &entries[1..], source }
    }

    #[inline]
    pub(super) fn kind(self) -> SyntaxKind {
        self.entry.kind()
    }

    #[inline]
    pub(super) fn range(self) -> TextRange {
        self.entry.range
    }

    #[inline]
    pub(super) fn symbol(self) -> Option<Symbol> {
        self.entry.symbol()
    }

    #[inline]
    pub(super) fn text(self) -> &'a str {
        &self.source[self.range()]
    }

    /// The children that are recorded.
    #[inline]
    pub(super) fn parts(self) -> impl Iterator<Item = Element<'a>> {
        let (mut rest, source) = (self.inner, self.source);
        std::iter::from_fn(move || {
            let entry = *rest.split_off_first()?;
            Some(Element { entry, inner: rest.split_off(..entry.inner_len())?, source })
        })
    }

    /// All children of a node, which together cover its text.
    pub(super) fn children(self) -> impl Iterator<Item = Element<'a>> {
        let (mut offset, mut parts) = (self.range().start(), self.parts().peekable());
        std::iter::from_fn(move || {
            let gap_end = parts.peek().map_or(self.range().end(), |part| part.range().start());
            let mut gap = SyntaxKind::lexer(&self.source[TextRange::new(offset, gap_end)]);
            let child = match gap.next() {
                None => parts.next()?,
                Some(kind) => {
                    let range = TextRange::at(offset, TextSize::of(gap.slice()));
                    let detail = Detail::Token(kind.unwrap_or(SyntaxKind::Unknown), None);
                    Element { entry: Entry { range, detail }, inner: &[], source: self.source }
                }
            };
            offset = child.range().end();
            Some(child)
        })
    }

    pub(super) fn to_green(self) -> GreenNode {
        let mut builder = GreenNodeBuilder::new();
        self.add_to(&mut builder);
        builder.finish()
    }

    fn add_to(self, builder: &mut GreenNodeBuilder<'_>) {
        let kind = OpsLanguage::kind_to_raw(self.kind());
        if self.entry.is_token() {
            return builder.token(kind, self.text());
        }
        builder.start_node(kind);
        self.children().for_each(|child| child.add_to(builder));
        builder.finish_node();
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.range())
    }
}

#[test]
fn an_entry_is_small() {
    assert_eq!(size_of::<Entry>(), 16);
}

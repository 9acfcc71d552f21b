//! What the flat tree leaves out: trivia, the comments among them, and rowan's tree.

use std::marker::PhantomData;

use rowan::{GreenNode, GreenNodeBuilder};
use sympool_diagnostics::{TextRange, TextSize};

use crate::entry::{Detail, Entry};
use crate::{Element, Label, Syntax};

/// A node of the lossless [`rowan`] tree.
pub type SyntaxNode<K> = rowan::SyntaxNode<RowanLanguage<K>>;

/// Tells [`rowan`] that the kinds in a tree are `K`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowanLanguage<K>(PhantomData<K>);

impl<K: Syntax> rowan::Language for RowanLanguage<K> {
    type Kind = K;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> K {
        K::ALL[usize::from(raw.0)]
    }

    #[inline]
    fn kind_to_raw(kind: K) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind.index())
    }
}

impl<'t, K: Syntax> Element<'t, K> {
    /// Its children with trivia and all other tokens, which together cover its text.
    pub fn all_children(self) -> impl Iterator<Item = Element<'t, K>> {
        let end = if self.is_token() { self.range().start() } else { self.range().end() };
        let (mut offset, mut next) = (self.range().start(), self.next);
        let mut recorded = self.children().peekable();
        std::iter::from_fn(move || {
            let gap = TextRange::new(offset, recorded.peek().map_or(end, |it| it.range().start()));
            let child = self.tokens_in(gap, next).next().or_else(|| recorded.next())?;
            (offset, next) = (child.range().end(), child.next + child.entry.inner_len());
            Some(child)
        })
    }

    /// The comments that stand directly above it, in order and with their marks. An empty line ends them, and a comment
    /// that follows code on its line belongs to that code.
    ///
    /// A comment is any [trivia](sympool_lex::TokenKind::is_trivia) but white space. Do not have `logos` skip them, or
    /// they come in one piece with the space around.
    pub fn doc_comments(self) -> Vec<Element<'t, K>> {
        let (text, start) = (self.tree.source().text(), self.range().start());
        let earlier = self.tree.entries[..self.next].iter().rev();
        let previous = earlier.filter(|it| it.is_token()).find(|it| it.range.end() <= start);
        let gap = TextRange::new(previous.map_or(0.into(), |token| token.range.end()), start);

        let mut comments = Vec::new();
        let mut breaks = 0;
        let mut follows_code = previous.is_some();
        for token in self.tokens_in(gap, self.next) {
            if is_comment(token.kind(), token.text()) {
                if !follows_code {
                    comments.push(token);
                }
                breaks = 0;
            } else if token.text().trim().is_empty() {
                breaks += line_breaks(&text[..token.range().end().into()], token.range().start());
                follows_code &= breaks == 0;
            } else {
                (breaks, follows_code) = (0, true);
            }
            if breaks > 1 || follows_code {
                comments.clear();
            }
        }
        comments
    }

    pub(crate) fn to_green(self) -> GreenNode {
        let mut builder = GreenNodeBuilder::new();
        self.add_to(&mut builder);
        builder.finish()
    }

    fn add_to(self, builder: &mut GreenNodeBuilder<'_>) {
        let kind = rowan::SyntaxKind(self.kind().index());
        if self.is_token() {
            return builder.token(kind, self.text());
        }
        builder.start_node(kind);
        for child in self.all_children() {
            child.add_to(builder);
        }
        builder.finish_node();
    }

    /// The tokens in a gap that lies before the entry `next`.
    fn tokens_in(self, gap: TextRange, next: usize) -> impl Iterator<Item = Element<'t, K>> {
        lex_again(self.tree.source().text(), gap).map(move |(kind, range)| Element {
            tree: self.tree,
            entry: Entry { range, detail: Detail::Token(kind, Label::NONE, None) },
            next,
        })
    }
}

/// The ranges of a text's comments.
pub(crate) fn comments<K: Syntax>(text: &str) -> impl Iterator<Item = TextRange> {
    let tokens = lex_again::<K>(text, TextRange::up_to(TextSize::of(text)));
    tokens.filter_map(|(kind, range)| is_comment(kind, &text[range]).then_some(range))
}

fn is_comment<K: Syntax>(kind: K, text: &str) -> bool {
    (kind.is_trivia() || kind == K::SKIPPED) && !text.trim().is_empty()
}

/// How many lines end in `text` from an offset on. The halves of a CRLF can be in two tokens.
fn line_breaks(text: &str, from: TextSize) -> usize {
    let ends_line = |&at: &usize| match text.as_bytes()[at] {
        b'\n' => !text[..at].ends_with('\r'),
        byte => byte == b'\r',
    };
    (from.into()..text.len()).filter(ends_line).count()
}

/// Tokens that cover a part of a text, which must start where a token did.
fn lex_again<K: Syntax>(text: &str, mut part: TextRange) -> impl Iterator<Item = (K, TextRange)> {
    std::iter::from_fn(move || {
        let rest = Some(&text[part]).filter(|rest| !rest.is_empty())?;
        let mut lexer = K::lexer(rest);
        let (kind, len) = match lexer.next() {
            None => (K::SKIPPED, rest.len()),
            Some(_) if lexer.span().start > 0 => (K::SKIPPED, lexer.span().start),
            Some(kind) => (kind.unwrap_or(K::ERROR), lexer.span().end),
        };
        let range = TextRange::at(part.start(), TextSize::new(len as u32));
        part = TextRange::new(range.end(), part.end());
        Some((kind.refined(text, range), range))
    })
}

//! Writes the flat tree as the parser moves.

use std::mem;
use std::ops::Range;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_lex::Token;

use crate::entry::{Detail, Entry};
use crate::{Label, Syntax};

/// Room is reserved as for a text with many comments, so little is wasted.
const BYTES_PER_ENTRY: usize = 12;
const MAX_RESERVED: usize = 1 << 16;

/// A place where nodes may start, from [`Parser::mark`](crate::Parser::mark).
#[derive(Clone, Copy, Debug)]
#[must_use = "a marker makes no node until it is passed to `Parser::close`"]
pub struct Marker(usize);

/// A marker holds an entry of the kind [`Syntax::END`], which its first node takes over. Moving entries to make room
/// for a further node would take the square of a chain's length, so those wait in `wraps` until the end.
pub(crate) struct Recorder<K> {
    /// The first is the root.
    entries: Vec<Entry<K>>,
    /// In the order in which they were closed, so from the inside out.
    wraps: Vec<Wrap<K>>,
    /// How many markers have no node.
    unused: usize,
    /// The end of the latest token.
    end: TextSize,
    /// What the next tokens and markers get.
    pub(crate) label: Label,
}

/// How far a recorder had got.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    entries: usize,
    wraps: usize,
    unused: usize,
    end: TextSize,
}

struct Wrap<K> {
    kind: K,
    entries: Range<usize>,
    end: TextSize,
}

impl<K: Syntax> Recorder<K> {
    pub(crate) fn new(text_len: TextSize) -> Recorder<K> {
        let root = Entry::node(K::ROOT, Label::NONE, TextRange::up_to(text_len), 0);
        let mut entries =
            Vec::with_capacity((usize::from(text_len) / BYTES_PER_ENTRY).min(MAX_RESERVED) + 1);
        entries.push(root);
        Recorder { entries, wraps: Vec::new(), unused: 0, end: 0.into(), label: Label::NONE }
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        let (entries, wraps) = (self.entries.len(), self.wraps.len());
        Checkpoint { entries, wraps, unused: self.unused, end: self.end }
    }

    #[inline]
    pub(crate) fn rewind(&mut self, to: Checkpoint) {
        self.entries.truncate(to.entries);
        self.wraps.truncate(to.wraps);
        (self.unused, self.end) = (to.unused, to.end);
    }

    #[inline]
    pub(crate) fn token(&mut self, Token { kind, range, symbol, .. }: Token<K>) {
        if kind.is_recorded() || self.label != Label::NONE {
            self.entries.push(Entry { range, detail: Detail::Token(kind, self.label, symbol) });
        }
        self.end = range.end();
    }

    /// `offset` is where the next token starts.
    #[inline]
    pub(crate) fn mark(&mut self, offset: TextSize) -> Marker {
        self.entries.push(Entry::node(K::END, self.label, TextRange::empty(offset), 0));
        self.unused += 1;
        Marker(self.entries.len() - 1)
    }

    /// Marks the place of something missing: just after the latest token, unless a marker lies further on.
    pub(crate) fn missing(&mut self) {
        let offset = self.entries[self.entries.len() - 1].range.start().max(self.end);
        self.entries.push(Entry::node(K::INVALID, self.label, TextRange::empty(offset), 0));
    }

    /// Gives the first child of a marker's first node the label of an operand. Those of its wraps get it at the end.
    #[inline]
    pub(crate) fn label_operand(&mut self, Marker(index): Marker) {
        if self.entries[index].kind() == K::END
            && let Some(first) = self.entries[index + 1..].iter_mut().find(|it| it.kind() != K::END)
        {
            first.set_label(Label::OPERAND);
        }
    }

    /// Ends a node after the latest token, so that trailing trivia stay outside it.
    #[inline]
    pub(crate) fn close(&mut self, Marker(index): Marker, kind: K) {
        let (len, start) = (self.entries.len(), self.entries[index].range.start());
        let end = self.end.max(start);
        // Empty nodes at its end were placed at a token that did not follow.
        for entry in self.entries.iter_mut().rev().take_while(|entry| entry.range.start() > end) {
            entry.range = TextRange::empty(end);
        }
        if self.entries[index].kind() == K::END {
            let (label, range) = (self.entries[index].label(), TextRange::new(start, end));
            self.entries[index] = Entry::node(kind, label, range, len - index - 1);
            self.unused -= 1;
        } else {
            self.wraps.push(Wrap { kind, entries: index..len, end: self.end });
        }
    }

    /// The tree, and where it first got too deep.
    pub(crate) fn finish(mut self) -> (Vec<Entry<K>>, Option<TextSize>) {
        self.entries[0] = self.entries[0].with_inner_len(self.entries.len() - 1);
        let entries = if self.wraps.is_empty() && self.unused == 0 {
            self.entries
        } else {
            self.with_nodes_in_place()
        };
        if may_be_too_deep(&entries) { flatten(entries) } else { (entries, None) }
    }

    /// The entries with the wraps among them, and without the markers that have no node.
    fn with_nodes_in_place(mut self) -> Vec<Entry<K>> {
        // For each entry and for the end, where it comes to lie with the wraps that start there.
        let mut places = vec![0_u32; self.entries.len() + 1];
        for wrap in &self.wraps {
            places[wrap.entries.start] += 1;
        }
        let mut count = 0;
        for (place, entry) in places.iter_mut().zip(&self.entries) {
            let wraps = mem::replace(place, count);
            count += wraps + u32::from(entry.kind() != K::END);
        }
        places[self.entries.len()] = count;

        // An unused marker is written too, where the next entry overwrites it. That spares a branch.
        let mut placed = vec![self.entries[0]; count as usize + 1];
        for (index, entry) in self.entries.iter().enumerate() {
            let place = places[index].max(places[index + 1] - 1);
            let inner_len = places[index + 1 + entry.inner_len()] - places[index + 1];
            placed[place as usize] = entry.with_inner_len(inner_len as usize);
        }
        placed.truncate(count as usize);

        // From the outside in, so each takes the first place that is left for its marker.
        self.wraps.reverse();
        let ends: Vec<u32> = self.wraps.iter().map(|wrap| places[wrap.entries.end]).collect();
        for (wrap, end) in self.wraps.iter().zip(ends) {
            let first = self.entries[wrap.entries.start];
            let range = first.range.cover_offset(wrap.end.max(first.range.end()));
            let place = places[wrap.entries.start] as usize;
            placed[place] = Entry::node(wrap.kind, first.label(), range, end as usize - place - 1);
            // The outermost has taken the marker's label. What follows it is its operand: a wrap, or the first node.
            self.entries[wrap.entries.start].set_label(Label::OPERAND);
            placed[place + 1].set_label(Label::OPERAND);
            places[wrap.entries.start] += 1;
        }
        placed
    }
}

/// Only a node with many entries can reach deep, so this steps over nearly all.
fn may_be_too_deep<K: Syntax>(entries: &[Entry<K>]) -> bool {
    let (mut ends, mut index) = (Vec::new(), 0);
    while let Some(entry) = entries.get(index) {
        while ends.pop_if(|end| *end <= index).is_some() {}
        let end = index + 1 + entry.inner_len();
        if ends.len() + entry.inner_len() < K::MAX_DEPTH {
            index = end;
        } else if ends.len() == K::MAX_DEPTH {
            return true;
        } else {
            ends.push(end);
            index += 1;
        }
    }
    false
}

/// Also gives the place where the tree first got too deep.
fn flatten<K: Syntax>(entries: Vec<Entry<K>>) -> (Vec<Entry<K>>, Option<TextSize>) {
    let mut copy =
        Rewrite { entries: Vec::with_capacity(entries.len()), open: Vec::new(), too_deep: None };
    for (index, entry) in entries.into_iter().enumerate() {
        copy.close_nodes_before(index);
        if entry.is_token() {
            copy.entries.push(entry);
        } else {
            copy.open_node(entry, index + 1 + entry.inner_len());
        }
    }
    copy.close_nodes_before(usize::MAX);
    (copy.entries, copy.too_deep)
}

/// The entries again, with none too deep.
struct Rewrite<K> {
    entries: Vec<Entry<K>>,
    /// Each open node's new index, and the old index at which it ends.
    open: Vec<(usize, usize)>,
    too_deep: Option<TextSize>,
}

impl<K: Syntax> Rewrite<K> {
    fn open_node(&mut self, mut node: Entry<K>, end: usize) {
        if self.open.len() >= K::MAX_DEPTH {
            self.too_deep.get_or_insert(node.range.start());
            node = Entry::node(K::INVALID, Label::NONE, node.range, 0);
        }
        if self.open.len() <= K::MAX_DEPTH {
            self.open.push((self.entries.len(), end));
            self.entries.push(node);
        }
    }

    fn close_nodes_before(&mut self, old_index: usize) {
        while let Some((index, _)) = self.open.pop_if(|(_, end)| *end <= old_index) {
            self.entries[index] =
                self.entries[index].with_inner_len(self.entries.len() - index - 1);
        }
    }
}

//! What makes questions about a finished file fast. A compiler that asks none never pays for it.

use text_size::{TextRange, TextSize};

use crate::Language;
use crate::contents::{Contents, END_OF_TEXT, Mode, ROOT, Target};
use crate::slots::Key;

pub(crate) struct Index {
    /// The innermost scope from each offset up to the next entry's.
    scope_runs: Vec<(TextSize, Key)>,
    /// Each declaration, merged ones included, with its binding.
    pub(crate) declarations: ByOffset,
    pub(crate) references: ByOffset,
    /// From a scope to the scopes directly inside.
    pub(crate) children: Groups,
    /// From a binding to the references in this file, merged declarations included.
    pub(crate) mentions: Groups,
}

impl Index {
    pub(crate) fn new<L: Language>(contents: &Contents<L>) -> Index {
        let mut declarations: Vec<_> =
            contents.bindings.iter().map(|(k, b)| (b.range, k)).collect();
        let (mut references, mut mentions) = (Vec::new(), Vec::new());
        for (key, reference) in contents.references.iter() {
            match (reference.mode, reference.target()) {
                (Mode::Merged, Target::Local(binding)) => {
                    declarations.push((reference.range, binding))
                }
                _ => references.push((reference.range, key)),
            }
            if let Target::Local(binding) = reference.target() {
                mentions.push((binding, key));
            }
        }
        let children = contents.scopes.iter().filter_map(|(key, scope)| Some((scope.parent?, key)));
        Index {
            scope_runs: scope_runs(contents),
            declarations: ByOffset::new(declarations),
            references: ByOffset::new(references),
            children: Groups::new(children.collect()),
            mentions: Groups::new(mentions),
        }
    }

    pub(crate) fn scope_at(&self, offset: TextSize) -> Key {
        let runs = &self.scope_runs;
        runs[..runs.partition_point(|run| run.0 <= offset)].last().map_or(ROOT, |run| run.1)
    }
}

/// Cuts the text into runs with one innermost scope. Where scopes overlap without nesting, the one
/// that starts later wins.
fn scope_runs<L: Language>(contents: &Contents<L>) -> Vec<(TextSize, Key)> {
    let mut scopes: Vec<_> =
        contents.scopes.iter().map(|(key, scope)| (scope.range, key)).collect();
    for (&key, scope) in contents.extras.iter().flat_map(|extras| &extras.scopes) {
        scopes.extend(scope.ranges.iter().map(|&range| (range, key)));
    }
    scopes.sort_by_key(|&(range, key)| (range.start(), key));
    let mut runs = Vec::with_capacity(scopes.len() * 2);
    let mut open: Vec<(TextSize, Key)> = Vec::new();
    for (range, key) in scopes {
        close_up_to(range.start(), &mut open, &mut runs);
        runs.push((range.start(), key));
        open.push((range.end(), key));
    }
    close_up_to(END_OF_TEXT, &mut open, &mut runs);
    runs
}

fn close_up_to(offset: TextSize, open: &mut Vec<(TextSize, Key)>, runs: &mut Vec<(TextSize, Key)>) {
    while let Some((end, _)) = open.pop_if(|(end, _)| *end <= offset && *end != END_OF_TEXT) {
        let from = runs.last().map_or(end, |run| run.0.max(end));
        runs.push((from, open.last().map_or(ROOT, |scope| scope.1)));
    }
}

/// Names in the order of the text.
pub(crate) struct ByOffset(Vec<(TextRange, Key)>);

impl ByOffset {
    fn new(mut names: Vec<(TextRange, Key)>) -> ByOffset {
        // A name that is written nowhere is at no offset.
        names.retain(|(range, _)| !range.is_empty());
        names.sort_by_key(|(range, _)| range.start());
        ByOffset(names)
    }

    /// All the names that are written at a range.
    pub(crate) fn all_at(&self, range: TextRange) -> impl Iterator<Item = Key> {
        let from = &self.0[self.0.partition_point(|name| name.0.start() < range.start())..];
        let starting = from.iter().take_while(move |name| name.0.start() == range.start());
        starting.filter(move |name| name.0 == range).map(|name| name.1)
    }

    /// The name that covers `offset`, or else ends there.
    pub(crate) fn at(&self, offset: TextSize) -> Option<Key> {
        let started = &self.0[..self.0.partition_point(|(range, _)| range.start() <= offset)];
        started.last().filter(|(range, _)| offset <= range.end()).map(|name| name.1)
    }
}

/// Pairs of an owner and a member, sorted.
pub(crate) struct Groups(Vec<(Key, Key)>);

impl Groups {
    fn new(mut pairs: Vec<(Key, Key)>) -> Groups {
        pairs.sort_unstable();
        Groups(pairs)
    }

    pub(crate) fn of(&self, owner: Key) -> impl Iterator<Item = Key> {
        let from = &self.0[self.0.partition_point(|pair| pair.0 < owner)..];
        from.iter().take_while(move |pair| pair.0 == owner).map(|pair| pair.1)
    }
}

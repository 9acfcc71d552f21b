//! What makes questions about a finished file fast. A compiler that asks none never pays for it.

use la_arena::Idx;
use text_size::{TextRange, TextSize};

use super::{Contents, END_OF_TEXT, Mode, ROOT, Target};
use crate::describe::{Bindings, Language, References, ScopeIdx, Scopes};

pub(crate) struct Index {
    /// The innermost scope from each offset up to the next run's.
    scope_runs: Vec<Run>,
    /// Each declaration, merged ones included, with its binding.
    pub(crate) declarations: ByOffset<Bindings>,
    pub(crate) references: ByOffset<References>,
    /// From a scope to the scopes directly inside.
    pub(crate) children: Groups<Scopes, Scopes>,
    /// From a binding to the references in this file, merged declarations included.
    pub(crate) mentions: Groups<Bindings, References>,
}

struct Run {
    start: TextSize,
    scope: ScopeIdx,
}

impl Index {
    pub(crate) fn new<L: Language>(contents: &Contents<L>) -> Index {
        let mut declarations: Vec<_> =
            contents.bindings.iter().map(|(idx, binding)| (binding.range, idx)).collect();
        let mut references = Vec::with_capacity(contents.references.len() as usize);
        let mut mentions = Vec::new();
        for (idx, reference) in contents.references.iter() {
            match (reference.mode, reference.target()) {
                (Mode::Merged, Target::Local(binding)) => {
                    declarations.push((reference.range, binding))
                }
                _ => references.push((reference.range, idx)),
            }
            if let Target::Local(binding) = reference.target() {
                mentions.push((binding, idx));
            }
        }
        let children =
            contents.scopes.iter().filter_map(|(idx, scope)| Some((scope.parent.get()?, idx)));
        Index {
            scope_runs: scope_runs(contents),
            declarations: ByOffset::new(declarations),
            references: ByOffset::new(references),
            children: Groups::new(children.collect()),
            mentions: Groups::new(mentions),
        }
    }

    pub(crate) fn scope_at(&self, offset: TextSize) -> ScopeIdx {
        let runs = &self.scope_runs;
        runs[..runs.partition_point(|run| run.start <= offset)].last().map_or(ROOT, |run| run.scope)
    }
}

/// Cuts the text into runs with one innermost scope. Where scopes overlap without nesting, the one
/// that starts later wins.
fn scope_runs<L: Language>(contents: &Contents<L>) -> Vec<Run> {
    let mut scopes = Vec::with_capacity(contents.scopes.len() as usize);
    for (idx, scope) in contents.scopes.iter() {
        scopes.push((scope.range, idx));
        for &range in scope.extras.iter().flat_map(|extras| extras.ranges()) {
            scopes.push((range, idx));
        }
    }
    scopes.sort_by_key(|&(range, idx)| (range.start(), idx));
    let mut runs = Vec::with_capacity(scopes.len() * 2);
    let mut open: Vec<(TextSize, ScopeIdx)> = Vec::new();
    for (range, scope) in scopes {
        close_up_to(range.start(), &mut open, &mut runs);
        runs.push(Run { start: range.start(), scope });
        open.push((range.end(), scope));
    }
    close_up_to(END_OF_TEXT, &mut open, &mut runs);
    runs
}

/// `open` has the scopes that have started, each with its end.
fn close_up_to(offset: TextSize, open: &mut Vec<(TextSize, ScopeIdx)>, runs: &mut Vec<Run>) {
    while let Some((end, _)) = open.pop_if(|(end, _)| *end <= offset && *end != END_OF_TEXT) {
        let start = runs.last().map_or(end, |run| run.start.max(end));
        runs.push(Run { start, scope: open.last().map_or(ROOT, |&(_, scope)| scope) });
    }
}

/// Names in the order of the text.
pub(crate) struct ByOffset<K>(Vec<(TextRange, Idx<K>)>);

impl<K> ByOffset<K> {
    fn new(mut names: Vec<(TextRange, Idx<K>)>) -> ByOffset<K> {
        // A name that is written nowhere is at no offset.
        names.retain(|(range, _)| !range.is_empty());
        names.sort_by_key(|(range, _)| range.start());
        ByOffset(names)
    }

    /// All the names that are written at a range.
    pub(crate) fn all_at(&self, wanted: TextRange) -> impl Iterator<Item = Idx<K>> {
        let from = &self.0[self.0.partition_point(|(range, _)| range.start() < wanted.start())..];
        let starting = from.iter().take_while(move |(range, _)| range.start() == wanted.start());
        starting.filter(move |(range, _)| *range == wanted).map(|&(_, idx)| idx)
    }

    /// The name that covers `offset`, or else ends there.
    pub(crate) fn at(&self, offset: TextSize) -> Option<Idx<K>> {
        let started = &self.0[..self.0.partition_point(|(range, _)| range.start() <= offset)];
        let &(range, idx) = started.last()?;
        (offset <= range.end()).then_some(idx)
    }
}

/// Pairs of an owner and a member, sorted.
pub(crate) struct Groups<Owner, Member>(Vec<(Idx<Owner>, Idx<Member>)>);

impl<Owner, Member> Groups<Owner, Member> {
    fn new(mut pairs: Vec<(Idx<Owner>, Idx<Member>)>) -> Self {
        pairs.sort_unstable();
        Groups(pairs)
    }

    pub(crate) fn of(&self, wanted: Idx<Owner>) -> impl Iterator<Item = Idx<Member>> {
        let from = &self.0[self.0.partition_point(|&(owner, _)| owner < wanted)..];
        from.iter().take_while(move |&&(owner, _)| owner == wanted).map(|&(_, member)| member)
    }
}

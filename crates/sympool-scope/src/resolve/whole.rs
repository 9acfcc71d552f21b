//! Resolving all of a file's references at once. Most ask what another has asked before.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use super::search::Search;
use super::{EdgeKey, Found, Origin, Query, Resolver};
use crate::contents::{END_OF_TEXT, Name, ROOT};
use crate::slots::Key;
use crate::{Binding, File, Language, Place, Reference, Scope};

/// A binding: the slot of its file, and its key. It holds until the table changes.
type Target = (u32, Key);

/// Where those references of one file lead that the builder could not settle.
pub(crate) struct Answers {
    /// By the index of the reference. `None` also stands for any failure.
    targets: Vec<Option<Target>>,
    /// The edges through which some reference finds a binding.
    pub(crate) taken: FxHashSet<EdgeKey>,
}

/// All that the answer to a query depends on, unless it meets something private.
type Question<L> = (Start, Name<L>, u8, Option<(Symbol, Option<Key>)>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Start {
    Outwards(Key),
    Place(Place),
    MembersOf(Target),
}

impl Answers {
    pub(crate) fn new<L: Language>(file: File<'_, L>) -> Answers {
        let targets = vec![None; file.contents.references.len() as usize];
        let mut answers = Answers { targets, taken: FxHashSet::default() };
        let mut known: FxHashMap<Question<L>, Option<Target>> = FxHashMap::default();
        let resolver = Resolver::new(file.table);
        for reference in file.references().filter(|reference| reference.settled().is_none()) {
            let query = resolver.query(reference);
            let question = answers.question(query, reference.name());
            let target = question.and_then(|question| known.get(&question).copied());
            answers.targets[reference.key.index() as usize] = target.unwrap_or_else(|| {
                let (target, holds_for_others) = answers.search(reference, query);
                known.extend(question.filter(|_| holds_for_others).map(|it| (it, target)));
                target
            });
        }
        answers
    }

    /// The binding at the end of any aliases, if the reference has one that the builder did not settle.
    #[inline]
    pub(crate) fn target<'t, L: Language>(
        &self,
        reference: Reference<'t, L>,
    ) -> Option<Binding<'t, L>> {
        find(&self.targets, reference)
    }

    fn search<'t, L: Language>(
        &mut self,
        reference: Reference<'t, L>,
        query: Query<'t, L>,
    ) -> (Option<Target>, bool) {
        let resolver = Resolver::new(reference.file.table);
        // What is no support is the segment before this one, of which only the target counts.
        let mut oracle = |needed: Reference<'t, L>| {
            let before = (!needed.is_support()).then(|| find(&self.targets, needed)).flatten();
            before.map_or_else(|| resolver.settled(needed), |it| Ok(Found::new(it, it)))
        };
        let mut search =
            Search::new(query, reference.name(), None, &mut oracle, Some(&mut self.taken));
        let answer = search.run();
        let answer = if reference.is_support() { resolver.settled(reference) } else { answer };
        (answer.ok().map(|found| (found.target.file.id.slot, found.target.key)), !search.met_limit)
    }

    fn question<L: Language>(&self, query: Query<'_, L>, name: Symbol) -> Option<Question<L>> {
        let name = (query.namespace, name);
        let is_general =
            query.horizon == END_OF_TEXT && query.support.is_none() && !query.wants_limit;
        let start = match query.origin {
            _ if query.is_free() => Start::Outwards(ROOT),
            _ if !is_general => return None,
            Origin::Outwards(scope) if scope == query.viewer => {
                let first = scope.ancestors().find(|&scope| has_a_say(scope, name))?;
                L::rules(first.kind()).is_empty().then_some(Start::Outwards(first.key))?
            }
            Origin::Member(Place::Path(before)) => {
                let before = self.target(query.viewer.file.table.try_reference(before)?)?;
                Start::MembersOf((before.file.id.slot, before.key))
            }
            Origin::Member(place) => Start::Place(place),
            _ => return None,
        };
        Some((start, name, query.skipped, query.chained))
    }
}

#[inline]
fn find<'t, L: Language>(
    targets: &[Option<Target>],
    reference: Reference<'t, L>,
) -> Option<Binding<'t, L>> {
    let (slot, key) = (*targets.get(reference.key.index() as usize)?)?;
    Some(reference.file.table.file_in_slot(slot)?.binding(key))
}

/// Whether a search for a name could do anything in a scope but pass it.
fn has_a_say<L: Language>(scope: Scope<'_, L>, name: Name<L>) -> bool {
    !L::rules(scope.kind()).is_empty()
        || scope.extras().is_some_and(|extras| extras.shared.is_some() || extras.edges.is_some())
        || scope.file.contents.newest(scope.key, name).is_some()
}

//! In what order references that rest on one another are resolved.
//!
//! Most are resolved depth first. One that leads into a cycle is *tangled*: depth first, its answer would depend on
//! where the cycle was entered. So all the tangled references of a table are solved together, in rounds. They start
//! as cyclic, and each round sees only the answers of the round before, until none changes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Answer, Found, Resolver};
use crate::sync::{Mutex, MutexGuard, OnceLock, lock};
use crate::{BindingId, Language, Reference, ReferenceId, ScopeId, Unresolved};

/// The depth of calls after which a descent goes on from a list.
const DEEPEST: usize = 16;

/// A tangled reference whose answer changes more often than this has no stable one, and is cyclic.
const MOST_CHANGES: u32 = 16;

/// Threads that ask about different files seldom share a lock.
const SHARDS: usize = 16;

/// An [`Answer`] that does not borrow the table.
pub(crate) type Kept = Result<(BindingId, BindingId, Option<ScopeId>), Unresolved>;

/// The answers for the references that others have needed. Any change to the table drops it.
#[derive(Default)]
pub(crate) struct Memo {
    /// `None` is for a tangled reference.
    shards: [Mutex<FxHashMap<ReferenceId, Option<Kept>>>; SHARDS],
    tangled: OnceLock<FxHashMap<ReferenceId, Kept>>,
}

impl Memo {
    fn shard(&self, id: ReferenceId) -> MutexGuard<'_, FxHashMap<ReferenceId, Option<Kept>>> {
        lock(&self.shards[id.file as usize % SHARDS])
    }

    fn get(&self, id: ReferenceId) -> Option<Option<Kept>> {
        self.shard(id).get(&id).cloned()
    }

    fn set(&self, id: ReferenceId, answer: Option<Kept>) {
        self.shard(id).insert(id, answer);
    }
}

/// The references that are being resolved, each for the one before it.
struct Descent<'t, L: Language> {
    path: Vec<Reference<'t, L>>,
    on_path: FxHashSet<ReferenceId>,
    halt: Option<Halt>,
}

#[derive(PartialEq)]
enum Halt {
    TooDeep,
    Cycle,
}

impl<'t: 'r, 'r, L: Language> Resolver<'t, 'r, L> {
    /// The answer for a reference that another one needs.
    pub(super) fn settled(self, reference: Reference<'t, L>) -> Answer<'t, L> {
        let id = reference.id();
        let kept = if reference.is_support() {
            self.untangled(reference).unwrap_or_else(|| {
                let tangled = self.memo().tangled.get_or_init(|| self.solve_tangles());
                tangled[&id].clone()
            })
        } else {
            self.memo().get(id).flatten().unwrap_or_else(|| self.along_path(reference))
        };
        self.restore(kept)
    }

    pub(crate) fn is_tangled(self, support: Reference<'t, L>) -> bool {
        self.untangled(support).is_none()
    }

    /// Nothing but the next segment rests on such a reference, so its path is resolved from the left.
    fn along_path(self, last: Reference<'t, L>) -> Kept {
        let is_open = |segment: &Reference<'t, L>| {
            !segment.is_support() && self.memo().get(segment.id()).is_none()
        };
        let before: Vec<_> = last.segments().skip(1).take_while(is_open).collect();
        let mut kept = Err(Unresolved::Undeclared);
        for segment in before.into_iter().rev().chain([last]) {
            kept = keep(self.answer(segment));
            self.memo().set(segment.id(), Some(kept.clone()));
        }
        kept
    }

    /// The answer, unless the reference is tangled.
    fn untangled(self, reference: Reference<'t, L>) -> Option<Kept> {
        let id = reference.id();
        if let Some(known) = self.memo().get(id) {
            return known;
        }
        let mut descent =
            Descent { path: vec![reference], on_path: FxHashSet::default(), halt: None };
        descent.on_path.insert(id);
        while !descent.path.is_empty() {
            self.resolve_last(&mut descent, 0);
            if descent.halt.take() == Some(Halt::Cycle) {
                descent.path.drain(..).for_each(|tangled| self.memo().set(tangled.id(), None));
            }
        }
        self.memo().get(id).flatten()
    }

    /// Takes the last reference off the path, with its answer, unless the descent halts first.
    fn resolve_last(self, descent: &mut Descent<'t, L>, depth: usize) -> Option<Kept> {
        let reference = *descent.path.last()?;
        let mut oracle = |needed: Reference<'t, L>| {
            // After a halt the search's answer is thrown away, and it only has to end.
            let kept = descent.halt.is_none().then(|| self.descend(descent, needed, depth + 1));
            self.restore(kept.flatten().unwrap_or(Err(Unresolved::Cyclic)))
        };
        let kept = keep(self.search(reference, false, &mut oracle));
        descent.halt.is_none().then(|| {
            descent.path.pop();
            descent.on_path.remove(&reference.id());
            self.memo().set(reference.id(), Some(kept.clone()));
            kept
        })
    }

    fn descend(
        self,
        descent: &mut Descent<'t, L>,
        needed: Reference<'t, L>,
        depth: usize,
    ) -> Option<Kept> {
        match self.memo().get(needed.id()) {
            Some(Some(kept)) => return Some(kept),
            None if descent.on_path.insert(needed.id()) => descent.path.push(needed),
            _ => descent.halt = Some(Halt::Cycle),
        }
        if depth == DEEPEST {
            descent.halt.get_or_insert(Halt::TooDeep);
        }
        if descent.halt.is_some() { None } else { self.resolve_last(descent, depth) }
    }

    fn solve_tangles(self) -> FxHashMap<ReferenceId, Kept> {
        let supports = self.table.files().flat_map(|file| file.supports());
        let tangled = supports.filter(|&reference| self.is_tangled(reference));
        let mut due: FxHashSet<ReferenceId> = tangled.map(Reference::id).collect();
        let mut answers: FxHashMap<_, Kept> =
            due.iter().map(|&id| (id, Err(Unresolved::Cyclic))).collect();
        let mut readers: FxHashMap<ReferenceId, Vec<ReferenceId>> = FxHashMap::default();
        let mut changes: FxHashMap<ReferenceId, u32> = FxHashMap::default();
        while !due.is_empty() {
            let mut changed = Vec::new();
            // Draining would keep the capacity, and each later round would walk all of it.
            for id in std::mem::take(&mut due) {
                let mut oracle = |needed: Reference<'t, L>| {
                    self.restore(self.untangled(needed).unwrap_or_else(|| {
                        readers.entry(needed.id()).or_default().push(id);
                        answers[&needed.id()].clone()
                    }))
                };
                let mut kept = keep(self.search(self.table.reference(id), true, &mut oracle));
                let count = changes.entry(id).or_default();
                *count += u32::from(kept != answers[&id]);
                if *count > MOST_CHANGES {
                    kept = Err(Unresolved::Cyclic);
                }
                if kept != answers[&id] {
                    changed.push((id, kept));
                }
            }
            for (id, kept) in changed {
                answers.insert(id, kept);
                due.extend(readers.remove(&id).into_iter().flatten());
            }
        }
        // Now that no answer depends on it, a broken path is reported at its first fault alone.
        let is_broken = |before: Reference<'t, L>| {
            self.untangled(before).unwrap_or_else(|| answers[&before.id()].clone()).is_err()
        };
        let is_excused = |id: &ReferenceId| {
            answers[id] == Err(Unresolved::Undeclared)
                && self.table.reference(*id).qualifier().is_some_and(is_broken)
        };
        let excused: Vec<ReferenceId> = answers.keys().copied().filter(is_excused).collect();
        answers.extend(excused.into_iter().map(|id| (id, Err(Unresolved::Unknowable))));
        answers
    }

    fn memo(self) -> &'r Memo {
        self.trial.map_or_else(|| self.table.memo(), |trial| trial.1)
    }

    pub(super) fn restore(self, kept: Kept) -> Answer<'t, L> {
        let (direct, target, limit) = kept?;
        Ok(Found { direct: self.table.binding(direct), target: self.table.binding(target), limit })
    }
}

pub(super) fn keep<L: Language>(answer: Answer<'_, L>) -> Kept {
    answer.map(|found| (found.direct.id(), found.target.id(), found.limit))
}

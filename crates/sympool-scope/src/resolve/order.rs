//! In what order references that rest on one another are resolved.
//!
//! Most are resolved depth first, and remembered. One that leads into a cycle is *circular*: depth first, its answer
//! would depend on where the cycle was entered. Those are only marked here, and left to [`cycles`](super::cycles).

use rustc_hash::FxHashSet;

use super::paths::Standing;
use super::{Answer, Resolver};
use crate::describe::{Language, ReferenceId};
use crate::remember::{Failure, PathState};
use crate::table::Reference;

/// The depth of calls after which a descent goes on from a list.
const DEEPEST: usize = 16;

/// The references that are being resolved, each for the one before it.
struct Descent<'t, L: Language> {
    path: Vec<Reference<'t, L>>,
    on_path: FxHashSet<ReferenceId>,
    /// After a halt the searches under way are thrown away, and only have to end.
    halt: Option<Halt>,
}

#[derive(PartialEq)]
enum Halt {
    TooDeep,
    Cycle,
}

impl<'t, L: Language> Resolver<'t, '_, L> {
    /// The answer for a reference that another one needs.
    pub(super) fn path_answer(self, reference: Reference<'t, L>) -> Answer<'t, L> {
        if reference.is_defining() {
            return self
                .unless_circular(reference)
                .unwrap_or_else(|| self.circular_answer(reference));
        }
        match self.state(reference) {
            Some(PathState::Answered(kept)) => self.table.restore(&kept),
            _ => self.resolve_from_the_left(reference),
        }
    }

    pub(crate) fn is_circular(self, defining: Reference<'t, L>) -> bool {
        self.unless_circular(defining).is_none()
    }

    /// The answer for a defining reference, unless it is circular.
    pub(super) fn unless_circular(self, reference: Reference<'t, L>) -> Option<Answer<'t, L>> {
        match self.state(reference) {
            Some(PathState::Answered(kept)) => return Some(self.table.restore(&kept)),
            Some(PathState::Circular | PathState::Solved(_)) => return None,
            None => {}
        }
        let on_path = FxHashSet::from_iter([reference.id()]);
        let mut descent = Descent { path: vec![reference], on_path, halt: None };
        loop {
            let answer = self.resolve_last(&mut descent, 0);
            if descent.halt.take() == Some(Halt::Cycle) {
                for circular in descent.path {
                    self.set_state(circular, PathState::Circular);
                }
                return None;
            }
            if descent.path.is_empty() {
                return answer;
            }
        }
    }

    /// Only the next segment rests on a reference that is not defining, so its path can be resolved in one pass.
    fn resolve_from_the_left(self, last: Reference<'t, L>) -> Answer<'t, L> {
        let is_open = |it: &Reference<'t, L>| !it.is_defining() && self.state(*it).is_none();
        let before: Vec<Reference<'t, L>> = last.segments().skip(1).take_while(is_open).collect();
        for segment in before.into_iter().rev() {
            self.remember(segment, &self.answer(segment));
        }
        let answer = self.answer(last);
        self.remember(last, &answer);
        answer
    }

    /// Takes the last reference off the path, with its answer, unless the descent halts first.
    fn resolve_last(self, descent: &mut Descent<'t, L>, depth: usize) -> Option<Answer<'t, L>> {
        let reference = *descent.path.last().expect("a descent ends with its path");
        let answer = self.search(reference, Standing::Settled, &mut |needed| {
            self.descend(descent, needed, depth + 1).unwrap_or(Err(Failure::Cyclic))
        });
        if descent.halt.is_some() {
            return None;
        }
        let last = descent.path.pop();
        assert!(last == Some(reference), "all that a search needed is resolved before it");
        descent.on_path.remove(&reference.id());
        self.remember(reference, &answer);
        Some(answer)
    }

    /// Gives `None` if the descent halts.
    fn descend(
        self,
        descent: &mut Descent<'t, L>,
        needed: Reference<'t, L>,
        depth: usize,
    ) -> Option<Answer<'t, L>> {
        if descent.halt.is_some() {
            return None;
        }
        let state = self.state(needed);
        if let Some(PathState::Answered(kept)) = &state {
            return Some(self.table.restore(kept));
        }
        if state.is_some() || !descent.on_path.insert(needed.id()) {
            descent.halt = Some(Halt::Cycle);
            return None;
        }
        descent.path.push(needed);
        if depth == DEEPEST {
            descent.halt = Some(Halt::TooDeep);
            return None;
        }
        self.resolve_last(descent, depth)
    }

    fn remember(self, reference: Reference<'t, L>, answer: &Answer<'t, L>) {
        self.set_state(reference, PathState::Answered(self.table.keep(answer)));
    }
}

//! What a search has found so far, and the answer that this makes.

use rustc_hash::FxHashSet;

use crate::describe::{BindingId, Language};
use crate::remember::{Candidates, Failure, Identity};
use crate::resolve::Answer;
use crate::resolve::answer::Found;
use crate::resolve::paths::{Paths, Standing};
use crate::table::Binding;

pub(super) struct Findings<'t, L: Language> {
    first: Option<Found<'t, L>>,
    /// The targets of the other finds. They differ from the first and from each other.
    others: Vec<BindingId>,
    identities: FxHashSet<Identity<BindingId>>,
    /// What to answer if nothing is found.
    failure: Failure,
    /// An optional alias that was passed over because it found nothing.
    absent: Option<Binding<'t, L>>,
    /// Whether an alias that was taken is on a cycle, or leads into one.
    is_cyclic: bool,
}

impl<L: Language> Default for Findings<'_, L> {
    fn default() -> Self {
        Findings {
            first: None,
            others: Vec::new(),
            identities: FxHashSet::default(),
            failure: Failure::Undeclared,
            absent: None,
            is_cyclic: false,
        }
    }
}

impl<'t, L: Language> Findings<'t, L> {
    /// Tells whether the find is new. Several ways to one binding are no ambiguity.
    pub(super) fn add(&mut self, found: Found<'t, L>) -> bool {
        let Some(first) = self.first else {
            self.first = Some(found);
            return true;
        };
        let identity = found.target.identity();
        let is_new = identity != first.target.identity() && self.identities.insert(identity);
        if is_new {
            self.others.push(found.target.id());
        }
        is_new
    }

    /// How many different bindings were found.
    pub(super) fn count(&self) -> usize {
        usize::from(self.first.is_some()) + self.others.len()
    }

    /// The first cause is kept, but a binding that is known to be there says more than a doubt.
    pub(super) fn fail(&mut self, cause: Failure) {
        if matches!(self.failure, Failure::Undeclared | Failure::Unknowable) {
            self.failure = cause;
        }
    }

    /// Takes all the candidates at once.
    pub(super) fn set_ambiguous(&mut self, candidates: Candidates) {
        assert!(self.first.is_none(), "a search ends with the first scope that gives anything");
        self.failure = Failure::Ambiguous(candidates);
        self.absent = None;
    }

    pub(super) fn pass_over(&mut self, optional_alias: Binding<'t, L>) {
        self.absent.get_or_insert(optional_alias);
    }

    pub(super) fn set_cyclic(&mut self) {
        self.is_cyclic = true;
    }

    pub(super) fn verdict(&self, paths: &mut Paths<'t, '_, L>) -> Answer<'t, L> {
        if self.is_cyclic {
            return Err(Failure::Cyclic);
        }
        if let Some(first) = self.first {
            if self.others.is_empty() {
                return Ok(first);
            }
            let all = [first.target.id()].into_iter().chain(self.others.iter().copied()).collect();
            return Err(Failure::Ambiguous(Candidates { all, first: 0 }));
        }
        // An import that failed in every reading is reported there, and not at each use.
        if let Some(alias) = self.absent
            && paths.standing == Standing::Settled
            && is_broken(alias, paths)
        {
            return Ok(Found::itself(alias));
        }
        Err(self.failure.clone())
    }
}

fn is_broken<'t, L: Language>(alias: Binding<'t, L>, paths: &mut Paths<'t, '_, L>) -> bool {
    let path = alias.alias_of().expect("only an alias is passed over");
    let mut readings = path.readings().into_iter().filter(|reading| reading.is_defining());
    readings.all(|reading| paths.answer(reading).is_err_and(|failure| failure.is_absence()))
}

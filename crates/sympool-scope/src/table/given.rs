//! The way to the answers that a language has given, and from their ids to the bindings of today.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Binding, File, SymbolTable};
use crate::describe::{BindingId, Language};
use crate::store::{Given, GivenRelation};

thread_local!(static HIDES_ANSWERS: Cell<bool> = const { Cell::new(false) });

/// Puts back what was before, even in a panic.
struct Hiding {
    was_hidden: bool,
}

impl Drop for Hiding {
    fn drop(&mut self) {
        HIDES_ANSWERS.set(self.was_hidden);
    }
}

impl<L: Language> SymbolTable<L> {
    /// Runs `work`, during which this thread sees no table's [given answers](crate::AnswerSheet), but only what lookups
    /// find. Work answers out in here, and none depends on which were given before.
    #[doc(hidden)]
    pub fn without_answers<R>(&self, work: impl FnOnce() -> R) -> R {
        let _hiding = Hiding { was_hidden: HIDES_ANSWERS.replace(true) };
        work()
    }

    /// Whether a question may meet a given answer. None that is asked of a builder does.
    #[inline]
    pub(crate) fn shows_answers(&self) -> bool {
        self.has_answers && !self.memory.is_building && !HIDES_ANSWERS.get()
    }

    /// The binding that has, or has taken over, a first id.
    pub(crate) fn heir(&self, first_id: BindingId) -> Option<Binding<'_, L>> {
        self.try_binding(first_id).or_else(|| {
            let idx = *self.slot(first_id.file)?.lineage.as_ref()?.heirs.get(&first_id)?;
            Some(self.file_in_slot(first_id.file)?.binding(idx))
        })
    }

    /// The other files whose answers lead into one.
    pub(crate) fn answerers(&self, slot: u32) -> Vec<File<'_, L>> {
        if !self.shows_answers() {
            return Vec::new();
        }
        let leads_there = |given: &Given| given.files.binary_search(&slot).is_ok();
        self.files().filter(|file| file.given().is_some_and(leads_there)).collect()
    }

    /// The files that are not among some, and whose answers lead into any of them.
    pub(crate) fn other_answerers(&self, files: &[File<'_, L>]) -> Vec<File<'_, L>> {
        if !self.shows_answers() {
            return Vec::new();
        }
        let slots: FxHashSet<u32> = files.iter().map(|file| file.id.slot).collect();
        let leads_there = |given: &Given| given.files.iter().any(|slot| slots.contains(slot));
        let others = self.files().filter(|file| !slots.contains(&file.id.slot));
        others.filter(|file| file.given().is_some_and(leads_there)).collect()
    }
}

impl<'t, L: Language> File<'t, L> {
    #[inline]
    pub(crate) fn given(self) -> Option<&'t Given> {
        self.contents.given.as_deref().filter(|_| self.table.shows_answers())
    }

    /// Sorted by `from`.
    pub(crate) fn given_relations(self) -> &'t [GivenRelation] {
        self.given().map_or(&[], |given| &given.relations)
    }
}

impl<L: Language> Binding<'_, L> {
    pub(crate) fn first_id(self) -> BindingId {
        let lineage =
            self.file.table.slot(self.file.id.slot).and_then(|slot| slot.lineage.as_ref());
        lineage.and_then(|lineage| lineage.first_ids.get(&self.idx)).copied().unwrap_or(self.id())
    }
}

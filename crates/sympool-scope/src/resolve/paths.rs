//! How a search learns where other references lead.

use rustc_hash::FxHashSet;

use super::Answer;
use crate::describe::{Language, Place};
use crate::remember::Failure;
use crate::table::{Reference, Scope, SymbolTable};

/// How firm the answers are that a search is given.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Settled,
    /// The search is for a circular reference, and they may still change. No fault elsewhere may then make its answer
    /// unknowable: two broken imports would excuse each other, and neither would be reported.
    Circular,
}

pub(super) struct Paths<'t, 's, L: Language> {
    table: &'t SymbolTable<L>,
    pub(super) standing: Standing,
    answer: &'s mut dyn FnMut(Reference<'t, L>) -> Answer<'t, L>,
}

impl<'t, 's, L: Language> Paths<'t, 's, L> {
    pub(super) fn new<'a: 's>(
        table: &'t SymbolTable<L>,
        standing: Standing,
        answer: &'s mut (dyn FnMut(Reference<'t, L>) -> Answer<'t, L> + 'a),
    ) -> Self {
        Paths { table, standing, answer }
    }

    pub(super) fn answer(&mut self, path: Reference<'t, L>) -> Answer<'t, L> {
        (self.answer)(path)
    }

    /// The scope that holds the members of a place, or else the answer for any member of it.
    pub(super) fn scope_of(&mut self, mut place: Place) -> Result<Scope<'t, L>, Failure> {
        let table = self.table;
        let mut passed = FxHashSet::default();
        loop {
            place = match place {
                Place::Scope(scope) => return table.try_scope(scope).ok_or(Failure::Unknowable),
                Place::File(file) => {
                    return Ok(table.try_file(file).ok_or(Failure::Undeclared)?.root());
                }
                Place::Unknown => return Err(Failure::Unknowable),
                Place::Path(path) => {
                    self.members_of(table.try_reference(path).ok_or(Failure::Unknowable)?)?
                }
            };
            if matches!(place, Place::Path(_)) && !passed.insert(place) {
                return Err(Failure::Cyclic);
            }
        }
    }

    /// A broken path is reported where it is written, so what lies beyond it is unknowable.
    fn members_of(&mut self, path: Reference<'t, L>) -> Result<Place, Failure> {
        let is_circular = self.standing == Standing::Circular;
        match self.answer(path) {
            Ok(found) => match found.target.alias_of() {
                Some(broken) if is_circular => Ok(Place::Path(broken.id())),
                _ => found.target.members_place(),
            },
            Err(Failure::Cyclic) if path.is_defining() => Err(Failure::Cyclic),
            Err(Failure::Unknowable) => Err(Failure::Unknowable),
            Err(_) if is_circular => Err(Failure::Undeclared),
            Err(_) => Err(Failure::Unknowable),
        }
    }
}

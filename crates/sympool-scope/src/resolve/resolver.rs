//! Starts the searches, and knows where their answers are kept.

use sympool_intern::Symbol;

use super::paths::{Paths, Standing};
use super::search::Search;
use super::trial::Spelling;
use super::{Answer, Query, Trial};
use crate::describe::{Language, Place};
use crate::remember::{Failure, GraphKind, PathState};
use crate::store::sync::lock;
use crate::table::{Reference, Scope, SymbolTable, copy};

pub(crate) struct Resolver<'t, 'r, L: Language> {
    pub(super) table: &'t SymbolTable<L>,
    /// A trial has answers of its own.
    trial: Option<&'r Trial>,
    /// The fullest graph that its searches may use.
    pub(super) graph: GraphKind,
}

copy!(Resolver<'_, '_>);

impl<'t, 'r, L: Language> Resolver<'t, 'r, L> {
    pub(crate) fn new(table: &'t SymbolTable<L>) -> Self {
        // The graph of scopes rests on paths, which may lead through the file that is being built.
        let graph = if table.memory.is_building { GraphKind::Files } else { GraphKind::Scopes };
        Resolver { table, trial: None, graph }
    }

    pub(crate) fn trying(table: &'t SymbolTable<L>, trial: &'r Trial) -> Self {
        Resolver { trial: Some(trial), ..Resolver::new(table) }
    }

    /// For the paths that the graph of scopes is made from.
    pub(super) fn without_scope_graph(table: &'t SymbolTable<L>) -> Self {
        Resolver { graph: GraphKind::Files, ..Resolver::new(table) }
    }

    pub(crate) fn answer(self, reference: Reference<'t, L>) -> Answer<'t, L> {
        if reference.is_defining() {
            self.path_answer(reference)
        } else if self.trial.is_some() {
            self.search(reference, Standing::Settled, &mut |path| self.path_answer(path))
        } else {
            self.answer_query(&Query::of(reference), reference.name())
        }
    }

    /// The scope that holds the members of a place, or else the answer for any member of it.
    pub(crate) fn scope_of(self, place: Place) -> Result<Scope<'t, L>, Failure> {
        Paths::new(self.table, Standing::Settled, &mut |path| self.path_answer(path))
            .scope_of(place)
    }

    pub(super) fn answer_query(self, query: &Query<'t, L>, name: Symbol) -> Answer<'t, L> {
        if query.is_free() {
            return self.answer_free(query, name);
        }
        let answer = &mut |path| self.path_answer(path);
        Search::new(self, query, name, Paths::new(self.table, Standing::Settled, answer)).run()
    }

    /// Searches for a reference, with `answer` for the other references that it needs.
    pub(super) fn search(
        self,
        reference: Reference<'t, L>,
        standing: Standing,
        answer: &mut dyn FnMut(Reference<'t, L>) -> Answer<'t, L>,
    ) -> Answer<'t, L> {
        let (query, name) = self.spelling().query_of(reference);
        Search::new(self, &query, name, Paths::new(self.table, standing, answer)).run()
    }

    pub(super) fn spelling(self) -> Spelling<'r> {
        Spelling::of(self.trial)
    }

    pub(super) fn state(self, path: Reference<'t, L>) -> Option<PathState> {
        match self.trial {
            Some(trial) => trial.paths.borrow().get(&path.id()).cloned(),
            None => lock(&path.file.memory().paths).get(&path.idx).cloned(),
        }
    }

    /// Threads that work on one path come to the same, so the last may overwrite the others. At worst, a cycle that was
    /// solved is marked as unsolved again.
    pub(super) fn set_state(self, path: Reference<'t, L>, state: PathState) {
        match self.trial {
            Some(trial) => trial.paths.borrow_mut().insert(path.id(), state),
            None => lock(&path.file.memory().paths).insert(path.idx, state),
        };
    }
}

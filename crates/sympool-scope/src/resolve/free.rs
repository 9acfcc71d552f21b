//! The answers for the names that a plain file leaves to its imports, which mean the same wherever they are written.

use sympool_intern::Symbol;

use super::paths::{Paths, Standing};
use super::search::Search;
use super::{Answer, Origin, Query, Resolver};
use crate::describe::{Language, Name};
use crate::store::Trust;
use crate::store::sync::lock;

impl<L: Language> Query<'_, L> {
    pub(super) fn is_free(&self) -> bool {
        self.viewer.file.contents.trust == Trust::Full
            && matches!(self.origin, Origin::Outwards(_))
            && self.is_unchained()
            && self.asker.is_none()
            && !self.wants_limit
    }
}

impl<'t, L: Language> Resolver<'t, '_, L> {
    pub(super) fn answer_free(self, query: &Query<'t, L>, name: Symbol) -> Answer<'t, L> {
        let known = &query.viewer.file.memory().free_names;
        let full_name = Name::new(query.namespace, name);
        if let Some(kept) = lock(known).get(&full_name) {
            return self.table.restore(kept);
        }
        let mut met_path = false;
        let path_answer = &mut |path| {
            met_path = true;
            self.path_answer(path)
        };
        let mut search =
            Search::new(self, query, name, Paths::new(self.table, Standing::Settled, path_answer));
        let (answer, came_back) = (search.run(), search.came_back);
        drop(search);
        // These answers are kept while the file is being built, so none may depend on what it declares.
        if !came_back && !met_path {
            lock(known).insert(full_name, self.table.keep(&answer));
        }
        answer
    }
}

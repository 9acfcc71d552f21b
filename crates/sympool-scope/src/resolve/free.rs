//! The answers for the names that a plain file leaves to its imports, which mean the same wherever they are written.

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;

use super::order::{Kept, keep};
use super::search::Search;
use super::{Answer, Origin, Query, Resolver};
use crate::Language;
use crate::contents::Name;
use crate::sync::{Mutex, lock};

pub(crate) type FreeNames<L> = Mutex<FxHashMap<Name<L>, Kept>>;

impl<'t, L: Language> Query<'t, L> {
    pub(super) fn is_free(&self) -> bool {
        self.viewer.file.contents.is_plain
            && matches!((self.origin, self.chained), (Origin::Outwards(_), Some((_, None))))
            && self.support.is_none()
            && !self.wants_limit
    }

    pub(super) fn answer_free(self, name: Symbol) -> Answer<'t, L> {
        let (file, key) = (self.viewer.file, (self.namespace, name));
        let resolver = Resolver::new(file.table);
        let known = file.contents.free_names.get_or_init(|| {
            file.note_link();
            Box::default()
        });
        if let Some(kept) = lock(known).get(&key) {
            return resolver.restore(kept.clone());
        }
        let mut met_path = false;
        let mut oracle = |reference| {
            met_path = true;
            resolver.settled(reference)
        };
        let mut search = Search::new(self, name, None, &mut oracle, None);
        let (answer, came_back) = (search.run(), search.came_back);
        // These answers are kept while the file is being built, so none may depend on what it declares.
        if !came_back && !met_path {
            lock(known).insert(key, keep(answer.clone()));
        }
        answer
    }
}

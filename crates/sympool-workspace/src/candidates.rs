//! Putting the bindings that a name may mean in an order that does not depend on which files came first.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use sympool_diagnostics::TextSize;
use sympool_scope::{Binding, BindingId, FileId, Reference, Unresolved};

use crate::{FrontEnd, SourceFile, Workspace};

/// How many candidates of an ambiguous name a [`Problem`](crate::Problem) lists.
pub(crate) const MAX_CANDIDATES: usize = 256;

/// When thousands of files declare one name, the table gives them all the same list. It is sorted once for each update.
#[derive(Default)]
pub(crate) struct SortedLists(Mutex<FxHashMap<usize, SortedList>>);

struct SortedList {
    /// Holding it keeps its address, which is the key, from being used again.
    _original: Arc<[BindingId]>,
    sorted: Arc<[BindingId]>,
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// What the language picks among all the candidates of an ambiguous name.
    pub(crate) fn choose(
        self,
        reference: Reference<'w, F::Language>,
        all: &[BindingId],
    ) -> Option<Binding<'w, F::Language>> {
        // A long list is not copied for each use, just to put it in the table's order.
        let in_table_order =
            if all.len() <= MAX_CANDIDATES { reference.binding().err() } else { None };
        let offered = match &in_table_order {
            Some(Unresolved::Ambiguous(all)) => all,
            _ => all,
        };
        Some(self.workspace.table.binding(self.front_end().choose(reference, offered)?))
    }

    /// The first `most` of some bindings: by the `positions` of their files among this one's imports, then by the names
    /// of their files, and then by offset.
    pub(crate) fn first_candidates(
        self,
        all: &Arc<[BindingId]>,
        positions: &FxHashMap<FileId, usize>,
        most: usize,
    ) -> Vec<Binding<'w, F::Language>> {
        let workspace = self.workspace;
        let sorted = workspace.sorted_by_place(all);
        let mut ids: Vec<BindingId> = sorted.iter().copied().take(most).collect();
        // Of the rest, only those in imported files can come earlier.
        let rest = &sorted[ids.len()..];
        if rest.len() <= positions.len() {
            ids.extend(rest);
        } else {
            for &file in positions.keys() {
                let name = workspace.file_by_id(file).map(SourceFile::name);
                let from = &rest[rest.partition_point(|&id| workspace.place_of(id).0 < name)..];
                ids.extend(
                    from.iter().take_while(|&&id| workspace.table.binding(id).file().id() == file),
                );
            }
        }
        let mut bindings: Vec<_> = ids.into_iter().map(|id| workspace.table.binding(id)).collect();
        bindings.sort_by_key(|it| positions.get(&it.file().id()).copied().unwrap_or(usize::MAX));
        bindings.truncate(most);
        bindings
    }
}

impl<F: FrontEnd> Workspace<F> {
    fn sorted_by_place(&self, all: &Arc<[BindingId]>) -> Arc<[BindingId]> {
        let sort = || {
            let mut sorted = all.to_vec();
            sorted.sort_by_cached_key(|&id| self.place_of(id));
            Arc::<[BindingId]>::from(sorted)
        };
        if Arc::strong_count(all) == 1 {
            return sort();
        }
        let mut lists = self.sorted_lists.0.lock().unwrap_or_else(PoisonError::into_inner);
        let list = lists
            .entry(Arc::as_ptr(all).addr())
            .or_insert_with(|| SortedList { _original: all.clone(), sorted: sort() });
        list.sorted.clone()
    }

    /// The builtins have no file, and come first.
    fn place_of(&self, id: BindingId) -> (Option<&str>, TextSize) {
        let binding = self.table.binding(id);
        (self.file_by_id(binding.file().id()).map(SourceFile::name), binding.range().start())
    }
}

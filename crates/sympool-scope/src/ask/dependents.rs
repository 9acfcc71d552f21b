//! Which files depend on one, and whether it depends on itself.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::describe::{FileId, Import, Language, Selection};
use crate::table::{File, Through};

impl<'t, L: Language> File<'t, L> {
    /// The other files that import this one, refer into it or share a scope with it everywhere, directly or through
    /// further files, nearest first. No others can be affected when this one changes, unless it starts to share a
    /// scope. [`SymbolTable::affected`](crate::SymbolTable::affected) narrows them down.
    #[doc(alias("importers", "reverse dependencies"))]
    pub fn dependents(self) -> impl Iterator<Item = File<'t, L>> {
        self.table.with_users([self], Through::Any).into_iter().skip(1)
    }

    /// The shortest chain of imports that leads from this file back to it, if there is one.
    ///
    /// The first import is this file's, each later one is in the [source](Import::source) of the one
    /// before, and the source of the last is this file. Preludes do not count. Names resolve through
    /// a cycle like anywhere else: whether it is an error is for the language to say.
    pub fn import_cycle(self) -> Option<Vec<&'t Import<L>>> {
        let mut reached_by: FxHashMap<FileId, (FileId, &'t Import<L>)> = FxHashMap::default();
        let mut pending = VecDeque::from([self]);
        while !reached_by.contains_key(&self.id) {
            let file = pending.pop_front()?;
            for import in file.imports().filter(|import| import.selection != Selection::Prelude) {
                if let Entry::Vacant(entry) = reached_by.entry(import.source) {
                    entry.insert((file.id, import));
                    pending.extend(self.table.try_file(import.source));
                }
            }
        }
        let mut cycle = Vec::new();
        let mut file = self.id;
        while cycle.is_empty() || file != self.id {
            let (importer, import) = reached_by[&file];
            cycle.push(import);
            file = importer;
        }
        cycle.reverse();
        Some(cycle)
    }
}

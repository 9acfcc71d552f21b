//! One name that very many files of a package declare. All who ask for it share one list of the candidates.

use crate::describe::{Language, Name, Reach, Sharing};
use crate::remember::{Candidates, Crowd};
use crate::store::sync::lock;
use crate::store::{Fingerprint, Topic};
use crate::table::{File, Scope, Shelf, SymbolTable};

/// Up to so many files are asked one by one.
const FEW_FILES: usize = 16;

impl<'t, L: Language> Scope<'t, L> {
    /// The candidates, if many files have the name, and a search that sees all and skips nothing would find just those.
    pub(crate) fn crowd(self, asker: File<'t, L>, name: Name<L::Namespace>) -> Option<Candidates> {
        let (table, shared) = (self.file.table, self.shared()?);
        if shared.sharing != Sharing::Everywhere || table.memory.is_building {
            return None;
        }
        table.registry.holders(Topic::member(shared.identity, name)).nth(FEW_FILES)?;
        let has_tying_edges =
            self.edge_lists().is_some_and(|it| it.best_whole_rank == 0 || it.any_lifted)
                || table.registry.count(Topic::edges(shared.identity)) > 0;
        if has_tying_edges || asker.parts_of(shared.identity).any(|part| part != self) {
            return None;
        }
        let crowd = lock(&table.memory.until_change().crowds)
            .entry((shared.identity, name))
            .or_insert_with(|| table.gather(shared.identity, name))
            .clone()?;
        // This part's own binding comes first.
        match crowd.files.binary_search(&self.file.order()) {
            Ok(first) => Some(Candidates { all: crowd.bindings, first }),
            Err(_) if self.declares(name) => None,
            Err(_) => Some(Candidates { all: crowd.bindings, first: 0 }),
        }
    }
}

impl<L: Language> SymbolTable<L> {
    /// `None` unless each file has just one binding of the name, which is plainly exported.
    fn gather(&self, identity: Fingerprint, name: Name<L::Namespace>) -> Option<Crowd> {
        let (mut files, mut bindings) = (Vec::new(), Vec::new());
        for file in self.holders(Topic::member(identity, name)) {
            let mut parts = file.parts_of(identity);
            let part = parts.next()?;
            let binding = part.newest(name, Shelf::Ordinary)?;
            let is_alone = parts.next().is_none() && part.newest(name, Shelf::Outward).is_none();
            let is_plain = binding.alias_of().is_none() && binding.package().is_none();
            if !is_alone || !is_plain || binding.reach() != Reach::Everywhere {
                return None;
            }
            files.push(file.order());
            bindings.push(binding.id());
        }
        assert!(files.is_sorted(), "the registry lists plain members by file");
        Some(Crowd { files: files.into(), bindings: bindings.into() })
    }
}

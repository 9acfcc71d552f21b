//! What the registry alone can say about a name in a package that is shared everywhere.
//!
//! Most names are declared once, and plainly. Asking the declaring file would take a dozen reads of memory that is not in
//! the cache. And a name that very many files declare has one list of candidates, for all who ask.

use std::hint::black_box;
use std::sync::Arc;

use sympool_intern::Symbol;

use crate::describe::{Language, Name, Sharing};
use crate::remember::{Candidates, Crowd};
use crate::store::sync::lock;
use crate::store::{Fingerprint, Target, Topic};
use crate::table::{Binding, File, Scope, Shelf, SymbolTable};

/// Up to so many files are asked one by one.
const FEW_FILES: usize = 16;

/// What a search would find that sees all of a package and skips nothing.
pub(crate) enum Registered<'t, L: Language> {
    /// A binding of another part, which is no alias and is exported everywhere.
    Sole(Binding<'t, L>),
    Many(Candidates),
}

impl<'t, L: Language> Scope<'t, L> {
    /// `None` if it takes a search to tell.
    pub(crate) fn registered(
        self,
        asker: File<'t, L>,
        name: Name<L::Namespace>,
    ) -> Option<Registered<'t, L>> {
        let (table, shared) = (self.file.table, self.shared()?);
        if shared.sharing != Sharing::Everywhere {
            return None;
        }
        let topic = Topic::member(shared.identity, name);
        if let Some((slot, binding)) = table.registry.sole_member(topic) {
            if self.declares(name) || !self.has_only_bindings(asker, shared.identity) {
                return None;
            }
            let binding = table.pinned_file(slot).binding(binding);
            return (binding.full_name() == name).then_some(Registered::Sole(binding));
        }
        table.registry.holders(topic).nth(FEW_FILES)?;
        if table.memory.is_building || !self.has_only_bindings(asker, shared.identity) {
            return None;
        }
        let crowd = lock(&table.memory.until_change().crowds)
            .entry((shared.identity, name))
            .or_insert_with(|| table.gather(shared.identity, name))
            .clone()?;
        // This part's own binding comes first.
        let first = match crowd.files.binary_search(&self.file.order()) {
            Ok(position) => position,
            Err(_) if self.declares(name) => return None,
            Err(_) => 0,
        };
        Some(Registered::Many(Candidates { all: crowd.bindings, first }))
    }

    /// Whether all that can tie in this package are this part's bindings and the registered ones.
    fn has_only_bindings(self, asker: File<'t, L>, identity: Fingerprint) -> bool {
        self.edge_lists().is_none_or(|edges| !edges.may_tie())
            && self.file.table.registry.count(Topic::edges(identity)) == 0
            && asker.parts_of(identity).all(|part| part == self)
    }
}

impl<L: Language> File<'_, L> {
    /// Brings into the cache what this file's names would find in its innermost package. In so short a loop the processor
    /// waits for many reads at once, where each search would wait for its own.
    pub(in crate::resolve) fn fetch_registered(self) {
        let Some((part, _)) = self.roster_parts().last() else { return };
        if part.shared.sharing != Sharing::Everywhere {
            return;
        }
        let free = self.references().filter(|it| it.record.target() == Target::Free);
        let topics = free.map(|it| Topic::member(part.shared.identity, it.record.full_name()));
        let members: Vec<_> =
            topics.filter_map(|topic| self.table.registry.sole_member(topic)).collect();
        for (slot, binding) in members {
            black_box(self.table.pinned_file(slot).binding(binding).name());
        }
    }
}

impl<L: Language> SymbolTable<L> {
    /// The members of all the parts of a package, if it has many and none passes names on.
    pub(in crate::resolve) fn members_of_large_package(
        &self,
        identity: Fingerprint,
        namespace: L::Namespace,
    ) -> Option<Arc<[Symbol]>> {
        let is_large = self.registry.count(Topic::part(identity)) > FEW_FILES;
        if !is_large || self.memory.is_building || self.registry.count(Topic::edges(identity)) > 0 {
            return None;
        }
        let mut known = lock(&self.memory.until_change().package_members);
        let names = known.entry((identity, namespace)).or_insert_with(|| {
            let mut names = Vec::new();
            for (part, members) in self.holders(Topic::part(identity)).flat_map(File::roster_parts)
            {
                if part.shared.identity == identity && part.shared.sharing == Sharing::Everywhere {
                    let members =
                        members.iter().filter(|member| member.name.namespace == namespace);
                    names.extend(members.map(|member| member.name.symbol));
                }
            }
            names.into()
        });
        Some(names.clone())
    }

    /// `None` unless each file has just one binding of the name, which is plain.
    fn gather(&self, identity: Fingerprint, name: Name<L::Namespace>) -> Option<Crowd> {
        let (mut files, mut bindings) = (Vec::new(), Vec::new());
        for file in self.holders(Topic::member(identity, name)) {
            let mut parts = file.parts_of(identity);
            let part = parts.next()?;
            let binding = part.newest(name, Shelf::Ordinary)?;
            let is_alone = parts.next().is_none() && part.newest(name, Shelf::Outward).is_none();
            if !is_alone || !binding.is_plain_member() {
                return None;
            }
            files.push(file.order());
            bindings.push(binding.id());
        }
        assert!(files.is_sorted(), "the registry lists plain members by file");
        Some(Crowd { files: files.into(), bindings: bindings.into() })
    }
}

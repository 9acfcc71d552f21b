//! Chains of files that each import one name and pass it on. Each is followed once, however many lookups enter it.

use rustc_hash::FxHashSet;

use crate::describe::{Language, Name, SINGLE_RANK};
use crate::remember::Forward;
use crate::store::sync::lock;
use crate::table::Scope;

/// One link of a chain.
struct Hop<'t, L: Language> {
    edge: u32,
    to: Scope<'t, L>,
    name: Name<L::Namespace>,
}

impl<'t, L: Language> Scope<'t, L> {
    /// The first scope from this one on that does more with a member than forward it, and what the name is there. It is
    /// `None` if the chain is a ring.
    pub(super) fn past_forwards(
        self,
        mut name: Name<L::Namespace>,
    ) -> Option<(Self, Name<L::Namespace>)> {
        if self.hop(name).is_none() {
            return Some((self, name));
        }
        let mut scope = self;
        #[expect(clippy::mutable_key_type, reason = "a file is hashed by its id")]
        let mut passed = FxHashSet::default();
        let end = loop {
            let Some(hop) = scope.hop(name) else {
                break Some(Forward { scope: scope.pin(), name });
            };
            if let Some(&known) = lock(&scope.file.memory().forwards).get(&hop.edge) {
                break known;
            }
            if !passed.insert((scope.file, hop.edge)) {
                break None;
            }
            (scope, name) = (hop.to, hop.name);
        };
        for (file, edge) in passed {
            lock(&file.memory().forwards).insert(edge, end);
        }
        end.map(|end| (self.file.table.pinned_scope(end.scope), end.name))
    }

    /// Where a lookup of a member goes from here, if one import of that name is all that it could try.
    fn hop(self, name: Name<L::Namespace>) -> Option<Hop<'t, L>> {
        let edges = self.edge_lists()?;
        let &[edge] = edges.single(name) else { return None };
        let import = self.file.import_of(edges.get(edge))?;
        let is_alone = edges.best_whole_rank > SINGLE_RANK
            && self.shared().is_none()
            && !self.declares(name)
            && !self.file.is_unfinished();
        if !is_alone || !import.exported {
            return None;
        }
        let to = self.file.table.try_file(import.source)?.root();
        Some(Hop { edge, to, name: import.original()? })
    }
}

//! Noting which of a file's edges and imports its references need.

use rustc_hash::FxHashSet;

use super::paths::{Paths, Standing};
use super::search::Search;
use super::{Query, Resolver};
use crate::describe::{Language, Sharing};
use crate::remember::{EdgeRef, Failure};
use crate::store::ROOT;
use crate::table::{Binding, File, Reference, Scope};

/// What the viewer's file has to thank if a step of a search leads to a binding that was not found before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Credit {
    Nothing,
    Edge(EdgeRef),
    /// The import by which it sees the binding's part of a package.
    Import,
}

impl Credit {
    pub(super) fn for_edge<L: Language>(
        viewer: File<'_, L>,
        part: Scope<'_, L>,
        number: u32,
    ) -> Credit {
        if part.file.id != viewer.id {
            return Credit::Nothing;
        }
        Credit::Edge(EdgeRef { scope: part.idx, number })
    }

    /// The credit for a binding that a part has itself. To name a package that another file opens is no use of that
    /// file.
    pub(super) fn for_binding<L: Language>(self, binding: Binding<'_, L>) -> Credit {
        if self == Credit::Nothing || binding.package().is_some() { Credit::Nothing } else { self }
    }
}

#[derive(Default)]
pub(super) struct UsedEdges(pub(super) FxHashSet<EdgeRef>);

impl UsedEdges {
    pub(super) fn note<'t, L: Language>(
        &mut self,
        credit: Credit,
        viewer: File<'t, L>,
        found: Binding<'t, L>,
    ) {
        match credit {
            Credit::Nothing => {}
            Credit::Edge(edge) => _ = self.0.insert(edge),
            Credit::Import => {
                if let Some(number) = viewer.import_showing(found.file) {
                    self.0.insert(EdgeRef { scope: ROOT, number });
                }
            }
        }
    }
}

impl<'t, L: Language> Scope<'t, L> {
    /// The edges of this file by which a bare name in this scope finds a binding, or an overload of it. For a member
    /// of a package, it is the import that shows its part.
    pub(crate) fn edges_to(self, wanted: Binding<'t, L>) -> FxHashSet<EdgeRef> {
        if wanted.file != self.file && wanted.scope().sharing() == Some(Sharing::Imported) {
            let mut used_edges = UsedEdges::default();
            used_edges.note(Credit::Import.for_binding(wanted), self.file, wanted);
            return used_edges.0;
        }
        let resolver = Resolver::new(self.file.table);
        let query = Query::new(self, wanted.namespace());
        let mut used_edges = UsedEdges::default();
        let path_answer = &mut |path: Reference<'t, L>| resolver.path_answer(path);
        let paths = Paths::new(resolver.table, Standing::Settled, path_answer);
        let mut search = Search::new(resolver, &query, wanted.name(), paths);
        search.note_edges_in(&mut used_edges);
        let is_found = match search.run() {
            Ok(found) => found.direct == wanted || found.target.is_beside(wanted),
            Err(Failure::Ambiguous(candidates)) => {
                candidates.all.iter().any(|&id| resolver.table.binding(id).is_beside(wanted))
            }
            Err(_) => false,
        };
        drop(search);
        if is_found { used_edges.0 } else { FxHashSet::default() }
    }
}

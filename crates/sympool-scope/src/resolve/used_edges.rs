//! Noting which of a file's edges and imports its references need.

use rustc_hash::FxHashSet;

use crate::describe::Language;
use crate::remember::EdgeRef;
use crate::store::ROOT;
use crate::table::{Binding, File, Scope};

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

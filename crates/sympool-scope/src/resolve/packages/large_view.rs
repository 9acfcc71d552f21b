//! The parts that a file sees, when its imports pass on too many files to list for each importer.
//!
//! These are found from the other end: the graph of files knows who has a name, and which of those an import reaches. It
//! knows no distances. So the files that are imported directly come first, and the others by their ranks.

use rustc_hash::FxHashSet;

use super::{Wanted, topics};
use crate::describe::{Language, Name, Place};
use crate::remember::{Graph, GraphKind, NodeId};
use crate::store::{Fingerprint, Topic};
use crate::table::{File, Scope};

/// If a file sees more than so many that open one package, the first of them is sought in the registry.
const FEW_OPENERS: usize = 32;

/// Where a file's imports enter the graph.
struct Entrances<'t, L: Language> {
    graph: &'t Graph,
    /// In the order of the imports.
    list: Vec<Entrance<'t, L>>,
    is_incomplete: bool,
}

struct Entrance<'t, L: Language> {
    import: u32,
    file: File<'t, L>,
    /// `None` if the graph does not know the file as it is now. What it passes on is then listed too.
    node: Option<NodeId>,
}

impl<'t, L: Language> File<'t, L> {
    pub(super) fn has_incomplete_large_view(self) -> bool {
        Entrances::of(self).is_incomplete
    }

    /// The import of that very file, or else the first that leads there.
    pub(super) fn import_leading_to(self, other: File<'t, L>) -> Option<u32> {
        self.import_of_file(other).or_else(|| Entrances::of(self).first_import_to(other))
    }

    pub(super) fn parts_in_large_view(
        self,
        identity: Fingerprint,
        wanted: Option<Wanted<L::Namespace>>,
    ) -> Vec<Scope<'t, L>> {
        let entrances = Entrances::of(self);
        let mut files: Vec<File<'t, L>> =
            entrances.list.iter().filter(|it| it.node.is_none()).map(|it| it.file).collect();
        for topic in topics(identity, wanted) {
            files.extend(entrances.holders(self, topic));
        }
        for name in wanted.into_iter().flat_map(Wanted::names) {
            for &marks in &entrances.graph.package_marks {
                files.extend(entrances.first_openers(self, identity, name, marks));
            }
        }
        files.retain(|&file| file != self);
        files.sort_unstable_by_key(|file| file.order());
        files.dedup();

        let mut parts: Vec<Scope<'t, L>> =
            files.iter().flat_map(|it| it.parts_of(identity)).collect();
        if let Some(wanted) = wanted {
            let mut opened = FxHashSet::default();
            parts.retain(|part| {
                let mut is_worth_asking = part.is_open_ended();
                for name in wanted.names().filter(|&name| part.declares(name)) {
                    is_worth_asking |=
                        part.opening(name).is_none_or(|it| opened.insert((name, it)));
                }
                is_worth_asking
            });
        }
        parts.sort_by_cached_key(|part| self.import_of_file(part.file).unwrap_or(u32::MAX));
        parts
    }

    /// Makes a file's node a stop for what its parts hold.
    pub(in crate::resolve) fn add_parts_to(self, graph: &mut Graph, node: NodeId) {
        for (part, shared) in self.shared_scopes() {
            graph.add_stop(Topic::part(shared.identity), node);
            if part.is_open_ended() {
                graph.add_stop(Topic::edges(shared.identity), node);
            }
            for name in part.members().map(|member| member.full_name()) {
                let Some(opening) = part.opening(name) else {
                    graph.add_stop(Topic::member(shared.identity, name), node);
                    continue;
                };
                graph.add_stop(Topic::of((shared.identity, name, opening.marks)), node);
                if !graph.package_marks.contains(&opening.marks) {
                    graph.package_marks.push(opening.marks);
                }
            }
        }
    }

    fn import_of_file(self, other: File<'t, L>) -> Option<u32> {
        let (number, _) = self.whole_imports().find(|(_, edge)| edge.target == other.id.into())?;
        Some(number)
    }
}

impl<'t, L: Language> Entrances<'t, L> {
    fn of(viewer: File<'t, L>) -> Self {
        let (table, graph) = (viewer.table, viewer.table.file_graph());
        let mut entrances = Entrances { graph, list: Vec::new(), is_incomplete: false };
        let (mut met, mut met_opaque) = (FxHashSet::default(), FxHashSet::default());
        let mut wasted = 0;
        for (import, edge) in viewer.whole_imports() {
            let mut pending = vec![edge];
            while let Some(edge) = pending.pop() {
                entrances.is_incomplete |= edge.target == Place::Unknown;
                let Some(file) = viewer.file_at(edge).filter(|it| met.insert(it.id)) else {
                    continue;
                };
                let node = file.root().node_in(graph);
                entrances.list.push(Entrance { import, file, node });
                let Some(node) = node else {
                    let before = pending.len();
                    pending.extend(file.imports_passed_on());
                    wasted += pending.len() - before;
                    continue;
                };
                entrances.is_incomplete |= graph.traits(node).has_unknown;
                for opaque in graph.reached(node, &graph.opaque).filter(|&it| met_opaque.insert(it))
                {
                    pending.extend(table.pinned_file(graph.scope(opaque).file).imports_passed_on());
                }
            }
        }
        table.note_waste(GraphKind::Files, wasted);
        entrances
    }

    /// The files in the graph that hold something and can be reached. One may come more than once.
    fn holders(&self, viewer: File<'t, L>, topic: Topic) -> impl Iterator<Item = File<'t, L>> {
        let (graph, holders) = (self.graph, self.graph.holders(topic));
        let nodes = self.list.iter().filter_map(|entrance| entrance.node);
        let reached = nodes.flat_map(move |node| graph.reached(node, holders));
        reached.map(move |node| viewer.table.pinned_file(graph.scope(node).file))
    }

    /// Some of the files in the graph that open a package under a name, with the first by rank among them.
    fn first_openers(
        &self,
        viewer: File<'t, L>,
        identity: Fingerprint,
        name: Name<L::Namespace>,
        marks: u8,
    ) -> Vec<File<'t, L>> {
        let topic = Topic::of((identity, name, marks));
        let mut some: Vec<File<'t, L>> =
            self.holders(viewer, topic).take(FEW_OPENERS + 1).collect();
        if some.len() > FEW_OPENERS
            && let Some(opening) = some[0].parts_of(identity).find_map(|part| part.opening(name))
        {
            let openers = self.graph.holders(topic);
            let first = viewer.table.holders(Topic::part(opening.package)).find(|&file| {
                let node = file.root().node_in(self.graph);
                file != viewer
                    && node.is_some_and(|node| openers.binary_search(&node).is_ok())
                    && self.first_import_to(file).is_some()
            });
            some = first.into_iter().collect();
        }
        some
    }

    fn first_import_to(&self, file: File<'t, L>) -> Option<u32> {
        let node = file.root().node_in(self.graph);
        let leads_there = |entrance: &&Entrance<'t, L>| match entrance.node {
            Some(from) => self.graph.reached(from, node.as_slice()).next().is_some(),
            None => entrance.file == file,
        };
        Some(self.list.iter().find(leads_there)?.import)
    }
}

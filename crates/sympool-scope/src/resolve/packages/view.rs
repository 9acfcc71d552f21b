//! The parts that a file sees through its imports: those of the files that it imports whole, and of the files that
//! those pass on.
//!
//! Usually they are few, and each file has them listed. Where imports pass on many files, see
//! [`large_view`](super::large_view).

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Parts, Wanted, filter, topics};
use crate::describe::{Edge, Language, Name, Place, Reach, Sharing};
use crate::remember::{EdgeList, Listing, Part, SeenFile, UnseenEdges, View};
use crate::store::{Edges, Fingerprint, Names, ROOT, RosterPart, Shared, Topic};
use crate::table::{File, Scope, Shelf};

/// A view is listed unless its imports pass on more than so many others, and so many more for each of them.
const MOST_PASSED_ON: usize = 100;
const MOST_PASSED_ON_EACH: usize = 4;

/// A listing of more files than this is not read through for each name.
const FEW_FILES: usize = 32;

/// What a binding opens, and its marks. Of the many parts that have such a binding, one is enough to ask.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Opening {
    pub(super) package: Fingerprint,
    pub(super) marks: u8,
}

impl<'t, L: Language> File<'t, L> {
    pub(in crate::resolve) fn view(self) -> &'t View {
        self.memory().view.get_or_init(|| {
            let imports = self.root().edge_list(EdgeList::Whole).len();
            if let Some(view) = self.listed_view(MOST_PASSED_ON + MOST_PASSED_ON_EACH * imports) {
                return view;
            }
            if self.table.unfinished_node(self.table.file_graph()).is_some() {
                return self.listed_view(usize::MAX).expect("there is no limit");
            }
            View { listing: None, is_incomplete: self.has_incomplete_large_view() }
        })
    }

    /// The edge of this file's root through which it sees another file's parts.
    pub(in crate::resolve) fn import_showing(self, other: File<'t, L>) -> Option<u32> {
        let Some(listing) = &self.view().listing else { return self.import_leading_to(other) };
        let mut files = listed_files(listing, &[Topic::of(other.id.slot)]);
        Some(files.find(|file| file.slot == other.id.slot)?.import)
    }

    pub(super) fn add_imported_parts(
        self,
        identity: Fingerprint,
        wanted: Option<Wanted<L::Namespace>>,
        parts: &mut Parts<'t, L>,
    ) {
        let Some(listing) = &self.view().listing else {
            return parts.extend(self.parts_in_large_view(identity, wanted));
        };
        let (topic, filter) = (Topic::part(identity), wanted.map(filter));
        let mut add_parts_of = |file: &SeenFile| {
            for part in file.parts_of(topic) {
                if filter.is_none_or(|filter| filter.overlaps(part.names.all)) {
                    let scope = self.table.pinned_scope(part.scope);
                    // Two identities may have one topic.
                    if scope.shared().is_some_and(|shared| shared.identity == identity) {
                        parts.push(scope);
                    }
                }
            }
        };
        if listing.by_topic.is_none() {
            for file in &listing.files {
                add_parts_of(file);
            }
        } else {
            for file in listed_files(listing, &topics(identity, wanted)) {
                add_parts_of(file);
            }
        }
    }

    /// The names that the other parts may offer which this file sees of one of its own.
    pub(crate) fn names_in_other_parts(self, own: &RosterPart) -> Names {
        let Shared { sharing, identity } = own.shared;
        let has_tying_edges = self.scope(own.scope).edge_lists().is_some_and(Edges::may_tie);
        if sharing == Sharing::Everywhere || has_tying_edges || self.parts_of(identity).count() > 1
        {
            return Names::ANY;
        }
        let Some(Listing { files, by_topic: None }) = &self.view().listing else {
            return Names::ANY;
        };
        let mut names = Names::default();
        for part in files.iter().flat_map(|file| file.parts_of(Topic::part(identity))) {
            names.add_all(part.names);
        }
        names
    }

    /// The edges of the root that show this file all of another place, with their numbers.
    pub(super) fn whole_imports(self) -> impl Iterator<Item = (u32, &'t Edge)> {
        self.root_edges(EdgeList::Whole).filter(|(_, edge)| edge.reach != Reach::Outside)
    }

    /// The edges of the root that show its importers all of another place.
    pub(super) fn imports_passed_on(self) -> impl Iterator<Item = &'t Edge> {
        let edges = self.root_edges(EdgeList::PassedOn).map(|(_, edge)| edge);
        edges.filter(|edge| edge.reach.is_exported())
    }

    pub(super) fn file_at(self, edge: &Edge) -> Option<File<'t, L>> {
        let Place::File(file) = edge.target else { return None };
        self.table.try_file(file)
    }

    pub(in crate::resolve) fn unseen_edges(self) -> &'t UnseenEdges {
        self.memory().unseen_edges.get_or_init(|| {
            let mut unseen = UnseenEdges { by_itself: Vec::new(), by_importers: Vec::new() };
            for (number, edge) in self.root_edges(EdgeList::Whole) {
                let is_a_part = self.file_at(edge).is_some_and(|it| it.root().is_imported_root());
                if !is_a_part || edge.reach == Reach::Outside {
                    unseen.by_itself.push(number);
                }
                if edge.is_passed_on() && !(is_a_part && edge.reach.is_exported()) {
                    unseen.by_importers.push(number);
                }
            }
            unseen
        })
    }

    fn root_edges(self, list: EdgeList) -> impl Iterator<Item = (u32, &'t Edge)> {
        let edges = self.root().edges();
        self.root().edge_list(list).iter().map(move |&number| (number, &edges[number as usize]))
    }

    /// Gives `None` if the imports pass on more than `most` others.
    fn listed_view(self, mut most: usize) -> Option<View> {
        let mut queue: SmallVec<[(u32, &Edge); 16]> = self.whole_imports().collect();
        let mut met = FxHashSet::with_capacity_and_hasher(queue.len() + 1, Default::default());
        met.insert(self.id);
        let mut files = Vec::with_capacity(queue.len());
        let mut is_incomplete = false;
        let mut next = 0;
        while let Some(&(import, edge)) = queue.get(next) {
            next += 1;
            is_incomplete |= edge.target == Place::Unknown;
            let Some(file) = self.file_at(edge).filter(|file| met.insert(file.id)) else {
                continue;
            };
            for edge in file.imports_passed_on() {
                most = most.checked_sub(1)?;
                queue.push((import, edge));
            }
            files.push(SeenFile { slot: file.id.slot, import, parts: file.parts_as_seen() });
        }
        let by_topic = (files.len() > FEW_FILES).then(|| Box::new(self.index_topics(&files)));
        Some(View { listing: Some(Listing { files: files.into(), by_topic }), is_incomplete })
    }

    fn index_topics(self, files: &[SeenFile]) -> FxHashMap<Topic, SmallVec<[u32; 2]>> {
        let mut by_topic: FxHashMap<Topic, SmallVec<[u32; 2]>> = FxHashMap::default();
        let mut opened = FxHashSet::default();
        for (position, file) in (0..).zip(files) {
            let mut add = |topic: Topic| by_topic.entry(topic).or_default().push(position);
            add(Topic::of(file.slot));
            for (part, shared) in self.table.pinned_file(file.slot).shared_scopes() {
                add(Topic::part(shared.identity));
                if part.is_open_ended() {
                    add(Topic::edges(shared.identity));
                }
                for name in part.members().map(|member| member.full_name()) {
                    if part.opening(name).is_none_or(|opening| opened.insert((name, opening))) {
                        add(Topic::member(shared.identity, name));
                    }
                }
            }
        }
        by_topic
    }

    /// Sorted by topic.
    fn parts_as_seen(self) -> Arc<[Part]> {
        let parts = self.memory().parts.get_or_init(|| {
            let mut parts: SmallVec<[Part; 8]> = SmallVec::new();
            for (part, _) in self.roster_parts() {
                let scope = self.scope(part.scope);
                let is_open_ended = part.passes_on && scope.is_open_ended();
                parts.push(Part {
                    topic: Topic::part(part.shared.identity),
                    scope: scope.pin(),
                    names: if is_open_ended { Names::ANY } else { part.names },
                });
            }
            parts.sort_by_key(|part| part.topic);
            parts.into_iter().collect()
        });
        parts.clone()
    }
}

impl<'t, L: Language> Scope<'t, L> {
    /// If this part is a root whose imports the viewer meets as other parts of `asked`, the list of its other edges.
    pub(in crate::resolve) fn unseen_edge_list(
        self,
        viewer: File<'t, L>,
        asked: Self,
    ) -> Option<EdgeList> {
        if !self.is_imported_root() {
            return None;
        }
        if self.file == viewer {
            return Some(EdgeList::UnseenByItself);
        }
        let is_seen = asked.is_imported_root()
            && (self != asked || viewer.import_showing(self.file).is_some());
        is_seen.then_some(EdgeList::UnseenByImporters)
    }

    /// Whether, as a part that another file sees, it may offer names that it does not declare.
    pub(crate) fn is_open_ended(self) -> bool {
        if !self.passes_on() || !self.is_imported_root() {
            return self.passes_on();
        }
        let passes_on_one_name = self.edge_lists().is_some_and(|edges| edges.any_single_passed_on);
        passes_on_one_name || !self.edge_list(EdgeList::UnseenByImporters).is_empty()
    }

    /// What a name opens, if all that this part has of the name is an exported binding that opens a package.
    pub(super) fn opening(self, name: Name<L::Namespace>) -> Option<Opening> {
        let binding = self.newest(name, Shelf::Ordinary)?;
        let package = binding.package_identity()?;
        let is_alone =
            binding.earlier_namesake().is_none() && self.newest(name, Shelf::Outward).is_none();
        (is_alone && binding.is_exported()).then(|| Opening { package, marks: binding.marks() })
    }

    fn is_imported_root(self) -> bool {
        self.idx == ROOT && self.sharing() == Some(Sharing::Imported)
    }
}

/// The files of a listing that may hold any of some topics, nearest first.
fn listed_files<'v>(
    listing: &'v Listing,
    topics: &[Topic],
) -> impl Iterator<Item = &'v SeenFile> + use<'v> {
    let mut positions: SmallVec<[u32; FEW_FILES]> = SmallVec::new();
    if let Some(by_topic) = &listing.by_topic {
        positions.extend(topics.iter().filter_map(|topic| by_topic.get(topic)).flatten().copied());
        positions.sort_unstable();
        positions.dedup();
    } else {
        positions.extend(0..listing.files.len() as u32);
    }
    positions.into_iter().map(|position| &listing.files[position as usize])
}

//! The parts of shared scopes that one file sees through its imports.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::contents::{Name, ROOT};
use crate::place::Reach;
use crate::shared::Fingerprint;
use crate::slots::Key;
use crate::{Edge, File, Language, Place, Scope};

/// A scope with more parts than this has its members listed by name.
const FEW_PARTS: usize = 8;

pub(crate) struct Seen<L: Language> {
    /// By identity, and then nearest first.
    parts: Box<[Part]>,
    /// For the scopes with many parts, the indices of those that have a name, and under `None`, of the open-ended ones.
    directory: FxHashMap<(Fingerprint, Option<Name<L>>), Vec<usize>>,
    /// Whether an import leads somewhere unknown, which may hold any part.
    pub(crate) is_incomplete: bool,
}

#[derive(Clone, Copy)]
struct Part {
    identity: Fingerprint,
    file: u32,
    key: Key,
    /// The first edge of the seeing file's root that leads there.
    edge: u32,
    /// Whether it may offer names that are not on its list of bindings.
    is_open_ended: bool,
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn seen(self) -> &'t Seen<L> {
        self.contents.seen.get_or_init(|| {
            self.note_link();
            Box::new(Seen::new(self))
        })
    }

    /// The parts that this file sees of one scope, each with its edge. With a name and its spelling before a rename,
    /// parts that cannot offer it are left out.
    pub(crate) fn seen_parts(
        self,
        identity: Fingerprint,
        names: Option<[Name<L>; 2]>,
        mut visit: impl FnMut(Scope<'t, L>, u32),
    ) {
        let (seen, parts) = (self.seen(), self.seen().parts_of(identity));
        let mut offer = |part: &Part| {
            let Some(file) = self.table.file_in_slot(part.file) else { return };
            let has = |name: Name<L>| file.contents.newest(part.key, name).is_some();
            if part.is_open_ended
                || names.is_none_or(|[new, old]| has(new) || old != new && has(old))
            {
                visit(file.scope(part.key), part.edge);
            }
        };
        let Some([new, old]) = names.filter(|_| parts.len() > FEW_PARTS) else {
            return parts.iter().for_each(offer);
        };
        let lists = [Some(new), Some(old), None].map(|name| seen.directory.get(&(identity, name)));
        let mut indices: Vec<usize> = lists.into_iter().flatten().flatten().copied().collect();
        indices.sort_unstable();
        indices.dedup();
        indices.into_iter().for_each(|index| offer(&parts[index]));
    }

    /// The edge of this file's root through which it sees a part of a shared scope.
    pub(crate) fn edge_to(self, scope: Scope<'t, L>) -> Option<u32> {
        let mut parts = self.seen().parts_of(scope.shared()?.identity).iter();
        Some(parts.find(|part| part.file == scope.file.id.slot)?.edge)
    }

    /// The edges of the root that import all of a file or of somewhere unknown, with their indices.
    fn whole_imports(self) -> impl Iterator<Item = (u32, &'t Edge)> {
        let is_whole = move |edge: &Edge| self.import_of(edge).is_none_or(|it| it.name().is_none());
        (0..).zip(self.scope(ROOT).edges()).filter(move |(_, edge)| is_whole(edge))
    }
}

impl<L: Language> Seen<L> {
    fn new(viewer: File<'_, L>) -> Seen<L> {
        let (mut parts, mut is_incomplete) = (Vec::new(), false);
        let mut met = FxHashSet::from_iter([viewer.id]);
        let mut edges: Vec<_> =
            viewer.whole_imports().filter(|it| it.1.reach != Reach::Outside).collect();
        let mut next = 0;
        while let Some(&(first_edge, edge)) = edges.get(next) {
            next += 1;
            is_incomplete |= edge.target == Place::Unknown;
            let Place::File(id) = edge.target else { continue };
            let Some(file) = viewer.table.try_file(id).filter(|_| met.insert(id)) else { continue };
            let passed_on = file.whole_imports().filter(|(_, edge)| edge.reach.is_exported());
            edges.extend(passed_on.map(|(_, edge)| (first_edge, edge)));
            parts.extend(file.shared_scopes().map(|(scope, shared)| Part {
                identity: shared.identity,
                file: id.slot,
                key: scope.key,
                edge: first_edge,
                is_open_ended: scope.passes_on()
                    || scope.extras().is_some_and(|it| !it.outward.is_empty()),
            }));
        }
        parts.sort_by_key(|part| part.identity);
        let mut seen = Seen { parts: parts.into(), directory: FxHashMap::default(), is_incomplete };
        seen.list_members(viewer);
        seen
    }

    /// Of the many parts that open one inner scope, only the first is listed.
    fn list_members(&mut self, viewer: File<'_, L>) {
        let mut opened = FxHashSet::default();
        let scopes = self.parts.chunk_by(|left, right| left.identity == right.identity);
        for (index, part) in
            scopes.filter(|it| it.len() > FEW_PARTS).flat_map(|it| it.iter().enumerate())
        {
            let Some(file) = viewer.table.file_in_slot(part.file) else { continue };
            let members = file.scope(part.key).bindings().filter(|member| {
                let inner =
                    member.package().and_then(Scope::shared).filter(|_| member.is_exported());
                inner.is_none_or(|inner| opened.insert((inner.identity, member.marks())))
            });
            let names = members.map(|member| Some(member.full_name()));
            for name in names.chain(part.is_open_ended.then_some(None)) {
                self.directory.entry((part.identity, name)).or_default().push(index);
            }
        }
    }

    fn parts_of(&self, identity: Fingerprint) -> &[Part] {
        let from = &self.parts[self.parts.partition_point(|part| part.identity < identity)..];
        &from[..from.partition_point(|part| part.identity == identity)]
    }
}

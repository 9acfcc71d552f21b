//! Asking one scope for a name: its own bindings, then its edges rank by rank.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::{Search, Side};
use crate::contents::{END_OF_TEXT, Name, ROOT};
use crate::edge::PRELUDE_RANK;
use crate::import::Selection;
use crate::place::Reach;
use crate::resolve::{EdgeKey, Found, Query, copy};
use crate::shared::Identity;
use crate::{Binding, Edge, File, Language, Place, Scope, ScopeId, Sharing, Tie, Unresolved};

/// A scope to ask, and what the way there has made of the query.
pub(super) struct Visit<'t, L: Language> {
    pub(super) scope: Scope<'t, L>,
    pub(super) side: Side,
    pub(super) name: Name<L>,
    pub(super) horizon: TextSize,
    /// The marks that the edges on the way leave out.
    pub(super) skipped: u8,
    /// The innermost scope around the viewer and all the edges on the way, since each of them must see a member.
    pub(super) viewers: Option<Scope<'t, L>>,
}

/// A scope, and the edge of the asking file that leads to it.
type Reached<'t, L> = (Scope<'t, L>, Option<EdgeKey>);

type VisitKey<L> = (ScopeId, Name<L>, TextSize, u8, Option<ScopeId>);

/// A walk over edges, on lists and not on the call stack.
pub(super) struct Walk<'t, L: Language> {
    /// The steps that remain for each open frame, the next one last.
    steps: Vec<Step<'t, L>>,
    /// Whether each scope with edges gave anything. One that is still open has not.
    visited: FxHashMap<VisitKey<L>, bool>,
    /// The targets of the lifted edges passed so far, under the scope in which their members seem to be.
    lifted: FxHashMap<ScopeId, Vec<Reached<'t, L>>>,
    nominated: FxHashSet<Identity<ScopeId>>,
}

struct Frame<'t, L: Language> {
    visit: Visit<'t, L>,
    /// Its steps lie above this index.
    base: usize,
    /// The group of the last step that it took.
    group: (u8, i128),
    found: bool,
    /// Whether something has claimed the name, so that later groups are not tried.
    decided: bool,
    /// The edge that is being followed, and the number of bindings that the search had before.
    following: (Option<EdgeKey>, usize),
}

struct Step<'t, L: Language> {
    /// The rank, and the order within it if that ends ties. The steps of one group are all taken.
    group: (u8, i128),
    way: Way<'t, L>,
    /// The edge of the asking file that is used if this step finds something.
    through: Option<EdgeKey>,
}

enum Way<'t, L: Language> {
    Own(Found<'t, L>),
    Edge(Scope<'t, L>, u32),
}

impl<L: Language> Default for Walk<'_, L> {
    fn default() -> Self {
        Walk {
            steps: Vec::new(),
            visited: FxHashMap::default(),
            lifted: FxHashMap::default(),
            nominated: FxHashSet::default(),
        }
    }
}

impl<'t, L: Language> Search<'t, '_, L> {
    pub(super) fn first_visit(&self, scope: Scope<'t, L>, side: Side) -> Visit<'t, L> {
        let Query { namespace, horizon, viewer, is_stranger, .. } = self.query;
        let viewers = (!is_stranger).then_some(viewer);
        Visit { scope, side, name: (namespace, self.name), horizon, skipped: 0, viewers }
    }

    /// Asks a scope and all that its edges lead to, and tells whether that decided the name.
    pub(super) fn visit(&mut self, visit: Visit<'t, L>) -> bool {
        let mut frame = self.open(visit);
        let mut outer = Vec::new();
        loop {
            let next = self.walk.steps[frame.base..].last();
            if next.is_some_and(|step| !frame.decided || step.group == frame.group) {
                if let Some(inner) = self.step(&mut frame) {
                    outer.push(std::mem::replace(&mut frame, inner));
                }
                continue;
            }
            self.walk.steps.truncate(frame.base);
            let Some(before) = outer.pop() else { return frame.decided };
            let inner = std::mem::replace(&mut frame, before);
            self.walk.visited.insert(inner.visit.key(), inner.found);
            self.arrive(&mut frame, inner.found);
        }
    }

    /// Lists the steps for a scope. One that has only a binding to offer is done at once.
    fn open(&mut self, visit: Visit<'t, L>) -> Frame<'t, L> {
        let Visit { scope, side, .. } = visit;
        let base = self.walk.steps.len();
        let mut frame = Frame {
            visit,
            base,
            group: (0, 0),
            found: false,
            decided: false,
            following: (None, 0),
        };
        let visit = &frame.visit;
        let own = self.own(scope, visit, side);
        let extras = scope.extras();
        let has_rivals = extras.is_some_and(|extras| {
            let is_local = own.is_some_and(|own| own.direct.reach() == Reach::Inside);
            extras
                .edges
                .as_ref()
                .is_some_and(|it| it.any_rival || it.any_lifted && side == Side::Inside)
                || extras.shared.is_some() && !is_local
        });
        if !has_rivals && self.walk.lifted.is_empty() && (own.is_some() || extras.is_none()) {
            own.into_iter().for_each(|own| self.take_own(&mut frame, own, None));
            return frame;
        }

        let viewer = self.query.viewer.file;
        let is_imported = scope.sharing() == Some(Sharing::Imported);
        if is_imported && viewer.seen().is_incomplete {
            self.fail(Unresolved::Unknowable);
        }
        if let Some(own) = own {
            // A path can lead into another file's part of a package.
            let is_traced = is_imported && self.taken.is_some() && scope.file != viewer;
            let edge = is_traced.then(|| viewer.edge_to(scope)).flatten();
            self.list_found(own, edge.map(|index| (ROOT, index)));
        }
        self.list_edges(scope, visit, side);
        if side != Side::Preludes && has_rivals {
            for (part, through) in self.other_parts(scope, visit.name) {
                self.list_own(part, visit, through);
                self.list_edges(part, visit, Side::Outside);
            }
        }
        if side == Side::Inside {
            for (target, through) in self.walk.lifted.remove(&scope.id()).into_iter().flatten() {
                self.list_own(target, visit, through);
                for (part, import) in self.other_parts(target, visit.name) {
                    self.list_own(part, visit, through.or(import));
                }
            }
        }
        order(&mut self.walk.steps[base..]);
        frame
    }

    fn other_parts(
        &self,
        scope: Scope<'t, L>,
        name: Name<L>,
    ) -> impl Iterator<Item = Reached<'t, L>> + use<'t, L> {
        let old = self
            .respelling
            .filter(|respelling| respelling.new == name.1)
            .map_or(name, |it| (name.0, it.old));
        let parts = scope.other_parts(self.query.viewer.file, Some([name, old])).into_iter();
        parts.map(|(part, edge)| (part, edge.map(|index| (ROOT, index))))
    }

    fn list_own(&mut self, part: Scope<'t, L>, visit: &Visit<'t, L>, through: Option<EdgeKey>) {
        if let Some(own) = self.own(part, visit, Side::Outside) {
            self.list_found(own, through);
        }
    }

    fn list_found(&mut self, own: Found<'t, L>, through: Option<EdgeKey>) {
        // To name a package that an imported file opens is no use of that file.
        let through = through.filter(|_| own.direct.package().is_none());
        self.walk.steps.push(Step { group: (0, 0), way: Way::Own(own), through });
    }

    fn list_edges(&mut self, part: Scope<'t, L>, visit: &Visit<'t, L>, side: Side) {
        let Some(edges) = part.edge_index() else { return };
        if side == Side::Outside && !edges.any_member {
            return;
        }
        let old = self.respelling.filter(|respelling| respelling.new == visit.name.1);
        let respelled =
            old.into_iter().flat_map(|respelling| edges.single((visit.name.0, respelling.old)));
        let whole = edges.whole(part.file, visit.name, self.respelling.is_some());
        for index in edges.single(visit.name).chain(respelled).chain(whole) {
            let edge = &edges.list[index as usize];
            if !self.applies(part, edge, visit, side) || self.is_among_parts(part, edge) {
                continue;
            }
            if edge.lifted && visit.side == Side::Inside {
                self.lift(part, index, visit);
            } else {
                let through = self.edge_key(part, index);
                self.walk.steps.push(Step {
                    group: (edge.rank, 0),
                    way: Way::Edge(part, index),
                    through,
                });
            }
        }
    }

    fn applies(&self, part: Scope<'t, L>, edge: &Edge, visit: &Visit<'t, L>, side: Side) -> bool {
        let faces = match side {
            Side::Inside => edge.reach != Reach::Outside,
            Side::Preludes => edge.reach != Reach::Outside && edge.rank == PRELUDE_RANK,
            Side::Outside => edge.reach != Reach::Inside,
        };
        let is_own_path = || match edge.target {
            Place::Path(path) => {
                self.table().try_reference(path).is_some_and(|path| self.is_asked_by(path))
            }
            _ => false,
        };
        faces
            && self.single_import(part, edge).is_none_or(|[_, alias]| alias == visit.name.1)
            && (edge.visible_from <= visit.horizon || part.file != self.query.viewer.file)
            && !edge.excepted.contains(&visit.name.1)
            && !is_own_path()
    }

    /// The name that an import of one name has in its source, and the name that it has here.
    fn single_import(&self, part: Scope<'t, L>, edge: &Edge) -> Option<[Symbol; 2]> {
        let Selection::One { name, alias, .. } = part.file.import_of(edge)?.selection else {
            return None;
        };
        let respelling =
            self.respelling.filter(|r| r.imports.contains(&(part.file.id, edge.import)));
        Some(
            respelling
                .map_or([name, alias], |r| [r.new, if alias == name { r.new } else { alias }]),
        )
    }

    /// Whether an edge is an import that has been asked already, as another part of a shared outermost scope.
    fn is_among_parts(&self, part: Scope<'t, L>, edge: &Edge) -> bool {
        let is_shared = |root: Scope<'t, L>| {
            root.shared().is_some_and(|root| root.sharing == Sharing::Imported)
        };
        let Place::File(file) = edge.target else { return false };
        part == self.query.viewer.file.root()
            && is_shared(part)
            && edge.reach != Reach::Outside
            && self.single_import(part, edge).is_none()
            && self.table().try_file(file).is_some_and(|file| is_shared(file.root()))
    }

    /// Puts off the target of a lifted edge, and the targets of its own, until the search has gone out far enough.
    fn lift(&mut self, part: Scope<'t, L>, index: u32, visit: &Visit<'t, L>) {
        let through = self.edge_key(part, index);
        let mut pending = vec![&part.edges()[index as usize]];
        while let Some(edge) = pending.pop() {
            let Some(target) =
                self.target(edge).filter(|to| self.walk.nominated.insert(to.identity()))
            else {
                continue;
            };
            let landing =
                visit.scope.common_ancestor(target).filter(|scope| scope.file == visit.scope.file);
            let landing = landing.unwrap_or(visit.scope.file.root());
            self.walk.lifted.entry(landing.id()).or_default().push((target, through));
            for part in self.other_parts(target, visit.name).map(|part| part.0).chain([target]) {
                let lifted = part.edges().iter().filter(|edge| edge.lifted);
                pending
                    .extend(lifted.filter(|edge| self.applies(part, edge, visit, Side::Outside)));
            }
        }
    }

    /// Takes the next step of a frame, which may lead to a scope with steps of its own.
    fn step(&mut self, frame: &mut Frame<'t, L>) -> Option<Frame<'t, L>> {
        let Step { group, way, through } = self.walk.steps.pop()?;
        frame.group = group;
        let (part, edge) = match way {
            Way::Edge(part, index) => (part, &part.edges()[index as usize]),
            Way::Own(own) => {
                self.take_own(frame, own, through);
                return None;
            }
        };
        let original = self.single_import(part, edge).map(|[name, _]| (frame.visit.name.0, name));
        // An import of one name claims it even when it is broken.
        frame.decided |= original.is_some();
        if !self.sees(frame.visit.viewers, edge.reach) {
            return None;
        }
        let visit = Visit {
            scope: self.target(edge)?,
            side: Side::Outside,
            name: original.unwrap_or(frame.visit.name),
            horizon: if matches!(edge.target, Place::File(_)) {
                END_OF_TEXT
            } else {
                frame.visit.horizon
            },
            skipped: frame.visit.skipped | edge.skipped,
            viewers: frame.visit.viewers.and_then(|viewers| viewers.common_ancestor(part)),
        };
        frame.following = (through, self.count());
        if let Some(&found) = self.walk.visited.get(&visit.key()) {
            self.arrive(frame, found);
            return None;
        }
        if self.is_hidden_by_asker(&visit) {
            return None;
        }
        let inner = self.open(visit);
        if self.walk.steps.len() == inner.base {
            self.arrive(frame, inner.found);
            return None;
        }
        self.walk.visited.insert(inner.visit.key(), false);
        Some(inner)
    }

    /// A path looks past its own alias, but an edge that leads back there brings only what that alias does not hide.
    fn is_hidden_by_asker(&mut self, visit: &Visit<'t, L>) -> bool {
        let mut paths = self
            .namesakes(visit.scope, visit.name, false)
            .filter(|it| it.reach() != Reach::Inside)
            .filter_map(Binding::alias_of);
        self.query.support.is_some_and(|asker| asker.file == visit.scope.file)
            && paths.any(|path| self.is_asked_by(path))
            && self.own(visit.scope, visit, Side::Outside).is_none()
    }

    /// Ends a step along an edge.
    fn arrive(&mut self, frame: &mut Frame<'t, L>, found: bool) {
        frame.found |= found;
        frame.decided |= found;
        let (through, before) = frame.following;
        if self.count() > before {
            self.note(through);
        }
    }

    fn take_own(&mut self, frame: &mut Frame<'t, L>, own: Found<'t, L>, through: Option<EdgeKey>) {
        frame.decided = true;
        let is_around = frame.visit.side == Side::Inside && own.direct.scope() == frame.visit.scope;
        let limits = [
            own.direct.reach(),
            own.limit.map_or(Reach::Everywhere, |limit| Reach::Within(limit.into())),
        ];
        let is_seen = limits.into_iter().all(|limit| self.sees(frame.visit.viewers, limit));
        if !(is_seen || is_around && frame.visit.viewers == Some(self.query.viewer)) {
            return self.fail(Unresolved::Private(own.direct.id()));
        }
        frame.found = true;
        if self.take(own) {
            self.note(through);
        }
    }

    /// Where an edge leads. If that is not known, a name that is not found might have been there.
    fn target(&mut self, edge: &Edge) -> Option<Scope<'t, L>> {
        let target = self.reach(edge.target);
        match target {
            Err(Unresolved::Unknowable) => self.fail(Unresolved::Unknowable),
            Err(Unresolved::Cyclic) if !self.query.is_tangled => self.fail(Unresolved::Unknowable),
            _ => {}
        }
        target.ok()
    }

    fn edge_key(&self, part: Scope<'t, L>, index: u32) -> Option<EdgeKey> {
        (part.file == self.query.viewer.file).then_some((part.key, index))
    }

    fn note(&mut self, through: Option<EdgeKey>) {
        self.taken.iter_mut().for_each(|taken| taken.extend(through));
    }

    fn count(&self) -> usize {
        usize::from(self.first.is_some()) + self.others.len()
    }
}

copy!(Visit<'_>);

impl<L: Language> Visit<'_, L> {
    fn key(&self) -> VisitKey<L> {
        (self.scope.id(), self.name, self.horizon, self.skipped, self.viewers.map(Scope::id))
    }
}

/// Sorts the steps of one scope so that the first to take is last.
fn order<L: Language>(steps: &mut [Step<'_, L>]) {
    let tie = |step: &Step<'_, L>| match step.way {
        Way::Edge(part, _) => Some(part.edge_index()?.tie(step.group.0)),
        Way::Own(_) => None,
    };
    steps.sort_by_key(|step| match step.way {
        Way::Edge(part, index) => (step.group.0, Some((part.file.holder(), part.key, index))),
        Way::Own(_) => (0, None),
    });
    for rank in steps.chunk_by_mut(|a, b| a.group.0 == b.group.0) {
        let direction = match rank.iter().find_map(tie) {
            Some(Tie::First) => 1,
            Some(Tie::Last) => -1,
            Some(Tie::Ambiguous) | None => continue,
        };
        for step in rank.iter_mut() {
            let at = |file: File<'_, L>, range: TextRange| {
                let (rank, slot) = file.holder();
                let file = i128::from(rank >> 1) << 32 | i128::from(slot);
                direction * (file << 32 | i128::from(u32::from(range.start())))
            };
            step.group.1 = match step.way {
                Way::Edge(part, index) => at(part.file, part.edges()[index as usize].range),
                Way::Own(Found { direct, .. }) => {
                    direct.declarations().map(|range| at(direct.file, range)).min().unwrap_or(0)
                }
            };
        }
        rank.sort_by_key(|step| step.group);
    }
    steps.reverse();
}

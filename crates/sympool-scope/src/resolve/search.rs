//! One search for one name: outwards through the scopes, and from each along its edges.

mod edges;
mod privacy;

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use self::edges::{Visit, Walk};
use super::{Answer, EdgeKey, Found, Origin, Query, Respelling};
use crate::contents::{END_OF_TEXT, Name};
use crate::place::Reach;
use crate::shared::Identity;
use crate::slots::Key;
use crate::{Binding, BindingId, Language, Place, Reference, Rule, Scope, SymbolTable, Unresolved};

type Oracle<'t, 's, L> = &'s mut dyn FnMut(Reference<'t, L>) -> Answer<'t, L>;

/// Whatever a search takes is part of its answer: it tries the better ways first, and stops at the first that gives
/// anything.
pub(super) struct Search<'t, 's, L: Language> {
    query: Query<'t, L>,
    name: Symbol,
    respelling: Option<&'s Respelling>,
    oracle: Oracle<'t, 's, L>,
    taken: Option<&'s mut FxHashSet<EdgeKey>>,
    walk: Walk<'t, L>,
    first: Option<Found<'t, L>>,
    others: Vec<BindingId>,
    distinct: FxHashSet<Identity<BindingId>>,
    /// What to answer if nothing is found.
    failure: Unresolved,
    /// An optional alias that was passed over because it found nothing.
    absent: Option<Binding<'t, L>>,
    /// Whether an alias that was taken is on a cycle, or leads into one.
    is_cyclic: bool,
    /// Whether anything on the way was exported only to some place.
    pub(super) met_limit: bool,
    /// Whether an edge led back into the viewer's file.
    pub(super) came_back: bool,
}

/// How a scope is asked.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    /// By a bare name inside it.
    Inside,
    /// By a bare name that a seal has stopped.
    Preludes,
    /// For a member.
    Outside,
}

impl<'t, 's, L: Language> Search<'t, 's, L> {
    pub(super) fn new<'o: 's, 'e: 's>(
        query: Query<'t, L>,
        name: Symbol,
        respelling: Option<&'s Respelling>,
        oracle: &'s mut (dyn FnMut(Reference<'t, L>) -> Answer<'t, L> + 'o),
        taken: Option<&'e mut FxHashSet<EdgeKey>>,
    ) -> Self {
        Search {
            query,
            name,
            respelling,
            oracle,
            taken,
            walk: Walk::default(),
            first: None,
            others: Vec::new(),
            distinct: FxHashSet::default(),
            failure: Unresolved::Undeclared,
            absent: None,
            is_cyclic: false,
            met_limit: false,
            came_back: false,
        }
    }

    pub(super) fn run(&mut self) -> Answer<'t, L> {
        let decisive = match self.query.origin {
            Origin::Outwards(scope) | Origin::Past(scope) => self.outwards(scope),
            Origin::Member(place) => {
                let scope = self.reach(place)?;
                let horizon =
                    if matches!(place, Place::File(_)) { END_OF_TEXT } else { self.query.horizon };
                self.decide(Visit { horizon, ..self.first_visit(scope, Side::Outside) })
            }
            Origin::Chosen(binding) => {
                let direct = binding.ok_or(Unresolved::Undeclared)?;
                let found = self.follow(direct).unwrap_or(Found::new(direct, direct));
                self.take(found);
                None
            }
        };
        let found = self.verdict()?;
        let decisive = decisive.filter(|_| self.query.wants_limit && self.met_limit);
        Ok(Found { limit: decisive.and_then(|visit| self.limit(visit)).map(Scope::id), ..found })
    }

    fn decide(&mut self, visit: Visit<'t, L>) -> Option<Visit<'t, L>> {
        self.visit(visit).then_some(visit)
    }

    fn outwards(&mut self, start: Scope<'t, L>) -> Option<Visit<'t, L>> {
        let (file, namespace) = (start.file, self.query.namespace);
        // In a plain file the builder has ruled out every scope.
        let is_free = matches!(self.query.chained, Some((_, None))) && self.respelling.is_none();
        let start = if is_free && file.contents.is_plain { file.root() } else { start };
        for scope in start.ancestors() {
            let is_skipped =
                scope != self.query.viewer && Rule::Skipped.holds::<L>(scope.kind(), namespace);
            if !is_skipped && let Some(visit) = self.decide(self.first_visit(scope, Side::Inside)) {
                return Some(visit);
            }
            if Rule::Sealed.holds::<L>(scope.kind(), namespace) {
                return self.decide(self.first_visit(file.root(), Side::Preludes));
            }
        }
        None
    }

    /// The binding of the name that one part of a scope has itself.
    fn own(
        &mut self,
        scope: Scope<'t, L>,
        visit: &Visit<'t, L>,
        side: Side,
    ) -> Option<Found<'t, L>> {
        if side == Side::Preludes || side == Side::Inside && self.is_ruled_out(scope) {
            return None;
        }
        let is_home = scope.file == self.query.viewer.file;
        self.came_back |= is_home && side == Side::Outside;
        let outward = (side == Side::Outside).then(|| self.namesakes(scope, visit.name, true));
        for direct in outward.into_iter().flatten().chain(self.namesakes(scope, visit.name, false))
        {
            let in_sight = !is_home || direct.record.visible_from <= visit.horizon;
            let is_seen = match (side, self.query.chained) {
                (Side::Outside, _) => in_sight && direct.reach() != Reach::Inside,
                (_, Some((_, Some(key)))) if key == direct.key => {
                    self.query.chained = None;
                    true
                }
                (_, Some((name, _))) if name == direct.name() => false,
                _ => in_sight,
            };
            if is_seen
                && direct.marks() & (visit.skipped | self.query.skipped) == 0
                && let Some(found) = self.follow(direct)
                && (self.query.skipped == 0 || found.target.marks() & self.query.skipped == 0)
            {
                return Some(found);
            }
        }
        None
    }

    fn is_ruled_out(&self, scope: Scope<'t, L>) -> bool {
        if matches!(self.query.origin, Origin::Past(past) if past == scope) {
            return true;
        }
        // This spares a look into each scope where the builder found nothing.
        let holds = |key: Key| scope.file.binding(key).record.scope == scope.key;
        self.respelling.is_none()
            && self.query.chained.is_some_and(|(_, key)| !key.is_some_and(holds))
    }

    /// The bindings of one scope that are spelled so, newest first: those for the outside alone, or the others.
    fn namesakes(
        &self,
        scope: Scope<'t, L>,
        (namespace, name): Name<L>,
        outward: bool,
    ) -> impl Iterator<Item = Binding<'t, L>> + use<'t, 's, L> {
        let respelling = self.respelling;
        let is_renamed =
            move |b: &Binding<'t, L>| respelling.is_some_and(|r| r.bindings.contains(&b.id()));
        let old =
            respelling.filter(|respelling| respelling.new == name).map(|respelling| respelling.old);
        let renamed =
            old.into_iter().flat_map(move |old| scope.namesakes((namespace, old), outward));
        let others = scope.namesakes((namespace, name), outward);
        renamed.filter(is_renamed).chain(others.filter(move |binding| !is_renamed(binding)))
    }

    /// A binding with what aliases lead to from it, or `None` if it binds nothing here.
    fn follow(&mut self, binding: Binding<'t, L>) -> Option<Found<'t, L>> {
        let Some(path) = binding.alias_of() else { return Some(Found::new(binding, binding)) };
        let is_optional = path.route().optional;
        if self.is_asked_by(path) {
            if !is_optional {
                self.fail(Unresolved::Cyclic);
            }
            return None;
        }
        match (self.oracle)(path) {
            Ok(found) => Some(Found { direct: binding, ..found }),
            Err(cause) if is_optional && cause.is_absence() => {
                self.absent.get_or_insert(binding);
                None
            }
            Err(cause) => {
                self.is_cyclic |= cause == Unresolved::Cyclic && self.query.support.is_some();
                Some(Found::new(binding, binding))
            }
        }
    }

    /// A path does not see the alias or the edge that it is the path of.
    fn is_asked_by(&self, path: Reference<'t, L>) -> bool {
        self.query.support.is_some_and(|asker| {
            let same_file = (asker.file == path.file).then(|| path.segments());
            same_file.into_iter().flatten().take_while(|s| s.key >= asker.key).any(|s| s == asker)
        })
    }

    /// Adds to the answer, and tells whether that was new.
    fn take(&mut self, found: Found<'t, L>) -> bool {
        let Some(first) = self.first else {
            self.first = Some(found);
            return true;
        };
        let identity = found.target.identity();
        let is_new = identity != first.target.identity() && self.distinct.insert(identity);
        self.others.extend(is_new.then_some(found.target.id()));
        is_new
    }

    /// The first cause is kept, but a binding that is known to be there says more than a doubt.
    fn fail(&mut self, cause: Unresolved) {
        if matches!(self.failure, Unresolved::Undeclared | Unresolved::Unknowable) {
            self.failure = cause;
        }
    }

    fn verdict(&mut self) -> Answer<'t, L> {
        match (self.first, self.absent) {
            _ if self.is_cyclic => Err(Unresolved::Cyclic),
            (Some(found), _) if self.others.is_empty() => Ok(found),
            (Some(found), _) => {
                self.others.insert(0, found.target.id());
                Err(Unresolved::Ambiguous(self.others.as_slice().into()))
            }
            // An import that failed in every reading is reported there, and not at each use.
            (None, Some(alias)) if !self.query.is_tangled && self.is_broken(alias) => {
                Ok(Found::new(alias, alias))
            }
            (None, _) => Err(self.failure.clone()),
        }
    }

    fn is_broken(&mut self, alias: Binding<'t, L>) -> bool {
        let mut readings = alias.alias_of().into_iter().flat_map(Reference::readings);
        readings.all(|reading| {
            !reading.is_support() || (self.oracle)(reading).is_err_and(|e| e.is_absence())
        })
    }

    fn reach(&mut self, place: Place) -> Result<Scope<'t, L>, Unresolved> {
        reach(self.table(), place, self.query.is_tangled, self.oracle)
    }

    fn table(&self) -> &'t SymbolTable<L> {
        self.query.viewer.file.table
    }
}

/// The scope that holds the members of a place, or else the answer for any member of it.
pub(super) fn reach<'t, L: Language>(
    table: &'t SymbolTable<L>,
    mut place: Place,
    is_tangled: bool,
    oracle: &mut dyn FnMut(Reference<'t, L>) -> Answer<'t, L>,
) -> Result<Scope<'t, L>, Unresolved> {
    let mut passed = FxHashSet::default();
    loop {
        let path = match place {
            Place::Scope(scope) => return table.try_scope(scope).ok_or(Unresolved::Unknowable),
            Place::File(file) => {
                return Ok(table.try_file(file).ok_or(Unresolved::Undeclared)?.root());
            }
            Place::Unknown => return Err(Unresolved::Unknowable),
            Place::Path(path) => table.try_reference(path).ok_or(Unresolved::Unknowable)?,
        };
        place = match oracle(path) {
            Ok(found) => match found.target.alias_of() {
                Some(broken) if is_tangled => Place::Path(broken.id()),
                _ => found.target.members_place()?,
            },
            Err(Unresolved::Cyclic) if path.is_support() => return Err(Unresolved::Cyclic),
            Err(cause) if is_tangled && cause != Unresolved::Unknowable => {
                return Err(Unresolved::Undeclared);
            }
            Err(_) => return Err(Unresolved::Unknowable),
        };
        if matches!(place, Place::Path(_)) && !passed.insert(place) {
            return Err(Unresolved::Cyclic);
        }
    }
}

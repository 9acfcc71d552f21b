//! Adding to a file's extras, for the builder and the loader alike.

use super::extras::Extras;
use super::reference::ShortRoute;
use super::{BindingRecord, Contents, ROOT, ScopeExtras, Shared, Trust};
use crate::describe::{
    BindingIdx, Details, Edge, Language, Name, Numbered, Place, Reach, ReferenceId, ReferenceIdx,
    Route, ScopeIdx, Start,
};

impl<L: Language> Contents<L> {
    pub(crate) fn extras_mut(&mut self) -> &mut Extras<L> {
        self.extras.get_or_insert_default()
    }

    /// A file whose scopes have extras has some itself, so one look tells that it has none at all.
    pub(crate) fn scope_extras_mut(&mut self, scope: ScopeIdx) -> &mut ScopeExtras<L> {
        self.extras_mut();
        self.scopes[scope].extras.get_or_insert_default()
    }

    /// The route of a reference in the file with this slot, if it has one.
    #[inline]
    pub(crate) fn route(&self, slot: u32, reference: ReferenceIdx) -> Option<Route> {
        let record = self.references.get(reference)?;
        match record.short_route() {
            Some(ShortRoute::Skipping(skipped)) => Some(Route { skipped, ..Route::default() }),
            Some(ShortRoute::MemberOf(idx)) => {
                let before = ReferenceId { file: slot, idx, stamp: record.stamp };
                Some(Route { start: Start::Member(before.into()), ..Route::default() })
            }
            Some(ShortRoute::Open) => {
                Some(Route { start: Start::Member(Place::Unknown), ..Route::default() })
            }
            None => self.extras.as_ref()?.routes.get(reference),
        }
    }

    /// The newest binding of a name among those that are seen only from outside a scope.
    #[inline]
    pub(crate) fn newest_outward(
        &self,
        scope: ScopeIdx,
        name: Name<L::Namespace>,
    ) -> Option<BindingIdx> {
        self.scopes[scope].extras.as_ref()?.rare.as_ref()?.outward.get(&name).copied()
    }

    /// Stores a binding that is seen only from outside its scope.
    pub(crate) fn add_outward(&mut self, record: BindingRecord<L>) -> BindingIdx {
        let (scope, name) = (record.scope, record.full_name());
        let idx = self.bindings.push(record);
        self.scope_extras_mut(scope).rare_mut().outward.insert(name, idx);
        idx
    }

    /// Adds to what is known of a binding. What was known stays.
    pub(crate) fn describe(&mut self, binding: BindingIdx, new: Details) {
        self.bindings[binding].detailed = true;
        let known = self.extras_mut().details.entry(binding).or_default();
        *known = Details {
            alias_of: known.alias_of.or(new.alias_of),
            members: known.members.or(new.members),
            reach: if known.reach == Reach::Inside { new.reach } else { known.reach },
        };
        let known = *known;
        for place in known.places() {
            self.lead_to(place, false);
        }
        if let Some(path) = known.alias_of {
            // An optional alias may bind nothing, and then hides nothing.
            let is_optional = self.route(path.file, path.idx).is_some_and(|route| route.optional);
            self.lower_trust(if is_optional { Trust::None } else { Trust::UnlessAlias });
        }
    }

    pub(crate) fn mark(&mut self, binding: BindingIdx, new: u8) {
        let (marks, number) = (&mut self.extras_mut().marks, binding.number() as usize);
        if marks.len() <= number {
            marks.resize(number + 1, 0);
        }
        marks[number] |= new;
    }

    pub(crate) fn add_route(&mut self, reference: ReferenceIdx, route: Route) {
        self.extras_mut().has_routes = true;
        let record = &mut self.references[reference];
        match route {
            Route { start: Start::Here, skipped, optional: false } => {
                record.set_short_route(ShortRoute::Skipping(skipped));
            }
            Route { start: Start::Member(Place::Path(before)), skipped: 0, optional: false }
                if before.stamp == record.stamp =>
            {
                record.set_short_route(ShortRoute::MemberOf(before.idx));
            }
            Route { start: Start::Member(Place::Unknown), skipped: 0, optional: false } => {
                record.set_short_route(ShortRoute::Open);
            }
            _ => self.extras_mut().routes.set(reference, route),
        }
        if let Some(place @ Place::Scope(_)) = route.start.place() {
            self.lead_to(place, false);
        }
    }

    /// `only` is the name that an import of one name brings.
    pub(crate) fn add_edge(
        &mut self,
        scope: ScopeIdx,
        edge: Edge,
        only: Option<Name<L::Namespace>>,
    ) {
        if scope != ROOT || edge.rank == 0 || edge.lifted {
            self.lower_trust(Trust::None);
        } else if edge.import.is_none() {
            self.lower_trust(Trust::UnlessAlias);
        }
        self.lead_to(edge.target, true);
        if let Some(limit) = edge.reach.place() {
            self.lead_to(limit, false);
        }
        self.scope_extras_mut(scope).edges.get_or_insert_default().push(edge, only);
    }

    pub(crate) fn share(&mut self, scope: ScopeIdx, shared: Shared) {
        self.lower_trust(Trust::None);
        let extras = self.scope_extras_mut(scope);
        let (before, owner) = (extras.shared.replace(shared), extras.owner);
        let extras = self.extras_mut();
        if let Some(before) = before {
            extras.parts.remove(&(before.identity, scope));
        }
        extras.parts.insert((shared.identity, scope));
        if let Some(owner) = owner {
            extras.packages.entry(owner).or_insert(scope);
        }
    }

    /// Notes that something leads to a place: a scope can then have members, and a path's segments are defining.
    fn lead_to(&mut self, mut place: Place, is_edge_target: bool) {
        while let Place::Path(path) = place
            && let Some(record) = self.references.get_mut(path.idx)
            && record.stamp == path.stamp
            && record.make_defining(is_edge_target)
        {
            let before = self.route(path.file, path.idx).and_then(|route| route.start.place());
            place = before.unwrap_or(Place::Unknown);
        }
        if let Place::Scope(scope) = place
            && self.scopes.get(scope.idx).is_some_and(|record| record.stamp == scope.stamp)
        {
            self.scope_extras_mut(scope.idx);
        }
    }
}

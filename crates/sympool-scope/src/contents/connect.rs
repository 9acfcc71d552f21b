//! Adding to a file's extras, for the builder and the loader alike.

use super::{BindingRecord, Contents, Name, ROOT};
use crate::edges::Offered;
use crate::extras::{Details, Extras};
use crate::place::Reach;
use crate::shared::Shared;
use crate::slots::Key;
use crate::usage::Route;
use crate::{Edge, Language, Place};

impl<L: Language> Contents<L> {
    pub(crate) fn extras_mut(&mut self) -> &mut Extras<L> {
        self.extras.get_or_insert_default()
    }

    pub(crate) fn contest(&mut self) {
        (self.is_plain, self.is_contested) = (false, true);
    }

    pub(crate) fn newest_outward(&self, scope: Key, name: Name<L>) -> Option<Key> {
        self.extras.as_ref()?.scopes.get(&scope)?.outward.get(&name).copied()
    }

    /// Stores a binding that is seen only from outside its scope.
    pub(crate) fn add_outward(&mut self, record: BindingRecord<L>) -> Key {
        let (scope, name) = (record.scope, (record.namespace, record.name));
        let key = self.bindings.push(record);
        self.extras_mut().scope_mut(scope).outward.insert(name, key);
        key
    }

    /// Adds to what is known of a binding. What was known stays.
    pub(crate) fn describe(&mut self, binding: Key, new: Details) {
        self.bindings[binding].detailed = true;
        let known = self.extras_mut().bindings.entry(binding).or_default();
        *known = Details {
            alias_of: known.alias_of.or(new.alias_of),
            members: known.members.or(new.members),
            reach: if known.reach == Reach::Inside { new.reach } else { known.reach },
        };
        let known = *known;
        known.places().for_each(|place| self.rest_on(place));
        if let Some(path) = known.alias_of {
            self.is_plain = false;
            self.is_contested |= self.route(path.key).is_some_and(|route| route.optional);
        }
    }

    pub(crate) fn mark(&mut self, binding: Key, new: u8) {
        let (marks, index) = (&mut self.extras_mut().marks, binding.index() as usize);
        marks.resize(marks.len().max(index + 1), 0);
        marks[index] |= new;
    }

    pub(crate) fn add_route(&mut self, reference: Key, route: Route) {
        self.extras_mut().routes.set(reference, route);
        if let Some(place @ Place::Scope(_)) = route.start.place() {
            self.rest_on(place);
        }
    }

    pub(crate) fn add_edge(
        &mut self,
        scope: Key,
        edge: Edge,
        only: Option<Name<L>>,
        offered: Offered<L>,
    ) {
        self.is_plain &= edge.import.is_some();
        self.is_contested |= scope != ROOT || edge.rank == 0 || edge.lifted;
        self.free_names.take();
        self.seen.take();
        edge.places().for_each(|place| self.rest_on(place));
        self.extras_mut().scope_mut(scope).edges.get_or_insert_default().push(edge, only, offered);
    }

    pub(crate) fn share(&mut self, scope: Key, shared: Shared) {
        self.contest();
        let extras = self.extras_mut();
        if extras.scope_mut(scope).shared.replace(shared).is_none() {
            extras.parts.entry(shared.identity).or_default().push(scope);
        }
        if let Some(owner) = extras.scope_mut(scope).owner {
            extras.packages.entry(owner).or_insert(scope);
        }
    }

    /// Notes that something leads to a place: a scope can then have members, and a path is a support.
    fn rest_on(&mut self, mut place: Place) {
        while let Place::Path(path) = place
            && let Some(record) = self.references.get_mut(path.key)
            && record.stamp == path.stamp
            && !record.is_support()
        {
            record.make_support();
            place = self
                .route(path.key)
                .and_then(|route| route.start.place())
                .unwrap_or(Place::Unknown);
        }
        if let Place::Scope(scope) = place
            && self.scopes.get(scope.key).is_some_and(|record| record.stamp == scope.stamp)
        {
            self.extras_mut().scope_mut(scope.key);
        }
    }

    pub(crate) fn route(&self, reference: Key) -> Option<Route> {
        self.extras.as_ref()?.routes.get(reference)
    }
}

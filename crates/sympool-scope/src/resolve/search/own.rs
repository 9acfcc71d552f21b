//! The binding that one part of a scope has itself.

use super::{Search, Side, Visit};
use crate::describe::{Language, Sharing};
use crate::remember::Failure;
use crate::resolve::answer::Found;
use crate::resolve::{Chained, Origin, Registered};
use crate::store::END_OF_TEXT;
use crate::table::{Binding, Scope, Shelf};

impl<'t, 's, L: Language> Search<'t, 's, L> {
    /// The newest binding of the name that is in sight and is not passed over. Privacy comes later.
    #[inline]
    pub(super) fn own(
        &mut self,
        part: Scope<'t, L>,
        visit: &Visit<'t, L>,
        side: Side,
    ) -> Option<Found<'t, L>> {
        match side {
            Side::Preludes => None,
            Side::Inside if self.is_ruled_out(part) => None,
            Side::Inside => self.own_on(Shelf::Ordinary, part, visit, side),
            Side::Outside => {
                self.came_back |= part.file == self.home();
                let outward = self.own_on(Shelf::Outward, part, visit, side);
                outward.or_else(|| self.own_on(Shelf::Ordinary, part, visit, side))
            }
        }
    }

    /// A binding with what aliases lead to from it, or `None` if it binds nothing here.
    pub(super) fn follow(&mut self, binding: Binding<'t, L>) -> Option<Found<'t, L>> {
        let Some(path) = binding.alias_of() else { return Some(Found::itself(binding)) };
        let is_optional = path.route().optional;
        if self.query.is_asked_by(path) {
            if !is_optional {
                self.findings.fail(Failure::Cyclic);
            }
            return None;
        }
        match self.paths.answer(path) {
            Ok(found) => Some(Found { direct: binding, ..found }),
            Err(failure) if is_optional && failure.is_absence() => {
                self.findings.pass_over(binding);
                None
            }
            // The fault is reported at the path, and the uses of the alias lead to the alias.
            Err(failure) => {
                if failure == Failure::Cyclic && self.query.asker.is_some() {
                    self.findings.set_cyclic();
                }
                Some(Found::itself(binding))
            }
        }
    }

    /// A path looks past its own alias, but an edge that leads back there brings only what that alias does not hide.
    pub(super) fn is_hidden_by_asker(&mut self, visit: &Visit<'t, L>) -> bool {
        if self.query.asker.is_none_or(|asker| asker.file != visit.scope.file) {
            return false;
        }
        let namesakes = self.spelling.namesakes(visit.scope, visit.name, Shelf::Ordinary, None);
        let mut paths = namesakes.filter(|it| it.is_member()).filter_map(Binding::alias_of);
        paths.any(|path| self.query.is_asked_by(path))
            && self.own(visit.scope, visit, Side::Outside).is_none()
    }

    /// If the scope is a package and the registry can tell what it has of the name, takes that and says so.
    #[inline]
    pub(super) fn take_registered(&mut self, visit: &Visit<'t, L>) -> bool {
        let is_plain = visit.scope.sharing() == Some(Sharing::Everywhere)
            && visit.side != Side::Preludes
            && visit.up_to == END_OF_TEXT
            && self.query.skipped == 0
            && self.spelling.is_as_stored()
            && self.lifted.is_empty();
        if !is_plain {
            return false;
        }
        match visit.scope.registered(self.home(), visit.name) {
            Some(Registered::Sole(binding)) => {
                self.findings.add(Found::itself(binding));
            }
            Some(Registered::Many(candidates)) => self.findings.set_ambiguous(candidates),
            None => return false,
        }
        true
    }

    #[inline]
    fn own_on(
        &mut self,
        shelf: Shelf,
        part: Scope<'t, L>,
        visit: &Visit<'t, L>,
        side: Side,
    ) -> Option<Found<'t, L>> {
        // No binding of the name that is newer than the one which the builder found is in sight.
        let start = match self.chained {
            Some(Chained { binding: Some(idx), .. }) if side == Side::Inside => {
                Some(self.home().binding(idx))
            }
            _ => None,
        };
        if self.spelling.is_as_stored() {
            self.first_to_take(part.namesakes_from(start, visit.name, shelf), visit, side)
        } else {
            self.first_to_take(self.spelling.namesakes(part, visit.name, shelf, start), visit, side)
        }
    }

    fn first_to_take(
        &mut self,
        namesakes: impl Iterator<Item = Binding<'t, L>>,
        visit: &Visit<'t, L>,
        side: Side,
    ) -> Option<Found<'t, L>> {
        let skipped = self.query.skipped;
        for binding in namesakes {
            let is_in_sight = match self.chained {
                _ if side == Side::Outside => {
                    binding.is_member() && self.is_in_time(binding, visit)
                }
                Some(chained) if chained.binding == Some(binding.idx) => {
                    // If it is passed over, the builder cannot say what lies behind it.
                    self.chained = None;
                    true
                }
                Some(chained) if chained.name == binding.name() => false,
                _ => self.is_in_time(binding, visit),
            };
            if is_in_sight
                && binding.marks() & (visit.skipped | skipped) == 0
                && let Some(found) = self.follow(binding)
                && found.target.marks() & skipped == 0
            {
                return Some(found);
            }
        }
        None
    }

    /// Offsets count only in the viewer's file.
    pub(super) fn is_in_time(&self, binding: Binding<'t, L>, visit: &Visit<'t, L>) -> bool {
        binding.record.visible_from <= visit.up_to || binding.file != self.home()
    }

    fn is_ruled_out(&self, scope: Scope<'t, L>) -> bool {
        if matches!(self.query.origin, Origin::Past(past) if past == scope) {
            return true;
        }
        // This spares a look into each scope where the builder found nothing.
        let Some(chained) = self.chained else { return false };
        let holder = chained.binding.map(|binding| scope.file.binding(binding).record.scope);
        self.spelling.is_as_stored() && holder != Some(scope.idx)
    }
}

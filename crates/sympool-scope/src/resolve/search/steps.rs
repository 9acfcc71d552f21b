//! What one scope has to try for a name, and in what order.

use std::cmp::Reverse;

use text_size::TextSize;

use super::{Search, Side, Visit};
use crate::describe::{Edge, Language, Name, PRELUDE_RANK, Place, Reach, ScopeIdx, Sharing, Tie};
use crate::remember::{EdgeList, Failure};
use crate::resolve::Wanted;
use crate::resolve::answer::Found;
use crate::resolve::used_edges::Credit;
use crate::store::FileOrder;
use crate::table::Scope;

pub(super) struct Step<'t, L: Language> {
    pub(super) turn: Turn,
    pub(super) way: Way<'t, L>,
    pub(super) credit: Credit,
}

/// The steps of one turn are all taken. Those of a later turn are taken only if nothing has decided the name.
#[derive(Clone, Copy, PartialEq, Default)]
pub(super) struct Turn {
    rank: u8,
    /// The order within a rank whose ties go to the first or the last.
    place: usize,
}

pub(super) enum Way<'t, L: Language> {
    /// A binding that a part of the scope has itself. These have rank 0.
    Own(Found<'t, L>),
    Edge {
        part: Scope<'t, L>,
        number: u32,
    },
}

impl<'t, L: Language> Search<'t, '_, L> {
    /// Whether anything could tie with the binding that a scope has itself.
    #[inline]
    pub(super) fn has_rivals(&self, visit: &Visit<'t, L>, own: Option<&Found<'t, L>>) -> bool {
        let Some(extras) = visit.scope.extras() else { return false };
        if let Some(edges) = &extras.edges
            && (edges.best_whole_rank == 0 || edges.any_lifted && visit.side == Side::Inside)
        {
            return true;
        }
        // What is no member is this part's alone, and hides those of the others.
        extras.shared.is_some() && own.is_none_or(|own| own.direct.is_member())
    }

    /// Puts a scope's steps on the walk's list, the first to take last.
    pub(super) fn list_steps(&mut self, visit: &Visit<'t, L>, own: Option<Found<'t, L>>) {
        let (scope, start) = (visit.scope, self.walk.steps.len());
        if scope.sharing() == Some(Sharing::Imported) && self.home().view().is_incomplete {
            self.findings.fail(Failure::Unknowable);
        }
        let asks_other_parts = visit.side != Side::Preludes && self.has_rivals(visit, own.as_ref());
        // A path can lead into another file's part of a package.
        self.list_own(own, self.credit_for_part(scope, scope));
        self.list_edges(scope, visit, visit.side);
        if asks_other_parts {
            for part in scope.other_parts(self.home(), Some(self.wanted(visit.name))) {
                let own = self.own(part, visit, Side::Outside);
                self.list_own(own, self.credit_for_part(scope, part));
                self.list_edges(part, visit, Side::Outside);
            }
        }
        if visit.side == Side::Inside {
            self.list_lifted(visit);
        }
        if self.walk.steps.len() > start + 1 {
            put_in_order(&mut self.walk.steps[start..]);
        }
    }

    pub(super) fn list_own(&mut self, own: Option<Found<'t, L>>, credit: Credit) {
        if let Some(own) = own {
            let credit = credit.for_binding(own.direct);
            self.walk.steps.push(Step { turn: Turn::default(), way: Way::Own(own), credit });
        }
    }

    pub(super) fn credit_for_part(&self, scope: Scope<'t, L>, part: Scope<'t, L>) -> Credit {
        let is_imported = part.file != self.home() && scope.sharing() == Some(Sharing::Imported);
        if is_imported { Credit::Import } else { Credit::Nothing }
    }

    pub(super) fn wanted(&self, name: Name<L::Namespace>) -> Wanted<L::Namespace> {
        Wanted { name, stored_as: self.spelling.stored_as(name) }
    }

    /// Whether an edge of a part may bring the name, when that is asked from one side.
    pub(super) fn applies(
        &self,
        part: Scope<'t, L>,
        edge: &Edge,
        visit: &Visit<'t, L>,
        side: Side,
    ) -> bool {
        let faces_the_asker = match side {
            Side::Inside => edge.reach != Reach::Outside,
            Side::Preludes => edge.reach != Reach::Outside && edge.rank == PRELUDE_RANK,
            Side::Outside => edge.reach != Reach::Inside,
        };
        let name = visit.name.symbol;
        faces_the_asker
            && self.spelling.single_import(part.file, edge).is_none_or(|it| it.alias == name)
            && (edge.visible_from <= visit.up_to || part.file != self.home())
            && !edge.excepted.contains(&name)
            && !self.is_defined_by_asker(edge)
    }

    fn is_defined_by_asker(&self, edge: &Edge) -> bool {
        let Place::Path(path) = edge.target else { return false };
        self.table().try_reference(path).is_some_and(|path| self.query.is_asked_by(path))
    }

    fn list_edges(&mut self, part: Scope<'t, L>, visit: &Visit<'t, L>, side: Side) {
        let Some(edges) = part.edge_lists() else { return };
        if side == Side::Outside && !edges.any_passed_on() {
            return;
        }
        let list = match part.unseen_edge_list(self.home(), visit.scope) {
            Some(list) => list,
            None if side == Side::Outside => EdgeList::PassedOn,
            None => EdgeList::Whole,
        };
        let wanted = self.wanted(visit.name);
        let chosen = self.choose_edges(part, list, wanted);
        let single = wanted.names().flat_map(|name| edges.single(name));
        for &number in single.chain(chosen.iter()) {
            let edge = edges.get(number);
            if !self.applies(part, edge, visit, side) {
                continue;
            }
            let credit = Credit::for_edge(self.home(), part, number);
            if edge.lifted && visit.side == Side::Inside {
                self.lift(edge, credit, visit);
            } else {
                let turn = Turn { rank: edge.rank, place: 0 };
                self.walk.steps.push(Step { turn, way: Way::Edge { part, number }, credit });
            }
        }
    }
}

/// Sorts the steps of one scope so that the first to take is last, and gives them their turns.
fn put_in_order<L: Language>(steps: &mut [Step<'_, L>]) {
    steps.sort_by_key(|step| (step.turn.rank, step.way.edge_order()));
    for rank in steps.chunk_by_mut(|left, right| left.turn.rank == right.turn.rank) {
        let tie = rank.iter().find_map(Step::tie).unwrap_or(Tie::Ambiguous);
        let position = |step: &Step<'_, L>| step.way.position(tie);
        match tie {
            Tie::Ambiguous => continue,
            Tie::First => rank.sort_by_cached_key(position),
            Tie::Last => rank.sort_by_cached_key(|step| Reverse(position(step))),
        }
        let together = rank.chunk_by_mut(|left, right| position(left) == position(right));
        for (place, turn) in together.enumerate() {
            for step in turn {
                step.turn.place = place;
            }
        }
    }
    steps.reverse();
}

impl<L: Language> Step<'_, L> {
    /// For an edge, how ties end in its rank.
    fn tie(&self) -> Option<Tie> {
        let Way::Edge { part, .. } = self.way else { return None };
        Some(part.edge_lists()?.tie(self.turn.rank))
    }
}

impl<L: Language> Way<'_, L> {
    /// Bindings come first, as they were listed, and then edges by file, by part and as they were added.
    fn edge_order(&self) -> Option<(FileOrder, ScopeIdx, u32)> {
        let Way::Edge { part, number } = *self else { return None };
        Some((part.file.order(), part.idx, number))
    }

    /// Where it is written. Of a binding's declarations, the one counts that does best in the tie.
    fn position(&self, tie: Tie) -> (FileOrder, TextSize) {
        match *self {
            Way::Edge { part, number } => {
                (part.file.order(), part.edges()[number as usize].range.start())
            }
            Way::Own(Found { direct, .. }) => {
                let starts = direct.declarations().map(|range| range.start());
                let best = if tie == Tie::Last { starts.max() } else { starts.min() };
                (direct.file.order(), best.expect("a binding is declared"))
            }
        }
    }
}

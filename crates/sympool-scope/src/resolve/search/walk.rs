//! Taking a scope's steps, depth first, on lists and not on the call stack.

use std::mem;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use text_size::TextSize;

use super::shortcuts::Advice;
use super::steps::{Step, Turn, Way};
use super::{Search, Side, Visit, up_to_in};
use crate::describe::{Edge, Language, Name, Reach, ScopeId};
use crate::remember::Failure;
use crate::resolve::answer::Found;
use crate::resolve::paths::Standing;
use crate::resolve::used_edges::Credit;
use crate::table::Scope;

/// What came of asking a scope, with the later ones outranking the earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Nothing,
    /// The scope has the name but cannot give it. That ends the search in this scope, though not in those that led
    /// here.
    Claimed,
    Found,
}

pub(super) struct Walk<'t, L: Language> {
    /// The scopes that are being asked, each for the one before it.
    frames: SmallVec<[Frame<'t, L>; 2]>,
    /// The steps that remain for each of them, the next one last.
    pub(super) steps: SmallVec<[Step<'t, L>; 8]>,
    /// The scopes with steps that an edge has led to.
    visited: FxHashMap<VisitKey<L::Namespace>, Progress>,
}

struct Frame<'t, L: Language> {
    visit: Visit<'t, L>,
    /// Its steps lie from this index on.
    first_step: usize,
    /// That of the last step that it took.
    turn: Turn,
    outcome: Outcome,
    /// That of the edge which it is following, until that has been noted.
    credit: Credit,
    /// How many bindings had been found when it set out along that edge.
    found_before: usize,
}

/// All that makes one visit along an edge differ from another.
#[derive(PartialEq, Eq, Hash)]
struct VisitKey<N> {
    scope: ScopeId,
    name: Name<N>,
    up_to: TextSize,
    skipped: u8,
    audience: Option<ScopeId>,
}

#[derive(Clone, Copy)]
enum Progress {
    /// To come here again is to have gone round a cycle, which adds nothing.
    UnderWay,
    Done(Outcome),
}

impl<L: Language> Default for Walk<'_, L> {
    fn default() -> Self {
        Walk { frames: SmallVec::new(), steps: SmallVec::new(), visited: FxHashMap::default() }
    }
}

impl<'t, L: Language> Search<'t, '_, L> {
    /// Asks a scope and all that its edges lead to.
    #[inline]
    pub(super) fn walk_from(&mut self, visit: &Visit<'t, L>) -> Outcome {
        debug_assert!(self.walk.frames.is_empty() && self.walk.steps.is_empty());
        self.enter(visit).unwrap_or_else(|| self.take_all_steps())
    }

    /// Where an edge leads. If that is not known, a name that is not found might have been there.
    pub(super) fn target_of(&mut self, edge: &Edge) -> Option<Scope<'t, L>> {
        match self.paths.scope_of(edge.target) {
            Ok(scope) => return Some(scope),
            Err(Failure::Unknowable) => self.findings.fail(Failure::Unknowable),
            Err(Failure::Cyclic) if self.paths.standing == Standing::Settled => {
                self.findings.fail(Failure::Unknowable);
            }
            Err(_) => {}
        }
        None
    }

    /// Gives the outcome of a scope that has no more than a binding to offer. Any other gets a frame.
    #[inline]
    fn enter(&mut self, visit: &Visit<'t, L>) -> Option<Outcome> {
        let own = self.own(visit.scope, visit, visit.side);
        if self.lifted.is_empty() && !self.has_rivals(visit, own.as_ref()) {
            match own {
                Some(own) => return Some(self.take_own(own, visit, Credit::Nothing)),
                None if visit.scope.edge_lists().is_none() => return Some(Outcome::Nothing),
                None => {}
            }
        }
        let first_step = self.walk.steps.len();
        self.list_steps(visit, own);
        if self.walk.steps.len() == first_step {
            return Some(Outcome::Nothing);
        }
        self.walk.frames.push(Frame {
            visit: *visit,
            first_step,
            turn: Turn::default(),
            outcome: Outcome::Nothing,
            credit: Credit::Nothing,
            found_before: 0,
        });
        None
    }

    /// Goes on until the outermost frame is done, and gives its outcome.
    fn take_all_steps(&mut self) -> Outcome {
        while !self.shortcuts.must_retrace {
            if let Some(step) = self.walk.next_step() {
                self.take_step(step);
                continue;
            }
            let done = self.walk.frames.pop().expect("the outermost frame ends the walk");
            self.walk.steps.truncate(done.first_step);
            if self.walk.frames.is_empty() {
                return done.outcome;
            }
            self.walk.visited.insert(done.visit.key(), Progress::Done(done.outcome));
            self.return_along_edge(done.outcome);
        }
        // This only has to end the attempt, whose answer is thrown away.
        Outcome::Found
    }

    fn take_step(&mut self, step: Step<'t, L>) {
        let found_before = self.findings.count();
        let frame = self.walk.frame();
        frame.turn = step.turn;
        frame.credit = Credit::Nothing;
        frame.found_before = found_before;
        let from = frame.visit;
        match step.way {
            Way::Own(own) => {
                let outcome = self.take_own(own, &from, step.credit);
                self.walk.frame().raise(outcome);
            }
            Way::Edge { part, number } => {
                frame.credit = step.credit;
                if let Some(visit) = self.cross(part, &part.edges()[number as usize], &from) {
                    self.arrive(visit);
                }
            }
        }
    }

    fn take_own(&mut self, own: Found<'t, L>, visit: &Visit<'t, L>, credit: Credit) -> Outcome {
        let limit = own.limit.map_or(Reach::Everywhere, |limit| Reach::Within(limit.into()));
        let is_admitted =
            self.admits(own.direct.reach(), visit.audience) && self.admits(limit, visit.audience);
        if !is_admitted && !self.is_around_viewer(own, visit) {
            self.findings.fail(Failure::Private(own.direct.id()));
            return Outcome::Claimed;
        }
        let home = self.home();
        if self.findings.add(own)
            && let Some(used_edges) = &mut self.used_edges
        {
            used_edges.note(credit, home, own.direct);
            for frame in &mut self.walk.frames {
                used_edges.note(mem::replace(&mut frame.credit, Credit::Nothing), home, own.direct);
            }
        }
        Outcome::Found
    }

    /// A bare name sees what the scopes around it declare, to wherever that is exported.
    fn is_around_viewer(&self, own: Found<'t, L>, visit: &Visit<'t, L>) -> bool {
        visit.side == Side::Inside
            && own.direct.scope() == visit.scope
            && visit.audience.scope() == Some(self.query.viewer)
    }

    /// The visit at the far end of an edge, unless that cannot be seen or found.
    fn cross(
        &mut self,
        part: Scope<'t, L>,
        edge: &Edge,
        from: &Visit<'t, L>,
    ) -> Option<Visit<'t, L>> {
        let mut name = from.name;
        if let Some(import) = self.spelling.single_import(part.file, edge) {
            name.symbol = import.original;
            self.walk.frame().raise(Outcome::Claimed);
        }
        if !self.admits(edge.reach, from.audience) {
            return None;
        }
        Some(Visit {
            scope: self.target_of(edge)?,
            side: Side::Outside,
            name,
            up_to: up_to_in(edge.target, from.up_to),
            skipped: from.skipped | edge.skipped,
            audience: from.audience.with(part),
        })
    }

    fn arrive(&mut self, visit: Visit<'t, L>) {
        let visit = match self.advise(visit) {
            Advice::Ask(visit) => visit,
            Advice::Nothing => return,
            Advice::Unknowable => return self.findings.fail(Failure::Unknowable),
        };
        match self.walk.visited.get(&visit.key()) {
            Some(Progress::UnderWay) => return self.shortcuts.note_cycle(),
            Some(&Progress::Done(outcome)) => return self.return_along_edge(outcome),
            None => {}
        }
        if self.is_hidden_by_asker(&visit) {
            return;
        }
        match self.enter(&visit) {
            Some(outcome) => self.return_along_edge(outcome),
            None => _ = self.walk.visited.insert(visit.key(), Progress::UnderWay),
        }
    }

    fn return_along_edge(&mut self, outcome: Outcome) {
        if outcome != Outcome::Found {
            return;
        }
        let frame = self.walk.frame();
        if frame.outcome != Outcome::Found && frame.found_before == self.findings.count() {
            self.shortcuts.note_decisive_revisit();
        }
        frame.outcome = Outcome::Found;
    }
}

impl<'t, L: Language> Walk<'t, L> {
    fn frame(&mut self) -> &mut Frame<'t, L> {
        self.frames.last_mut().expect("every step belongs to a frame")
    }

    /// The next step of the innermost frame, unless that is done.
    fn next_step(&mut self) -> Option<Step<'t, L>> {
        let frame = self.frames.last()?;
        let next = self.steps[frame.first_step..].last()?;
        if frame.outcome == Outcome::Nothing || next.turn == frame.turn {
            self.steps.pop()
        } else {
            None
        }
    }
}

impl<L: Language> Frame<'_, L> {
    fn raise(&mut self, outcome: Outcome) {
        self.outcome = self.outcome.max(outcome);
    }
}

impl<L: Language> Visit<'_, L> {
    fn key(&self) -> VisitKey<L::Namespace> {
        let Visit { scope, name, up_to, skipped, audience, .. } = *self;
        VisitKey {
            scope: scope.id(),
            name,
            up_to,
            skipped,
            audience: audience.scope().map(Scope::id),
        }
    }
}

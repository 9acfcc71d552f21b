//! One search for one name: outwards through the scopes, and from each along its edges.
//!
//! | module | does |
//! | --- | --- |
//! | [`own`] | finds the binding that one scope has itself, and follows it if it is an alias |
//! | [`steps`] | lists what else a scope has to try, in the order of ranks and ties |
//! | [`lifted`] | puts off the targets of lifted edges until the search has gone out far enough |
//! | [`walk`] | takes those steps, depth first |
//! | [`shortcuts`] | spares the walk the edges that cannot matter |
//! | [`findings`] | collects what was found, and makes the answer of it |

mod findings;
mod lifted;
mod own;
mod shortcuts;
mod steps;
mod walk;

use sympool_intern::Symbol;
use text_size::TextSize;

use self::findings::Findings;
use self::lifted::Lifted;
use self::shortcuts::Shortcuts;
use self::walk::{Outcome, Walk};
use super::answer::Found;
use super::paths::{Paths, Standing};
use super::trial::Spelling;
use super::used_edges::UsedEdges;
use super::{Answer, Audience, Chained, Origin, Query, Resolver};
use crate::describe::{Language, Name, Place, Reach, Rule, ScopeId};
use crate::remember::{Failure, GraphKind};
use crate::store::{END_OF_TEXT, Trust};
use crate::table::{File, Scope, SymbolTable, copy};

/// Whatever a search takes is part of its answer: it tries the better ways first, and stops at the first that gives
/// anything.
pub(super) struct Search<'t, 's, L: Language> {
    query: &'s Query<'t, L>,
    name: Symbol,
    spelling: Spelling<'s>,
    paths: Paths<'t, 's, L>,
    used_edges: Option<&'s mut UsedEdges>,
    /// What the builder found, until the search has met it.
    chained: Option<Chained>,
    walk: Walk<'t, L>,
    lifted: Lifted<'t, L>,
    shortcuts: Shortcuts,
    findings: Findings<'t, L>,
    /// Whether anything on the way was exported only to some place. If not, the answer holds for any viewer.
    pub(super) met_limit: bool,
    /// Whether an edge led back into the viewer's file.
    pub(super) came_back: bool,
}

/// A scope to ask, and what the way there has made of the query.
struct Visit<'t, L: Language> {
    scope: Scope<'t, L>,
    side: Side,
    name: Name<L::Namespace>,
    up_to: TextSize,
    /// The marks that the edges on the way leave out.
    skipped: u8,
    audience: Audience<'t, L>,
}

copy!(Visit<'_>);

/// How a scope is asked.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// By a bare name inside it.
    Inside,
    /// By a bare name that a seal has stopped.
    Preludes,
    /// For a member.
    Outside,
}

impl<'t, 's, L: Language> Search<'t, 's, L> {
    #[inline]
    pub(super) fn new(
        resolver: Resolver<'t, 's, L>,
        query: &'s Query<'t, L>,
        name: Symbol,
        paths: Paths<'t, 's, L>,
    ) -> Self {
        // The graph of scopes has the final answer for each edge, and hides no edge from its own path.
        let defines_edge = query.asker.is_some_and(|asker| asker.record.defines_edge());
        let is_final = paths.standing == Standing::Settled && !defines_edge;
        Search {
            query,
            name,
            spelling: resolver.spelling(),
            paths,
            used_edges: None,
            chained: query.chained,
            walk: Walk::default(),
            lifted: Lifted::default(),
            shortcuts: Shortcuts::new(if is_final { resolver.graph } else { GraphKind::Files }),
            findings: Findings::default(),
            met_limit: false,
            came_back: false,
        }
    }

    pub(super) fn note_edges_in(&mut self, used_edges: &'s mut UsedEdges) {
        self.used_edges = Some(used_edges);
    }

    pub(super) fn run(&mut self) -> Answer<'t, L> {
        let mut answer = self.attempt();
        if self.shortcuts.must_retrace {
            self.shortcuts.stop_jumping();
            self.chained = self.query.chained;
            self.start_over();
            answer = self.attempt();
        }
        self.shortcuts.report_waste(self.table());
        answer
    }

    fn attempt(&mut self) -> Answer<'t, L> {
        let decisive = match self.query.origin {
            Origin::Outwards(scope) | Origin::Past(scope) => self.outwards(scope),
            Origin::Member(place) => {
                let scope = self.paths.scope_of(place)?;
                let visit = self.first_visit(scope, Side::Outside);
                self.ask(Visit { up_to: up_to_in(place, visit.up_to), ..visit })
            }
            Origin::Chosen(binding) => {
                let binding = binding.ok_or(Failure::Undeclared)?;
                let found = self.follow(binding).unwrap_or(Found::itself(binding));
                self.findings.add(found);
                None
            }
        };
        let mut found = self.findings.verdict(&mut self.paths)?;
        found.limit = match decisive {
            Some(visit) if self.query.wants_limit && self.met_limit => self.limit(visit),
            _ => None,
        };
        Ok(found)
    }

    /// Gives the visit that decided the name, if any did.
    fn outwards(&mut self, start: Scope<'t, L>) -> Option<Visit<'t, L>> {
        let (root, namespace) = (start.file.root(), self.query.namespace);
        let only_imports_are_left = start.file.contents.trust == Trust::Full
            && self.query.is_unchained()
            && self.spelling.is_as_stored();
        let start = if only_imports_are_left { root } else { start };
        for scope in start.ancestors() {
            let is_skipped =
                Rule::Skipped.holds::<L>(scope.kind(), namespace) && scope != self.query.viewer;
            if !is_skipped && let Some(visit) = self.ask(self.first_visit(scope, Side::Inside)) {
                return Some(visit);
            }
            if Rule::Sealed.holds::<L>(scope.kind(), namespace) {
                return self.ask(self.first_visit(root, Side::Preludes));
            }
        }
        None
    }

    /// Asks a scope and all that its edges lead to, and gives the visit back if that decided the name.
    #[inline]
    fn ask(&mut self, visit: Visit<'t, L>) -> Option<Visit<'t, L>> {
        let is_decided = self.take_registered(&visit) || self.walk_from(&visit) != Outcome::Nothing;
        is_decided.then_some(visit)
    }

    fn first_visit(&self, scope: Scope<'t, L>, side: Side) -> Visit<'t, L> {
        let Query { namespace, up_to, audience, .. } = *self.query;
        Visit { scope, side, name: Name::new(namespace, self.name), up_to, skipped: 0, audience }
    }

    /// The outermost scope from which the visit that decided would find anything, unless any scope would.
    fn limit(&mut self, decisive: Visit<'t, L>) -> Option<ScopeId> {
        self.used_edges = None;
        for audience in Audience::widest_first(self.query.viewer) {
            self.start_over();
            if self.walk_from(&Visit { audience, ..decisive }) == Outcome::Found {
                return audience.scope().map(Scope::id);
            }
        }
        Some(self.query.viewer.id())
    }

    fn start_over(&mut self) {
        self.walk = Walk::default();
        self.lifted = Lifted::default();
        self.findings = Findings::default();
    }

    /// A limit to a place that cannot be found limits nothing: that fault is reported where it is written.
    fn admits(&mut self, reach: Reach, audience: Audience<'t, L>) -> bool {
        let Reach::Within(place) = reach else { return true };
        self.met_limit = true;
        match self.paths.scope_of(place) {
            Ok(scope) => audience.is_within(scope),
            Err(_) => true,
        }
    }

    fn home(&self) -> File<'t, L> {
        self.query.viewer.file
    }

    fn table(&self) -> &'t SymbolTable<L> {
        self.home().table
    }
}

/// A file that is named as a place shows all that it has, even to itself.
fn up_to_in(place: Place, up_to: TextSize) -> TextSize {
    if matches!(place, Place::File(_)) { END_OF_TEXT } else { up_to }
}

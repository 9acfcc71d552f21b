//! Resolving all of a file's references at once. Most ask what another has asked before, or need no search.

use std::cell::OnceCell;
use std::mem;

use rustc_hash::FxHashMap;
use text_size::TextSize;

use super::answer::Found;
use super::paths::{Paths, Standing};
use super::search::Search;
use super::used_edges::UsedEdges;
use super::{Answer, Chained, Origin, Query, Resolver};
use crate::describe::{Bindings, Language, Name, Numbered, Place, ScopeIdx};
use crate::remember::{Answers, Failure, Pin, Reply};
use crate::store::{END_OF_TEXT, ROOT};
use crate::table::{Binding, File, Reference, Scope, Shelf};

/// All that the answer to a query depends on, unless it meets something private.
#[derive(PartialEq, Eq, Hash)]
struct Question<N> {
    start: Start,
    name: Name<N>,
    skipped: u8,
    chained: Option<Chained>,
}

#[derive(PartialEq, Eq, Hash)]
enum Start {
    Outwards(ScopeIdx),
    Place(Place),
    MembersOf(Pin<Bindings>),
}

/// How to come by the answer to a query.
enum Plan<'t, L: Language> {
    Take(Answer<'t, L>),
    /// Others are likely to ask the same.
    Share(Start),
    Search,
}

#[derive(Clone, Copy)]
struct Outcome {
    reply: Reply,
    /// The first alias, if it passes through one.
    alias: Option<Pin<Bindings>>,
}

/// One pass over a file's references, in order.
struct Pass<'t, L: Language> {
    file: File<'t, L>,
    resolver: Resolver<'t, 't, L>,
    answers: Answers,
    /// `None` if the file has no edge.
    used_edges: Option<UsedEdges>,
    asked: FxHashMap<Question<L::Namespace>, Outcome>,
    all_shown_from: OnceCell<TextSize>,
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn answers(self) -> &'t Answers {
        self.memory().answers.get_or_init(|| Pass::over(self))
    }

    #[inline]
    pub(crate) fn answers_so_far(self) -> Option<&'t Answers> {
        self.memory_so_far()?.answers.get()
    }
}

impl<'t, L: Language> Reference<'t, L> {
    /// The binding at the end of any aliases, or a plain failure, if its file has all its answers and the builder did
    /// not settle this one.
    #[inline]
    pub(crate) fn remembered_target(self) -> Option<Result<Binding<'t, L>, Failure>> {
        target_in(self.file.answers_so_far()?, self)
    }

    /// Likewise the binding of the name itself.
    #[inline]
    pub(crate) fn remembered_direct(self) -> Option<Result<Binding<'t, L>, Failure>> {
        let answers = self.file.answers_so_far()?;
        match answers.aliases.get(&self.idx) {
            Some(&alias) => Some(Ok(self.file.table.pinned_binding(alias))),
            None => target_in(answers, self),
        }
    }
}

impl<'t, L: Language> Pass<'t, L> {
    fn over(file: File<'t, L>) -> Answers {
        let count = file.contents.references.len() as usize;
        let has_edges = file.scopes().any(|scope| scope.edge_lists().is_some());
        let mut pass = Pass {
            file,
            resolver: Resolver::new(file.table),
            answers: Answers { replies: vec![Reply::NOT_KEPT; count], ..Answers::default() },
            used_edges: has_edges.then(UsedEdges::default),
            asked: FxHashMap::with_capacity_and_hasher(count.min(100), Default::default()),
            all_shown_from: OnceCell::new(),
        };
        file.fetch_registered();
        for reference in file.references().filter(|reference| reference.settled().is_none()) {
            let Outcome { reply, alias } = pass.outcome_of(reference);
            pass.answers.replies[reference.idx.number() as usize] = reply;
            if let Some(alias) = alias {
                pass.answers.aliases.insert(reference.idx, alias);
            }
        }
        Answers { used_edges: pass.used_edges.unwrap_or_default().0, ..pass.answers }
    }

    fn outcome_of(&mut self, reference: Reference<'t, L>) -> Outcome {
        if reference.record.is_open() {
            return Outcome::of::<L>(Err(Failure::Unknowable));
        }
        let query = Query::of(reference);
        if reference.is_defining() {
            // Its answer is worked out with those that it rests on. This search only notes the edges.
            if self.used_edges.is_some() {
                self.search(reference, &query);
            }
            return Outcome::of(self.resolver.path_answer(reference));
        }
        let name = reference.record.full_name();
        let question = match self.plan(&query, name) {
            Plan::Take(answer) => return Outcome::of(answer),
            Plan::Search => return self.search(reference, &query).0,
            Plan::Share(start) => {
                Question { start, name, skipped: query.skipped, chained: query.chained }
            }
        };
        if let Some(&outcome) = self.asked.get(&question) {
            return outcome;
        }
        let (outcome, holds_for_others) = self.search(reference, &query);
        if holds_for_others {
            self.asked.insert(question, outcome);
        }
        outcome
    }

    /// Also tells whether the outcome holds wherever in the file the question is asked.
    fn search(&mut self, reference: Reference<'t, L>, query: &Query<'t, L>) -> (Outcome, bool) {
        let Pass { resolver, answers, used_edges, .. } = self;
        let path_answer = &mut |needed: Reference<'t, L>| {
            // What is not defining is the segment before this one, of which only the target counts.
            if !needed.is_defining()
                && let Some(target) = target_in(answers, needed)
            {
                return target.map(Found::itself);
            }
            resolver.path_answer(needed)
        };
        let paths = Paths::new(resolver.table, Standing::Settled, path_answer);
        let mut search = Search::new(*resolver, query, reference.name(), paths);
        if let Some(used_edges) = used_edges {
            search.note_edges_in(used_edges);
        }
        (Outcome::of(search.run()), !search.met_limit)
    }

    fn plan(&self, query: &Query<'t, L>, name: Name<L::Namespace>) -> Plan<'t, L> {
        match query.origin {
            _ if query.is_free() => Plan::Share(Start::Outwards(ROOT)),
            _ if query.wants_limit => Plan::Search,
            Origin::Outwards(scope) if scope == query.viewer => self.plan_outwards(query, name),
            _ if query.up_to != END_OF_TEXT => Plan::Search,
            Origin::Member(Place::Path(before)) => {
                let Some(before) = self.file.table.try_reference(before) else {
                    return Plan::Search;
                };
                match target_in(&self.answers, before) {
                    Some(Ok(owner)) => match owner.members_place() {
                        Ok(_) => Plan::Share(Start::MembersOf(owner.pin())),
                        Err(failure) => Plan::Take(Err(failure)),
                    },
                    Some(Err(_)) => Plan::Take(Err(Failure::Unknowable)),
                    None => Plan::Search,
                }
            }
            Origin::Member(place) => Plan::Share(Start::Place(place)),
            Origin::Outwards(_) | Origin::Past(_) | Origin::Chosen(_) => Plan::Search,
        }
    }

    /// Passes the scopes in which a search could do nothing.
    fn plan_outwards(&self, query: &Query<'t, L>, name: Name<L::Namespace>) -> Plan<'t, L> {
        for scope in query.viewer.ancestors() {
            // A rule may treat a name that is written in the scope unlike one from further in.
            if !L::rules(scope.kind()).is_empty() {
                return Plan::Search;
            }
            let newest = scope.newest(name, Shelf::Ordinary);
            if let Some(binding) = newest.filter(|&binding| is_plainly_meant(binding, query)) {
                return Plan::Take(Ok(Found::itself(binding)));
            }
            let leads_on = leads_on(scope);
            if leads_on && query.up_to != END_OF_TEXT && query.up_to >= self.all_shown_from() {
                return Plan::Share(Start::Outwards(scope.idx));
            }
            if leads_on || newest.is_some() {
                let sees_all = query.up_to == END_OF_TEXT;
                return if sees_all {
                    Plan::Share(Start::Outwards(scope.idx))
                } else {
                    Plan::Search
                };
            }
        }
        Plan::Search
    }

    /// From this offset on, a search sees all that it can meet once it has come to a scope that leads on.
    fn all_shown_from(&self) -> TextSize {
        *self.all_shown_from.get_or_init(|| {
            let mut latest = TextSize::new(0);
            let mut is_met = vec![false; self.file.contents.scopes.len() as usize];
            for scope in self.file.scopes().filter(|&scope| leads_on(scope)) {
                for edge in scope.edges() {
                    latest = latest.max(edge.visible_from);
                }
                for outer in scope.ancestors() {
                    if mem::replace(&mut is_met[outer.idx.number() as usize], true) {
                        break;
                    }
                }
            }
            for binding in
                self.file.bindings().filter(|binding| binding.record.visible_from > 0.into())
            {
                if is_met[binding.record.scope.number() as usize] || binding.is_member() {
                    latest = latest.max(binding.record.visible_from);
                }
            }
            latest
        })
    }
}

impl Outcome {
    fn of<L: Language>(answer: Answer<'_, L>) -> Outcome {
        match answer {
            Ok(Found { direct, target, .. }) => Outcome {
                reply: Reply::found(target.pin()),
                alias: (direct != target).then(|| direct.pin()),
            },
            Err(failure) => Outcome { reply: Reply::failed(&failure), alias: None },
        }
    }
}

#[inline]
fn target_in<'t, L: Language>(
    answers: &Answers,
    reference: Reference<'t, L>,
) -> Option<Result<Binding<'t, L>, Failure>> {
    let reply = answers.replies[reference.idx.number() as usize].get()?;
    Some(reply.map(|target| reference.file.table.pinned_binding(target)))
}

/// Whether a search can find more in a scope than its own bindings.
fn leads_on<L: Language>(scope: Scope<'_, L>) -> bool {
    scope.extras().is_some_and(|extras| extras.shared.is_some() || extras.edges.is_some())
}

/// Whether a bare name that comes to the newest binding of a scope means that, with nothing else to consider.
fn is_plainly_meant<L: Language>(binding: Binding<'_, L>, query: &Query<'_, L>) -> bool {
    let is_in_sight = match query.chained {
        Some(chained) => chained.binding == Some(binding.idx),
        None => binding.record.visible_from <= query.up_to,
    };
    let scope = binding.scope();
    let has_rivals =
        scope.shared().is_some() || scope.edge_lists().is_some_and(|edges| edges.may_tie());
    is_in_sight
        && !has_rivals
        && binding.marks() & query.skipped == 0
        && binding.details().alias_of.is_none()
}

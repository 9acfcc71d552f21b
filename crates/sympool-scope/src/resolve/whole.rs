//! Resolving all of a file's references at once. Most ask what another has asked before.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::Found;
use super::paths::{Paths, Standing};
use super::search::Search;
use super::used_edges::UsedEdges;
use super::{Chained, Origin, Query, Resolver};
use crate::describe::{Bindings, Language, Name, Numbered, Place, ScopeIdx};
use crate::remember::{Answers, EdgeRef, Failure, Pin};
use crate::store::{END_OF_TEXT, ROOT};
use crate::table::{Binding, File, Reference, Scope};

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

/// What a reference leads to, or `None` for any failure.
type Reply = Option<Pinned>;

#[derive(Clone, Copy)]
struct Pinned {
    direct: Pin<Bindings>,
    target: Pin<Bindings>,
}

/// One pass over a file's references, in order.
struct Pass<'t, L: Language> {
    resolver: Resolver<'t, 't, L>,
    answers: Answers,
    /// `None` if the file has no edge.
    used_edges: Option<UsedEdges>,
    asked: FxHashMap<Question<L::Namespace>, Reply>,
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn answers(self) -> &'t Answers {
        self.memory().answers.get_or_init(|| Pass::over(self))
    }
}

impl<'t, L: Language> Reference<'t, L> {
    /// The binding at the end of any aliases, if its file has all its answers and the builder did not settle this one.
    #[inline]
    pub(crate) fn remembered_target(self) -> Option<Binding<'t, L>> {
        target_in(self.file.memory_so_far()?.answers.get()?, self)
    }

    /// Likewise the binding of the name itself.
    pub(crate) fn remembered_direct(self) -> Option<Binding<'t, L>> {
        let answers = self.file.memory_so_far()?.answers.get()?;
        match answers.aliases.get(&self.idx) {
            Some(&alias) => Some(self.file.table.pinned_binding(alias)),
            None => target_in(answers, self),
        }
    }
}

impl<'t, L: Language> Scope<'t, L> {
    /// The edges of this file by which a bare name in this scope finds a binding, or an overload of it.
    pub(crate) fn edges_to(self, wanted: Binding<'t, L>) -> FxHashSet<EdgeRef> {
        let (resolver, query) =
            (Resolver::new(self.file.table), Query::new(self, wanted.namespace()));
        let mut used_edges = UsedEdges::default();
        let path_answer = &mut |path: Reference<'t, L>| resolver.path_answer(path);
        let paths = Paths::new(resolver.table, Standing::Settled, path_answer);
        let mut search = Search::new(resolver, &query, wanted.name(), paths);
        search.note_edges_in(&mut used_edges);
        let is_found = match search.run() {
            Ok(found) => found.direct == wanted || found.target.is_beside(wanted),
            Err(Failure::Ambiguous(candidates)) => {
                candidates.all.iter().any(|&id| resolver.table.binding(id).is_beside(wanted))
            }
            Err(_) => false,
        };
        drop(search);
        if is_found { used_edges.0 } else { FxHashSet::default() }
    }
}

impl<'t, L: Language> Pass<'t, L> {
    fn over(file: File<'t, L>) -> Answers {
        let count = file.contents.references.len() as usize;
        let has_edges = file.scopes().any(|scope| scope.edge_lists().is_some());
        let mut pass = Pass {
            resolver: Resolver::new(file.table),
            answers: Answers { targets: vec![None; count], ..Answers::default() },
            used_edges: has_edges.then(UsedEdges::default),
            asked: FxHashMap::with_capacity_and_hasher(count.min(100), Default::default()),
        };
        file.fetch_registered();
        for reference in file.references() {
            if reference.settled().is_some() || reference.record.is_open() {
                continue;
            }
            let Some(Pinned { direct, target }) = pass.reply_to(reference) else { continue };
            pass.answers.targets[reference.idx.number() as usize] = Some(target);
            if direct != target {
                pass.answers.aliases.insert(reference.idx, direct);
            }
        }
        Answers { used_edges: pass.used_edges.unwrap_or_default().0, ..pass.answers }
    }

    fn reply_to(&mut self, reference: Reference<'t, L>) -> Reply {
        let query = Query::of(reference);
        if reference.is_defining() {
            // Its answer is worked out with those that it rests on. This search only notes the edges.
            if self.used_edges.is_some() {
                self.search(reference, &query);
            }
            return self.resolver.path_answer(reference).ok().map(Pinned::of);
        }
        let question = self.question(&query, reference);
        if let Some(&reply) = question.as_ref().and_then(|question| self.asked.get(question)) {
            return reply;
        }
        let (reply, holds_for_others) = self.search(reference, &query);
        if holds_for_others && let Some(question) = question {
            self.asked.insert(question, reply);
        }
        reply
    }

    /// Also tells whether the reply holds wherever in the file the question is asked.
    fn search(&mut self, reference: Reference<'t, L>, query: &Query<'t, L>) -> (Reply, bool) {
        let Pass { resolver, answers, used_edges, .. } = self;
        let path_answer = &mut |needed: Reference<'t, L>| {
            // What is not defining is the segment before this one, of which only the target counts.
            if !needed.is_defining()
                && let Some(target) = target_in(answers, needed)
            {
                return Ok(Found::itself(target));
            }
            resolver.path_answer(needed)
        };
        let paths = Paths::new(resolver.table, Standing::Settled, path_answer);
        let mut search = Search::new(*resolver, query, reference.name(), paths);
        if let Some(used_edges) = used_edges {
            search.note_edges_in(used_edges);
        }
        (search.run().ok().map(Pinned::of), !search.met_limit)
    }

    /// `None` if no other reference is likely to ask the same.
    fn question(
        &self,
        query: &Query<'t, L>,
        reference: Reference<'t, L>,
    ) -> Option<Question<L::Namespace>> {
        let name = reference.record.full_name();
        let start = match query.origin {
            _ if query.is_free() => Start::Outwards(ROOT),
            _ if query.up_to != END_OF_TEXT || query.wants_limit => return None,
            Origin::Outwards(scope) if scope == query.viewer => {
                let first = scope.ancestors().find(|&scope| has_a_say(scope, name))?;
                // A rule may treat a name that is written in the scope unlike one from further in.
                if !L::rules(first.kind()).is_empty() {
                    return None;
                }
                Start::Outwards(first.idx)
            }
            Origin::Member(Place::Path(before)) => {
                let before = reference.file.table.try_reference(before)?;
                Start::MembersOf(self.answers.targets[before.idx.number() as usize]?)
            }
            Origin::Member(place) => Start::Place(place),
            Origin::Outwards(_) | Origin::Past(_) | Origin::Chosen(_) => return None,
        };
        Some(Question { start, name, skipped: query.skipped, chained: query.chained })
    }
}

impl Pinned {
    fn of<L: Language>(found: Found<'_, L>) -> Pinned {
        Pinned { direct: found.direct.pin(), target: found.target.pin() }
    }
}

#[inline]
fn target_in<'t, L: Language>(
    answers: &Answers,
    reference: Reference<'t, L>,
) -> Option<Binding<'t, L>> {
    let target = answers.targets[reference.idx.number() as usize]?;
    Some(reference.file.table.pinned_binding(target))
}

/// Whether a search for a name could do anything in a scope but pass it.
fn has_a_say<L: Language>(scope: Scope<'_, L>, name: Name<L::Namespace>) -> bool {
    !L::rules(scope.kind()).is_empty()
        || scope.extras().is_some_and(|extras| extras.shared.is_some() || extras.edges.is_some())
        || scope.file.contents.newest(scope.idx, name).is_some()
}

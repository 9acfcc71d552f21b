//! "Did you mean": the nearest spelling, at a bounded cost.

use std::ops::ControlFlow;

use sympool_intern::{Pool, Resolve, Symbol};

use crate::describe::Language;
use crate::remember::Failure;
use crate::resolve::Query;
use crate::table::{Reference, Scope};

/// The work that all searches of one suggester share. A unit is about one byte compared.
const SHARED_BUDGET: usize = 40_000_000;

/// The work that a search may still do when the shared budget is spent.
const OWN_BUDGET: usize = 600;

/// No name is suggested that needs more edits than this, however long it is.
const MOST_EDITS: usize = 8;

/// Finds the name that a misspelt one was probably meant to be.
///
/// A name is near if it differs only in ASCII case, or by at most one edit in three characters, where an
/// edit adds, drops or changes a character or swaps two. Of equally near names, the first wins: the
/// one in the innermost scope.
///
/// Use one suggester for a whole run of checks. Its searches share a fixed budget that covers some
/// millions of candidates; once that is spent, each looks at the first few dozen only. So the cost
/// stays linear in the number of errors, and the answers are the same on every run.
///
/// ```
/// use sympool_intern::Pool;
/// use sympool_scope::Suggester;
///
/// let mut pool = Pool::new();
/// let [width, height, typo, other] = ["width", "height", "hieght", "depth"].map(|s| pool.intern(s));
///
/// let mut suggester = Suggester::new();
/// assert_eq!(suggester.among_in(&pool, typo, [width, height]), Some(height));
/// assert_eq!(suggester.among_in(&pool, other, [width, height]), None);
/// ```
#[derive(Debug, Clone)]
#[doc(alias("did you mean", "typo", "fuzzy", "levenshtein"))]
pub struct Suggester {
    budget: usize,
}

impl Suggester {
    /// Creates a suggester with its full budget.
    pub fn new() -> Suggester {
        Suggester { budget: SHARED_BUDGET }
    }

    /// [`for_reference_in`](Self::for_reference_in) for a [`Pool`] alone.
    #[deprecated(note = "use `for_reference_in`, which takes any pool")]
    pub fn for_reference<L: Language>(
        &mut self,
        pool: &Pool,
        reference: Reference<'_, L>,
    ) -> Option<Symbol> {
        self.for_reference_in(pool, reference)
    }

    /// [`for_lookup_in`](Self::for_lookup_in) for a [`Pool`] alone.
    #[deprecated(note = "use `for_lookup_in`, which takes any pool")]
    pub fn for_lookup<L: Language>(
        &mut self,
        pool: &Pool,
        scope: Scope<'_, L>,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Option<Symbol> {
        self.for_lookup_in(pool, scope, namespace, name)
    }

    /// [`among_in`](Self::among_in) for a [`Pool`] alone.
    #[deprecated(note = "use `among_in`, which takes any pool")]
    pub fn among(
        &mut self,
        pool: &Pool,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) -> Option<Symbol> {
        self.among_in(pool, name, candidates)
    }

    /// The nearest name that could be written in place of a reference. After a `.` or in a single import, that is a
    /// member of what comes before.
    pub fn for_reference_in<L: Language>(
        &mut self,
        pool: &dyn Resolve,
        reference: Reference<'_, L>,
    ) -> Option<Symbol> {
        self.for_query(pool, Query::of(reference), reference.name())
    }

    /// The nearest name that [`Scope::lookup`] would find. With [`Builder::scope`](crate::Builder::scope),
    /// that is the nearest declared so far.
    pub fn for_lookup_in<L: Language>(
        &mut self,
        pool: &dyn Resolve,
        scope: Scope<'_, L>,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Option<Symbol> {
        self.for_query(pool, Query::new(scope, namespace), name)
    }

    /// The nearest of any candidates, such as the members of one scope or the keywords.
    pub fn among_in(
        &mut self,
        pool: &dyn Resolve,
        name: Symbol,
        candidates: impl IntoIterator<Item = Symbol>,
    ) -> Option<Symbol> {
        self.search(pool, name, |search| {
            candidates
                .into_iter()
                .try_for_each(|candidate| search.consider(Some(candidate), || true))
        })
    }

    fn for_query<L: Language>(
        &mut self,
        pool: &dyn Resolve,
        query: Query<'_, L>,
        name: Symbol,
    ) -> Option<Symbol> {
        self.search(pool, name, |search| {
            query.walk_names(&mut |candidate, query| {
                let is_declared =
                    |name| matches!(query.answer(name), Ok(_) | Err(Failure::Ambiguous(_)));
                search.consider(candidate, || candidate.is_some_and(is_declared))
            })
        })
    }

    fn search(
        &mut self,
        pool: &dyn Resolve,
        name: Symbol,
        walk: impl FnOnce(&mut Search<'_>) -> ControlFlow<()>,
    ) -> Option<Symbol> {
        let text = pool.try_resolve(name)?;
        let length = text.chars().count();
        let mut search = Search {
            pool,
            text,
            length,
            letters: letters(text),
            // One character changed out of one is another name, not a slip.
            most_edits: (length / 3).clamp(1, MOST_EDITS).min(length.saturating_sub(1)),
            budget: self.budget + OWN_BUDGET,
            best: None,
        };
        let _ = walk(&mut search);
        self.budget = self.budget.min(search.budget);
        search.best
    }
}

impl Default for Suggester {
    fn default() -> Suggester {
        Suggester::new()
    }
}

struct Search<'p> {
    pool: &'p dyn Resolve,
    text: &'p str,
    length: usize,
    letters: u64,
    /// What a candidate may need to beat `best`.
    most_edits: usize,
    budget: usize,
    best: Option<Symbol>,
}

impl Search<'_> {
    /// `is_fit` is asked only about a candidate that would be the best so far.
    fn consider(
        &mut self,
        candidate: Option<Symbol>,
        is_fit: impl Fn() -> bool,
    ) -> ControlFlow<()> {
        let text = candidate.and_then(|candidate| self.pool.try_resolve(candidate));
        self.spend(2 + text.map_or(0, str::len))?;
        let Some(text) = text.filter(|&text| text != self.text) else {
            return ControlFlow::Continue(());
        };
        if text.eq_ignore_ascii_case(self.text) && is_fit() {
            self.best = candidate;
            return ControlFlow::Break(());
        }
        // An edit changes the length by at most one, and the set of letters by at most two.
        if text.chars().count().abs_diff(self.length) > self.most_edits
            || (letters(text) ^ self.letters).count_ones() as usize > 2 * self.most_edits
        {
            return ControlFlow::Continue(());
        }
        let (ours, theirs) = differing_parts(self.text, text);
        self.spend(ours.len().saturating_mul(theirs.len()).saturating_add(32))?;
        let edits = strsim::osa_distance(ours, theirs);
        if edits <= self.most_edits && is_fit() {
            self.best = candidate;
            self.most_edits = edits - 1;
        }
        ControlFlow::Continue(())
    }

    fn spend(&mut self, cost: usize) -> ControlFlow<()> {
        self.budget = self.budget.saturating_sub(cost);
        if self.budget == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The characters of a text as a set, folded into 64 bits.
fn letters(text: &str) -> u64 {
    text.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 64))
}

/// Two texts without the start and the end that they share.
fn differing_parts<'a>(a: &'a str, b: &'a str) -> (&'a str, &'a str) {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let start = shared(a.chars(), b.chars());
    let (a, b) = (&a[start..], &b[start..]);
    let end = shared(a.chars().rev(), b.chars().rev());
    (&a[..a.len() - end], &b[..b.len() - end])
}

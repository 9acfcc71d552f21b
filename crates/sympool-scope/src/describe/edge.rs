//! A way from one scope to the members of another.

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::{Place, Reach};

pub(crate) const SINGLE_RANK: u8 = 1;
const USUAL_RANK: u8 = 2;
pub(crate) const PRELUDE_RANK: u8 = u8::MAX;

/// Brings all the members of a place into a scope, for [`Builder::add_edge`](crate::Builder::add_edge): a glob import,
/// a base class, a `using namespace`.
///
/// A scope is asked for a name rank by rank, its own bindings first, and the first rank that knows the name decides.
/// Several ways to one binding are no ambiguity, and edges may form cycles.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let mut pool = Pool::new();
/// # let [base, derived, size] = ["Base", "Derived", "size"].map(|name| pool.intern(name));
/// # let mut table = SymbolTable::<Toy>::new();
/// # let (file, range) = (table.add_file(()), TextRange::default());
/// // class Base { size } class Derived: Base { size }
/// let mut builder = table.build(file);
/// let class = builder.declare(Declaration::new((), base, range, ())).unwrap();
/// builder.enter_scope_of(class, (), 0.into());
/// let field = builder.declare(Declaration::new((), size, range, ()).exported()).unwrap();
/// builder.leave_scope(0.into());
///
/// let class = builder.declare(Declaration::new((), derived, range, ())).unwrap();
/// let parent = builder.record(Use::new((), base, range).in_order());
/// builder.enter_scope_of(class, (), 0.into());
/// builder.add_edge(Edge::new(parent, range).exported());
/// assert_eq!(builder.refer((), size, range), Ok(field));
/// ```
#[derive(Debug, Clone)]
#[must_use = "an edge has no effect until it is passed to `Builder::add_edge`"]
#[doc(alias("glob", "wildcard", "inheritance", "reexport"))]
pub struct Edge {
    pub(crate) target: Place,
    pub(crate) range: TextRange,
    pub(crate) rank: u8,
    pub(crate) tie: Tie,
    pub(crate) reach: Reach,
    pub(crate) visible_from: TextSize,
    pub(crate) skipped: u8,
    pub(crate) excepted: Vec<Symbol>,
    pub(crate) lifted: bool,
    /// The index of the [`Import`](crate::Import) that this edge stands for.
    pub(crate) import: Option<u32>,
}

/// What happens when a rank offers several bindings of a name. The rank's first edge in a scope decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Tie {
    /// Each use of the name is [ambiguous](crate::Unresolved::Ambiguous).
    Ambiguous,
    /// The one that is written first wins, as among a class's bases where none is shared.
    First,
    /// The one that is written last wins, as among Python's `from … import *`.
    Last,
}

impl Edge {
    /// An edge to `target` that is written at `range`. It serves the bare names in its scope, at every offset.
    pub fn new(target: impl Into<Place>, range: TextRange) -> Edge {
        Edge {
            target: target.into(),
            range,
            rank: USUAL_RANK,
            tie: Tie::Ambiguous,
            reach: Reach::Inside,
            visible_from: TextSize::new(0),
            skipped: 0,
            excepted: Vec::new(),
            lifted: false,
            import: None,
        }
    }

    /// Sets the rank, which is 2 by default. A lower one shadows a higher one.
    ///
    /// The scope's own bindings have rank 0, so an edge of that rank ties with them. An [`Import`](crate::Import) of
    /// one name has 1, and of all names 2. At 255, in the outermost scope, an edge is a prelude.
    pub fn rank(self, rank: u8) -> Edge {
        Edge { rank, ..self }
    }

    /// Says how a tie in this edge's rank ends. By default it is ambiguous.
    pub fn tie(self, tie: Tie) -> Edge {
        Edge { tie, ..self }
    }

    /// Makes what the edge brings in members of its scope too, as with a base class or Rust's `pub use a::*`.
    pub fn exported(self) -> Edge {
        Edge { reach: Reach::Everywhere, ..self }
    }

    /// Like [`exported`](Self::exported), for what is written within one place.
    pub fn exported_to(self, place: impl Into<Place>) -> Edge {
        Edge { reach: Reach::Within(place.into()), ..self }
    }

    /// Like [`exported`](Self::exported), but no bare name sees the edge: JavaScript's `export * from`.
    pub fn exported_only(self) -> Edge {
        Edge { reach: Reach::Outside, ..self }
    }

    /// Hides the edge before an offset, from uses that are [in order](crate::Use::in_order) and questions by offset.
    pub fn visible_from(self, offset: TextSize) -> Edge {
        Edge { visible_from: offset, ..self }
    }

    /// Leaves out one more name.
    pub fn except(mut self, name: Symbol) -> Edge {
        self.excepted.push(name);
        self
    }

    /// Leaves out the bindings that have any of these [marks](crate::Declaration::marked).
    pub fn skipping(self, marks: u8) -> Edge {
        Edge { skipped: self.skipped | marks, ..self }
    }

    /// Follows the rule of C++'s `using namespace`. To a bare name, the target's members seem to be declared in the
    /// innermost scope that holds both the edge and the target, and so do those of the target's own lifted edges.
    pub fn lifted(self) -> Edge {
        Edge { lifted: true, ..self }
    }

    /// Where the edge is written.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Whether it passes its names on, if only [to a place](Self::exported_to).
    pub fn is_passed_on(&self) -> bool {
        self.reach != Reach::Inside
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Place> + use<> {
        [self.target].into_iter().chain(self.reach.place())
    }
}

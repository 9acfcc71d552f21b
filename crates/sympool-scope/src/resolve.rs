//! The one resolver, which every question goes through.
//!
//! # Phases
//!
//! 1. **The builder** settles what it can from a file's own chains. How far that holds is the file's
//!    [`Trust`](crate::store::Trust). Everything else waits until somebody asks.
//! 2. **A [`Query`]** says where a name is written and where to start: outwards from a scope, or among the members of a
//!    place.
//! 3. **A [`search`]** answers it. It asks each scope for its own binding, then for those of its other parts
//!    ([`packages`]), and then follows its edges rank by rank. The first rank that knows the name decides.
//! 4. **Paths.** A search may need to know where another reference leads: the segment before it, or the path of an
//!    alias or an edge that it meets. It asks [`paths`]. Behind that, [`order`] resolves them depth first and remembers
//!    them, and [`cycles`] solves those that rest on one another.
//! 5. **Whole files.** [`whole`] resolves all of a file's references at once, each distinct query once.
//!
//! A search only looks names up. It consults three helpers, none of which knows the others: [`privacy`] for who may see
//! a member, [`trial`] for how things are spelled while a rename is tried, and [`used_edges`] to note which imports were
//! needed.
//!
//! Walking every edge is the definition of the answer, and is slow where edges are many. There [`graphs`] and
//! [`forwards`] let a search skip what cannot matter. They change no answer, which the property tests check by running
//! each program with and without them.
//!
//! # Words
//!
//! | word | is |
//! | --- | --- |
//! | viewer | the scope, or the file, in which the name is written |
//! | member | a binding that can be found from outside its scope, if only from some place |
//! | part | one file's piece of a shared scope |
//! | view | the parts that a file sees through its imports |
//! | whole edge | one that may bring any name, unlike an import of one name |
//! | defining reference | a segment of the path of an alias, of an edge, of a binding's members or of a limit |
//! | circular reference | a defining one that is on a cycle of them, or needs one that is |
//! | claim | what a scope does when it has the name but cannot give it: a private member, a broken import of one name |
//! | audience | the scope within which a private member must be visible, for the way taken so far |
//! | stop | a scope that may have something to say about a name |

mod answer;
mod cycles;
mod forwards;
mod free;
mod graphs;
mod names;
mod order;
mod packages;
mod paths;
mod privacy;
mod query;
mod resolver;
mod search;
mod trial;
mod used_edges;
mod whole;

pub(crate) use self::answer::{Answer, Found};
pub(crate) use self::packages::{Registered, Wanted};
pub(crate) use self::privacy::Audience;
pub(crate) use self::query::{Chained, Origin, Query};
pub(crate) use self::resolver::Resolver;
pub(crate) use self::trial::{Respelling, Trial};

//! Mark and sweep, over one pool or several. Marking only reads, so a `Trace` that panics leaves them as they were.

use core::fmt;

use crate::id::Id;
use crate::marks::Marks;
use crate::trace::Target;
use crate::{PurgeReport, Trace, Tracer};

/// Purges several pools in one step, and follows the handles in their values from pool to pool.
///
/// Value pools that refer to each other need this: purged one by one, with the other as a root, they would keep each
/// other's garbage for ever. The reports are in the order of the pools.
///
/// ```
/// # use sympool_intern::{Pool, Symbol, Trace, Tracer, ValueId, ValuePool, purge_together};
/// type Fields = Vec<(Symbol, ValueId<Type>)>;
///
/// #[derive(PartialEq, Eq, Hash)]
/// struct Type(Option<ValueId<Fields>>);
/// # impl Trace for Type { fn trace(&self, tracer: &mut Tracer<'_>) { self.0.trace(tracer) } }
///
/// let (mut names, mut types, mut lists) = (Pool::new(), ValuePool::new(), ValuePool::<Fields>::new());
/// let unit = types.intern(Type(None));
/// let [kept, _] = ["x", "y"].map(|name| types.intern(Type(Some(lists.intern(vec![(names.intern(name), unit)])))));
///
/// let reports = purge_together([&mut names, &mut types, &mut lists], &kept);
/// assert_eq!(reports.map(|report| (report.kept, report.freed)), [(1, 1), (2, 1), (1, 1)]);
/// ```
pub fn purge_together<const N: usize, R: Trace + ?Sized>(
    pools: [&mut dyn Purge; N],
    roots: &R,
) -> [PurgeReport; N] {
    let pools = pools.map(|pool| pool.as_member().0);
    let mut tracer = Tracer::new(pools.iter().map(|pool| pool.target()));
    roots.trace(&mut tracer);
    for pool in &pools {
        pool.trace_own_roots(&mut tracer);
    }
    while let Some((pool, id)) = tracer.next_pending() {
        pools[pool].trace_entry(id, &mut tracer);
    }
    let mut found = tracer.finish().into_iter();
    pools.map(|pool| pool.sweep(found.next().expect("each pool has a target")))
}

/// A pool that [`purge_together`] takes: a [`Pool`](crate::Pool), a [`BytePool`](crate::BytePool) or a
/// [`ValuePool`](crate::ValuePool). Only this crate can implement it.
pub trait Purge {
    #[doc(hidden)]
    fn as_member(&mut self) -> Member<'_>;
}

/// Keeps the steps of a purge, which are only sound in their order, out of users' reach.
pub struct Member<'a>(pub(crate) &'a mut dyn Collect);

impl fmt::Debug for Member<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Member").finish_non_exhaustive()
    }
}

/// The steps of a purge, in order.
pub(crate) trait Collect {
    fn target(&self) -> Target<'_>;

    /// Traces what the pool keeps whatever the roots are.
    fn trace_own_roots(&self, _tracer: &mut Tracer<'_>) {}

    /// Traces the contents of an entry, if the target is [transitive](Target::transitive).
    fn trace_entry(&self, _id: Id, _tracer: &mut Tracer<'_>) {}

    fn sweep(&mut self, found: Found) -> PurgeReport;
}

/// What tracing found out about one pool.
#[derive(Debug, Default)]
pub(crate) struct Found {
    pub(crate) marks: Marks,
    pub(crate) stale_roots: usize,
}

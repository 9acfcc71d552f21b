//! What a pool reports about itself and about a purge.

/// A pool's size, the health of its hash table, and what has happened to it.
///
/// A child pool's figures leave out its frozen base, except for [`names`](Stats::names) and
/// [`predefined`](Stats::predefined).
///
/// ```
/// # use sympool_intern::Pool;
/// let mut pool = Pool::builder().count_hits(true).build();
/// pool.intern("alpha");
/// pool.intern("alpha");
/// let stats = pool.stats();
/// assert_eq!((stats.names, stats.text_bytes), (1, 5));
/// assert_eq!((stats.hits, stats.bytes_saved), (Some(1), Some(5)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Live names, predefined ones included.
    pub names: usize,
    /// Predefined names.
    pub predefined: usize,
    /// The total length of the live names.
    pub text_bytes: usize,
    /// Heap bytes held for text, slots, the table and its cache.
    pub reserved_bytes: usize,
    /// The part of `reserved_bytes` that serves no live name: spare capacity, and the record of vacant slots.
    pub wasted_bytes: usize,
    /// The share of the table that is filled, from 0 to 1.
    pub load: f64,
    /// The groups of 16 entries that finding a name reads, on average. Zero in an empty pool.
    pub mean_probe_length: f64,
    /// The most groups that finding any one name reads.
    pub max_probe_length: usize,
    /// Slots that have used all their generations and will not be used again.
    pub retired_slots: usize,
    /// The new names that the pool can still take in its life. See [`Pool::wear`](crate::Pool::wear).
    pub names_left: u64,
    /// Purges so far, calls to `clear` included.
    pub purges: u64,
    /// Names that a limit refused.
    pub refusals: u64,
    /// Times that an interned name was already there, if [counted](crate::PoolBuilder::count_hits).
    pub hits: Option<u64>,
    /// The total length of those hits, if counted.
    pub bytes_saved: Option<u64>,
}

/// What a purge did.
///
/// ```
/// # use sympool_intern::Pool;
/// let mut pool = Pool::new();
/// let kept = pool.intern("kept");
/// pool.intern("dropped");
/// let report = pool.purge(&kept);
/// assert_eq!((report.kept, report.freed, report.freed_bytes), (1, 1, 7));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PurgeReport {
    /// Entries that are still in the pool.
    pub kept: usize,
    /// Entries that were freed.
    pub freed: usize,
    /// The total length of the freed names, or the size of the freed values with their
    /// [weights](crate::ValuePool::set_weight).
    pub freed_bytes: usize,
    /// How often the roots held a handle that was already stale: a sign that an earlier purge lacked a root.
    pub stale_roots: usize,
}

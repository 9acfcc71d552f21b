//! Finding a forgotten root.

use crate::{Pool, PoolBuilder, Symbol};

impl PoolBuilder {
    /// Whether purges keep the names that they free, to help you find a forgotten root. Off by default.
    ///
    /// The pool then remembers all that the last purge freed, and 65,536 names from the purges before. Resolving one
    /// of their symbols still panics, but the message gives the name.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::builder().audit_purges(true).build();
    /// let (kept, forgotten) = (pool.intern("kept"), pool.intern("forgotten"));
    /// pool.purge(&kept);
    /// assert!(pool.last_freed().eq([(forgotten, "forgotten")]));
    ///
    /// assert_eq!(pool.purge(&[kept, forgotten]).stale_roots, 1);
    /// assert_eq!(pool.former_name(forgotten), Some("forgotten"));
    /// ```
    pub fn audit_purges(mut self, audits_purges: bool) -> PoolBuilder {
        self.settings.audits_purges = audits_purges;
        self
    }
}

impl Pool {
    /// What the last purge freed, by index. Nothing unless purges are [audited](PoolBuilder::audit_purges).
    pub fn last_freed(&self) -> impl ExactSizeIterator<Item = (Symbol, &str)> {
        self.store.last_freed().map(|(id, name)| (Symbol(id), name))
    }

    /// The name that a stale symbol had, if purges are [audited](PoolBuilder::audit_purges) and it is still
    /// remembered. This searches all that are.
    pub fn former_name(&self, symbol: Symbol) -> Option<&str> {
        self.store.former_name(symbol.0)
    }
}

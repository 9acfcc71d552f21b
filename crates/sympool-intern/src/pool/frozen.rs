//! A read-only pool that many child pools are layered over.

use alloc::sync::Arc;
use core::ops::Deref;

use crate::Pool;
use crate::store::Store;

/// A pool that no longer changes, such as a prelude or a schema. From [`Pool::freeze`].
///
/// Cloning it shares it, on any thread. It dereferences to [`Pool`] for reading.
///
/// ```
/// # use sympool_intern::Pool;
/// let mut prelude = Pool::new();
/// let print = prelude.intern("print");
/// let prelude = prelude.freeze();
///
/// let mut request = prelude.child();
/// assert_eq!(request.intern("print"), print);
/// let local = request.intern("total");
/// request.clear();
/// assert!(request.contains(print) && !request.contains(local));
/// ```
#[derive(Clone, Debug)]
pub struct FrozenPool {
    /// A child that never gets a name of its own.
    view: Arc<Pool>,
}

impl Pool {
    /// Ends all changes to this pool, so that [children](FrozenPool::child) can share it. Symbols keep their values.
    ///
    /// Freezing a child copies its base's names into the result, so no lookup ever passes more than two layers.
    ///
    /// # Panics
    ///
    /// If a child and its base together hold more than 4 GiB of text.
    #[track_caller]
    pub fn freeze(self) -> FrozenPool {
        let mut base =
            self.store.flatten().unwrap_or_else(|error| panic!("cannot freeze the pool: {error}"));
        base.shrink_to_fit();
        FrozenPool { view: Arc::new(Pool::from_store(Store::over(Arc::new(base)))) }
    }
}

impl FrozenPool {
    /// A pool that starts with these names, without copying them or allocating.
    ///
    /// The base's symbols are valid in every child and are never purged from it. A child's own symbols mean nothing
    /// in its siblings, earlier ones included: there they may yield other names. For symbols that go stale instead,
    /// keep one child and [clear](Pool::clear) it.
    ///
    /// It has the base's settings, and the limits apply to its own names alone.
    pub fn child(&self) -> Pool {
        Pool::clone(&self.view)
    }
}

impl Deref for FrozenPool {
    type Target = Pool;

    fn deref(&self) -> &Pool {
        &self.view
    }
}

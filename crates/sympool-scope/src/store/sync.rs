//! What the threads that ask one table share: the standard primitives, or loom's when its model is checked.

use std::sync::PoisonError;
#[cfg(not(sympool_loom))]
pub(crate) use std::sync::{Mutex, MutexGuard, OnceLock};

#[cfg(sympool_loom)]
pub(crate) use sympool_intern::loom_model::{Mutex, MutexGuard, OnceLock};

/// Every value under a lock here is whole between any two steps, so a panic elsewhere does not spoil it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

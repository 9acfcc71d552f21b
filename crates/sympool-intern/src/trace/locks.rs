//! `Trace` for locks. Waiting for one that the purging thread holds would never end.

use core::any::type_name;
use core::ops::Deref;
use core::time::Duration;
use std::sync::{Mutex, RwLock, TryLockError, TryLockResult};
use std::time::Instant;

use super::{Place, Trace, Tracer};

/// A lock does not say which thread holds it, so time has to tell.
const PATIENCE: Duration = Duration::from_secs(5);
const PAUSE: Duration = Duration::from_micros(50);

/// Waits for the lock, and panics after five seconds, which leaves the pool unchanged. If you hold the lock, or another
/// thread may for that long, lock it yourself and give the guard as the root.
impl<T: Trace + ?Sized> Trace for Mutex<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        trace_locked(self, || self.try_lock(), tracer);
    }
}

/// Waits for a writer as for a `Mutex`.
impl<T: Trace + ?Sized> Trace for RwLock<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        trace_locked(self, || self.try_read(), tracer);
    }
}

fn trace_locked<Lock: ?Sized, Guard: Deref<Target: Trace>>(
    lock: &Lock,
    try_lock: impl Fn() -> TryLockResult<Guard>,
    tracer: &mut Tracer<'_>,
) {
    // A cycle leads back to a lock whose contents are being traced.
    if !tracer.locks.insert(Place::of(lock)) {
        return;
    }
    let mut waiting_since = None;
    let guard = loop {
        match try_lock() {
            Ok(guard) => break guard,
            Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => {}
        }
        assert!(
            waiting_since.get_or_insert_with(Instant::now).elapsed() < PATIENCE,
            "cannot purge: a root, `{}`, has been locked for {PATIENCE:?}. \
             If this thread holds the lock, give the guard as the root",
            type_name::<Lock>()
        );
        std::thread::sleep(PAUSE);
    };
    Guard::Target::trace(&guard, tracer);
    tracer.locks.remove(&Place::of(lock));
}

//! Work done on many threads, with the results taken in order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

/// As many as were asked for, or else one for each core.
pub(crate) fn thread_count(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

/// Gives `consume` the result of `work` for each item, in order and on this thread, while `jobs` others work ahead.
/// With one job, or no thread to be had, this thread does each piece of work when its result is asked for.
pub(crate) fn stream<T: Sync, R: Send, O>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    consume: impl FnOnce(&mut dyn Iterator<Item = R>) -> O,
) -> O {
    let is_wanted = AtomicBool::new(true);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(jobs.min(items.len()));
        let produce = || {
            let work = |item: &T| is_wanted.load(Ordering::Relaxed).then(|| work(item));
            map_in_order(items, jobs, work, move |result| _ = sender.send(result));
        };
        if jobs.min(items.len()) < 2 || thread::Builder::new().spawn_scoped(scope, produce).is_err()
        {
            return consume(&mut items.iter().map(&work));
        }
        let outcome = consume(&mut receiver.into_iter().flatten());
        is_wanted.store(false, Ordering::Relaxed);
        outcome
    })
}

/// Calls `take` on the result of `work` for each item, in the order of the items, using at most `jobs` threads
/// with this one among them.
pub(crate) fn map_in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    take: impl FnMut(R) + Send,
) {
    let next_item = AtomicUsize::new(0);
    let queue = Mutex::new((BTreeMap::new(), 0, take));
    let worker = || {
        loop {
            let index = next_item.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return };
            let result = work(item);
            let (waiting, taken, take) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(taken) {
                take(result);
                *taken += 1;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(items.len()) {
            // When the system has no more threads to give, those that there are do all the work.
            if thread::Builder::new().spawn_scoped(scope, worker).is_err() {
                break;
            }
        }
        worker();
    });
}

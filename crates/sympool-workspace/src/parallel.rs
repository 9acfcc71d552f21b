//! Work done on many threads.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

/// A parser that recurses must not fare worse on a worker than on the main thread, which usually has 8 MiB.
const STACK_SIZE: usize = 16 << 20;

/// The result of `work` for each item, in order. This thread is one of the `jobs`.
pub(crate) fn map<T: Send, R: Send>(
    items: Vec<T>,
    jobs: usize,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let results = map_until(items, jobs, work, &mut |_| ControlFlow::Continue(()));
    results.continue_value().expect("nothing stops it")
}

/// The same, and tells `tick` now and then on this thread how many items were begun. If that breaks, no more are.
pub(crate) fn map_until<T: Send, R: Send>(
    items: Vec<T>,
    jobs: usize,
    work: impl Fn(T) -> R + Sync,
    tick: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<(), Vec<R>> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(Some(items.into_iter().zip(&mut results).enumerate()));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || lock().as_mut()?.next();
    let worker = |tick: &mut dyn FnMut(usize) -> ControlFlow<()>| {
        while let Some((index, (item, result))) = next() {
            match tick(index) {
                ControlFlow::Continue(()) => *result = Some(work(item)),
                ControlFlow::Break(()) => *lock() = None,
            }
        }
    };
    thread::scope(|scope| {
        // When the system has no more threads to give, those that there are do all the work.
        let spawn = |_| {
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            builder.spawn_scoped(scope, || worker(&mut |_| ControlFlow::Continue(()))).ok()
        };
        let others: Vec<_> = (1..jobs).map_while(spawn).collect();
        worker(tick);
        for other in others {
            other.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    });
    if lock().is_none() {
        return ControlFlow::Break(());
    }
    drop(queue);
    let results = results.into_iter().map(|result| result.expect("each item was worked on"));
    ControlFlow::Continue(results.collect())
}

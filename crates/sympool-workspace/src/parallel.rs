//! Work done on many threads.

use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

/// A parser that recurses must not fare worse on a worker than on the main thread, which usually has 8 MiB.
const STACK_SIZE: usize = 16 << 20;

/// The result of `work` for each item, in order. This thread is one of the `jobs`, and tells `tick` now and then how
/// many items were begun.
pub(crate) fn map<T: Send, R: Send>(
    items: Vec<T>,
    jobs: usize,
    work: impl Fn(T) -> R + Sync,
    tick: &mut dyn FnMut(usize),
) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.into_iter().zip(&mut results).enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = |tick: &mut dyn FnMut(usize)| {
        while let Some((index, (item, result))) = next() {
            tick(index);
            *result = Some(work(item));
        }
    };
    thread::scope(|scope| {
        // When the system has no more threads to give, those that there are do all the work.
        let spawn = |_| {
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            builder.spawn_scoped(scope, || worker(&mut |_| {})).ok()
        };
        let others: Vec<_> = (1..jobs).map_while(spawn).collect();
        worker(tick);
        for other in others {
            other.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    });
    drop(queue);
    results.into_iter().map(|result| result.expect("each item was worked on")).collect()
}

//! Work done on many threads.

mod queue;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::{panic, thread};

use self::queue::Queue;

/// A parser that recurses must not fare worse on a worker than on the main thread, which usually has 8 MiB.
const STACK_SIZE: usize = 16 << 20;

/// Does `work` for each item on up to `jobs` threads, of which this is one, and hands over the results in order.
///
/// `take` runs on this thread, between its own pieces of work. It gets the results that are ready, which may be none,
/// and the number of items that were begun. If it breaks, no more are begun. No thread gets more than `lead` items
/// ahead of it, which bounds the memory of results that wait.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut squares = Vec::new();
/// let _ = sympool_workspace::map_in_order(vec![1, 2, 3], 2, 8, |n| n * n, |ready, _| {
///     squares.append(ready);
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(squares, [1, 4, 9]);
/// ```
///
/// # Panics
///
/// When `work` or `take` does.
pub fn map_in_order<T: Send, R: Send, B>(
    items: Vec<T>,
    jobs: usize,
    lead: usize,
    work: impl Fn(T) -> R + Sync,
    take: impl FnMut(&mut Vec<R>, usize) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let jobs = jobs.min(items.len());
    let queue = Queue::new(items, lead);
    thread::scope(|scope| {
        // When the system has no more threads to give, those that there are do all the work.
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn_scoped(scope, || queue.help(&work))
                .ok()
        };
        let others: Vec<_> = (1..jobs).map_while(spawn).collect();
        let outcome = queue.lead(&work, take);
        for other in others {
            other.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
        outcome
    })
}

/// As many threads as were asked for, or else one for each core.
pub fn thread_count(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

/// The result of `work` for each item, in order.
pub fn map_on_threads<T: Send, R: Send>(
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
    let (count, mut results) = (items.len(), Vec::with_capacity(items.len()));
    map_in_order(items, jobs, usize::MAX, work, |ready, begun| {
        results.append(ready);
        if begun < count { tick(begun) } else { ControlFlow::Continue(()) }
    })?;
    ControlFlow::Continue(results)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn results_come_in_order_and_no_thread_leads_by_more_than_it_may() {
        for (jobs, lead) in [(1, 1), (3, 1), (3, 4), (8, usize::MAX)] {
            let mut all = Vec::new();
            let outcome = map_in_order(
                (0..300).collect(),
                jobs,
                lead,
                |n: usize| n,
                |ready, begun| {
                    assert!(begun - all.len() <= lead);
                    all.append(ready);
                    ControlFlow::<()>::Continue(())
                },
            );
            assert!(outcome.is_continue() && all.into_iter().eq(0..300));
        }
    }

    #[test]
    fn a_break_stops_the_work() {
        let done = AtomicUsize::new(0);
        let work = |_: usize| done.fetch_add(1, Ordering::Relaxed);
        let outcome =
            map_in_order((0..300).collect(), 3, 4, work, |_, _| ControlFlow::Break("stop"));
        assert!(outcome == ControlFlow::Break("stop") && done.into_inner() <= 8);
    }

    #[test]
    fn a_panic_on_any_thread_leaves_none_waiting() {
        for failing in 0..6 {
            let work = |n: usize| assert_ne!(n, failing);
            let run = || {
                map_in_order((0..50).collect(), 3, 2, work, |_, _| ControlFlow::<()>::Continue(()))
            };
            assert!(panic::catch_unwind(run).is_err());
        }
    }
}

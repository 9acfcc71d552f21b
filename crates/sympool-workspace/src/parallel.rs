//! Work done on many threads.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::{panic, thread, vec};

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
    let state = State {
        items: items.into_iter(),
        results: VecDeque::new(),
        taken: 0,
        sleepers: 0,
        is_stopped: false,
    };
    let queue = Queue { state: Mutex::new(state), has_changed: Condvar::new(), lead: lead.max(1) };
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

struct Queue<T, R> {
    state: Mutex<State<T, R>>,
    has_changed: Condvar,
    lead: usize,
}

struct State<T, R> {
    items: vec::IntoIter<T>,
    /// One for each item that was begun and not yet taken.
    results: VecDeque<Option<R>>,
    taken: usize,
    /// How many threads wait. Waking none would still be a call of the system.
    sleepers: usize,
    is_stopped: bool,
}

type Locked<'a, T, R> = MutexGuard<'a, State<T, R>>;

/// Stops all threads when the leader is done or any thread panics, since they would wait for it for ever.
struct Stopper<'a, T, R> {
    queue: &'a Queue<T, R>,
    is_leader: bool,
}

impl<T, R> Queue<T, R> {
    fn lead<B>(
        &self,
        work: &impl Fn(T) -> R,
        mut take: impl FnMut(&mut Vec<R>, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let _stopper = Stopper { queue: self, is_leader: true };
        let (mut ready, mut state) = (Vec::new(), self.lock());
        loop {
            while let Some(Some(_)) = state.results.front() {
                ready.extend(state.results.pop_front().flatten());
            }
            state.taken += ready.len();
            let begun = state.taken + state.results.len();
            self.wake(&state);
            drop(state);
            take(&mut ready, begun)?;
            ready.clear();

            state = self.lock();
            if state.is_stopped || state.items.len() == 0 && state.results.is_empty() {
                return ControlFlow::Continue(());
            } else if self.has_work(&state) {
                state = self.work_on_next(state, work);
            } else if let Some(None) = state.results.front() {
                state = self.sleep(state);
            }
        }
    }

    fn help(&self, work: &impl Fn(T) -> R) {
        let _stopper = Stopper { queue: self, is_leader: false };
        let mut state = self.lock();
        while !state.is_stopped && state.items.len() > 0 {
            state = if self.has_work(&state) {
                self.work_on_next(state, work)
            } else {
                self.sleep(state)
            };
        }
    }

    fn has_work(&self, state: &State<T, R>) -> bool {
        state.items.len() > 0 && state.results.len() < self.lead
    }

    fn work_on_next<'a>(
        &'a self,
        mut state: Locked<'a, T, R>,
        work: &impl Fn(T) -> R,
    ) -> Locked<'a, T, R> {
        let item = state.items.next().expect("there is work");
        let index = state.taken + state.results.len();
        state.results.push_back(None);
        drop(state);
        let result = work(item);
        let mut state = self.lock();
        let place = index - state.taken;
        state.results[place] = Some(result);
        self.wake(&state);
        state
    }

    fn sleep<'a>(&self, mut state: Locked<'a, T, R>) -> Locked<'a, T, R> {
        state.sleepers += 1;
        let mut state = self.has_changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        state
    }

    fn wake(&self, state: &State<T, R>) {
        if state.sleepers > 0 {
            self.has_changed.notify_all();
        }
    }

    fn lock(&self) -> Locked<'_, T, R> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T, R> Drop for Stopper<'_, T, R> {
    fn drop(&mut self) {
        if self.is_leader || thread::panicking() {
            let mut state = self.queue.lock();
            state.is_stopped = true;
            self.queue.wake(&state);
        }
    }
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

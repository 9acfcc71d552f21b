//! The items and results that the threads of one piece of work share.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::PoisonError;
use std::{thread, vec};

// xtask/tests/queue.rs includes this file, and gives it loom's.
use super::{Condvar, Mutex, MutexGuard};

pub(super) struct Queue<T, R> {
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
    pub(super) fn new(items: Vec<T>, lead: usize) -> Queue<T, R> {
        let state = State {
            items: items.into_iter(),
            results: VecDeque::new(),
            taken: 0,
            sleepers: 0,
            is_stopped: false,
        };
        Queue { state: Mutex::new(state), has_changed: Condvar::new(), lead: lead.max(1) }
    }

    /// Works on items, and hands all results to `take`. One thread calls this, and any others `help`.
    pub(super) fn lead<B>(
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

    pub(super) fn help(&self, work: &impl Fn(T) -> R) {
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

//! The workspace's queue under loom: with up to three preemptions, no result is lost and no thread is left waiting.

#[path = "../../crates/sympool-workspace/src/parallel/queue.rs"]
mod queue;

use std::ops::ControlFlow;

use loom::sync::{Arc, Condvar, Mutex, MutexGuard};
use loom::thread;

use self::queue::Queue;

const ITEMS: [usize; 3] = [0, 1, 2];

/// The leader stops once it has `wanted` results.
fn check(helpers: usize, lead: usize, wanted: usize) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(3);
    model.check(move || {
        let queue = Arc::new(Queue::new(ITEMS.to_vec(), lead));
        let mut threads = Vec::new();
        for _ in 0..helpers {
            let queue = queue.clone();
            threads.push(thread::spawn(move || queue.help(&|item| item)));
        }
        let mut results = Vec::new();
        let outcome = queue.lead(&|item| item, |ready, begun| {
            assert!(begun - results.len() <= lead);
            results.append(ready);
            if results.len() >= wanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        for thread in threads {
            thread.join().unwrap();
        }
        assert_eq!(outcome.is_break(), wanted <= ITEMS.len());
        assert!(ITEMS.starts_with(&results) && results.len() >= wanted.min(ITEMS.len()));
    });
}

#[test]
fn all_results_come_in_order() {
    for (helpers, lead) in [(1, 1), (1, 2), (1, usize::MAX), (2, 1), (2, 2)] {
        check(helpers, lead, usize::MAX);
    }
}

#[test]
fn a_break_wakes_the_helpers() {
    check(2, 1, 1);
}

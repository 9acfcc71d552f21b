//! What the user should be told once.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use sympool::tool::Console;

/// Any thread may add to it.
#[derive(Default)]
pub(super) struct Notes(Mutex<State>);

#[derive(Default)]
struct State {
    ever_added: HashSet<String>,
    waiting: Vec<String>,
}

impl Notes {
    pub(super) fn add(&self, note: String) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if state.ever_added.insert(note.clone()) {
            state.waiting.push(note);
        }
    }

    /// Those that were added since the last call.
    pub(super) fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner).waiting)
    }

    pub(super) fn print(&self, console: &mut Console) {
        for note in self.take() {
            console.note(&note);
        }
    }
}

//! Noticing that the editor is gone, though something else still holds the server's input open.

use std::time::{Duration, Instant};

/// How often the system is asked.
pub(super) const INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub(super) struct Parent {
    id: i32,
    seen: Instant,
}

impl Parent {
    /// Gives `None` if there is no such process to begin with, as when the server runs in a container.
    pub(super) fn watch(id: i64) -> Option<Parent> {
        let id = i32::try_from(id).ok().filter(|&id| id > 0 && is_alive(id))?;
        Some(Parent { id, seen: Instant::now() })
    }

    pub(super) fn is_gone(&mut self) -> bool {
        if self.seen.elapsed() < INTERVAL {
            return false;
        }
        self.seen = Instant::now();
        !is_alive(self.id)
    }
}

#[cfg(unix)]
fn is_alive(id: i32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    Pid::from_raw(id).is_some_and(|id| test_kill_process(id) != Err(rustix::io::Errno::SRCH))
}

#[cfg(not(unix))]
fn is_alive(_: i32) -> bool {
    true
}

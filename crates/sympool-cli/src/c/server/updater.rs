//! Keeping the index up to date on another thread.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use sympool::tool::index::{Event, Index, Snapshot};
use sympool::workspace::Depth;

use crate::c::UnitFlags;
use crate::c::indexer::{CIndexer, Sources};
use crate::c::notes::Notes;

/// How long a question waits for an update before the last index answers it.
const PATIENCE: Duration = Duration::from_secs(1);
/// How often it asks meanwhile whether it should go on.
const STEP: Duration = Duration::from_millis(20);
/// Unasked, the files are looked at this often. After a failure, which may come at the end of long work, they are not.
const INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct Updater {
    pub(super) index: Index,
    sources: Sources,
    given: UnitFlags,
    notes: Arc<Notes>,
    running: Option<Update>,
    last_end: Option<Instant>,
    /// Why the last update has failed.
    pub(super) failure: Option<String>,
    /// An update has begun and ended while the message in hand was handled.
    is_current: bool,
    has_changed: bool,
}

/// One that is under way.
struct Update {
    start: Instant,
    /// How many units it has made, or why it has failed.
    outcome: Receiver<Result<usize, String>>,
}

impl Updater {
    pub(super) fn new(
        index: Index,
        sources: Sources,
        given: UnitFlags,
        notes: Arc<Notes>,
    ) -> Updater {
        Updater {
            index,
            sources,
            given,
            notes,
            running: None,
            last_end: None,
            failure: None,
            is_current: false,
            has_changed: false,
        }
    }

    /// Whether the index has other units since the last call.
    pub(super) fn take_has_changed(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    /// For the names of all files it waits a moment, and for [`Depth::All`] as long as it takes.
    pub(super) fn catch_up(
        &mut self,
        depth: Depth,
        damaged: Option<Snapshot>,
        progress: &mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.wait(Duration::ZERO);
        if self.running.is_none() && damaged.is_some() {
            self.start(damaged);
        }
        if depth == Depth::Open {
            self.is_current = false;
            if self.running.is_none()
                && self.failure.is_none()
                && self.last_end.is_none_or(|end| end.elapsed() > INTERVAL)
            {
                self.start(None);
            }
            return ControlFlow::Continue(());
        }
        // One that is under way may have looked at a file before it changed.
        let mut is_ours = false;
        while !self.is_current {
            match &self.running {
                None if is_ours => self.is_current = true,
                None => {
                    self.start(None);
                    is_ours = true;
                }
                Some(update) if depth != Depth::All && update.start.elapsed() > PATIENCE => break,
                Some(_) => {
                    progress(0, 1)?;
                    self.wait(STEP);
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The thread is never joined. If the server ends first, the index stays as it was.
    fn start(&mut self, damaged: Option<Snapshot>) {
        let (index, notes) = (self.index.clone(), Arc::clone(&self.notes));
        let (sender, outcome) = mpsc::channel();
        let mut indexer = CIndexer::new(self.sources.clone(), &self.given);
        indexer.notes = Arc::clone(&notes);
        let update = move || {
            if let Some(damaged) = damaged {
                notes.add("the index is built again: it is damaged".to_owned());
                index.discard(damaged)?;
            }
            let mut made = 0;
            let outcome = index.update(&mut indexer, &mut |event| match event {
                Event::Note(note) => notes.add(note.to_owned()),
                Event::Progress { done, .. } => made = done,
                _ => {}
            });
            outcome.map(|_| made)
        };
        // If no thread starts, the sender is dropped, and `wait` takes that for a failure.
        let _ = thread::Builder::new()
            .name("index".into())
            .spawn(move || sender.send(update().map_err(|it| it.to_string())));
        self.running = Some(Update { start: Instant::now(), outcome });
    }

    fn wait(&mut self, time: Duration) {
        let Some(update) = &self.running else { return };
        let outcome = match update.outcome.recv_timeout(time) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Timeout) => return,
            Err(RecvTimeoutError::Disconnected) => {
                Err("the update of the index has broken off".to_owned())
            }
        };
        self.has_changed |= outcome.as_ref().is_ok_and(|&made| made > 0);
        self.running = None;
        self.last_end = Some(Instant::now());
        self.failure = outcome.err();
        if let Some(failure) = &self.failure {
            self.notes.add(failure.clone());
        }
    }
}

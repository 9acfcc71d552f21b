//! What questions work out and keep, and when that is dropped.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::resolve::Memo;
use crate::sync::{Mutex, OnceLock, lock};
use crate::{File, Language, SymbolTable};

/// A change to any file drops all that depends on more than one. That costs no more than working it out did, and
/// needs no reasoning about what a change can reach.
#[derive(Default)]
pub(crate) struct Derived {
    /// Whether a question has kept anything since the last change.
    is_asked: AtomicBool,
    memo: OnceLock<Box<Memo>>,
    /// The slots of the files that keep something about other files.
    linked: Mutex<Vec<u32>>,
}

impl<L: Language> SymbolTable<L> {
    pub(crate) fn memo(&self) -> &Memo {
        self.derived.memo.get_or_init(|| {
            self.note_question();
            Box::default()
        })
    }

    pub(crate) fn note_question(&self) {
        self.derived.is_asked.store(true, Relaxed);
    }

    /// Comes before each change to the file that is being built.
    #[inline(always)]
    pub(crate) fn touch(&mut self) {
        if *self.derived.is_asked.get_mut() {
            self.drop_answers();
        }
    }

    #[cold]
    #[inline(never)]
    fn drop_answers(&mut self) {
        *self.derived.is_asked.get_mut() = false;
        self.derived.memo.take();
        self.newest.index.take();
        self.newest.links.take();
    }

    /// Drops what any file has worked out about others.
    pub(crate) fn unlink(&mut self) {
        self.derived.memo.take();
        let linked = std::mem::take(&mut *lock(&self.derived.linked));
        for slot in linked {
            let Some(contents) = self.contents_mut(slot) else { continue };
            *contents.is_linked.get_mut() = false;
            contents.links.take();
            contents.free_names.take();
            contents.seen.take();
            let scopes = contents.extras.iter_mut().flat_map(|extras| extras.scopes.values_mut());
            scopes.flat_map(|scope| &mut scope.edges).for_each(|edges| edges.forget_directory());
        }
    }
}

impl<L: Language> File<'_, L> {
    /// Comes before this file keeps anything that depends on others.
    pub(crate) fn note_link(self) {
        self.table.note_question();
        if !self.contents.is_linked.swap(true, Relaxed) {
            lock(&self.table.derived.linked).push(self.id.slot);
        }
    }
}

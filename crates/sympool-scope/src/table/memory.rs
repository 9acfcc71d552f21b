//! The way to what a file remembers, and between views and pins.

use std::mem;
use std::sync::atomic::Ordering::Relaxed;

use super::{Binding, File, Scope, SymbolTable};
use crate::describe::{Bindings, Language, Scopes};
use crate::remember::{FileMemory, Pin, Pins};
use crate::store::sync::{OnceLock, lock};

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn memory(self) -> &'t FileMemory<L::Namespace> {
        let table = &self.table.memory;
        if table.is_building {
            self.table.note_question();
        }
        self.memory_cell().get_or_init(|| {
            self.table.note_question();
            if !table.is_building {
                lock(&table.with_lasting).insert(self.id.slot);
            } else if !self.is_unfinished() {
                lock(&table.with_passing).push(self.id.slot);
            }
            Box::default()
        })
    }

    /// Its memory, if it has needed one.
    #[inline]
    pub(crate) fn memory_so_far(self) -> Option<&'t FileMemory<L::Namespace>> {
        self.memory_cell().get().map(Box::as_ref)
    }

    /// Whether a builder is at work on it.
    #[inline]
    pub(crate) fn is_unfinished(self) -> bool {
        self.table.memory.is_building && self.id == self.table.newest_id
    }

    #[inline]
    fn memory_cell(self) -> &'t OnceLock<Box<FileMemory<L::Namespace>>> {
        if self.is_unfinished() {
            return &self.table.memory.unfinished;
        }
        let cells = &self.table.slot(self.id.slot).expect("a finished file has a slot").memory;
        if self.table.memory.is_building { &cells.passing } else { &cells.lasting }
    }
}

impl<L: Language> Scope<'_, L> {
    #[inline]
    pub(crate) fn pin(self) -> Pin<Scopes> {
        let slot = self.file.id.slot;
        Pin::new(slot, self.idx, self.file.table.pins(slot).map(|pins| &pins.scopes))
    }
}

impl<L: Language> Binding<'_, L> {
    #[inline]
    pub(crate) fn pin(self) -> Pin<Bindings> {
        let slot = self.file.id.slot;
        Pin::new(slot, self.idx, self.file.table.pins(slot).map(|pins| &pins.bindings))
    }
}

impl<L: Language> SymbolTable<L> {
    #[inline]
    pub(crate) fn pinned_scope(&self, pin: Pin<Scopes>) -> Scope<'_, L> {
        self.pinned_file(pin.file).scope(pin.idx(self.pins(pin.file).map(|pins| &pins.scopes)))
    }

    #[inline]
    pub(crate) fn pinned_binding(&self, pin: Pin<Bindings>) -> Binding<'_, L> {
        self.pinned_file(pin.file).binding(pin.idx(self.pins(pin.file).map(|pins| &pins.bindings)))
    }

    #[inline]
    pub(crate) fn pinned_file(&self, slot: u32) -> File<'_, L> {
        self.file_in_slot(slot).expect("what leads into a file is forgotten when that is removed")
    }

    #[inline]
    fn pins(&self, slot: u32) -> Option<&Pins> {
        self.slot(slot)?.pins.as_deref()
    }

    pub(crate) fn note_question(&self) {
        self.memory.is_asked.store(true, Relaxed);
    }

    /// Comes before each change to the file that is being built.
    #[inline(always)]
    pub(crate) fn touch(&mut self) {
        if *self.memory.is_asked.get_mut() {
            self.forget_since_last_touch();
        }
    }

    #[cold]
    #[inline(never)]
    fn forget_since_last_touch(&mut self) {
        *self.memory.is_asked.get_mut() = false;
        self.newest.index.take();
        if let Some(extras) = &mut self.newest.extras {
            extras.roster.take();
        }
        if let Some(memory) = self.memory.unfinished.get_mut() {
            memory.forget_contents();
        }
        let others = mem::take(&mut *lock(&self.memory.with_passing));
        for slot in others {
            self.slot_mut(slot).memory.passing.take();
        }
    }
}

//! Values that the language works out for bindings, each once, in any order and at any depth.
//!
//! **Cycles.** Whoever asks for a value of its own cycle is told `None`, and every member of the cycle ends as `None`. So
//! each run sees the same replies wherever the cycle was entered. Cycles are found as in Tarjan's algorithm. Each thread
//! searches by itself, and shares only what is final, a whole cycle at once.
//!
//! **Depth.** Past a few levels the descent *halts*: the runs under way are told `None`, and thrown away. They stay on
//! the path, and are run again from its far end, where each finds what it needed.

use std::any::{Any, TypeId};
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;
use sympool_scope::{Binding, BindingId, FileId};

use super::Answers;
use crate::FrontEnd;

/// How many runs may be on the call stack at once.
const DEEPEST: usize = 12;

/// A value that [`Answers::infer`] works out for a binding: its type, or the order of its bases.
///
/// A value lasts only until the next update, so the ids and symbols in it never go stale.
pub trait Inferred<F: FrontEnd>: Clone + Send + Sync + 'static {
    /// Works the value out. It may be run on any thread, and more than once, so it must depend only on what `answers`
    /// gives it.
    fn infer<'w>(binding: Binding<'w, F::Language>, answers: &mut Answers<'w, F>) -> Self;
}

type Key = (TypeId, BindingId);
type Value = Box<dyn Any + Send + Sync>;

/// The values that are final.
#[derive(Default)]
pub(crate) struct Inferences(RwLock<FxHashMap<Key, Known>>);

struct Known {
    /// `None` for a member of a cycle.
    value: Option<Value>,
    /// Whether it may depend on more of its binding's file than the interface.
    has_read_own_file: bool,
}

/// One thread's search.
pub(super) struct Descent<'w, F: FrontEnd> {
    /// The values that are being worked out, each for the one before it.
    path: Vec<Task<'w, F>>,
    /// Those, and the finished ones that are in a cycle with one of them, in the order in which they were begun.
    unsettled: Vec<Unsettled>,
    positions: FxHashMap<Key, usize>,
    /// The files of the bindings whose runs are on the call stack.
    running: Vec<FileId>,
    is_halted: bool,
    /// For what is worked out outside any task.
    has_read_own_file: bool,
}

struct Task<'w, F: FrontEnd> {
    binding: Binding<'w, F::Language>,
    infer: fn(Binding<'w, F::Language>, &mut Answers<'w, F>) -> Value,
    /// Its position among the unsettled.
    position: usize,
    runs: usize,
    has_read_own_file: bool,
}

struct Unsettled {
    key: Key,
    /// The earliest position that it is known to lead back to. If there is any, it is in a cycle.
    leads_back_to: Option<usize>,
}

impl<'w, F: FrontEnd> Answers<'w, F> {
    /// The value of a binding in any file, which is worked out when it is first needed. It is `None` if it rests on
    /// itself. A chain of values can be any length, and takes no stack.
    ///
    /// Inside [`Inferred::infer`], `None` may also come in a run whose result is thrown away.
    pub fn infer<T: Inferred<F>>(&mut self, binding: Binding<'w, F::Language>) -> Option<T> {
        let key = (TypeId::of::<T>(), binding.id());
        loop {
            if self.descent.is_halted {
                return None;
            }
            if let Some(&position) = self.descent.positions.get(&key) {
                self.descent.note_cycle(position);
                // Nobody knows yet what that one will have read.
                self.note_read(binding.file().id());
                return None;
            }
            if let Some((value, has_read_own_file)) = self.file.workspace.inferences.get::<T>(key) {
                if has_read_own_file {
                    self.note_read(binding.file().id());
                }
                return value;
            }
            self.work_out(key, binding, |binding, answers| Box::new(T::infer(binding, answers)));
        }
    }

    /// Afterwards the value is final, or it is unsettled, or the descent has halted.
    fn work_out(
        &mut self,
        key: Key,
        binding: Binding<'w, F::Language>,
        infer: fn(Binding<'w, F::Language>, &mut Self) -> Value,
    ) {
        // A task that was thrown away once takes up the halts below it. Otherwise one that needs many long chains would
        // be run again for each.
        let is_rerun = self.descent.path.last().is_none_or(|asker| asker.runs > 1);
        let takes_up_halts = is_rerun && self.descent.running.len() < DEEPEST / 2;
        let askers = self.descent.path.len();
        self.descent.begin(key, binding, infer);
        if self.descent.running.len() == DEEPEST {
            self.descent.is_halted = true;
        }
        while self.descent.path.len() > askers && !self.descent.is_halted {
            self.run_last();
            self.descent.is_halted &= !takes_up_halts;
        }
    }

    fn run_last(&mut self) {
        let task = self.descent.path.last_mut().expect("a task was begun");
        task.runs += 1;
        let (binding, infer) = (task.binding, task.infer);
        self.descent.running.push(binding.file().id());
        let value = infer(binding, self);
        self.descent.running.pop();
        if !self.descent.is_halted {
            self.descent.finish(value, &self.file.workspace.inferences);
        }
    }
}

impl<'w, F: FrontEnd> Descent<'w, F> {
    pub(super) fn is_under_way(&self) -> bool {
        !self.running.is_empty()
    }

    /// The file of the binding whose value is being worked out.
    pub(super) fn file(&self) -> Option<FileId> {
        self.running.last().copied()
    }

    pub(super) fn note_own_file_read(&mut self) {
        match self.path.last_mut() {
            Some(task) if !self.is_halted => task.has_read_own_file = true,
            Some(_) => {}
            None => self.has_read_own_file = true,
        }
    }

    pub(super) fn has_read_own_file(&self) -> bool {
        self.has_read_own_file
    }

    fn begin(
        &mut self,
        key: Key,
        binding: Binding<'w, F::Language>,
        infer: fn(Binding<'w, F::Language>, &mut Answers<'w, F>) -> Value,
    ) {
        let position = self.unsettled.len();
        self.unsettled.push(Unsettled { key, leads_back_to: None });
        self.positions.insert(key, position);
        self.path.push(Task { binding, infer, position, runs: 0, has_read_own_file: false });
    }

    /// The last task has asked for one that is unsettled, so the two are in one cycle.
    fn note_cycle(&mut self, asked: usize) {
        let earliest = self.unsettled[asked].leads_back_to.map_or(asked, |back| back.min(asked));
        let task = self.path.last().expect("nothing is unsettled once the path is empty");
        let known = &mut self.unsettled[task.position].leads_back_to;
        *known = Some(known.map_or(earliest, |known| known.min(earliest)));
    }

    fn finish(&mut self, value: Value, inferences: &Inferences) {
        let Task { position, has_read_own_file, .. } = self.path.pop().expect("a task was run");
        let leads_back_to = self.unsettled[position].leads_back_to;
        if leads_back_to.is_some_and(|earliest| earliest < position) {
            return;
        }
        let mut value = leads_back_to.is_none().then_some(value);
        // What each member of a cycle has read is not kept apart.
        let has_read_own_file = has_read_own_file || value.is_none();
        let mut known = inferences.0.write().unwrap_or_else(PoisonError::into_inner);
        for Unsettled { key, .. } in self.unsettled.drain(position..) {
            self.positions.remove(&key);
            // If another thread was first, it knows better: this one may have met its cycle only as a final `None`.
            known.entry(key).or_insert(Known { value: value.take(), has_read_own_file });
        }
    }
}

impl Inferences {
    fn get<T: Clone + 'static>(&self, key: Key) -> Option<(Option<T>, bool)> {
        let all = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let known = all.get(&key)?;
        let value = known
            .value
            .as_ref()
            .map(|value| value.downcast_ref::<T>().expect("the key has the type"));
        Some((value.cloned(), known.has_read_own_file))
    }
}

impl<F: FrontEnd> Default for Descent<'_, F> {
    fn default() -> Self {
        Descent {
            path: Vec::new(),
            unsettled: Vec::new(),
            positions: FxHashMap::default(),
            running: Vec::new(),
            is_halted: false,
            has_read_own_file: false,
        }
    }
}

//! How a purge learns which handles are still in use.

mod containers;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::any::TypeId;

use crate::id::Id;
use crate::marks::Marks;
use crate::slots::Slots;
use crate::symbol::Symbol;

/// A value that can list the symbols in it, so that a purge keeps them.
///
/// It is implemented for symbols and the other handles, for the standard containers, pointers and tuples, and as
/// doing nothing for numbers and strings. The `sympool` crate derives it. Leaving a symbol out is memory-safe: the
/// symbol goes stale, and resolving it says so.
///
/// ```
/// # use sympool_intern::{Pool, Symbol, Trace, Tracer};
/// struct Function { name: Symbol, parameters: Vec<Symbol> }
///
/// impl Trace for Function {
///     fn trace(&self, tracer: &mut Tracer<'_>) {
///         self.name.trace(tracer);
///         self.parameters.trace(tracer);
///     }
/// }
///
/// let mut pool = Pool::new();
/// let function = Function { name: pool.intern("area"), parameters: vec![pool.intern("radius")] };
/// pool.intern("are");
/// assert_eq!(pool.purge(&function).kept, 2);
/// ```
#[diagnostic::on_unimplemented(
    note = "derive `Trace` for `{Self}`, or mark the field `#[trace(skip)]` if it holds no symbols"
)]
pub trait Trace {
    /// Calls `trace` on every part that may hold a handle.
    fn trace(&self, tracer: &mut Tracer<'_>);
}

/// A purge's record of the handles seen so far. An implementation of [`Trace`] only passes it on.
#[derive(Debug)]
pub struct Tracer<'a> {
    /// The type of handle that the pool being purged gives out. The others are ignored.
    handle_type: TypeId,
    slots: &'a Slots,
    marks: Marks,
    /// Marked entries whose own contents are yet to be traced, if entries have contents.
    pending: Option<Vec<Id>>,
    /// The shared allocations already traced, which ends cycles and keeps a DAG linear.
    visited: BTreeSet<*const ()>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new<Handle: 'static>(slots: &'a Slots) -> Tracer<'a> {
        let marks = slots.blank_marks();
        Tracer {
            handle_type: TypeId::of::<Handle>(),
            slots,
            marks,
            pending: None,
            visited: BTreeSet::new(),
        }
    }

    /// A tracer that also queues each entry that it marks, for [`Tracer::next_pending`].
    pub(crate) fn transitive<Handle: 'static>(slots: &'a Slots) -> Tracer<'a> {
        Tracer { pending: Some(Vec::new()), ..Tracer::new::<Handle>(slots) }
    }

    /// A stale id marks nothing, so it cannot keep its slot's next occupant alive.
    #[inline]
    pub(crate) fn mark<Handle: 'static>(&mut self, id: Id) {
        if self.handle_type == TypeId::of::<Handle>()
            && self.slots.get(id).is_some()
            && self.marks.insert(id.index())
            && let Some(pending) = &mut self.pending
        {
            pending.push(id);
        }
    }

    pub(crate) fn next_pending(&mut self) -> Option<Id> {
        self.pending.as_mut()?.pop()
    }

    pub(crate) fn into_marks(self) -> Marks {
        self.marks
    }

    fn trace_shared<T: Trace + ?Sized>(&mut self, value: &T, owners: usize) {
        if owners == 1 || self.visited.insert(core::ptr::from_ref(value).cast()) {
            value.trace(self);
        }
    }
}

impl Trace for Symbol {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.mark::<Symbol>(self.0);
    }
}

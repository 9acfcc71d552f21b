//! How a purge learns which handles are still in use.

mod containers;
mod held;
#[cfg(feature = "std")]
mod locks;
mod shared;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::any::{TypeId, type_name};

use self::shared::SharedAllocations;
use crate::id::Id;
use crate::purge::Found;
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

    /// What `&Self` calls. `#[trace(once)]` replaces it, so that a copy on the stack is never taken for a node.
    #[doc(hidden)]
    #[inline]
    fn __trace_referent(&self, tracer: &mut Tracer<'_>) {
        self.trace(tracer);
    }
}

/// A purge's record of the handles seen so far. Most implementations of [`Trace`] only pass it on.
#[derive(Debug)]
pub struct Tracer<'a> {
    /// One for each pool that is being purged. The first is apart, so that a loop can keep it in registers.
    first: Option<Target<'a>>,
    others: Vec<Target<'a>>,
    shared: SharedAllocations,
    /// What [`Tracer::first_visit`] was asked about.
    nodes: BTreeSet<Place>,
    /// The locks that the tracer holds.
    #[cfg(feature = "std")]
    locks: BTreeSet<Place>,
}

/// The marks for one pool.
#[derive(Debug)]
pub(crate) struct Target<'a> {
    /// The type of handle that the pool gives out. The others are ignored.
    handle_type: TypeId,
    slots: &'a Slots,
    found: Found,
    /// Marked entries whose own contents are yet to be traced, if entries have contents.
    pending: Option<Vec<Id>>,
}

/// Where a value is. An address alone would not tell it from its first field, nor a slice from a shorter one.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    address: *const (),
    size: usize,
    type_name: &'static str,
}

impl Tracer<'_> {
    /// Whether this purge sees the value at this address for the first time. Trace a node of a graph of references
    /// only then, so that shared nodes are traced once and cycles end. `#[trace(once)]` does so for a derived type.
    ///
    /// The node must stay where it is until the purge ends, as in an arena. A value that is made for the moment may get
    /// the address of an earlier one, and its symbols would be lost. `Rc` and `Arc` need none of this.
    ///
    /// ```
    /// # use std::cell::Cell;
    /// # use sympool_intern::{Pool, Symbol, Trace, Tracer};
    /// struct Node<'a> { name: Symbol, next: Cell<Option<&'a Node<'a>>> }
    ///
    /// // A loop takes no stack, however long the ring is.
    /// impl Trace for Node<'_> {
    ///     fn trace(&self, tracer: &mut Tracer<'_>) {
    ///         let mut next = Some(self);
    ///         while let Some(node) = next.filter(|&node| tracer.first_visit(node)) {
    ///             node.name.trace(tracer);
    ///             next = node.next.get();
    ///         }
    ///     }
    /// }
    ///
    /// let mut pool = Pool::new();
    /// let first = Node { name: pool.intern("first"), next: Cell::new(None) };
    /// let second = Node { name: pool.intern("second"), next: Cell::new(Some(&first)) };
    /// first.next.set(Some(&second));
    /// assert_eq!(pool.purge(&first).kept, 2);
    /// ```
    pub fn first_visit<T: ?Sized>(&mut self, node: &T) -> bool {
        self.nodes.insert(Place::of(node))
    }
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(mut targets: impl Iterator<Item = Target<'a>>) -> Tracer<'a> {
        Tracer {
            first: targets.next(),
            others: targets.collect(),
            shared: SharedAllocations::default(),
            nodes: BTreeSet::new(),
            #[cfg(feature = "std")]
            locks: BTreeSet::new(),
        }
    }

    #[inline]
    pub(crate) fn mark<Handle: 'static>(&mut self, id: Id) {
        if let Some(target) = &mut self.first {
            target.mark::<Handle>(id);
        }
        self.others.iter_mut().for_each(|target| target.mark::<Handle>(id));
    }

    /// An entry whose contents are yet to be traced, and the number of its target.
    pub(crate) fn next_pending(&mut self) -> Option<(usize, Id)> {
        let mut targets = self.first.iter_mut().chain(&mut self.others).enumerate();
        targets.find_map(|(number, target)| Some((number, target.pending.as_mut()?.pop()?)))
    }

    pub(crate) fn finish(self) -> Vec<Found> {
        self.first.into_iter().chain(self.others).map(|target| target.found).collect()
    }
}

impl<'a> Target<'a> {
    pub(crate) fn new<Handle: 'static>(slots: &'a Slots) -> Target<'a> {
        let mut found = Found::default();
        found.marks.cover(slots.positions());
        Target { handle_type: TypeId::of::<Handle>(), slots, found, pending: None }
    }

    /// Also queues each entry that is marked, for [`Tracer::next_pending`].
    pub(crate) fn transitive(self) -> Target<'a> {
        Target { pending: Some(Vec::new()), ..self }
    }

    /// A stale id marks nothing, so it cannot keep its slot's next occupant alive.
    #[inline(always)]
    fn mark<Handle: 'static>(&mut self, id: Id) {
        if self.handle_type != TypeId::of::<Handle>() {
            return;
        }
        let Some(position) = self.slots.position(id) else {
            self.found.stale_roots += usize::from(id.index() >= self.slots.first_index());
            return;
        };
        let is_new = self.found.marks.insert(position);
        if let (true, Some(pending)) = (is_new, &mut self.pending) {
            pending.push(id);
        }
    }
}

impl Place {
    fn of<T: ?Sized>(value: &T) -> Place {
        let address = core::ptr::from_ref(value).cast();
        Place { address, size: size_of_val(value), type_name: type_name::<T>() }
    }
}

impl Trace for Symbol {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.mark::<Symbol>(self.0);
    }
}

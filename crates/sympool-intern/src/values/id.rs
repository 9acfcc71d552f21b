//! The typed handle of an interned value.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::id::Id;
use crate::{Trace, Tracer};

/// An interned `T`: the [`Symbol`](crate::Symbol) of a [`ValuePool`](crate::ValuePool), with the same promises.
pub struct ValueId<T> {
    pub(crate) id: Id,
    names: PhantomData<fn() -> T>,
}

impl<T> ValueId<T> {
    /// A small number for indexing side tables. A purged value's index goes to a later one.
    #[inline]
    pub const fn index(self) -> usize {
        self.id.index()
    }

    pub(crate) fn new(id: Id) -> Self {
        ValueId { id, names: PhantomData }
    }
}

impl<T: 'static> Trace for ValueId<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.mark::<ValueId<T>>(self.id);
    }
}

// Deriving the rest would ask the same traits of `T`.

impl<T> Clone for ValueId<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ValueId<T> {}

impl<T> PartialEq for ValueId<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<T> Eq for ValueId<T> {}

impl<T> PartialOrd for ValueId<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for ValueId<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl<T> Hash for ValueId<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Debug for ValueId<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "ValueId({:?})", self.id)
    }
}

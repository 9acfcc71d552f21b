//! `Trace` for the types of the standard library and of `la-arena`.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::marker::PhantomData;
use core::num::NonZero;
use core::ops::Range;

use super::{Trace, Tracer};

macro_rules! trace_nothing {
    ($($type:ty),*) => {$(
        impl Trace for $type {
            #[inline]
            fn trace(&self, _tracer: &mut Tracer<'_>) {}
        }
    )*};
}

trace_nothing!((), bool, char, str, String, f32, f64);
trace_nothing!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
trace_nothing!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);

/// Each row gives the generics, the type, and an iterable of the parts of a value of that type.
macro_rules! trace_parts {
    ($([$($generics:tt)*] $type:ty => |$this:ident| $parts:expr;)*) => {$(
        impl<$($generics)*> Trace for $type {
            #[inline]
            fn trace(&self, tracer: &mut Tracer<'_>) {
                let $this = self;
                IntoIterator::into_iter($parts).for_each(|part| part.trace(tracer));
            }
        }
    )*};
}

trace_parts! {
    [T: Trace] [T] => |items| items;
    [T: Trace, const N: usize] [T; N] => |items| items;
    [T: Trace] Vec<T> => |items| items;
    [T: Trace] VecDeque<T> => |items| items;
    [T: Trace] LinkedList<T> => |items| items;
    [T: Trace] BinaryHeap<T> => |items| items;
    [T: Trace] BTreeSet<T> => |items| items;
    [K: Trace, V: Trace] BTreeMap<K, V> => |map| map;
    [T: Trace] Option<T> => |option| option;
    [T: Trace, E: Trace] Result<T, E> => |result| [(result.as_ref().ok(), result.as_ref().err())];
    [T: Trace] Range<T> => |range| [&range.start, &range.end];
    [T: Trace + Copy] Cell<T> => |cell| [cell.get()];
    [T: Trace] OnceCell<T> => |cell| cell.get();
}

macro_rules! trace_pointee {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*> Trace for $type {
            #[inline]
            fn trace(&self, tracer: &mut Tracer<'_>) {
                T::trace(self, tracer);
            }
        }
    )*};
}

trace_pointee! {
    [T: Trace + ?Sized] &T;
    [T: Trace + ?Sized] &mut T;
    [T: Trace + ?Sized] Box<T>;
    [T: Trace + ToOwned + ?Sized] Cow<'_, T>;
}

impl<T: Trace + ?Sized> Trace for Rc<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.trace_shared::<T>(self, Rc::strong_count(self));
    }
}

impl<T: Trace + ?Sized> Trace for Arc<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.trace_shared::<T>(self, Arc::strong_count(self));
    }
}

/// Panics if the cell is mutably borrowed, which leaves the pool unchanged.
impl<T: Trace + ?Sized> Trace for RefCell<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.borrow().trace(tracer);
    }
}

impl<T: ?Sized> Trace for PhantomData<T> {
    fn trace(&self, _tracer: &mut Tracer<'_>) {}
}

macro_rules! trace_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Trace, $($rest: Trace),*> Trace for ($first, $($rest),*) {
            #[inline]
            #[allow(non_snake_case)]
            fn trace(&self, tracer: &mut Tracer<'_>) {
                let ($first, $($rest),*) = self;
                $first.trace(tracer);
                $($rest.trace(tracer);)*
            }
        }
        trace_tuples!($($rest)*);
    };
}

trace_tuples!(A B C D E F G H I J K L);

#[cfg(feature = "std")]
mod with_std {
    use std::collections::{HashMap, HashSet};
    use std::path::{Path, PathBuf};
    use std::sync::{Mutex, OnceLock, PoisonError, RwLock};

    use super::{Trace, Tracer};

    trace_nothing!(Path, PathBuf);

    trace_parts! {
        [T: Trace, S] HashSet<T, S> => |items| items;
        [K: Trace, V: Trace, S] HashMap<K, V, S> => |map| map;
        [T: Trace] OnceLock<T> => |cell| cell.get();
        [T: Trace + ?Sized] Mutex<T> => |lock| [lock.lock().unwrap_or_else(PoisonError::into_inner)];
        [T: Trace + ?Sized] RwLock<T> => |lock| [lock.read().unwrap_or_else(PoisonError::into_inner)];
    }
}

#[cfg(feature = "la-arena")]
mod with_arenas {
    use la_arena::{Arena, ArenaMap, Idx, IdxRange};

    use super::{Trace, Tracer};

    trace_parts! {
        [T: Trace] Arena<T> => |arena| arena.values();
        [T, V: Trace] ArenaMap<Idx<T>, V> => |map| map.values();
    }

    /// An index owns nothing: trace its arena.
    impl<T> Trace for Idx<T> {
        fn trace(&self, _tracer: &mut Tracer<'_>) {}
    }

    impl<T> Trace for IdxRange<T> {
        fn trace(&self, _tracer: &mut Tracer<'_>) {}
    }
}

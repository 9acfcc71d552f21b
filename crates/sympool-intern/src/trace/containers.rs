//! `Trace` for the types of the standard library, and of the crates that have a feature.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::{self, Vec};
use core::any::TypeId;
use core::cell::{Cell, OnceCell, Ref, RefCell, RefMut};
use core::cmp::{Ordering, Reverse};
use core::convert::Infallible;
use core::ffi::CStr;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::{Discriminant, ManuallyDrop};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::{NonZero, Saturating, Wrapping};
use core::ops::{
    Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::sync::atomic;
use core::task::Poll;
use core::time::Duration;

use super::{Trace, Tracer};

macro_rules! trace_nothing {
    ($($type:ty),*) => {$(
        impl Trace for $type {
            #[inline]
            fn trace(&self, _tracer: &mut Tracer<'_>) {}
        }
    )*};
}

trace_nothing!((), bool, char, str, String, CStr, CString, f32, f64);
trace_nothing!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
trace_nothing!(
    NonZero<u8>,
    NonZero<u16>,
    NonZero<u32>,
    NonZero<u64>,
    NonZero<u128>,
    NonZero<usize>
);
trace_nothing!(
    NonZero<i8>,
    NonZero<i16>,
    NonZero<i32>,
    NonZero<i64>,
    NonZero<i128>,
    NonZero<isize>
);
trace_nothing!(Duration, Infallible, Ordering, PhantomPinned, RangeFull, TypeId);
trace_nothing!(IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6);
trace_nothing!(
    atomic::AtomicBool,
    atomic::AtomicU8,
    atomic::AtomicU16,
    atomic::AtomicU32,
    atomic::AtomicUsize
);
trace_nothing!(atomic::AtomicI8, atomic::AtomicI16, atomic::AtomicI32, atomic::AtomicIsize);
#[cfg(target_has_atomic = "64")]
trace_nothing!(atomic::AtomicU64, atomic::AtomicI64);

/// Each row gives the generics, the type, and iterables of references to the parts of a value of that type.
macro_rules! trace_parts {
    ($([$($generics:tt)*] $type:ty => |$this:ident| $($parts:expr),+;)*) => {$(
        impl<$($generics)*> Trace for $type {
            #[inline]
            fn trace(&self, tracer: &mut Tracer<'_>) {
                let $this = self;
                $(IntoIterator::into_iter($parts).for_each(|part| Trace::trace(part, tracer));)+
            }

            #[inline]
            fn __trace_referent(&self, tracer: &mut Tracer<'_>) {
                let $this = self;
                $(IntoIterator::into_iter($parts).for_each(|part| Trace::__trace_referent(part, tracer));)+
            }
        }
    )*};
}

trace_parts! {
    [T: Trace] [T] => |items| items;
    [T: Trace, const N: usize] [T; N] => |items| items;
    [T: Trace] Vec<T> => |items| items;
    [T: Trace] vec::IntoIter<T> => |items| items.as_slice();
    [T: Trace] VecDeque<T> => |items| items;
    [T: Trace] LinkedList<T> => |items| items;
    [T: Trace] BinaryHeap<T> => |items| items;
    [T: Trace] BTreeSet<T> => |items| items;
    [K: Trace, V: Trace] BTreeMap<K, V> => |map| map.keys(), map.values();

    [T: Trace] Option<T> => |option| option;
    [T: Trace, E: Trace] Result<T, E> => |result| result, result.as_ref().err();
    [T: Trace] Poll<T> => |poll| if let Poll::Ready(value) = poll { Some(value) } else { None };
    [B: Trace, C: Trace] ControlFlow<B, C> => |flow|
        if let ControlFlow::Break(value) = flow { Some(value) } else { None },
        if let ControlFlow::Continue(value) = flow { Some(value) } else { None };
    [T: Trace] Bound<T> => |bound|
        if let Bound::Included(end) | Bound::Excluded(end) = bound { Some(end) } else { None };
    [T: Trace] Range<T> => |range| [&range.start, &range.end];
    [T: Trace] RangeInclusive<T> => |range| [range.start(), range.end()];
    [T: Trace] RangeFrom<T> => |range| [&range.start];
    [T: Trace] RangeTo<T> => |range| [&range.end];
    [T: Trace] RangeToInclusive<T> => |range| [&range.end];

    [T: Trace] Reverse<T> => |wrapper| [&wrapper.0];
    [T: Trace] Wrapping<T> => |wrapper| [&wrapper.0];
    [T: Trace] Saturating<T> => |wrapper| [&wrapper.0];
    [T: Trace] AssertUnwindSafe<T> => |wrapper| [&wrapper.0];
    [T: Trace + ?Sized] ManuallyDrop<T> => |wrapper| [&**wrapper];
    [T: Trace] OnceCell<T> => |cell| cell.get();

    [T: Trace + ?Sized] &mut T => |pointer| [&**pointer];
    [T: Trace + ?Sized] Box<T> => |pointer| [&**pointer];
    [T: Trace + ToOwned + ?Sized] Cow<'_, T> => |pointer| [&**pointer];
    [T: Trace + ?Sized] Pin<Box<T>> => |pointer| [&**pointer];
    [T: Trace + ?Sized] Ref<'_, T> => |guard| [&**guard];
    [T: Trace + ?Sized] RefMut<'_, T> => |guard| [&**guard];
}

impl<T: Trace + ?Sized> Trace for &T {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        T::__trace_referent(self, tracer);
    }
}

impl<T: Trace + Copy> Trace for Cell<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        T::trace(&self.get(), tracer);
    }
}

/// Panics if the cell is mutably borrowed, which leaves the pool unchanged. Give the `RefMut` as the root then.
impl<T: Trace + ?Sized> Trace for RefCell<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        T::trace(&self.borrow(), tracer);
    }

    fn __trace_referent(&self, tracer: &mut Tracer<'_>) {
        T::__trace_referent(&self.borrow(), tracer);
    }
}

impl<T: ?Sized> Trace for PhantomData<T> {
    fn trace(&self, _tracer: &mut Tracer<'_>) {}
}

impl<T> Trace for Discriminant<T> {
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
    use std::ffi::{OsStr, OsString};
    use std::path::{Path, PathBuf};
    use std::sync::{MutexGuard, OnceLock, RwLockReadGuard, RwLockWriteGuard};
    use std::thread::ThreadId;
    use std::time::{Instant, SystemTime};

    use super::{Trace, Tracer};

    trace_nothing!(Instant, OsStr, OsString, Path, PathBuf, SystemTime, ThreadId);

    trace_parts! {
        [T: Trace, S] HashSet<T, S> => |items| items;
        [K: Trace, V: Trace, S] HashMap<K, V, S> => |map| map.keys(), map.values();
        [T: Trace] OnceLock<T> => |cell| cell.get();
        [T: Trace + ?Sized] MutexGuard<'_, T> => |guard| [&**guard];
        [T: Trace + ?Sized] RwLockReadGuard<'_, T> => |guard| [&**guard];
        [T: Trace + ?Sized] RwLockWriteGuard<'_, T> => |guard| [&**guard];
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

#[cfg(feature = "indexmap")]
trace_parts! {
    [T: Trace, S] indexmap::IndexSet<T, S> => |items| items;
    [K: Trace, V: Trace, S] indexmap::IndexMap<K, V, S> => |map| map.keys(), map.values();
}

#[cfg(feature = "rowan")]
trace_nothing!(rowan::GreenNode, rowan::GreenToken, rowan::SyntaxKind);

#[cfg(feature = "smallvec")]
trace_parts! {
    [A: smallvec::Array<Item: Trace>] smallvec::SmallVec<A> => |items| items;
}

#[cfg(feature = "text-size")]
trace_nothing!(text_size::TextRange, text_size::TextSize);

//! Keeps the memory of an `Rc` or an `Arc` from being used again until a purge ends, whatever its value borrows.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::panic::AssertUnwindSafe;

/// Dropping one frees memory at most, and never touches the value.
pub(super) trait WeakPointer: Debug {}

impl<T: ?Sized> WeakPointer for alloc::rc::Weak<T> {}
impl<T: ?Sized> WeakPointer for alloc::sync::Weak<T> {}

#[derive(Debug, Default)]
#[cfg_attr(sympool_safe, expect(dead_code))]
pub(super) struct HeldAllocations(Vec<AssertUnwindSafe<Box<dyn WeakPointer>>>);

impl HeldAllocations {
    /// Returns whether the allocation is held.
    #[cfg(not(sympool_safe))]
    #[allow(unsafe_code)]
    pub(super) fn hold<'value>(&mut self, weak: impl WeakPointer + 'value) -> bool {
        let weak: Box<dyn WeakPointer + 'value> = Box::new(weak);
        // SAFETY: only the lifetime changes. The box is only ever dropped, or printed as `(Weak)`, and neither reads
        // the value: a `Weak` may outlive what its value borrowed. A `Tracer` stays on its thread.
        let weak = unsafe {
            core::mem::transmute::<Box<dyn WeakPointer + 'value>, Box<dyn WeakPointer>>(weak)
        };
        self.0.push(AssertUnwindSafe(weak));
        true
    }

    /// Safe code cannot keep a pointer whose lifetime it does not know. A graph is then traced once for each path.
    #[cfg(sympool_safe)]
    pub(super) fn hold(&mut self, _weak: impl WeakPointer) -> bool {
        false
    }
}

//! `Trace` for `Rc` and `Arc`: each allocation is traced once, which ends cycles and keeps a graph linear.

use alloc::collections::BTreeSet;
use alloc::{rc, sync};

use super::held::{HeldAllocations, WeakPointer};
use super::{Trace, Tracer};

/// An address stays in `addresses` only while its allocation cannot be freed. Otherwise a pointer that a `Trace`
/// makes for the moment could be taken for an earlier one at the same address.
#[derive(Debug, Default)]
pub(super) struct SharedAllocations {
    addresses: BTreeSet<*const ()>,
    held: HeldAllocations,
}

impl Tracer<'_> {
    fn trace_shared<T: Trace + ?Sized>(&mut self, value: &T, weak: impl WeakPointer) {
        let address = core::ptr::from_ref(value).cast();
        if self.shared.addresses.insert(address) {
            let is_held = self.shared.held.hold(weak);
            value.trace(self);
            if !is_held {
                self.shared.addresses.remove(&address);
            }
        }
    }
}

macro_rules! trace_pointers {
    ($($strong:ty, $weak:ty;)*) => {$(
        impl<T: Trace + ?Sized> Trace for $strong {
            fn trace(&self, tracer: &mut Tracer<'_>) {
                match (Self::strong_count(self), Self::weak_count(self)) {
                    (1, 0) => T::trace(self, tracer),
                    _ => tracer.trace_shared::<T>(self, Self::downgrade(self)),
                }
            }
        }

        /// What can still be reached through it is kept.
        impl<T: Trace + ?Sized> Trace for $weak {
            fn trace(&self, tracer: &mut Tracer<'_>) {
                self.upgrade().trace(tracer);
            }
        }
    )*};
}

trace_pointers! {
    rc::Rc<T>, rc::Weak<T>;
    sync::Arc<T>, sync::Weak<T>;
}

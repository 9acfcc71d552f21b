//! The primitives of the shared pool: the standard ones, or loom's when its model is checked.

#[cfg(not(sympool_loom))]
pub(super) use std::sync::{Mutex, OnceLock, atomic};

#[cfg(sympool_loom)]
pub(super) use {self::model::OnceLock, loom::sync::Mutex, loom::sync::atomic};

#[cfg(sympool_loom)]
mod model {
    use super::Mutex;
    use super::atomic::{AtomicBool, Ordering};

    /// Loom has no `OnceLock`. This one shows its value only to threads that the standard one promises to.
    pub(in crate::shared) struct OnceLock<T> {
        is_set: AtomicBool,
        setting: Mutex<()>,
        value: std::sync::OnceLock<T>,
    }

    impl<T> OnceLock<T> {
        pub(in crate::shared) fn new() -> Self {
            OnceLock {
                is_set: AtomicBool::new(false),
                setting: Mutex::new(()),
                value: std::sync::OnceLock::new(),
            }
        }

        pub(in crate::shared) fn get(&self) -> Option<&T> {
            if self.is_set.load(Ordering::Acquire) { self.value.get() } else { None }
        }

        pub(in crate::shared) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
            let _setting = self.setting.lock();
            let value = self.value.get_or_init(make);
            self.is_set.store(true, Ordering::Release);
            value
        }
    }
}

//! The primitives of the shared pool: the standard ones, or loom's when its model is checked.

#[cfg(not(sympool_loom))]
pub(super) use std::sync::{Mutex, OnceLock, atomic};

#[cfg(sympool_loom)]
pub(super) use {crate::loom_model::OnceLock, loom::sync::Mutex, loom::sync::atomic};

//! The core, with no process, thread or disk.

#![allow(clippy::incompatible_msrv, reason = "tests are built with the pinned Rust")]

mod completion;
mod editor;
mod features;
mod handlers;
mod interruptions;
mod jumbled;
mod settings;
mod specification;

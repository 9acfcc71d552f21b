//! The core, with no process, thread or disk.

mod completion;
mod editor;
mod features;
mod handlers;
mod interruptions;
mod jumbled;
mod settings;
mod specification;

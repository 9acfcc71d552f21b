//! The language server, on a thread and over pipes.

mod features;
mod files;
mod front_end;
mod languages;
mod modules;
mod ownership;
mod protocol;
#[path = "../support/mod.rs"]
mod support;

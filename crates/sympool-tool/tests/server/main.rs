//! The language server, on a thread and over pipes.

#[cfg(unix)]
mod features;
#[cfg(unix)]
mod files;
mod front_end;
#[cfg(unix)]
mod languages;
#[cfg(unix)]
mod modules;
#[cfg(unix)]
mod ownership;
mod protocol;
#[path = "../support/mod.rs"]
mod support;

//! `sympool lsp`.

#![cfg(unix)]
#![allow(unreachable_pub, reason = "a test binary exports nothing")]

mod client;
mod features;
mod files;
mod protocol;
#[path = "../support/mod.rs"]
mod support;

//! What the benchmark suites share. Each file in `bin` is one suite.

pub mod corpus;
pub mod editor;
pub mod interners;
pub mod linux;
pub mod local_rename;
pub mod long_life;
pub mod names;
pub mod ops_source;
pub mod preprocessed;
pub mod protos;
mod race;
pub mod shapes;

use std::path::{Path, PathBuf};
use std::process::Command;

pub use race::{Race, Timing, Timings, report_at_least, report_at_most};

/// The top of the checkout.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .expect("this is two folders down")
        .to_owned()
}

/// The release build of the `sympool` binary, which `cargo xtask bench` makes first.
pub fn sympool_binary() -> PathBuf {
    root().join("target/release/sympool")
}

/// `sympool lsp`, with more flags.
pub fn ops_server(flags: &[&str]) -> Command {
    let mut command = Command::new(sympool_binary());
    command.arg("lsp").args(flags);
    command
}

//! What the benchmark suites share. Each file in `bin` is one suite.

pub mod corpus;
pub mod interners;
pub mod long_life;
pub mod names;
pub mod ops_source;
pub mod preprocessed;
mod race;

use std::path::{Path, PathBuf};

pub use race::{Race, Timing, Timings};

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

/// Prints how a measured figure stands against the least that is wanted.
pub fn report_at_least(what: &str, figure: f64, target: f64) {
    println!(
        "{what}: {figure:.2} (target at least {target}: {})",
        if figure >= target { "met" } else { "MISSED" }
    );
}

/// Prints how a measured figure stands against the most that is allowed.
pub fn report_at_most(what: &str, figure: f64, target: f64) {
    println!(
        "{what}: {figure:.2} (target at most {target}: {})",
        if figure <= target { "met" } else { "MISSED" }
    );
}

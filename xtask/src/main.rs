//! The chores of the project. Run `cargo xtask --help`.

mod api;
mod bench;
mod chart;
mod conformance;
mod corpus;
mod editors;
mod features;
mod fuzz;
mod languages;
mod oldest;
mod package;
mod soundness;
mod tools;
mod windows;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;
use xshell::{PushEnv, Shell};

/// The chores of the sympool project
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Gather real C from the package registries into target/corpus
    Corpus(corpus::Options),
    /// Run benchmarks against the peers
    Bench(bench::Options),
    /// Draw the last runs of `bench intern` and `bench lsp` in docs/images
    Chart,
    /// Compare the C tokens and names with Clang's, and list each disagreement
    Conformance(conformance::Options),
    /// Compare binders for JavaScript, Python, Rust, C++, Protocol Buffers and Solidity with those languages' own tools
    Languages(languages::Options),
    /// Run the fuzz targets (needs cargo-fuzz)
    Fuzz(fuzz::Options),
    /// Check the shared pool and the symbol table under the interleavings of threads
    Loom,
    /// Run the tests of the unsafe code under AddressSanitizer
    Sanitize,
    /// Build each feature alone, and sympool-intern without `std` and without its unsafe code
    Features,
    /// List the public API in xtask/api, and check that it keeps all that was released
    Api(api::Options),
    /// Package the committed crates, then install and use them outside the checkout
    Package,
    /// Package a new language's extension, and drive it in code-server (needs micromamba, npm and chromium)
    Vscode,
    /// Build examples/playground, drive it and measure it (needs micromamba, npm and chromium)
    Playground,
    /// Build the workspace for Windows, and run its tests under Wine (needs micromamba, wine and MinGW-w64's gcc)
    Windows(windows::Options),
    /// Build each published crate with the oldest Rust that it names (needs micromamba)
    Oldest,
}

fn main() -> Result<()> {
    let task = Task::parse();
    let shell = Shell::new()?;
    shell.change_dir(root());
    match task {
        Task::Corpus(options) => corpus::run(&shell, &options),
        Task::Conformance(options) => conformance::run(&shell, &options),
        Task::Languages(options) => languages::run(&shell, &options),
        Task::Bench(options) => bench::run(&shell, &options),
        Task::Fuzz(options) => fuzz::run(&shell, &options),
        Task::Chart => chart::run(&shell),
        Task::Features => features::run(&shell),
        Task::Api(options) => api::run(&shell, &options),
        Task::Package => package::run(&shell),
        Task::Vscode => editors::vscode(&shell),
        Task::Playground => editors::playground(&shell),
        Task::Windows(options) => windows::run(&shell, &options),
        Task::Oldest => oldest::run(&shell),
        Task::Loom => soundness::loom(&shell),
        Task::Sanitize => soundness::sanitize(&shell),
    }
}

/// The top of the checkout.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the checkout").to_owned()
}

/// Sanitizers and rustdoc's JSON are unstable. This gets them from the pinned toolchain, so no nightly is needed.
fn allow_unstable_flags(shell: &Shell) -> PushEnv<'_> {
    shell.push_env("RUSTC_BOOTSTRAP", "1")
}

//! Builds and runs the suites in xtask/bench.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::corpus;

/// The suites that need the feature `grammars`.
const WITH_GRAMMARS: [&str; 4] = ["completion", "growth", "solidity", "workspace"];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The suites to run, named as in xtask/bench/src/bin [default: all]
    suites: Vec<String>,
    /// Build the pool without its unsafe code, to see what that is worth
    #[arg(long)]
    safe: bool,
    /// Build the suites with Cargo's default release profile, in place of fat LTO
    #[arg(long)]
    default_profile: bool,
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    let files = shell.read_dir("xtask/bench/src/bin")?;
    let known: Vec<String> =
        files.iter().filter_map(|file| Some(file.file_stem()?.to_str()?.to_owned())).collect();
    for suite in &options.suites {
        ensure!(
            known.contains(suite),
            "there is no suite `{suite}`; the suites are {}",
            known.join(", ")
        );
    }
    let suites = if options.suites.is_empty() { &known } else { &options.suites };

    corpus::run(shell, &corpus::Options::default())?;
    // Some suites time the real binary. Everything is built first, so that nothing else runs beside a measurement.
    cmd!(shell, "cargo build --release --package sympool-cli").run()?;
    if suites.iter().any(|suite| suite == "proto") {
        corpus::prepare_protos(shell)?;
    }
    if suites.iter().any(|suite| suite == "langium") {
        corpus::prepare_langium(shell)?;
    }
    if suites.iter().any(|suite| suite == "solidity") {
        corpus::prepare_solidity(shell)?;
    }
    let target = if options.safe { "target/bench-safe" } else { "target/bench" };
    let _flags = options.safe.then(|| shell.push_env("RUSTFLAGS", "--cfg sympool_safe"));
    let profile = if options.default_profile { "plain" } else { "release" };
    let (with_grammars, others): (Vec<&String>, Vec<&String>) =
        suites.iter().partition(|suite| WITH_GRAMMARS.contains(&suite.as_str()));
    for (features, group) in [("", others), ("grammars", with_grammars)] {
        let binaries: Vec<&str> = group.iter().flat_map(|suite| ["--bin", suite]).collect();
        if !binaries.is_empty() {
            cmd!(shell, "cargo build --profile {profile} --manifest-path xtask/bench/Cargo.toml --target-dir {target} --features {features} {binaries...}").run()?;
        }
    }
    for suite in suites {
        shell.cmd(crate::root().join(target).join(profile).join(suite)).run()?;
    }
    Ok(())
}

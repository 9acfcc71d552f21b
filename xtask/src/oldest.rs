//! Builds each published crate with the oldest Rust that it names.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::{features, tools};

pub(crate) fn run(shell: &Shell) -> Result<()> {
    let mut by_version: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in features::published(shell)? {
        let version = package.rust_version.context("a published crate names no version of Rust")?;
        by_version.entry(version).or_default().push(format!("--package={}", package.name));
    }
    for (version, packages) in &by_version {
        let rust = tools::install(shell, &format!("rust-{version}"), &[format!("rust={version}")])?;
        let _path = tools::prefer(shell, &rust)?;
        let _target = shell.push_env("CARGO_TARGET_DIR", format!("target/rust-{version}"));
        cmd!(shell, "{rust}/bin/cargo check --locked --all-features {packages...}").run()?;
        if packages.iter().any(|package| package == "--package=sympool") {
            // What a grammar compiles to is in no crate of ours.
            cmd!(shell, "{rust}/bin/cargo test --locked --package tiny --bins").run()?;
            cmd!(
                shell,
                "{rust}/bin/cargo check --locked --package proto-names --package solidity-names"
            )
            .run()?;
        }
    }
    Ok(())
}

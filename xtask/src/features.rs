//! Builds each feature alone, and checks what the light builds leave out.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use xshell::{Shell, cmd};

const NOT_BY_DEFAULT: [&str; 7] =
    ["clap", "sympool-grammar", "insta", "rowan", "sympool-c", "sympool-ops", "sympool-workspace"];

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) features: BTreeMap<String, IgnoredAny>,
    pub(crate) rust_version: Option<String>,
    publish: Option<Vec<String>>,
}

/// The packages that users get. The others are only ever built with the whole workspace.
pub(crate) fn published(shell: &Shell) -> Result<Vec<Package>> {
    let metadata = cmd!(shell, "cargo metadata --no-deps --format-version 1").read()?;
    let Metadata { mut packages } = serde_json::from_str(&metadata)?;
    packages.retain(|package| package.publish.is_none());
    Ok(packages)
}

pub(crate) fn run(shell: &Shell) -> Result<()> {
    for Package { name, features, .. } in published(shell)? {
        for feature in features.keys().map(String::as_str).chain([""]) {
            cmd!(shell, "cargo clippy --quiet --package {name} --no-default-features --features {feature} -- --deny warnings").run()?;
        }
    }

    let tree = cmd!(shell, "cargo tree --package sympool --edges normal --prefix none").read()?;
    for name in tree.lines().filter_map(|line| line.split(' ').next()) {
        ensure!(!NOT_BY_DEFAULT.contains(&name), "the default `sympool` depends on {name}");
    }
    check_no_std(shell)?;

    let _flags = shell.push_env("RUSTFLAGS", "--cfg sympool_safe");
    Ok(cmd!(shell, "cargo test --quiet --package sympool-intern --tests --target-dir target/safe")
        .run()?)
}

/// A library with a panic handler of its own does not compile if anything under it links `std`.
fn check_no_std(shell: &Shell) -> Result<()> {
    let folder = shell.create_dir("target/no-std")?;
    let manifest = "\
        [workspace]\n\
        [package]\nname = 'no-std'\nedition = '2024'\n\
        [dependencies.sympool-intern]\npath = '../../crates/sympool-intern'\n\
        default-features = false\nfeatures = ['serde', 'string-interner']\n";
    let library = "\
        #![no_std]\n\
        pub use sympool_intern::Pool;\n\
        #[panic_handler]\nfn panic(_: &core::panic::PanicInfo) -> ! { loop {} }\n";
    shell.write_file(folder.join("Cargo.toml"), manifest)?;
    shell.write_file(folder.join("src/lib.rs"), library)?;
    shell.copy_file("Cargo.lock", &folder)?;
    Ok(cmd!(shell, "cargo build --quiet --manifest-path {folder}/Cargo.toml").run()?)
}

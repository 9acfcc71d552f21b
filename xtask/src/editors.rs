//! Drives a new language's extension for VS Code, and the playground, in headless Chromium.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::tools::{self, CROSS_RUST};

const CODE_SERVER: &str = "code-server=4.114";

/// Does what the README of a new language says.
pub(crate) fn vscode(shell: &Shell) -> Result<()> {
    let root = crate::root();
    let code_server = tools::install(shell, "code-server", &[CODE_SERVER.to_owned()])?;
    let scratch = root.join("target/vscode");
    shell.remove_path(&scratch)?;
    cmd!(shell, "cargo run --quiet --package sympool-cli -- new {scratch}/calc --path {root}")
        .run()?;
    shell.copy_file("Cargo.lock", scratch.join("calc"))?;
    {
        let _inside = shell.push_dir(scratch.join("calc"));
        cmd!(
            shell,
            "cargo run --quiet --target-dir {root}/target/outside -- editor vscode vscode --bundle"
        )
        .run()?;
        let _inside = shell.push_dir("vscode");
        npm_install(shell)?;
        cmd!(shell, "npm run package").run()?;
    }

    let _path = tools::prefer(shell, &code_server)?;
    let (data, extension) = (scratch.join("data"), scratch.join("calc/vscode/calc-0.1.0.vsix"));
    cmd!(shell, "{code_server}/bin/code-server --user-data-dir {data} --config {data}/config.yaml --install-extension {extension}").run()?;
    drive(shell, "vscode.js", &[&scratch.join("calc/sample"), &data])
}

/// Builds examples/playground as its page of the manual says.
pub(crate) fn playground(shell: &Shell) -> Result<()> {
    let example = crate::root().join("examples/playground");
    let _bindgen = tools::prefer(shell, &install_wasm_bindgen(shell, &example)?)?;
    let packages =
        ["rust", "rust-std-wasm32-unknown-unknown"].map(|it| format!("{it}={CROSS_RUST}"));
    let _rust = tools::prefer(shell, &tools::install(shell, "rust-wasm", &packages)?)?;
    {
        let _inside = shell.push_dir(&example);
        shell.remove_path("target/site")?;
        npm_install(shell)?;
        cmd!(shell, "npm run build").run()?;
    }
    drive(shell, "playground.js", &[&example.join("target/site")])
}

fn install_wasm_bindgen(shell: &Shell, example: &Path) -> Result<PathBuf> {
    let id = cmd!(shell, "cargo pkgid --manifest-path {example}/Cargo.toml wasm-bindgen").read()?;
    let (_, version) = id.rsplit_once('@').context("cargo names no version of wasm-bindgen")?;
    let folder = tools::folder("wasm-bindgen");
    cmd!(shell, "cargo install wasm-bindgen-cli@{version} --locked --debug --no-default-features --bin wasm-bindgen --root {folder}").run()?;
    Ok(folder)
}

/// Runs a script of xtask/browser.
fn drive(shell: &Shell, script: &str, arguments: &[&Path]) -> Result<()> {
    let copy = shell.create_dir("target/browser")?;
    let screenshots = shell.create_dir("target/screenshots")?;
    for file in shell.read_dir("xtask/browser")? {
        shell.copy_file(file, &copy)?;
    }
    let _inside = shell.push_dir(copy);
    npm_install(shell)?;
    cmd!(shell, "node {script} {arguments...} {screenshots}").run()?;
    eprintln!("the screenshots are in {}", screenshots.display());
    Ok(())
}

fn npm_install(shell: &Shell) -> Result<()> {
    Ok(cmd!(shell, "npm install --no-audit --no-fund --silent").run()?)
}

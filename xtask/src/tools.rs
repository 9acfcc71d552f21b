//! Programs that some chores need, from conda-forge. They are kept in target/tools.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{PushEnv, Shell, cmd};

/// The Rust for other targets than this machine's. conda-forge has their libraries for it.
pub(crate) const CROSS_RUST: &str = "1.96.0";

pub(crate) fn folder(name: &str) -> PathBuf {
    crate::root().join("target/tools").join(name)
}

/// Installs some packages unless they are there, and gives their folder.
pub(crate) fn install(shell: &Shell, name: &str, packages: &[String]) -> Result<PathBuf> {
    let (folder, wanted) = (folder(name), packages.join(" "));
    let record = folder.join("installed.txt");
    if shell.read_file(&record).ok().as_ref() != Some(&wanted) {
        shell.remove_path(&folder)?;
        cmd!(
            shell,
            "micromamba create --yes --quiet --prefix {folder} --channel conda-forge {packages...}"
        )
        .run()
        .context("this chore needs micromamba")?;
        shell.write_file(record, wanted)?;
    }
    Ok(folder)
}

/// Puts a folder's `bin` before all others.
pub(crate) fn prefer<'a>(shell: &'a Shell, folder: &Path) -> Result<PushEnv<'a>> {
    let others = shell.var_os("PATH").unwrap_or_default();
    let path = env::join_paths([folder.join("bin")].into_iter().chain(env::split_paths(&others)))?;
    Ok(shell.push_env("PATH", path))
}

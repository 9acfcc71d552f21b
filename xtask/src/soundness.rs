//! Checks that need a build of their own.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// Explores the interleavings of threads in the shared pool's core, and in the symbol table's caches.
pub(crate) fn loom(shell: &Shell) -> Result<()> {
    let _flags = shell.push_env("RUSTFLAGS", "--cfg sympool_loom");
    // Unoptimized frames do not fit the small stacks that loom gives its threads.
    let _optimized = shell.push_env("CARGO_PROFILE_DEV_OPT_LEVEL", "1");
    Ok(cmd!(shell, "cargo test --package sympool-intern --package sympool-scope --test loom --target-dir target/loom")
        .run()?)
}

/// Runs the tests of the crate that has unsafe code under AddressSanitizer, which also finds leaks.
pub(crate) fn sanitize(shell: &Shell) -> Result<()> {
    let version = cmd!(shell, "rustc --version --verbose").read()?;
    let host = version
        .lines()
        .find_map(|line| line.strip_prefix("host: "))
        .context("rustc names no host")?;
    let _unstable = crate::allow_unstable_flags(shell);
    let _flags = shell.push_env("RUSTFLAGS", "-Zsanitizer=address");
    // Naming the target keeps the flag away from build scripts and macros.
    Ok(cmd!(
        shell,
        "cargo test --package sympool-intern --tests --target {host} --target-dir target/sanitize"
    )
    .run()?)
}

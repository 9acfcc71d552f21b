//! Builds the workspace for Windows, and runs its tests under Wine.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::tools::{self, CROSS_RUST};

const TARGET: &str = "x86_64-pc-windows-gnu";
const COMPILER: &str = "x86_64-w64-mingw32-gcc";

/// Rust's library asks this function for random bytes, and Wine 8 lacks it.
const PROCESS_PRNG: &str = "
#include <windows.h>
BOOLEAN WINAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return SystemFunction036(bytes, count); }
";

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// What to pass to `cargo test` [default: all but the doc tests]
    #[arg(last = true)]
    arguments: Vec<String>,
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    let folder = shell.create_dir("target/windows")?;
    let _prefix = shell.push_env("WINEPREFIX", folder.join("wine"));
    let _quiet = shell.push_env("WINEDEBUG", "-all");
    prepare_wine(shell, &folder).context("this chore needs Wine and MinGW-w64's gcc")?;

    let packages = ["rust", "rust-src"].map(|it| format!("{it}={CROSS_RUST}"));
    let rust = tools::install(shell, "rust-windows", &packages)?;
    let _path = tools::prefer(shell, &rust)?;
    let _unstable = crate::allow_unstable_flags(shell);
    let _runner = shell.push_env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    // A program that Microsoft's linker has made gets no more stack than this.
    let stack = "-Clink-arg=-Wl,--stack,1048576";
    let _stack = shell.push_env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS", stack);
    let _snapshots = shell.push_env("INSTA_UPDATE", "no");
    // There is no cargo in Wine, which insta would ask.
    let _root = shell.push_env("INSTA_WORKSPACE_ROOT", crate::root());

    let mut arguments: Vec<&str> = options.arguments.iter().map(String::as_str).collect();
    if arguments.is_empty() {
        arguments = vec!["--workspace", "--exclude=xtask", "--tests", "--no-fail-fast"];
    }
    cmd!(
        shell,
        "{rust}/bin/cargo test -Zbuild-std --target {TARGET} --target-dir {folder} {arguments...}"
    )
    .run()?;
    Ok(())
}

fn prepare_wine(shell: &Shell, folder: &Path) -> Result<()> {
    let library = folder.join("wine/drive_c/windows/system32/bcryptprimitives.dll");
    if !library.exists() {
        // It would offer to download these two.
        cmd!(shell, "wineboot --init").env("WINEDLLOVERRIDES", "mscoree,mshtml=").run()?;
    }
    if !library.exists() {
        cmd!(shell, "{COMPILER} -shared -o {library} -x c - -ladvapi32")
            .stdin(PROCESS_PRNG)
            .run()?;
    }
    Ok(())
}

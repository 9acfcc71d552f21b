//! Builds and runs the proofs in xtask/languages.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::corpus;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Some of javascript, python, probes, rust, c++, proto, proto-renames, solidity, solidity-renames and
    /// recovery [default: all]
    proofs: Vec<String>,
    /// Measure the JavaScript binder against oxc_semantic instead
    #[arg(long, conflicts_with = "proofs")]
    bench: bool,
}

pub(crate) fn run(shell: &Shell, Options { proofs, bench }: &Options) -> Result<()> {
    let wants =
        |name: &str| proofs.is_empty() || proofs.iter().any(|proof| proof.starts_with(name));
    if wants("javascript") {
        corpus::gather_npm(shell)?;
    }
    if (wants("proto") || wants("recovery")) && !bench {
        corpus::prepare_protos(shell)?;
    }
    if (wants("solidity") || wants("recovery")) && !bench {
        corpus::gather_solidity(shell)?;
    }
    cmd!(shell, "cargo build --release --manifest-path xtask/languages/Cargo.toml --target-dir target/languages").run()?;
    let programs: &[&str] = if *bench { &["speed", "memory"] } else { &["agree"] };
    for program in programs {
        shell
            .cmd(crate::root().join("target/languages/release").join(program))
            .args(proofs)
            .quiet()
            .run()?;
    }
    Ok(())
}

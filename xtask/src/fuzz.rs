//! Runs the cargo-fuzz targets in xtask/fuzz.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// Each target, and the folders whose files it starts from.
const TARGETS: &[(&str, &[&str])] = &[
    ("pool", &[]),
    ("image", &["crates/sympool-intern/tests/stored"]),
    ("c", &["test_data/c", "crates/sympool-c/fixtures"]),
    ("preprocessor", &["test_data/c", "crates/sympool-c/fixtures"]),
    ("blocks", &["test_data/c", "test_data/ops"]),
    ("saved_table", &["crates/sympool-scope/tests/data"]),
    ("source", &["test_data/ops"]),
    ("syntax", &["test_data/ops", "examples/mini/tests/projects"]),
    ("grammar", &["xtask/grammars/tests/grammars", "crates/sympool-grammar/tests/faults"]),
    ("ops", &["test_data/ops", "crates/sympool-ops/fixtures"]),
    ("table_json", &["test_data/ops", "crates/sympool-ops/fixtures"]),
];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The targets to run [default: all]
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(TARGETS.iter().map(|target| target.0)))]
    targets: Vec<String>,
    /// How long to run each
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    cmd!(shell, "cargo fuzz --version").run().context("run `cargo install cargo-fuzz` first")?;
    let _unstable = crate::allow_unstable_flags(shell);
    let time = format!("-max_total_time={}", options.seconds);
    for &(target, seeds) in TARGETS {
        if options.targets.is_empty() || options.targets.iter().any(|chosen| chosen == target) {
            // libFuzzer writes to the first folder only.
            let corpus = shell.create_dir(format!("xtask/fuzz/corpus/{target}"))?;
            cmd!(shell, "cargo fuzz run --fuzz-dir xtask/fuzz {target} {corpus} {seeds...} -- {time} -timeout=10").run()?;
        }
    }
    Ok(())
}

//! One translation unit, as a compiler and as our command line are given it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;
use sympool_c::Standard;

use super::outside::limited;

pub(super) struct Unit {
    /// Absolute, so that `__FILE__` is the same for all.
    pub(super) file: PathBuf,
    pub(super) folder: PathBuf,
    pub(super) standard: Standard,
    pub(super) flags: Vec<String>,
}

impl Unit {
    pub(super) fn compiler(&self, compiler: &str) -> Command {
        let mut command = limited(compiler, &self.folder);
        // GCC before 14 knows C23 only by its provisional name.
        command
            .arg(format!("-std={}", self.standard).replace("23", "2x"))
            .args(&self.flags)
            .arg(&self.file);
        command
    }

    /// `sympool`, which takes its facts from that compiler.
    pub(super) fn ours(&self, compiler: &str, arguments: &[&str]) -> Command {
        let mut command = limited(crate::root().join("target/release/sympool"), &self.folder);
        command
            .env("CC", compiler)
            .args(arguments)
            .arg(&self.file)
            .arg(format!("--std={}", self.standard));
        command.args(["--max-errors=0", "--"]).args(&self.flags);
        command
    }
}

/// Units spread evenly over a build of Linux, with those of their flags that both compilers take.
pub(super) fn of_linux(database: &Path, count: usize) -> Result<Vec<Unit>> {
    #[derive(Deserialize)]
    struct Entry {
        directory: PathBuf,
        file: PathBuf,
        command: String,
    }
    let mut entries: Vec<Entry> = serde_json::from_slice(&std::fs::read(database)?)?;
    entries.retain(|entry| {
        entry.command.contains("-D__KERNEL__") && entry.file.extension() == Some("c".as_ref())
    });
    entries.sort_by(|one, other| one.file.cmp(&other.file));
    let unit = |entry: &Entry| {
        let mut words =
            shlex::split(&entry.command).context("a command has an open quote")?.into_iter();
        let mut flags = Vec::new();
        while let Some(word) = words.next() {
            let kept = [
                "-D",
                "-U",
                "-I",
                "-O",
                "-nostdinc",
                "-fshort-wchar",
                "-m16",
                "-m32",
                "-m64",
                "-mcmodel",
                "-fno-PIE",
            ];
            if matches!(&*word, "-D" | "-I" | "-include" | "-isystem") {
                flags.extend([word].into_iter().chain(words.next()));
            } else if kept.iter().any(|start| word.starts_with(start)) {
                flags.push(word);
            }
        }
        Ok(Unit {
            file: entry.file.clone(),
            folder: entry.directory.clone(),
            standard: Standard::Gnu11,
            flags,
        })
    };
    (0..count.min(entries.len()))
        .map(|index| unit(&entries[index * entries.len() / count.min(entries.len())]))
        .collect()
}

//! Asks Clang, through the plugins in `oracle.cpp`.

use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use sympool_c::{Role, Standard};
use xshell::Shell;

use super::outside::{accepted, limited};
use super::unit::Unit;

pub(super) const CLANG: &str = "clang-19";
const ORACLE: &str = include_str!("oracle.cpp");

pub(super) struct Clang {
    /// For the plugin, and for other files that are made.
    pub(super) folder: PathBuf,
}

/// A name in Clang's tree.
pub(super) struct Occurrence {
    pub(super) offset: u32,
    pub(super) role: Role,
    /// The address of the canonical declaration.
    pub(super) entity: u64,
    pub(super) is_builtin: bool,
    /// Empty in preprocessed text.
    pub(super) file: String,
}

impl Clang {
    /// Compiles the plugins, unless they are up to date.
    pub(super) fn prepare(shell: &Shell) -> Result<Clang> {
        let folder = shell.create_dir(crate::root().join("target/conformance"))?;
        let built_from = folder.join("oracle.cpp");
        if shell.read_file(&built_from).ok().as_deref() != Some(ORACLE) {
            let compile = || -> Result<String> {
                let headers = accepted(limited("llvm-config-19", &folder).arg("--includedir"), "")?;
                let mut clang = limited(CLANG, &folder);
                clang.args([
                    "-x",
                    "c++",
                    "-std=c++17",
                    "-O1",
                    "-shared",
                    "-fPIC",
                    "-o",
                    "oracle.so",
                    "-",
                    "-I",
                ]);
                accepted(clang.arg(headers.unwrap_or_default().trim()), ORACLE)?
                    .context("it does not compile")
            };
            compile()
                .context("this task needs Debian's clang-19, libclang-19-dev and llvm-19-dev")?;
            shell.write_file(&built_from, ORACLE)?;
        }
        Ok(Clang { folder })
    }

    /// The bounds of the raw tokens, white space included.
    pub(super) fn tokens(&self, text: &str) -> Result<Vec<Range<u32>>> {
        let records = accepted(&mut self.of_input("tokens", "c", Standard::Gnu23), text)?;
        let parse = |record: &str| {
            let (start, end) = record.split_once(' ')?;
            Some(start.parse().ok()?..end.parse().ok()?)
        };
        records
            .and_then(|records| records.lines().map(parse).collect())
            .context("the plugin printed a bad record")
    }

    /// The names of preprocessed text, or `None` if Clang finds an error in it.
    pub(super) fn names(&self, text: &str, unit: &Unit) -> Result<Option<Vec<Occurrence>>> {
        // The other flags have done their work in the preprocessor.
        let sets_dialect =
            |flag: &&String| ["-f", "-m", "--target="].iter().any(|start| flag.starts_with(start));
        let mut command = self.of_input("names", "cpp-output", unit.standard);
        accepted(command.args(unit.flags.iter().filter(sets_dialect)), text)?
            .map(parse_names)
            .transpose()
    }

    /// The names of a unit where they are written, or `None` if Clang finds an error in it.
    pub(super) fn written(&self, unit: &Unit) -> Result<Option<Vec<Occurrence>>> {
        accepted(&mut self.with_plugin(unit.compiler(CLANG), "written"), "")?
            .map(parse_names)
            .transpose()
    }

    /// A line for each direct call, with its caller and its callee, or `None` if Clang finds an error.
    pub(super) fn calls(&self, unit: &Unit) -> Result<Option<String>> {
        accepted(&mut self.with_plugin(unit.compiler(CLANG), "calls"), "")
    }

    fn of_input(&self, action: &str, language: &str, standard: Standard) -> Command {
        let mut command = self.with_plugin(limited(CLANG, &self.folder), action);
        command.args([&format!("-std={standard}"), "-x", language, "-"]);
        command
    }

    fn with_plugin(&self, mut command: Command, action: &str) -> Command {
        command.arg(format!("-fplugin={}", self.folder.join("oracle.so").display()));
        // Old C is still C, though Clang now makes errors of some warnings.
        command.args(["-fsyntax-only", "-Wno-everything", "-Xclang", "-plugin", "-Xclang", action]);
        command
    }
}

fn parse_names(records: String) -> Result<Vec<Occurrence>> {
    let parse = |record: &str| {
        let mut fields = record.splitn(5, ' ');
        Some(Occurrence {
            offset: fields.next()?.parse().ok()?,
            role: if fields.next()? == "d" { Role::Declaration } else { Role::Reference },
            entity: fields.next()?.parse().ok()?,
            is_builtin: fields.next()? == "1",
            file: fields.next().unwrap_or_default().to_owned(),
        })
    };
    records.lines().map(parse).collect::<Option<_>>().context("the plugin printed a bad record")
}

//! Asks Clang, through the plugins in `oracle.cpp`.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};
use sympool_c::{Role, Standard};
use xshell::{Cmd, Shell, cmd};

pub(super) const CLANG: &str = "clang-19";
const ORACLE: &str = include_str!("oracle.cpp");

pub(super) struct Clang<'s> {
    shell: &'s Shell,
    plugin: PathBuf,
}

/// A name in Clang's tree.
pub(super) struct Occurrence {
    pub(super) offset: u32,
    pub(super) role: Role,
    /// The address of the canonical declaration.
    pub(super) entity: u64,
    pub(super) is_builtin: bool,
}

impl<'s> Clang<'s> {
    /// Compiles the plugins, unless they are up to date.
    pub(super) fn prepare(shell: &'s Shell) -> Result<Clang<'s>> {
        let folder = shell.create_dir(crate::root().join("target/conformance"))?;
        let (plugin, built_from) = (folder.join("oracle.so"), folder.join("oracle.cpp"));
        if shell.read_file(&built_from).ok().as_deref() != Some(ORACLE) {
            let compile = || {
                let headers = cmd!(shell, "llvm-config-19 --includedir").read()?;
                let command = cmd!(
                    shell,
                    "{CLANG} -x c++ -std=c++17 -shared -fPIC -I{headers} -o {plugin} -"
                );
                command.stdin(ORACLE).run()
            };
            compile()
                .context("this task needs Debian's clang-19, libclang-19-dev and llvm-19-dev")?;
            shell.write_file(&built_from, ORACLE)?;
        }
        Ok(Clang { shell, plugin })
    }

    /// The bounds of the raw tokens, white space included.
    pub(super) fn tokens(&self, text: &str) -> Result<Vec<Range<u32>>> {
        let records = self.ask("tokens", "c", Standard::Gnu23).stdin(text).read()?;
        let parse = |record: &str| {
            let (start, end) = record.split_once(' ')?;
            Some(start.parse().ok()?..end.parse().ok()?)
        };
        records.lines().map(parse).collect::<Option<_>>().context("the plugin printed a bad record")
    }

    /// The names of preprocessed text, or `None` if Clang finds an error in it.
    pub(super) fn names(
        &self,
        text: &str,
        standard: Standard,
        flags: &[String],
    ) -> Result<Option<Vec<Occurrence>>> {
        // The other flags have done their work in the preprocessor.
        let sets_dialect =
            |flag: &&String| ["-f", "-m", "--target="].iter().any(|start| flag.starts_with(start));
        let command = self.ask("names", "cpp-output", standard);
        // Old C is still C, though Clang now makes errors of these warnings.
        let command = command.args(flags.iter().filter(sets_dialect)).arg("-Wno-everything");
        let output = command.stdin(text).ignore_status().output()?;
        if !output.status.success() {
            return Ok(None);
        }
        let parse = |record: &str| {
            let [offset, role, entity, is_builtin] = record.split(' ').collect::<Vec<&str>>()[..]
            else {
                return None;
            };
            Some(Occurrence {
                offset: offset.parse().ok()?,
                role: if role == "d" { Role::Declaration } else { Role::Reference },
                entity: entity.parse().ok()?,
                is_builtin: is_builtin == "1",
            })
        };
        let records = String::from_utf8(output.stdout)?;
        records
            .lines()
            .map(parse)
            .collect::<Option<_>>()
            .context("the plugin printed a bad record")
            .map(Some)
    }

    fn ask(&self, action: &str, language: &str, standard: Standard) -> Cmd<'s> {
        let (plugin, standard) = (&self.plugin, standard.to_string());
        cmd!(
            self.shell,
            "{CLANG} -fsyntax-only -std={standard} -fplugin={plugin} -Xclang -plugin -Xclang {action} -x {language} -"
        )
    }
}

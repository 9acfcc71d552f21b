//! Reads the flags of GCC, Clang and Microsoft's compiler.
//!
//! They may come from a project that the user does not trust, and a compiler has many that write a file or load a
//! program. So only those are passed on that change the compiler's facts: the ones in `lists`, and the `-O`, `-m`,
//! standard, target and root flags that `reader` picks. A value that could be a path is refused, but for a root.

mod lists;
mod microsoft;
mod reader;
mod response;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use sympool::c::{Feature, Folder, Options, Standard};
use sympool::tool::Failure;
use sympool::tool::index::Inputs;

use self::lists::{FOLDERS, GPU_WORDS, LOADS, ROOTS};
pub(super) use self::microsoft::Microsoft;
use self::reader::Reader;
use super::command::Command;
use super::words::Quoting;

/// What one command says about how its C is read. Paths are relative to the working folder.
#[derive(Default, Hash)]
pub(super) struct Flags {
    /// Those that the compiler is given.
    pub(super) passed: Vec<String>,
    pub(super) standard: Option<Standard>,
    /// The `-x` that holds for the unit's file.
    pub(super) language: Option<String>,
    /// The encoding of its files.
    pub(super) charset: Option<String>,
    pub(super) microsoft: Option<Microsoft>,
    /// Those that were dropped and that the user may miss, each with the reason.
    pub(super) ignored: Vec<(String, &'static str)>,
    folders: Vec<(Folder, String)>,
    /// Each is one of `-D`, `-U`, `-include` and `-imacros`, with its value.
    preamble: Vec<(&'static str, String)>,
    features: Vec<(Feature, bool)>,
    sysroot: String,
}

impl Flags {
    pub(super) fn of_standard(standard: Option<Standard>) -> Flags {
        Flags { standard, ..Flags::default() }
    }

    /// Those of a command that compiles `file`.
    pub(super) fn of_command(
        command: &Command,
        directory: &Path,
        file: &Path,
        inputs: &Inputs,
    ) -> Result<Flags, Failure> {
        let mut flags = Flags::default();
        let mut words = command.flags.clone();
        if command.is_microsofts() {
            let expanded = response::expand(words, directory, Quoting::Microsoft, inputs)?;
            let translation = microsoft::translate(command, expanded);
            words = translation.words;
            flags.ignored = translation.ignored;
            flags.microsoft = Some(translation.microsoft);
            flags.features.push((Feature::IncludersFolders, true));
        }
        for (name, value) in &command.variables {
            let flag = match name.as_str() {
                // It names no folder, though an empty part of a list is the working one.
                _ if value.is_empty() => continue,
                "CPATH" => "-I",
                "C_INCLUDE_PATH" => "-isystem",
                "SDKROOT" => "-isysroot",
                _ => continue,
            };
            for path in std::env::split_paths(value) {
                words.extend([
                    flag.to_owned(),
                    Path::new(".").join(path).to_string_lossy().into_owned(),
                ]);
            }
        }
        flags.extend(words, directory, Some(file), inputs)?;
        Ok(flags)
    }

    /// Relative paths in the words start from `directory`. The files that decide what they mean are watched.
    pub(super) fn extend(
        &mut self,
        words: Vec<String>,
        directory: &Path,
        file: Option<&Path>,
        inputs: &Inputs,
    ) -> Result<(), Failure> {
        let known_folders = self.folders.len();
        Reader::new(directory, file, inputs, self).read_all(words)?;
        for (_, path) in &mut self.folders[known_folders..] {
            *path = match path.strip_prefix('=').or(path.strip_prefix("$SYSROOT")) {
                Some(in_sysroot) => [&self.sysroot, in_sysroot].concat(),
                None => joined(directory, path),
            };
        }
        // To learn which GPU there is, Clang runs a program that it looks for under these roots.
        let is_gpu = |target: &str| GPU_WORDS.split(' ').any(|word| target.contains(word));
        if self.passed.iter().filter_map(|flag| flag.strip_prefix("--target=")).any(is_gpu) {
            let roots =
                self.passed.extract_if(.., |flag| ROOTS.iter().any(|root| flag.starts_with(root)));
            self.ignored.extend(roots.map(|root| (root, LOADS)));
        }
        Ok(())
    }

    /// A hash of all that they say.
    pub(super) fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }

    /// Adds all that our preprocessor needs to know of them.
    pub(super) fn apply(&self, mut options: Options) -> Options {
        if let Some(standard) = self.standard {
            options = options.with_standard(standard);
        }
        for &(feature, is_on) in &self.features {
            options = options.with_feature(feature, is_on);
        }
        for (kind, path) in &self.folders {
            options = options.with_folder(*kind, path);
        }
        for (flag, value) in &self.preamble {
            options = match *flag {
                "-D" => options.with_define(value),
                "-U" => options.with_undefine(value),
                "-include" => options.with_include(value),
                _ => options.with_macros_of(value),
            };
        }
        options
    }

    /// The same for the compiler's preprocessor. `anchor` gives a path that holds in any working folder.
    pub(super) fn for_preprocessor(&self, anchor: impl Fn(&str) -> String) -> Vec<String> {
        let mut words = Vec::new();
        for (kind, path) in &self.folders {
            let flag =
                FOLDERS.iter().find(|folder| folder.1 == *kind).map_or("-I", |folder| folder.0);
            words.extend([flag.to_owned(), anchor(path)]);
        }
        for &(flag, ref value) in &self.preamble {
            let value = match flag {
                "-include" | "-imacros" if Path::new(value).exists() => anchor(value),
                // GCC hands each value on as a word, and takes one that starts with `@` for a file of flags.
                _ if value.starts_with(['@', '-']) => continue,
                _ => value.clone(),
            };
            words.extend([flag.to_owned(), value]);
        }
        if self.features.contains(&(Feature::Trigraphs, true)) {
            words.push("-trigraphs".to_owned());
        }
        words
    }
}

fn joined(directory: &Path, path: &str) -> String {
    sympool::workspace::path_to_name(&directory.join(path))
}

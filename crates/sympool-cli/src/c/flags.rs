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
        let (is_microsofts, mut flags) = (command.is_microsofts(), Flags::default());
        let mut words = command.flags.clone();
        if is_microsofts {
            let translation = microsoft::translate(
                command,
                response::expand(words, directory, Quoting::Microsoft, inputs)?,
            );
            (words, flags.ignored, flags.microsoft) =
                (translation.words, translation.ignored, Some(translation.microsoft));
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
        flags.extend(words, directory, Some(file), inputs).map(|()| flags)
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
            let in_sysroot = path.strip_prefix('=').or(path.strip_prefix("$SYSROOT"));
            *path = in_sysroot
                .map_or_else(|| joined(directory, path), |rest| [&self.sysroot, rest].concat());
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
        options = self.standard.into_iter().fold(options, Options::with_standard);
        options = self
            .features
            .iter()
            .fold(options, |all, &(feature, is_on)| all.with_feature(feature, is_on));
        options =
            self.folders.iter().fold(options, |all, (kind, path)| all.with_folder(*kind, path));
        self.preamble.iter().fold(options, |all, (flag, value)| match *flag {
            "-D" => all.with_define(value),
            "-U" => all.with_undefine(value),
            "-include" => all.with_include(value),
            _ => all.with_macros_of(value),
        })
    }

    /// The same for the compiler's preprocessor. `anchor` gives a path that holds in any working folder.
    pub(super) fn for_preprocessor(&self, anchor: impl Fn(&str) -> String) -> Vec<String> {
        let folders = self.folders.iter().map(|(kind, path)| {
            let flag =
                FOLDERS.iter().find(|folder| folder.1 == *kind).map_or("-I", |folder| folder.0);
            [flag.to_owned(), anchor(path)]
        });
        // GCC hands each value on as a word, and takes one that starts with `@` for a file of flags.
        let preamble = self.preamble.iter().filter_map(|&(flag, ref value)| match flag {
            "-include" | "-imacros" if Path::new(value).exists() => {
                Some([flag.to_owned(), anchor(value)])
            }
            _ => (!value.starts_with(['@', '-'])).then(|| [flag.to_owned(), value.clone()]),
        });
        let trigraphs =
            self.features.contains(&(Feature::Trigraphs, true)).then(|| "-trigraphs".to_owned());
        folders.chain(preamble).flatten().chain(trigraphs).collect()
    }
}

fn joined(directory: &Path, path: &str) -> String {
    sympool::workspace::path_to_name(&directory.join(path))
}

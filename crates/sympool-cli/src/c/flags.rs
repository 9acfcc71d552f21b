//! Reads the flags of GCC and Clang.
//!
//! They may come from a project that the user does not trust, and a compiler has many that write a file or load a
//! program. So no flag is passed on unless it is listed here as one that only changes the compiler's facts.

use std::collections::VecDeque;
use std::path::{self, Path};

use sympool::c::{Feature, Folder, Options, Standard};
use sympool::tool::{Failure, read_source};

/// How many `@file`s one command may read, which also ends a cycle of them.
const MOST_RESPONSE_FILES: usize = 64;
const LONGEST_RESPONSE_FILE: usize = 16 << 20;

/// The `-f` and `-fno-` flags that are passed on, with any `=value`.
const PASSED_FEATURES: &str = "\
    PIC PIE asm associative-math asynchronous-unwind-tables blocks builtin cf-protection cx-limited-range declspec \
    dwarf2-cfi-asm exceptions excess-precision fast-math finite-math-only fixed-point fp-contract fp-model \
    freestanding gnu-keywords gnu89-inline gnuc-version hosted inline leading-underscore math-errno ms-compatibility \
    ms-compatibility-version ms-extensions msc-version openacc openmp openmp-simd pic pie reciprocal-math ropi \
    rounding-math rwpi sanitize short-enums short-wchar signaling-nans signed-char signed-zeros \
    single-precision-constant stack-protector stack-protector-all stack-protector-explicit stack-protector-strong \
    trapping-math unsafe-math-optimizations unsigned-char unwind-tables";

const PASSED_ALONE: &str = "-nobuiltininc -nostdinc -nostdlibinc -pthread -undef";

/// Flags of no use here whose value is the next word.
const SKIPPED_WITH_VALUE: &str = "\
    --output --param --serialize-diagnostics -A -G -L -MF -MJ -MQ -MT -T -Xanalyzer -Xassembler -Xlinker -aux-info \
    -dumpbase -dumpbase-ext -dumpdir -e -framework -imultiarch -imultilib -include-pch -ivfsoverlay -l -meabi -mllvm \
    -mmlir -mthread-model -o -u -z";

/// The starts of flags that would have the compiler load a program, or a file that names one.
const LOADING: &str = "--config --specs -B -fpass-plugin -fplugin -load -specs -wrapper";

const LOADS: &str = "it would have the compiler load a program";

const ROOTS: [&str; 3] = ["--sysroot", "-isysroot", "--gcc-toolchain"];

/// The starts of the other flags that builds are full of, which are dropped without a word.
const USUAL: &str = "\
    --coverage --output --param --pedantic --save-temps -E -L -M -Q -S -T -W -c -d -emit -f -g -l -m -no -o -p \
    -r -s -v -w";

const LONG_FORMS: [(&str, &str); 12] = [
    ("--ansi", "-ansi"),
    ("--define-macro", "-D"),
    ("--imacros", "-imacros"),
    ("--include", "-include"),
    ("--include-directory", "-I"),
    ("--include-directory-after", "-idirafter"),
    ("--language", "-x"),
    ("--no-standard-includes", "-nostdinc"),
    ("--optimize", "-O"),
    ("--std", "-std="),
    ("--trigraphs", "-trigraphs"),
    ("--undefine-macro", "-U"),
];

/// What one command says about how its C is read. Paths are relative to the working folder.
#[derive(Default)]
pub(super) struct Flags {
    /// Those that the compiler is given.
    pub(super) passed: Vec<String>,
    pub(super) standard: Option<Standard>,
    /// The last `-x`.
    pub(super) language: Option<String>,
    /// Those that were dropped and that the user may miss, each with the reason.
    pub(super) ignored: Vec<(String, &'static str)>,
    folders: Vec<(Folder, String)>,
    /// Each is one of `-D`, `-U`, `-include` and `-imacros`, with its value.
    preamble: Vec<(&'static str, String)>,
    features: Vec<(Feature, bool)>,
    sysroot: String,
}

struct Reader<'a> {
    words: VecDeque<String>,
    /// What relative paths start from.
    directory: &'a Path,
    flags: &'a mut Flags,
    /// The last `-iprefix`.
    prefix: String,
}

impl Flags {
    pub(super) fn of_standard(standard: Option<Standard>) -> Flags {
        Flags { standard, ..Flags::default() }
    }

    /// Relative paths in the words start from `directory`.
    pub(super) fn parse(
        words: impl IntoIterator<Item = String>,
        directory: &Path,
    ) -> Result<Flags, Failure> {
        let mut flags = Flags::default();
        flags.extend(words, directory).map(|()| flags)
    }

    pub(super) fn extend(
        &mut self,
        words: impl IntoIterator<Item = String>,
        directory: &Path,
    ) -> Result<(), Failure> {
        let (known_folders, mut response_files) = (self.folders.len(), 0);
        let mut reader = Reader {
            words: words.into_iter().collect(),
            directory,
            flags: self,
            prefix: String::new(),
        };
        while let Some(word) = reader.next_word() {
            if let Some(file) = word.strip_prefix('@') {
                response_files += 1;
                reader.insert(read_response_file(&directory.join(file), response_files)?);
            } else if let Some(list) = word.strip_prefix("-Wp,") {
                reader.insert(list.split(',').map(str::to_owned).collect());
            } else if word.starts_with('-') {
                reader.flag(word);
            }
        }
        for (_, path) in &mut self.folders[known_folders..] {
            let in_sysroot = path.strip_prefix('=').or(path.strip_prefix("$SYSROOT"));
            *path = in_sysroot
                .map_or_else(|| joined(directory, path), |rest| [&self.sysroot, rest].concat());
        }
        // To learn which GPU there is, Clang runs a program that it looks for under these roots.
        if self
            .passed
            .iter()
            .any(|flag| starts_among(flag, "--target=amdgcn --target=nvptx --target=r600"))
        {
            let roots =
                self.passed.extract_if(.., |flag| ROOTS.iter().any(|root| flag.starts_with(root)));
            self.ignored.extend(roots.map(|root| (root, LOADS)));
        }
        Ok(())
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

const FOLDERS: [(&str, Folder); 7] = [
    ("-I", Folder::User),
    ("-iquote", Folder::Quoted),
    ("-idirafter", Folder::After),
    ("-isystem-after", Folder::After),
    ("-isystem", Folder::System),
    ("-F", Folder::Frameworks),
    ("-iframework", Folder::SystemFrameworks),
];

impl Reader<'_> {
    /// A flag that is only handed to some part of the compiler is read like any other.
    fn next_word(&mut self) -> Option<String> {
        std::iter::from_fn(|| self.words.pop_front())
            .find(|word| word != "-Xclang" && word != "-Xpreprocessor")
    }

    fn insert(&mut self, words: Vec<String>) {
        words.into_iter().rev().for_each(|word| self.words.push_front(word));
    }

    /// The value of a flag, if `word` is that flag. It is the rest of the word, or else the next.
    fn value(&mut self, word: &str, flag: &str) -> Option<String> {
        match word.strip_prefix(flag)? {
            "" => Some(self.next_word().unwrap_or_default()),
            joined if flag.starts_with("--") => joined.strip_prefix('=').map(str::to_owned),
            joined => Some(joined.to_owned()),
        }
    }

    fn flag(&mut self, word: String) {
        let (head, value) = word.split_once('=').unwrap_or((&word, ""));
        let word = LONG_FORMS
            .iter()
            .find(|form| form.0 == head)
            .map_or(word.clone(), |form| [form.1, value].concat());
        if is_among(&word, SKIPPED_WITH_VALUE) {
            self.next_word();
        } else if starts_among(&word, LOADING) {
            self.flags.ignored.push((word, LOADS));
        } else if !(self.path_flag(&word)
            || self.language_flag(&word)
            || starts_among(&word, USUAL))
        {
            self.flags.ignored.push((word, "it is not known"));
        }
    }

    fn path_flag(&mut self, word: &str) -> bool {
        if word == "-I-" {
            let before = self.flags.folders.iter_mut().filter(|folder| folder.0 == Folder::User);
            before.for_each(|folder| folder.0 = Folder::Quoted);
        } else if let Some(folder) =
            FOLDERS.iter().find_map(|&(flag, kind)| Some((kind, self.value(word, flag)?)))
        {
            self.flags.folders.push(folder);
        } else if let Some(prefix) = self.value(word, "-iprefix") {
            self.prefix = prefix;
        } else if let Some(path) = self.value(word, "-iwithprefixbefore") {
            self.flags.folders.push((Folder::User, self.prefix.clone() + &path));
        } else if let Some(path) = self.value(word, "-iwithprefix") {
            self.flags.folders.push((Folder::After, self.prefix.clone() + &path));
        } else if let Some(path) = self.value(word, "-iwithsysroot") {
            self.flags.folders.push((Folder::System, format!("={path}")));
        } else if let Some((flag, file)) = self.value_of_any(word, &["-include", "-imacros"]) {
            // One that is not in the command's own folder is searched for.
            let near = Some(joined(self.directory, &file)).filter(|near| Path::new(near).exists());
            self.flags.preamble.push((flag, near.unwrap_or(file)));
        } else if let Some((flag, root)) = self.value_of_any(word, &ROOTS) {
            let root = path::absolute(self.directory.join(root))
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
            self.flags
                .passed
                .push([flag, if flag.starts_with("--") { "=" } else { "" }, &root].concat());
            if flag.ends_with("sysroot") {
                self.flags.sysroot = root;
            }
        } else {
            return false;
        }
        true
    }

    fn language_flag(&mut self, word: &str) -> bool {
        if let Some(definition) = self.value_of_any(word, &["-D", "-U"]) {
            self.flags.preamble.push(definition);
        } else if let Some(language) = self.value(word, "-x") {
            self.flags.language = Some(language);
        } else if let Some(name) =
            self.value(word, "-std=").or((word == "-ansi").then(|| "c89".to_owned()))
        {
            self.flags.standard = name.parse().ok();
            self.flags.passed.retain(|earlier| !earlier.starts_with("-std="));
            // GCC before 14 knows C23 only by its provisional name.
            self.pass(format!("-std={}", name.replace("c23", "c2x").replace("gnu23", "gnu2x")));
        } else if let Some(target) =
            self.value(if word == "-target" { "--target" } else { word }, "--target")
        {
            self.pass(format!("--target={target}"));
        } else if word == "-arch" {
            let machine =
                self.next_word().filter(|machine| is_plain(machine) && !machine.starts_with('-'));
            self.flags
                .passed
                .extend(machine.into_iter().flat_map(|machine| [word.to_owned(), machine]));
        } else if word == "-trigraphs" {
            self.flags.features.push((Feature::Trigraphs, true));
        } else if let Some(feature) = word.strip_prefix("-f") {
            self.feature(word, feature);
        } else if is_among(word, PASSED_ALONE)
            || starts_among(word, "-O -m") && !starts_among(word, "-mllvm -mmlir -module")
        {
            self.pass(word.to_owned());
        } else {
            return false;
        }
        true
    }

    fn feature(&mut self, word: &str, feature: &str) {
        let feature = feature.split('=').next().unwrap_or(feature);
        let (name, is_on) =
            feature.strip_prefix("no-").map_or((feature, true), |name| (name, false));
        let known = match name {
            "ms-extensions" | "plan9-extensions" => Some(Feature::Microsoft),
            "fixed-point" => Some(Feature::FixedPoint),
            "asm" | "gnu-keywords" => Some(Feature::GnuKeywords),
            "short-enums" => Some(Feature::ShortEnums),
            "trigraphs" => Some(Feature::Trigraphs),
            _ => None,
        };
        self.flags.features.extend(known.map(|known| (known, is_on)));
        if is_among(name, PASSED_FEATURES) {
            self.pass(word.to_owned());
        }
    }

    fn pass(&mut self, word: String) {
        match is_plain(&word) {
            true => self.flags.passed.push(word),
            false => self.flags.ignored.push((word, "its value might name a file")),
        }
    }

    fn value_of_any(
        &mut self,
        word: &str,
        flags: &[&'static str],
    ) -> Option<(&'static str, String)> {
        flags.iter().find_map(|&flag| Some((flag, self.value(word, flag)?)))
    }
}

/// Whether a word can hold no path and no `@file`.
fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_+=.,:".contains(&byte))
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn starts_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|start| word.starts_with(start))
}

fn joined(directory: &Path, path: &str) -> String {
    directory.join(path).to_string_lossy().into_owned()
}

fn read_response_file(path: &Path, count: usize) -> Result<Vec<String>, Failure> {
    let failure = |cause: &str| Failure::file("read", path, cause);
    if count > MOST_RESPONSE_FILES {
        return Err(failure(&format!(
            "the flags name more than {MOST_RESPONSE_FILES} files of flags"
        )));
    }
    if path.as_os_str() == "-" || path.exists() && !path.is_file() {
        return Err(failure("it is not a regular file"));
    }
    split(read_source(path, LONGEST_RESPONSE_FILE)?.text())
        .ok_or_else(|| failure("a quote in it is not closed"))
}

/// The words of a command, as a shell would split them but with nothing expanded.
pub(super) fn split(command: &str) -> Option<Vec<String>> {
    // On Windows a backslash is part of a path, unless a quote follows it.
    let command = match cfg!(windows) {
        true => command.replace('\\', "\\\\").replace("\\\\\"", "\\\""),
        false => command.to_owned(),
    };
    shlex::split(&command.replace("\r\n", "\n"))
}

//! Sorts the words of a command, in any of their spellings.

use std::path::{self, Path};
use std::vec;

use sympool::c::{Feature, Folder};
use sympool::tool::Failure;
use sympool::tool::index::Inputs;

use super::lists::{
    FOLDERS, LOADING, LOADS, LONG_FORMS, NOT_FOLLOWED, NOT_FOLLOWED_WITH_VALUE, PASSED_ALONE,
    PASSED_FEATURES, ROOTS, SKIPPED_WITH_VALUE, UNKNOWN, USUAL, is_among, is_plain, starts_among,
};
use super::{Flags, joined, response};
use crate::c::words::Quoting;

pub(super) struct Reader<'a> {
    words: vec::IntoIter<String>,
    /// What relative paths start from.
    directory: &'a Path,
    /// The unit's file, until it is met among the words. The `-x` before it is its language.
    file: Option<&'a Path>,
    inputs: &'a Inputs,
    flags: &'a mut Flags,
    /// The last `-iprefix`.
    prefix: String,
    /// The first `-arch`. The compiler reads the file once for each, and we only once.
    machine: Option<String>,
    /// The words that are handed to the preprocessor, and to Clang's front end. They come after all others, in this order.
    for_preprocessor: Vec<String>,
    for_clang: Vec<String>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        directory: &'a Path,
        file: Option<&'a Path>,
        inputs: &'a Inputs,
        flags: &'a mut Flags,
    ) -> Reader<'a> {
        Reader {
            words: vec::IntoIter::default(),
            directory,
            file,
            inputs,
            flags,
            prefix: String::new(),
            machine: None,
            for_preprocessor: Vec::new(),
            for_clang: Vec::new(),
        }
    }

    pub(super) fn read_all(mut self, words: Vec<String>) -> Result<(), Failure> {
        let words = response::expand(words, self.directory, Quoting::Gcc, self.inputs)?;
        self.machine = words.iter().skip_while(|word| *word != "-arch").nth(1).cloned();
        self.read(words)?;
        let mut handed_on = std::mem::take(&mut self.for_preprocessor);
        handed_on.append(&mut self.for_clang);
        self.read(response::expand(handed_on, self.directory, Quoting::Gcc, self.inputs)?)
    }

    fn read(&mut self, words: Vec<String>) -> Result<(), Failure> {
        self.words = words.into_iter();
        while let Some(word) = self.words.next() {
            if let Some(file) = word.strip_prefix('@') {
                return Err(response::absent(file, self.directory));
            } else if let Some(list) = word.strip_prefix("-Wp,") {
                self.for_preprocessor.extend(list.split(',').map(str::to_owned));
            } else if word == "-Xpreprocessor" {
                self.for_preprocessor.extend(self.words.next());
            } else if word == "-Xclang" {
                self.for_clang.extend(self.words.next());
            } else if let Some(flag) = word.strip_prefix("-Xclang=") {
                self.for_clang.push(flag.to_owned());
            } else if let Some(machine) = word.strip_prefix("-Xarch_") {
                // The next word is a flag for one machine alone.
                if machine != "host" && Some(machine) != self.machine.as_deref() {
                    self.words.next();
                }
            } else if word.starts_with('-') {
                self.flag(word);
            } else if self.file.is_some_and(|file| file.file_name() == Path::new(&word).file_name())
            {
                self.file = None;
            }
        }
        Ok(())
    }

    /// The value of a flag, if `word` is that flag. It is the rest of the word, or else the next.
    fn value(&mut self, word: &str, flag: &str) -> Option<String> {
        match word.strip_prefix(flag)? {
            "" => Some(self.words.next().unwrap_or_default()),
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
            self.words.next();
        } else if starts_among(&word, NOT_FOLLOWED)
            && !word.eq_ignore_ascii_case("-fexec-charset=utf-8")
        {
            if is_among(&word, NOT_FOLLOWED_WITH_VALUE) {
                self.words.next();
            }
            self.flags
                .ignored
                .push((word, "it changes how C is read, in a way that is not followed"));
        } else if starts_among(&word, LOADING) {
            self.flags.ignored.push((word, LOADS));
        } else if !(self.path_flag(&word)
            || self.language_flag(&word)
            || starts_among(&word, USUAL))
        {
            self.flags.ignored.push((word, UNKNOWN));
        }
    }

    fn path_flag(&mut self, word: &str) -> bool {
        if word == "-I-" {
            for (kind, _) in &mut self.flags.folders {
                if *kind == Folder::User {
                    *kind = Folder::Quoted;
                }
            }
            self.flags.features.push((Feature::OwnFolder, false));
        } else if word == "-include-pch" {
            let compiled = self.words.next().unwrap_or_default();
            self.include_source_of(&compiled);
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
            let step = (flag, self.near(&file).unwrap_or(file));
            // CMake names a precompiled header in both ways.
            if self.flags.preamble.last() != Some(&step) {
                self.flags.preamble.push(step);
            }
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

    /// The path of a file in the command's own folder, if it is there.
    fn near(&self, file: &str) -> Option<String> {
        let path = joined(self.directory, file);
        self.inputs.watch(path.as_ref());
        Path::new(&path).exists().then_some(path)
    }

    /// A precompiled header cannot be read, but its text is mostly beside it.
    fn include_source_of(&mut self, compiled: &str) {
        let source = compiled.strip_suffix(".pch").or(compiled.strip_suffix(".gch"));
        match source.and_then(|header| self.near(header)) {
            Some(header) => self.flags.preamble.push(("-include", header)),
            None => self
                .flags
                .ignored
                .push((format!("-include-pch {compiled}"), "its header is not beside it")),
        }
    }

    fn language_flag(&mut self, word: &str) -> bool {
        if let Some(definition) = self.value_of_any(word, &["-D", "-U"]) {
            self.flags.preamble.push(definition);
        } else if let Some(language) = self.value(word, "-x") {
            if self.file.is_some() {
                self.flags.language = Some(language);
            }
        } else if let Some(charset) = word.strip_prefix("-finput-charset=") {
            self.flags.charset = Some(charset.to_owned());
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
            let machine = self.words.next().unwrap_or_default();
            if Some(&machine) != self.machine.as_ref() {
                self.flags.ignored.push((
                    format!("-arch {machine}"),
                    "a unit is read for its first machine alone",
                ));
            } else if is_plain(&machine)
                && !machine.starts_with('-')
                && !self.flags.passed.iter().any(|it| it == word)
            {
                self.flags.passed.extend([word.to_owned(), machine]);
            }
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
        if is_plain(&word) {
            self.flags.passed.push(word)
        } else {
            self.flags.ignored.push((word, "its value might name a file"))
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

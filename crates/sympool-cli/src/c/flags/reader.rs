//! Sorts the words of a command, in any of their spellings.

use std::collections::VecDeque;
use std::path::{self, Path};

use sympool::c::{Feature, Folder};
use sympool::tool::{Failure, read_source};

use super::lists::{
    FOLDERS, LOADING, LOADS, LONG_FORMS, PASSED_ALONE, PASSED_FEATURES, ROOTS, SKIPPED_WITH_VALUE,
    USUAL, is_among, is_plain, starts_among,
};
use super::{Flags, joined, split};
use crate::c::refuse_stream;

/// How many `@file`s one command may read, which also ends a cycle of them.
const MOST_RESPONSE_FILES: usize = 64;
const LONGEST_RESPONSE_FILE: usize = 16 << 20;

pub(super) struct Reader<'a> {
    words: VecDeque<String>,
    /// What relative paths start from.
    directory: &'a Path,
    flags: &'a mut Flags,
    /// The last `-iprefix`.
    prefix: String,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        words: VecDeque<String>,
        directory: &'a Path,
        flags: &'a mut Flags,
    ) -> Reader<'a> {
        Reader { words, directory, flags, prefix: String::new() }
    }

    pub(super) fn read_all(mut self) -> Result<(), Failure> {
        let mut response_files = 0;
        while let Some(word) = self.next_word() {
            if let Some(file) = word.strip_prefix('@') {
                response_files += 1;
                self.insert(read_response_file(&self.directory.join(file), response_files)?);
            } else if let Some(list) = word.strip_prefix("-Wp,") {
                self.insert(list.split(',').map(str::to_owned).collect());
            } else if word.starts_with('-') {
                self.flag(word);
            }
        }
        Ok(())
    }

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

fn read_response_file(path: &Path, count: usize) -> Result<Vec<String>, Failure> {
    let failure = |cause: &str| Failure::file("read", path, cause);
    if count > MOST_RESPONSE_FILES {
        return Err(failure(&format!(
            "the flags name more than {MOST_RESPONSE_FILES} files of flags"
        )));
    }
    refuse_stream(path)?;
    split(read_source(path, LONGEST_RESPONSE_FILE)?.text())
        .ok_or_else(|| failure("a quote in it is not closed"))
}

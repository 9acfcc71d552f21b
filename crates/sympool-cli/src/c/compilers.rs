//! Which compiler may be run. Each is asked once for each set of flags.

use std::collections::HashMap;
use std::env;
use std::path::{self, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use sympool::tool::index::Inputs;
use sympool::workspace::{Loader, path_to_name};

use super::command::{family, stem};
use super::facts::{Answer, Query};
use super::flags::{Flags, Microsoft};
use super::notes::Notes;
use super::process::Program;
use super::words::{Quoting, split};

/// With this, `clang-cl` takes the flags of `clang`.
const AS_GCC: &str = "--driver-mode=gcc";

pub(super) struct Compilers {
    /// `$CC` or else `cc`, and the flags that `$CC` has.
    pub(super) default: Program,
    pub(super) default_flags: Vec<String>,
    allowed: Vec<PathBuf>,
    inputs: Arc<Inputs>,
    notes: Arc<Notes>,
    /// By the word of a command, and the folder that a path in it starts from.
    named: Mutex<HashMap<(String, PathBuf), Option<Program>>>,
    answers: Mutex<HashMap<Query, Arc<Answer>>>,
}

impl Compilers {
    pub(super) fn new(allowed: &[PathBuf], inputs: Arc<Inputs>, notes: Arc<Notes>) -> Compilers {
        let value = env::var_os("CC").unwrap_or_default();
        let quoting = if cfg!(windows) { Quoting::Microsoft } else { Quoting::Shell };
        let mut words = if Path::new(&value).is_file() {
            vec![value.to_string_lossy().into_owned()]
        } else {
            split(&value.to_string_lossy(), quoting).unwrap_or_default()
        };
        let before_flags = words.iter().take_while(|word| !word.starts_with(['-', '@'])).count();
        let default_flags = words.split_off(before_flags);

        let name = words.first().map_or("cc", String::as_str).to_owned();
        let path = anchored(&name);
        let words: Vec<String> = words.iter().skip(1).map(|word| anchored(word)).collect();
        let mut files = files_of(&path, &inputs);
        for word in &words {
            files.extend(files_of(word, &inputs));
        }
        Compilers {
            default: Program { path: path.into(), name, words, files },
            default_flags,
            allowed: allowed.iter().filter_map(|path| path.canonicalize().ok()).collect(),
            inputs,
            notes,
            named: Mutex::default(),
            answers: Mutex::default(),
        }
    }

    /// The compiler that a project's command names, if the user has it on the `PATH` or has allowed it.
    pub(super) fn named(&self, word: &str, directory: &Path) -> Option<Program> {
        let program = self.permitted(word, directory);
        if program.is_none() {
            let default = &self.default.name;
            self.notes.add(format!(
                "the project names `{word}`, which is no C compiler on the PATH, so `{default}` is asked instead; \
                 `--allow-compiler` would let it run"
            ));
        }
        program
    }

    /// Clang, if the command names that and it may be run. Microsoft's own compiler cannot be asked.
    pub(super) fn for_microsoft(
        &self,
        word: &str,
        microsoft: &Microsoft,
        directory: &Path,
    ) -> Option<Program> {
        if let Some(mut clang) = self.permitted(word, directory)
            && stem(word).contains("clang")
        {
            clang.words = vec![AS_GCC.to_owned(), format!("--target={}", microsoft.target)];
            return Some(clang);
        }
        let default = &self.default.name;
        if microsoft.has_headers {
            self.notes.add(format!(
                "`{word}` is not run: the macros that Microsoft documents stand in for its own"
            ));
        } else {
            self.notes.add(format!(
                "`{word}` is not run, and INCLUDE is not set: the headers and macros of `{default}` are \
                 added to those that Microsoft documents"
            ));
        }
        None
    }

    fn permitted(&self, word: &str, directory: &Path) -> Option<Program> {
        let is_path = word.contains(path::is_separator);
        let key = (word.to_owned(), if is_path { directory.to_owned() } else { PathBuf::new() });
        let mut named = self.named.lock().unwrap_or_else(PoisonError::into_inner);
        named.entry(key).or_insert_with(|| self.find(word, directory)).clone()
    }

    fn find(&self, word: &str, directory: &Path) -> Option<Program> {
        let is_path = word.contains(path::is_separator);
        let spelled = if is_path {
            path_to_name(&path::absolute(directory.join(word)).ok()?)
        } else {
            word.to_owned()
        };
        let files = files_of(&spelled, &self.inputs);
        let path = if is_path {
            PathBuf::from(spelled)
        } else {
            installed().map(|folder| folder.join(word)).find(|path| is_program(path))?
        };
        let is_allowed = path.canonicalize().is_ok_and(|real| self.allowed.contains(&real));
        // Any other program might do anything with our flags.
        let is_installed = is_compiler(word)
            && is_program(&path)
            && installed().any(|folder| Some(&*folder) == path.parent());
        (is_allowed || is_installed).then(|| Program {
            name: word.to_owned(),
            path,
            words: Vec::new(),
            files,
        })
    }

    pub(super) fn ask(&self, program: &Program, flags: &Flags) -> Arc<Answer> {
        // Clang has Microsoft's macros itself.
        let is_clang_cl = program.words.first().is_some_and(|first| first == AS_GCC);
        let microsoft = if is_clang_cl { None } else { flags.microsoft.clone() };
        let query = Query { program: program.clone(), passed: flags.passed.clone(), microsoft };
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        let ask = |query: &Query| Arc::new(Answer::to(query.clone(), &self.inputs, &self.notes));
        Arc::clone(answers.entry(query).or_insert_with_key(ask))
    }
}

/// A word of `$CC`, made absolute if it is a path, since the compiler runs in another folder.
fn anchored(word: &str) -> String {
    if word.contains(path::is_separator)
        && Path::new(word).exists()
        && let Ok(whole) = path::absolute(word)
    {
        return whole.to_string_lossy().into_owned();
    }
    word.to_owned()
}

/// The real paths of the programs that a word may mean. All paths where one could appear are watched.
fn files_of(word: &str, inputs: &Inputs) -> Vec<String> {
    let suffix = if word.contains('.') { "" } else { env::consts::EXE_SUFFIX };
    let paths: Vec<PathBuf> = if word.contains(path::is_separator) {
        vec![[word, suffix].concat().into()]
    } else {
        installed().map(|folder| folder.join([word, suffix].concat())).collect()
    };
    let mut files = Vec::new();
    for path in paths {
        let name = inputs.locate("", &path_to_name(&path)).unwrap_or_default();
        if inputs.exists(&name) && !files.contains(&name) {
            files.push(name);
        }
    }
    files
}

/// As in `cc`, `gcc-12`, `arm-none-eabi-gcc` and `clang-cl`, but not `gcc-ar` or `clang-format`.
fn is_compiler(word: &str) -> bool {
    family(word).is_some_and(|it| {
        ["cc", "clang", "gcc", "icx", "tcc"].contains(&&*it)
            || it == "cl" && stem(word).contains("clang-cl")
    })
}

fn is_program(path: &Path) -> bool {
    let mut with_exe = path.as_os_str().to_owned();
    with_exe.push(".exe");
    path.is_file() || cfg!(windows) && Path::new(&with_exe).is_file()
}

/// The folders of the `PATH`. A relative one might be the project's.
fn installed() -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> =
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    folders.into_iter().filter(|folder| folder.is_absolute())
}

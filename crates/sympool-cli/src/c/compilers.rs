//! Which compiler may be run, and what it says of each set of flags.

use std::collections::{HashMap, HashSet};
use std::path::{self, Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{env, io};

use sympool::c::{Compiler, Folder, Options};
use sympool::tool::Console;

use super::flags::{Flags, split};
use super::process::{Program, cause};

/// Programs that a build puts before its compiler.
const LAUNCHERS: [&str; 7] = ["buildcache", "ccache", "distcc", "env", "icecc", "sccache", "time"];

/// What a compiler has said of one set of flags.
pub(super) struct Facts {
    pub(super) program: Program,
    /// The flags, less those that it does not know.
    pub(super) passed: Vec<String>,
    compiler: Compiler,
    folders: Vec<(Folder, String)>,
}

pub(super) enum Answer {
    Facts(Facts),
    /// There is no such program.
    Absent(String),
    Failed(String),
}

pub(super) struct Compilers {
    /// `$CC` or else `cc`, and the flags that `$CC` has.
    pub(super) default: Program,
    pub(super) default_flags: Vec<String>,
    allowed: Vec<PathBuf>,
    answers: HashMap<(Program, Vec<String>), Arc<Answer>>,
    noted: HashSet<String>,
}

impl Facts {
    pub(super) fn apply(&self, options: Options) -> Options {
        let options = options.with_compiler(self.compiler.clone());
        self.folders.iter().fold(options, |options, (kind, path)| options.with_folder(*kind, path))
    }
}

impl Compilers {
    pub(super) fn new(allowed: &[PathBuf]) -> Compilers {
        let value = env::var_os("CC").unwrap_or_default();
        let mut words = match Path::new(&value).is_file() {
            true => vec![value.to_string_lossy().into_owned()],
            false => split(&value.to_string_lossy()).unwrap_or_default(),
        };
        let default_flags =
            words.split_off(words.iter().take_while(|word| !word.starts_with(['-', '@'])).count());
        // It will run in another folder.
        let anchored =
            |word: &String| match word.contains(path::is_separator) && Path::new(word).exists() {
                true => path::absolute(word)
                    .map_or(word.clone(), |whole| whole.to_string_lossy().into_owned()),
                false => word.clone(),
            };
        let name = words.first().map_or("cc".to_owned(), String::clone);
        let default = Program {
            path: anchored(&name).into(),
            name,
            words: words.iter().skip(1).map(anchored).collect(),
        };
        let allowed = allowed.iter().filter_map(|path| path.canonicalize().ok()).collect();
        Compilers {
            default,
            default_flags,
            allowed,
            answers: HashMap::new(),
            noted: HashSet::new(),
        }
    }

    /// The compiler that a project's command names, if the user has it on the `PATH` or has allowed it.
    pub(super) fn named(
        &mut self,
        word: &str,
        directory: &Path,
        console: &mut Console,
    ) -> Option<Program> {
        let path = match word.contains(path::is_separator) {
            true => path::absolute(directory.join(word)).ok(),
            false => installed().map(|folder| folder.join(word)).find(|path| is_program(path)),
        };
        let is_allowed =
            |path: &PathBuf| path.canonicalize().is_ok_and(|real| self.allowed.contains(&real));
        // Any other program might do anything with our flags.
        let is_installed = |path: &PathBuf| {
            is_compiler(word)
                && is_program(path)
                && installed().any(|folder| Some(&*folder) == path.parent())
        };
        let Some(path) = path.filter(|path| is_allowed(path) || is_installed(path)) else {
            let default = &self.default.name;
            let note = format!(
                "the project names `{word}`, which is no C compiler on the PATH, so `{default}` is asked instead; \
                 `--allow-compiler` would let it run"
            );
            self.note(note, console);
            return None;
        };
        Some(Program { name: word.to_owned(), path, words: Vec::new() })
    }

    pub(super) fn ask(
        &mut self,
        program: Program,
        flags: &Flags,
        console: &mut Console,
    ) -> Arc<Answer> {
        for (flag, reason) in &flags.ignored {
            self.note(format!("`{flag}` is ignored: {reason}"), console);
        }
        let key = (program, flags.passed.clone());
        if let Some(known) = self.answers.get(&key) {
            return Arc::clone(known);
        }
        let answer = Arc::new(self.first_answer(key.0.clone(), key.1.clone(), console));
        Arc::clone(self.answers.entry(key).or_insert(answer))
    }

    /// Says something once.
    fn note(&mut self, note: String, console: &mut Console) {
        if !self.noted.contains(&note) {
            console.note(&note);
            self.noted.insert(note);
        }
    }

    /// Flags are often those of another compiler, so after a failure it is asked again with fewer.
    fn first_answer(
        &mut self,
        program: Program,
        mut passed: Vec<String>,
        console: &mut Console,
    ) -> Answer {
        let (name, mut dropped, mut first_error) = (program.name.clone(), Vec::new(), None);
        loop {
            let complaint = Arc::new(OnceLock::new());
            let compiler =
                Compiler::new(asking(program.clone(), passed.clone(), Arc::clone(&complaint)));
            let said = complaint.get().map_or("", String::as_str);
            match compiler {
                Ok(compiler) => {
                    for flag in dropped {
                        self.note(
                            format!("`{flag}` is ignored: `{name}` does not take it"),
                            console,
                        );
                    }
                    let folders = search_folders(&program, said);
                    return Answer::Facts(Facts { program, passed, compiler, folders });
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Answer::Absent(name);
                }
                Err(error) => {
                    let (error, suspects) =
                        (first_error.get_or_insert(error), take_suspects(&mut passed, said));
                    if suspects.is_empty() {
                        return Answer::Failed(format!("`{name}` failed: {error}"));
                    }
                    dropped.extend(suspects);
                }
            }
        }
    }
}

/// Takes out the `-f` and `-m` flags that a compiler's errors name. If they name none, it is meant for another machine.
fn take_suspects(passed: &mut Vec<String>, said: &str) -> Vec<String> {
    let is_named = |flag: &mut String| {
        let head = flag.split_inclusive('=').next().unwrap_or(flag);
        let names_it =
            |line: &str| line.contains(&format!("'{flag}'")) || line.contains(&format!("'{head}'"));
        (flag.starts_with("-f") || flag.starts_with("-m"))
            && said.lines().filter(|line| line.contains("error: ")).any(names_it)
    };
    let named: Vec<String> = passed.extract_if(.., is_named).collect();
    if named.is_empty() {
        passed.extract_if(.., |flag| flag.starts_with("-m")).collect()
    } else {
        named
    }
}

/// Where the compiler is among the words of a command.
pub(super) fn position_in(command: &[String]) -> usize {
    let comes_before = |word: &&String| {
        LAUNCHERS.contains(&stem(word)) || word.contains('=') && !word.starts_with('-')
    };
    command.iter().take_while(comes_before).count()
}

/// A program's name without its folder and its `.exe`.
pub(super) fn stem(word: &str) -> &str {
    let name = word.rsplit(['/', '\\']).next().unwrap_or(word);
    name.strip_suffix(".exe").unwrap_or(name)
}

/// As in `cc`, `gcc-12` and `arm-none-eabi-gcc`, but not `gcc-ar` or `clang-format`.
fn is_compiler(word: &str) -> bool {
    let is_variant = |part: &&str| {
        part.starts_with(|first: char| first.is_ascii_digit()) || ["posix", "win32"].contains(part)
    };
    let last = stem(word).rsplit('-').find(|part| !is_variant(part));
    last.is_some_and(|last| ["cc", "clang", "gcc", "icx", "tcc"].contains(&last))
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

/// What [`Compiler::new`] takes. `complaint` gets the standard error of the first run.
fn asking(
    program: Program,
    passed: Vec<String>,
    complaint: Arc<OnceLock<String>>,
) -> impl Fn(&str) -> io::Result<String> + Send + Sync {
    move |input| {
        let flags = passed.iter().map(String::as_str).chain(["-P", "-dD", "-v", "-x", "c", "-"]);
        let output = program.preprocess(flags, input)?;
        complaint.get_or_init(|| String::from_utf8_lossy(&output.stderr).into_owned());
        match output.status.success() {
            true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
            false => Err(io::Error::other(cause(&output))),
        }
    }
}

/// The folders that `-v` has listed. TCC must be asked apart.
fn search_folders(program: &Program, said: &str) -> Vec<(Folder, String)> {
    let listed = |said: &str, heading: &str| {
        let mut lines = said.lines().skip_while(|line| !line.starts_with(heading));
        lines.next()?;
        let folders = lines.take_while(|line| line.starts_with(' ')).map(str::trim_start);
        let folders = folders.map(|line| match line.strip_suffix(" (framework directory)") {
            Some(path) => (Folder::SystemFrameworks, path.to_owned()),
            None => (Folder::System, line.to_owned()),
        });
        Some(folders.collect())
    };
    let ask = || program.run(["-print-search-dirs"], "").ok();
    let of_tcc = || listed(&String::from_utf8_lossy(&ask()?.stdout), "include:");
    listed(said, "#include <...>").or_else(of_tcc).unwrap_or_default()
}

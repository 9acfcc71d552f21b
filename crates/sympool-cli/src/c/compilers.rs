//! Which compiler may be run, and what it says of each set of flags.

use std::collections::HashMap;
use std::path::{self, Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, io};

use sympool::c::{Compiler, Folder, Options};
use sympool::tool::index::Inputs;
use sympool::workspace::{Loader, path_to_name};

use super::command::{family, stem};
use super::flags::{Flags, Microsoft};
use super::notes::Notes;
use super::process::{Program, cause};
use super::words::{Quoting, split};

/// The variables that decide which compiler is run, and from the third on, what it says.
pub(super) const VARIABLES: [&str; 6] =
    ["PATH", "CC", "CPATH", "C_INCLUDE_PATH", "INCLUDE", "SDKROOT"];

/// With this, `clang-cl` takes the flags of `clang`.
const AS_GCC: &str = "--driver-mode=gcc";

/// A program, the flags that it is given, and what is added to its answers.
type Query = (Program, Vec<String>, Option<Microsoft>);

/// What a compiler has said of one set of flags.
pub(super) struct Facts {
    pub(super) program: Program,
    /// The flags, less those that it does not know.
    pub(super) passed: Vec<String>,
    /// The programs that it has run in turn, as `cc1`.
    pub(super) watched: Vec<String>,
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
    default: Program,
    pub(super) default_flags: Vec<String>,
    allowed: Vec<PathBuf>,
    inputs: Arc<Inputs>,
    notes: Arc<Notes>,
    /// By the word of a command, and the folder that a path in it starts from.
    named: Mutex<HashMap<(String, PathBuf), Option<Program>>>,
    answers: Mutex<HashMap<Query, Arc<Answer>>>,
}

impl Facts {
    pub(super) fn apply(&self, options: Options) -> Options {
        let options = options.with_compiler(self.compiler.clone());
        self.folders.iter().fold(options, |options, (kind, path)| options.with_folder(*kind, path))
    }
}

impl Answer {
    /// That of a compiler which is not run, and has only these `#define` lines.
    fn of_macros(program: Program, macros: String) -> Answer {
        let compiler =
            Compiler::new(move |_| Ok(macros.clone())).expect("nothing is run that could fail");
        Answer::Facts(Facts {
            program,
            passed: Vec::new(),
            watched: Vec::new(),
            compiler,
            folders: Vec::new(),
        })
    }
}

impl Compilers {
    pub(super) fn new(allowed: &[PathBuf], inputs: Arc<Inputs>, notes: Arc<Notes>) -> Compilers {
        let value = env::var_os("CC").unwrap_or_default();
        let mut words = match Path::new(&value).is_file() {
            true => vec![value.to_string_lossy().into_owned()],
            false => split(
                &value.to_string_lossy(),
                if cfg!(windows) { Quoting::Microsoft } else { Quoting::Shell },
            )
            .unwrap_or_default(),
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
        let (path, words): (String, Vec<String>) =
            (anchored(&name), words.iter().skip(1).map(anchored).collect());
        let files =
            [&path].into_iter().chain(&words).flat_map(|word| files_of(word, &inputs)).collect();
        let default = Program { path: path.into(), name, words, files };
        let allowed = allowed.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let (named, answers) = Default::default();
        Compilers { default, default_flags, allowed, inputs, notes, named, answers }
    }

    pub(super) fn default_program(&self) -> Program {
        self.default.clone()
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
        if let Some(mut clang) =
            self.permitted(word, directory).filter(|_| stem(word).contains("clang"))
        {
            clang.words = vec![AS_GCC.to_owned(), format!("--target={}", microsoft.target)];
            return Some(clang);
        }
        let default = &self.default.name;
        self.notes.add(match microsoft.has_headers {
            true => format!("`{word}` is not run: the macros that Microsoft documents stand in for its own"),
            false => format!("`{word}` is not run, and INCLUDE is not set: the headers and macros of `{default}` are added to those that Microsoft documents"),
        });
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
        let path = match is_path {
            true => PathBuf::from(spelled),
            false => installed().map(|folder| folder.join(word)).find(|path| is_program(path))?,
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
        let microsoft = flags
            .microsoft
            .clone()
            .filter(|_| program.words.first().is_none_or(|first| first != AS_GCC));
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = answers.entry((program.clone(), flags.passed.clone(), microsoft));
        Arc::clone(answer.or_insert_with_key(|query| Arc::new(self.first_answer(query.clone()))))
    }

    /// Flags are often those of another compiler, so after a failure it is asked again with fewer.
    fn first_answer(&self, (program, mut passed, microsoft): Query) -> Answer {
        let Microsoft { macros, has_headers, .. } = microsoft.clone().unwrap_or_default();
        if has_headers {
            return Answer::of_macros(program, macros);
        }
        let (name, mut dropped, mut first_error) = (program.name.clone(), Vec::new(), None);
        loop {
            let complaint = Arc::new(OnceLock::new());
            let (ask, more) =
                (asking(program.clone(), passed.clone(), Arc::clone(&complaint)), macros.clone());
            let compiler = Compiler::new(move |input| Ok(ask(input)? + "\n" + &more));
            let said = complaint.get().map_or("", String::as_str);
            match compiler {
                Ok(compiler) => {
                    for flag in dropped {
                        self.notes.add(format!("`{flag}` is ignored: `{name}` does not take it"));
                    }
                    let (folders, watched) = (search_folders(&program, said), programs_run(said));
                    for path in &watched {
                        self.inputs.watch(path.as_ref());
                    }
                    return Answer::Facts(Facts { program, passed, watched, compiler, folders });
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return if microsoft.is_some() {
                        Answer::of_macros(program, macros)
                    } else {
                        Answer::Absent(name)
                    };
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
    if !named.is_empty() {
        return named;
    }
    let of_machine: Vec<String> = passed.extract_if(.., |flag| flag.starts_with("-m")).collect();
    if !of_machine.is_empty() {
        return of_machine;
    }
    let mut targets: Vec<String> =
        passed.extract_if(.., |flag| flag.starts_with("--target=")).collect();
    if let Some(index) = passed.iter().position(|flag| flag == "-arch") {
        targets.push(passed.drain(index..index + 2).collect::<Vec<String>>().join(" "));
    }
    targets
}

/// The first word of each command that `-v` has shown.
fn programs_run(said: &str) -> Vec<String> {
    let commands = said.lines().filter(|line| line.starts_with(' ') && line.contains(" -E "));
    commands
        .filter_map(|line| split(line, Quoting::Microsoft)?.into_iter().next())
        .filter(|it| Path::new(it).is_absolute())
        .collect()
}

/// The real paths of the programs that a word may mean. All paths where one could appear are watched.
fn files_of(word: &str, inputs: &Inputs) -> Vec<String> {
    let suffix = if word.contains('.') { "" } else { env::consts::EXE_SUFFIX };
    let paths: Vec<PathBuf> = match word.contains(path::is_separator) {
        true => vec![[word, suffix].concat().into()],
        false => installed().map(|folder| folder.join([word, suffix].concat())).collect(),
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

//! What a compiler says of one set of flags.

use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use sympool::c::{Compiler, Folder, Options};
use sympool::tool::index::Inputs;

use super::flags::Microsoft;
use super::notes::Notes;
use super::process::{Program, cause};
use super::words::{Quoting, split};

/// All that an [`Answer`] depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Query {
    pub(super) program: Program,
    pub(super) passed: Vec<String>,
    /// What is added to the program's own answer, or stands in for it.
    pub(super) microsoft: Option<Microsoft>,
}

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

impl Facts {
    pub(super) fn apply(&self, options: Options) -> Options {
        let mut options = options.with_compiler(self.compiler.clone());
        for (kind, path) in &self.folders {
            options = options.with_folder(*kind, path);
        }
        options
    }
}

impl Answer {
    /// Flags are often those of another compiler, so after a failure it is asked again with fewer.
    pub(super) fn to(query: Query, inputs: &Inputs, notes: &Notes) -> Answer {
        let Query { program, mut passed, microsoft } = query;
        let Microsoft { macros, has_headers, .. } = microsoft.clone().unwrap_or_default();
        if has_headers {
            return Answer::of_macros(program, macros);
        }
        let name = program.name.clone();
        let mut dropped = Vec::new();
        let mut first_error = None;
        loop {
            let complaint = Arc::new(OnceLock::new());
            let ask = asking(program.clone(), passed.clone(), Arc::clone(&complaint));
            let more = macros.clone();
            let compiler = Compiler::new(move |input| Ok(ask(input)? + "\n" + &more));
            let said = complaint.get().map_or("", String::as_str);
            match compiler {
                Ok(compiler) => {
                    for flag in dropped {
                        notes.add(format!("`{flag}` is ignored: `{name}` does not take it"));
                    }
                    let (folders, watched) = (search_folders(&program, said), programs_run(said));
                    for path in &watched {
                        inputs.watch(path.as_ref());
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
                    let error = first_error.get_or_insert(error);
                    let suspects = take_suspects(&mut passed, said);
                    if suspects.is_empty() {
                        return Answer::Failed(format!("`{name}` failed: {error}"));
                    }
                    dropped.extend(suspects);
                }
            }
        }
    }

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
        if output.status.success() {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        } else {
            Err(io::Error::other(cause(&output)))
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

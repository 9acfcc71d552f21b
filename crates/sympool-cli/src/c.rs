//! The C side of the commands. The doc comments of the flags are the help text.

mod build;
mod command;
mod compilers;
mod database;
mod external;
mod facts;
mod flags;
mod indexer;
mod notes;
mod process;
mod run;
mod server;
mod session;
mod symbols;
mod words;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use sympool::c::Standard;
use sympool::diagnostics::needs_escape;
use sympool::tool::{Console, Failure, is_standard_input};

pub(crate) use self::database::near as database_near;
use self::flags::Flags;
pub(crate) use self::indexer::{CIndexer, Sources};
pub(crate) use self::server::CServer;
pub(crate) use self::session::Session;
pub(crate) use self::symbols::{Query, symbols_of_preprocessed};
use crate::language::Language;

/// A header that is larger is not read.
const LONGEST_HEADER: usize = 256 << 20;

#[derive(Debug, Clone, Args)]
struct CompilerFlags {
    /// The dialect of C: c89, c99, c11, c17, c23, or gnu89 to gnu23 [default: the compiler's, or else gnu17]
    #[arg(long, value_name = "DIALECT")]
    std: Option<Standard>,
    /// The flags of your build, such as -Iinclude -DNDEBUG. $CC, or else cc, is asked what they predefine
    #[arg(last = true, value_name = "CC_ARGS")]
    arguments: Vec<OsString>,
}

/// The flags of the commands that may find a project by themselves.
#[derive(Debug, Args)]
pub(crate) struct BuildFlags {
    /// Let a project run this compiler, though it is not on the PATH. Repeat it for more
    #[arg(long, value_name = "PROGRAM")]
    allow_compiler: Vec<PathBuf>,
    #[command(flatten)]
    compiler: CompilerFlags,
}

#[derive(Debug, Clone, Args)]
pub(crate) struct UnitFlags {
    /// Let a project run this compiler, though it is not on the PATH. Repeat it for more
    #[arg(long, value_name = "PROGRAM", requires = "project")]
    allow_compiler: Vec<PathBuf>,
    /// Have the C compiler preprocess. Macros are then no names, and columns are those of its output
    #[arg(long)]
    external_preprocessor: bool,
    #[command(flatten)]
    compiler: CompilerFlags,
}

#[derive(Debug, Args)]
pub(crate) struct PreprocessOptions {
    /// The C file
    file: PathBuf,
    #[command(flatten)]
    compiler: CompilerFlags,
}

impl BuildFlags {
    pub(crate) fn for_units(&self) -> UnitFlags {
        UnitFlags {
            allow_compiler: self.allow_compiler.clone(),
            external_preprocessor: false,
            compiler: self.compiler.clone(),
        }
    }
}

impl CompilerFlags {
    /// `--std` comes last, and so wins.
    fn words(&self) -> impl Iterator<Item = String> {
        let arguments =
            self.arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        arguments.chain(self.std.map(|standard| format!("-std={standard}")))
    }

    /// For a file that came preprocessed, only the standard counts.
    fn for_preprocessed(&self) -> Result<Flags, Failure> {
        let mut all = Flags::default();
        all.extend(self.words().collect(), Path::new(""), None, &build::new_inputs())?;
        Ok(Flags::of_standard(all.standard))
    }
}

pub(crate) fn preprocess(
    options: &PreprocessOptions,
    console: &mut Console,
) -> Result<(), Failure> {
    let flags = UnitFlags {
        allow_compiler: Vec::new(),
        external_preprocessor: false,
        compiler: options.compiler.clone(),
    };
    let session = Session::of_files(&[(options.file.clone(), Language::C)], &flags, console)?;
    let print = |text: String, console: &mut Console| {
        if console.is_json() {
            return console.print_json(&serde_json::json!({ "text": text }));
        }
        console.print(|out| out.write_all(printable(&text).as_bytes()))
    };
    session.run(
        None,
        console,
        |project, source, options| {
            let (text, diagnostics) = project.preprocess(source, options);
            (diagnostics, text)
        },
        print,
    )
}

/// A project may not name a pipe or a device, which might never end.
fn refuse_stream(path: &Path) -> Result<(), Failure> {
    if is_standard_input(path) || path.exists() && !path.is_file() {
        Err(Failure::file("read", path, "it is not a regular file"))
    } else {
        Ok(())
    }
}

/// An index cannot be made from a stream, and a file that the user names must be there.
pub(crate) fn refuse_unreadable(path: &Path) -> Result<(), Failure> {
    refuse_stream(path)?;
    path.metadata().map(drop).map_err(|error| Failure::file("read", path, error))
}

/// What a terminal would act on becomes an escape of C, which in a literal means the same.
fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        match u32::from(character) {
            _ if matches!(character, '\n' | '\t') || !needs_escape(character) => {
                printable.push(character)
            }
            code @ ..0x80 => printable += &format!("\\{code:03o}"),
            code => printable += &format!("\\U{code:08x}"),
        }
    }
    printable
}

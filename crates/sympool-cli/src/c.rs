//! The C side of `check` and `symbols`, and `preprocess`. The doc comments of the flags are the help text.

mod compilers;
mod database;
mod external;
mod flags;
mod process;
mod run;
mod session;
mod symbols;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use sympool::c::Standard;
use sympool::diagnostics::needs_escape;
use sympool::tool::{Console, Failure, is_standard_input};

use self::flags::Flags;
pub(crate) use self::session::Session;
pub(crate) use self::symbols::{Query, symbols_of_preprocessed};
use crate::language::Language;

#[derive(Debug, Clone, Args)]
struct CompilerFlags {
    /// The dialect of C: c89, c99, c11, c17, c23, or gnu89 to gnu23 [default: the compiler's, or else gnu17]
    #[arg(long, value_name = "DIALECT")]
    std: Option<Standard>,
    /// The flags of your build, such as -Iinclude -DNDEBUG. $CC, or else cc, is asked what they predefine
    #[arg(last = true, value_name = "CC_ARGS")]
    arguments: Vec<OsString>,
}

#[derive(Debug, Args)]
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

impl CompilerFlags {
    /// `--std` comes last, and so wins.
    fn words(&self) -> impl Iterator<Item = String> {
        let arguments =
            self.arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        arguments.chain(self.std.map(|standard| format!("-std={standard}")))
    }

    /// For a file that came preprocessed, only the standard counts.
    fn for_preprocessed(&self) -> Flags {
        let standard = |word: String| match &*word {
            "-ansi" => Some(Standard::C89),
            other => other.strip_prefix("-std=")?.parse().ok(),
        };
        Flags::of_standard(self.words().filter_map(standard).last())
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
        |project, source, options| {
            let (text, diagnostics) = project.preprocess(source, options);
            (diagnostics, text)
        },
        |results| results.take_all(console, print),
    )
}

/// A project may not name a pipe or a device, which might never end.
fn refuse_stream(path: &Path) -> Result<(), Failure> {
    match is_standard_input(path) || path.exists() && !path.is_file() {
        true => Err(Failure::file("read", path, "it is not a regular file")),
        false => Ok(()),
    }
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

//! Runs a compiler. No shell is involved.

use std::io::{self, Read, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, thread};

use sympool::diagnostics::{DecodeError, Source};

/// How much of its standard error is kept.
const LONGEST_COMPLAINT: u64 = 1 << 20;

/// Variables that would have it write a file, or that add flags behind our back.
const UNWANTED_VARIABLES: [&str; 8] = [
    "CCC_OVERRIDE_OPTIONS",
    "CC_LOG_DIAGNOSTICS",
    "CC_PRINT_HEADERS",
    "CC_PRINT_OPTIONS",
    "CC_PRINT_PROC_STAT",
    "DEPENDENCIES_OUTPUT",
    "GCC_COMPARE_DEBUG",
    "SUNPRO_DEPENDENCIES",
];

/// A compiler, with the words that it needs before any flag, as in `zig cc`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Program {
    /// As the user knows it.
    pub(super) name: String,
    /// Absolute, or a name to look for on the `PATH`.
    pub(super) path: PathBuf,
    pub(super) words: Vec<String>,
    /// The files that it may consist of: all of its name on the `PATH`, since the first may hand over to a later one.
    pub(super) files: Vec<String>,
}

impl Program {
    /// Runs it with `-E`, which comes first so that no flag can take it for its value.
    pub(super) fn preprocess<'a>(
        &self,
        flags: impl IntoIterator<Item = &'a str>,
        input: &str,
    ) -> io::Result<Output> {
        self.run(["-E"].into_iter().chain(flags), input)
    }

    /// Runs it in an empty folder or else at the root, where it can find nothing of the project's.
    pub(super) fn run<'a>(
        &self,
        flags: impl IntoIterator<Item = &'a str>,
        input: &str,
    ) -> io::Result<Output> {
        let empty = tempfile::tempdir();
        let folder = empty.as_ref().map_or(Path::new("/"), |empty| empty.path());
        let mut command = Command::new(&self.path);
        // `LC_ALL` keeps what it says recognisable.
        command.args(&self.words).args(flags).current_dir(folder).env("LC_ALL", "C");
        for name in UNWANTED_VARIABLES {
            command.env_remove(name);
        }
        for name in ["CPATH", "C_INCLUDE_PATH"] {
            let Some(list) = env::var_os(name).filter(|list| !list.is_empty()) else { continue };
            let whole = env::split_paths(&list)
                .filter_map(|path| path::absolute(Path::new(".").join(path)).ok());
            command.env(name, env::join_paths(whole).unwrap_or_else(|_| list.clone()));
        }
        communicate(&mut command, input)
    }
}

/// The line in which a compiler that failed says why.
pub(super) fn cause(output: &Output) -> String {
    let complaint = String::from_utf8_lossy(&output.stderr);
    let line = complaint.lines().find(|line| line.contains("error")).or(complaint.lines().next());
    line.map_or_else(|| output.status.to_string(), str::to_owned)
}

/// Like [`Command::output`], with input, and without holding more than a source may have.
fn communicate(command: &mut Command, input: &str) -> io::Result<Output> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) = pipes else {
        unreachable!("all three are piped")
    };
    thread::scope(|scope| {
        // A preprocessor that stops reading early says why in its exit status.
        scope.spawn(move || drop(stdin.write_all(input.as_bytes())));
        let complaint = scope.spawn(move || {
            let mut kept = Vec::new();
            stderr.by_ref().take(LONGEST_COMPLAINT).read_to_end(&mut kept)?;
            io::copy(&mut stderr, &mut io::sink()).map(|_| kept)
        });
        // When this gives up it closes the pipe, which ends the preprocessor.
        let stdout = read_text(stdout);
        let status = child.wait()?;
        let stderr = complaint.join().expect("reading a pipe does not panic")?;
        Ok(Output { status, stdout: stdout?, stderr })
    })
}

fn read_text(output: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    output.take(Source::MAX_LEN as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > Source::MAX_LEN {
        Err(io::Error::other(DecodeError::TooLarge))
    } else {
        Ok(bytes)
    }
}

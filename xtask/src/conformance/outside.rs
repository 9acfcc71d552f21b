//! Runs other programs, each within a time limit.

use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::thread;

use anyhow::{Context, Result, ensure};

const SECONDS: &str = "120";
/// How `timeout` exits when the time is up, and when there is no such program.
const TIMED_OUT: i32 = 124;
const NOT_FOUND: i32 = 127;

/// A command for `program`, to be given to [`output`].
pub(super) fn limited(program: impl AsRef<OsStr>, folder: &Path) -> Command {
    let mut command = Command::new("timeout");
    command.arg(SECONDS).arg(program).current_dir(folder).env("LC_ALL", "C");
    command
}

/// That the program reports errors is no failure, but it is one that it cannot run, runs too long or is killed.
pub(super) fn output(command: &mut Command, input: &str) -> Result<Output> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().context("it has no input")?;
    let output = thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    let status = output.status.code();
    ensure!(status != Some(TIMED_OUT), "{command:?} ran out of time");
    ensure!(status != Some(NOT_FOUND), "{command:?} needs a program that is not installed");
    ensure!(
        status.is_some_and(|status| status < 100),
        "{command:?} crashed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(output)
}

/// What it prints, unless it reports errors.
pub(super) fn accepted(command: &mut Command, input: &str) -> Result<Option<String>> {
    let output = output(command, input)?;
    Ok(output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_an_answer_and_a_missing_program_is_not() {
        let run = |program: &str| accepted(&mut limited(program, Path::new(".")), "text");
        assert_eq!(run("cat").unwrap().as_deref(), Some("text"));
        assert_eq!(run("false").unwrap(), None);
        assert!(run("no-such-program").is_err());
    }
}

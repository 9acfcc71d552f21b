//! SQLite as a C front end sees it.

use std::path::PathBuf;
use std::process::Command;

/// Preprocesses sqlite3.c with GCC, and returns the path of the result.
pub fn sqlite() -> PathBuf {
    let output = crate::root().join("target/sqlite3.i");
    let mut gcc = Command::new("gcc");
    gcc.args(["-E", "sqlite3.c", "-o"]).arg(&output).current_dir(crate::corpus::path("sqlite"));
    assert!(gcc.status().expect("gcc is installed").success(), "gcc preprocesses SQLite");
    output
}

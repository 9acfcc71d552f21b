//! `sympool check` on preprocessed SQLite as a whole process, beside cscope and GCC.
//! It needs Debian's cscope, gcc and time.

use std::ffi::OsString;
use std::process::{Command, Stdio};

use sympool_bench::{Race, preprocessed, report_at_least, report_at_most, root, sympool_binary};

const CHECK: &str = "sympool check";
const CSCOPE: &str = "cscope -b -k -u";
const GCC: &str = "gcc -fsyntax-only";

fn command_line(name: &str) -> Vec<OsString> {
    let program =
        |word: &str| if word == "sympool" { sympool_binary().into() } else { word.into() };
    name.split(' ').chain(["sqlite3.i"]).map(program).collect()
}

/// Runs a command that must succeed, and returns its standard error.
fn run(words: &[OsString]) -> String {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).current_dir(root().join("target")).stdout(Stdio::null());
    let output = command.output().unwrap_or_else(|error| panic!("{:?}: {error}", words[0]));
    let complaint = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{words:?}: {complaint}");
    complaint
}

/// The peak resident memory of a command, or of its largest child.
fn peak_megabytes(name: &str) -> f64 {
    let mut words = ["time", "-f", "%M"].map(OsString::from).to_vec();
    words.extend(command_line(name));
    let kilobytes = run(&words).lines().last().and_then(|line| line.parse::<f64>().ok());
    kilobytes.expect("time prints a number") / 1024.0
}

fn main() {
    let bytes = preprocessed::sqlite().metadata().expect("it was just written").len();
    println!("\npreprocessed SQLite, {:.1} MB", bytes as f64 / 1e6);

    let names = [CHECK, "sympool symbols --format json", CSCOPE, GCC];
    let mut race = Race::new();
    for name in names {
        let words = command_line(name);
        race.add(name, move || run(&words));
    }
    let timings = race.run(15);
    timings.print(bytes as usize, "byte");
    for name in names {
        println!("  {name:<44} {:>10.1} MiB at the peak", peak_megabytes(name));
    }
    let against = |peer: &str| timings.seconds(peer) / timings.seconds(CHECK);
    report_at_least("speed against cscope", against(CSCOPE), 2.5);
    report_at_least("speed against GCC", against(GCC), 10.0);
    report_at_most("memory against GCC", peak_megabytes(CHECK) / peak_megabytes(GCC), 0.5);
}

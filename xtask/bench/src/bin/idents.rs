//! `sympool idents` as a whole process, on one core and on two.

use std::path::Path;
use std::process::Command;

use sympool_bench::{Race, corpus, report_at_least, sympool_binary};

fn idents(path: &Path, jobs: &str) -> String {
    let output =
        Command::new(sympool_binary()).arg("idents").arg(path).args(["--jobs", jobs]).output();
    let output = output.expect("the release binary is built");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn main() {
    let sqlite = corpus::path("sqlite/sqlite3.c");
    println!("\nsqlite3.c\n{}", idents(&sqlite, "1"));
    Race::new().add("one job", || idents(&sqlite, "1")).run(11).print(1, "run");

    let Some(linux) = corpus::linux() else { return };
    // This first run also brings the files into the page cache.
    let expected = idents(&linux, "2");
    println!("\nthe Linux tree\n{expected}");
    let timings = Race::new()
        .add("one job", || assert_eq!(idents(&linux, "1"), expected))
        .add("two jobs", || assert_eq!(idents(&linux, "2"), expected))
        .run(3);
    timings.print(1, "run");
    report_at_least(
        "two jobs against one",
        timings.seconds("one job") / timings.seconds("two jobs"),
        1.7,
    );
}

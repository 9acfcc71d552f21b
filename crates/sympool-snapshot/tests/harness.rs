//! Drives the macro as a user's test would. insta reads `INSTA_UPDATE` once per process, so each
//! run is a child process: this test binary, running only `child`.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_snapshot::{Fixtures, assert_fixtures};

fn check(source: &Source) -> Vec<Diagnostic> {
    assert!(!source.text().contains("crash"), "the checker fell over");
    let found = source.text().match_indices("goto").map(|(start, _)| {
        let span = source.span(TextRange::at((start as u32).into(), 4.into()));
        Diagnostic::error("jump", "jumps are not allowed").with_primary(span, "")
    });
    found.collect()
}

/// On its own, this checks the committed fixtures.
#[test]
fn child() {
    assert_fixtures!(env::var("FIXTURES").unwrap_or("tests/fixtures".into()), check);
}

fn run(folder: &Path, update: &str) -> Result<(), String> {
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "child"])
        .env("FIXTURES", folder)
        .env("INSTA_UPDATE", update)
        .env_remove("INSTA_FORCE_PASS")
        .output()
        .unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stdout).unwrap()) }
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn a_snapshot_is_proposed_accepted_and_then_enforced() {
    let folder = folder_with(&[("sub/a.x", "goto a; //~ ERROR jump\n")]);
    let path = folder.path();
    assert!(run(path, "new").unwrap_err().contains("the snapshot is new or differs"));
    assert!(path.join("sub/a.x.snap.new").exists());

    run(path, "always").unwrap();
    assert!(fs::read_to_string(path.join("sub/a.x.snap")).unwrap().contains("┌─ sub/a.x:1:1"));

    fs::write(path.join("sub/a.x"), "goto a; //~ ERROR jump\r\n").unwrap();
    run(path, "no").unwrap();

    fs::write(path.join("sub/a.x"), "goto b; //~ ERROR jump\n").unwrap();
    assert!(run(path, "no").unwrap_err().contains("the snapshot is new or differs"));
}

#[test]
fn accepting_snapshots_hides_no_failure_and_one_run_lists_them_all() {
    let folder = folder_with(&[
        ("a.x", "crash"),
        ("b.x", "goto"),
        ("c.x", "//~ ERROR jump"),
        ("d.x", "//~ EROR jump"),
        ("e.x", "fine"),
    ]);
    let output = run(folder.path(), "always").unwrap_err();
    for expected in [
        "4 of 5 fixtures",
        "a.x\n    the check panicked: the checker fell over",
        "b.x\n    unexpected: b.x:1:1: error[jump]",
        "c.x\n    missing: error[jump] on line 1",
        "d.x\n    malformed annotation on line 1",
    ] {
        assert!(output.contains(expected), "{expected} is not in {output}");
    }
}

#[test]
fn a_snapshot_whose_fixture_is_gone_fails_unless_another_test_made_it() {
    let foreign = "---\nsource: other.rs\nexpression: tree\n---\n";
    let folder = folder_with(&[("a.x", ""), ("sub/b.x", ""), ("tree.snap", foreign)]);
    run(folder.path(), "always").unwrap();
    fs::remove_file(folder.path().join("sub/b.x")).unwrap();
    let output = run(folder.path(), "always").unwrap_err();
    assert!(
        output.contains("1 of 2") && output.contains("sub/b.x.snap\n    its fixture is gone"),
        "{output}"
    );
}

#[test]
fn a_snapshot_can_show_the_lines_around_a_label() {
    assert_fixtures!(Fixtures::new("tests/context").with_context_lines(1), check);
}

#[test]
fn an_empty_or_missing_folder_fails() {
    let folder = folder_with(&[("left-over.snap", "")]);
    assert!(run(folder.path(), "always").unwrap_err().contains("there are no fixtures"));
    assert!(run(&folder.path().join("gone"), "always").unwrap_err().contains("cannot read"));
}

#[test]
fn a_cursor_needs_a_question_and_a_question_needs_a_cursor() {
    use sympool_ops::{Options, analysis::OpsFrontEnd};
    for (text, problem) in [
        ("f();", "it has no cursor"),
        ("f<|>();", "line 1 of a.ops: a line has one `<|>` and one `//~`"),
        ("\nf(); //~ HOVER", "line 2 of a.ops: a line has one"),
        ("<|>f<|>(); //~ HOVER", "a line has one"),
        ("f<|>(); //~ RENAME", "expected `COMPLETE`"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.ops"), text).unwrap();
        let run =
            || sympool_snapshot::assert_editor!(folder.path(), || OpsFrontEnd::new(Options::new()));
        let failure = sympool_workspace::catch_panic(run).unwrap_err();
        assert!(failure.contains(problem), "{failure}");
    }
}

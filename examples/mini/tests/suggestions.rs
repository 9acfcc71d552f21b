//! A large update puts off the search for similar names. No one who looks at a diagnostic can tell.

use std::collections::HashMap;
use std::process::Command;

use mini::Mini;
use sympool::Pool;
use sympool::diagnostics::{Diagnostic, Source};
use sympool::workspace::Workspace;

const FILES: usize = 40;

/// Each file declares a function, and misspells it.
fn package() -> HashMap<String, String> {
    let mut files = HashMap::new();
    for number in 0..FILES {
        let text = format!("package p; pub fn helper{number:02}() {{}} hleper{number:02}();");
        files.insert(format!("{number:02}.mini"), text);
    }
    files
}

fn load(files: &HashMap<String, String>) -> Workspace<Mini> {
    let mut workspace = Workspace::new(Mini::default());
    for name in files.keys() {
        workspace.add(name);
    }
    workspace.update(files);
    workspace
}

fn suggestion(diagnostic: &Diagnostic) -> Option<&str> {
    Some(diagnostic.suggestions().first()?.replacement())
}

#[test]
fn only_the_errors_that_are_shown_get_suggestions() {
    let workspace = load(&package());
    let roots: Vec<_> = workspace.files().collect();
    let count = |lists: Vec<Vec<Diagnostic>>| {
        assert_eq!(lists.iter().flatten().count(), FILES);
        lists.iter().flatten().filter_map(suggestion).count()
    };
    assert_eq!(count(workspace.diagnostics_to_show(&roots, 3)), 3);
    assert_eq!(suggestion(roots[30].diagnostics()[0]), Some("helper30"));
    assert_eq!(count(workspace.diagnostics(&roots)), FILES);
}

#[test]
fn a_suggestion_that_is_not_shown_still_spares_an_unused_name() {
    let mut files = package();
    files.insert("z.mini".into(), "package p; let width = 1; let other = 2; widht;".into());
    let workspace = load(&files);
    let lists = workspace.diagnostics_to_show(&[workspace.file("z.mini").unwrap()], 0);
    let messages: Vec<&str> = lists[0].iter().map(Diagnostic::message).collect();
    assert_eq!(messages, ["the constant `other` is never used", "cannot find `widht`"]);
}

#[test]
fn a_suggestion_follows_an_edit_of_another_file() {
    let mut files = package();
    files.insert("use.mini".into(), "package p; colour();".into());
    let mut workspace = load(&files);
    assert_eq!(suggestion(workspace.file("use.mini").unwrap().diagnostics()[0]), None);

    workspace.open(Source::new("00.mini", "package p; pub fn color() {}"));
    workspace.update(&files);
    assert_eq!(suggestion(workspace.file("use.mini").unwrap().diagnostics()[0]), Some("color"));
}

#[test]
fn suggestions_outlast_a_pool_that_was_lent() {
    let mut workspace = load(&package());
    workspace.swap_pool(&mut Pool::new());
    assert_eq!(suggestion(workspace.file("07.mini").unwrap().diagnostics()[0]), Some("helper07"));
}

#[test]
fn the_command_shows_suggestions_and_counts_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in package() {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut mini = Command::new(env!("CARGO_BIN_EXE_mini"));
    let output = mini.args(["check", "--max-errors", "5"]).arg(folder.path()).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(errors.matches("a similar name exists").count(), 5, "{errors}");
    assert!(errors.contains("35 more errors not shown"), "{errors}");
}

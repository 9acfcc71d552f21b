//! What renaming a local costs, in checks of its file.

use std::cell::RefCell;
use std::collections::HashMap;

use sympool::diagnostics::{Source, TextSize};
use sympool::workspace::{FrontEnd, Workspace};

use crate::{Race, report_at_most};

/// The local is declared at the end of the first `text_before` in the file, which is opened. A check is an update after
/// an edit that changes nothing, and then asking for the file's diagnostics.
pub fn report<F: FrontEnd>(
    workspace: Workspace<F>,
    files: &HashMap<String, String>,
    name: &str,
    text_before: &str,
) {
    let text = &files[name];
    let offset = TextSize::try_from(text.find(text_before).unwrap() + text_before.len()).unwrap();
    let workspace = RefCell::new(workspace);
    let check = || {
        let mut workspace = workspace.borrow_mut();
        workspace.open(Source::new(name, text));
        workspace.update(files);
        workspace.diagnostics(&[workspace.file(name).unwrap()])
    };
    check();
    let mut race = Race::new();
    race.add("check", check);
    race.add("rename", || workspace.borrow_mut().rename(name, offset, "renamed", files).unwrap());
    let timings = race.run(201);
    let [check, rename] = ["check", "rename"].map(|it| timings.seconds(it) * 1e3);
    println!(
        "a local in {name}, of {} bytes: check {check:.3} ms, rename {rename:.3} ms",
        text.len()
    );
    report_at_most("  the rename, in checks", rename / check, 3.0);
}

//! Files that version 0.1 read or wrote. Every later version must take them for the same calls.

use std::collections::HashMap;

use sympool_diagnostics::Source;
use sympool_ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool_ops::{Options, Table};
use sympool_workspace::Workspace;

const CALLS: [&str; 3] = [
    "circle(30, 30, 20)",
    r#"größe(-1.5e-7, "\"é😀\n", [true, null], {"k": {}})"#,
    "circle(30, 20, 55)",
];

#[test]
fn the_first_source_still_compiles() {
    let library = include_str!("stored/version-1-library.ops");
    let files = HashMap::from([("version-1-library.ops".to_owned(), library.to_owned())]);
    let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    workspace.open(Source::new("main", include_str!("stored/version-1.ops")));
    workspace.update(&files);
    let main = workspace.file("main").and_then(CheckedFile::new).unwrap();
    let program = main.compile().into_result().unwrap();
    assert_eq!(program.calls().map(|call| call.to_string()).collect::<Vec<_>>(), CALLS);
}

#[test]
fn the_first_packed_table_still_reads_and_is_written_alike() {
    let json = include_str!("stored/version-1.json");
    let table = Table::from_json(&Source::new("table", json)).into_result().unwrap();
    let calls: Vec<String> = table.calls(table.sequence()).map(|call| call.to_string()).collect();
    assert_eq!(calls, CALLS);
    assert!(table.diagnostics().is_empty());
    assert_eq!(table.to_json(), json);
}

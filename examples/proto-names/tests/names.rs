//! Where names lead and which errors they get, in a workspace with no disk.

use std::collections::{BTreeMap, HashMap};

use proto_names::Proto;
use sympool::diagnostics::{Format, Source};
use sympool::workspace::Workspace;
use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};

type Files = BTreeMap<String, String>;

fn proto() -> Proto {
    Proto { folders: vec![".".to_owned()], protoc_folder: None }
}

fn checked(files: &Files) -> Workspace<Proto> {
    let mut workspace = Workspace::new(proto());
    for (name, text) in files {
        workspace.open(Source::new(name, text));
    }
    workspace.update(&HashMap::new());
    workspace
}

fn report(workspace: &Workspace<Proto>, files: &Files, format: Format) -> String {
    let roots: Vec<_> = files.keys().map(|name| workspace.file(name).unwrap()).collect();
    workspace.diagnostics(&roots).iter().flatten().map(|it| it.render(format)).collect()
}

#[test]
fn fixtures_resolve_and_fail_as_they_say() {
    assert_projects!("tests/projects", |files| Findings::of(proto(), files));
}

#[test]
fn an_editor_gets_what_the_snapshots_show() {
    assert_editor!("tests/editor", proto);
}

#[test]
fn the_front_end_passes_the_trials() {
    assert_trials!("tests/projects", proto);
}

#[test]
fn a_package_of_many_files_credits_only_the_imports_that_are_used() {
    let part = |n| (format!("{n}.proto"), format!("package a.b; message M{n} {{}}"));
    let mut files: Files = (0..30).map(part).collect();
    let imports: String = (0..30).map(|n| format!("import '{n}.proto';\n")).collect();
    let fields = (0..29).map(|n| format!("optional {}M{n} f{n} = 1;", ["", "b.", ".a.b."][n % 3]));
    let fields: String = fields.collect();
    files.insert("main.proto".into(), format!("{imports}package a.b; message M {{ {fields} }}"));
    assert_eq!(
        report(&checked(&files), &files, Format::Short),
        "main.proto:30:8: warning[unused-import]: nothing from this import is used\n"
    );
}

#[test]
fn deep_nesting_is_refused() {
    for (start, open) in
        [("", "message M {"), ("", "optional group G = 1 {"), ("option deprecated = {", "b {")]
    {
        let text = format!("message M {{ {start} {}", open.repeat(5000));
        let files = Files::from([("a.proto".into(), text)]);
        let report = report(&checked(&files), &files, Format::Short);
        assert!(report.lines().count() == 1 && report.contains("nesting-too-deep"), "{report}");
    }
}

#[test]
fn a_package_has_as_many_segments_as_protoc_allows() {
    let report = |count| {
        let files = Files::from([("a.proto".into(), format!("package a{};", ".a".repeat(count)))]);
        report(&checked(&files), &files, Format::Short)
    };
    assert_eq!(report(100), "");
    assert!(report(101).ends_with("a package has at most 101 segments\n"));
}

//! What a language gets from a workspace: diagnostics that follow every change, and no more work than that needs.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use mini::Mini;
use sympool_diagnostics::{Format, Source};
use sympool_intern::Pool;
use sympool_workspace::Workspace;

type Disk = HashMap<String, String>;

fn workspace(jobs: usize) -> Workspace<Mini> {
    Workspace::new(Mini { library: Some("lib".into()) }).with_jobs(NonZeroUsize::new(jobs))
}

fn with_files(files: &[(&str, &str)]) -> (Workspace<Mini>, Disk) {
    let mut workspace = workspace(2);
    let disk: Disk = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    for name in disk.keys() {
        workspace.add(name);
    }
    workspace.update(&disk);
    (workspace, disk)
}

/// Every file's name, and its diagnostics with all their labels and suggestions.
fn report(workspace: &Workspace<Mini>) -> Vec<String> {
    let diagnostics = workspace.files().flat_map(|file| file.diagnostics());
    workspace
        .file_names()
        .map(String::from)
        .chain(diagnostics.map(|it| it.render(Format::Json)))
        .collect()
}

#[test]
fn only_what_a_change_can_affect_is_checked() {
    let (mut workspace, disk) = with_files(&[
        ("library", "pub fn f(x) { x; }"),
        ("passer", "pub import \"library\";"),
        ("user", "import \"passer\"; pub fn g() { f(1); }"),
        ("stranger", "import \"user\"; g();"),
    ]);
    let mut edit = |text: &str| {
        workspace.open(Source::new("library", text));
        workspace.update(&disk)
    };
    assert_eq!(edit("// moved\npub fn f(y) { let z = y; z; }"), ["library"]);
    assert_eq!(edit("pub fn f(y) { let z = ; }"), ["library"]);
    assert_eq!(edit("pub fn f() {}"), ["library", "passer", "user"]);
    assert_eq!(workspace.file("user").unwrap().diagnostics()[0].code(), "argument-count");
    workspace.reload("user");
    assert_eq!(workspace.update(&disk), [""; 0]);

    workspace.open(Source::new("library", ""));
    for (defers, checked) in [(true, &["library"][..]), (true, &[]), (false, &["passer", "user"])] {
        workspace.defer_others(defers);
        assert_eq!(workspace.update(&disk), checked);
    }
}

#[test]
fn a_long_chain_and_a_long_ring_of_imports_need_no_stack() {
    let text = |n: u32| format!("import \"{}\"; pub let v{n} = v{0};", (n + 1) % 5000);
    let disk: Disk = (0..5000).map(|n| (n.to_string(), text(n))).collect();
    let mut workspace = workspace(2);
    workspace.add("0");
    assert_eq!(workspace.update(&disk).len(), 5000);
    workspace.open(Source::new("4999", "pub let v4999 = 1;"));
    assert_eq!(workspace.update(&disk), ["4999"]);
    assert_eq!(report(&workspace).len(), 5000);
}

#[test]
fn an_import_past_the_limit_is_refused() {
    let text = "import \"library\";\n".repeat(100_001);
    let (workspace, _) = with_files(&[("library", ""), ("a", &text)]);
    let errors: Vec<_> =
        workspace.file("a").unwrap().diagnostics().into_iter().map(ToString::to_string).collect();
    assert_eq!(
        errors,
        [
            "a:100001:8: error[import-failed]: cannot import \"library\": a file may have at most 100000 imports"
        ]
    );
}

#[test]
fn names_that_are_gone_are_purged() {
    let (mut workspace, disk) = with_files(&[("library", "pub let kept = 1;")]);
    for round in 0..100 {
        let names: String = (0..200).map(|n| format!("pub let n{round}_{n} = kept;")).collect();
        workspace.open(Source::new("a", format!("import \"library\"; {names}")));
        workspace.update(&disk);
    }
    assert_eq!(workspace.pool().get("n0_0"), None);
    assert_eq!(report(&workspace), ["a", "library"]);
}

#[test]
fn a_pool_that_wears_out_is_replaced() {
    let worn = r#"{"version": 2, "predefined": 0, "runs": [[63, 67000000, null]]}"#;
    let mut worn: Pool = serde_json::from_str(worn).unwrap();
    let (mut workspace, disk) = (workspace(1).with_purging(false), Disk::new());
    workspace.swap_pool(&mut worn);
    workspace.open(Source::new("a", "pub let width = widht;"));
    workspace.update(&disk);
    let before = report(&workspace);
    assert!(workspace.pool().wear().is_some() && before.len() == 2);

    let mut workspace = workspace.with_purging(true);
    assert_eq!(workspace.update(&disk), ["a"]);
    assert_eq!((workspace.pool().wear(), report(&workspace)), (None, before));
}

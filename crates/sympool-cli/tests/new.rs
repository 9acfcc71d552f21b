//! `sympool new`. `cargo xtask package` also builds what it writes.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use std::path::Path;

use support::Scratch;

fn dependencies(flags: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&[&["new", "calc"], flags].concat()).status, 0);
    let manifest = String::from_utf8(scratch.read("calc/Cargo.toml")).unwrap();
    manifest.lines().filter(|line| line.starts_with("sympool")).map(String::from).collect()
}

#[test]
fn the_language_is_named_after_its_folder() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&["new", "deep/my-calc"]).status, 0);
    assert_eq!(scratch.run(&["grammar", "check", "deep/my-calc/src/my-calc.grammar"]).status, 0);
    assert!(
        scratch.read("deep/my-calc/sample/main.my-calc").starts_with(b"use \"shapes.my-calc\";")
    );
    assert!(scratch.path("deep/my-calc/tests/projects/names.my-calc.snap").is_file());
    assert!(
        scratch.read("deep/my-calc/Cargo.toml").starts_with(b"[package]\nname = \"my-calc\"\n")
    );
}

#[test]
fn it_depends_on_sympool_by_version_path_or_url() {
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(
        dependencies(&[]),
        [
            format!(r#"sympool = {{ version = "{version}", features = ["grammar", "tool"] }}"#),
            format!(r#"sympool-snapshot = {{ version = "{version}" }}"#),
        ]
    );
    assert_eq!(
        dependencies(&["--version", "=9.1"])[1],
        r#"sympool-snapshot = { version = "=9.1" }"#
    );
    assert_eq!(
        dependencies(&["--git", "file:///a\"\n\\b", "--rev", "{name}"])[1],
        r#"sympool-snapshot = { git = "file:///a\"\n\\b", rev = "{name}" }"#
    );
    let checkout = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let line = &dependencies(&["--path", checkout])[1];
    let path: String =
        serde_json::from_str(line.split_once("path = ").unwrap().1.trim_end_matches('}')).unwrap();
    assert!(Path::new(&path).is_absolute() && path.ends_with("sympool-snapshot"), "{path}");

    let scratch = Scratch::new();
    let run = scratch.run(&["new", "calc", "--path", "."]);
    assert_eq!(
        run.stderr,
        "error: cannot depend on .: it is not the top of a checkout of sympool\n"
    );
    assert!(!scratch.path("calc").exists());
}

#[test]
fn it_writes_beside_other_files_and_over_none() {
    let scratch = Scratch::new();
    scratch.write("calc/notes.txt", "mine").write("used/src/main.rs", "mine").write("file", "mine");
    assert_eq!(scratch.run(&["new", "calc"]).status, 0);

    let run = scratch.run(&["new", "used"]);
    assert!(run.status == 2 && run.stderr.contains("main.rs: it is there already"), "{run:?}");
    assert!(!scratch.path("used/Cargo.toml").exists());
    assert_eq!(scratch.run(&["new", "file"]).status, 2);
    for name in ["calc/notes.txt", "used/src/main.rs", "file"] {
        assert_eq!(scratch.read(name), b"mine");
    }
}

#[test]
fn a_name_that_could_not_be_built_is_refused() {
    for name in
        ["Calc", "1st", "a\"b", "a.b", "é", "build", "snap", "sympool", "com1", &"a".repeat(65)]
    {
        let scratch = Scratch::new();
        let run = scratch.run(&["new", name]);
        assert!(run.status == 2 && run.stderr.contains("cannot name a language"), "{run:?}");
        assert_eq!(scratch.path("").read_dir().unwrap().count(), 0);
    }
}

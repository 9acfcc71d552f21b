//! `sympool idents` and `sympool tokens`.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::{Value, json};
use support::{Run, Scratch};

fn counts(run: &Run) -> Value {
    let summary = &run.json()[0];
    json!(["files", "bytes", "tokens", "identifiers", "distinct"].map(|key| &summary[key]))
}

#[test]
fn a_folder_is_searched_and_counted() {
    let scratch = Scratch::new();
    scratch
        .write("src/a.c", "int b, a; /* no */")
        .write("src/deep/b.h", "b = a + b;")
        .write("src/notes.txt", "skip");
    let run = scratch.run(&["idents", "src", "--format", "json", "--top", "2"]);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    assert_eq!(counts(&run), json!([2, 28, 11, 6, 3]));
    assert_eq!(
        run.json()[0]["top"],
        json!([{ "name": "b", "count": 3 }, { "name": "a", "count": 2 }])
    );
    assert!(
        scratch.run(&["idents", "src", "--top", "9"]).stdout.ends_with("2  a\n           1  int\n")
    );
}

#[test]
fn results_and_images_do_not_depend_on_the_number_of_jobs() {
    let scratch = Scratch::new();
    for file in 0..150 {
        let text: String =
            (0..file * 7 % 90).map(|name| format!("n{} ", name * file % 501)).collect();
        scratch.write(format!("src/{file}.c"), text);
    }
    let outcome = |jobs| {
        let run =
            scratch.run(&["idents", "src", "--jobs", jobs, "--top", "20", "--save", "names.pool"]);
        assert_eq!(run.status, 0);
        (run, scratch.read("names.pool"))
    };
    let alone = outcome("1");
    assert!(["2", "7", "100000"].into_iter().all(|jobs| outcome(jobs) == alone));
}

#[test]
fn a_saved_pool_is_loaded_and_a_damaged_one_refused() {
    let scratch = Scratch::new();
    scratch.write("a.c", "one two").write("b.c", "two three");
    scratch.run(&["idents", "a.c", "--save", "names.pool"]);
    let run = scratch.run(&["idents", "b.c", "--load", "names.pool", "--format", "json"]);
    assert_eq!(counts(&run), json!([1, 9, 2, 2, 3]));

    scratch.write("cut.pool", &scratch.read("names.pool")[..40]);
    let run = scratch.run(&["idents", "b.c", "--load", "cut.pool"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert_eq!(
        run.stderr,
        "error: cannot load cut.pool: the image is truncated: it has 40 bytes and needs 50\n"
    );
}

#[test]
fn tokens_cover_the_text() {
    let source = "x = \"\u{202e}\x1b\"; // é\r\n";
    let run = Run::of(
        &mut Scratch::new().command(&["tokens", "-", "--language", "c", "--format", "json"]),
        source.as_bytes(),
    );
    let tokens = run.json();
    assert_eq!(
        tokens.iter().map(|token| token["text"].as_str().unwrap()).collect::<String>(),
        source
    );
    assert_eq!(tokens[7], json!({ "kind": "comment", "start": 12, "end": 17, "text": "// é" }));
    assert!(!run.stdout.contains(['\u{202e}', '\x1b']));
}

#[test]
fn every_encoding_gives_the_same_tokens() {
    let scratch = Scratch::new();
    let text = "int n; /* café */\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let clean = scratch.write("a.c", text).run(&["tokens", "a.c"]);
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, b"int n; /* caf\xE9 */\n".to_vec()]
    {
        assert_eq!(scratch.write("a.c", bytes).run(&["tokens", "a.c"]), clean);
    }
    let run = scratch.write("a.c", b"int caf\xE9;").run(&["idents", "a.c", "--format", "short"]);
    assert_eq!(run.status, 0);
    assert!(run.stderr.starts_with("a.c:1:8: warning[legacy-encoding]"), "{}", run.stderr);
}

#[test]
fn saving_replaces_only_an_image_and_only_with_a_whole_one() {
    let scratch = Scratch::new();
    scratch.write("a.c", "int precious;").write("b.c", "int other;").write("none/notes", "");
    let run = scratch.run(&["idents", "--save", "a.c", "b.c"]);
    assert_eq!(run.stderr, "error: cannot save a.c: a file is there that is no image of a pool\n");
    assert_eq!((run.status, scratch.read("a.c")), (2, b"int precious;".to_vec()));

    scratch.run(&["idents", "a.c", "--save", "names.pool"]);
    let good = scratch.read("names.pool");
    for inputs in [&["mistyped.c"][..], &["b.c", "mistyped.c"], &["b.c", "none/notes"], &["none"]] {
        let run = scratch.run(&[&["idents", "--save", "names.pool"], inputs].concat());
        assert!(run.status == 2 && run.stderr.ends_with("so the old image is kept\n"), "{run:?}");
        assert_eq!(scratch.read("names.pool"), good);
    }
    for old in [&good[..], &good[..20], &[]] {
        let run = scratch.write("names.pool", old).run(&["idents", "b.c", "--save", "names.pool"]);
        assert!(
            run.status == 0
                && scratch.read("names.pool").len() > 40
                && scratch.read("names.pool") != good
        );
    }
}

#[test]
fn flags_leave_files_out_of_a_search() {
    let scratch = Scratch::new();
    scratch.write(".git/HEAD", "").write(".gitignore", "/src/built\n*.gen.c");
    scratch.write("src/nested/.git", "").write("src/.gitignore", "!kept.gen.c");
    for name in ["a.c", "built/b.c", "left.gen.c", "kept.gen.c", "nested/own.gen.c", "tests/t.c"] {
        scratch.write(format!("src/{name}"), "x");
    }
    for (arguments, files) in [
        ("src", 6),
        ("src --gitignore", 4),
        ("src/built src/left.gen.c --gitignore --exclude *.gen.c", 2),
        ("src --exclude tests/ --exclude *.gen.c", 2),
        ("./src --exclude ./src/built", 5),
        ("src --exclude /built", 6),
    ] {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let run = scratch.run(&[&["idents", "--format", "json"], &arguments[..]].concat());
        assert_eq!(counts(&run)[0], files, "{arguments:?}");
    }
    let whole_path = scratch.path("src").display().to_string();
    let run = scratch.run(&["idents", "--format", "json", &whole_path, "--exclude", "src/tests"]);
    assert_eq!(counts(&run)[0], 5);
    for arguments in
        [["idents", "src", "--exclude", "[z-a]"], ["check", "--project", ".", "--gitignore"]]
    {
        let run = scratch.run(&arguments);
        assert!(run.status == 2 && run.stderr.contains("--help"), "{run:?}");
    }
}

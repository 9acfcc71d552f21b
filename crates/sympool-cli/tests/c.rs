//! `check` and `symbols` on C. Rust links through `cc`, so a preprocessor is there.

mod support;

use serde_json::json;
use support::{Run, Scratch};

const PROGRAM: &str = "#include \"point.h\"\n/* é */\nint left(struct point *p) { return p->X; }\n";

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("src/point.h", "struct point { int x; };\n").write("src/main.c", PROGRAM);
    scratch
}

#[test]
fn an_error_in_preprocessed_text_is_placed_by_its_line_marker() {
    let scratch = Scratch::new();
    scratch.write("a.i", "int a;\n# 40 \"list.h\" 1\n\nint é = b;\n");
    let run = scratch.run(&["check", "a.i", "--format", "short"]);
    assert_eq!((run.status, &*run.stdout), (1, ""));
    assert_eq!(run.stderr, "list.h:41:9: error[c-undeclared]: `b` is not declared\n");

    let run = scratch.run(&["check", "a.i", "--format", "json"]);
    assert_eq!((&run.json()[0]["code"], &*run.stderr), (&json!("c-undeclared"), ""));
}

#[test]
fn symbols_lists_occurrences_with_their_entities() {
    let scratch = Scratch::new();
    scratch.write(
        "a.i",
        "# 3 \"a.c\"\nint n;\nint f(int n) { extern int m; return n + q; }\nint m;\n",
    );
    let run = scratch.run(&["symbols", "a.i", "--format", "json"]);
    let records = run.json();
    let entities: Vec<_> = records.iter().map(|record| &record["entity"]).collect();
    assert_eq!(
        records.iter().map(|record| record["name"].as_str().unwrap()).collect::<String>(),
        "nfnmnqm"
    );
    assert!(entities[0] != entities[2] && entities[2] == entities[4] && entities[3] == entities[6]);
    let unresolved = json!({
        "name": "q", "role": "reference", "kind": "unknown",
        "file": "a.c", "line": 4, "column": 41, "offset": 57, "entity": null,
    });
    assert_eq!((&records[5], run.status), (&unresolved, 1));

    let run = scratch.run(&["symbols", "a.i", "--name", "n"]);
    let expected = "a.c:3:5: declaration variable n (#1)\na.c:4:11: declaration parameter n (#2)\n\
                    a.c:4:37: reference parameter n (#2)\n";
    assert_eq!(run.stdout, expected);
    assert_eq!(scratch.run(&["symbols", "a.i", "--name", "absent"]).stdout, "");
}

#[test]
fn symbols_prints_the_scope_tree() {
    let scratch = Scratch::new();
    scratch.write("a.i", "struct s { int m; };\nvoid f(int a) { for (int i;;) { out: ; } }\n");
    let expected = "\
file a.i
  struct s at 1:8
  members scope at 1:10
    member m at 1:16
  function f at 2:6
  function scope at 2:8
    parameter a at 2:12
    statement scope at 2:17
      variable i at 2:26
    label out at 2:33
";
    assert_eq!(scratch.run(&["symbols", "a.i"]).stdout, expected);
}

#[test]
fn a_c_file_is_preprocessed_with_the_arguments_after_the_dashes() {
    let scratch = project();
    let run = scratch.run(&["check", "src/main.c", "--format", "short"]);
    assert!(run.stderr.starts_with("src/main.c:3:39: error[c-no-such-member]"), "{}", run.stderr);
    let run = scratch.run(&["check", "src/main.c", "src/point.h", "--", "-DX=x"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn a_c_file_gives_the_same_result_however_it_was_saved() {
    let scratch = project();
    let check = || scratch.run(&["check", "src/main.c", "--format", "short"]);
    let expected = check();
    let utf16 = format!("\u{FEFF}{PROGRAM}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = PROGRAM.chars().map(|character| character as u8).collect();
    for bytes in
        [utf16, latin, format!("\u{FEFF}{PROGRAM}").into(), PROGRAM.replace('\n', "\r\n").into()]
    {
        scratch.write("src/main.c", bytes);
        assert_eq!(check(), expected);
    }
}

#[test]
fn a_header_in_a_legacy_encoding_does_not_change_the_file_that_includes_it() {
    let scratch = Scratch::new();
    scratch.write("old.h", b"char *old = \"\xE9\";\n");
    scratch.write("a.c", "#include \"old.h\"\nchar *new = \"é\", last;\n");
    let run = scratch.run(&["symbols", "a.c", "--name", "last"]);
    assert_eq!((&*run.stdout, &*run.stderr), ("a.c:2:18: declaration variable last (#3)\n", ""));
}

#[test]
fn standard_input_and_names_that_look_like_options_are_preprocessed() {
    let scratch = Scratch::new();
    let mut command = scratch.command(&["check", "-", "--language", "c", "--format", "short"]);
    let run = Run::of(&mut command, b"#define N n\nint a = N;\n");
    assert!(run.stderr.starts_with("<stdin>:2:9: error[c-undeclared]"), "{}", run.stderr);

    scratch.write("@a.c", "int a;\n").write("a.c", "--version\n");
    assert_eq!(scratch.run(&["symbols", "@a.c", "--format", "json"]).json()[0]["name"], "a");
}

#[test]
fn the_dialect_comes_from_either_flag() {
    let scratch = Scratch::new();
    scratch.write("a.c", "bool ready = true;\n");
    assert!(scratch.run(&["check", "a.c"]).stderr.contains("it is a keyword with `--std gnu23`"));
    assert_eq!(scratch.run(&["check", "a.c", "--std", "c23"]).status, 0);
    assert_eq!(scratch.run(&["check", "a.c", "--", "-std=c2x"]).status, 0);
    assert_eq!(scratch.run(&["check", "a.c", "--std", "c++"]).status, 2);
    scratch.write("a.c", "int inline;\n");
    assert_eq!(scratch.run(&["check", "a.c", "--", "-ansi"]).status, 0);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn the_standard_and_posix_headers_and_the_intrinsics_give_no_diagnostic() {
    let headers = concat!(env!("CARGO_MANIFEST_DIR"), "/../../test_data/c/headers.c");
    let run = Scratch::new().run(&["check", headers, "--", "-O2", "-D_FORTIFY_SOURCE=2"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn an_error_of_the_preprocessor_is_an_error_in_the_input() {
    let scratch = Scratch::new();
    scratch.write("a.c", "\n#include \"b.h\"\n").write("b.h", "\n\n#include \"absent.h\"\n");
    let run = scratch.run(&["check", "a.c", "--format", "short"]);
    assert_eq!(run.status, 1);
    assert!(
        run.stderr.contains("b.h:3:1: error[c-preprocessor]") && run.stderr.contains("absent.h"),
        "{run:?}"
    );

    let run = scratch.run(&["check", "a.c", "--", "--no-such-option"]);
    assert!(run.status == 2 && run.stderr.contains("no-such-option"), "{run:?}");
}

#[test]
fn a_missing_preprocessor_is_named_and_stops_no_other_file() {
    let scratch = project();
    scratch.write("b.i", "int b = c;");
    let run = Run::of(
        scratch.command(&["check", "src/main.c", "b.i"]).env("CC", "./no-such-compiler"),
        b"",
    );
    assert_eq!(run.status, 2);
    assert!(
        run.stderr.contains("there is no C preprocessor `./no-such-compiler`"),
        "{}",
        run.stderr
    );
    assert!(run.stderr.contains("c-undeclared"));

    let run = Run::of(scratch.command(&["check", "src/main.c"]).env("CC", "cc -DX=x"), b"");
    assert_eq!(run.status, 0);
}

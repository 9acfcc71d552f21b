//! `check` and `symbols` on C. On Unix, Rust links through `cc`, so a compiler is there.

#[path = "../../sympool-tool/tests/support/mod.rs"]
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
    let run = scratch.run(&["symbols", "a.i", "--name", "absent"]);
    assert!(run.stdout.is_empty() && run.stderr.ends_with("note: nothing is named `absent`\n"));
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

/// Runs a command with our preprocessor and with the compiler's, which must agree.
#[track_caller]
fn both_ways(scratch: &Scratch, arguments: &[&str]) -> Run {
    let ours = scratch.run(arguments);
    assert_eq!(
        scratch.run(&[&arguments[..1], &["--external-preprocessor"], &arguments[1..]].concat()),
        ours
    );
    ours
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn a_c_file_is_preprocessed_with_the_arguments_after_the_dashes() {
    let scratch = project();
    let run = both_ways(&scratch, &["check", "src/main.c", "--format", "short"]);
    assert!(run.stderr.starts_with("src/main.c:3:39: error[c-no-such-member]"), "{}", run.stderr);
    let run = both_ways(&scratch, &["check", "src/main.c", "src/point.h", "--", "-DX=x"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn a_c_file_and_its_header_give_the_same_result_however_they_were_saved() {
    let scratch = project();
    scratch.write("point.h", "#error the working folder is not searched\n");
    let arguments = ["check", "src/main.c", "--format", "short"];
    let expected = scratch.run(&arguments);
    let forms = |text: &str| -> [Vec<u8>; 4] {
        let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin = text.chars().map(|character| character as u8).collect();
        [utf16, latin, format!("\u{FEFF}{text}").into(), text.replace('\n', "\r\n").into()]
    };
    for bytes in forms(PROGRAM) {
        assert_eq!(both_ways(scratch.write("src/main.c", bytes), &arguments), expected);
    }
    for bytes in forms("#define POINT \\\n point /* é */\nstruct POINT { int x; };\n") {
        assert_eq!(scratch.write("src/point.h", bytes).run(&arguments), expected);
    }
    let run = scratch.write("src/point.h", b"\x7FELF\0\0\x01\0").run(&arguments);
    assert!(
        run.stderr.starts_with("src/main.c:1:10: error[c-preprocessor]: cannot read `src/point.h`"),
        "{run:?}"
    );
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn a_header_in_a_legacy_encoding_does_not_change_the_file_that_includes_it() {
    let scratch = Scratch::new();
    scratch.write("old.h", b"char *old = \"\xE9\";\n");
    scratch.write("a.c", "#include \"old.h\"\nchar *new = \"é\", last;\n");
    let arguments =
        ["symbols", "a.c", "--name", "last", "--format", "short", "--external-preprocessor"];
    let (ours, theirs) = (scratch.run(&arguments[..6]), scratch.run(&arguments));
    assert_eq!(
        [&*ours.stdout, &*theirs.stdout],
        ["a.c:2:18: declaration variable last (#1) definition\n"; 2]
    );
    assert!(ours.stderr.starts_with("old.h:1:14: warning[legacy-encoding]"), "{ours:?}");
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn names_outside_ascii_print_as_they_were_written() {
    let run = both_ways(Scratch::new().write("a.c", "int a = naïve;\n"), &["check", "a.c"]);
    assert!(
        run.stderr.contains("`naïve` is not") && run.stderr.contains("int a = naïve;"),
        "{}",
        run.stderr
    );
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn standard_input_and_names_that_look_like_options_are_preprocessed() {
    let scratch = Scratch::new();
    scratch.write("@a.c", "int a;\n").write("a.c", "--version\n");
    assert_eq!(
        both_ways(&scratch, &["symbols", "@a.c"]).stdout,
        "file @a.c\n  variable a at 1:5\n"
    );
    for (way, place) in [(None, "1:11"), (Some("--external-preprocessor"), "2:9")] {
        let mut command = scratch.command(&["check", "-", "--language", "c", "--format", "short"]);
        let run = Run::of(command.args(way), b"#define N n\nint a = N;\n");
        assert!(
            run.stderr.starts_with(&format!("<stdin>:{place}: error[c-undeclared]")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn the_scope_tree_has_macros_and_leaves_out_system_headers_and_those_already_shown() {
    let scratch = Scratch::new();
    scratch.write("sys/s.h", "int system;\n").write("own.h", "#include <s.h>\n#define ID(x) x\n");
    scratch
        .write("a.c", "#include \"own.h\"\nint ID(a);\n")
        .write("b.c", "#include \"own.h\"\nint b;\n");
    let expected = "\
file a.c
  macro ID at own.h:2:9
  macro scope at own.h:2:12
    macro-parameter x at own.h:2:12
  variable a at 2:8
file b.c
  variable b at 2:5
";
    assert_eq!(scratch.run(&["symbols", "a.c", "b.c", "--", "-isystem", "sys"]).stdout, expected);
    let run = scratch.run(&["symbols", "a.c", "--system-headers", "--", "-isystem", "sys"]);
    assert!(run.stdout.contains("  variable system at sys/s.h:1:5\n"), "{run:?}");
}

#[test]
fn symbols_marks_definitions_and_pasted_names() {
    let scratch = Scratch::new();
    scratch.write("a.c", "#define F(x) int x##1()\nint f1();\nF(f) {}\n");
    let pasted = json!({
        "name": "f1", "role": "declaration", "kind": "function", "file": "a.c", "line": 3, "column": 1, "offset": 34,
        "entity": 1, "definition": true, "pasted": true,
    });
    assert_eq!(
        scratch.run(&["symbols", "a.c", "--name", "f1", "--format", "json"]).json()[1],
        pasted
    );
    let expected = "a.c:2:5: declaration function f1 (#1)\na.c:3:1: declaration function f1 (#1) definition pasted\n";
    assert_eq!(scratch.run(&["symbols", "a.c", "--name", "f1"]).stdout, expected);
    let run = scratch.run(&["symbols", "a.c", "--name", "f2"]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", "note: nothing is named `f2`\n"));
}

#[test]
fn preprocess_prints_text_that_is_safe_for_a_terminal() {
    let scratch = Scratch::new();
    scratch.write("a.c", "#define P +\nf(+P, N);\n\"\x1B[0m\"\n");
    assert_eq!(
        scratch.run(&["preprocess", "a.c", "--", "-DN=1"]).stdout,
        "f(+ +, 1);\n\"\\033[0m\"\n"
    );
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
fn preprocessed_text_takes_its_standard_in_any_spelling() {
    let scratch = Scratch::new();
    scratch.write("a.i", "bool ready;\n").write("flags", "-std=c23");
    for command in ["check", "symbols"] {
        for (flag, status) in [("-std=c17", 1), ("-std=c23", 0), ("--std=c23", 0), ("@flags", 0)] {
            assert_eq!(scratch.run(&[command, "a.i", "--", flag]).status, status, "{flag}");
        }
    }
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn the_standard_and_posix_headers_and_the_intrinsics_give_no_diagnostic() {
    let headers = concat!(env!("CARGO_MANIFEST_DIR"), "/../../test_data/c/headers.c");
    let run = Scratch::new().run(&["check", headers, "--", "-O2", "-D_FORTIFY_SOURCE=2"]);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
#[cfg_attr(windows, ignore = "it needs `cc`")]
fn an_error_of_the_preprocessor_is_an_error_in_the_input() {
    let scratch = Scratch::new();
    scratch.write("a.c", "\n#include \"b.h\"\n").write("b.h", "\n\n#include \"absent.h\"\n");
    for (way, place) in [(None, "b.h:3:10"), (Some("--external-preprocessor"), "b.h:3:1")] {
        let run = Run::of(scratch.command(&["check", "a.c", "--format", "short"]).args(way), b"");
        assert_eq!(run.status, 1);
        assert!(
            run.stderr.contains(&format!("{place}: error[c-preprocessor]"))
                && run.stderr.contains("absent.h"),
            "{run:?}"
        );
    }
    let run = scratch.run(&["check", "a.c", "--", "-std=no-such-standard"]);
    assert!(run.status == 2 && run.stderr.contains("no-such-standard"), "{run:?}");
}

#[test]
fn without_a_compiler_only_its_own_headers_are_missed() {
    let scratch = project();
    scratch.write("b.i", "int b = c;").write("c.c", "#include <stdio.h>\nFILE *f;\n");
    let run = |arguments: &[&str]| {
        Run::of(scratch.command(arguments).env("CC", "./no-such-compiler -DX=x"), b"")
    };
    assert_eq!(
        run(&["check", "src/main.c"]),
        Run { status: 0, stdout: String::new(), stderr: String::new() }
    );
    let lines: Vec<String> =
        run(&["check", "c.c", "--format", "short"]).stderr.lines().map(str::to_owned).collect();
    assert!(
        matches!(&lines[..], [_, note] if note.contains("there is no C compiler `./no-such-compiler`")),
        "{lines:?}"
    );

    let run = run(&["check", "src/main.c", "b.i", "--external-preprocessor"]);
    assert!(
        run.stderr.contains("there is no C preprocessor `./no-such-compiler`"),
        "{}",
        run.stderr
    );
    assert!(run.status == 2 && run.stderr.contains("c-undeclared"));
}

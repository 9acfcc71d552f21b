//! `run`, `check`, `symbols`, `tokens`, `pack`, `unpack` and `explain` on .ops and packed tables.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::{Value, json};
use support::{Run, Scratch};
use sympool::diagnostics::Encoding;

const TABLE: &str = r#"{"sequence": "Aa?", "operations": {"A": "dot"}, "values": {"a": 1}, "labels": {"one": "a"}}"#;

fn test_data(name: &str) -> String {
    format!("{}/../../test_data/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn piped(scratch: &Scratch, arguments: &[&str], input: &str) -> Run {
    Run::of(&mut scratch.command(arguments), input.as_bytes())
}

fn summary(run: &Run) -> (i32, &str) {
    (run.status, &run.stdout)
}

#[test]
fn the_sample_its_table_and_that_unpacked_make_the_same_calls() {
    let (scratch, shapes) = (Scratch::new(), test_data("ops/shapes.ops"));
    let run = scratch.run(&["run", &shapes]);
    let expected = "fill(\"#ff7f50\")\ncircle(30, 30, 20)\nrect(30, 20, 55, 55)\n\
                    polygon(0, 0, 12.5, 30, -4, 8)\nfill([0, 0, 128])\ncircle(30, 30, 20)\nrect(30, 20, 55, 55)\n";
    assert_eq!(run, Run { status: 0, stdout: expected.into(), stderr: String::new() });
    assert_eq!(scratch.run(&["fmt", "--check", &shapes]).status, 0);

    let packed = scratch.run(&["pack", &shapes]).stdout;
    assert_eq!(piped(&scratch, &["run", "-", "--language", "json"], &packed), run);
    let unpacked = piped(&scratch, &["unpack", "-"], &packed).stdout;
    assert_eq!(piped(&scratch, &["run", "-"], &unpacked), run);
}

#[test]
fn bare_calls_need_a_table_or_inference() {
    let scratch = Scratch::new();
    scratch.write("bare.ops", "circle(30,30,20);rect(30,20,55,55)").write("t.json", TABLE);
    let refused = scratch.run(&["run", "bare.ops"]);
    assert!(summary(&refused) == (1, "") && refused.stderr.contains("--infer"), "{refused:?}");
    let packed: Value =
        serde_json::from_str(&scratch.run(&["pack", "--infer", "bare.ops"]).stdout).unwrap();
    assert_eq!(packed["sequence"], "AaabBabcc");

    let hosted = piped(&scratch, &["run", "-", "--table", "t.json"], "dot(one, 2); `Aa`");
    assert_eq!(summary(&hosted), (0, "dot(1, 2)\ndot(1)\n"));
}

#[test]
fn the_recorded_tables_make_the_recorded_calls() {
    let scratch = Scratch::new();
    for line in std::fs::read_to_string(test_data("opstring/execute.jsonl")).unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        scratch.write("t.json", case["table"].to_string());
        assert_eq!(
            json!(scratch.run(&["run", "t.json", "--format", "json"]).json()),
            case["calls"]
        );
    }
}

#[test]
fn flags_set_the_string_and_its_rules() {
    let scratch = Scratch::new();
    scratch.write("t.json", TABLE).write("p.ops", "op dot(x) as 'D'; dot(7); dot(7)");
    let run = |arguments: &str| {
        let run =
            scratch.run(&format!("run --format short {arguments}").split(' ').collect::<Vec<_>>());
        let places: Vec<_> =
            run.stderr.lines().map(|line| line.split_inclusive(']').next().unwrap()).collect();
        format!("{} {:?} {}", run.status, run.stdout, places.join(" "))
    };
    assert_eq!(run("t.json"), r#"0 "dot(1, null)\n" t.json:1:17: warning[unknown-character]"#);
    assert_eq!(run("t.json --strict"), r#"1 "" t.json:1:17: error[unknown-character]"#);
    assert_eq!(
        run("t.json --sequence -AA"),
        r#"0 "dot()\ndot()\n" <sequence>:1:1: warning[missing-operation]"#
    );
    assert_eq!(run("p.ops --sequence Daa --strict"), r#"0 "dot(7, 7)\n" "#);
    assert_eq!(run("p.ops --max-length 4 --strict"), r#"0 "dot(7)\ndot(7)\n" "#);
    assert_eq!(
        run("p.ops --max-length 3 --strict"),
        r#"1 "" <sequence>:1:4: error[sequence-too-long]"#
    );
}

#[test]
fn every_way_of_saving_a_file_makes_the_same_calls() {
    let scratch = Scratch::new();
    let files = [
        ("a.ops", "// €\nop café(x);\ncafé(\"€\");\n"),
        (
            "a.json",
            "{\"sequence\": \"é€\",\n\"operations\": {\"é\": \"café\"}, \"values\": {\"€\": \"€\"}}\n",
        ),
    ];
    for encoding in [
        Encoding::Utf8,
        Encoding::Utf8Bom,
        Encoding::Utf16Le,
        Encoding::Utf16Be,
        Encoding::Windows1252,
    ] {
        for ((name, text), line_end) in
            files.into_iter().flat_map(|file| ["\n", "\r\n", "\r"].map(|end| (file, end)))
        {
            let run = scratch
                .write(name, encoding.encode(&text.replace('\n', line_end)).unwrap())
                .run(&["run", name]);
            assert_eq!(summary(&run), (0, "café(\"€\")\n"), "{name} {encoding}");
            assert_eq!(run.stderr.contains("legacy-encoding"), encoding == Encoding::Windows1252);
        }
    }
}

#[test]
fn check_goes_on_past_a_bad_file_and_shows_a_shared_error_once() {
    let scratch = Scratch::new();
    let importer = r#"import "lib/bad.ops"; f()"#;
    scratch
        .write("a.ops", importer)
        .write("b.ops", importer)
        .write("lib/bad.ops", "op f();\n  g();");
    let run = scratch.run(&["check", "gone.ops", "a.ops", "b.ops", "--format", "json"]);
    let found: Vec<_> =
        run.json().iter().map(|d| json!([d["file"], d["line"], d["column"], d["code"]])).collect();
    assert_eq!(found, [json!(["lib/bad.ops", 2, 3, "unknown-operation"])]);
    assert!(run.status == 2 && run.stderr.contains("gone.ops"), "{run:?}");
}

#[test]
fn errors_past_the_first_hundred_are_counted() {
    let run = piped(&Scratch::new(), &["check", "-", "--format", "short"], &"f();".repeat(130));
    assert_eq!((run.status, run.stderr.lines().count()), (1, 101));
    assert!(run.stderr.contains("30 more errors"));
}

#[cfg(unix)]
#[test]
fn imports_follow_links_to_one_file_and_refuse_what_is_no_file() {
    let scratch = Scratch::new();
    scratch
        .write("lib/f.ops", r#"import "v.ops"; def g() { f(v) } op f(x);"#)
        .write("lib/v.ops", "let v = 1;");
    std::os::unix::fs::symlink("lib/f.ops", scratch.path("link.ops")).unwrap();
    std::os::unix::fs::symlink("loop.ops", scratch.path("loop.ops")).unwrap();
    let run = piped(&scratch, &["run", "-"], r#"import "link.ops"; import "lib/f.ops"; g()"#);
    assert_eq!(summary(&run), (0, "f(1)\n"));
    for path in ["lib", "loop.ops", "", "a\\u0000"] {
        let run = piped(&scratch, &["check", "-"], &format!("import \"{path}\";"));
        assert!(run.status == 1 && run.stderr.contains("import-failed"), "{run:?}");
    }
}

#[test]
fn symbols_ties_each_use_to_its_declaration() {
    let scratch = Scratch::new();
    scratch
        .write("lib.ops", "op f(x) as 'F';")
        .write("a.ops", "import \"lib.ops\";\ndef g(é) { f(é); { let é = no; `F` } }");
    let rows = |arguments: &[&str]| -> Vec<String> {
        let fields = ["name", "role", "kind", "file", "line", "column", "offset", "entity"];
        let run = scratch.run(&[&["symbols", "a.ops", "--format", "json"], arguments].concat());
        assert_eq!(run.status, 1);
        run.json()
            .iter()
            .map(|row| fields.map(|field| row[field].to_string()).join(" ").replace('"', ""))
            .collect()
    };
    assert_eq!(
        rows(&[]),
        [
            "g declaration def a.ops 2 5 22 0",
            "é declaration parameter a.ops 2 7 24 1",
            "f reference operation a.ops 2 12 30 2",
            "é reference parameter a.ops 2 14 32 1",
            "é declaration value a.ops 2 24 43 3",
            "no reference value a.ops 2 28 48 null",
            "F reference character a.ops 2 33 53 4",
            "f declaration operation lib.ops 1 4 3 2",
            "x declaration parameter lib.ops 1 6 5 5",
            "F declaration character lib.ops 1 13 12 4",
        ]
    );
    assert_eq!(rows(&["--name", "e\u{301}"]).len(), 3);
    assert_eq!(
        scratch.run(&["symbols", "lib.ops"]).stdout,
        "file lib.ops\n  operation f at 1:4\n  op scope at 1:5\n    parameter x at 1:6\n  character 'F' at 1:13\n"
    );
}

#[test]
fn tokens_cover_the_text() {
    let tokens =
        piped(&Scratch::new(), &["tokens", "-", "--format", "json"], "let a-b=/**/ `é`@").json();
    let kinds: Vec<_> = tokens.iter().map(|token| token["kind"].as_str().unwrap()).collect();
    assert_eq!(
        kinds,
        ["let", "whitespace", "name", "equals", "comment", "whitespace", "opstring", "error"]
    );
    assert_eq!(tokens[6], json!({"kind": "opstring", "start": 13, "end": 17, "text": "`é`"}));
}

#[test]
fn output_holds_no_raw_controls() {
    let scratch = Scratch::new();
    scratch.write("t.json", r#"{"sequence": "A\u001b\u009b", "operations": {"A": "\u001b[2J"}, "values": {"27": "\u202e"}}"#);
    for arguments in [&["run"][..], &["run", "--format", "json"], &["pack"], &["unpack"]] {
        let run = scratch.run(&[arguments, &["t.json"]].concat());
        let all = run.stdout + &run.stderr;
        assert!(all.contains("[2J") && !all.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{all:?}");
    }
}

#[test]
fn explain_knows_every_code_and_suggests_one() {
    let scratch = Scratch::new();
    let listed = scratch.run(&["explain"]).stdout;
    for code in sympool::ops::CODES.iter().chain(sympool::c::CODES) {
        assert!(listed.lines().any(|line| line == code.name()));
        assert!(scratch.run(&["explain", code.name()]).stdout.contains(&code.explanation()));
    }
    let run = scratch.run(&["explain", "unknown-valeu"]);
    assert!(run.status == 2 && run.stderr.contains("did you mean `unknown-value`"), "{run:?}");
}

#[test]
fn oversized_standard_input_is_refused() {
    let run = piped(&Scratch::new(), &["check", "-"], &" ".repeat((256 << 20) + 3));
    assert!(run.status == 2 && run.stderr.contains("limit of 128 MiB"), "{run:?}");
}

#[test]
fn the_examples_in_the_manual_work() {
    let root = format!("{}/../..", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(format!("{root}/docs/ops/README.md")).unwrap();
    let block = |language: &str| {
        page.split_once(&format!("```{language}")).unwrap().1.split_once("\n```").unwrap().0
    };
    let run_in = |folder: &str, arguments: &str, input: &str| {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        Run::of(Scratch::new().command(&arguments).current_dir(folder), input.as_bytes())
    };
    let checked = run_in(&test_data("ops"), "check -", block("ops"));
    assert_eq!((checked.status, &*checked.stderr), (0, ""));

    let sessions: Vec<&str> = block("console").split("\n$ ").skip(1).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (command, expected) = session.split_once('\n').unwrap();
        let (echo, arguments) = command.split_once("sympool ").unwrap();
        let input = echo.split('\'').nth(1).unwrap_or_default();
        assert_eq!(run_in(&root, arguments, input).stdout.trim_end(), expected);
    }
}

#[test]
fn pack_writes_no_empty_key_and_warns_of_what_opstring_cannot_register() {
    let pack = |text: &str| {
        Run::of(&mut Scratch::new().command(&["pack", "-", "--format", "short"]), text.as_bytes())
    };
    assert_eq!(pack("").stdout, "{\n  \"sequence\": \"\"\n}\n");
    let run = pack("op stop() as '😀'; stop();");
    assert!(run.status == 0 && run.stdout.contains("operations") && !run.stdout.contains("values"));
    assert_eq!(
        run.stderr,
        "warning[wide-character]: OpString cannot register the character '😀'\n"
    );
}

#[test]
fn programs_that_are_checked_together_are_each_judged_alone() {
    let scratch = Scratch::new();
    scratch.write("a.ops", "op f() as 'X'; dto();").write("b.ops", "op g() as 'X';");
    let codes = || -> Vec<_> {
        scratch
            .run(&["check", ".", "--format", "json"])
            .json()
            .iter()
            .map(|it| it["code"].clone())
            .collect()
    };
    assert_eq!(codes(), ["unknown-operation"]);
    for name in ["c.ops", "d.ops"] {
        scratch.write(name, "import \"a.ops\"; import \"b.ops\"; f(); g();");
    }
    assert_eq!(codes(), ["unknown-operation", "character-conflict"]);
}

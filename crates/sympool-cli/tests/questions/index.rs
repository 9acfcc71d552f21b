//! The index stays right, whatever happens to the project and to itself.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Run, Scratch};
use crate::{ask, project, words};

const DATABASE: &str = ".sympool/compile_commands.json/sympool-index.db";

fn three() -> Scratch {
    project(&[
        ("inc/all.h", "extern int total;\n"),
        ("inc/some.h", "struct s { int m; };\n"),
        ("a.c", "#include \"all.h\"\nint total;\n"),
        (
            "b.c",
            "#include <all.h>\n#include <some.h>\nint b(struct s *p) { return p->m + total; }\n",
        ),
        ("c.c", "#include <some.h>\nstruct s c = { .m = 1 };\n"),
    ])
}

/// A file that was written a moment ago could change again with no sign of it.
fn settle() {
    std::thread::sleep(Duration::from_millis(30));
}

#[test]
fn only_the_units_that_a_change_affects_are_made_again() {
    let scratch = three();
    let made = |flags: &str| {
        settle();
        let run = scratch.run(&words(&format!("index --format json {flags}")));
        run.json()[0]["indexed"].as_u64().unwrap()
    };
    assert_eq!([made(""), made("")], [3, 0]);
    scratch.write("inc/some.h", scratch.read("inc/some.h"));
    assert_eq!(made(""), 0, "it is only touched");
    scratch.write("inc/some.h", "struct s { int n, m; };\n");
    assert_eq!(made(""), 2);
    scratch.write("all.h", "int beside;\n");
    assert_eq!(made(""), 1, "a header hides another");
    fs::remove_file(scratch.path("all.h")).unwrap();
    symlink("inc/some.h", scratch.path("all.h")).unwrap();
    assert_eq!(made(""), 1, "a link takes its place");

    let database = String::from_utf8(scratch.read("compile_commands.json")).unwrap();
    scratch
        .write("flags", "-DA")
        .write("compile_commands.json", database.replace("-c c.c", "@flags c.c"));
    assert_eq!(made(""), 1);
    scratch.write("flags", "-DA -Wall");
    assert_eq!(made(""), 0, "that flag changes no name");
    scratch.write("flags", "-DB");
    assert_eq!([made(""), made("-- -DC")], [1, 3]);
}

#[test]
fn another_compiler_makes_all_again_and_another_path_does_not() {
    let scratch = project(&[("a.c", "#if VERSION == 2\nint two;\n#endif\n")]);
    let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
    let run =
        |command: &str| Run::of(scratch.command(&words(command)).env("PATH", &path), b"").stdout;
    assert_eq!(ask(&scratch, "index"), ["indexed 1 of 1 units"]);
    assert_eq!(run("index"), "indexed 0 of 1 units\n");
    for version in [1, 2] {
        scratch.write(
            "bin/cc",
            format!("#!/bin/sh\nPATH=${{PATH#*:}} exec cc -DVERSION={version} \"$@\"\n"),
        );
        fs::set_permissions(scratch.path("bin/cc"), fs::Permissions::from_mode(0o755)).unwrap();
        assert_eq!(run("definition two --certain").lines().count(), version - 1);
    }
}

#[test]
fn damage_anywhere_gives_the_right_answer_all_the_same() {
    let scratch = three();
    settle();
    let (right, whole) = (ask(&scratch, "references *"), scratch.read(DATABASE));
    let (mut random, mut notes) = (fastrand::Rng::with_seed(1), 0);
    let used: Vec<usize> = (0..whole.len()).filter(|&index| whole[index] != 0).collect();
    for round in 0..24 {
        let mut bytes = whole.clone();
        match round {
            0 => bytes.truncate(whole.len() - 100),
            1 => bytes.fill(b'x'),
            2 => bytes[whole.windows(5).rposition(|it| it == b"total").unwrap()] = b'T',
            _ => bytes[used[random.usize(..used.len())]] ^= 1 << random.u8(..8),
        }
        let run = scratch.write(DATABASE, bytes).run(&words("references *"));
        assert_eq!((run.status, run.stdout.lines().count()), (0, right.len()), "{round}: {run:?}");
        assert_eq!(ask(&scratch, "references *"), right, "{round}");
        notes += usize::from(run.stderr == "note: the index is built again: it is damaged\n");
        assert!(round > 2 || notes == round + 1, "{round}: {run:?}");
    }
}

#[test]
fn the_index_of_another_build_of_the_program_is_not_trusted() {
    let scratch = three();
    ask(&scratch, "index");
    // This process never has the copy open for writing, which would keep another thread's child from running it.
    assert!(
        Command::new("cp")
            .arg(env!("CARGO_BIN_EXE_sympool"))
            .arg(scratch.path("other"))
            .status()
            .unwrap()
            .success()
    );
    let output = Command::new(scratch.path("other"))
        .arg("index")
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert_eq!(output.stderr, b"note: the index is built again: it is of another version\n");
    assert_eq!(output.stdout, b"indexed 3 of 3 units\n");
}

#[test]
fn a_full_disk_is_a_failure_and_spoils_nothing() {
    let scratch = three();
    ask(&scratch, "index");
    let many: String = (0..4000).map(|n| format!("int v{n};\n")).collect();
    scratch.write("a.c", many);
    let script = format!(
        "trap '' XFSZ; ulimit -f 128; exec '{}' definition 'v*'",
        env!("CARGO_BIN_EXE_sympool")
    );
    let output =
        Command::new("sh").args(["-c", &script]).current_dir(scratch.path("")).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(output.stderr.starts_with(b"error: cannot keep an index in"), "{output:?}");
    assert_eq!(ask(&scratch, "index"), ["indexed 1 of 3 units"]);
    assert_eq!(ask(&scratch, "definition v399?").len(), 10);
}

#[test]
fn processes_that_start_at_once_agree() {
    let scratch = three();
    for text in ["int total;", "\nint total;"] {
        scratch.write("a.c", text);
        let children: Vec<_> =
            (0..4).map(|_| scratch.command(&words("references total")).spawn().unwrap()).collect();
        let outputs: Vec<_> =
            children.into_iter().map(|child| child.wait_with_output().unwrap()).collect();
        let alone = scratch.run(&words("references total --index fresh")).stdout;
        assert!(
            outputs.iter().all(|it| it.status.success() && it.stdout == alone.as_bytes()),
            "{outputs:?}"
        );
    }
}

#[test]
fn a_project_cannot_have_another_file_written_through_a_link() {
    for link in [
        ".sympool",
        ".sympool/compile_commands.json",
        DATABASE,
        ".sympool/compile_commands.json/sympool-index.lock",
    ] {
        let scratch = three();
        fs::create_dir_all(scratch.path(link).parent().unwrap()).unwrap();
        symlink(scratch.path("elsewhere"), scratch.path(link)).unwrap();
        let run = scratch.run(&["index"]);
        assert!(run.status == 2 && !scratch.path("elsewhere").exists(), "{link}: {run:?}");
    }
}

/// Declarations whose meanings depend on one another, on their order and on flags.
const LINES: [&str; 20] = [
    "#include \"h0.h\"",
    "#include \"h1.h\"",
    "#include <h2.h>",
    "struct s;",
    "#ifndef S\n#define S\nstruct s { int m; int (*go)(void); };\n#endif",
    "struct s *first(void);",
    "typedef int number;",
    "extern int total;",
    "int run(void);",
    "#ifndef GET\n#define GET(p) ((p)->m + total)\n#endif",
    "#undef GET",
    "#define JOIN(a, b) a##b\n#define FRESH(n) JOIN(fresh, n)",
    "#ifdef FRESH\nstatic int FRESH(__COUNTER__);\n#endif",
    "#if FLAG\nstatic int total;\n#endif",
    "#if FLAG\n#define total other\n#endif",
    "static int get@(struct s *p) { return GET(p); }",
    "static struct s table@ = { 1, run };",
    "static void set@(number n) { total = n; first()->m++; }",
    "/* a comment, which moves all below it */",
    "enum { RED, GREEN };",
];

/// The places of each entity.
fn entities(records: Vec<Value>) -> BTreeSet<BTreeSet<String>> {
    let mut all: BTreeMap<Option<u64>, BTreeSet<String>> = BTreeMap::new();
    for it in records.iter().filter(|it| it["role"] != "unexamined") {
        let keys = ["file", "offset", "name", "role", "kind", "definition", "pasted"];
        all.entry(it["entity"].as_u64())
            .or_default()
            .insert(keys.map(|key| it[key].to_string()).join(" "));
    }
    all.into_values().collect()
}

#[test]
fn after_any_edits_and_kills_it_equals_a_fresh_one_and_has_the_places_of_symbols() {
    let seeds = std::env::var("SYMPOOL_SEEDS").map_or(2, |count| count.parse().unwrap());
    let mut compared = 0;
    for seed in 0..seeds {
        let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(seed));
        let names = ["u0.c", "u1.c", "u2.c", "h0.h", "h1.h", "inc/h0.h", "inc/h2.h"];
        let write = |name: &str, random: &mut fastrand::Rng| {
            let line = |_| {
                LINES[random.usize(..LINES.len())].replace('@', &random.u8(..3).to_string()) + "\n"
            };
            let text: String = (0..9).map(line).collect();
            scratch.write(
                name,
                if name.ends_with(".h") { format!("#pragma once\n{text}") } else { text },
            );
        };
        let write_database = |random: &mut fastrand::Rng| {
            let entry = |unit| json!({"directory": ".", "file": unit, "arguments": ["cc", "-nostdinc", "-Iinc", format!("-DFLAG={}", random.u8(..2))]});
            scratch.write(
                "compile_commands.json",
                json!(["u0.c", "u1.c", "u2.c", "u0.c"].map(entry)[..random.usize(2..=4)])
                    .to_string(),
            );
        };
        for name in names {
            write(name, &mut random);
        }
        write_database(&mut random);

        for step in 0..10 {
            let name = names[random.usize(..names.len())];
            match random.u8(..6) {
                0 => _ = fs::remove_file(scratch.path(name)),
                1 => write_database(&mut random),
                _ => write(name, &mut random),
            }
            if random.bool() {
                let mut child = scratch.command(&["index"]).spawn().unwrap();
                std::thread::sleep(Duration::from_millis(random.u64(..80)));
                child.kill().and_then(|()| child.wait()).unwrap();
            }
            let kept = scratch.run(&words("references * --format json"));
            let fresh =
                scratch.run(&words(&format!("references * --format json --index fresh{step}")));
            assert_eq!((kept.status, &kept.stdout), (0, &fresh.stdout), "seed {seed}, step {step}");
            let symbols = scratch.run(&words("symbols --project . --format json"));
            let (stored, listed) = (entities(kept.json()), entities(symbols.json()));
            compared += stored.len();
            let differences: Vec<_> = stored.symmetric_difference(&listed).collect();
            assert!(differences.is_empty(), "seed {seed}, step {step}: {differences:#?}");
            if step % 5 == 4 {
                assert_eq!(
                    ask(&scratch, "callees *"),
                    ask(&scratch, &format!("callees * --index fresh{step}"))
                );
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

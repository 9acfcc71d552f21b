//! Odd files and broken streams, for every command that reads files.

#![cfg(target_os = "linux")]

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;

use support::{Run, Scratch};

/// Each command, and the extension of a language that it reads.
const READERS: [(&str, &str); 15] = [
    ("idents", "c"),
    ("idents", "ops"),
    ("tokens", "c"),
    ("tokens", "ops"),
    ("preprocess", "c"),
    ("check", "c"),
    ("check", "i"),
    ("check", "ops"),
    ("check", "json"),
    ("symbols", "i"),
    ("symbols", "ops"),
    ("run", "ops"),
    ("pack", "ops"),
    ("unpack", "json"),
    ("fmt", "ops"),
];

/// A valid file that gives more output than a pipe holds.
fn sample(extension: &str) -> String {
    match extension {
        "ops" => format!(
            "op f(x);\n{}",
            (0..5000).map(|n| format!("let value_{n} = 1;\nf(value_{n});\n")).collect::<String>()
        ),
        "json" => {
            format!(r#"{{"sequence": "{}", "operations": {{"A": "f"}}}}"#, "A".repeat(100_000))
        }
        _ => (0..5000).map(|n| format!("int variable_{n};\n")).collect(),
    }
}

#[test]
fn what_cannot_be_read_is_named_with_its_cause() {
    for (command, extension) in READERS {
        let scratch = Scratch::new();
        let name = |stem: &str| format!("{stem}.{extension}");
        scratch.write(
            name("binary"),
            b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3E\0\xFF\xFE\x90",
        );
        scratch.write(format!("{}/inside.txt", name("folder")), "");
        File::create(scratch.path(name("huge"))).unwrap().set_len(5 << 30).unwrap();
        symlink(name("loop"), scratch.path(name("loop"))).unwrap();
        let causes = [
            ("missing", "No such file"),
            ("loop", "symbolic links"),
            ("binary", "binary"),
            ("huge", "larger"),
            ("folder", "a folder"),
        ];
        for (stem, cause) in
            causes.into_iter().filter(|&(stem, _)| (command, stem) != ("idents", "folder"))
        {
            let run = scratch.run(&[command, &name(stem)]);
            let message = run.stderr.strip_prefix(&format!("error: cannot read {}: ", name(stem)));
            assert!(
                run.status == 2 && message.is_some_and(|message| message.contains(cause)),
                "{command} {stem}: {run:?}"
            );
        }
    }
}

#[test]
fn an_empty_file_is_fine_unless_it_should_be_json() {
    for (command, extension) in READERS {
        let name = format!("empty.{extension}");
        let run = Scratch::new().write(&name, "").run(&[command, &name]);
        assert_eq!(run.status, i32::from(extension == "json"), "{command} {name}: {run:?}");
    }
}

#[test]
fn a_file_name_need_not_be_utf8() {
    for (command, extension) in READERS {
        let name = [b"caf\xE9.", extension.as_bytes()].concat();
        let (scratch, name) = (Scratch::new(), OsStr::from_bytes(&name));
        scratch.write(name, sample(extension));
        let run = Run::of(&mut scratch.command(&[OsStr::new(command), name]), b"");
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{command} {name:?}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_disk_does_not() {
    for (command, extension) in
        READERS.into_iter().filter(|(command, _)| !["check", "fmt"].contains(command))
    {
        let (scratch, name) = (Scratch::new(), format!("sample.{extension}"));
        scratch.write(&name, sample(extension));

        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child = scratch.command(&[command, &name]).stdout(writer).spawn().unwrap();
        let mut stderr = String::new();
        child.stderr.take().unwrap().read_to_string(&mut stderr).unwrap();
        assert_eq!(
            (child.wait().unwrap().code(), stderr.as_str()),
            (Some(0), ""),
            "{command} {name}"
        );

        let full = File::options().write(true).open("/dev/full").unwrap();
        let run = Run::of(scratch.command(&[command, &name]).stdout(full), b"");
        assert!(
            run.status == 2 && run.stderr.contains("No space left"),
            "{command} {name}: {run:?}"
        );
    }
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let scratch = Scratch::new();
    scratch.write("src/a.c", "one").write("src/b.c", [0, 0, 0, 1, 0, 0]).write("src/c.c", "two");
    symlink("..", scratch.path("src/up")).unwrap();
    symlink("d.c", scratch.path("src/d.c")).unwrap();
    let run = scratch.run(&["idents", "missing.c", "src", "--format", "json"]);
    assert_eq!((run.status, run.stderr.lines().count()), (2, 3), "{run:?}");
    assert_eq!(run.json()[0]["distinct"], 2);

    scratch.write("late.ops", "op f( );f();g();");
    let run = scratch.run(&["check", "missing.ops", "late.ops", "--format", "short"]);
    assert!(run.status == 2 && run.stderr.contains("late.ops:1:13: error"), "{run:?}");
    assert_eq!(scratch.run(&["fmt", "missing.ops", "late.ops"]).status, 2);
    assert_eq!(scratch.read("late.ops"), b"op f();\nf();\ng();\n");
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Scratch::new().run(&["completions", shell]);
        assert!(run.status == 0 && run.stdout.contains("unpack"), "{shell}");
    }
}

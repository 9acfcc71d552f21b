//! What Windows does otherwise. `cargo xtask windows` runs these under Wine.

#![cfg(windows)]

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;

use serde_json::json;
use support::Scratch;
use support::client::Client;

/// For `share_mode`: others may read the file, and do nothing else.
const SHARE_READ: u32 = 1;

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("Lib/Dot.ops", "op dot(x);\ngone();")
        .write("a.ops", "import \"lib/DOT.ops\";\ndot(1);");
    scratch
}

#[test]
fn a_file_is_one_in_any_case_and_with_either_separator() {
    let scratch = project();
    let whole = scratch.path("Lib\\Dot.ops").display().to_string();
    for spelling in ["LIB\\dot.OPS", "lib/Dot.ops", &whole.to_lowercase(), &format!(r"\\?\{whole}")]
    {
        let run = scratch.run(&["check", spelling, "a.ops", "--format", "short"]);
        assert_eq!((run.status, run.stderr.lines().count()), (1, 1), "{spelling}: {run:?}");
    }
    let run = scratch.run(&["check", ".\\Lib", "--format", "short"]);
    assert!(run.stderr.starts_with("./Lib/Dot.ops:2:1: "), "{run:?}");
}

#[test]
fn a_header_is_one_in_any_case_and_with_either_separator() {
    let scratch = Scratch::new();
    scratch.write("Inc/Point.h", "#pragma once\nstruct point { int x; };\n");
    scratch.write(
        "a.c",
        "#include <POINT.H>\n#include \"inc\\point.h\"\nstruct point p = { .y = 1 };\n",
    );
    let run = scratch.run(&["check", "a.c", "--format", "json", "--", "-I", ".\\inc"]);
    assert!(run.json().iter().map(|it| &it["code"]).eq(["c-no-such-member"]), "{run:?}");
}

#[test]
fn a_device_is_no_file_to_import() {
    for device in ["NUL", "con", "con.ops", "COM1"] {
        let run =
            Scratch::new().write("a.ops", format!("import \"{device}\";")).run(&["check", "a.ops"]);
        assert!(run.status == 1 && run.stderr.contains("cannot import"), "{device}: {run:?}");
    }
}

#[test]
fn the_server_takes_a_drive_as_vs_code_writes_it() {
    let mut client = Client::spawn(project(), &[]);
    let plain = client.uri("");
    let (drive, rest) = plain["file:///".len()..].split_once(':').unwrap();
    let root = format!("file:///{}%3A{rest}", drive.to_lowercase());
    client.initialize(&root, json!({}));
    let document = format!("{root}A.OPS");
    client.open(&format!("{root}Lib/Dot.ops"), "op dot(x);");
    assert_eq!(client.open(&document, "import \"lib/DOT.ops\";\ndot(1);"), [""; 0]);
    assert_eq!(
        client.rename(&document, (1, 0)).unwrap(),
        [format!("{document} 1:0-1:3"), format!("{root}Lib/Dot.ops 0:3-0:6")]
    );
}

#[test]
fn a_file_that_is_open_elsewhere_is_replaced_or_left_whole() {
    let scratch = Scratch::new();
    scratch.write("a.c", "one").write("b.c", "two");
    let format = ["fmt", "a.ops"].as_slice();
    let save = ["idents", "b.c", "--save", "names.pool"].as_slice();
    scratch.write("a.ops", "op  f();").run(&["idents", "a.c", "--save", "names.pool"]);
    for (name, command) in [("a.ops", format), ("names.pool", save)] {
        let before = scratch.read(name);
        let lock = File::options().read(true).share_mode(SHARE_READ).open(scratch.path(name));
        let run = scratch.run(command);
        assert!(run.status == 2 && run.stderr.contains(name), "{run:?}");
        assert_eq!(scratch.read(name), before);
        drop(lock.unwrap());
    }
    let _reader = File::open(scratch.path("a.ops")).unwrap();
    assert_eq!(scratch.run(format).status, 0);
    assert_eq!(scratch.read("a.ops"), b"op f();\n");
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 4);
}

//! `sympool fmt`.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use support::{Run, Scratch};
use sympool::diagnostics::Encoding;

#[test]
fn encoding_and_line_ends_are_kept() {
    let scratch = Scratch::new();
    for encoding in [
        Encoding::Utf8,
        Encoding::Utf8Bom,
        Encoding::Utf16Le,
        Encoding::Utf16Be,
        Encoding::Windows1252,
    ] {
        scratch.write("a.ops", encoding.encode("f( 1 ) ; // café\r\ng()").unwrap());
        assert_eq!(scratch.run(&["fmt", "a.ops"]).status, 0);
        assert_eq!(scratch.read("a.ops"), encoding.encode("f(1); // café\r\ng();\r\n").unwrap());
    }
}

#[test]
fn a_file_with_errors_is_untouched_and_the_others_are_formatted() {
    let scratch = Scratch::new();
    scratch.write("bad.ops", "f( 1 2)").write("good.ops", "f( 1 )");
    assert_eq!(scratch.run(&["fmt", "bad.ops", "good.ops"]).status, 1);
    assert_eq!([scratch.read("bad.ops"), scratch.read("good.ops")], [&b"f( 1 2)"[..], b"f(1);\n"]);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn check_names_the_file_and_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("a.ops", "f();\nf( )").write("b.ops", "f();\n");
    let run = scratch.run(&["fmt", "--check", "--format", "short", "a.ops", "b.ops"]);
    assert_eq!(
        (run.status, &*run.stderr),
        (1, "a.ops:2:3: error[unformatted]: the file is not formatted\n")
    );
    assert_eq!(scratch.read("a.ops"), b"f();\nf( )");
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(Run::of(&mut Scratch::new().command(&["fmt", "-"]), b"f( )").stdout, "f();\n");
}

#[test]
fn a_file_that_would_change_its_encoding_is_refused() {
    let (scratch, bytes) = (Scratch::new(), b"f(\xA0\"\xC3\xA9\")");
    assert_eq!(scratch.write("a.ops", bytes).run(&["fmt", "a.ops"]).status, 2);
    assert_eq!(scratch.read("a.ops"), bytes);
}

#[cfg(unix)]
#[test]
fn the_file_is_replaced_through_its_link_with_its_permissions() {
    use std::fs;
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::new();
    let real = scratch.write("real.ops", "f( )").path("real.ops");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.ops", scratch.path("link.ops")).unwrap();
    let (mut reader, mut seen) = (fs::File::open(&real).unwrap(), String::new());

    assert_eq!(scratch.run(&["fmt", "link.ops"]).status, 0);
    assert!(scratch.path("link.ops").is_symlink());
    assert_eq!(scratch.read("real.ops"), b"f();\n");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, "f( )");
}

#[test]
fn folders_are_searched() {
    let scratch = Scratch::new();
    scratch
        .write("src/a.ops", "f( )")
        .write("src/.deep/B.OPS", "g( )")
        .write("src/.git/c.ops", "h( )");
    scratch.write("src/notes.json", "[]").write("empty/notes.txt", "");
    assert_eq!(scratch.run(&["fmt", "src"]).status, 0);
    let texts = ["src/a.ops", "src/.deep/B.OPS", "src/.git/c.ops"].map(|name| scratch.read(name));
    assert_eq!(texts, [&b"f();\n"[..], b"g();\n", b"h( )"]);

    let run = scratch.run(&["check", "src", "--format", "json", "--jobs", "2"]);
    let files: Vec<_> =
        run.json().iter().map(|found| found["file"].as_str().unwrap().replace('\\', "/")).collect();
    assert_eq!(
        (run.status, files),
        (1, vec!["src/.deep/B.OPS".to_owned(), "src/a.ops".to_owned()])
    );
    assert_eq!(
        scratch.run(&["fmt", "empty"]).stderr,
        "error: cannot read empty: it is a folder with no .ops files\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_owner_hard_links_and_attributes_are_kept() {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, chown};

    let scratch = Scratch::new();
    scratch.write("alone.ops", "f(   )").write("linked.ops", "f(   )");
    fs::hard_link(scratch.path("linked.ops"), scratch.path("twin")).unwrap();
    for name in ["alone.ops", "linked.ops"] {
        let path = scratch.path(name);
        // Only root may give a file away, and not every file system has attributes.
        let _ = (chown(&path, Some(1234), Some(1234)), xattr::set(&path, "user.note", b"kept"));
        let about = || {
            let metadata = path.metadata().unwrap();
            (metadata.uid(), metadata.gid(), metadata.nlink(), xattr::get(&path, "user.note").ok())
        };
        let before = about();
        assert_eq!(scratch.run(&["fmt", name]).status, 0);
        assert_eq!((about(), scratch.read(name)), (before, b"f();\n".to_vec()));
    }
    assert_eq!(scratch.read("twin"), b"f();\n");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

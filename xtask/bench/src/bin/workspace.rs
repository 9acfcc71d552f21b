//! The server and the workspace with 10,000 files that import one.
//!
//! The times are those of the real binary, from writing a message to having read its answer.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use mini::Mini;
use proto_names::Proto;
use sympool::diagnostics::{Source, TextSize};
use sympool::ops::Options;
use sympool::ops::analysis::OpsFrontEnd;
use sympool::workspace::{FrontEnd, Workspace};
use sympool_bench::editor::Editor;
use sympool_bench::shapes::SHAPES;
use sympool_bench::{Race, local_rename, ops_server, report_at_most, sympool_binary};

const FILES: usize = 10_000;
/// The line of the library that is inside a `def`.
const BODY: usize = 2;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let mut files = HashMap::from([("lib.ops".to_owned(), library(""))]);
    files.extend((0..FILES).map(|n| (format!("{}/{n}.ops", n / 100), importer(n))));
    for (name, text) in &files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let bytes: usize = files.values().map(String::len).sum();
    println!("{FILES} files that import one, {:.1} MB", bytes as f64 / 1e6);
    count_checks(&files);
    local_rename::report(loaded(&files), &files, "lib.ops", "def mark(");
    local_rename::report(loaded(&files), &files, "0/0.ops", "let ");
    command_line(folder.path());
    server(folder.path());
    for (name, spelling) in [("no errors", "value"), ("5,000 errors", "valeu")] {
        burst(name, spelling);
    }
    cycles();
    wide_rename("one package", Mini::default());
    wide_rename(
        "`import public` of all",
        Proto { folders: vec![String::new()], protoc_folder: None },
    );
}

fn library(body: &str) -> String {
    let defs: String =
        (0..200).map(|n| format!("def shape-{n}(x) {{\n    dot(x, {n});\n}}\n")).collect();
    format!("op dot(x, y);\ndef mark(x) {{\n{body}\n    dot(x, x);\n}}\n{defs}")
}

fn importer(n: usize) -> String {
    let def = |k: usize| {
        format!(
            "def own-{k}(at) {{\n    let size = {n};\n    shape-{}(at);\n    dot(at, size);\n}}\n",
            (n + k) % 200
        )
    };
    format!("import \"../lib.ops\";\n{}mark({n});\n", (0..5).map(def).collect::<String>())
}

/// A sound line, one with an unknown name, and one that does not parse, in turn.
fn keystroke(edit: usize) -> String {
    let line = [
        format!("let new-{edit} = 1; dot(new-{edit}, 2);"),
        format!("dot(x, typo-{edit});"),
        "dot(x,".into(),
    ];
    line[edit % 3].clone()
}

fn loaded(files: &HashMap<String, String>) -> Workspace<OpsFrontEnd> {
    let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    for name in files.keys() {
        workspace.add(name);
    }
    assert_eq!(workspace.update(files).len(), FILES + 1);
    workspace
}

fn count_checks(files: &HashMap<String, String>) {
    let mut workspace = loaded(files);
    let checked = (0..300).map(|edit| {
        workspace.open(Source::new("lib.ops", library(&keystroke(edit))));
        workspace.update(files).len()
    });
    report_at_most(
        "most files checked after an edit in a body",
        checked.max().unwrap() as f64,
        1.0,
    );
}

fn command_line(folder: &Path) {
    let mut race = Race::new();
    for jobs in ["1", "2"] {
        race.add(format!("sympool check --jobs {jobs}"), move || {
            let mut command = Command::new(sympool_binary());
            assert!(
                command.args(["check", "--jobs", jobs]).arg(folder).status().unwrap().success()
            );
        });
    }
    race.run(7).print(FILES, "file");
}

fn server(folder: &Path) {
    let (uri, start) = (format!("file://{}/lib.ops", folder.display()), Instant::now());
    let mut editor = Editor::open(ops_server(&[]), Some(folder), &uri, &library(""));
    println!("loading, to the first diagnostics: {:.0} ms", start.elapsed().as_secs_f64() * 1e3);

    let mut resident = Vec::new();
    let edits = milliseconds(20_000, |edit| {
        assert_eq!(editor.replace_line(BODY, &keystroke(edit)).min(1), (edit % 3).min(1));
        resident.extend((edit >= 2000 && edit % 1000 == 0).then(|| editor.resident_megabytes()));
    });
    println!("an edit in a body: median {:.2} ms, slowest {:.1} ms", edits[10_000], edits[19_999]);
    report_at_most("  99th percentile, ms", edits[19_799], 20.0);
    println!("  {:.1} MB resident after 2,000 edits", resident[0]);
    report_at_most(
        "  most growth after that, MB",
        resident.iter().copied().fold(0.0, f64::max) - resident[0],
        2.0,
    );

    for (method, most) in [("references", 100.0), ("rename", 500.0)] {
        // An edit before each drops what the last one worked out.
        let times = (0..21).map(|edit| {
            editor.replace_line(BODY, &keystroke(3 * edit));
            let start = Instant::now();
            let reply = editor.ask(method, 1, 5);
            let time = start.elapsed().as_secs_f64() * 1e3;
            assert_eq!(reply.matches("\"range\"").count(), FILES + 1);
            time
        });
        let times = sorted(times.collect());
        println!("{method}, with 10,001 places: slowest of 21 {:.0} ms", times[20]);
        report_at_most("  median, ms", times[10], most);
    }
    let exports = milliseconds(11, |edit| {
        _ = editor.replace_line(0, &format!("op dot(x, y); op new-{edit}();"))
    });
    println!("an edit that adds a name for all importers: median {:.0} ms", exports[5]);
    let catching_up = milliseconds(1, |_| _ = editor.ask("references", 1, 5));
    println!("  the next request for references, which binds them again: {:.0} ms", catching_up[0]);
}

fn burst(name: &str, spelling: &str) {
    let lines: String =
        (0..5000).map(|n| format!("let value-{n} = {n};\ndot({spelling}-{n}, {n});\n")).collect();
    let editor = std::cell::RefCell::new(Editor::open(
        ops_server(&[]),
        None,
        "untitled:burst",
        &format!("op dot(x, y);\n{lines}"),
    ));
    let mut race = Race::new();
    for edits in [1, 200] {
        let (editor, mut count) = (&editor, 0);
        race.add(format!("{edits}"), move || {
            for _ in 0..edits {
                count += 1;
                editor.borrow_mut().type_line(10_001, &format!("// {edits} {count}"));
            }
            assert!(editor.borrow_mut().ask("hover", 0, 4).contains("op dot"));
        });
    }
    let timings = race.run(21);
    println!(
        "10,000 lines with {name}: an edit and a hover take {:.1} ms",
        timings.seconds("1") * 1e3
    );
    report_at_most(
        "  200 edits and a hover, in such times",
        timings.seconds("200") / timings.seconds("1"),
        3.0,
    );
}

/// Each pair is a cycle of paths, which an edit elsewhere must not have solved again.
fn cycles() {
    let file = |n: usize| {
        format!(
            "pub import \"{}\"; pub mod m{n} {{ pub let v = 1; }} pub use m{0}.v as w{n};",
            n ^ 1
        )
    };
    let files: HashMap<String, String> = (0..FILES).map(|n| (n.to_string(), file(n))).collect();
    let mut workspace = Workspace::new(Mini::default());
    for name in files.keys() {
        workspace.add(name);
    }
    workspace.update(&files);
    println!("an edit among 5,000 pairs of `mini` files that pass on each other");
    for (name, more, errors) in
        [("in any file", "", 0), ("in one with a cycle of aliases", "use a as b; use b as a;", 2)]
    {
        let times = milliseconds(101, |edit| {
            workspace.open(Source::new("0", format!("{} {more} // {edit}", file(0))));
            workspace.update(&files);
        });
        assert_eq!(workspace.files().flat_map(|file| file.diagnostics()).count(), errors);
        report_at_most(&format!("  {name}: median, ms"), times[50], 2.0);
    }
}

/// In a language that binds on all threads, with the files in memory.
fn wide_rename<F: FrontEnd>(shape: &str, front_end: F) {
    let files = (SHAPES.iter().find(|it| it.name == shape).unwrap().files)(FILES);
    let offset = TextSize::try_from(files["0"].find("common").unwrap()).unwrap();
    let mut workspace = Workspace::new(front_end);
    for name in files.keys() {
        workspace.add(name);
    }
    let mut times = Vec::new();
    for _ in 0..11 {
        workspace.update(&files);
        let start = Instant::now();
        assert_eq!(workspace.rename("0", offset, "renamed", &files).unwrap().len(), FILES + 1);
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    let what = format!("a rename that {FILES} files of {} use, in {shape}: median, ms", F::NAME);
    report_at_most(&what, sorted(times)[5], 500.0);
}

fn milliseconds(rounds: usize, mut work: impl FnMut(usize)) -> Vec<f64> {
    let time = |round: usize| {
        let start = Instant::now();
        work(round);
        start.elapsed().as_secs_f64() * 1e3
    };
    sorted((0..rounds).map(time).collect())
}

fn sorted(mut times: Vec<f64>) -> Vec<f64> {
    times.sort_by(f64::total_cmp);
    times
}

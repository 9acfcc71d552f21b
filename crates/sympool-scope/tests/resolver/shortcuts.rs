//! The graphs of edges, and whatever else is remembered, change no answer.
//!
//! A small program seldom makes a graph by itself. So each is built twice, and in one copy a wide file is asked until the
//! table has both graphs.

use fastrand::Rng;
use sympool_scope::File;

use crate::language::{Project, Toy, VALUES};
use crate::properties::seeds;
use crate::random::{name, pick};

const FILES: [&str; 6] = ["f0", "f1", "f2", "f3", "f4", "f5"];
const MODULES: [&str; 5] = ["m", "n", "o", "p", "q"];

/// Mostly edges, between files and between modules.
fn statement(random: &mut Rng) -> String {
    let file = pick(random, &FILES);
    match random.u8(..16) {
        0..3 => binding(random),
        3..7 => edge(random, &format!("file({file})")),
        7 => format!("pub import {} from {file};", pick(random, &["a", "b"])),
        8..11 => {
            let (first, second) = (edge_to_module(random), edge_to_module(random));
            let body = [first, second, binding(random)]
                .map(|it| if random.bool() { it } else { String::new() });
            format!("pub mod {} {{ {} }}", pick(random, &MODULES), body.join(" "))
        }
        11 if random.u8(..3) == 0 => (0..10).map(|_| statement(random)).collect(),
        11 => edge(random, "file(unknown)"),
        12 => format!("pub use file({file}).{};", name(random)),
        13 => format!("{}.{};", pick(random, &MODULES), name(random)),
        _ => format!("{};", name(random)),
    }
}

fn binding(random: &mut Rng) -> String {
    let visibility = pick(random, &["pub", "pub", "pub", "pub(super)", ""]);
    format!("{visibility} let {} {};", name(random), pick(random, &["", "", "marked"]))
}

fn edge_to_module(random: &mut Rng) -> String {
    let path = format!("{}{}", pick(random, &["", "", "file(f0)."]), pick(random, &MODULES));
    edge(random, &path)
}

fn edge(random: &mut Rng, target: &str) -> String {
    let visibility = pick(random, &["pub", "pub", "pub", "pub", "", "pub(super)"]);
    let options = ["rank 3", "rank 3", "rank 0 last", "first", "skipping marked", "except a"];
    let options = if random.bool() { pick(random, &options) } else { "" };
    format!("{visibility} use {target}.* {options};")
}

fn text(random: &mut Rng) -> String {
    (0..random.usize(..7)).map(|_| statement(random) + "\n").collect()
}

fn make_graphs(project: &Project) {
    let missing = project.pool.get("missing").unwrap();
    for _ in 0..20 {
        assert!(project.file("wide").root().lookup(VALUES, missing).is_err());
    }
}

/// What each name would mean in each scope and from outside each file, and which edges are unused.
fn answers(project: &mut Project) -> Vec<String> {
    let names = ["a", "b", "c", "d"].map(|name| project.pool.intern(name));
    let mut answers = Vec::new();
    for file in FILES.map(|file| project.file(file)) {
        answers.extend(file.references().map(|used| format!("{used:?} {:?}", used.binding())));
        answers.extend(file.unused_edges().map(|edge| format!("{edge:?}")));
        for name in names {
            answers.push(format!("{file:?} {name:?} {:?}", file.export(VALUES, name)));
            let lookups = file.scopes().map(|scope| (scope, scope.lookup(VALUES, name)));
            answers.extend(lookups.map(|lookup| format!("{name:?} {lookup:?}")));
        }
    }
    answers
}

/// The same table, with nothing remembered.
fn forget(project: &mut Project) {
    project.table = serde_json::from_str(&serde_json::to_string(&project.table).unwrap()).unwrap();
}

#[test]
fn graphs_and_memories_change_no_answer_through_edits() {
    let wide: String =
        (0..30).map(|n| format!("use file(empty).*; mod w{n} {{}} use w{n}.*;")).collect();
    let mut found_elsewhere = 0;
    for seed in 0..seeds() {
        let random = &mut Rng::with_seed(seed);
        let mut program = format!("// file wide\n{wide} missing;\n// file empty\n");
        for file in FILES {
            program += &format!("// file {file}\n{}", text(random));
        }
        let (mut plain, mut quick) = (Project::new(&program), Project::new(&program));
        for _ in 0..3 {
            make_graphs(&quick);
            forget(&mut plain);
            assert_eq!(answers(&mut quick), answers(&mut plain), "{quick}");

            let edited = pick(random, &FILES);
            // The first edit moves all that the file holds, and leaves its outline as it was.
            let before = pick(random, &["{ let local; local; }", "pub let d;", ""]).to_owned();
            let after = if before.is_empty() { statement(random) } else { String::new() };
            let text = format!("{before}\n{}\n{after}", plain.text(plain.file(edited)));
            plain.write(edited, &text);
            quick.write(edited, &text);
        }
        found_elsewhere +=
            quick.table.files().filter(|&file| finds_in_another_file(file)).count() as u64;
    }
    assert!(found_elsewhere > seeds() / 4, "{found_elsewhere}");
}

fn finds_in_another_file(file: File<'_, Toy>) -> bool {
    file.references().any(|used| used.binding().is_ok_and(|binding| binding.file() != file))
}

//! Threads that ask one table fill its caches as they go. No interleaving may change an answer or deadlock. Run by
//! `cargo xtask loom`.

#![cfg(sympool_loom)]

#[allow(dead_code, reason = "this uses a part of what the other tests do")]
#[path = "resolver/language/mod.rs"]
mod language;

use std::sync::Arc;

use language::Project;
use loom::thread;

/// All that a check of one file asks.
fn findings(project: &Project, file: &str) -> String {
    let file = project.file(file);
    let answers: Vec<_> = file.references().map(|it| it.binding().map(|it| it.id())).collect();
    format!("{answers:?} {} {}", file.unused_imports().count(), file.unused_edges().count())
}

/// Two threads ask about one file each. Afterwards the file `library` is emptied, which must drop all that they kept.
fn check(program: &'static str, asked: [&'static str; 2]) {
    let mut model = loom::model::Builder::new();
    (model.preemption_bound, model.max_branches) = (Some(2), 100_000);
    // The resolver needs more stack than loom gives the first thread.
    let spawn = |work: Box<dyn FnOnce() + Send>| {
        thread::Builder::new().stack_size(1 << 18).spawn(work).unwrap()
    };
    let scenario = move || {
        let (mut alone, shared) = (Project::new(program), Arc::new(Project::new(program)));
        let expected = asked.map(|file| findings(&alone, file));
        let (project, theirs) = (shared.clone(), expected[1].clone());
        let other = spawn(Box::new(move || assert_eq!(findings(&project, asked[1]), theirs)));
        assert_eq!(findings(&shared, asked[0]), expected[0]);
        other.join().unwrap();

        let mut shared = Arc::into_inner(shared).unwrap();
        for project in [&mut alone, &mut shared] {
            project.write("library", "");
        }
        let after = asked.map(|file| findings(&shared, file));
        assert_eq!(after, asked.map(|file| findings(&alone, file)));
        assert_ne!(after, expected);
    };
    model.check(move || spawn(Box::new(scenario)).join().unwrap());
}

#[test]
fn the_names_of_one_file_s_imports() {
    let program = "// file main
         import * from library; a; b;
         // file library
         pub let a;";
    check(program, ["main", "main"]);
}

#[test]
fn a_chain_of_aliases() {
    let program = "// file main
         file(facade).b;
         // file facade
         pub use file(library).a as b; b;
         // file library
         pub let a;";
    check(program, ["main", "facade"]);
}

#[test]
fn a_cycle_from_both_ends() {
    let program = "// file main
         pub use file(library).b as a;
         // file library
         pub use file(main).a as b;";
    check(program, ["main", "library"]);
}

#[test]
fn the_parts_of_a_package() {
    let program = "// file left
         shared by import; import * from library; a;
         // file right
         shared by import; import * from library; a;
         // file library
         shared by import; pub let a;";
    check(program, ["left", "right"]);
}

/// Under loom two edges count as many, so the first search makes a graph, perhaps in the midst of the other thread's.
#[test]
fn a_graph_of_edges() {
    let program = "// file left
         import * from index; a;
         // file right
         import * from index; a;
         // file index
         pub import * from empty; pub import * from library;
         // file empty
         // file library
         pub let a;";
    check(program, ["left", "right"]);
}

//! Threads that ask one table fill its caches as they go. No interleaving may change an answer or deadlock. Run by
//! `cargo xtask loom`.

#![cfg(sympool_loom)]

mod modular;

use std::sync::Arc;

use loom::thread;
use modular::Project;

/// All that a check of one file asks.
fn findings(project: &Project, file: usize) -> String {
    let file = project.table.file(project.ids[file]);
    let answers: Vec<_> = file.references().map(|it| it.binding().map(|it| it.id())).collect();
    format!("{answers:?} {} {}", file.unused_imports().count(), file.unused_edges().count())
}

/// Two threads ask about one file each. Afterwards the last file is emptied, which must drop all that they kept.
fn check(texts: &'static [&'static str], asked: [usize; 2]) {
    let mut model = loom::model::Builder::new();
    (model.preemption_bound, model.max_branches) = (Some(2), 100_000);
    // The resolver needs more stack than loom gives the first thread.
    let spawn = |work: Box<dyn FnOnce() + Send>| {
        thread::Builder::new().stack_size(1 << 18).spawn(work).unwrap()
    };
    let scenario = move || {
        let (mut alone, shared) = (Project::new(texts), Arc::new(Project::new(texts)));
        let expected = asked.map(|file| findings(&alone, file));
        let (project, theirs) = (shared.clone(), expected[1].clone());
        let other = spawn(Box::new(move || assert_eq!(findings(&project, asked[1]), theirs)));
        assert_eq!(findings(&shared, asked[0]), expected[0]);
        other.join().unwrap();

        let mut shared = Arc::into_inner(shared).unwrap();
        for project in [&mut alone, &mut shared] {
            project.table.build(project.ids[texts.len() - 1]).finish();
        }
        let after = asked.map(|file| findings(&shared, file));
        assert_eq!(after, asked.map(|file| findings(&alone, file)));
        assert_ne!(after, expected);
    };
    model.check(move || spawn(Box::new(scenario)).join().unwrap());
}

#[test]
fn the_names_of_one_file_s_imports() {
    check(&["#1 a b", "^a"], [0, 0]);
}

#[test]
fn a_chain_of_aliases() {
    check(&["@1.b", "^b=@2.a b", "^a"], [0, 1]);
}

#[test]
fn a_cycle_from_both_ends() {
    check(&["^a=@1.b", "^b=@0.a"], [0, 1]);
}

#[test]
fn the_parts_of_a_package() {
    check(&["% #2 a", "% #2 a", "% ^a"], [0, 1]);
}

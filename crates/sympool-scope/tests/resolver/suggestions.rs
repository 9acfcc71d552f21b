//! "Did you mean": a name that is near, and that could be written there.

use sympool_intern::{Pool, SharedPool};
use sympool_scope::Suggester;

use crate::language::Project;

/// What is suggested for the first unresolved name of the file `main`, with either kind of pool.
#[track_caller]
fn assert_suggests(program: &str, expected: Option<&str>) {
    let project = Project::new(program);
    let typo = project.file("main").unresolved_references().next().unwrap();
    let found = Suggester::new().for_reference_in(&project.pool, typo);
    assert_eq!(found.map(|name| &project.pool[name]), expected, "{program}");
    let shared = SharedPool::from(project.pool.clone());
    assert_eq!(Suggester::new().for_reference_in(&shared, typo), found, "{program}");
}

#[test]
fn a_suggestion_is_something_that_could_be_written_there() {
    assert_suggests("mod m { pub let width; } let widths; m.widht;", Some("width"));
    assert_suggests("mod m { pub mod n { pub(super) let width; } } m.n.widht;", None);
    assert_suggests("mod m { pub let width; } mod n { pub use m.*; } n.widht;", Some("width"));
    assert_suggests("let width; sealed { widht; }", None);
}

#[test]
fn suggestions_are_near_and_visible() {
    for (main, expected) in [
        ("let count; coutn;", Some("count")),
        ("let cOUNT; let county; count;", Some("cOUNT")),
        ("let width1; { let width2; width; }", Some("width2")),
        ("let größe; grösse;", Some("größe")),
        ("{ let count; } coutn;", None),
        ("coutn; let count;", None),
        ("coutn later; let count;", Some("count")),
        ("let x; y;", None),
        ("let alpha; omega;", None),
        ("circel;", Some("circle")),
        ("secert;", None),
    ] {
        let program = format!(
            "// file library
             pub let circle; let secret;
             // file main
             in order; import * from library; {main}"
        );
        assert_suggests(&program, expected);
    }
}

#[test]
fn a_misspelt_import_is_compared_with_what_its_source_exports() {
    let program = "// file library
         pub let circle;
         // file main
         import circel from library;
         pub let circe;";
    assert_suggests(program, Some("circle"));
}

#[test]
#[expect(deprecated)]
fn the_methods_for_a_plain_pool_suggest_the_same() {
    let project = Project::new("let count; coutn;");
    let (pool, typo) = (&project.pool, project.file("main").references().next().unwrap());
    let (count, mut suggester) = (pool.get("count"), Suggester::new());
    assert_eq!(suggester.for_reference(pool, typo), count);
    assert_eq!(suggester.for_lookup(pool, typo.scope(), typo.namespace(), typo.name()), count);
    assert_eq!(suggester.among(pool, typo.name(), count), count);
}

#[test]
fn the_candidates_that_suggestions_look_at_are_bounded() {
    let mut pool = Pool::new();
    let known: Vec<_> =
        (0..100_000).map(|n| pool.intern(&format!("a_known_name_{n:05}"))).collect();
    let typo = pool.intern("a_knwon_name_99999");
    let mut suggester = Suggester::new();
    assert_eq!(suggester.among_in(&pool, typo, known.iter().copied()), Some(known[99_999]));

    let mut looked_at = 0;
    for n in 0..100_000 {
        let unknown = pool.intern(&format!("z{n}"));
        suggester.among_in(&pool, unknown, known.iter().copied().inspect(|_| looked_at += 1));
    }
    assert!(looked_at < 6_000_000, "{looked_at}");
}

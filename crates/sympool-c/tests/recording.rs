//! The pieces of a unit, and their fingerprints.

mod support;

use std::collections::HashMap;

use sympool_c::{Options, Project};
use sympool_diagnostics::Source;

/// Each fingerprint with its records, in words that hold for any pool.
fn pieces(project: &Project, text: &str) -> Vec<(u64, Vec<String>)> {
    let any = project.pool().intern("int");
    project.record(&Source::new("a.c", text), &Options::new(), |recording| {
        let mut pieces = Vec::new();
        for (piece, &fingerprint) in recording.fingerprints().iter().enumerate() {
            let mut records = Vec::new();
            recording.records(piece, &mut |record| {
                let mut texts = Vec::new();
                let rest = record.translated(|symbol| {
                    texts.push(project.pool()[symbol].to_owned());
                    any
                });
                records.push(format!("{texts:?} {rest:?}"));
            });
            pieces.push((fingerprint, records));
        }
        pieces
    })
}

#[test]
fn a_fingerprint_stands_for_the_same_records_whatever_comes_before_its_header() {
    let header = "
        struct s *get(void);
        typedef int T;
        #define KEEP(x) WRAP(x)
        LINKAGE int NAME(T n) { USE(n); return get()->m + fresh(__COUNTER__); }
        struct ops table = { NAME };
    ";
    let choices: [&[&str]; 8] = [
        &["", "struct s;", "struct s { int m; };", "struct s { int n, m; };"],
        &["struct ops { int (*a)(); };", "struct ops { int (*b)(); };", "struct ops { long a; };"],
        &["", "typedef int T;"],
        &["#define LINKAGE", "#define LINKAGE static"],
        &["", "#define NAME one", "#define NAME t##wo", "#define NAME s##ix"],
        &["#define USE(x) x++", "#define USE(x) x", "#define USE(x) sizeof x", "#define USE(x)"],
        &[
            "#define fresh(n) J(n)\n#define J(n) f##n",
            "#define fresh(n) J(n)\n#define J(n) f##n\nint c = __COUNTER__;",
        ],
        &["", "#define WRAP(x) x"],
    ];
    let (mut random, mut known, mut repeats) = (fastrand::Rng::with_seed(0), HashMap::new(), 0);
    for _ in 0..200 {
        // Each choice has a file of its own, so that one alone does not make all fingerprints differ.
        let names: Vec<String> = (0..choices.len()).map(|index| format!("c{index}")).collect();
        let chosen = choices.iter().map(|all| all[random.usize(..all.len())]);
        let files: Vec<(&str, &str)> =
            names.iter().map(String::as_str).zip(chosen).chain([("h", header)]).collect();
        let text: String = files.iter().map(|(name, _)| format!("#include \"{name}\"\n")).collect();
        for (fingerprint, records) in pieces(&support::project(&files), &text) {
            if let Some(before) = known.insert(fingerprint, records.clone()) {
                assert_eq!(before, records, "{files:?}");
                repeats += 1;
            }
        }
    }
    assert!(repeats > 5 * known.len(), "most pieces are shared: {repeats} of {}", known.len());
}

#[test]
fn long_chains_are_recorded_in_time_that_grows_in_line() {
    const LONG: usize = 30_000;
    for body in [
        format!("{}({}a);", "sizeof ".repeat(LONG), "a + ".repeat(LONG)),
        format!("{}p->next{};", "&*".repeat(LONG), "->next".repeat(LONG)),
        format!("{}{}f;", "g = ".repeat(LONG), "a ? f : ".repeat(LONG)),
    ] {
        let text = format!(
            "struct s {{ struct s *next; }} *p; int a; void (*g)(void); void f(void) {{ {body} }}"
        );
        let mut count = 0;
        support::project(&[]).record(&Source::new("a.c", text), &Options::new(), |recording| {
            assert!(recording.diagnostics().is_empty());
            for piece in 0..recording.fingerprints().len() {
                recording.records(piece, &mut |_| count += 1);
            }
        });
        assert!((LONG..100 * LONG).contains(&count), "{count}");
    }
}

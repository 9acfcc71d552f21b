//! The diagnostics of the fixtures.

use sympool_c::{Analyzer, CODES, Standard};
use sympool_diagnostics::{Diagnostic, Format, Source};
use sympool_intern::Pool;
use sympool_snapshot::assert_fixtures;

/// A name such as `old.c89.c` gives the dialect.
fn check(source: &Source) -> Vec<Diagnostic> {
    let standard = source.name().split('.').find_map(|part| part.parse::<Standard>().ok());
    let analyzer = Analyzer::new().with_standard(standard.unwrap_or_default());
    let found = analyzer.check(source, &mut Pool::new());
    let rendered = |all: &[Diagnostic]| -> String {
        all.iter().map(|diagnostic| diagnostic.render(Format::Rich)).collect()
    };
    let analysis = analyzer.analyze(source, &mut Pool::new());
    assert_eq!(rendered(&found), rendered(analysis.diagnostics()));
    found
}

#[test]
fn fixtures_give_the_diagnostics_that_they_state() {
    // No preprocessor runs here.
    let is_for_command_line = |source: &Source| source.name() == "codes/c-preprocessor.c";
    assert_fixtures!("fixtures", |source| {
        if is_for_command_line(source) { Vec::new() } else { check(source) }
    });
}

#[test]
fn each_example_shows_its_own_code_and_no_other() {
    for code in CODES {
        // One is too long to print, and the other comes from the command line.
        let text = match code.name() {
            "c-limit" => code.example().replace('(', &"(".repeat(625)),
            "c-preprocessor" => continue,
            _ => code.example(),
        };
        let found = check(&Source::new("example", text));
        let mut found: Vec<_> = found.iter().map(|one| (one.code(), one.severity())).collect();
        found.dedup();
        assert_eq!(found, [(code.name(), code.severity())]);
    }
}

//! The diagnostics of the fixtures.

use std::collections::HashMap;

use sympool_c::{Analyzer, CODES, Options, Project, Standard};
use sympool_diagnostics::{Diagnostic, Format, Source};
use sympool_intern::Pool;
use sympool_snapshot::assert_fixtures;

/// These fixtures are about directives, and the rest are the same with and without our preprocessor.
const WRITTEN: [&str; 4] =
    ["written/", "c-preprocessor", "c-macro-redefined", "c-warning-directive"];
const PREPROCESSED: [&str; 3] = ["markers", "c-not-preprocessed", "c-bad-token"];

fn rendered(all: &[Diagnostic]) -> String {
    all.iter().map(|diagnostic| diagnostic.render(Format::Rich)).collect()
}

/// A name such as `old.c89.c` gives the dialect.
fn check(source: &Source) -> Vec<Diagnostic> {
    let standard =
        source.name().split('.').find_map(|part| part.parse::<Standard>().ok()).unwrap_or_default();
    let is_among = |names: &[&str]| names.iter().any(|name| source.name().contains(name));
    let (project, options) = (Project::new(HashMap::new()), Options::new().with_standard(standard));
    let as_written = project.check(source, &options);
    assert_eq!(rendered(&as_written), rendered(project.analyze(source, &options).diagnostics()));
    if is_among(&WRITTEN) {
        return as_written;
    }

    let analyzer = Analyzer::new().with_standard(standard);
    let found = analyzer.check(source, &mut Pool::new());
    assert_eq!(
        rendered(&found),
        rendered(analyzer.analyze(source, &mut Pool::new()).diagnostics())
    );
    if !is_among(&PREPROCESSED) {
        assert_eq!(rendered(&found), rendered(&as_written), "{}", source.name());
    }
    found
}

#[test]
fn fixtures_give_the_diagnostics_that_they_state() {
    assert_fixtures!("fixtures", check);
}

#[test]
fn each_example_shows_its_own_code_and_no_other() {
    for code in CODES {
        // One is too long to print.
        let text = match code.name() {
            "c-limit" => code.example().replace('(', &"(".repeat(625)),
            _ => code.example(),
        };
        let found = check(&Source::new(code.name(), text));
        let mut found: Vec<_> = found.iter().map(|one| (one.code(), one.severity())).collect();
        found.dedup();
        assert_eq!(found, [(code.name(), code.severity())]);
    }
}

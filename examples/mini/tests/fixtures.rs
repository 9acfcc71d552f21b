//! The projects in `tests/projects`, with the errors that they state.

use mini::Mini;
use sympool_snapshot::{Findings, assert_projects, assert_trials};

#[test]
fn fixtures_resolve_and_fail_as_they_say() {
    assert_projects!("tests/projects", |files| Findings::of(Mini::default(), files));
}

#[test]
fn the_front_end_passes_the_trials() {
    assert_trials!("tests/projects", Mini::default);
}

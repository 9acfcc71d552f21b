//! The projects in `tests/projects`, with the errors that they state.

use mini::Mini;
use sympool_snapshot::{Findings, assert_projects};

#[test]
fn fixtures_resolve_and_fail_as_they_say() {
    assert_projects!("tests/projects", |files| Findings::of(Mini::default(), files));
}

//! Runs every fixture, and fails once with all that went wrong.

use std::fs;
use std::path::Path;

use sympool_diagnostics::{Diagnostic, Reporter, Source, escape};
use sympool_workspace::{FrontEnd, catch_panic};

use crate::fixtures::Found;
use crate::{Findings, Fixtures, annotation, cursors, project};

/// What came of one fixture.
struct Outcome {
    snapshot: String,
    /// What is wrong, whatever the snapshot says.
    problems: Vec<String>,
}

/// The body of [`assert_fixtures!`](crate::assert_fixtures).
#[track_caller]
pub fn run<D: IntoIterator<Item = Diagnostic>>(
    fixtures: &Fixtures,
    crate_folder: &str,
    mut check: impl FnMut(&Source) -> D,
    assert_snapshot: impl Fn(&str, &str),
) {
    let mut check = |files: &[Source]| Findings::new(check(&files[0]), []);
    let examine =
        |fixture: &Source| Ok(diagnose(fixtures, std::slice::from_ref(fixture), &mut check));
    run_all(fixtures, crate_folder, examine, assert_snapshot);
}

/// The body of [`assert_projects!`](crate::assert_projects).
#[track_caller]
pub fn run_projects(
    fixtures: &Fixtures,
    crate_folder: &str,
    mut check: impl FnMut(&[Source]) -> Findings,
    assert_snapshot: impl Fn(&str, &str),
) {
    let examine = |fixture: &Source| {
        Ok(diagnose(fixtures, &project::split(fixture, &fixtures.comment_marker)?, &mut check))
    };
    run_all(fixtures, crate_folder, examine, assert_snapshot);
}

/// The body of [`assert_editor!`](crate::assert_editor).
#[track_caller]
pub fn run_editor<F: FrontEnd>(
    fixtures: &Fixtures,
    crate_folder: &str,
    front_end: impl Fn() -> F,
    assert_snapshot: impl Fn(&str, &str),
) {
    let examine = |fixture: &Source| {
        let marker = &fixtures.comment_marker;
        let snapshot = cursors::answers(front_end(), &project::split(fixture, marker)?, marker)?;
        Ok(Outcome { snapshot, problems: Vec::new() })
    };
    run_all(fixtures, crate_folder, examine, assert_snapshot);
}

#[track_caller]
fn run_all(
    fixtures: &Fixtures,
    crate_folder: &str,
    mut examine: impl FnMut(&Source) -> Result<Outcome, String>,
    assert_snapshot: impl Fn(&str, &str),
) {
    let root = Path::new(crate_folder).join(&fixtures.folder);
    let Found { fixtures: found, orphans } = match fixtures.find(&root) {
        Ok(found) => found,
        Err(error) => panic!("cannot read the fixtures in {}: {error}", root.display()),
    };
    assert!(!found.is_empty(), "there are no fixtures in {}", root.display());

    let mut failures = Vec::new();
    for (name, path) in &found {
        let problems = match read_and_examine(name, path, &mut examine) {
            Ok(Outcome { snapshot, mut problems }) => {
                problems.extend(compare_snapshot(path, &snapshot, &assert_snapshot).err());
                problems
            }
            Err(problem) => vec![problem],
        };
        if !problems.is_empty() {
            failures.push(format!("{}\n    {}", escape(name), problems.join("\n    ")));
        }
    }
    failures.extend(orphans.iter().map(|snapshot| {
        format!("{}\n    its fixture is gone: delete this snapshot, or rename it", escape(snapshot))
    }));
    assert!(
        failures.is_empty(),
        "{} of {} fixtures in {} failed:\n\n{}\n",
        failures.len(),
        found.len() + orphans.len(),
        root.display(),
        failures.join("\n\n")
    );
}

fn read_and_examine(
    name: &str,
    path: &Path,
    examine: &mut impl FnMut(&Source) -> Result<Outcome, String>,
) -> Result<Outcome, String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read it: {error}"))?;
    let source = Source::decode(name, bytes).map_err(|error| format!("cannot read it: {error}"))?;
    catch_panic(|| examine(&source)).map_err(|panic| format!("the check panicked: {panic}"))?
}

fn diagnose(
    fixtures: &Fixtures,
    sources: &[Source],
    check: &mut impl FnMut(&[Source]) -> Findings,
) -> Outcome {
    let findings = check(sources);
    Outcome {
        snapshot: render(&findings.diagnostics, fixtures.context_lines),
        problems: annotation::mismatches(sources, &fixtures.comment_marker, &findings),
    }
}

fn render(diagnostics: &[Diagnostic], context_lines: usize) -> String {
    if diagnostics.is_empty() {
        return "no diagnostics".to_owned();
    }
    let mut reporter = Reporter::new(Vec::new()).with_context_lines(context_lines);
    for diagnostic in diagnostics {
        reporter.report(diagnostic).expect("a vector takes any write");
    }
    String::from_utf8_lossy(&reporter.into_inner()).into_owned()
}

fn compare_snapshot(
    fixture: &Path,
    rendered: &str,
    assert_snapshot: &impl Fn(&str, &str),
) -> Result<(), String> {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(fixture.parent().unwrap_or(fixture));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let name = fixture.file_name().unwrap_or_default().to_string_lossy();
    // insta reports a difference by printing it and panicking.
    catch_panic(|| settings.bind(|| assert_snapshot(&name, rendered))).map_err(|_| {
        "the snapshot is new or differs: run `cargo insta review`, or set INSTA_UPDATE".into()
    })
}

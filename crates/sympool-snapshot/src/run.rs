//! Runs every fixture, and fails once with all that went wrong.

use std::any::Any;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use sympool_diagnostics::{Diagnostic, Reporter, Source, escape};

use crate::fixtures::Found;
use crate::{Fixtures, annotation};

/// The body of [`assert_fixtures!`](crate::assert_fixtures).
#[track_caller]
pub fn run<D: IntoIterator<Item = Diagnostic>>(
    fixtures: &Fixtures,
    crate_folder: &str,
    mut check: impl FnMut(&Source) -> D,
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
        let problems = match diagnose(name, path, &mut check) {
            Ok((source, diagnostics)) => {
                let mut problems =
                    annotation::mismatches(&source, &fixtures.comment_marker, &diagnostics);
                let rendered = render(&diagnostics, fixtures.context_lines);
                problems.extend(compare_snapshot(path, &rendered, &assert_snapshot).err());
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

fn diagnose<D: IntoIterator<Item = Diagnostic>>(
    name: &str,
    path: &Path,
    check: &mut impl FnMut(&Source) -> D,
) -> Result<(Source, Vec<Diagnostic>), String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read it: {error}"))?;
    let source = Source::decode(name, bytes).map_err(|error| format!("cannot read it: {error}"))?;
    let diagnostics = catch_unwind(AssertUnwindSafe(|| check(&source).into_iter().collect()))
        .map_err(|panic| format!("the check panicked: {}", panic_message(&*panic)))?;
    Ok((source, diagnostics))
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
    catch_unwind(AssertUnwindSafe(|| settings.bind(|| assert_snapshot(&name, rendered)))).map_err(
        |_| "the snapshot is new or differs: run `cargo insta review`, or set INSTA_UPDATE".into(),
    )
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("(no message)")
}

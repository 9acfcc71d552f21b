//! Runs one case, and says what is wrong with the outcome.

use std::collections::HashMap;
use std::fmt;
use std::num::NonZeroUsize;

use sympool_diagnostics::{
    Diagnostic, Format, Source, Span, TextRange, TextSize, boundary, escape,
};
use sympool_scope::Relation;
use sympool_workspace::{Edit, FrontEnd, Questions, SourceFile, Workspace, catch_panic};

use super::case::{Case, File, Step, load};

/// How many places of a file an editor asks about, and how many things of one name are renamed.
const PLACES: usize = 4;

/// How many threads stand for "many".
const THREADS: usize = 3;

pub(super) struct Failure {
    pub(super) kind: Kind,
    detail: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Panic,
    Threads,
    Stale,
    Rename,
}

pub(super) fn judge<F: FrontEnd>(case: &Case, front_end: &impl Fn() -> F) -> Result<(), Failure> {
    let workspace = |jobs: usize| Workspace::new(front_end()).with_jobs(NonZeroUsize::new(jobs));
    catch_panic(|| run(case, &workspace))
        .unwrap_or_else(|detail| Err(Failure { kind: Kind::Panic, detail }))
}

fn run<F: FrontEnd>(
    case: &Case,
    workspace: &impl Fn(usize) -> Workspace<F>,
) -> Result<(), Failure> {
    let mut files = case.files.clone();
    let (mut edited, mut disk) = load(workspace(THREADS), &files);
    compare(Kind::Threads, &edited, &load(workspace(1), &files).0)?;

    for step in &case.steps {
        match step {
            Step::Type(file) => {
                edited.open(Source::new(&file.name, &file.text));
                put(&mut files, file);
                ask_questions(&mut edited, &file.name, &disk);
            }
            Step::Save(file) => {
                disk.insert(file.name.clone(), file.text.clone());
                edited.close(&file.name);
                edited.add(&file.name);
                put(&mut files, file);
            }
            Step::Delete(name) => {
                disk.remove(name);
                edited.close(name);
                edited.remove(name);
                files.retain(|file| file.name != *name);
            }
            Step::Rename { old, new } => {
                for (name, offset) in places_of(&edited, old) {
                    let Ok(edits) = edited.rename(&name, offset, new, &disk) else { continue };
                    let mut renamed = files.clone();
                    for source in Edit::apply(&edits) {
                        put(
                            &mut renamed,
                            &File { name: source.name().into(), text: source.text().into() },
                        );
                    }
                    check_rename(&edited, &edits, &load(workspace(1), &renamed).0)?;
                }
            }
        }
        edited.update(&disk);
        let (fresh, _) = load(workspace(1), &files);
        compare(Kind::Threads, &load(workspace(THREADS), &files).0, &fresh)?;
        compare(Kind::Stale, &edited, &fresh)?;
    }
    Ok(())
}

fn put(files: &mut Vec<File>, file: &File) {
    files.retain(|other| other.name != file.name);
    files.push(file.clone());
}

/// The answers do not matter, but a panic does.
fn ask_questions<F: FrontEnd>(
    workspace: &mut Workspace<F>,
    name: &str,
    disk: &HashMap<String, String>,
) {
    workspace.update(disk);
    let Some(file) = workspace.file(name).filter(|file| file.tree().is_some()) else { return };
    let text = file.source().text();
    let at = |part: usize| TextSize::of(&text[..boundary::floor(text, text.len() * part / PLACES)]);
    let offsets: Vec<TextSize> = (1..=PLACES).map(at).collect();
    let source = file.source().clone();
    file.outline();
    workspace.formatted(name);
    workspace.lenses(name);
    workspace.hints(&source.span(TextRange::up_to(TextSize::of(source.text()))));
    for offset in offsets {
        let place = source.span(TextRange::empty(offset));
        workspace.hover(&place);
        workspace.definitions(&place);
        workspace.signatures(&place);
        workspace.selections(&place);
        workspace.callers(&place);
        workspace.callees(&place);
        workspace.actions(&place, disk);
        workspace.completions_at(&place, PLACES, disk);
    }
}

/// One place for each of the first few things that are written so.
fn places_of<F: FrontEnd>(workspace: &Workspace<F>, name: &str) -> Vec<(String, TextSize)> {
    let (mut places, mut met) = (Vec::new(), Vec::new());
    for file in workspace.files() {
        for found in file.occurrences() {
            let is_wanted = file.source().span(found.range).text() == name && places.len() < PLACES;
            if is_wanted && !met.contains(&found.binding) {
                met.push(found.binding);
                places.push((file.name().to_owned(), found.range.start()));
            }
        }
    }
    places
}

fn compare<F: FrontEnd>(
    kind: Kind,
    found: &Workspace<F>,
    wanted: &Workspace<F>,
) -> Result<(), Failure> {
    let (found, wanted) = (report(found)?, report(wanted)?);
    let Some(index) =
        (0..found.len().max(wanted.len())).find(|&it| found.get(it) != wanted.get(it))
    else {
        return Ok(());
    };
    let [found, wanted] =
        [&found, &wanted].map(|lines| lines.get(index).map_or("nothing", |it| it.trim_end()));
    Err(Failure { kind, detail: format!("it has {found}, where there should be {wanted}") })
}

/// All diagnostics, where each name leads, and what it is related to.
fn report<F: FrontEnd>(workspace: &Workspace<F>) -> Result<Vec<String>, Failure> {
    let mut lines = Vec::new();
    let diagnostics = diagnostics(workspace);
    for diagnostic in &diagnostics {
        if diagnostic.code() == "internal-error" {
            return Err(Failure { kind: Kind::Panic, detail: diagnostic.to_string() });
        }
        lines.push(diagnostic.to_string());
    }
    for file in workspace.files() {
        for found in file.occurrences() {
            let (offset, mut places) = (found.range.start(), Vec::new());
            places.extend(file.definitions(offset));
            for relation in [Relation::HasType, Relation::Extends, Relation::Overrides] {
                places.extend(file.related(offset, relation));
            }
            let places: Vec<String> = places.iter().map(|it| it.location().to_string()).collect();
            lines.push(format!(
                "{} leading to [{}]",
                file.source().location(offset),
                places.join(" ")
            ));
        }
    }
    // With labels and suggestions they are harder to read, so they come last.
    lines.extend(diagnostics.iter().map(|diagnostic| diagnostic.render(Format::Json)));
    Ok(lines)
}

fn diagnostics<F: FrontEnd>(workspace: &Workspace<F>) -> Vec<Diagnostic> {
    let roots: Vec<SourceFile<'_, F>> = workspace.files().collect();
    workspace.diagnostics(&roots).into_iter().flatten().collect()
}

/// Asks what an editor would, and so shares no code with the workspace's own proof.
fn check_rename<F: FrontEnd>(
    before: &Workspace<F>,
    edits: &[Edit],
    after: &Workspace<F>,
) -> Result<(), Failure> {
    let fail = |detail: String| Err(Failure { kind: Kind::Rename, detail });
    report(after)?;
    let old_errors = diagnostics(before);
    for error in diagnostics(after).iter().filter(|it| it.is_error()) {
        let is_same = |old: &Diagnostic| match (old.span(), error.span()) {
            (Some(old), Some(new)) => became(old, new, edits),
            (old, new) => old.is_none() && new.is_none(),
        };
        if !old_errors.iter().any(|old| old.code() == error.code() && is_same(old)) {
            return fail(format!("afterwards there is {error}"));
        }
    }
    for (file, renamed) in before.files().zip(after.files()) {
        let occurrences = renamed.occurrences();
        for found in file.occurrences() {
            let Some(target) = found.binding.and_then(|it| before.declaration(it.target())) else {
                continue;
            };
            let place = file.source().span(found.range);
            let here = occurrences
                .iter()
                .filter(|it| became(&place, &renamed.source().span(it.range), edits));
            let parts = here.filter_map(|it| it.binding).flat_map(|it| it.target().parts());
            if !parts
                .filter_map(|part| after.declaration(part))
                .any(|it| became(&target, &it, edits))
            {
                return fail(format!(
                    "{} no longer leads to {}",
                    place.location(),
                    target.location()
                ));
            }
        }
    }
    Ok(())
}

/// Whether `new` starts where the edits have put the start of `old`.
fn became(old: &Span, new: &Span, edits: &[Edit]) -> bool {
    let (name, start) = (old.source().name(), old.range().start());
    let mut now = TextRange::empty(start);
    for edit in edits.iter().filter(|edit| edit.span.source().name() == name) {
        if edit.span.range().end() <= start {
            now = now + TextSize::of(&edit.text) - edit.span.range().len();
        } else if edit.span.range().start() == start {
            now = TextRange::at(now.start(), TextSize::of(&edit.text));
        }
    }
    new.source().name() == name && now.contains_inclusive(new.range().start())
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            Kind::Panic => "the front end panics",
            Kind::Threads => "a workspace on several threads differs from one on a single thread",
            Kind::Stale => "a workspace that was edited differs from a new one",
            Kind::Rename => "a rename was accepted that changes the meaning",
        };
        write!(f, "{what}: {}", escape(&self.detail))
    }
}

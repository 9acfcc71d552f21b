//! What a trial finds in its files, and whether that is what they had before.
//!
//! All is told in places of the texts as they were. So a binding is known by where it is declared, and neither its name
//! nor its id matters.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Diagnostic, Span, TextRange, TextSize};
use sympool_scope::{Binding, FileId, Reference, Relation, Unresolved};

use super::RenameError;
use super::trial::Trial;
use crate::{FrontEnd, SourceFile, Workspace, parallel, words};

type Place = (FileId, TextSize);

/// Leads from a place in a trial to that place in the files as they were.
#[derive(Default)]
pub(super) struct Lens {
    /// A file that is not listed has kept its id and its text.
    files: FxHashMap<FileId, (FileId, Vec<Shift>)>,
}

/// The range of one edit, before and after.
struct Shift {
    old: TextRange,
    new: TextRange,
}

pub(super) struct Findings {
    files: Vec<FileFindings>,
    /// From [`FrontEnd::check_programs`].
    program_errors: Vec<Error>,
}

struct FileFindings {
    id: FileId,
    facts: Vec<Fact>,
    errors: Vec<Error>,
}

struct Error {
    place: Place,
    code: String,
    message: String,
    is_syntax: bool,
}

/// What the text at an offset does.
type Fact = (TextSize, Deed);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Deed {
    Declares,
    Means(Meaning),
    Overrides(Meaning),
    Imports(Option<FileId>),
    /// It is ambiguous among so many bindings.
    Ties(usize),
    FindsNothing,
    IsUnknown,
}

/// Where a binding is declared. A builtin is `None`: a use that keeps its text can only find the same one again.
type Meaning = Option<Place>;

impl Lens {
    pub(super) fn in_place(trial: &Trial<'_>) -> Lens {
        Lens::onto_original(trial, trial.changes.keys().map(|&id| (id, id)))
    }

    /// Each pair is a file's id in the trial, and the one that it had before.
    pub(super) fn onto_original(
        trial: &Trial<'_>,
        ids: impl Iterator<Item = (FileId, FileId)>,
    ) -> Lens {
        let mut files = FxHashMap::default();
        for (id, original) in ids {
            let mut shifts: Vec<Shift> = Vec::new();
            for edit in trial.changes.get(&original).map_or(&[][..], |change| change.edits) {
                let old = edit.span.range();
                let start = match shifts.last() {
                    Some(last) => last.new.end() + (old.start() - last.old.end()),
                    None => old.start(),
                };
                shifts.push(Shift { old, new: TextRange::at(start, TextSize::of(&edit.text)) });
            }
            files.insert(id, (original, shifts));
        }
        Lens { files }
    }

    /// All that an edit has written is at the start of what it has replaced.
    fn place(&self, file: FileId, offset: TextSize) -> Place {
        let Some((original, shifts)) = self.files.get(&file) else { return (file, offset) };
        let begun = &shifts[..shifts.partition_point(|shift| shift.new.start() <= offset)];
        match begun.last() {
            None => (*original, offset),
            Some(shift) if offset < shift.new.end() => (*original, shift.old.start()),
            Some(shift) => (*original, shift.old.end() + (offset - shift.new.end())),
        }
    }

    fn file(&self, file: FileId) -> FileId {
        self.place(file, TextSize::new(0)).0
    }
}

impl Findings {
    /// `files` are those of `workspace` that the edits may have affected.
    pub(super) fn of<F: FrontEnd>(
        workspace: &Workspace<F>,
        files: Vec<SourceFile<'_, F>>,
        trial: &Trial<'_>,
        lens: &Lens,
    ) -> Findings {
        let look_at = |file: SourceFile<'_, F>| FileFindings {
            id: lens.file(file.id()),
            facts: facts(file, lens),
            errors: errors(file, trial, lens),
        };
        let jobs = workspace.jobs_for(files.len());
        let files = parallel::map_on_threads(files, jobs, look_at);
        Findings { files, program_errors: program_errors(workspace, trial, lens) }
    }

    /// Holds them to a workspace that has the texts as they were. A new error comes first, since it says the most.
    pub(super) fn compare<'w, F: FrontEnd>(
        self,
        workspace: &'w Workspace<F>,
        trial: &Trial<'_>,
    ) -> Result<(), RenameError> {
        let unchanged = Lens::default();
        let mut files = Vec::new();
        for after in self.files {
            files.extend(workspace.file_by_id(after.id).map(|file| (file, after)));
        }
        files.sort_by_key(|(file, after)| (!after.has_syntax_errors(), file.entry.number));

        for (file, after) in files.iter().filter(|(_, after)| !after.errors.is_empty()) {
            check_errors(*file, &errors(*file, trial, &unchanged), &after.errors)?;
        }
        if let Some((file, _)) = files.first().filter(|_| !self.program_errors.is_empty()) {
            let before = program_errors(workspace, trial, &unchanged);
            check_errors(*file, &before, &self.program_errors)?;
        }
        let differing = |(file, after): (SourceFile<'w, F>, FileFindings)| {
            let before = facts(file, &unchanged);
            (before != after.facts).then_some((file, before, after.facts))
        };
        let (jobs, mut parts) = (workspace.jobs_for(files.len()), FxHashSet::default());
        for (file, before, after) in
            parallel::map_on_threads(files, jobs, differing).into_iter().flatten()
        {
            check_facts(file, trial, &before, &after, &mut parts)?;
        }
        Ok(())
    }
}

impl FileFindings {
    fn has_syntax_errors(&self) -> bool {
        self.errors.iter().any(|error| error.is_syntax)
    }
}

fn facts<F: FrontEnd>(file: SourceFile<'_, F>, lens: &Lens) -> Vec<Fact> {
    let meaning = |binding: Binding<'_, F::Language>| -> Meaning {
        let home = binding.file().id();
        (home != file.workspace.builtins).then(|| lens.place(home, binding.range().start()))
    };
    // Asking for the candidates first spares a copy of them.
    let deed = |usage: Reference<'_, F::Language>| match usage.candidates() {
        Some(all) => Deed::Ties(all.len()),
        None => match usage.binding() {
            Ok(binding) => Deed::Means(meaning(binding)),
            Err(Unresolved::Unknowable) => Deed::IsUnknown,
            Err(_) => Deed::FindsNothing,
        },
    };
    let at = |range: TextRange| lens.place(file.id(), range.start()).1;

    let mut facts = Vec::new();
    for (binding, range) in file.symbols().declarations() {
        facts.push((at(range), Deed::Declares));
        for overridden in binding.related(Relation::Overrides) {
            facts.push((at(range), Deed::Overrides(meaning(overridden))));
        }
    }
    for usage in file.symbols().references() {
        facts.push((at(usage.range()), deed(usage)));
    }
    for import in &file.entry.parsed.imports {
        let is_there = |id: &FileId| file.workspace.file_by_id(*id).is_some();
        let target = import.file().filter(is_there).map(|id| lens.file(id));
        facts.push((at(import.range), Deed::Imports(target)));
    }
    facts
}

fn errors<F: FrontEnd>(file: SourceFile<'_, F>, trial: &Trial<'_>, lens: &Lens) -> Vec<Error> {
    let mut errors = Vec::new();
    for (pass, findings) in file.entry.findings().enumerate() {
        for error in findings.diagnostics.iter().filter(|it| it.is_error()) {
            errors.push(Error { is_syntax: pass == 0, ..Error::new(error, file, lens) });
        }
    }
    if let Some(name) = trial.name.filter(|_| file.tree().is_some()) {
        let faults = file.front_end().rename_rules().faults(file, name);
        errors.extend(faults.iter().map(|fault| Error::new(fault, file, lens)));
    }
    errors
}

fn program_errors<F: FrontEnd>(
    workspace: &Workspace<F>,
    trial: &Trial<'_>,
    lens: &Lens,
) -> Vec<Error> {
    let mut roots: Vec<SourceFile<'_, F>> = Vec::new();
    if trial.is_local {
        let names = trial.changes.values().map(|change| change.edits[0].span.source().name());
        roots.extend(names.filter_map(|name| workspace.file(name)));
    } else {
        // In the order that the files had, whatever their names are now.
        roots.extend(workspace.files());
        roots.sort_by_cached_key(|root| lens.file(root.id()));
    }
    roots.retain(|root| root.tree().is_some());
    let Some(&first) = roots.first() else { return Vec::new() };
    let found = workspace.front_end.check_programs(&roots);
    found.iter().filter(|it| it.is_error()).map(|error| Error::new(error, first, lens)).collect()
}

impl Error {
    /// One that has no place in the workspace is put at the start of `file`.
    fn new<F: FrontEnd>(error: &Diagnostic, file: SourceFile<'_, F>, lens: &Lens) -> Error {
        let place = error.span().and_then(|span| {
            Some((file.workspace.file(span.source().name())?.id(), span.range().start()))
        });
        let (id, offset) = place.unwrap_or((file.id(), TextSize::new(0)));
        let (code, message) = (error.code().to_owned(), error.message().to_owned());
        Error { place: lens.place(id, offset), code, message, is_syntax: false }
    }
}

/// An error is old if one with its code was at its place. Its message may have the new name.
fn check_errors<F: FrontEnd>(
    file: SourceFile<'_, F>,
    before: &[Error],
    after: &[Error],
) -> Result<(), RenameError> {
    let mut old: FxHashMap<(Place, &str), usize> = FxHashMap::default();
    for error in before {
        *old.entry((error.place, &error.code)).or_default() += 1;
    }
    for error in after {
        if let Some(count) = old.get_mut(&(error.place, &error.code)).filter(|count| **count > 0) {
            *count -= 1;
            continue;
        }
        let (id, offset) = error.place;
        let place = word_at(file.workspace.file_by_id(id).unwrap_or(file), offset);
        return Err(if error.is_syntax {
            RenameError::WouldNotParse(place, error.message.clone())
        } else {
            RenameError::NewError(place, error.message.clone())
        });
    }
    Ok(())
}

/// `parts` has the pairs of places that are known to declare one package.
fn check_facts<F: FrontEnd>(
    file: SourceFile<'_, F>,
    trial: &Trial<'_>,
    before: &[Fact],
    after: &[Fact],
    parts: &mut FxHashSet<[Place; 2]>,
) -> Result<(), RenameError> {
    let [old, new] = [before, after].map(|facts| facts.iter().copied().collect::<FxHashSet<_>>());
    let mut free = meaningless_offsets(file, before);
    let mut gained: FxHashMap<TextSize, Vec<Deed>> = FxHashMap::default();
    for &(offset, deed) in new.difference(&old) {
        gained.entry(offset).or_default().push(deed);
    }

    let mut changed = Vec::new();
    for &(offset, lost) in old.difference(&new).filter(|(offset, _)| !free.contains(offset)) {
        // Any part of a package stands for the whole.
        let is_same = |deed: &Deed| match (lost, *deed) {
            (Deed::Means(Some(one)), Deed::Means(Some(other))) => {
                are_parts(file.workspace, [one, other], parts)
            }
            _ => false,
        };
        let here = gained.entry(offset).or_default();
        match here.iter().position(is_same) {
            Some(index) => _ = here.remove(index),
            None => changed.push(offset),
        }
    }
    // A shorthand that is written out may have one name more.
    let edits = trial.changes.get(&file.id()).map_or(&[][..], |change| change.edits);
    let has_more = |text: &str| words::outside_comments(file.front_end(), text).nth(1).is_some();
    let written_out = edits.iter().filter(|edit| trial.name.is_some() && has_more(&edit.text));
    free.extend(written_out.map(|edit| edit.span.range().start()));
    gained.retain(|offset, deeds| !deeds.is_empty() && !free.contains(offset));

    match changed.into_iter().chain(gained.into_keys()).min() {
        Some(offset) => Err(RenameError::ChangesMeaning(word_at(file, offset))),
        None => Ok(()),
    }
}

/// Where there is no meaning to keep: the text is unknown or an error, and leads nowhere. A rename is how an ambiguity
/// or a duplicate is put right, and a move how an import is.
fn meaningless_offsets<F: FrontEnd>(
    file: SourceFile<'_, F>,
    facts: &[Fact],
) -> FxHashSet<TextSize> {
    let mut offsets = file.error_starts();
    offsets.extend(facts.iter().filter(|(_, deed)| *deed == Deed::IsUnknown).map(|fact| fact.0));
    for (offset, deed) in facts {
        if matches!(deed, Deed::Means(_) | Deed::Imports(Some(_)) | Deed::Overrides(_)) {
            offsets.remove(offset);
        }
    }
    offsets
}

fn are_parts<F: FrontEnd>(
    workspace: &Workspace<F>,
    places: [Place; 2],
    known: &mut FxHashSet<[Place; 2]>,
) -> bool {
    let is_at = |binding: Binding<'_, F::Language>, place: Place| {
        (binding.file().id(), binding.range().start()) == place
    };
    if !known.contains(&places) {
        let bindings = workspace.table.file(places[0].0).bindings();
        let mut parts = bindings.filter(|&it| is_at(it, places[0])).flat_map(Binding::parts);
        if !parts.any(|part| is_at(part, places[1])) {
            return false;
        }
        known.insert(places);
    }
    true
}

/// The name or the import's path that starts at an offset.
fn word_at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Span {
    let path = file.entry.written_imports().find(|import| import.range.start() == offset);
    let word = words::around(file.front_end(), file.source().text(), offset);
    let rest_of_word = TextRange::new(offset.min(word.end()), word.end());
    file.source().span(path.map_or(rest_of_word, |import| import.range))
}

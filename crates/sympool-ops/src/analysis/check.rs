//! Which of the problems with names are mistakes in `.ops`, and the faults of a whole program.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Diagnostic, Span};
use sympool_scope::Reference;
use sympool_workspace::{Check, Listing, Problem};

use super::expansion::Sizes;
use super::report::{self, Hint};
use super::{CheckedFile, EntityKind, Namespace, Ops, OpsFrontEnd, ScopeKind};
use crate::table::Meaning;

pub(super) fn describe<'w>(
    problem: Problem<'w, Ops>,
    check: &mut Check<'w, OpsFrontEnd>,
) -> Option<Diagnostic> {
    let (source, workspace) = (check.file().source(), check.file().workspace());
    Some(match problem {
        Problem::ImportFailed { .. } => {
            check.word(problem).with_note("a path is relative to the importing file")
        }
        Problem::Undeclared(reference) if is_excused(reference, check) => return None,
        Problem::Undeclared(reference) => undeclared(reference, check),
        Problem::Ambiguous(reference, offers) => {
            let offers = offers.into_iter().filter_map(|offer| workspace.declaration(offer));
            report::ambiguous(source.span(reference.range()), offers)
        }
        Problem::Unused(binding) => match (binding.data().kind(), binding.scope().kind()) {
            (kind @ EntityKind::Value, _) | (kind @ EntityKind::Parameter, ScopeKind::Def) => {
                report::unused_binding(kind, source.span(binding.range()))
            }
            _ => return None,
        },
        Problem::UnusedImport(range) => {
            check.word(problem).with_suggestion(source.span(range), "", "remove the import")
        }
        _ => check.word(problem),
    })
}

/// The characters that have two meanings in a program, and the call with which its expansion passes `limit`.
pub(super) fn programs(roots: &[CheckedFile<'_>], limit: u64) -> Vec<Diagnostic> {
    let mut listing = Listing::new();
    let all = roots.iter().flat_map(|root| listing.files(root.file)).filter_map(CheckedFile::new);
    let all: Vec<CheckedFile<'_>> = all.collect();
    // Programs share files, so going through each by itself is slow. With no conflict among all, none has one.
    let mut faults = character_conflicts(all.iter().copied());
    if !faults.is_empty() && roots.len() > 1 {
        faults = roots.iter().flat_map(|root| character_conflicts(root.program_files())).collect();
    }
    let sizes = Sizes::of_all(&all.into_iter().map(CheckedFile::module).collect::<Vec<_>>());
    let check = |root: &CheckedFile<'_>| {
        sizes[&root.symbols().id()].check_limit(&root.unit.module, root.source(), limit)
    };
    faults.extend(roots.iter().filter_map(check));
    faults
}

fn character_conflicts<'a>(files: impl Iterator<Item = CheckedFile<'a>>) -> Vec<Diagnostic> {
    let mut meanings: FxHashMap<char, (Span, &Meaning)> = FxHashMap::default();
    let mut faults = Vec::new();
    for file in files {
        for declared in &file.unit.module.characters {
            let here = (file.source().span(declared.range), &declared.meaning);
            match meanings.entry(declared.character) {
                Entry::Vacant(entry) => drop(entry.insert(here)),
                // Twice in one file is a duplicate declaration, which is reported already.
                Entry::Occupied(first) if first.get().0.source().name() == file.source().name() => {
                }
                Entry::Occupied(first) if first.get().1 == here.1 => {}
                Entry::Occupied(first) => {
                    faults.push(report::character_conflict(
                        declared.character,
                        [first.get().clone(), here],
                    ));
                }
            }
        }
    }
    faults
}

/// Whether a missing name may follow from another mistake.
fn is_excused(reference: Reference<'_, Ops>, check: &Check<'_, OpsFrontEnd>) -> bool {
    let doubts = &check.tree().doubts;
    let has_broken_import = || check.file().imports().any(|(_, file)| file.has_syntax_errors());
    doubts.has_failed_import
        || match reference.namespace() {
            Namespace::Character => doubts.has_hidden_character || has_broken_import(),
            _ => doubts.excused.contains(&reference.name()),
        }
}

fn undeclared<'w>(reference: Reference<'w, Ops>, check: &mut Check<'w, OpsFrontEnd>) -> Diagnostic {
    let (source, workspace) = (check.file().source(), check.file().workspace());
    let (place, name) = (source.span(reference.range()), reference.name());
    let (namespace, scope) = (reference.namespace(), reference.scope());
    if namespace == Namespace::Character {
        return report::unknown_character(place, workspace.pool().resolve(name));
    }
    let other = if namespace == Namespace::Value { Namespace::Callable } else { Namespace::Value };

    let hint = if let Ok(later) = scope.lookup(namespace, name) {
        Hint::DeclaredLater(source.span(later.range()))
    } else if let Ok(namesake) = scope.lookup(other, name) {
        Hint::OtherKind(namesake.data().kind(), workspace.declaration(namesake))
    } else if let Some(similar) = check.similar(reference) {
        Hint::Similar(similar)
    } else if let Some((first, _)) = place.text().split_once('-')
        && let Some(first) = workspace.pool().get(first).filter(|_| namespace == Namespace::Value)
        && scope.lookup(namespace, first).is_ok()
    {
        check.spare(first);
        Hint::Subtraction
    } else {
        Hint::None
    };
    report::unknown_name(namespace, place, hint)
}

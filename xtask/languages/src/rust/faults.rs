//! What Rust forbids, and the programs on which rustc's word does not follow from the language's rules.

use std::collections::HashMap;
use std::iter::successors;

use sympool::Symbol;
use sympool::scope::{Binding, File, Place, Reference, Scope, ScopeId, SymbolTable, Unresolved};

use super::binder::{IMPORT, IMPORT_MODULE, Kind, Namespace, Notes, OFFER, Rust};
use crate::trial::DISPUTED;

type Checked = Result<(), &'static str>;

pub(super) fn check<'t>(
    table: &'t SymbolTable<Rust>,
    file: File<'t, Rust>,
    notes: &'t Notes,
) -> Checked {
    let mut offers: HashMap<_, Vec<_>> = HashMap::new();
    let checker = Checker { table, file, notes };
    // Most trials end here, before the rest is worked out.
    let unresolved = file.unresolved_references().filter(|used| used.tag() != OFFER);
    let (ambiguous, missing): (Vec<_>, Vec<_>) =
        unresolved.partition(|used| is_ambiguous(&used.binding()));
    if let Some(used) = missing.first() {
        return Err(if matches!(used.binding(), Err(Unresolved::Private(_))) {
            "private"
        } else {
            "not found"
        });
    }
    for glob in &notes.globs {
        for offer in glob.offers.iter().map(|&offer| table.reference(offer)) {
            if offer.binding().is_ok() || is_ambiguous(&offer.binding()) {
                let limit = glob.limit.map(|limit| table.scope(limit));
                offers
                    .entry((glob.scope, offer.namespace(), offer.name()))
                    .or_default()
                    .push((offer, limit));
            }
        }
    }
    checker.disputes(&offers, &ambiguous)?;
    forbid(!ambiguous.is_empty(), "ambiguous")?;
    checker.faults(&offers)
}

/// What each glob of a scope brings under a name, with the glob's own limit.
type Offers<'t> =
    HashMap<(ScopeId, Namespace, Symbol), Vec<(Reference<'t, Rust>, Option<Scope<'t, Rust>>)>>;

struct Checker<'t> {
    table: &'t SymbolTable<Rust>,
    file: File<'t, Rust>,
    notes: &'t Notes,
}

impl<'t> Checker<'t> {
    fn faults(&self, offers: &Offers<'t>) -> Checked {
        let mut present = self.file.bindings().filter(|&binding| is_present(binding));
        forbid(
            present.any(|binding| binding.overloads().skip(1).any(is_present)),
            "defined twice",
        )?;

        let imports: Vec<_> = self.imports().collect();
        let mut readings = imports.chunk_by(|a, b| a.1.range() == b.1.range());
        forbid(
            readings.any(|all| all.iter().all(|&(alias, path)| is_too_wide(alias, path))),
            "re-exported too widely",
        )?;

        // Such a reading finds nothing, since it would hide what it finds. Any other path there finds that.
        let mut absent =
            self.file.references().filter(|used| used.tag() == IMPORT && used.binding().is_err());
        let is_there = |used: Reference<'t, Rust>| {
            let module = self.place(used).and_then(Scope::owner);
            module.is_some_and(|module| {
                used.scope().member_of(module, used.namespace(), used.name()).is_ok()
            })
        };
        forbid(absent.any(is_there), "an import that hides what it imports")?;

        let mut globs = self.notes.globs.iter();
        forbid(
            globs.any(|glob| self.module(glob.source).map(Scope::id) == Some(glob.scope)),
            "a glob of its own module",
        )?;

        for used in
            self.file.references().filter(|used| used.tag() != OFFER && used.binding().is_ok())
        {
            if let Some(module) = self.place(used) {
                // A module settles what its globs give it before anyone looks from outside.
                forbid(is_ambiguous_in(module, used.namespace(), used.name()), "ambiguous")?;
            } else if [IMPORT, IMPORT_MODULE].contains(&used.tag()) {
                check_start(used, offers)?;
            }
        }
        Ok(())
    }

    fn disputes(&self, offers: &Offers<'t>, ambiguous: &[Reference<'t, Rust>]) -> Checked {
        let depth = |limit: Option<Scope<'t, Rust>>| limit.map(Scope::depth);
        for (&(scope, namespace, name), all) in offers {
            // Where globs bring one name with different visibilities, rustc goes by the one that it meets first. That
            // shows when the name is imported again, or is ambiguous.
            let mut reaches =
                all.iter().map(|&(offer, limit)| depth(limit).max(depth(offer.limit())));
            let is_uneven = all.len() > 1
                && reaches.next().is_some_and(|first| reaches.any(|reach| reach != first));
            let is_named =
                |used: &Reference<'t, Rust>| (used.namespace(), used.name()) == (namespace, name);
            let shows = || {
                is_ambiguous_in(self.table.scope(scope), namespace, name)
                    || ambiguous.iter().any(is_named)
                    || self.imports().any(|(_, path)| is_named(&path))
            };
            forbid(is_uneven && shows(), DISPUTED)?;
        }
        Ok(())
    }

    fn imports(&self) -> impl Iterator<Item = (Binding<'t, Rust>, Reference<'t, Rust>)> {
        self.file
            .bindings()
            .filter(|&binding| is_present(binding))
            .filter_map(|alias| Some((alias, alias.alias_of()?)))
    }

    /// The module that a later segment of a path is looked up in.
    fn place(&self, segment: Reference<'t, Rust>) -> Option<Scope<'t, Rust>> {
        self.module(*self.notes.places.get(&segment.id())?)
    }

    fn module(&self, place: Place) -> Option<Scope<'t, Rust>> {
        match place {
            Place::Scope(scope) => Some(self.table.scope(scope)),
            Place::Path(path) => self.table.reference(path).binding().ok()?.owned_scope(),
            _ => None,
        }
    }
}

fn forbid(is_there: bool, fault: &'static str) -> Checked {
    if is_there { Err(fault) } else { Ok(()) }
}

fn is_present(binding: Binding<'_, Rust>) -> bool {
    binding.alias_of().is_none_or(|path| path.binding().is_ok())
}

fn is_too_wide(alias: Binding<'_, Rust>, path: Reference<'_, Rust>) -> bool {
    let mut wider =
        alias.scope().ancestors().skip_while(|scope| Some(scope.id()) != alias.data().limit);
    path.limit().is_some_and(|limit| wider.all(|scope| scope != limit))
}

fn is_ambiguous(answer: &Result<Binding<'_, Rust>, Unresolved>) -> bool {
    matches!(answer, Err(Unresolved::Ambiguous(_)))
}

fn is_ambiguous_in(scope: Scope<'_, Rust>, namespace: Namespace, name: Symbol) -> bool {
    is_ambiguous(&scope.lookup(namespace, name))
}

/// The first name of an import may come through a glob only if nothing further out gives it another meaning. The
/// import's own glob counts.
fn check_start<'t>(used: Reference<'t, Rust>, offers: &Offers<'t>) -> Checked {
    let (namespace, name) = (used.namespace(), used.name());
    let is_itself = |alias: &Binding<'t, Rust>| {
        successors(alias.alias_of(), |part| part.qualifier()).any(|part| part == used)
    };
    let mut meanings = Vec::new();
    for scope in used.scope().ancestors() {
        let mut namesakes = scope.get(namespace, name).into_iter().flat_map(Binding::overloads);
        match namesakes.find(|binding| !is_itself(binding) && is_present(*binding)) {
            Some(_) if meanings.is_empty() => return Ok(()),
            Some(own) => meanings.push(Ok(own.target())),
            None => meanings.extend(
                offers
                    .get(&(scope.id(), namespace, name))
                    .into_iter()
                    .flatten()
                    .map(|offer| offer.0.binding()),
            ),
        }
        if scope.kind() == Kind::Module {
            break;
        }
    }
    forbid(
        meanings.iter().any(|meaning| *meaning != meanings[0]),
        "a glob changes what an import starts with",
    )?;
    // As with two globs of one scope, rustc may take the visibility of either.
    forbid(
        used.tag() == IMPORT && meanings.len() > 1 && used.scope().kind() == Kind::Block,
        DISPUTED,
    )
}

//! The bindings that may not share a name with a renamed one, whether or not anything refers to them.

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use super::RenameConflict;
use crate::describe::{Language, Name, Reach, Rule};
use crate::table::{Binding, Scope, Shelf};

pub(super) fn check<L: Language>(
    renamed: &[Binding<'_, L>],
    new: Symbol,
) -> Result<(), RenameConflict> {
    let mut checked_scopes = FxHashSet::default();
    for &binding in renamed.iter().filter(|&&binding| is_present(binding)) {
        let (scope, name) = (binding.scope(), Name::new(binding.namespace(), new));
        let mut rivals = Vec::new();
        if binding.reach() != Reach::Outside {
            for neighbour in neighbours(binding) {
                rivals.extend(neighbour.namesakes(name, Shelf::Ordinary));
            }
            for outer in scope.ancestors().skip(1) {
                let namesakes = outer.namesakes(name, Shelf::Ordinary);
                rivals.extend(namesakes.filter(|&it| passed_by(it).any(|passed| passed == scope)));
            }
        }
        if binding.is_member() && checked_scopes.insert((scope.identity(), name)) {
            for part in scope.parts() {
                for shelf in [Shelf::Outward, Shelf::Ordinary] {
                    rivals.extend(part.namesakes(name, shelf).filter(|it| it.is_member()));
                }
            }
        }
        if let Some(package) = binding.package() {
            let existing = binding.file.table.parts(package.fingerprint(Some(name))).next();
            rivals.extend(existing.and_then(Scope::owner));
        }
        if let Some(rival) = rivals.into_iter().find(|&rival| is_present(rival)) {
            return Err(RenameConflict::Collides(rival.id()));
        }
    }
    Ok(())
}

/// A binding's scope, those that are joined to it, and those that it is hoisted through.
fn neighbours<L: Language>(binding: Binding<'_, L>) -> Vec<Scope<'_, L>> {
    let is_joined =
        |scope: &Scope<'_, L>| Rule::Joined.holds::<L>(scope.kind(), binding.namespace());
    let (mut scopes, mut next) = (vec![binding.scope()], 0);
    while let Some(scope) = scopes.get(next) {
        scopes.extend(scope.children().filter(is_joined));
        next += 1;
    }
    scopes.extend(binding.scope().ancestors().take_while(is_joined).filter_map(Scope::parent));
    scopes.extend(passed_by(binding));
    scopes
}

/// The scopes between each place where a binding is declared and the scope that holds it.
fn passed_by<L: Language>(binding: Binding<'_, L>) -> impl Iterator<Item = Scope<'_, L>> {
    binding.written().flat_map(move |at| {
        at.scope().ancestors().take_while(move |&scope| scope != binding.scope())
    })
}

/// An optional alias that has found nothing takes up no name.
fn is_present<L: Language>(binding: Binding<'_, L>) -> bool {
    let path = binding.alias_of().filter(|path| path.route().optional);
    path.is_none_or(|path| path.best_reading() == path || !path.is_absent())
}

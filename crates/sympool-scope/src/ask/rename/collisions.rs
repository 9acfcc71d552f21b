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
    // Many overloads may be in one scope, which need be looked at only once from inside and once from outside.
    let (mut checked_inside, mut checked_outside) = (FxHashSet::default(), FxHashSet::default());
    for &binding in renamed.iter().filter(|&&binding| is_present(binding)) {
        let (scope, name) = (binding.scope(), Name::new(binding.namespace(), new));
        let mut rivals = Vec::new();
        if binding.reach() != Reach::Outside {
            if checked_inside.insert((scope.id(), name)) {
                add_rivals_inside(scope, name, &mut rivals);
            }
            for passed in passed_by(binding) {
                rivals.extend(passed.namesakes(name, Shelf::Ordinary));
            }
        }
        if binding.is_member() && checked_outside.insert((scope.identity(), name)) {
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

/// The bindings of a name in a scope and in those that are joined to it, and those that are hoisted through it.
fn add_rivals_inside<'t, L: Language>(
    scope: Scope<'t, L>,
    name: Name<L::Namespace>,
    rivals: &mut Vec<Binding<'t, L>>,
) {
    let is_joined = |scope: &Scope<'_, L>| Rule::Joined.holds::<L>(scope.kind(), name.namespace);
    let (mut joined, mut next) = (vec![scope], 0);
    while let Some(inner) = joined.get(next) {
        joined.extend(inner.children().filter(is_joined));
        next += 1;
    }
    joined.extend(scope.ancestors().take_while(is_joined).filter_map(Scope::parent));
    for neighbour in joined {
        rivals.extend(neighbour.namesakes(name, Shelf::Ordinary));
    }
    for outer in scope.ancestors().skip(1) {
        let namesakes = outer.namesakes(name, Shelf::Ordinary);
        rivals.extend(namesakes.filter(|&it| passed_by(it).any(|passed| passed == scope)));
    }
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

//! The bindings that may not share a name with a renamed one, whether or not anything refers to them.

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use super::RenameConflict;
use crate::place::Reach;
use crate::{Binding, Language, Rule, Scope};

pub(super) fn check<L: Language>(
    renamed: &[Binding<'_, L>],
    new: Symbol,
) -> Result<(), RenameConflict> {
    let mut shared = FxHashSet::default();
    for &binding in renamed.iter().filter(|&&binding| is_present(binding)) {
        let (scope, name) = (binding.scope(), (binding.namespace(), new));
        let mut rivals = Vec::new();
        if binding.reach() != Reach::Outside {
            rivals.extend(
                neighbours(binding).into_iter().flat_map(|scope| scope.namesakes(name, false)),
            );
            let around = scope.ancestors().skip(1).flat_map(|outer| outer.namesakes(name, false));
            rivals.extend(around.filter(|&outer| passed_by(outer).any(|passed| passed == scope)));
        }
        if binding.reach() != Reach::Inside && shared.insert((scope.identity(), name)) {
            let members = scope
                .parts()
                .flat_map(|part| [true, false].map(|outward| part.namesakes(name, outward)));
            rivals.extend(members.flatten().filter(|member| member.reach() != Reach::Inside));
        }
        if let Some(package) = binding.package() {
            rivals.extend(
                binding
                    .file
                    .table
                    .parts(package.fingerprint(Some(name)))
                    .take(1)
                    .filter_map(Scope::owner),
            );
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
    path.is_none_or(|path| {
        path.best_reading() == path || !path.binding().is_err_and(|cause| cause.is_absence())
    })
}

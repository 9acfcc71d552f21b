//! The clashes that solc refuses though every name resolves. Only a rename looks for them.

use std::collections::HashSet;

use sympool::Symbol;
use sympool::diagnostics::Diagnostic;
use sympool::scope::{BindingId, Reference, Relation, TextRange, Unresolved};
use sympool::workspace::{RenameRules, SourceFile};

use crate::binder::{IN_ASSEMBLY, STARTS_PATH};
use crate::builtins::is_instruction;
use crate::meaning::{CallableKind, VariableKind, Written};
use crate::{Meaning, Namespace, Solidity};

type Binding<'w> = sympool::scope::Binding<'w, Solidity>;

impl RenameRules<Solidity> for Solidity {
    fn faults(&self, file: SourceFile<'_, Solidity>, text: &str) -> Vec<Diagnostic> {
        let Some(name) = file.workspace().pool().get(text) else { return Vec::new() };
        let mut faults = Vec::new();
        let mut report = |range: TextRange, what: &str| {
            let fault = Diagnostic::error("duplicate-name", format!("`{text}` {what}"));
            faults.push(fault.with_primary(file.source().span(range), ""));
        };
        for binding in file.symbols().bindings() {
            if let Meaning::Contract(_) = binding.data() {
                for _ in 1..members_named(binding, name).len() {
                    report(binding.range(), "names several members of this contract and its bases");
                }
                let is_function = |it: Binding<'_>| it.data().is(CallableKind::Function);
                if binding.name() == name && own_members(binding, name).any(is_function) {
                    report(binding.range(), "names both this contract and one of its functions");
                }
            } else if binding.name() == name && shadows_in_assembly(binding) {
                report(binding.range(), "hides another name, which nothing in `assembly` may");
            }
        }
        for usage in file.symbols().references().filter(|usage| usage.name() == name) {
            if usage.tag() == IN_ASSEMBLY && is_instruction(text) {
                report(usage.range(), "is an instruction in `assembly`");
            } else if usage.tag() == STARTS_PATH && is_hidden_by_variable(usage) {
                report(usage.range(), "is hidden by a variable");
            }
        }
        for _ in 0..clashes_at_top(file, name) {
            report(TextRange::default(), "names several things in this file and its imports");
        }
        faults
    }
}

/// Those of a contract and of all its bases, but for the ones that are overridden.
fn members_named(contract: Binding<'_>, name: Symbol) -> Vec<Binding<'_>> {
    let mut members = Vec::new();
    let mut met = HashSet::new();
    let mut pending = vec![contract];
    while let Some(next) = pending.pop() {
        if met.insert(next.id()) {
            members.extend(own_members(next, name));
            pending.extend(next.related(Relation::Extends));
        }
    }
    let overridden: HashSet<BindingId> = members
        .iter()
        .flat_map(|member| member.related(Relation::Overrides))
        .map(Binding::id)
        .collect();
    members.retain(|member| !overridden.contains(&member.id()));
    members
}

fn own_members(contract: Binding<'_>, name: Symbol) -> impl Iterator<Item = Binding<'_>> {
    let newest = contract.owned_scope().and_then(|scope| scope.get(Namespace::Ordinary, name));
    newest.into_iter().flat_map(Binding::overloads)
}

/// There, variables and functions share their names.
fn shadows_in_assembly(binding: Binding<'_>) -> bool {
    let other_namespace = match binding.namespace() {
        Namespace::Assembly => Namespace::Ordinary,
        _ => Namespace::Assembly,
    };
    let file = binding.file();
    let start = binding.range().start();
    binding.data().is_in_assembly()
        && (binding.shadowed().is_some()
            || file.lookup_at(start, other_namespace, binding.name()).is_ok())
}

/// The binder looks past all variables for a type or a modifier. solc looks past the fields of a struct.
fn is_hidden_by_variable(path: Reference<'_, Solidity>) -> bool {
    let nearest = path.file().lookup_at(path.range().start(), Namespace::Ordinary, path.name());
    nearest.is_ok_and(
        |it| matches!(it.data(), Meaning::Variable(kind, _) if *kind != VariableKind::Field),
    )
}

/// How many pairs of the things that a file declares or imports under a name are no overloads.
fn clashes_at_top(file: SourceFile<'_, Solidity>, name: Symbol) -> usize {
    let Err(Unresolved::Ambiguous(ties)) = file.symbols().root().lookup(Namespace::Ordinary, name)
    else {
        return 0;
    };
    let table = file.workspace().table();
    let all: Vec<Binding<'_>> = ties.iter().flat_map(|&id| table.binding(id).overloads()).collect();
    let mut count = 0;
    for (index, one) in all.iter().enumerate() {
        for other in &all[..index] {
            let one = one.target();
            let other = other.target();
            count += usize::from(one != other && !are_overloads(file, one, other));
        }
    }
    count
}

fn are_overloads(file: SourceFile<'_, Solidity>, one: Binding<'_>, other: Binding<'_>) -> bool {
    let (Meaning::Callable(first), Meaning::Callable(second)) = (one.data(), other.data()) else {
        return false;
    };
    let ours = &first.signature.parameters;
    let theirs = &second.signature.parameters;
    let differ = ours.len() != theirs.len()
        || ours.iter().zip(theirs).any(|(a, b)| surely_differ(file, &a.written, &b.written));
    first.kind == second.kind && one.data().can_be_overloaded() && differ
}

fn surely_differ(file: SourceFile<'_, Solidity>, one: &Written, other: &Written) -> bool {
    let table = file.workspace().table();
    match (one, other) {
        (Written::Elementary(one), Written::Elementary(other)) => one != other,
        (&Written::Named(one), &Written::Named(other)) => {
            table.reference(one).binding() != table.reference(other).binding()
        }
        (Written::Array(one, _), Written::Array(other, _)) => surely_differ(file, one, other),
        _ => std::mem::discriminant(one) != std::mem::discriminant(other),
    }
}

//! Which of the things that have a name is meant, and what the labels of its arguments name.

use std::collections::HashSet;

use sympool::Symbol;
use sympool::scope::Unresolved;

use super::types::{Type, Value};
use super::{Binding, Reference, Typer, declared_in};
use crate::builtins::Builtin;
use crate::meaning::{EXTERNAL, PRIVATE, VariableKind};
use crate::{Meaning, ScopeKind};

/// Something that a name may mean.
pub(super) struct Candidate<'w> {
    pub(super) binding: Binding<'w>,
    /// The import that gives it the name.
    pub(super) alias: Option<Binding<'w>>,
    /// What it is where it is named.
    pub(super) value: Value<'w>,
    /// Whether its first parameter is taken by what stands before the `.`, and so is not in `value`.
    pub(super) is_attached: bool,
}

pub(super) struct Passed<'w> {
    pub(super) label: Option<Reference<'w>>,
    pub(super) value: Value<'w>,
}

impl<'w> Candidate<'w> {
    pub(super) fn new(binding: Binding<'w>, value: Value<'w>) -> Candidate<'w> {
        Candidate { binding, alias: None, value, is_attached: false }
    }

    pub(super) fn name(&self) -> Symbol {
        self.alias.unwrap_or(self.binding).name()
    }

    pub(super) fn is_field(&self) -> bool {
        matches!(
            self.binding.data(),
            Meaning::Variable(VariableKind::Field, _) | Meaning::Builtin(Builtin::Value(_))
        )
    }

    fn is_builtin(&self) -> bool {
        matches!(self.binding.data(), Meaning::Builtin(_))
    }
}

impl<'w> Typer<'_, 'w> {
    /// What a bare name may mean. If a lookup has found a function of a contract, its overloads may be in any base.
    pub(super) fn in_sight(&mut self, usage: Reference<'w>) -> Vec<Candidate<'w>> {
        let is_method = |it: Binding<'w>| {
            matches!(it.data(), Meaning::Callable(_)) && it.scope().kind() == ScopeKind::Contract
        };
        match self.contract {
            Some(contract)
                if usage.binding().is_ok_and(is_method) && usage.qualifier().is_none() =>
            {
                let is_visible = |member: Binding<'w>| {
                    let is_own = member.scope().owner() == Some(contract);
                    member.marks() & EXTERNAL == 0 && (is_own || member.marks() & PRIVATE == 0)
                };
                let lineage = self.lineage(contract);
                let members = self.inherited(&lineage.contracts, Some(usage.name()), is_visible);
                members
                    .into_iter()
                    .map(|member| Candidate::new(member, self.value_of(member)))
                    .collect()
            }
            _ => self.overloads(usage),
        }
    }

    /// What a lookup finds for a name, with all its overloads. Those of a free function may be in several files, and
    /// come together through imports.
    pub(super) fn overloads(&self, usage: Reference<'w>) -> Vec<Candidate<'w>> {
        if let Ok(binding) = usage.binding()
            && !binding.data().can_be_overloaded()
            && binding.alias_of().is_none()
        {
            let alias = usage.direct_binding().ok().filter(|&direct| direct != binding);
            return vec![Candidate { alias, ..Candidate::new(binding, self.value_of(binding)) }];
        }
        let mut candidates = Vec::new();
        let mut met = HashSet::new();
        let mut pending = vec![(usage, None)];
        while let Some((path, alias)) = pending.pop() {
            for binding in self.found_by(path).into_iter().flat_map(Binding::overloads) {
                if !met.insert(binding.id()) {
                    continue;
                }
                match binding.alias_of() {
                    Some(next) => pending.push((next, alias.or(Some(binding)))),
                    None => candidates.push(Candidate {
                        alias,
                        ..Candidate::new(binding, self.value_of(binding))
                    }),
                }
            }
        }
        candidates
    }

    fn found_by(&self, path: Reference<'w>) -> Vec<Binding<'w>> {
        match path.direct_binding() {
            Ok(binding) => vec![binding],
            Err(Unresolved::Ambiguous(all)) => {
                all.iter().map(|&id| self.answers.table().binding(id)).collect()
            }
            Err(_) => Vec::new(),
        }
    }

    /// Answers a use with the candidate that takes the arguments, if it is called. With no candidate it does nothing.
    pub(super) fn pick(
        &mut self,
        usage: Reference<'w>,
        mut candidates: Vec<Candidate<'w>>,
        arguments: Option<&[Passed<'w>]>,
    ) -> Option<Candidate<'w>> {
        if candidates.len() > 1 {
            let (fitting, mut others): (Vec<_>, Vec<_>) =
                candidates.into_iter().partition(|it| self.takes(it, arguments));
            // A builtin takes any arguments that nothing else does.
            if others.iter().any(Candidate::is_builtin) {
                others.retain(Candidate::is_builtin);
            }
            candidates = if fitting.is_empty() { others } else { fitting };
        }
        if candidates.len() > 1 {
            let all = candidates.iter().map(|candidate| candidate.binding.id()).collect();
            self.answers.set(usage.id(), Err(Unresolved::Ambiguous(all)));
            return None;
        }
        let picked = candidates.pop()?;
        self.answers.set_through(
            usage.id(),
            picked.alias.unwrap_or(picked.binding),
            picked.binding,
        );
        Some(picked)
    }

    fn takes(&mut self, candidate: &Candidate<'w>, arguments: Option<&[Passed<'w>]>) -> bool {
        let (Type::Function(function), Some(arguments)) = (&candidate.value.of, arguments) else {
            return arguments.is_none() && !candidate.binding.data().can_be_overloaded();
        };
        if function.parameters.len() != arguments.len() || candidate.is_builtin() {
            return false;
        }
        for (index, argument) in arguments.iter().enumerate() {
            let position = match argument.label {
                Some(label) => position_of(label.name(), candidate.binding, candidate.is_attached),
                None => Some(index),
            };
            let Some(position) = position else { return false };
            if !self.fits(&argument.value, &function.parameters[position]) {
                return false;
            }
        }
        true
    }

    /// Answers the labels with the parameters of a function, or the fields of a struct.
    pub(super) fn labels(
        &mut self,
        callee: Binding<'w>,
        is_attached: bool,
        arguments: &[Passed<'w>],
    ) {
        if !matches!(callee.data(), Meaning::Callable(_) | Meaning::Struct(_)) {
            return;
        }
        // The scope of a function also holds its results.
        let can_be_passed = |it: &Binding<'w>| {
            matches!(callee.data(), Meaning::Struct(_))
                || position_of(it.name(), callee, is_attached).is_some()
        };
        for label in arguments.iter().filter_map(|argument| argument.label) {
            let found = declared_in(callee, Some(label.name())).into_iter().find(can_be_passed);
            self.answers.set(label.id(), found.ok_or(Unresolved::Undeclared));
            if self.answers.wants_offer(label.id()) {
                let all = declared_in(callee, None).into_iter().filter(can_be_passed);
                self.answers.offer(label.id(), all.map(|parameter| (parameter.name(), parameter)));
            }
        }
    }
}

/// The position among a function's arguments of the parameter with a name.
fn position_of(name: Symbol, function: Binding<'_>, is_attached: bool) -> Option<usize> {
    let Meaning::Callable(callable) = function.data() else { return None };
    let mut parameters = callable.signature.parameters.iter().skip(usize::from(is_attached));
    parameters.position(|parameter| parameter.name == Some(name))
}

//! How a file's declarations stand to others, and the faults in that.

use sympool::diagnostics::Diagnostic;
use sympool::scope::{Relation, TextRange};

use super::inheritance::{Fault, MAX_BASES};
use super::types::is_type;
use super::{Binding, Typer, declared_in};
use crate::Meaning;
use crate::meaning::{CallableKind, Contract, PRIVATE, PUBLIC};

impl<'w> Typer<'_, 'w> {
    pub(super) fn declarations(&mut self) {
        let symbols = self.answers.file().symbols();
        for binding in symbols.bindings() {
            match binding.data() {
                Meaning::Contract(contract) => {
                    self.check_bases(binding, contract);
                    self.relate_overrides(binding, contract);
                }
                Meaning::Variable(_, variable) => {
                    let path = variable.written.innermost_name();
                    if let Some(Ok(of)) = path.map(|path| self.reference(path).binding()) {
                        self.answers.relate(binding, Relation::HasType, of);
                    }
                }
                _ => {}
            }
        }
        for binding in symbols.root().bindings() {
            self.check_imported_twice(binding);
        }
    }

    fn check_bases(&mut self, binding: Binding<'w>, contract: &Contract) {
        for &path in &contract.bases {
            let path = self.reference(path);
            if let Ok(base) = path.binding()
                && !matches!(base.data(), Meaning::Contract(_) | Meaning::Import)
            {
                self.error("wrong-kind", path.range(), "a base must be a contract or an interface");
            }
        }
        let message = match self.lineage(binding).fault {
            None => return,
            Some(Fault::Cycle) => "this contract is among its own bases".to_owned(),
            Some(Fault::NoOrder) => {
                "these bases have no order: list each after its own bases".to_owned()
            }
            Some(Fault::TooMany) => {
                format!("a contract has at most {MAX_BASES} bases, with theirs")
            }
        };
        self.error("bad-inheritance", binding.range(), &message);
    }

    /// In each direct base, a member overrides the one that this base has or inherits.
    fn relate_overrides(&mut self, binding: Binding<'w>, contract: &Contract) {
        let mut lineages = Vec::new();
        for &path in contract.bases.iter().take(MAX_BASES) {
            if let Ok(base) = self.reference(path).binding() {
                lineages.push(self.lineage(base).contracts);
            }
        }
        for member in declared_in(binding, None).into_iter().filter(|&member| can_override(member))
        {
            let mut related = Vec::new();
            for lineage in &lineages {
                let inherited = self.inherited(lineage, Some(member.name()), can_override);
                let overridden = inherited.into_iter().find(|&other| self.overrides(member, other));
                if let Some(other) = overridden.filter(|other| !related.contains(other)) {
                    self.answers.relate(member, Relation::Overrides, other);
                    related.push(other);
                }
            }
        }
    }

    /// An import may share its name only with the same thing, or with an overload.
    fn check_imported_twice(&mut self, binding: Binding<'w>) {
        let Some(earlier) = binding.overloads().nth(1) else { return };
        let first = earlier.target();
        let second = binding.target();
        let is_alone = |it: Binding<'w>| is_type(it) || matches!(it.data(), Meaning::Variable(..));
        let is_known = first.alias_of().is_none() && second.alias_of().is_none();
        if first != second && is_known && (is_alone(first) || is_alone(second)) {
            let message = format!(
                "`{}` is declared twice in one scope",
                &self.answers.pool()[binding.name()]
            );
            self.error("duplicate-name", binding.range(), &message);
        }
    }

    fn error(&mut self, code: &'static str, range: TextRange, message: &str) {
        let place = self.answers.file().source().span(range);
        self.answers.report(Diagnostic::error(code, message).with_primary(place, ""));
    }
}

fn can_override(member: Binding<'_>) -> bool {
    match member.data() {
        Meaning::Variable(..) => member.marks() & PUBLIC != 0,
        meaning => {
            (meaning.is(CallableKind::Function) || meaning.is(CallableKind::Modifier))
                && member.marks() & PRIVATE == 0
        }
    }
}

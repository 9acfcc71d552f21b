//! The names inside `assembly`. None depends on a type, so the table resolves them all.

use sympool::scope::{Access, Declaration, TextSize, Use};
use sympool::syntax::View;

use super::{IN_ASSEMBLY, Name, Walk};
use crate::meaning::{EXTERNAL, VARIABLE, Variable, VariableKind};
use crate::syntax::Untyped;
use crate::syntax::tree::{self, AssemblyStatement};
use crate::{Meaning, Namespace, ScopeKind};

/// What can follow a variable and a dot.
const SUFFIXES: [&str; 5] = ["slot", "offset", "length", "selector", "address"];

impl Walk<'_> {
    /// Binds a statement or a value.
    pub(super) fn assembly(&mut self, node: Untyped<'_>) {
        match AssemblyStatement::cast(node) {
            Some(AssemblyStatement::AssemblyBlock(_) | AssemblyStatement::AssemblyFor(_)) => {
                self.file.names.enter_scope(ScopeKind::Block, node.range().start());
                self.assembly_within(node);
                self.file.names.leave_scope(node.range().end());
            }
            Some(AssemblyStatement::AssemblyFunction(function)) => self.assembly_function(function),
            Some(AssemblyStatement::AssemblyLocals(locals)) => {
                self.assembly_within(node);
                for name in locals.variables() {
                    self.assembly_variable(name, node.range().end());
                }
            }
            Some(AssemblyStatement::AssemblyAssignment(assignment)) => {
                for target in assignment.targets() {
                    self.assembly_use(target, Access::Write);
                }
                if let Some(value) = assignment.value() {
                    self.assembly(*value);
                }
            }
            Some(AssemblyStatement::AssemblyCall(call)) => {
                if let Some(name) = Name::of(call.name()) {
                    self.record(
                        Use::new(Namespace::Assembly, name.symbol, name.range).access(Access::Call),
                    );
                }
                self.assembly_within(node);
            }
            _ => match tree::AssemblyVariable::cast(node) {
                Some(variable) => self.assembly_use(variable, Access::Read),
                None => self.assembly_within(node),
            },
        }
    }

    fn assembly_within(&mut self, node: Untyped<'_>) {
        for child in node.children().filter(|child| !child.is_token()) {
            self.assembly(child);
        }
    }

    fn assembly_function(&mut self, node: tree::AssemblyFunction<'_>) {
        let Some(name) = Name::of(node.name()) else { return };
        let function = Declaration::new(
            Namespace::Assembly,
            name.symbol,
            name.range,
            Meaning::AssemblyFunction,
        );
        self.declare(function.hoisted().extent(node.range()));
        self.file.names.enter_scope(ScopeKind::Parameters, node.range().start());
        for parameter in node.variables() {
            self.assembly_variable(parameter, parameter.range().end());
        }
        self.assembly_within(*node);
        self.file.names.leave_scope(node.range().end());
    }

    fn assembly_use(&mut self, variable: tree::AssemblyVariable<'_>, access: Access) {
        if let Some(suffix) = variable.suffix().filter(|suffix| !SUFFIXES.contains(&suffix.text()))
        {
            self.file.syntax_error(
                suffix.range(),
                "expected `slot`, `offset`, `length`, `selector` or `address`",
            );
        }
        let Some(name) = Name::of(variable.name()) else { return };
        self.record(name.usage().in_order().skipping(EXTERNAL).access(access).tag(IN_ASSEMBLY));
    }

    fn assembly_variable(&mut self, name: tree::Name<'_>, visible_from: TextSize) {
        let Some(name) = Name::of(Some(name)) else { return };
        let meaning = Meaning::Variable(VariableKind::Assembly, Variable::default());
        self.declare(name.declaration(meaning).visible_from(visible_from).marked(VARIABLE));
    }
}

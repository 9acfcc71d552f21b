//! The names inside `assembly`. None depends on a type, so the table resolves them all.

use sympool::scope::{Access, Declaration, TextSize, Use};

use super::{IN_ASSEMBLY, Name, Node, Walk, children, label, labels};
use crate::meaning::{EXTERNAL, VARIABLE, Variable, VariableKind};
use crate::syntax::Kind;
use crate::{Meaning, Namespace, ScopeKind};

impl Walk<'_> {
    pub(super) fn assembly(&mut self, node: Node<'_>) {
        match node.kind() {
            Kind::AssemblyBlock => {
                self.file.names.enter_scope(ScopeKind::Block, node.range().start());
                self.assembly_within(node);
                self.file.names.leave_scope(node.range().end());
            }
            Kind::AssemblyFunction => self.assembly_function(node),
            Kind::AssemblyLocals => {
                self.assembly_within(node);
                for name in labels(node) {
                    self.assembly_variable(name, node.range().end());
                }
            }
            Kind::AssemblyAssignment => {
                for name in children(node, Kind::AssemblyVariable).filter_map(Name::within) {
                    self.assembly_use(name, Access::Write);
                }
            }
            Kind::AssemblyCall => {
                if let Some(name) = Name::within(node) {
                    self.record(
                        Use::new(Namespace::Assembly, name.symbol, name.range).access(Access::Call),
                    );
                }
                self.assembly_within(node);
            }
            Kind::AssemblyVariable => {
                if let Some(name) = Name::within(node) {
                    self.assembly_use(name, Access::Read);
                }
            }
            _ => {}
        }
    }

    fn assembly_within(&mut self, node: Node<'_>) {
        for child in node.children() {
            self.assembly(child);
        }
    }

    fn assembly_function(&mut self, node: Node<'_>) {
        let Some(name) = label(node) else { return };
        let function = Declaration::new(
            Namespace::Assembly,
            name.symbol,
            name.range,
            Meaning::AssemblyFunction,
        );
        self.declare(function.hoisted().extent(node.range()));
        self.file.names.enter_scope(ScopeKind::Parameters, node.range().start());
        for parameter in labels(node).skip(1) {
            self.assembly_variable(parameter, parameter.range.end());
        }
        self.assembly_within(node);
        self.file.names.leave_scope(node.range().end());
    }

    fn assembly_use(&mut self, name: Name, access: Access) {
        self.record(name.usage().in_order().skipping(EXTERNAL).access(access).tag(IN_ASSEMBLY));
    }

    fn assembly_variable(&mut self, name: Name, visible_from: TextSize) {
        let meaning = Meaning::Variable(VariableKind::Assembly, Variable::default());
        self.declare(name.declaration(meaning).visible_from(visible_from).marked(VARIABLE));
    }
}

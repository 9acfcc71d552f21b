//! Contracts, types, functions and state variables.

use std::mem;

use sympool::scope::{BindingId, Edge, TextRange, Tie};

use super::{Node, Walk, children, has_keyword, label, labels};
use crate::body::Expression;
use crate::meaning::{
    Callable, CallableKind, Contract, EXTERNAL, PRIVATE, PUBLIC, VARIABLE, Variable, VariableKind,
    Written,
};
use crate::syntax::{Kind, keyword};
use crate::{Meaning, ScopeKind};

impl Walk<'_> {
    pub(super) fn declaration(&mut self, node: Node<'_>) {
        let start = node.range().start();
        let comments = TextRange::new(self.last_end.min(start), start);
        match node.kind() {
            Kind::Import => self.import(node),
            Kind::Using => self.using(node),
            Kind::Contract => self.contract(node),
            Kind::Struct => self.structure(node),
            Kind::Enum => self.enumeration(node),
            Kind::ValueType => self.value_type(node),
            Kind::StateVariable => self.state_variable(node, comments),
            Kind::Function => self.callable(node, CallableKind::Function, comments),
            Kind::Modifier => self.callable(node, CallableKind::Modifier, comments),
            Kind::Event => self.callable(node, CallableKind::Event, comments),
            Kind::Error => self.callable(node, CallableKind::Error, comments),
            Kind::Special => self.callable(node, CallableKind::Special, comments),
            Kind::Base => self.code_in(node, Kind::Arguments),
            _ => self.code(node),
        }
        self.last_end = node.range().end();
    }

    fn contract(&mut self, node: Node<'_>) {
        let paths = children(node, Kind::Base).filter_map(|base| base.child(Kind::Path));
        let bases: Vec<_> = paths.filter_map(|path| self.path(path)).collect();
        let contract = Contract {
            is_interface: has_keyword(node, keyword::INTERFACE),
            is_library: has_keyword(node, keyword::LIBRARY),
            bases: bases.clone(),
        };
        let binding = self.member(node, Meaning::Contract(contract), 0);
        self.enter(binding, ScopeKind::Contract, node);
        // The edges find any one member of a name. Which of several is meant is answered later.
        for base in bases {
            let edge = Edge::new(base, self.file.names.table().reference(base).range());
            self.file.names.add_edge(edge.exported().skipping(PRIVATE).tie(Tie::Last));
        }
        let outside = mem::take(&mut self.body);
        for child in node.children() {
            self.declaration(child);
        }
        let body = mem::replace(&mut self.body, outside);
        if let Some(binding) = binding {
            self.contracts.push((binding, body));
        }
        self.leave(node);
    }

    fn structure(&mut self, node: Node<'_>) {
        let binding = self.member(node, Meaning::Struct(Vec::new()), 0);
        self.enter(binding, ScopeKind::Members, node);
        for field in children(node, Kind::Variable) {
            let variable = self.variable(field);
            self.member(field, Meaning::Variable(VariableKind::Field, variable), VARIABLE);
        }
        self.leave(node);
    }

    fn enumeration(&mut self, node: Node<'_>) {
        let binding = self.member(node, Meaning::Enum(Vec::new()), 0);
        self.enter(binding, ScopeKind::Members, node);
        for name in labels(node).skip(usize::from(binding.is_some())) {
            self.declare(name.declaration(Meaning::Variant).hoisted().exported());
        }
        self.leave(node);
    }

    fn value_type(&mut self, node: Node<'_>) {
        match self.type_in(node) {
            Written::Elementary(underlying) => {
                self.member(node, Meaning::ValueType(Vec::new(), underlying), 0);
            }
            _ if node.is_broken() => {}
            _ => self.file.syntax_error(node.range(), "a value type is made of an elementary type"),
        }
    }

    fn state_variable(&mut self, node: Node<'_>, comments: TextRange) {
        let Some(head) = node.child(Kind::Variable) else { return };
        let kind = if has_keyword(head, keyword::CONSTANT) {
            VariableKind::Constant
        } else {
            VariableKind::State
        };
        let variable = self.variable(head);
        self.overridden_bases(head);
        self.documented_base(comments);
        self.documented_getter(comments);
        if let Some(binding) = self.member(head, Meaning::Variable(kind, variable), VARIABLE) {
            self.file.names.set_extent(binding, node.range());
        }
        for value in node.children().skip(1) {
            self.code(value);
        }
    }

    fn callable(&mut self, node: Node<'_>, kind: CallableKind, comments: TextRange) {
        let signature = self.signature(node);
        let parameter_count = signature.parameters.len();
        let variables: Vec<Variable> =
            signature.parameters.iter().chain(&signature.returns).cloned().collect();
        let callable = Callable { kind, has_body: node.child(Kind::Block).is_some(), signature };
        let marks = if kind == CallableKind::Special { EXTERNAL } else { 0 };
        let binding = self.member(node, Meaning::Callable(callable), marks);
        self.overridden_bases(node);

        // The parameters are exported, since a named argument in any file can refer to one.
        self.enter(binding, ScopeKind::Parameters, node);
        self.documented_base(comments);
        self.documented_parameters(comments, &variables, parameter_count);
        let lists = children(node, Kind::Parameters).chain(children(node, Kind::Returns));
        for (parameter, variable) in
            lists.flat_map(|list| children(list, Kind::Variable)).zip(variables)
        {
            if let Some(name) = label(parameter) {
                let declaration =
                    name.declaration(Meaning::Variable(VariableKind::Parameter, variable));
                self.declare(declaration.hoisted().exported().marked(VARIABLE));
            }
        }
        for invocation in children(node, Kind::Invocation) {
            self.invocation(invocation);
        }
        self.code_in(node, Kind::Block);
        self.leave(node);
    }

    fn invocation(&mut self, node: Node<'_>) {
        if let Some(path) = node.child(Kind::Path).and_then(|path| self.path(path)) {
            self.body.add(Expression::Name(path));
        }
        self.code_in(node, Kind::Arguments);
    }

    fn overridden_bases(&mut self, node: Node<'_>) {
        for list in children(node, Kind::Override) {
            for path in children(list, Kind::Path) {
                self.path(path);
            }
        }
    }

    /// Declares the name of a node, with the visibility that it states.
    fn member(&mut self, node: Node<'_>, meaning: Meaning, marks: u8) -> Option<BindingId> {
        let declaration =
            label(node)?.declaration(meaning).hoisted().extent(node.range()).marked(marks);
        let declaration = if has_keyword(node, keyword::PRIVATE) {
            declaration.marked(PRIVATE).exported_to(self.file.names.scope().id())
        } else if has_keyword(node, keyword::EXTERNAL) {
            declaration.marked(PUBLIC | EXTERNAL).exported()
        } else if has_keyword(node, keyword::PUBLIC) {
            declaration.marked(PUBLIC).exported()
        } else {
            declaration.exported()
        };
        Some(self.declare(declaration))
    }

    fn enter(&mut self, owner: Option<BindingId>, kind: ScopeKind, node: Node<'_>) {
        match owner {
            Some(owner) => self.file.names.enter_scope_of(owner, kind, node.range().start()),
            None => self.file.names.enter_scope(kind, node.range().start()),
        };
    }

    fn leave(&mut self, node: Node<'_>) {
        self.file.names.leave_scope(node.range().end());
    }
}

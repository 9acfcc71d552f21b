//! Contracts, types, functions and state variables.

use std::mem;

use sympool::scope::{BindingId, Edge, TextRange, Tie};

use super::{Name, Walk};
use crate::body::Expression;
use crate::meaning::{
    Callable, CallableKind, Contract, EXTERNAL, PRIVATE, PUBLIC, VARIABLE, Variable, VariableKind,
    Written,
};
use crate::syntax::tree::{self, Declaration};
use crate::syntax::{Kind, Untyped};
use crate::{Meaning, ScopeKind};

/// What all that a file, a contract or a struct declares has in common.
struct Member<'t> {
    node: Untyped<'t>,
    name: Option<Name>,
    visibility: Option<Untyped<'t>>,
    marks: u8,
}

impl<'t> Member<'t> {
    fn plain(node: Untyped<'t>, name: Option<tree::Name<'_>>) -> Member<'t> {
        Member { node, name: Name::of(name), visibility: None, marks: 0 }
    }
}

impl Walk<'_> {
    pub(super) fn declaration(&mut self, node: Declaration<'_>) {
        let start = node.range().start();
        let comments = TextRange::new(self.last_end.min(start), start);
        match node {
            Declaration::Pragma(_) => {}
            Declaration::Import(import) => self.import(import),
            Declaration::Using(using) => self.using(using),
            Declaration::Contract(contract) => self.contract(contract),
            Declaration::Struct(structure) => self.structure(structure),
            Declaration::Enum(enumeration) => self.enumeration(enumeration),
            Declaration::ValueType(value_type) => self.value_type(value_type),
            Declaration::StateVariable(variable) => self.state_variable(variable, comments),
            Declaration::Callable(callable) => self.callable(callable, comments),
        }
        self.last_end = node.range().end();
    }

    fn contract(&mut self, node: tree::Contract<'_>) {
        let paths = node.bases().filter_map(|base| base.path());
        let bases: Vec<_> = paths.filter_map(|path| self.path(path)).collect();
        let contract = Contract {
            is_interface: node.interface(),
            is_library: node.library(),
            bases: bases.clone(),
        };
        let binding = self.member(Member::plain(*node, node.name()), Meaning::Contract(contract));
        self.enter(binding, ScopeKind::Contract, *node);
        // The edges find any one member of a name. Which of several is meant is answered later.
        for base in bases {
            let edge = Edge::new(base, self.file.names.table().reference(base).range());
            self.file.names.add_edge(edge.exported().skipping(PRIVATE).tie(Tie::Last));
        }
        let outside = mem::take(&mut self.body);
        for base in node.bases() {
            self.arguments_of(base);
        }
        for slot in node.layout() {
            self.unneeded(Some(slot));
        }
        self.last_end = node.range().start();
        for declaration in node.views() {
            self.declaration(declaration);
        }
        let body = mem::replace(&mut self.body, outside);
        if let Some(binding) = binding {
            self.contracts.push((binding, body));
        }
        self.leave(*node);
    }

    fn structure(&mut self, node: tree::Struct<'_>) {
        let binding = self.member(Member::plain(*node, node.name()), Meaning::Struct(Vec::new()));
        self.enter(binding, ScopeKind::Members, *node);
        for field in node.fields() {
            let variable = self.variable(field.written(), field.location(), field.name());
            let member = Member { marks: VARIABLE, ..Member::plain(*field, field.name()) };
            self.member(member, Meaning::Variable(VariableKind::Field, variable));
        }
        self.leave(*node);
    }

    fn enumeration(&mut self, node: tree::Enum<'_>) {
        let binding = self.member(Member::plain(*node, node.name()), Meaning::Enum(Vec::new()));
        self.enter(binding, ScopeKind::Members, *node);
        for name in node.variants().filter_map(|variant| Name::of(Some(variant))) {
            self.declare(name.declaration(Meaning::Variant).hoisted().exported());
        }
        self.leave(*node);
    }

    fn value_type(&mut self, node: tree::ValueType<'_>) {
        match self.written(node.underlying()) {
            Written::Elementary(underlying) => {
                self.member(
                    Member::plain(*node, node.name()),
                    Meaning::ValueType(Vec::new(), underlying),
                );
            }
            _ if node.is_broken() => {}
            _ => self.file.syntax_error(node.range(), "a value type is made of an elementary type"),
        }
    }

    fn state_variable(&mut self, node: tree::StateVariable<'_>, comments: TextRange) {
        let kind = if node.constant().next().is_some() {
            VariableKind::Constant
        } else {
            VariableKind::State
        };
        let variable = self.variable(node.written(), None, node.name());
        for base in node.overridden() {
            self.path(base);
        }
        self.documented_base(comments);
        self.documented_getter(comments);
        let name = Name::of(node.name());
        let visibility = node.visibility().next();
        self.member(
            Member { node: *node, name, visibility, marks: VARIABLE },
            Meaning::Variable(kind, variable),
        );
        self.unneeded(node.value());
    }

    fn callable(&mut self, node: tree::Callable<'_>, comments: TextRange) {
        let kind = match node.keyword().map(|keyword| keyword.kind()) {
            Some(Kind::FunctionKeyword) => CallableKind::Function,
            Some(Kind::ModifierKeyword) => CallableKind::Modifier,
            Some(Kind::EventKeyword) => CallableKind::Event,
            Some(_) => CallableKind::Error,
            None => CallableKind::Special,
        };
        let signature = self.signature(node.parameters(), node.results());
        let parameter_count = signature.parameters.len();
        let variables: Vec<Variable> =
            signature.parameters.iter().chain(&signature.returns).cloned().collect();
        let body = node.body();
        let callable = Callable { kind, has_body: body.is_some(), signature };
        let marks = if kind == CallableKind::Special { EXTERNAL } else { 0 };
        let name = self.word(node.name());
        let visibility = node.visibility().next();
        let binding = self
            .member(Member { node: *node, name, visibility, marks }, Meaning::Callable(callable));
        for base in node.overridden() {
            self.path(base);
        }

        // The parameters are exported, since a named argument in any file can refer to one.
        self.enter(binding, ScopeKind::Parameters, *node);
        self.documented_base(comments);
        self.documented_parameters(comments, &variables, parameter_count);
        for (parameter, variable) in node.views::<tree::Parameter<'_>>().zip(variables) {
            if let Some(name) = Name::of(parameter.name()) {
                let declaration =
                    name.declaration(Meaning::Variable(VariableKind::Parameter, variable));
                self.declare(declaration.hoisted().exported().marked(VARIABLE));
            }
        }
        for invocation in node.invocations() {
            if let Some(path) = invocation.path().and_then(|path| self.path(path)) {
                self.body.add(Expression::Name(path));
            }
            self.arguments_of(invocation);
        }
        if let Some(body) = body {
            self.code(*body);
        }
        self.leave(*node);
    }

    /// Declares a name, with the visibility that it states.
    fn member(&mut self, member: Member<'_>, meaning: Meaning) -> Option<BindingId> {
        let declaration = member
            .name?
            .declaration(meaning)
            .hoisted()
            .extent(member.node.range())
            .marked(member.marks);
        let declaration = match member.visibility.map(|word| word.kind()) {
            Some(Kind::PrivateKeyword) => {
                declaration.marked(PRIVATE).exported_to(self.file.names.scope().id())
            }
            Some(Kind::ExternalKeyword) => declaration.marked(PUBLIC | EXTERNAL).exported(),
            Some(Kind::PublicKeyword) => declaration.marked(PUBLIC).exported(),
            _ => declaration.exported(),
        };
        Some(self.declare(declaration))
    }

    fn enter(&mut self, owner: Option<BindingId>, kind: ScopeKind, node: Untyped<'_>) {
        match owner {
            Some(owner) => self.file.names.enter_scope_of(owner, kind, node.range().start()),
            None => self.file.names.enter_scope(kind, node.range().start()),
        };
    }

    fn leave(&mut self, node: Untyped<'_>) {
        self.file.names.leave_scope(node.range().end());
    }
}

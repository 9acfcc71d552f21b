//! Statements and expressions.

use sympool::scope::{Access, TextSize, Use};
use sympool::syntax::View;

use super::{Name, Walk, literals, types};
use crate::body::{Argument, Expression, Operation};
use crate::builtins::DEFINABLE;
use crate::elementary::Elementary;
use crate::meaning::{EXTERNAL, VARIABLE, Variable, VariableKind};
use crate::syntax::{Kind, Untyped, tree};
use crate::{Meaning, Namespace, ScopeKind};

type Value<'t> = tree::Expression<'t>;

impl Walk<'_> {
    /// Binds a statement, or a part of one.
    pub(super) fn code(&mut self, node: Untyped<'_>) {
        if let Some(value) = Value::cast(node) {
            self.unneeded(Some(value));
        } else if let Some(locals) = tree::Locals::cast(node) {
            for local in locals.variables() {
                let variable = self.variable(local.written(), local.location(), local.name());
                self.local(local.name(), variable, node.range().end());
            }
            self.unneeded(locals.value());
        } else if let Some(clause) = tree::Clause::cast(node) {
            self.clause(clause);
        } else if let Some(clause) = tree::Catch::cast(node).and_then(tree::Catch::clause) {
            self.clause(clause);
        } else if matches!(node.kind(), Kind::Block | Kind::For) {
            self.file.names.enter_scope(ScopeKind::Block, node.range().start());
            self.code_within(node);
            self.file.names.leave_scope(node.range().end());
        } else if node.kind() == Kind::AssemblyBlock {
            self.assembly(node);
        } else if node.kind() != Kind::Invalid {
            self.code_within(node);
        }
    }

    /// Binds an expression whose type nothing needs.
    pub(super) fn unneeded(&mut self, value: Option<Value<'_>>) {
        if value.is_some() {
            let expression = self.expression(value, Access::Read);
            self.body.add(expression);
        }
    }

    /// The arguments of a modifier, or of the constructor of a base.
    pub(super) fn arguments_of(&mut self, invocation: tree::Invocation<'_>) {
        for argument in invocation.arguments() {
            self.unneeded(Some(argument));
        }
        for argument in invocation.named() {
            self.unneeded(argument.value());
        }
    }

    fn code_within(&mut self, node: Untyped<'_>) {
        for child in node.children() {
            self.code(child);
        }
    }

    /// Each clause of a `try` is a scope, for its variables.
    fn clause(&mut self, clause: tree::Clause<'_>) {
        self.file.names.enter_scope(ScopeKind::Block, clause.range().start());
        for parameter in clause.variables() {
            let variable = self.parameter(parameter);
            self.local(parameter.name(), variable, parameter.range().end());
        }
        if let Some(body) = clause.body() {
            self.code(*body);
        }
        self.file.names.leave_scope(clause.range().end());
    }

    fn local(&mut self, name: Option<tree::Name<'_>>, variable: Variable, visible_from: TextSize) {
        let Some(name) = Name::of(name) else { return };
        let declaration = name.declaration(Meaning::Variable(VariableKind::Local, variable));
        self.declare(declaration.visible_from(visible_from).marked(VARIABLE));
    }

    /// Expressions nest deeply, so each arm is one call, which keeps this function's share of the stack small.
    fn expression(&mut self, value: Option<Value<'_>>, access: Access) -> Expression {
        let Some(value) = value else { return Expression::Unknown };
        match value {
            Value::Name(name) => self.name(name, access),
            Value::NumberLiteral(number) => literals::number(number),
            Value::StringLiteral(text) => literals::text(text),
            Value::BooleanLiteral(_) => Expression::Of(Elementary::Bool),
            Value::TypeValue(word) => Expression::Type(types::elementary(word.text())),
            Value::New(new) => Expression::New(self.written(new.written())),
            Value::Metadata(metadata) => Expression::Metadata(self.written(metadata.written())),
            Value::Member(member) => self.member_access(member, access),
            Value::Index(index) => self.index(index),
            Value::Options(options) => self.call_options(options, access),
            Value::Assignment(assignment) => self.assignment(assignment),
            Value::Call(call) => self.call(call),
            Value::Tuple(tuple) => self.tuple(tuple, access),
            Value::Array(array) => Expression::Array(self.all(array.items())),
            Value::Conditional(conditional) => self.conditional(conditional),
            Value::Binary(binary) => self.binary(binary),
            Value::Unary(unary) => self.unary(unary),
        }
    }

    /// A local is seen only after its declaration, and all else in its whole scope.
    fn name(&mut self, name: tree::Name<'_>, access: Access) -> Expression {
        let Some(name) = Name::of(Some(name)) else { return Expression::Unknown };
        Expression::Name(self.record(name.usage().in_order().skipping(EXTERNAL).access(access)))
    }

    fn index(&mut self, index: tree::Index<'_>) -> Expression {
        let operand = self.expression(index.operand(), Access::Read);
        for inner in index.indices() {
            self.unneeded(Some(inner));
        }
        if index.slice() { operand } else { Expression::Index(Box::new(operand)) }
    }

    fn call_options(&mut self, options: tree::Options<'_>, access: Access) -> Expression {
        let operand = self.expression(options.operand(), access);
        for option in options.named() {
            self.unneeded(option.value());
        }
        operand
    }

    fn assignment(&mut self, assignment: tree::Assignment<'_>) -> Expression {
        let is_plain = assignment.operator().is_some_and(|sign| sign.kind() == Kind::Equal);
        let target = self
            .expression(assignment.left(), if is_plain { Access::Write } else { Access::Update });
        self.unneeded(assignment.right());
        target
    }

    fn tuple(&mut self, tuple: tree::Tuple<'_>, access: Access) -> Expression {
        let mut components = Vec::new();
        for component in tuple.components() {
            components.push(self.expression(Value::cast(*component), access));
        }
        if components.len() == 1 { components.remove(0) } else { Expression::Tuple(components) }
    }

    fn conditional(&mut self, conditional: tree::Conditional<'_>) -> Expression {
        self.unneeded(conditional.left());
        let middle = self.expression(conditional.middle(), Access::Read);
        Expression::Either(vec![middle, self.expression(conditional.right(), Access::Read)])
    }

    fn binary(&mut self, binary: tree::Binary<'_>) -> Expression {
        let left = self.expression(binary.left(), Access::Read);
        let right = self.expression(binary.right(), Access::Read);
        self.operation(binary.operator(), vec![left, right])
    }

    fn unary(&mut self, unary: tree::Unary<'_>) -> Expression {
        let sign = unary.operator();
        let access = match sign.map(|sign| sign.kind()) {
            Some(Kind::DeleteKeyword) => Access::Write,
            Some(Kind::PlusPlus | Kind::MinusMinus) => Access::Update,
            _ => Access::Read,
        };
        let operand = self.expression(unary.operand(), access);
        if access == Access::Read { self.operation(sign, vec![operand]) } else { operand }
    }

    fn all<'t>(&mut self, values: impl Iterator<Item = Value<'t>>) -> Vec<Expression> {
        values.map(|value| self.expression(Some(value), Access::Read)).collect()
    }

    fn member_access(&mut self, member: tree::Member<'_>, access: Access) -> Expression {
        let receiver = self.expression(member.operand(), Access::Read);
        let Some(name) = self.word(member.name()) else {
            self.body.add(receiver);
            return Expression::Unknown;
        };
        // After a name, the table may know the member: that name may be a module's.
        let usage = match receiver {
            Expression::Name(before) | Expression::Member(_, before) => {
                name.usage().member_of(before)
            }
            _ => name.usage().open(),
        };
        Expression::Member(Box::new(receiver), self.record(usage.access(access)))
    }

    fn call(&mut self, call: tree::Call<'_>) -> Expression {
        let callee = self.expression(call.operand(), Access::Call);
        let mut arguments = Vec::new();
        for value in call.arguments() {
            arguments
                .push(Argument { label: None, value: self.expression(Some(value), Access::Read) });
        }
        for named in call.named() {
            let label = Name::of(named.name())
                .map(|name| self.record(name.usage().open().access(Access::Write)));
            arguments.push(Argument { label, value: self.expression(named.value(), Access::Read) });
        }
        Expression::Call(Box::new(callee), arguments)
    }

    fn operation(&mut self, sign: Option<Untyped<'_>>, operands: Vec<Expression>) -> Expression {
        let Some(sign) = sign else { return Expression::Unknown };
        let operation = match sign.text() {
            "+" => Operation::Add,
            "-" if operands.len() == 1 => Operation::Negate,
            "-" => Operation::Subtract,
            "*" => Operation::Multiply,
            "/" => Operation::Divide,
            "%" => Operation::Remainder,
            "**" => Operation::Power,
            "<<" => Operation::ShiftLeft,
            ">>" => Operation::ShiftRight,
            "&" => Operation::And,
            "|" | "^" => Operation::Or,
            "~" => Operation::Invert,
            _ => Operation::Test,
        };
        // A defined operator takes only values of its own type, which no literal is.
        let mut usage = None;
        if !operands.iter().any(Expression::is_literal) && DEFINABLE.contains(&sign.text()) {
            let name = self.file.pool.intern(sign.text());
            usage = Some(
                self.record(Use::new(Namespace::Operator, name, sign.range()).access(Access::Call)),
            );
        }
        Expression::Operation(operation, usage, operands)
    }
}

//! Statements and expressions.

use sympool::scope::{Access, ReferenceId, Use};

use super::{Name, Node, Walk, children, label, literals};
use crate::body::{Argument, Expression, Operation};
use crate::elementary::Elementary;
use crate::meaning::{EXTERNAL, VARIABLE, VariableKind};
use crate::syntax::{DEFINABLE, Kind};
use crate::{Meaning, Namespace, ScopeKind};

impl Walk<'_> {
    /// Binds a statement, or an expression whose type nothing needs.
    pub(super) fn code(&mut self, node: Node<'_>) {
        match node.kind() {
            _ if node.is_token() => {}
            Kind::Block => {
                self.file.names.enter_scope(ScopeKind::Block, node.range().start());
                self.code_within(node);
                self.file.names.leave_scope(node.range().end());
            }
            Kind::Locals => self.locals(node),
            Kind::AssemblyBlock => self.assembly(node),
            Kind::Arguments | Kind::NamedArgument => self.code_within(node),
            _ => {
                let expression = self.expression(node, Access::Read);
                self.body.add(expression);
            }
        }
    }

    /// Binds the children of one kind.
    pub(super) fn code_in(&mut self, node: Node<'_>, kind: Kind) {
        for child in children(node, kind) {
            self.code(child);
        }
    }

    /// A local is seen only after its declaration, and all else in its whole scope.
    pub(super) fn bare_name(&mut self, name: Name, access: Access) -> ReferenceId {
        self.record(name.usage().in_order().skipping(EXTERNAL).access(access))
    }

    fn code_within(&mut self, node: Node<'_>) {
        for child in node.children() {
            self.code(child);
        }
    }

    fn locals(&mut self, node: Node<'_>) {
        for child in node.children() {
            if child.kind() != Kind::Variable {
                self.code(child);
                continue;
            }
            let variable = self.variable(child);
            if let Some(name) = label(child) {
                let declaration =
                    name.declaration(Meaning::Variable(VariableKind::Local, variable));
                self.declare(declaration.visible_from(node.range().end()).marked(VARIABLE));
            }
        }
    }

    fn expression(&mut self, node: Node<'_>, access: Access) -> Expression {
        match node.kind() {
            Kind::Identifier => match Name::within(node) {
                Some(name) => Expression::Name(self.bare_name(name, access)),
                None => Expression::Unknown,
            },
            Kind::NumberLiteral => literals::number(node),
            Kind::StringLiteral => literals::text(node),
            Kind::BooleanLiteral => Expression::Of(Elementary::Bool),
            Kind::Elementary => Expression::Type(self.written(node)),
            Kind::New => Expression::New(self.type_in(node)),
            Kind::Metadata => Expression::Metadata(self.type_in(node)),
            Kind::Member => self.member_access(node, access),
            Kind::Index => Expression::Index(Box::new(self.first_operand(node, Access::Read))),
            Kind::Slice => self.first_operand(node, Access::Read),
            Kind::Options => self.first_operand(node, access),
            Kind::Assignment => {
                let is_plain = node.child(Kind::Operator).is_some_and(|sign| sign.text() == "=");
                self.first_operand(node, if is_plain { Access::Write } else { Access::Update })
            }
            Kind::Call => self.call(node),
            Kind::Tuple if operands(node).count() == 1 => self.first_operand(node, access),
            Kind::Tuple => Expression::Tuple(self.all_operands(node, access)),
            Kind::Array => Expression::Array(self.all_operands(node, Access::Read)),
            Kind::Conditional => self.conditional(node),
            Kind::Binary | Kind::Unary => self.operation(node),
            _ => Expression::Unknown,
        }
    }

    /// Binds all the operands, and gives the first.
    fn first_operand(&mut self, node: Node<'_>, access: Access) -> Expression {
        let mut operands = operands(node);
        let first =
            operands.next().map_or(Expression::Unknown, |first| self.expression(first, access));
        for other in operands {
            self.code(other);
        }
        first
    }

    fn all_operands(&mut self, node: Node<'_>, access: Access) -> Vec<Expression> {
        operands(node).map(|operand| self.expression(operand, access)).collect()
    }

    fn member_access(&mut self, node: Node<'_>, access: Access) -> Expression {
        let receiver = self.first_operand(node, Access::Read);
        let Some(name) = Name::within(node) else {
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

    fn call(&mut self, node: Node<'_>) -> Expression {
        let callee = operands(node)
            .next()
            .map_or(Expression::Unknown, |it| self.expression(it, Access::Call));
        let mut arguments = Vec::new();
        for argument in children(node, Kind::Arguments).flat_map(operands) {
            arguments.push(if argument.kind() == Kind::NamedArgument {
                let label = Name::within(argument)
                    .map(|name| self.record(name.usage().open().access(Access::Write)));
                Argument { label, value: self.first_operand(argument, Access::Read) }
            } else {
                Argument { label: None, value: self.expression(argument, Access::Read) }
            });
        }
        Expression::Call(Box::new(callee), arguments)
    }

    fn conditional(&mut self, node: Node<'_>) -> Expression {
        let mut operands = self.all_operands(node, Access::Read);
        if !operands.is_empty() {
            self.body.add(operands.remove(0));
        }
        Expression::Either(operands)
    }

    fn operation(&mut self, node: Node<'_>) -> Expression {
        let Some(sign) = node.child(Kind::Operator) else {
            // `delete x`
            return self.first_operand(node, Access::Write);
        };
        let operation = match sign.text() {
            "++" | "--" => return self.first_operand(node, Access::Update),
            "+" => Operation::Add,
            "-" if node.kind() == Kind::Unary => Operation::Negate,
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
        let operands = self.all_operands(node, Access::Read);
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

fn operands(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.is_token())
}

//! Expressions with operators. Runs of one operator are loops, so they may be of any length.

use super::{Parsed, Parser};
use crate::Kind;
use crate::keyword::Keyword;
use crate::types::{Operand, Ty, Type};

/// A prefix operator that waits for its operand.
#[derive(Clone, Copy)]
pub(super) enum Prefix {
    Operator(Kind),
    Cast(Ty),
    Sizeof,
    Alignof,
    ComplexPart,
}

#[inline]
fn assigns(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Equal
            | PlusEqual
            | MinusEqual
            | StarEqual
            | SlashEqual
            | PercentEqual
            | AmpEqual
            | PipeEqual
            | CaretEqual
            | LessLessEqual
            | GreaterGreaterEqual
    )
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Operand> {
        let mut operand = self.assignment()?;
        while self.eat(Kind::Comma) {
            let last = self.assignment()?;
            operand = self.types.decay(last.ty).into();
        }
        Ok(operand)
    }

    pub(super) fn assignment(&mut self) -> Parsed<Operand> {
        let mut operand = self.constant_expression()?;
        while assigns(self.token.kind) {
            self.bump();
            self.constant_expression()?;
            operand = operand.ty.unqualified().into();
        }
        Ok(operand)
    }

    /// A conditional expression. Nothing checks that it is constant.
    pub(super) fn constant_expression(&mut self) -> Parsed<Operand> {
        self.nested(|parser| {
            let operand = parser.binary(1)?;
            if parser.at(Kind::Question) { parser.conditional_chain(operand) } else { Ok(operand) }
        })
    }

    #[inline(never)]
    fn conditional_chain(&mut self, mut last: Operand) -> Parsed<Operand> {
        let mut branches: Vec<(Operand, Operand)> = Vec::new();
        while self.eat(Kind::Question) {
            let then = if self.at(Kind::Colon) { last } else { self.expression()? };
            self.expect(Kind::Colon)?;
            branches.push((last, then));
            last = self.binary(1)?;
        }
        Ok(branches
            .into_iter()
            .rfold(last, |otherwise, (test, then)| self.types.conditional(test, then, otherwise)))
    }

    fn binary(&mut self, weakest: u8) -> Parsed<Operand> {
        let mut left = self.unary()?;
        while self.token.kind.precedence() >= weakest {
            let operator = self.bump().kind;
            let right = self.binary(operator.precedence() + 1)?;
            left = self.types.binary(operator, left, right);
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Operand> {
        let mark = self.prefixes.len();
        let mut operand = self.after_prefixes(mark)?;
        while self.prefixes.len() > mark
            && let Some(prefix) = self.prefixes.pop()
        {
            operand = self.apply(prefix, operand);
        }
        Ok(operand)
    }

    /// Stacks up the prefix operators, and parses what they apply to.
    #[inline]
    fn after_prefixes(&mut self, mark: usize) -> Parsed<Operand> {
        use Kind::*;
        loop {
            let prefix = match (self.token.kind, self.token.keyword) {
                (kind @ (Star | Amp | Bang | Minus | Plus | Tilde | PlusPlus | MinusMinus), _) => {
                    Prefix::Operator(kind)
                }
                (_, Some(Keyword::Sizeof)) => Prefix::Sizeof,
                (_, Some(Keyword::Alignof)) => Prefix::Alignof,
                (_, Some(Keyword::ComplexPart)) => Prefix::ComplexPart,
                (_, Some(Keyword::Extension)) => {
                    self.bump();
                    continue;
                }
                (LeftParen, _) if self.at_parenthesized_type() => {
                    let ty = self.in_parentheses(Self::type_name)?;
                    if self.at(LeftBrace) {
                        let literal = self.initializer(ty)?;
                        return self.postfix(literal);
                    }
                    if let Some(Prefix::Sizeof | Prefix::Alignof) = self.prefixes[mark..].last() {
                        return Ok(ty.into());
                    }
                    self.prefixes.push(Prefix::Cast(ty));
                    continue;
                }
                _ => {
                    let primary = self.primary()?;
                    return self.postfix(primary);
                }
            };
            self.bump();
            self.prefixes.push(prefix);
        }
    }

    fn apply(&mut self, prefix: Prefix, operand: Operand) -> Operand {
        let types = &mut self.types;
        match prefix {
            Prefix::Operator(operator) => types.unary(operator, operand),
            Prefix::Cast(ty) => types.cast(ty, operand),
            Prefix::Sizeof => types.size(types.layout(operand.ty).map(|layout| layout.size)),
            Prefix::Alignof => types.size(types.layout(operand.ty).map(|layout| layout.align)),
            Prefix::ComplexPart => match types.get(operand.ty) {
                Type::Complex(part) => types.scalar(part).into(),
                _ => operand.ty.into(),
            },
        }
    }

    #[inline]
    fn postfix(&mut self, mut operand: Operand) -> Parsed<Operand> {
        loop {
            let ty = match self.token.kind {
                Kind::Arrow | Kind::Dot => {
                    let operator = self.bump();
                    self.member_access(operand.ty, operator)?
                }
                Kind::LeftParen => {
                    self.arguments(|_| {})?;
                    self.types.result(operand.ty)
                }
                Kind::LeftBracket => {
                    self.bump();
                    let index = self.expression()?;
                    self.expect(Kind::RightBracket)?;
                    let element =
                        self.types.target(operand.ty).or_else(|| self.types.target(index.ty));
                    element.unwrap_or(self.types.unknown)
                }
                Kind::PlusPlus | Kind::MinusMinus => {
                    self.bump();
                    operand.ty.unqualified()
                }
                _ => return Ok(operand),
            };
            operand = ty.into();
        }
    }
}

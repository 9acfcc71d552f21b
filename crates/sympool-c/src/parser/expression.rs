//! Expressions with operators. Runs of one operator are loops, so they may be of any length.

use sympool_workspace::Usage;

use super::{Parsed, Parser};
use crate::Kind;
use crate::keyword::Keyword;
use crate::log::Mark;
use crate::types::{Operand, Ty, Type};

/// In `a = b = f`, the function counts as stored in this many of the targets, and in the last.
const MOST_TARGETS: usize = 64;

/// A prefix operator that waits for its operand.
#[derive(Clone, Copy)]
pub(super) enum Prefix {
    Operator(Kind),
    Cast(Ty),
    /// These have the mark at which their operand starts.
    Sizeof(Mark),
    Alignof(Mark),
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
        let operand = self.constant_expression()?;
        if assigns(self.token.kind) { self.assignment_chain(operand) } else { Ok(operand) }
    }

    fn assignment_chain(&mut self, first: Operand) -> Parsed<Operand> {
        let (mut last, mut earlier_targets) = (first.mark(), Vec::new());
        loop {
            let usage = if self.bump().kind == Kind::Equal { Usage::Write } else { Usage::Update };
            self.log.set_usage(last, usage);
            let target = self.log.get(last).and_then(|entry| entry.entity);
            last = self.constant_expression()?.mark();
            if !assigns(self.token.kind) {
                for holder in earlier_targets.into_iter().chain(target) {
                    self.log.store(last, Some(holder));
                }
                return Ok(first.ty.unqualified().into());
            }
            earlier_targets.extend(target.filter(|_| earlier_targets.len() < MOST_TARGETS));
        }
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
        for (test, then) in branches.into_iter().rev() {
            let functions = self.log.either(then.mark(), last.mark());
            last = self.types.conditional(test, then, last).with_mark(functions);
        }
        Ok(last)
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
                (_, Some(Keyword::Sizeof)) => Prefix::Sizeof(self.log.now()),
                (_, Some(Keyword::Alignof)) => Prefix::Alignof(self.log.now()),
                (_, Some(Keyword::ComplexPart)) => Prefix::ComplexPart,
                (_, Some(Keyword::Extension)) => {
                    self.bump();
                    continue;
                }
                (LeftParen, _) if self.at_parenthesized_type() => {
                    let ty = self.in_parentheses(Self::type_name)?;
                    if self.at(LeftBrace) {
                        let literal = self.initializer(ty, None)?;
                        return self.postfix(literal);
                    }
                    if let Some(Prefix::Sizeof(_) | Prefix::Alignof(_)) =
                        self.prefixes[mark..].last()
                    {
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
        let log = &mut *self.log;
        let mark = operand.mark();
        match prefix {
            Prefix::Operator(operator) => {
                let mark = match operator {
                    // Calling what a pointer points to is calling the pointer.
                    Kind::Star if types.points_to_function(operand.ty) => mark,
                    Kind::Star => log.follow(mark),
                    Kind::Amp => {
                        log.set_usage(mark, Usage::Address);
                        mark
                    }
                    Kind::PlusPlus | Kind::MinusMinus => {
                        log.set_usage(mark, Usage::Update);
                        Mark::NONE
                    }
                    _ => Mark::NONE,
                };
                types.unary(operator, operand).with_mark(mark)
            }
            Prefix::Cast(ty) => types.cast(ty, operand).with_mark(log.cast(mark)),
            Prefix::Sizeof(from) => {
                log.unevaluate(from);
                types.size(types.layout(operand.ty).map(|layout| layout.size))
            }
            Prefix::Alignof(from) => {
                log.unevaluate(from);
                types.size(types.layout(operand.ty).map(|layout| layout.align))
            }
            Prefix::ComplexPart => match types.get(operand.ty) {
                Type::Complex(part) => types.scalar(part).into(),
                _ => operand.ty.into(),
            },
        }
    }

    #[inline]
    fn postfix(&mut self, mut operand: Operand) -> Parsed<Operand> {
        loop {
            operand = match self.token.kind {
                Kind::Arrow | Kind::Dot => {
                    let operator = self.bump();
                    self.member_access(operand, operator)?
                }
                Kind::LeftParen => {
                    self.log.call(operand.mark());
                    self.arguments(|_| {})?;
                    self.types.result(operand.ty).into()
                }
                Kind::LeftBracket => {
                    self.bump();
                    let index = self.expression()?;
                    self.expect(Kind::RightBracket)?;
                    let element =
                        self.types.target(operand.ty).or_else(|| self.types.target(index.ty));
                    let element = element.unwrap_or(self.types.unknown);
                    // A row of an array is still an address.
                    let is_row =
                        self.keep.log && matches!(self.types.get(element), Type::Array(..));
                    let mark = self.log.follow(operand.mark());
                    if is_row {
                        self.log.set_usage(mark, Usage::Address);
                    }
                    Operand::marked(element, mark)
                }
                Kind::PlusPlus | Kind::MinusMinus => {
                    self.bump();
                    self.log.set_usage(operand.mark(), Usage::Update);
                    operand.ty.unqualified().into()
                }
                _ => return Ok(operand),
            };
        }
    }
}

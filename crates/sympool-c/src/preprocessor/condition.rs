//! The arithmetic of `#if`. Operators wait on a list, so that no nesting needs the stack.

use super::token::{Token, parenthesized};
use super::{Preprocessor, Within};
use crate::Kind;
use crate::types::{arithmetic, character_units, integer_parts};

/// A number of 64 bits.
#[derive(Clone, Copy)]
struct Value {
    bits: i64,
    is_unsigned: bool,
    /// The operator that divided by zero on the way to it. That is no error where the value is not needed.
    fault: Option<Token>,
}

/// What waits for its last operand.
enum Waiting {
    Open(Token),
    Unary(Kind),
    Binary(Value, Token),
    /// After `?`, and then after `:`.
    Then(Value, Token),
    Else(Value, Value),
}

/// A token that is wrong, or else the whole directive, and why.
struct Wrong(Option<Token>, &'static str);

const CONDITIONAL: u8 = 1;

impl Preprocessor<'_> {
    /// The value of an expression whose macros have been expanded, or 0 after an error.
    pub(super) fn evaluate(&mut self, tokens: &[Token]) -> Within<i64> {
        let wrong = match self.expression(tokens) {
            Ok(Value { bits, fault: None, .. }) => return Ok(bits),
            Ok(Value { fault, .. }) => Wrong(fault, "this divides by zero"),
            Err(wrong) => wrong,
        };
        match wrong {
            // The missing header may have had a macro that is called here.
            _ if self.out.doubt.is_some() => {}
            Wrong(Some(token), message) => self.error(token, message)?,
            Wrong(None, message) => self.error_here(message)?,
        }
        Ok(0)
    }

    fn expression(&mut self, mut rest: &[Token]) -> Result<Value, Wrong> {
        let mut waiting: Vec<Waiting> = Vec::new();
        loop {
            let mut value = self.after_prefixes(&mut rest, &mut waiting)?;
            let operator = loop {
                let next = rest.split_off_first().copied();
                let kind = next.map(|next| next.kind);
                let least = match kind {
                    Some(Kind::Question) => CONDITIONAL + 1,
                    Some(Kind::Colon | Kind::RightParen | Kind::Comma) | None => 0,
                    Some(kind) => precedence(kind).ok_or(Wrong(next, "expected an operator"))?,
                };
                value = reduce(value, least, &mut waiting);
                match (kind, waiting.last()) {
                    (Some(Kind::RightParen), Some(Waiting::Open(_))) => _ = waiting.pop(),
                    (None, None) => return Ok(value),
                    (None | Some(Kind::RightParen), Some(&Waiting::Then(_, question))) => {
                        return Err(Wrong(Some(question), "this has no `:`"));
                    }
                    (None, Some(&Waiting::Open(open))) => {
                        return Err(Wrong(Some(open), "this has no `)`"));
                    }
                    _ => {
                        break next
                            .filter(|_| kind != Some(Kind::RightParen))
                            .ok_or(Wrong(next, "this has no `(`"))?;
                    }
                }
            };
            let next = match operator.kind {
                Kind::Question => Waiting::Then(value, operator),
                Kind::Colon => match waiting.pop() {
                    Some(Waiting::Then(test, _)) => Waiting::Else(test, value),
                    _ => return Err(Wrong(Some(operator), "this has no `?`")),
                },
                _ => Waiting::Binary(value, operator),
            };
            waiting.push(next);
        }
    }

    fn after_prefixes(
        &mut self,
        rest: &mut &[Token],
        waiting: &mut Vec<Waiting>,
    ) -> Result<Value, Wrong> {
        loop {
            let &token =
                rest.split_off_first().ok_or(Wrong(None, "the expression ends too soon"))?;
            match token.kind {
                Kind::LeftParen => waiting.push(Waiting::Open(token)),
                Kind::Plus | Kind::Minus | Kind::Tilde | Kind::Bang => {
                    waiting.push(Waiting::Unary(token.kind))
                }
                Kind::Number => {
                    return self.integer(token).ok_or(Wrong(Some(token), "this is no integer"));
                }
                Kind::Character => return Ok(self.character(token)),
                Kind::Identifier
                    if rest.first().is_some_and(|next| next.kind == Kind::LeftParen) =>
                {
                    return Err(Wrong(Some(token), "this is called, but is no macro"));
                }
                Kind::Identifier => {
                    let has_truths = self.setting.dialect.standard.year() >= 2023;
                    let truth = self.out.written(token).parse::<bool>().ok().filter(|_| has_truths);
                    if truth.is_none() {
                        self.test(token);
                    }
                    return Ok(truth.unwrap_or(false).into());
                }
                Kind::Hash if !rest.is_empty() => return Ok(self.is_asserted(rest).into()),
                _ => return Err(Wrong(Some(token), "expected a value")),
            }
        }
    }

    fn integer(&self, token: Token) -> Option<Value> {
        let text = self.out.spelling(token);
        let (value, radix, suffix) = integer_parts(&text);
        let suffix = str::from_utf8(suffix).ok()?.to_ascii_lowercase();
        let size = suffix.strip_prefix('u').or(suffix.strip_suffix('u'));
        let is_valid = matches!(
            size.unwrap_or(&suffix),
            "" | "l" | "ll" | "wb" | "i8" | "i16" | "i32" | "i64"
        ) && (radix == 16
            || text.chars().take_while(char::is_ascii_digit).all(|digit| digit.is_digit(radix)));
        let bits = value as i64;
        is_valid.then_some(Value { bits, is_unsigned: size.is_some() || bits < 0, fault: None })
    }

    fn character(&self, token: Token) -> Value {
        let (text, target) = (self.out.spelling(token), &self.setting.dialect.target);
        let scalar = target.of_characters(&text);
        let units = character_units(&text);
        let (bits, is_unsigned) = match (text.starts_with('\''), &units[..]) {
            (true, &[only]) if target.is_char_signed => ((only as i8).into(), false),
            (true, &[only]) => ((only as u8).into(), true),
            (true, _) => (
                units.iter().fold(0_i32, |all, &unit| all << 8 | i32::from(unit as u8)).into(),
                false,
            ),
            (false, _) => {
                let last = units.last().copied().unwrap_or(0);
                (target.wrap(scalar, last.into()).unwrap_or(0), scalar.is_unsigned())
            }
        };
        Value { bits, is_unsigned, fault: None }
    }

    /// Reads `machine` or `machine(vax)`, after a `#`.
    fn is_asserted(&self, rest: &mut &[Token]) -> bool {
        let (assertion, after) = rest.split_at(1 + parenthesized(&rest[1..]).unwrap_or(0));
        *rest = after;
        let answers = self.assertions.get(&*self.out.spelling(assertion[0]));
        answers.is_some_and(|answers| match &assertion[1..] {
            [] => !answers.is_empty(),
            answer => answers.contains(&self.answer(answer)),
        })
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value { bits: truth.into(), is_unsigned: false, fault: None }
    }
}

fn precedence(kind: Kind) -> Option<u8> {
    match kind {
        Kind::Comma => Some(0),
        _ => Some(kind.precedence()).filter(|&level| level > 0).map(|level| CONDITIONAL + level),
    }
}

/// Applies the waiting operators that bind at least this tightly.
fn reduce(mut value: Value, least: u8, waiting: &mut Vec<Waiting>) -> Value {
    loop {
        value = match waiting.last() {
            Some(&Waiting::Unary(operator)) => unary(operator, value),
            Some(&Waiting::Binary(left, operator)) if precedence(operator.kind) >= Some(least) => {
                binary(left, operator, value)
            }
            Some(&Waiting::Else(test, then)) if CONDITIONAL >= least => {
                let chosen = if test.bits != 0 { then } else { value };
                let is_unsigned = then.is_unsigned || value.is_unsigned;
                Value { bits: chosen.bits, is_unsigned, fault: test.fault.or(chosen.fault) }
            }
            _ => return value,
        };
        waiting.pop();
    }
}

fn unary(operator: Kind, value: Value) -> Value {
    match operator {
        Kind::Minus => Value { bits: value.bits.wrapping_neg(), ..value },
        Kind::Tilde => Value { bits: !value.bits, ..value },
        Kind::Bang => Value { fault: value.fault, ..(value.bits == 0).into() },
        _ => value,
    }
}

fn binary(left: Value, operator: Token, right: Value) -> Value {
    let fault = left.fault.or(right.fault);
    let widen = |value: Value, is_unsigned: bool| {
        if is_unsigned { i128::from(value.bits as u64) } else { i128::from(value.bits) }
    };
    match operator.kind {
        Kind::Comma => Value { fault, ..right },
        Kind::AmpAmp | Kind::PipePipe => {
            let decides = (left.bits != 0) == (operator.kind == Kind::PipePipe);
            let (last, fault) = if decides { (left, left.fault) } else { (right, fault) };
            Value { fault, ..(last.bits != 0).into() }
        }
        // As in GCC, a negative count shifts the other way.
        Kind::LessLess | Kind::GreaterGreater => {
            let (number, count) = (widen(left, left.is_unsigned), widen(right, right.is_unsigned));
            let goes_left = (operator.kind == Kind::LessLess) == (count >= 0);
            let count = count.abs().min(64);
            Value {
                bits: (if goes_left { number << count } else { number >> count }) as i64,
                fault,
                ..left
            }
        }
        kind => {
            let is_unsigned = left.is_unsigned || right.is_unsigned;
            let result = arithmetic(kind, widen(left, is_unsigned), widen(right, is_unsigned));
            let fault = fault.or(result.is_none().then_some(operator));
            Value {
                bits: result.unwrap_or(0) as i64,
                is_unsigned: is_unsigned && !kind.compares(),
                fault,
            }
        }
    }
}

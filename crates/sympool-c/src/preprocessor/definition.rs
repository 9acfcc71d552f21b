//! What follows `#define`.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;

use super::directive::Fault;
use super::token::{SPACE, Token, WRITTEN_SPACE, parenthesized};
use crate::Kind;

pub(crate) struct Definition {
    pub(super) name: Token,
    /// The parameters, and then the body.
    tokens: Box<[Token]>,
    /// `None` for a macro that takes no arguments and no parentheses.
    pub(super) parameter_count: Option<u32>,
    /// The last parameter takes all the other arguments. It is `...` itself, unless it has a name.
    pub(super) is_variadic: bool,
    /// Whether its body has an identifier that is no parameter.
    pub(super) has_names: bool,
    /// How to fill in the body. With none, it is copied as it is.
    pub(super) parts: Box<[Part]>,
}

/// One operand of the body.
pub(super) struct Part {
    pub(super) operand: Operand,
    /// [`SPACE`], if that comes before it.
    pub(super) space: u8,
    /// A `#` comes before it.
    pub(super) is_quoted: bool,
    /// A `##` comes after it.
    pub(super) pastes: bool,
}

pub(super) enum Operand {
    /// These tokens of the body.
    Tokens(Range<u32>),
    /// The parameter of this index, which is written at this index of the body.
    Parameter { index: u32, written: u32 },
    /// `__VA_OPT__`, which holds this many of the parts that follow.
    Optional(u32),
}

impl Definition {
    /// `rest` is what follows the name.
    pub(super) fn parse(name: Token, rest: &[Token], text: &str) -> Result<Definition, Fault> {
        let mut tokens = Vec::new();
        let mut is_variadic = false;
        let mut body = rest;
        let takes_arguments =
            matches!(rest, [open, ..] if open.kind == Kind::LeftParen && !open.has(SPACE));
        if takes_arguments {
            (is_variadic, body) = parameters(rest, &mut tokens)?;
        }
        let mut parser = Body { body, text, parameters: FxHashMap::default(), others: None };
        for (index, &parameter) in (0..).zip(&tokens) {
            let Some(symbol) = parameter.symbol else { continue };
            if parser.parameters.insert(symbol, index).is_some() {
                return Err(Fault::at(parameter, "the macro has this parameter already"));
            }
        }
        let parameter_count = takes_arguments.then_some(tokens.len() as u32);
        parser.others = parameter_count.filter(|_| is_variadic).map(|count| count - 1);
        let mut parts = Vec::new();
        if takes_arguments || body.iter().any(|token| token.kind == Kind::HashHash) {
            parser.parts(0..body.len(), takes_arguments, &mut parts)?;
        }
        let first = tokens.len();
        let mut tokens: Box<[Token]> = [&tokens, body].concat().into();
        if let Some(first) = tokens.get_mut(first) {
            first.flags &= !(SPACE | WRITTEN_SPACE);
        }
        let mut definition = Definition {
            name,
            tokens,
            parameter_count,
            is_variadic,
            has_names: false,
            parts: parts.into(),
        };
        let has_names =
            definition.literal_tokens().any(|index| definition.body()[index].symbol.is_some());
        definition.has_names = has_names;
        Ok(definition)
    }

    pub(super) fn parameters(&self) -> &[Token] {
        &self.tokens[..self.parameter_count.unwrap_or(0) as usize]
    }

    #[inline]
    pub(super) fn body(&self) -> &[Token] {
        &self.tokens[self.parameter_count.unwrap_or(0) as usize..]
    }

    /// Each token that names a parameter, first in the list and then in the body, with that parameter's in the list.
    pub(crate) fn written_parameters(&self) -> impl Iterator<Item = (Token, Token)> {
        let listed = self.parameters().iter().filter(|it| it.symbol.is_some()).map(|&it| (it, it));
        let used = self.parts.iter().filter_map(|part| {
            let Operand::Parameter { index, written } = part.operand else { return None };
            let written = self.body()[written as usize];
            let parameter = self.parameters()[index as usize];
            (written.symbol == parameter.symbol).then_some((written, parameter))
        });
        listed.chain(used)
    }

    /// The tokens of the body that stand for themselves, by their indices.
    pub(super) fn literal_tokens(&self) -> impl Iterator<Item = usize> {
        let runs = self.parts.iter().filter_map(|part| match &part.operand {
            Operand::Tokens(run) => Some(run.start as usize..run.end as usize),
            Operand::Parameter { .. } | Operand::Optional(_) => None,
        });
        runs.chain(self.parts.is_empty().then_some(0..self.body().len())).flatten()
    }

    /// Whether it may repeat another without a warning. Each was lexed from its own text.
    pub(super) fn repeats(&self, text: &str, other: &Definition, other_text: &str) -> bool {
        let first = self.parameters().len();
        let is_same = |(index, (ours, theirs)): (usize, (&Token, &Token))| {
            (index < first || ours.has(SPACE) == theirs.has(SPACE))
                && ours.spelling(text) == theirs.spelling(other_text)
        };
        (self.parameter_count, self.is_variadic) == (other.parameter_count, other.is_variadic)
            && self.tokens.len() == other.tokens.len()
            && self.tokens.iter().zip(&other.tokens).enumerate().all(is_same)
    }
}

/// Reads from `(` to `)`. It returns whether the list is variadic, and what follows it.
fn parameters<'t>(
    tokens: &'t [Token],
    found: &mut Vec<Token>,
) -> Result<(bool, &'t [Token]), Fault> {
    let kind_at = |index: usize| tokens.get(index).map(|token| token.kind);
    let fault = |index: usize, message| Fault::at(tokens[index.min(tokens.len() - 1)], message);
    if kind_at(1) == Some(Kind::RightParen) {
        return Ok((false, &tokens[2..]));
    }
    let mut next = 1;
    loop {
        match kind_at(next) {
            Some(Kind::Identifier | Kind::Ellipsis) => found.push(tokens[next]),
            _ => return Err(fault(next, "expected the name of a parameter")),
        }
        if kind_at(next) == Some(Kind::Identifier) && kind_at(next + 1) == Some(Kind::Ellipsis) {
            next += 1;
        }
        let is_variadic = kind_at(next) == Some(Kind::Ellipsis);
        match kind_at(next + 1) {
            Some(Kind::RightParen) => return Ok((is_variadic, &tokens[next + 2..])),
            Some(Kind::Comma) if !is_variadic => next += 2,
            _ => return Err(fault(next + 1, "expected `)` after the parameters")),
        }
    }
}

struct Body<'t> {
    body: &'t [Token],
    text: &'t str,
    parameters: FxHashMap<Symbol, u32>,
    /// The parameter that takes all the other arguments.
    others: Option<u32>,
}

impl Body<'_> {
    fn parts(
        &self,
        range: Range<usize>,
        has_quotes: bool,
        parts: &mut Vec<Part>,
    ) -> Result<(), Fault> {
        let body = &self.body[..range.end];
        let kind_at = |index: usize| body.get(index).map(|token| token.kind);
        let (mut next, mut may_join) = (range.start, false);
        while let Some(&first) = body.get(next) {
            let is_quoted = has_quotes && first.kind == Kind::Hash;
            next += usize::from(is_quoted);
            let (operand, end) = match body.get(next) {
                Some(&token) if token.kind == Kind::HashHash && !is_quoted => {
                    return Err(Fault::at(token, "`##` needs something on both sides"));
                }
                Some(&token) if self.is_word(token, "__VA_OPT__") => {
                    (Operand::Optional(0), self.optional_end(next, range.start > 0)? + 1)
                }
                token => match token.and_then(|&token| self.parameter(token)) {
                    Some(index) => (Operand::Parameter { index, written: next as u32 }, next + 1),
                    None if is_quoted => {
                        return Err(Fault::at(first, "`#` needs a parameter after it"));
                    }
                    None => (Operand::Tokens(next as u32..next as u32 + 1), next + 1),
                },
            };
            let (inside, pastes) = (next + 2..end - 1, kind_at(end) == Some(Kind::HashHash));
            next = end;
            while kind_at(next) == Some(Kind::HashHash) {
                next += 1;
            }
            if pastes && next == body.len() {
                return Err(Fault::at(body[end], "`##` needs something on both sides"));
            }

            let is_plain = matches!(operand, Operand::Tokens(_));
            match parts.last_mut() {
                Some(Part { operand: Operand::Tokens(run), pastes: last, .. })
                    if may_join && is_plain =>
                {
                    (run.end, *last) = (run.end + 1, pastes);
                }
                _ => parts.push(Part { operand, space: first.flags & SPACE, is_quoted, pastes }),
            }
            may_join = is_plain && !pastes;
            let index = parts.len() - 1;
            if let Operand::Optional(_) = parts[index].operand {
                self.parts(inside, has_quotes, parts)?;
                parts[index].operand = Operand::Optional((parts.len() - index - 1) as u32);
            }
        }
        Ok(())
    }

    fn parameter(&self, token: Token) -> Option<u32> {
        let named = self.parameters.get(&token.symbol?).copied();
        named.or(self.others.filter(|_| self.is_word(token, "__VA_ARGS__")))
    }

    /// These words mean something only in a variadic macro.
    fn is_word(&self, token: Token, word: &str) -> bool {
        self.others.is_some() && token.spelling(self.text) == word
    }

    /// The index of the `)` of the `__VA_OPT__` at `start`.
    fn optional_end(&self, start: usize, is_nested: bool) -> Result<usize, Fault> {
        let fault = |message| Fault::at(self.body[start], message);
        if is_nested {
            return Err(fault("`__VA_OPT__` cannot be inside another"));
        }
        let length = parenthesized(&self.body[start + 1..]);
        Ok(start + length.ok_or(fault("`__VA_OPT__` needs `(` and `)`"))?)
    }
}

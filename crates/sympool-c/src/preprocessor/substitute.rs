//! Filling in a macro's body: arguments, `#`, `##` and `__VA_OPT__`.
//!
//! White space shows in what `#` makes. The standard leaves open what becomes of it around an argument or a macro that
//! gives nothing, and there GCC and Clang differ. Each is followed where it is the compiler.

use std::mem;
use std::ops::Range;

use logos::Logos;
use sympool_diagnostics::Origin;
use sympool_lex::TokenKind;

use super::arguments::Call;
use super::definition::{Definition, Operand, Part};
use super::expand::take_place_of;
use super::token::{LINE, SPACE, Token, WRITTEN_SPACE};
use super::{Preprocessor, Within};
use crate::Kind;

/// One body that is being filled in.
struct Filling<'f> {
    definition: &'f Definition,
    origin: Origin,
    call: &'f mut Call,
    out: &'f mut Vec<Token>,
    /// The spacing that the next token gets.
    space: u8,
    /// A `##` comes before the next operand.
    is_glued: bool,
    /// What comes before that `##` is not empty.
    has_left: bool,
    /// The next part is the first of the body or of a `__VA_OPT__`, and its own spacing does not count.
    is_first: bool,
}

impl Preprocessor<'_> {
    /// It returns the spacing that is left over at the end.
    pub(super) fn substitute(
        &mut self,
        definition: &Definition,
        name: Token,
        origin: Origin,
        call: &mut Call,
        out: &mut Vec<Token>,
    ) -> Within<u8> {
        let space = name.flags & (SPACE | LINE);
        let mut filling = Filling {
            definition,
            origin,
            call,
            out,
            space,
            is_glued: false,
            has_left: false,
            is_first: true,
        };
        self.fill(&definition.parts, &mut filling)?;
        if self.setting.dialect.is_clang {
            take_place_of(name, filling.out);
        }
        Ok(filling.space)
    }

    fn fill(&mut self, mut parts: &[Part], filling: &mut Filling<'_>) -> Within {
        let mut follows_paste = false;
        while let Some(part) = parts.split_off_first() {
            if !mem::take(&mut filling.is_first) && !follows_paste {
                filling.space |= part.space;
            }
            let (mut start, mut space_after) = (filling.out.len(), 0);
            let is_right_operand = mem::replace(&mut follows_paste, part.pastes);
            match part.operand {
                Operand::Tokens(ref run) => {
                    let run = &filling.definition.body()[run.start as usize..run.end as usize];
                    filling.out.extend(run.iter().map(|token| token.from(filling.origin)));
                    filling.out[start].flags &= !SPACE;
                }
                Operand::Parameter { index, .. } if part.is_quoted => {
                    let raw = self.arguments[filling.call.mark + index as usize].raw.clone();
                    filling.out.push(self.quote(&filling.call.raw[raw], filling.origin)?);
                }
                Operand::Parameter { index, .. } => {
                    self.mind_comma(index, is_right_operand, filling);
                    start = filling.out.len();
                    space_after =
                        self.insert_argument(index, is_right_operand || part.pastes, filling)?;
                }
                Operand::Optional(count) => {
                    let inside = parts.split_off(..count as usize).unwrap_or_default();
                    let inside = self.if_others(inside, filling)?;
                    if part.is_quoted {
                        let quoted = self.quote_optional(inside, filling)?;
                        filling.out.push(quoted);
                    } else if !inside.is_empty() {
                        filling.is_first = true;
                        self.fill(inside, filling)?;
                        filling.is_glued = part.pastes;
                        continue;
                    }
                }
            }
            self.join(start, part, filling)?;
            filling.space |= space_after;
        }
        Ok(())
    }

    /// Pastes or spaces the operand that starts at `start`, and may be empty.
    #[inline]
    fn join(&mut self, start: usize, part: &Part, filling: &mut Filling<'_>) -> Within {
        self.spend(1 + filling.out.len() - start)?;
        let is_glued = mem::replace(&mut filling.is_glued, part.pastes);
        if start == filling.out.len() {
            filling.has_left &= is_glued;
        } else if mem::replace(&mut filling.has_left, true) && is_glued {
            filling.space = 0;
            if let Some(pasted) =
                self.paste(filling.out[start - 1], filling.out[start], filling.origin)?
            {
                filling.out[start - 1] = pasted;
                filling.out.remove(start);
            }
        } else {
            filling.out[start].flags |= mem::take(&mut filling.space);
        }
        Ok(())
    }

    /// In `, ## __VA_ARGS__` nothing is pasted, and the comma goes if there are no such arguments. Microsoft's
    /// compiler needs no `##` for that.
    #[inline]
    fn mind_comma(&mut self, index: u32, follows_paste: bool, filling: &mut Filling<'_>) {
        let definition = filling.definition;
        let is_others = definition.is_variadic && Some(index + 1) == definition.parameter_count;
        if !is_others
            || !filling.has_left
            || filling.out.last().is_none_or(|last| last.kind != Kind::Comma)
        {
            return;
        }
        let argument = &self.arguments[filling.call.mark + index as usize];
        let is_dropped = if self.setting.dialect.is_msvc {
            argument.raw.is_empty()
        } else {
            follows_paste && filling.call.omits_others
        };
        if is_dropped {
            filling.out.pop();
            filling.has_left = false;
        } else if follows_paste && !argument.raw.is_empty() {
            (filling.is_glued, filling.space) = (false, argument.space_before);
        }
    }

    /// It returns the spacing that is left over at the argument's end.
    #[inline]
    fn insert_argument(
        &mut self,
        index: u32,
        is_raw: bool,
        filling: &mut Filling<'_>,
    ) -> Within<u8> {
        let argument = &self.arguments[filling.call.mark + index as usize];
        if is_raw || !argument.has_macros {
            filling.out.extend_from_slice(&filling.call.raw[argument.raw.clone()]);
            return Ok(0);
        }
        let (expanded, space) = self.expanded_argument(index, filling.call)?;
        filling.out.extend_from_slice(&filling.call.expanded[expanded]);
        Ok(space)
    }

    /// An argument is expanded once, when it is first needed.
    fn expanded_argument(&mut self, index: u32, call: &mut Call) -> Within<(Range<usize>, u8)> {
        let index = call.mark + index as usize;
        if let Some(known) = self.arguments[index].expanded.clone() {
            return Ok(known);
        }
        let (raw, start) = (self.arguments[index].raw.clone(), call.expanded.len());
        let mut space = self.expand_argument(&mut call.raw, raw, &mut call.expanded)?;
        if self.setting.dialect.is_clang {
            if let Some(first) = call.expanded.get_mut(start) {
                first.flags &= !SPACE;
            }
            space = 0;
        }
        Ok(self.arguments[index].expanded.insert((start..call.expanded.len(), space)).clone())
    }

    /// These parts if the variable arguments expand to anything, and else none. For no parts, Clang does not look.
    fn if_others<'p>(
        &mut self,
        parts: &'p [Part],
        filling: &mut Filling<'_>,
    ) -> Within<&'p [Part]> {
        let others = filling.definition.parameters().len() as u32 - 1;
        let is_moot = parts.is_empty() && self.setting.dialect.is_clang;
        Ok(if is_moot || self.expanded_argument(others, filling.call)?.0.is_empty() {
            &[]
        } else {
            parts
        })
    }

    fn quote_optional(&mut self, inside: &[Part], outer: &mut Filling<'_>) -> Within<Token> {
        let mut tokens = self.buffer();
        let (call, out) = (&mut *outer.call, &mut tokens);
        self.fill(
            inside,
            &mut Filling { call, out, is_glued: false, has_left: false, is_first: true, ..*outer },
        )?;
        let quoted = self.quote(&tokens, outer.origin);
        self.recycle(tokens);
        quoted
    }

    fn quote(&mut self, tokens: &[Token], origin: Origin) -> Within<Token> {
        let mut text = String::from('"');
        for (index, &token) in tokens.iter().enumerate() {
            if index > 0 && token.has(SPACE) {
                text.push(' ');
            }
            let (before, spelling) = (text.len(), self.out.spelling(token));
            match token.kind {
                Kind::String | Kind::Character => push_escaped(&spelling, &mut text),
                _ => text.push_str(&spelling),
            }
            self.spend(text.len() - before)?;
        }
        // A stray backslash at the end would escape the quote.
        if (text.len() - text.trim_end_matches('\\').len()) % 2 == 1 {
            text.pop();
        }
        text.push('"');
        Ok(self.out.make(Kind::String, &text, None, origin))
    }

    /// After an error it gives `None`, and the two stay apart.
    fn paste(&mut self, left: Token, right: Token, origin: Origin) -> Within<Option<Token>> {
        let text = [self.out.spelling(left), self.out.spelling(right)].concat();
        self.spend(text.len())?;
        let mut lexer = Kind::lexer(&text);
        let kind = lexer.next().and_then(Result::ok).filter(|_| lexer.remainder().is_empty());
        let mut made = match kind.filter(|kind| !kind.is_trivia() && *kind != Kind::Error) {
            Some(kind) if kind.is_name() => {
                let mut buffer = String::new();
                let name = self
                    .setting
                    .pool
                    .try_intern(kind.spelling(&text, &mut buffer).unwrap_or(&text));
                let name = name.map_err(|cause| {
                    self.refuse(format!("the pool refuses a pasted name: {cause}"))
                })?;
                self.out.make(Kind::Identifier, &text, Some(name), origin)
            }
            Some(kind) => self.out.make(kind, &text, None, origin),
            None if self.setting.dialect.is_msvc => return Ok(None),
            None => {
                let (left_text, right_text) = (self.out.spelling(left), self.out.spelling(right));
                let message =
                    format!("pasting `{left_text}` and `{right_text}` does not give one token");
                return self.error(left, message).map(|()| None);
            }
        };
        made.flags |= left.flags & (SPACE | LINE | WRITTEN_SPACE);
        Ok(Some(made))
    }
}

/// Adds text as it must be written inside a string.
pub(super) fn push_escaped(text: &str, string: &mut String) {
    for character in text.chars() {
        match character {
            '"' | '\\' => string.extend(['\\', character]),
            '\n' => string.push_str("\\n"),
            _ => string.push(character),
        }
    }
}

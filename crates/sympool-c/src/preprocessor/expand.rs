//! Finding the uses of macros, and scanning what they give again.

use std::mem;
use std::ops::Range;

use super::budget::STEPS_OF_AN_ORIGIN;
use super::macros::Body;
use super::token::{FAULTY, LINE, PAINTED, SPACE, Token, WRITTEN_SPACE};
use super::{Note, Preprocessor, Within};
use crate::Kind;
use crate::stack::{self, LEVELS_PER_CHECK};

/// How deep uses of macros may lie in each other's arguments.
const DEEPEST_ARGUMENT: u32 = 1024;

/// Tokens that are read before the rest of the file.
pub(super) struct Context {
    tokens: Vec<Token>,
    rest: Range<usize>,
    /// The macro that they came from. With none they are an argument or a directive, and nothing is read past them.
    owner: Option<u32>,
    /// The spacing that the token after them gets.
    space: u8,
}

impl Preprocessor<'_> {
    /// Expands what is in the contexts, down to the end of an argument or a directive, or else to the file.
    pub(super) fn rescan(&mut self, out: &mut Vec<Token>) -> Within {
        while let Some(context) = self.contexts.last_mut() {
            let rest = &context.tokens[context.rest.clone()];
            let plain = self.macros.plain_prefix(rest);
            if plain > 0 {
                let first = out.len();
                out.extend_from_slice(&rest[..plain]);
                out[first].flags |= mem::take(&mut self.space);
            }
            if let Some(&name) = rest.get(plain) {
                context.rest.start += plain + 1;
                self.replace(name, out)?;
            } else {
                context.rest.start = context.rest.end;
                if !self.leave_context() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Expands some tokens by themselves. It returns the spacing that is left over at their end.
    pub(super) fn expand_apart(
        &mut self,
        tokens: &mut Vec<Token>,
        rest: Range<usize>,
        out: &mut Vec<Token>,
    ) -> Within<u8> {
        let space = mem::take(&mut self.space);
        self.contexts.push(Context { tokens: mem::take(tokens), rest, owner: None, space: 0 });
        self.rescan(out)?;
        *tokens = self.contexts.pop().expect("it was just pushed").tokens;
        Ok(mem::replace(&mut self.space, space))
    }

    /// The same for an argument, which may be inside another.
    pub(super) fn expand_argument(
        &mut self,
        tokens: &mut Vec<Token>,
        rest: Range<usize>,
        out: &mut Vec<Token>,
    ) -> Within<u8> {
        if self.depth >= DEEPEST_ARGUMENT {
            return Err(self.refuse(format!(
                "macros are nested more than {DEEPEST_ARGUMENT} deep in arguments"
            )));
        }
        self.depth += 1;
        let space = if self.depth.is_multiple_of(LEVELS_PER_CHECK) {
            stack::with_room(|| self.expand_apart(tokens, rest, out))
        } else {
            self.expand_apart(tokens, rest, out)
        };
        self.depth -= 1;
        space
    }

    /// Expands the tokens after a directive's name.
    pub(super) fn expand_line(&mut self, line: &[Token]) -> Within<Vec<Token>> {
        self.spend(line.len())?;
        let (mut tokens, mut out) = (self.buffer(), self.buffer());
        tokens.extend(line.iter().map(|token| token.from(self.reader.origin)));
        self.expand_apart(&mut tokens, 0..line.len(), &mut out)?;
        self.recycle(tokens);
        self.spend_on_text(&out).map(|()| out)
    }

    /// Starts the expansion of the macro that a token names, or else passes the token on.
    pub(super) fn replace(&mut self, mut name: Token, out: &mut Vec<Token>) -> Within {
        name.flags |= mem::take(&mut self.space);
        let id = self.macros.get(name.symbol).expect("the token names a macro");
        let found = self.macros[id];
        let definition = match found.body {
            _ if found.is_active || name.has(PAINTED) => {
                name.flags |= PAINTED;
                out.push(name);
                return Ok(());
            }
            Body::Builtin(builtin) => return self.replace_builtin(id, builtin, name, out),
            Body::Written(definition) => definition,
        };
        let open = self.contexts.len();
        if definition.parameter_count.is_some() && !self.at_parenthesis() {
            // When GCC has looked past the end of an expansion, it gives what it found there its own spacing back.
            let is_respaced = self.contexts.len() < open && !self.setting.dialect.is_clang;
            if is_respaced && self.peek().is_some_and(|next| next.has(WRITTEN_SPACE)) {
                self.space |= SPACE;
            }
            out.push(name);
            return Ok(());
        }
        self.note(
            name,
            if definition.parameter_count.is_some() { Note::Call(id) } else { Note::Use(id) },
        );
        self.macros[id].is_unread = false;
        self.spend(STEPS_OF_AN_ORIGIN)?;

        let mut tokens = self.buffer();
        let space = if definition.parts.is_empty() && definition.parameter_count.is_none() {
            let origin = self.out.expand(found.origin, name, name);
            self.spend(definition.body().len())?;
            tokens.extend(definition.body().iter().map(|token| token.from(origin)));
            take_place_of(name, &mut tokens)
        } else {
            let mut call = self.start_call();
            let space = match self.read_call(name, definition, &mut call)? {
                Some(last) => {
                    let origin = self.out.expand(found.origin, name, last);
                    self.substitute(definition, name, origin, &mut call, &mut tokens)?
                }
                None => {
                    name.flags |= PAINTED | FAULTY;
                    tokens.push(name);
                    0
                }
            };
            self.arguments.truncate(call.mark);
            self.recycle(call.raw);
            self.recycle(call.expanded);
            space
        };
        self.macros[id].is_active = true;
        self.contexts.push(Context { rest: 0..tokens.len(), tokens, owner: Some(id), space });
        Ok(())
    }

    /// The next token as it is, without taking it. There is none past an argument, a directive or a file.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<Token> {
        while let Some(context) = self.contexts.last() {
            if !context.rest.is_empty() {
                return Some(context.tokens[context.rest.start]);
            }
            if !self.leave_context() {
                return None;
            }
        }
        Some(self.reader.text().first()?.from(self.reader.origin))
    }

    /// Takes the token that [`peek`](Self::peek) gives. Within arguments, it first obeys any directives in the way.
    #[inline]
    pub(super) fn take(&mut self) -> Within<Option<Token>> {
        loop {
            if let Some(mut token) = self.peek() {
                match self.contexts.last_mut() {
                    Some(context) => context.rest.start += 1,
                    None => self.reader.next += 1,
                }
                token.flags |= mem::take(&mut self.space);
                return Ok(Some(token));
            }
            if !self.contexts.is_empty() || !self.obey_within_arguments()? {
                return Ok(None);
            }
        }
    }

    pub(super) fn at_parenthesis(&mut self) -> bool {
        self.peek().is_some_and(|next| next.kind == Kind::LeftParen)
    }

    #[inline]
    pub(super) fn buffer(&mut self) -> Vec<Token> {
        self.spare_buffers.pop().unwrap_or_default()
    }

    #[inline]
    pub(super) fn recycle(&mut self, mut buffer: Vec<Token>) {
        buffer.clear();
        self.spare_buffers.push(buffer);
    }

    /// Leaves the innermost context if it is a macro's, whose name then counts again.
    #[inline]
    fn leave_context(&mut self) -> bool {
        let Some(Context { tokens, owner: Some(id), space, .. }) =
            self.contexts.pop_if(|context| context.owner.is_some())
        else {
            return false;
        };
        self.macros[id].is_active = false;
        self.space |= space;
        self.recycle(tokens);
        true
    }
}

/// Gives the first of some tokens the spacing of the name that they replace. With no token, it returns that spacing.
#[inline]
pub(super) fn take_place_of(name: Token, tokens: &mut [Token]) -> u8 {
    let space = name.flags & (SPACE | LINE);
    let Some(first) = tokens.first_mut() else { return space };
    first.flags = first.flags & !SPACE | space;
    0
}

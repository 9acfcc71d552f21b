//! Finding the uses of macros, reading their arguments, and scanning the result again.

use std::mem;
use std::ops::Range;

use super::definition::Definition;
use super::macros::Body;
use super::token::{FAULTY, LINE, PAINTED, SPACE, Token, WRITTEN_SPACE};
use super::{Note, Preprocessor, Within};
use crate::Kind;

/// How deep uses of macros may lie in each other's arguments.
const DEEPEST_ARGUMENT: u32 = 1024;
const LEVELS_PER_CHECK: u32 = 8;
const STACK_RESERVE: usize = 128 << 10;
const STACK_SEGMENT: usize = 1 << 20;

/// What an origin costs, in steps.
pub(super) const STEPS_OF_AN_ORIGIN: usize = 4;

/// Tokens that are read before the rest of the file.
pub(super) struct Context {
    tokens: Vec<Token>,
    rest: Range<usize>,
    /// The macro that they came from. With none they are an argument or a directive, and nothing is read past them.
    owner: Option<u32>,
    /// The spacing that the token after them gets.
    space: u8,
}

/// One argument, as ranges of its use's two buffers.
#[derive(Clone)]
pub(super) struct Argument {
    pub(super) raw: Range<usize>,
    /// The spacing that its first token keeps after `, ##`.
    pub(super) space_before: u8,
    pub(super) has_macros: bool,
    /// Once it has been expanded: the result, and the spacing that is left over at its end.
    pub(super) expanded: Option<(Range<usize>, u8)>,
}

/// One use of a macro that takes arguments.
pub(super) struct Call {
    pub(super) raw: Vec<Token>,
    pub(super) expanded: Vec<Token>,
    /// Where its arguments start on their stack.
    pub(super) mark: usize,
    /// The variable arguments are not even there as an empty one.
    pub(super) omits_others: bool,
}

impl<'a> Preprocessor<'a> {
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
        let space = match self.depth.is_multiple_of(LEVELS_PER_CHECK) {
            true => stacker::maybe_grow(STACK_RESERVE, STACK_SEGMENT, || {
                self.expand_apart(tokens, rest, out)
            }),
            false => self.expand_apart(tokens, rest, out),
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
        Ok(out)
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
            self.space |= if is_respaced && self.peek().is_some_and(|next| next.has(WRITTEN_SPACE))
            {
                SPACE
            } else {
                0
            };
            out.push(name);
            return Ok(());
        }
        self.note(name, Note::Use(id));
        self.macros[id].was_expanded = true;
        self.spend(STEPS_OF_AN_ORIGIN)?;

        let mut tokens = self.buffer();
        let space = if definition.parts.is_empty() && definition.parameter_count.is_none() {
            let origin = self.out.expand(found.origin, name, name);
            self.spend(definition.body().len())?;
            tokens.extend(definition.body().iter().map(|token| token.from(origin)));
            take_place_of(name, &mut tokens)
        } else {
            let (raw, expanded, mark) = (self.buffer(), self.buffer(), self.arguments.len());
            let mut call = Call { raw, expanded, mark, omits_others: false };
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
            self.arguments.truncate(mark);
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
            self.leave_context().then_some(())?;
        }
        Some(self.reader.text().first()?.from(self.reader.origin))
    }

    /// Takes the token that [`peek`](Self::peek) gives. Within arguments, it first obeys any directives in the way.
    #[inline]
    pub(super) fn take(&mut self) -> Within<Option<Token>> {
        loop {
            if let Some(mut token) = self.peek() {
                *self
                    .contexts
                    .last_mut()
                    .map_or(&mut self.reader.next, |context| &mut context.rest.start) += 1;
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

    /// Reads the arguments, if the macro takes any. It returns the last token of the use, or `None` after an error.
    fn read_call(
        &mut self,
        name: Token,
        definition: &Definition,
        call: &mut Call,
    ) -> Within<Option<Token>> {
        let Some(wanted) = definition.parameter_count.map(|count| count as usize) else {
            return Ok(Some(name));
        };
        let most = if definition.is_variadic { wanted } else { usize::MAX };
        let Some(last) = self.read_arguments(most, call)? else {
            let message = format!("the arguments of `{}` have no `)`", self.out.spelling(name));
            return self.error(name, message).map(|()| None);
        };

        let given = self.arguments.len() - call.mark;
        let is_bare = given == 1 && call.raw.is_empty();
        if definition.is_variadic && given + 1 == wanted {
            self.end_argument(call.raw.len(), false, &mut call.raw);
            call.omits_others = true;
        } else if given == wanted || is_bare && wanted == 0 {
            call.omits_others =
                is_bare && definition.is_variadic && self.setting.dialect.drops_lone_comma;
        } else {
            let least = wanted - usize::from(definition.is_variadic);
            let (name_text, plural) = (self.out.spelling(name), if least == 1 { "" } else { "s" });
            let more = if definition.is_variadic { " or more" } else { "" };
            let given = if is_bare { 0 } else { given };
            let message =
                format!("`{name_text}` takes {least} argument{plural}{more}, but is given {given}");
            return self.error(name, message).map(|()| None);
        }
        Ok(Some(last))
    }

    /// Reads from `(` to `)`, and returns that. The last of the `most` arguments takes all that are left.
    pub(super) fn read_arguments(&mut self, most: usize, call: &mut Call) -> Within<Option<Token>> {
        self.take()?;
        let (mut start, mut has_macros, mut depth) = (0, false, 0_usize);
        while let Some(mut token) = self.take()? {
            match token.kind {
                Kind::LeftParen => depth += 1,
                Kind::RightParen if depth == 0 => {
                    self.end_argument(start, has_macros, &mut call.raw);
                    self.spend(call.raw.len() + self.arguments.len() - call.mark)?;
                    return Ok(Some(token));
                }
                Kind::RightParen => depth -= 1,
                Kind::Comma if depth == 0 && self.arguments.len() - call.mark + 1 < most => {
                    self.end_argument(start, mem::take(&mut has_macros), &mut call.raw);
                    start = call.raw.len();
                    continue;
                }
                _ if self.macros.has(&token) && !token.has(PAINTED) => {
                    let is_active =
                        self.macros.get(token.symbol).is_some_and(|id| self.macros[id].is_active);
                    token.flags |= if is_active { PAINTED } else { 0 };
                    has_macros |= !is_active;
                }
                _ => {}
            }
            call.raw.push(token);
        }
        self.spend(call.raw.len()).map(|()| None)
    }

    #[inline]
    fn end_argument(&mut self, start: usize, has_macros: bool, raw: &mut [Token]) {
        let counts = if self.setting.dialect.is_clang { SPACE } else { WRITTEN_SPACE };
        let space_before =
            if raw.get(start).is_some_and(|first| first.has(counts)) { SPACE } else { 0 };
        raw.get_mut(start).into_iter().for_each(|first| first.flags &= !(SPACE | LINE));
        self.arguments.push(Argument {
            raw: start..raw.len(),
            space_before,
            has_macros,
            expanded: None,
        });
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

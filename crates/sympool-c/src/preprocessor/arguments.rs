//! Reading the arguments of a macro's use.

use std::mem;
use std::ops::Range;

use super::definition::Definition;
use super::token::{LINE, PAINTED, SPACE, Token, WRITTEN_SPACE};
use super::{Preprocessor, Within};
use crate::Kind;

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

impl Preprocessor<'_> {
    /// A use whose arguments are yet to be read.
    #[inline]
    pub(super) fn start_call(&mut self) -> Call {
        Call {
            raw: self.buffer(),
            expanded: self.buffer(),
            mark: self.arguments.len(),
            omits_others: false,
        }
    }

    /// Reads the arguments, if the macro takes any. It returns the last token of the use, or `None` after an error.
    pub(super) fn read_call(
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
        let mut start = 0;
        let mut has_macros = false;
        let mut depth = 0_usize;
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
        if let Some(first) = raw.get_mut(start) {
            first.flags &= !(SPACE | LINE);
        }
        self.arguments.push(Argument {
            raw: start..raw.len(),
            space_before,
            has_macros,
            expanded: None,
        });
    }
}

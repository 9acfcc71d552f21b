//! Initializers. A designator names a member of the current object, so the parser must know which
//! object each value fills, also where braces are left out.

use sympool_workspace::Usage;

use super::{Parsed, Parser};
use crate::log::Mark;
use crate::names::Detail;
use crate::stream::Name;
use crate::types::{DEEPEST_AGGREGATE, Operand, Ty, Type, Types};
use crate::{Entity, Kind};

/// A place in an array or a record.
#[derive(Clone, Copy)]
struct Step {
    aggregate: Type,
    index: u32,
}

/// The object that the next value of one braced list fills.
struct Cursor {
    /// The place in the list's own object.
    outermost: Step,
    /// The way on from there, through designators or omitted braces.
    inner: Vec<Step>,
    /// Cleared by a guess, such as the length of an array. Nothing is reported on a guess.
    is_sure: bool,
    /// The member or the variable that is the list's own object.
    holder: Option<Entity>,
}

impl Step {
    fn first_of(aggregate: Type) -> Step {
        Step { aggregate, index: 0 }
    }

    /// The type at this place, or `None` past the end.
    fn object(self, types: &Types) -> Option<Ty> {
        match self.aggregate {
            Type::Array(element, length) => {
                length.is_none_or(|length| self.index < length).then_some(element)
            }
            Type::Record(record) => Some(types.record(record).fields.get(self.index as usize)?.ty),
            _ => None,
        }
    }
}

impl Cursor {
    fn innermost(&mut self) -> &mut Step {
        self.inner.last_mut().unwrap_or(&mut self.outermost)
    }

    fn object(&mut self, types: &Types) -> Ty {
        self.innermost().object(types).unwrap_or(types.unknown)
    }

    /// The innermost member or variable that the current object is, or is an element of.
    fn holder(&self, types: &Types) -> Option<Entity> {
        for step in self.inner.iter().rev().chain([&self.outermost]) {
            if let Type::Record(record) = step.aggregate {
                return types.record(record).fields.get(step.index as usize)?.entity;
            }
        }
        self.holder
    }

    fn advance(&mut self, types: &Types) {
        loop {
            let step = self.innermost();
            step.index = match step.aggregate {
                Type::Record(record) if types.record(record).is_union => u32::MAX,
                _ => step.index.saturating_add(1),
            };
            if step.object(types).is_some() || self.inner.pop().is_none() {
                return;
            }
        }
    }

    /// Goes into the current object until it is one that a value of this type fills whole.
    fn omit_braces(&mut self, value: Ty, types: &Types) {
        while self.inner.len() < DEEPEST_AGGREGATE {
            let object = self.object(types);
            let aggregate = types.get(object);
            match (aggregate, types.get(value)) {
                (Type::Array(element, _), Type::Array(..))
                    if is_character(element, value, types) =>
                {
                    return;
                }
                (Type::Record(_), _) if object.unqualified() == value.unqualified() => return,
                (Type::Unknown, _) => break,
                // What builtins give is seldom a record.
                (Type::Record(_), Type::Unknown) => self.is_sure = false,
                (Type::Array(_, length), _) => self.is_sure &= length.is_some(),
                (Type::Record(_), _) => {}
                _ => return,
            }
            self.inner.push(Step::first_of(aggregate));
        }
        self.is_sure = false;
    }

    /// Before `{ .name`: leaves an array of scalars whose end is not known, since it must be here.
    fn leave_endless_array(&mut self, types: &Types) {
        if let Some(&Step { aggregate: Type::Array(element, None), .. }) = self.inner.last()
            && !matches!(types.get(element), Type::Record(_))
        {
            self.inner.pop();
            self.advance(types);
        }
    }
}

/// Whether an array of `element` is one that a string of type `string` fills.
fn is_character(element: Ty, string: Ty, types: &Types) -> bool {
    let size = |ty: Ty| types.as_scalar(ty).map(|scalar| types.machine.size_of(scalar));
    size(element).is_some() && size(element) == types.target(string).and_then(size)
}

impl Parser<'_> {
    /// Parses the initializer of an object. A braced list gives an open array its length.
    pub(super) fn initializer(&mut self, ty: Ty, holder: Option<Entity>) -> Parsed<Operand> {
        if self.at(Kind::LeftBrace) {
            return self.braced(ty, true, holder).map(Operand::from);
        }
        let value = self.assignment()?;
        self.log.store(value.mark(), holder);
        Ok(value)
    }

    fn braced(&mut self, ty: Ty, is_sure: bool, holder: Option<Entity>) -> Parsed<Ty> {
        self.nested(|parser| {
            parser.bump();
            let outermost = Step::first_of(parser.types.get(ty));
            let mut cursor = Cursor { outermost, inner: Vec::new(), is_sure, holder };
            let mut length = Some(0);
            while parser.before(Kind::RightBrace) {
                parser.list_item(&mut cursor, is_sure)?;
                let filled = cursor.outermost.index.saturating_add(1);
                length = length.filter(|_| cursor.is_sure).map(|length: u32| length.max(filled));
                cursor.advance(&parser.types);
                if !parser.eat(Kind::Comma) {
                    break;
                }
            }
            parser.expect(Kind::RightBrace)?;
            Ok(match outermost.aggregate {
                // The one value of `char s[] = { "text" }` is not one element.
                Type::Array(element, None)
                    if length != Some(1) || parser.types.as_scalar(element).is_none() =>
                {
                    parser.types.array_of(element.with(ty.qualifiers()), length)
                }
                _ => ty,
            })
        })
    }

    fn list_item(&mut self, cursor: &mut Cursor, list_is_sure: bool) -> Parsed {
        let old_style = self.token.name().filter(|_| self.peek().kind == Kind::Colon);
        if old_style.is_some() || self.at(Kind::Dot) || self.at(Kind::LeftBracket) {
            cursor.inner.clear();
            cursor.is_sure = list_is_sure;
            match old_style {
                Some(name) => {
                    self.bump();
                    self.bump();
                    self.designate_member(cursor, name);
                }
                None => self.designators(cursor)?,
            }
        } else if self.at(Kind::LeftBrace) && self.peek().kind == Kind::Dot {
            cursor.leave_endless_array(&self.types);
        }

        if self.at(Kind::LeftBrace) {
            self.braced(cursor.object(&self.types), cursor.is_sure, cursor.holder(&self.types))?;
        } else {
            let value = self.assignment()?;
            cursor.omit_braces(value.ty, &self.types);
            if value.mark() != Mark::NONE {
                self.log.store(value.mark(), cursor.holder(&self.types));
            }
        }
        Ok(())
    }

    fn designators(&mut self, cursor: &mut Cursor) -> Parsed {
        loop {
            if self.bump().kind == Kind::Dot {
                let name = self.expect_name("the name of a member")?;
                self.designate_member(cursor, name);
            } else {
                let mut index = self.constant_expression()?.value();
                if self.eat(Kind::Ellipsis) {
                    index = self.constant_expression()?.value();
                }
                self.expect(Kind::RightBracket)?;
                let index = index.and_then(|index| index.try_into().ok());
                // Every element has the same type, so only a length or an inner array's end is in doubt.
                cursor.is_sure &= index.is_some();
                cursor.innermost().index = index.unwrap_or(0);
            }
            if !self.at(Kind::Dot) && !self.at(Kind::LeftBracket) {
                // Old GNU C writes `[1] value`.
                self.eat(Kind::Equal);
                return Ok(());
            }
            let object = cursor.object(&self.types);
            cursor.inner.push(Step::first_of(self.types.get(object)));
        }
    }

    /// Moves the cursor to a member of its innermost record, through any anonymous ones.
    fn designate_member(&mut self, cursor: &mut Cursor, name: Name) {
        let aggregate = cursor.innermost().aggregate;
        let holder = self.types.intern(aggregate);
        let (member, mark) = self.member(holder, name, cursor.is_sure);
        self.log.set_usage(mark, Usage::Write);
        let detail = member.map(|member| member.detail);
        let Some(Detail::Field(owner, place)) = detail else {
            cursor.innermost().index = u32::MAX;
            return;
        };
        let depth = cursor.inner.len();
        // If the way is too long to follow, nothing is known of what comes after the member.
        let mut own_place = u32::MAX;
        for (record, index) in self.types.way_out((owner, place)).take(DEEPEST_AGGREGATE) {
            if aggregate == Type::Record(record) {
                own_place = index;
                break;
            }
            cursor.inner.push(Step { aggregate: Type::Record(record), index });
        }
        cursor.inner[depth..].reverse();
        match depth.checked_sub(1) {
            Some(last) => cursor.inner[last].index = own_place,
            None => cursor.outermost.index = own_place,
        }
    }
}

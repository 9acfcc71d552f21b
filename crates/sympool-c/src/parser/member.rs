//! Declaring the members of structs and unions, and finding them again.

use std::mem;

use sympool_scope::{Binding, BindingId, Scope};

use super::declarator::Naming;
use super::scopes::declaration;
use super::specifier::Specifiers;
use super::{Parsed, Parser};
use crate::keyword::Keyword;
use crate::log::Mark;
use crate::names::Detail;
use crate::stream::{Name, Token};
use crate::types::{Field, Operand, Qualifiers, RecordId, Ty, Type};
use crate::{C, Kind, Meaning, NameKind, Namespace, ScopeKind};

/// How many records are searched for a member that Microsoft's extensions bring in.
const MOST_BORROWED: usize = 256;
/// The members of anonymous records are suggested only up to this many.
const MOST_SUGGESTED: usize = 256;

impl Parser<'_> {
    /// Parses `{ … }`. If it repeats the definition of `original`, its members are the same entities.
    pub(super) fn record_body(&mut self, record: RecordId, original: Option<RecordId>) -> Parsed {
        self.open_innermost();
        self.enter(ScopeKind::Members);
        self.types.record_mut(record).members = Some(self.open_innermost());
        self.bump();
        let first_awaited = self.awaited_members.len();
        while self.before(Kind::RightBrace) {
            if self.recovering(|parser| parser.member_declaration(record)).is_none() {
                self.types.record_mut(record).is_damaged = true;
            }
        }
        self.expect(Kind::RightBrace)?;
        self.leave();

        if let Some(original) = original {
            self.repeat_members(record, original);
        }
        // What is not found may be a member of a record around this one.
        for (name, mark) in self.awaited_members.split_off(first_awaited) {
            match self.find_member(record, name).map(|member| member.data().entity) {
                Some(entity) => self.log.entries[mark.0 as usize].entity = Some(entity),
                None if self.innermost_kind() == Some(ScopeKind::Members) => {
                    self.awaited_members.push((name, mark))
                }
                None => {}
            }
        }
        Ok(())
    }

    fn repeat_members(&mut self, record: RecordId, original: RecordId) {
        self.types.record_mut(original).is_damaged |= self.dialect.standard.year() < 2023;
        let own = self.own_members(record).into_iter().flat_map(Scope::bindings).map(Binding::id);
        for member in
            own.chain(self.types.record(record).indirect.values().copied()).collect::<Vec<_>>()
        {
            let Some(first) = self.find_member(original, self.name_of(member)) else { continue };
            let first = first.data().entity;
            let own = mem::replace(&mut self.table[member].entity, first);
            if self.keep.log {
                let declaration = self.log.facts(own).first_declaration;
                self.log.entries[declaration.0 as usize].entity = Some(first);
                self.log.repeats.push(declaration);
                if let Detail::Field(owner, place) = self.table[member].detail {
                    self.types.record_mut(owner).fields[place as usize].entity = Some(first);
                }
            }
        }
    }

    fn member_declaration(&mut self, record: RecordId) -> Parsed {
        while self.eat_keyword(Keyword::Extension) {}
        if self.at_keyword(Keyword::StaticAssert) {
            return self.static_assertion();
        }
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        let specifiers = self.required_specifiers("a member")?;
        if self.at(Kind::Semicolon) || self.at(Kind::RightBrace) {
            if let Some(inner) =
                self.types.as_record(specifiers.ty).filter(|_| specifiers.is_untagged_record)
            {
                let place = self.add_field(record, specifiers.ty, None);
                self.adopt(record, place, inner);
            } else if let Some(inner) =
                self.types.as_record(specifiers.ty).filter(|_| self.dialect.has_microsoft_members)
            {
                self.add_field(record, specifiers.ty, None);
                self.types.record_mut(record).borrowed.push(inner);
            } else if self.types.is_unknown(specifiers.ty)
                && self.text.is_in_doubt(self.token.range)
            {
                // It may be a macro, of a header that is missing, that declares members.
                self.types.record_mut(record).is_damaged = true;
            }
        } else {
            self.member_declarator(record, &specifiers)?;
            while self.eat(Kind::Comma) {
                self.member_declarator(record, &specifiers)?;
            }
        }
        // Both compilers let the last member go without its `;`.
        if self.at(Kind::RightBrace) { Ok(()) } else { self.expect_semicolon() }
    }

    fn member_declarator(&mut self, record: RecordId, specifiers: &Specifiers) -> Parsed {
        let (name, ty, mut attributes) = if self.at(Kind::Colon) {
            (None, specifiers.ty, specifiers.attributes)
        } else {
            let declarator = self.declarator(specifiers, Naming::Named)?;
            (declarator.name, declarator.ty, declarator.attributes)
        };
        let width =
            if self.eat(Kind::Colon) { Some(self.constant_expression()?.value()) } else { None };
        attributes |= self.attributes()?;
        if attributes.changes_layout
            || width.is_some_and(|bits| bits.is_none() || !self.types.machine.has_usual_bit_fields)
        {
            self.types.record_mut(record).forget_layout();
        }
        let width = width.flatten().map(|bits| bits as u64);

        let Some(name) = name else {
            let layout = self.types.layout(ty);
            self.types.record_mut(record).place(layout, width, false);
            return Ok(());
        };
        let place = self.add_field(record, ty, width);
        let ty = if width.is_some_and(|bits| bits < 8 * u64::from(self.types.machine.int)) {
            ty.with(Qualifiers::NARROW)
        } else {
            ty
        };
        let meaning =
            Meaning { detail: Detail::Field(record, place), ..self.fresh(NameKind::Member, ty) };
        self.types.record_mut(record).fields[place as usize].entity = Some(meaning.entity);
        let (binding, earlier) =
            match self.table.declare(declaration(Namespace::Member, name, meaning)) {
                Ok(binding) => {
                    (binding, self.types.record(record).indirect.get(&name.symbol).copied())
                }
                Err(again) => {
                    let earlier = again.earlier().id();
                    (again.shadow(), Some(earlier))
                }
            };
        self.log_declaration(name, binding, true);
        if let Some(earlier) = earlier {
            self.report.duplicate_member(name, self.name_of(earlier).range);
        }
        Ok(())
    }

    fn add_field(&mut self, record: RecordId, ty: Ty, width: Option<u64>) -> u32 {
        let layout = self.types.layout(ty);
        let record = self.types.record_mut(record);
        let offset = record.place(layout, width, true);
        record.fields.push(Field { ty, offset, entity: None });
        record.fields.len() as u32 - 1
    }

    /// Makes the members of an anonymous record members of its host too.
    fn adopt(&mut self, host: RecordId, place: u32, inner: RecordId) {
        self.types.record_mut(inner).host = Some((host, place));
        let borrowed = mem::take(&mut self.types.record_mut(inner).borrowed);
        self.types.record_mut(host).borrowed.extend(borrowed);
        let mut added = mem::take(&mut self.types.record_mut(inner).indirect);
        let mut present = mem::take(&mut self.types.record_mut(host).indirect);
        let own = self.own_members(inner).into_iter().flat_map(Scope::bindings);
        added.extend(own.map(|member| (member.name(), member.id())));

        // Each step walks the smaller side, which keeps deep and wide nests from going quadratic.
        let mut clashes: Vec<(BindingId, BindingId)> = Vec::new();
        if let Some(direct) = self.own_members(host) {
            if added.len() <= place as usize {
                let clash = |(&name, &new)| Some((direct.get(Namespace::Member, name)?.id(), new));
                clashes.extend(added.iter().filter_map(clash));
            } else {
                clashes.extend(
                    direct.bindings().filter_map(|old| Some((old.id(), *added.get(&old.name())?))),
                );
            }
        }
        if added.len() > present.len() {
            mem::swap(&mut added, &mut present);
        }
        for (name, one) in added {
            clashes.extend(present.insert(name, one).map(|other| (one.min(other), one.max(other))));
        }
        self.types.record_mut(host).indirect = present;

        clashes.sort_unstable_by_key(|&(earlier, later)| (later, earlier));
        for (earlier, later) in clashes {
            self.report.duplicate_member(self.name_of(later), self.name_of(earlier).range);
        }
    }

    fn name_of(&self, binding: BindingId) -> Name {
        let binding = self.table.table().binding(binding);
        Name { symbol: binding.name(), range: binding.range() }
    }

    #[inline]
    fn own_members(&self, record: RecordId) -> Option<Scope<'_, C>> {
        self.table.table().try_scope(self.types.record(record).members?)
    }

    #[inline]
    fn find_member(&self, record: RecordId, name: Name) -> Option<Binding<'_, C>> {
        self.own_members(record)?.get(Namespace::Member, name.symbol).or_else(|| {
            let (outermost, _) = self.types.way_out((record, 0)).last()?;
            let member = *self.types.record(outermost).indirect.get(&name.symbol)?;
            let member = self.table.table().try_binding(member)?;
            let Detail::Field(owner, place) = member.data().detail else { return None };
            let within = || self.types.way_out((owner, place)).any(|(around, _)| around == record);
            (record == outermost || within()).then_some(member)
        })
    }

    /// Looks in the records that one has as anonymous members by a tag or a typedef.
    #[cold]
    fn find_borrowed(&self, record: RecordId, name: Name) -> Option<Binding<'_, C>> {
        let borrowed_by = |record| self.types.record(record).borrowed.iter().take(MOST_BORROWED);
        let mut pending: Vec<RecordId> = borrowed_by(record).copied().collect();
        // Records share those that they borrow, so following every path could take exponential time.
        for _ in 0..MOST_BORROWED {
            let next = pending.pop()?;
            if let Some(member) = self.find_member(next, name) {
                return Some(member);
            }
            pending.extend(borrowed_by(next));
        }
        None
    }

    /// Parses the name after `.` or `->`, and returns the member.
    pub(super) fn member_access(&mut self, object: Operand, operator: Token) -> Parsed<Operand> {
        let name = self.expect_name("the name of a member")?;
        let target = self.types.target(object.ty);
        let holder = target.unwrap_or(object.ty);
        if target.is_some() != (operator.kind == Kind::Arrow)
            && self.types.as_record(holder).is_some()
        {
            self.report.wrong_member_operator(operator.range, target.is_some());
        }
        let (member, mark) = self.member(holder, name, true);
        let whole =
            if operator.kind == Kind::Dot { object.mark() } else { self.log.follow(object.mark()) };
        self.log.set_holder(mark, whole);
        let ty = member.map_or(self.types.unknown, |member| member.ty.with(holder.qualifiers()));
        Ok(Operand::marked(ty, mark))
    }

    /// Resolves a use of a member. A failure is reported if the type is known and `is_sure`.
    #[inline]
    pub(super) fn member(
        &mut self,
        holder: Ty,
        name: Name,
        is_sure: bool,
    ) -> (Option<Meaning>, Mark) {
        let found = self.types.as_record(holder).and_then(|record| {
            self.find_member(record, name).or_else(|| self.find_borrowed(record, name))
        });
        let Some((binding, meaning)) = found.map(|member| (member.id(), *member.data())) else {
            self.missing_member(if is_sure { holder } else { self.types.unknown }, name);
            return (None, self.unresolved(name, NameKind::Member));
        };
        (Some(meaning), self.refer_to(binding, name))
    }

    #[cold]
    fn missing_member(&mut self, holder: Ty, name: Name) {
        let is_in_doubt = self.text.is_in_doubt(name.range);
        let id = match self.types.get(holder) {
            Type::Unknown => return,
            Type::Record(id) => id,
            _ if is_in_doubt => return,
            _ => return self.report.not_a_record(name),
        };
        let record = self.types.record(id);
        let table = self.table.table();
        let pool = self.stream.pool();
        let scope = record.members.map(|scope| table.try_scope(scope));
        if record.is_damaged || scope == Some(None) || is_in_doubt && scope.is_none() {
            return;
        }
        let own = scope.flatten().into_iter().flat_map(Scope::bindings).map(Binding::name);
        // The order of a map depends on the symbols, and they on the order of threads.
        let mut indirect = Vec::new();
        if record.indirect.len() <= MOST_SUGGESTED {
            indirect.extend(&record.indirect);
        }
        indirect.sort_unstable_by_key(|member| member.1);
        let similar = self.suggester.among_in(
            pool,
            name.symbol,
            own.chain(indirect.into_iter().map(|member| *member.0)),
        );
        self.report.no_such_member(name, record, similar.map(|similar| pool.resolve(similar)));
    }
}

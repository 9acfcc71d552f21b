//! Structs and unions.

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;
use sympool_scope::{BindingId, ScopeId, TextRange};

use super::{DEEPEST_AGGREGATE, Ty, Type, Types};
use crate::Entity;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RecordId(u32);

/// Size and alignment in bytes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) size: u64,
    pub(crate) align: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) ty: Ty,
    /// In bytes from the start of its own record, if that is known.
    pub(crate) offset: Option<u64>,
    /// An anonymous record has none.
    pub(crate) entity: Option<Entity>,
}

pub(crate) struct Record {
    pub(crate) is_union: bool,
    /// Its tag, or else its keyword.
    pub(crate) range: TextRange,
    pub(crate) is_tagged: bool,
    /// The scope of its own members, from its opening brace on.
    pub(crate) members: Option<ScopeId>,
    /// What an initializer fills, in order: named members and anonymous records.
    pub(crate) fields: Vec<Field>,
    /// The record of which this one is an anonymous member, and its place among the fields there.
    pub(crate) host: Option<(RecordId, u32)>,
    /// The members of the anonymous records within, at any depth. The host takes this map over, so
    /// that each member is in one map only.
    pub(crate) indirect: FxHashMap<Symbol, BindingId>,
    /// The records that it has as anonymous members by a tag or a typedef, at any depth. Many may have the same one.
    pub(crate) borrowed: Vec<RecordId>,
    /// Whether a syntax error may have cost it members.
    pub(crate) is_damaged: bool,
    /// The bits taken so far and the alignment, while both are known.
    extent: Option<(u64, u64)>,
}

impl Record {
    pub(crate) fn layout(&self) -> Option<Layout> {
        let (bits, align) = self.extent.filter(|_| self.members.is_some())?;
        Some(Layout { size: bits.div_ceil(8).next_multiple_of(align), align })
    }

    /// For an attribute or a width whose effect on the layout is not worked out.
    pub(crate) fn forget_layout(&mut self) {
        self.extent = None;
    }

    /// Makes room for a field, or for `width` bits of one, and returns its offset in bytes.
    pub(crate) fn place(
        &mut self,
        field: Option<Layout>,
        width: Option<u64>,
        is_named: bool,
    ) -> Option<u64> {
        let ((taken, align), field) = self.extent.take().zip(field)?;
        let unit = 8 * field.align;
        let bits = width.or(field.size.checked_mul(8))?;
        let start = match width {
            _ if self.is_union => 0,
            Some(width) if width > 0 && width <= unit - taken % unit => taken,
            _ => taken.checked_next_multiple_of(unit)?,
        };
        let align = if is_named { align.max(field.align) } else { align };
        self.extent = Some((taken.max(start.checked_add(bits)?), align));
        Some(start / 8)
    }
}

impl Types {
    pub(crate) fn new_record(&mut self, is_union: bool, range: TextRange, is_tagged: bool) -> Ty {
        self.records.push(Record {
            is_union,
            range,
            is_tagged,
            members: None,
            fields: Vec::new(),
            host: None,
            indirect: FxHashMap::default(),
            borrowed: Vec::new(),
            is_damaged: false,
            extent: Some((0, 1)),
        });
        self.intern(Type::Record(RecordId(self.records.len() as u32 - 1)))
    }

    #[inline]
    pub(crate) fn as_record(&self, ty: Ty) -> Option<RecordId> {
        if let Type::Record(record) = self.get(ty) { Some(record) } else { None }
    }

    #[inline]
    pub(crate) fn record(&self, id: RecordId) -> &Record {
        &self.records[id.0 as usize]
    }

    pub(crate) fn record_mut(&mut self, id: RecordId) -> &mut Record {
        &mut self.records[id.0 as usize]
    }

    /// The offset of a field in `outer`, which is its record or has that as an anonymous member.
    pub(crate) fn offset_in(&self, outer: RecordId, field: (RecordId, u32)) -> Option<u64> {
        let mut offset: u64 = 0;
        for (id, place) in self.way_out(field).take(DEEPEST_AGGREGATE) {
            // An attribute after the body can move every field.
            let record = Some(self.record(id)).filter(|record| record.extent.is_some())?;
            offset = offset.checked_add(record.fields[place as usize].offset?)?;
            if id == outer {
                return Some(offset);
            }
        }
        None
    }

    /// The way out from a field through the anonymous records around it.
    pub(crate) fn way_out(&self, field: (RecordId, u32)) -> impl Iterator<Item = (RecordId, u32)> {
        std::iter::successors(Some(field), |&(record, _)| self.record(record).host)
    }
}

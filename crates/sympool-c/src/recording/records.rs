//! The records of a piece.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_workspace::{Record, ThingId, Usage};

use super::Recording;
use super::keys::{IS_IN_PROTOTYPE, IS_LOCAL, IS_TENTATIVE, Known, derived};
use super::pieces::{Piece, Stretch};
use super::places::{Spot, Whereabouts};
use crate::NameKind;
use crate::log::Extent;
use crate::preprocessor::Note;
use crate::text::{Text, range_of};

/// Takes a record, and where it is among the parser's ranges.
pub(crate) type Take<'a> = &'a mut dyn FnMut(Record, TextSize);

/// The declarations of a stretch that have others in them.
struct Owners {
    /// By their starts, and the outer first. Each has the index of the one around it.
    nested: Vec<(Extent, Option<usize>)>,
    /// The index of each, by where its name is.
    by_name: FxHashMap<TextSize, usize>,
}

/// Most names in a macro's body are merely read. Without the macro's use, a function has one record of each.
#[inline]
pub(super) fn keeps_site(usage: Usage) -> bool {
    usage > Usage::Read
}

/// The number of the macro that a note is about, and its usage. The parameters of a macro come with its definition.
#[inline]
pub(super) fn meaning_of_note(note: Note) -> Option<(Option<u32>, Usage)> {
    match note {
        Note::Definition { id, .. } => Some((Some(id), Usage::Definition)),
        Note::Call(id) => Some((Some(id), Usage::Call)),
        Note::Use(id) | Note::UnexpandedUse { id, .. } => Some((Some(id), Usage::Mention)),
        Note::Undefined => Some((None, Usage::Mention)),
        Note::Parameter | Note::ParameterUse => None,
    }
}

impl Recording<'_> {
    /// Hands over the records of all names or of one, but for the unexamined ones. It needs no pieces.
    pub(crate) fn visit_examined(&self, only: Option<Symbol>, take: Take<'_>) {
        let all = Stretch {
            entries: 0..self.log.entries.len(),
            extents: 0..self.log.extents.len(),
            notes: 0..self.notes().len(),
        };
        self.visit_stretch(&all, |name, _| only.is_none_or(|only| only == name), take);
    }

    pub(super) fn visit(&self, piece: &Piece, take: Take<'_>) {
        match piece {
            Piece::Written(stretch) => self.visit_stretch(stretch, |_, is_pasted| !is_pasted, take),
            Piece::Pasted(stretch) => self.visit_stretch(stretch, |_, is_pasted| is_pasted, take),
            Piece::Words(reading) => self.visit_words(*reading, take),
        }
    }

    /// `is_wanted` is given each name, and whether it is pasted.
    fn visit_stretch(
        &self,
        stretch: &Stretch,
        is_wanted: impl Fn(Symbol, bool) -> bool,
        take: Take<'_>,
    ) {
        let owners = Owners::new(self, &self.log.extents[stretch.extents.clone()]);
        for index in stretch.entries.clone() {
            let entry = &self.log.entries[index];
            let place = self.locate(entry);
            if is_wanted(entry.name.symbol, place.is_pasted) {
                take(self.record_of_entry(index, place, &owners), entry.name.range.start());
            }
        }
        for index in stretch.notes.clone() {
            let noted = &self.notes()[index];
            let (place, at) = (self.locate_token(noted.token), range_of(noted.at).start());
            let Some((id, usage)) = meaning_of_note(noted.note) else { continue };
            let record = || {
                self.record(
                    noted.name,
                    place,
                    NameKind::Macro,
                    usage,
                    id.map(|id| self.keys.of_macro(id)),
                )
            };
            if let Note::Definition { directive, .. } = noted.note {
                let mut record = record();
                record.same_as = self.keys.repeated_notes.get(&index).copied();
                self.visit_macro(record, place.written.reading, directive, &mut |record| {
                    if is_wanted(record.name, false) {
                        take(record, at);
                    }
                });
            } else if is_wanted(noted.name, place.is_pasted) {
                let mut record = record();
                // It stands just before that token, so a macro that starts a declaration is not within it.
                let around =
                    at.checked_sub(TextSize::new(1)).and_then(|before| owners.around(before));
                record.within = around.and_then(|owner| self.id_of_owner(&owners, owner));
                take(record, at);
            }
        }
    }

    fn record_of_entry(&self, index: usize, place: Whereabouts, owners: &Owners) -> Record {
        let entry = &self.log.entries[index];
        let known = entry.entity.map(|entity| self.keys.of_entity(entity));
        let mut record = self.record(entry.name.symbol, place, entry.kind, entry.usage, known);
        record.stored_in = entry.stored_in.and_then(|holder| {
            Some(ThingId {
                name: self.log.name_of(holder)?,
                key: self.keys.of_entity(holder).key(NameKind::Variable),
            })
        });
        let (at, declares) = (entry.name.range.start(), entry.usage.declares());
        let own = owners.by_name.get(&at).copied().filter(|_| declares);
        let around = own.map_or_else(|| owners.around(at), |own| owners.nested[own].1);
        record.within = around.and_then(|owner| self.id_of_owner(owners, owner));
        if declares {
            let extent = own.and_then(|own| self.locate_extent(owners.nested[own].0.range));
            record.extent =
                extent.filter(|it| it.reading == place.outermost.reading).map(|it| it.range);
            record.container = record.within.map(|owner| owner.name);
            record.same_as = self.keys.repeated_entries.get(&index).copied();
        }
        record
    }

    fn id_of_owner(&self, owners: &Owners, owner: usize) -> Option<ThingId> {
        let entry = self.log.get(owners.nested[owner].0.declaration)?;
        Some(ThingId {
            name: entry.name.symbol,
            key: self.keys.of_entity(entry.entity?).key(entry.kind),
        })
    }

    fn record(
        &self,
        name: Symbol,
        place: Whereabouts,
        kind: NameKind,
        usage: Usage,
        known: Option<Known>,
    ) -> Record {
        let mut record = self.bare_record(name, place.written, kind, usage);
        record.is_pasted = place.is_pasted;
        if place.written != place.outermost && keeps_site(usage) {
            record.via = Some(self.place(place.outermost));
        }
        let Some(known) = known else { return record };
        record.thing = Some(ThingId { name, key: known.key(kind) });
        record.is_tentative = known.has(IS_TENTATIVE);
        record.is_local = known.has(IS_LOCAL);
        if usage.declares() && known.has(IS_IN_PROTOTYPE) {
            record.usage = Usage::Declaration;
        }
        record
    }

    fn bare_record(&self, name: Symbol, spot: Spot, kind: NameKind, usage: Usage) -> Record {
        let mut record = Record::new(
            name,
            self.place(spot),
            usage,
            kind.for_editor(),
            self.files.nouns[kind as usize],
        );
        record.is_library = self.reading(spot).is_system;
        record
    }

    /// The definition of a macro, and its parameters.
    fn visit_macro(
        &self,
        mut record: Record,
        reading: u32,
        directive: u32,
        take: &mut dyn FnMut(Record),
    ) {
        let own_key = record.same_as.or(record.thing.map(|thing| thing.key)).unwrap_or_default();
        let (extent, definition) =
            self.expansion().readings[reading as usize].file.definition(directive);
        record.extent = Some(extent);
        take(record);
        for (written, parameter) in definition.written_parameters() {
            let Some(name) = written.symbol else { continue };
            let declares = written.range() == parameter.range();
            let usage = if declares { Usage::Definition } else { Usage::Mention };
            let mut inner = self.bare_record(
                name,
                Spot { reading, range: written.range() },
                NameKind::MacroParameter,
                usage,
            );
            let offset = parameter.range().start() - extent.start();
            inner.thing = Some(ThingId { name, key: derived(own_key, u32::from(offset).into()) });
            inner.is_local = true;
            inner.within = record.thing;
            inner.container = declares.then_some(record.name);
            take(inner);
        }
    }

    fn visit_words(&self, reading: u32, take: Take<'_>) {
        let Text::Expanded(expansion) = self.text else { return };
        expansion.readings[reading as usize].file.for_each_word(|name, range, in_macro| {
            let mut record = self.bare_record(
                name,
                Spot { reading, range },
                NameKind::Unknown,
                Usage::Unexamined,
            );
            record.within = in_macro.map(|name| ThingId { name, key: 0 });
            take(record, TextSize::new(0));
        });
    }
}

impl Owners {
    fn new(recording: &Recording<'_>, extents: &[Extent]) -> Owners {
        let mut nested: Vec<(Extent, Option<usize>)> =
            extents.iter().map(|&extent| (extent, None)).collect();
        nested.sort_by_key(|(extent, _)| (extent.range.start(), Reverse(extent.range.end())));
        let (mut open, mut by_name) = (Vec::<(usize, TextRange)>::new(), FxHashMap::default());
        for (index, (extent, around)) in nested.iter_mut().enumerate() {
            while open.pop_if(|outer| !outer.1.contains_range(extent.range)).is_some() {}
            *around = open.last().map(|outer| outer.0);
            open.push((index, extent.range));
            by_name.insert(
                recording.log.entries[extent.declaration.0 as usize].name.range.start(),
                index,
            );
        }
        Owners { nested, by_name }
    }

    /// The innermost around a place.
    fn around(&self, at: TextSize) -> Option<usize> {
        let last_begun =
            self.nested.partition_point(|(extent, _)| extent.range.start() <= at).checked_sub(1);
        let mut outwards = std::iter::successors(last_begun, |&index| self.nested[index].1);
        outwards.find(|&index| self.nested[index].0.range.contains(at))
    }
}

//! The records of a piece.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_workspace::{Record, ThingId, Usage};

use super::Recording;
use super::keys::derived;
use super::pieces::{Piece, Stretch};
use super::places::{Spot, Whereabouts};
use crate::NameKind;
use crate::log::{Extent, Mark};
use crate::preprocessor::{Note, Provenance};
use crate::text::{Text, range_of};

/// An entry of the log or a note of the preprocessor, with what other units need to know of it.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) name: Symbol,
    /// Where it is among the parser's ranges.
    at: TextSize,
    pub(super) place: Whereabouts,
    pub(super) kind: NameKind,
    pub(super) usage: Usage,
    pub(super) key: Option<u64>,
    pub(super) same_as: Option<u64>,
    pub(super) stored_in: Option<ThingId>,
    pub(super) is_tentative: bool,
    pub(super) is_local: bool,
    /// For the definition of a macro, the index of its directive.
    directive: Option<u32>,
}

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

impl Recording<'_> {
    /// Hands over all records but the unexamined ones.
    pub(crate) fn visit_examined(&self, take: Take<'_>) {
        for piece in self.pieces.iter().filter(|piece| !matches!(piece, Piece::Words(_))) {
            self.visit(piece, take);
        }
    }

    pub(super) fn visit(&self, piece: &Piece, take: Take<'_>) {
        match piece {
            Piece::Written(stretch) => self.visit_stretch(stretch, false, take),
            Piece::Pasted(stretch) => self.visit_stretch(stretch, true, take),
            Piece::Words(reading) => self.visit_words(*reading, take),
        }
    }

    #[inline]
    pub(super) fn for_each_use(&self, stretch: &Stretch, mut take: impl FnMut(Use)) {
        for index in stretch.entries.clone() {
            take(self.use_of_entry(index));
        }
        for index in stretch.notes.clone() {
            if let Some(found) = self.use_of_note(index) {
                take(found);
            }
        }
    }

    #[inline]
    pub(super) fn use_of_entry(&self, index: usize) -> Use {
        let entry = &self.log.entries[index];
        let mut found = Use::new(
            entry.name.symbol,
            entry.name.range.start(),
            self.locate(entry.name.range),
            entry.kind,
            entry.usage,
        );
        let Some(entity) = entry.entity else { return found };
        let facts = self.log.facts(entity);
        let is_tag = matches!(entry.kind, NameKind::Struct | NameKind::Union | NameKind::Enum);
        found.key = Some(self.keys.of_entity(entity, entry.kind));
        found.is_local = facts.is_local;
        found.is_tentative = is_tag && !facts.is_local && facts.first_definition == Mark::NONE;
        if entry.usage.declares() {
            if facts.is_in_prototype {
                found.usage = Usage::Declaration;
            }
            if facts.first_declaration != Mark(index as u32) {
                found.same_as = self.keys.repeated_entries.get(&index).copied();
            }
        }
        if let Some(holder) = entry.stored_in {
            let key = self.keys.of_entity(holder, NameKind::Variable);
            found.stored_in = self.log.name_of(holder).map(|name| ThingId { name, key });
        }
        found
    }

    /// The parameters of a macro come with its definition.
    #[inline]
    fn use_of_note(&self, index: usize) -> Option<Use> {
        let noted = &self.notes()[index];
        let (id, usage) = match noted.note {
            Note::Definition { id, .. } => (Some(id), Usage::Definition),
            Note::Call(id) => (Some(id), Usage::Call),
            Note::Use(id) | Note::UnexpandedUse { id, .. } => (Some(id), Usage::Mention),
            Note::Undefined => (None, Usage::Mention),
            Note::Parameter | Note::ParameterUse => return None,
        };
        let mut found = Use::new(
            noted.name,
            range_of(noted.at).start(),
            self.locate_token(noted.token),
            NameKind::Macro,
            usage,
        );
        found.key = id.map(|id| self.keys.of_macro(id));
        if let Note::Definition { directive, .. } = noted.note {
            found.directive = Some(directive);
            found.same_as = self.keys.repeated_notes.get(&index).copied();
        }
        Some(found)
    }

    fn visit_stretch(&self, stretch: &Stretch, is_pasted: bool, take: Take<'_>) {
        let owners = Owners::new(self, &self.log.extents[stretch.extents.clone()]);
        self.for_each_use(stretch, |found| {
            if found.place.is_pasted != is_pasted {
                return;
            }
            let mut record = self.record(&found);
            if let Some(directive) = found.directive {
                return self.visit_macro(&found, record, directive, take);
            }
            let own =
                found.usage.declares().then(|| owners.by_name.get(&found.at).copied()).flatten();
            if let Some(own) = own {
                let extent = self.locate_extent(owners.nested[own].0.range);
                record.extent = extent
                    .filter(|it| it.reading == found.place.outermost.reading)
                    .map(|it| it.range);
            }
            if let Some(around) =
                own.map_or_else(|| owners.around(found.at), |own| owners.nested[own].1)
            {
                let owner = self.use_of_entry(owners.nested[around].0.declaration.0 as usize);
                record.within = owner.key.map(|key| ThingId { name: owner.name, key });
                record.container = found.usage.declares().then_some(owner.name);
            }
            take(record, found.at);
        });
    }

    fn record(&self, found: &Use) -> Record {
        let Whereabouts { written, outermost, is_pasted } = found.place;
        let mut record = self.bare_record(found.name, written, found.kind, found.usage);
        record.thing = found.key.map(|key| ThingId { name: found.name, key });
        record.same_as = found.same_as;
        record.stored_in = found.stored_in;
        record.is_tentative = found.is_tentative;
        record.is_local = found.is_local;
        record.is_pasted = is_pasted;
        if written != outermost && keeps_site(found.usage) {
            record.via = Some(self.place(outermost));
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
    fn visit_macro(&self, found: &Use, mut record: Record, directive: u32, take: Take<'_>) {
        let Text::Expanded(expansion) = self.text else {
            unreachable!("only the preprocessor notes macros")
        };
        let (reading, own_key) =
            (found.place.written.reading, found.same_as.or(found.key).unwrap_or_default());
        let (extent, definition) = expansion.readings[reading as usize].file.definition(directive);
        record.extent = Some(extent);
        take(record, found.at);
        for (written, parameter) in definition.written_parameters() {
            let Some(name) = written.symbol else { continue };
            let declares = written.range() == parameter.range();
            let usage = if declares { Usage::Definition } else { Usage::Mention };
            let spot = Spot { reading, range: written.range() };
            let mut inner = self.bare_record(name, spot, NameKind::MacroParameter, usage);
            let offset = parameter.range().start() - extent.start();
            inner.thing = Some(ThingId { name, key: derived(own_key, u32::from(offset).into()) });
            inner.is_local = true;
            inner.within = record.thing;
            inner.container = declares.then_some(found.name);
            take(inner, found.at);
        }
    }

    pub(super) fn has_words(&self, reading: usize) -> bool {
        matches!(self.text, Text::Expanded(it) if it.readings[reading].provenance != Provenance::Flags)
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

impl Use {
    #[inline]
    fn new(name: Symbol, at: TextSize, place: Whereabouts, kind: NameKind, usage: Usage) -> Use {
        let (key, same_as, stored_in, directive) = (None, None, None, None);
        Use {
            name,
            at,
            place,
            kind,
            usage,
            key,
            same_as,
            stored_in,
            is_tentative: false,
            is_local: false,
            directive,
        }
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

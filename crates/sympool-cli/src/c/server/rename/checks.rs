//! What the records say against a rename.

use std::collections::{HashMap, HashSet};

use sympool::Symbol;
use sympool::diagnostics::{Span, TextRange, TextSize};
use sympool::workspace::{
    Found, Inquiry, Kind, Place, Reach, Record, RenameError, Thing, ThingId, Usage, Wanted,
};

use crate::c::CServer;

pub(super) struct Renaming<'s> {
    pub(super) inquiry: Inquiry<'s, CServer>,
    /// The open document in which it was asked for.
    file: &'s str,
    things: Vec<Thing>,
    /// One record for each place to edit.
    pub(super) places: Vec<Record>,
    /// The definitions in which it stands.
    around: HashSet<ThingId>,
    /// Nothing outside its document can be affected.
    pub(super) is_local: bool,
}

impl<'s> Renaming<'s> {
    pub(super) fn new(server: &'s CServer, place: &'s Span) -> Result<Renaming<'s>, RenameError> {
        let (mut inquiry, file) = (Inquiry::new(server), place.source().name());
        let things = inquiry
            .things_at(file, place.range().start(), Reach::All)
            .map_err(|_| unchecked())?
            .things;
        // What is only declared is defined in a library, or in another language.
        let is_defined = |thing: &Thing| match thing.head().usage {
            Usage::Declaration => !matches!(thing.head().kind, Kind::Function | Kind::Variable),
            usage => usage == Usage::Definition,
        };
        if things.is_empty() || !things.iter().all(is_defined) {
            return Err(RenameError::NotRenamable);
        }
        let mut places: Vec<Record> =
            things.iter().flat_map(|thing| &thing.places).copied().collect();
        inquiry.sort(&mut places, |record| record.place);
        places.dedup_by_key(|record| record.place);
        let around = things
            .iter()
            .flat_map(|thing| &thing.records)
            .filter_map(|record| record.within)
            .collect();
        // A macro's body may serve other units too, and a header's function may be read otherwise there.
        let is_private = |record: &Record| {
            record.is_local && record.via.is_none() && &inquiry.pool()[record.place.file] == file
        };
        let is_local = file.ends_with(".c") && places.iter().all(is_private);
        Ok(Renaming { inquiry, file, things, places, around, is_local })
    }

    pub(super) fn span(&mut self, place: Place) -> Result<Span, RenameError> {
        let span = self.inquiry.span(place);
        span.ok_or_else(|| RenameError::Unchecked(self.inquiry.pool()[place.file].to_owned()))
    }

    fn named(&mut self, name: &str) -> Result<Found, RenameError> {
        let wanted = if self.is_local {
            Wanted::Near { name, file: self.file }
        } else {
            Wanted::Named(name)
        };
        self.inquiry.things(wanted).map_err(|_| unchecked())
    }

    /// Each place must mean nothing else, and no place that is not understood may mean the same.
    pub(super) fn check_old_name(&mut self, name: &str) -> Result<(), RenameError> {
        let Found { things, doubts, .. } = self.named(name)?;
        let ours: HashSet<Place> = self.places.iter().map(|record| record.place).collect();
        let ids: HashSet<ThingId> = self.things.iter().map(|thing| thing.id).collect();
        let others = things.iter().filter(|thing| !ids.contains(&thing.id));
        if let Some(shared) =
            others.flat_map(|thing| &thing.places).find(|it| ours.contains(&it.place))
        {
            return Err(RenameError::ChangesMeaning(self.span(shared.place)?));
        }
        self.check_doubts(&doubts)
    }

    fn check_doubts(&mut self, doubts: &[Record]) -> Result<(), RenameError> {
        let reach = self.reach()?;
        let is_in_reach = |it: &&Record| {
            reach.as_ref().is_none_or(|all| {
                all.iter()
                    .any(|at| at.file == it.place.file && at.range.contains_range(it.place.range))
            })
        };
        match doubts.iter().find(is_in_reach) {
            Some(doubt) if doubt.usage == Usage::Unexamined => {
                Err(RenameError::NotUnderstood(self.span(doubt.place)?))
            }
            Some(doubt) => Err(RenameError::Unresolved(self.span(doubt.place)?)),
            None => Ok(()),
        }
    }

    /// For what is local, the text of the definitions that have it.
    fn reach(&mut self) -> Result<Option<Vec<Place>>, RenameError> {
        if !self.things.iter().all(|thing| thing.head().is_local) {
            return Ok(None);
        }
        let mut extents = Vec::new();
        for id in self.around.clone() {
            let name = self.inquiry.pool()[id.name].to_owned();
            for thing in self.named(&name)?.things.iter().filter(|thing| thing.id == id) {
                for record in &thing.records {
                    if let Some(range) = record.extent {
                        extents.push(Place { file: record.site().file, range });
                    }
                }
            }
        }
        Ok((!extents.is_empty()).then_some(extents))
    }

    /// A macro may paste the name into others, which would change with it.
    pub(super) fn check_pasting(&mut self, name: &str) -> Result<(), RenameError> {
        let has_part = |other: &str| other.contains(name);
        let wanted =
            if self.is_local { Wanted::InFile(self.file) } else { Wanted::Matching(&has_part) };
        let mut pasted = Vec::new();
        let take = |record: Record| {
            if record.is_pasted {
                pasted.push(record);
            }
        };
        self.inquiry.visit(wanted, take).map_err(|_| unchecked())?;
        pasted.retain(|record| has_part(&self.inquiry.pool()[record.name]));

        let mut by_file: HashMap<Symbol, Vec<TextRange>> = HashMap::new();
        for record in self.things.iter().flat_map(|thing| &thing.records) {
            by_file.entry(record.site().file).or_default().push(record.site().range);
        }
        for record in pasted {
            let Some(ours) = by_file.get(&record.place.file) else { continue };
            let span = self.span(record.place)?;
            let whole = with_arguments(&span);
            // The macro's own name is at that place too.
            let is_the_macro = |range: TextRange| range == span.range() && span.text() == name;
            if ours.iter().any(|&range| whole.contains_range(range) && !is_the_macro(range)) {
                return Err(RenameError::Pasted(span));
            }
        }
        Ok(())
    }

    pub(super) fn check_new_name(&mut self, name: &str) -> Result<(), RenameError> {
        let Found { things, doubts, .. } = self.named(name)?;
        let clash = things
            .iter()
            .find(|other| self.things.iter().any(|ours| self.could_clash(ours, other)));
        if let Some(other) = clash {
            return Err(RenameError::ChangesMeaning(self.span(other.head().place)?));
        }
        let files: HashSet<Symbol> =
            self.things.iter().flat_map(|it| &it.records).map(|it| it.site().file).collect();
        let near: Vec<Record> = doubts
            .into_iter()
            .filter(|it| files.contains(&it.place.file) || it.kind == Kind::Macro)
            .collect();
        self.check_doubts(&near)
    }

    /// Whether one of two things might hide the other or collide with it, if they had one name.
    fn could_clash(&self, ours: &Thing, other: &Thing) -> bool {
        let (one, two) = (ours.head(), other.head());
        match (self.namespace(one), self.namespace(two)) {
            ("macro", _) | (_, "macro") => true,
            // The parameter of a macro hides all else in its body.
            ("macro-parameter", _) => stands_within(other, one.container),
            (_, "macro-parameter") => stands_within(ours, two.container),
            ("member", "member") => one.container == two.container,
            (first, second) if first != second => false,
            _ if one.is_local || two.is_local => {
                other.records.iter().filter_map(|it| it.within).any(|id| self.around.contains(&id))
            }
            _ => true,
        }
    }

    fn namespace(&self, record: &Record) -> &str {
        match &self.inquiry.pool()[record.noun] {
            "struct" | "union" | "enum" => "tag",
            noun @ ("member" | "label" | "macro" | "macro-parameter") => noun,
            _ => "ordinary",
        }
    }
}

fn stands_within(thing: &Thing, name: Option<Symbol>) -> bool {
    thing.places.iter().any(|place| place.within.map(|id| id.name) == name)
}

fn unchecked() -> RenameError {
    RenameError::Unchecked("the index".to_owned())
}

/// The name of a macro, and the parentheses after it.
fn with_arguments(name: &Span) -> TextRange {
    let (range, mut depth) = (name.range(), 0);
    let rest = &name.source().text()[range.end().into()..];
    if !rest.trim_start().starts_with('(') {
        return range;
    }
    for (offset, byte) in (0..).zip(rest.bytes()) {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if depth == 0 && byte == b')' {
            return TextRange::new(range.start(), range.end() + TextSize::new(offset));
        }
    }
    range
}

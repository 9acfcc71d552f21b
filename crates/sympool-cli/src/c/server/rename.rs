//! Renaming where that is whole. Whatever might be missed or captured is a reason to refuse.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use sympool::Symbol;
use sympool::c::{Options, Project, Standard};
use sympool::diagnostics::{Source, Span, TextRange, TextSize};
use sympool::tool::{Search, read_source};
use sympool::workspace::{
    Edit, Found, Inquiry, Kind, Loader, Place, Reach, Record, RenameError, Thing, ThingId, Usage,
    Wanted, Work, path_to_name,
};

use super::CServer;
use crate::c::LONGEST_HEADER;

/// The files that may name something of C's.
const EXTENSIONS: [&str; 10] = ["c", "h", "inc", "def", "s", "cc", "cpp", "cxx", "hpp", "m"];

struct Renaming<'s> {
    inquiry: Inquiry<'s, CServer>,
    /// The open document in which it was asked for.
    file: &'s str,
    things: Vec<Thing>,
    /// One record for each place to edit.
    places: Vec<Record>,
    /// The definitions in which it stands.
    around: HashSet<ThingId>,
    is_local: bool,
}

impl CServer {
    pub(super) fn renamable_range(&self, place: &Span) -> Option<TextRange> {
        let (mut inquiry, file, offset) =
            (Inquiry::new(self), place.source().name(), place.range().start());
        let thing = inquiry.things_at(file, offset, Reach::Near).ok()?.things.into_iter().next()?;
        let is_here = |it: &&Record| {
            &inquiry.pool()[it.place.file] == file && it.place.range.contains_inclusive(offset)
        };
        let is_the_users = thing.head().usage.declares() && !thing.head().is_library;
        Some(
            thing
                .places
                .iter()
                .find(is_here)
                .filter(|it| is_the_users && !it.is_pasted)?
                .place
                .range,
        )
    }

    pub(super) fn rename(
        &self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        let mut renaming = Renaming::new(self, place)?;
        let old_name = renaming.inquiry.pool()[renaming.places[0].name].to_owned();
        if !self.analyses.values().all(|analysis| is_free_identifier(new_name, &analysis.options)) {
            return Err(RenameError::InvalidName);
        } else if new_name == old_name {
            return Ok(Vec::new());
        }
        let mut edits = Vec::new();
        for record in renaming.places.clone() {
            let span = renaming.span(record.place)?;
            if record.is_pasted || span.text() != old_name {
                return Err(RenameError::Pasted(span));
            } else if record.is_library || is_library(work.loader, span.source().name()) {
                return Err(RenameError::Library(span));
            }
            edits.push(Edit::new(span, new_name));
        }
        renaming.check_old_name(&old_name)?;
        renaming.check_pasting(&old_name)?;
        renaming.check_new_name(new_name)?;
        if !renaming.is_local {
            self.check_other_files(&old_name, work)?;
        }
        Ok(edits)
    }

    /// Refuses if a file of the editor's folders has the word, and no unit reads that file.
    fn check_other_files(&self, word: &str, work: Work<'_>) -> Result<(), RenameError> {
        if let Some(database) = self
            .database
            .as_ref()
            .filter(|_| self.updater.as_ref().is_none_or(|it| it.failure.is_some()))
        {
            return Err(RenameError::Unchecked(path_to_name(database)));
        }
        for folder in &self.folders {
            for path in Search::new(&EXTENSIONS).in_folder(Path::new(folder)) {
                if (work.progress)(0, 1).is_break() {
                    return Err(RenameError::Stopped);
                }
                let path = path.map_err(|_| RenameError::Unchecked(folder.clone()))?;
                let name = work.loader.locate("", &path_to_name(&path)).unwrap_or_default();
                if self.live_source(&name).is_some()
                    || self.snapshot().is_some_and(|index| index.has_file(&name))
                {
                    continue;
                }
                let source =
                    read_source(&path, LONGEST_HEADER).map_err(|_| RenameError::Unchecked(name))?;
                if let Some(range) = find_word(source.text(), word) {
                    return Err(RenameError::NotUnderstood(source.span(range)));
                }
            }
        }
        Ok(())
    }
}

impl<'s> Renaming<'s> {
    fn new(server: &'s CServer, place: &'s Span) -> Result<Renaming<'s>, RenameError> {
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

    fn span(&mut self, place: Place) -> Result<Span, RenameError> {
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
    fn check_old_name(&mut self, name: &str) -> Result<(), RenameError> {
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
            let records = self
                .named(&name)?
                .things
                .into_iter()
                .filter(|it| it.id == id)
                .flat_map(|it| it.records);
            extents.extend(
                records.filter_map(|it| Some(Place { file: it.site().file, range: it.extent? })),
            );
        }
        Ok((!extents.is_empty()).then_some(extents))
    }

    /// A macro may paste the name into others, which would change with it.
    fn check_pasting(&mut self, name: &str) -> Result<(), RenameError> {
        let (has_part, mut pasted) = (|other: &str| other.contains(name), Vec::new());
        let wanted =
            if self.is_local { Wanted::InFile(self.file) } else { Wanted::Matching(&has_part) };
        self.inquiry
            .visit(wanted, |record| pasted.extend(record.is_pasted.then_some(record)))
            .map_err(|_| unchecked())?;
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

    fn check_new_name(&mut self, name: &str) -> Result<(), RenameError> {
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

/// A loader knows only the files that it has located.
fn is_library(loader: &dyn Loader, file: &str) -> bool {
    loader.locate("", file).map_or(true, |name| loader.is_library(&name))
}

fn unchecked() -> RenameError {
    RenameError::Unchecked("the index".to_owned())
}

/// Whether it is no keyword in any standard, and no macro of the compiler or of its flags.
fn is_free_identifier(name: &str, options: &Options) -> bool {
    let text = format!("#ifndef {name}\nint {name}; int *{name}_ = &{name};\n#endif\n");
    let (source, project) = (Source::new("", text), Project::new(HashMap::new()));
    name.chars().all(is_in_word)
        && !project.preprocess(&source, options).0.is_empty()
        && project.check(&source, &Options::new().with_standard(Standard::Gnu23)).is_empty()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn find_word(text: &str, word: &str) -> Option<TextRange> {
    let is_whole = |&(start, _): &(usize, &str)| {
        !text[..start].ends_with(is_in_word) && !text[start + word.len()..].starts_with(is_in_word)
    };
    let (start, _) = text.match_indices(word).find(is_whole)?;
    Some(TextRange::at(u32::try_from(start).ok()?.into(), u32::try_from(word.len()).ok()?.into()))
}

/// The name of a macro, and the parentheses after it.
fn with_arguments(name: &Span) -> TextRange {
    let rest = &name.source().text()[name.range().end().into()..];
    let mut depth = 0;
    for (offset, byte) in (0..).zip(rest.bytes()).take_while(|_| rest.trim_start().starts_with('('))
    {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if depth == 0 && byte == b')' {
            return TextRange::new(
                name.range().start(),
                name.range().end() + TextSize::new(offset),
            );
        }
    }
    name.range()
}

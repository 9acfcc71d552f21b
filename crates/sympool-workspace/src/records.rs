//! Names as flat records, which hold outside any table and can be stored.

mod inquiry;
mod joining;
mod of_workspace;

use std::fmt;

use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;

pub use self::inquiry::{Found, Inquiry, Reach, Thing};
pub use self::joining::join_records;
use crate::Kind;

/// One place where a name is written, and one thing that it means there. All its texts are symbols of one pool.
///
/// An [`Inquiry`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Record {
    /// The name as it is written.
    pub name: Symbol,
    /// Where it is written.
    pub place: Place,
    /// What is done with it there.
    pub usage: Usage,
    /// What it leads to in the end, unless that is not known.
    pub thing: Option<ThingId>,
    /// What kind of thing that is.
    pub kind: Kind,
    /// The language's word for that.
    pub noun: Symbol,
    /// Another key of the same thing.
    pub same_as: Option<u64>,
    /// The thing is only announced, as by C's `struct s;`. [`join_records`] looks for the one that is meant.
    pub is_tentative: bool,
    /// The thing can be named only inside the definition that declares it.
    pub is_local: bool,
    /// The name is written in no file, and `place` is the use of the macro that made it.
    pub is_pasted: bool,
    /// The file is not the user's.
    pub is_library: bool,
    /// For a declaration: the qualified name of what it is declared in.
    pub container: Option<Symbol>,
    /// For a declaration: the whole of it, in the file of [`site`](Record::site).
    pub extent: Option<TextRange>,
    /// The definition that it is part of.
    pub within: Option<ThingId>,
    /// For a function: the member or the variable in which it is stored here.
    pub stored_in: Option<ThingId>,
    /// If it is written in a macro's body, the use outside any macro that led there. A mere read may leave that out.
    pub via: Option<Place>,
}

/// A range of the file that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// The name of the file.
    pub file: Symbol,
    /// The range in its text.
    pub range: TextRange,
}

/// What all the records of one thing share, once they are [joined](join_records).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ThingId {
    /// The name with which it is declared.
    pub name: Symbol,
    /// Tells it from the other things of that name. It must not depend on the process or on the order of work.
    pub key: u64,
}

/// What is done with a name at one place. Of several, the later in this order says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Usage {
    /// It is a word of the text, and may not have been read as a name at all, as in a branch of `#if` that is not
    /// taken. It counts only where there is no other record of that name.
    Unexamined,
    /// It is used, and no value is touched: a type, or the operand of `sizeof`.
    Mention,
    /// `x`
    Read,
    /// `&x`
    Address,
    /// `x = 1`
    Write,
    /// `x += 1`
    Update,
    /// `x()`
    Call,
    /// It is declared and not defined, as by a prototype or an import.
    Declaration,
    /// It is defined.
    Definition,
}

/// Which [records](crate::Questions::records) are wanted.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Wanted<'a> {
    /// Those that have this name, or whose thing has.
    Named(&'a str),
    /// The same, though only those are needed that are found on reading one file with all that it imports.
    Near {
        /// The name.
        name: &'a str,
        /// The name of the file.
        file: &'a str,
    },
    /// Those for whose name, or whose thing's, this holds. It must be asked about each such name at least once, since
    /// a search lists the names that way.
    Matching(&'a dyn Fn(&str) -> bool),
    /// Those that are written in the file of this name, or whose [site](Record::site) is there.
    InFile(&'a str),
    /// Those that are within a thing of this name, or stored in one.
    Inside(&'a str),
}

impl Record {
    /// A record that leads nowhere, and of which nothing else is known.
    pub fn new(name: Symbol, place: Place, usage: Usage, kind: Kind, noun: Symbol) -> Record {
        Record {
            name,
            place,
            usage,
            thing: None,
            kind,
            noun,
            same_as: None,
            is_tentative: false,
            is_local: false,
            is_pasted: false,
            is_library: false,
            container: None,
            extent: None,
            within: None,
            stored_in: None,
            via: None,
        }
    }

    /// Where it takes effect: at the use of a macro, or else where it is written.
    pub fn site(&self) -> Place {
        self.via.unwrap_or(self.place)
    }

    /// The same record for another pool.
    #[must_use]
    pub fn translated(mut self, mut translate: impl FnMut(Symbol) -> Symbol) -> Record {
        self.name = translate(self.name);
        self.noun = translate(self.noun);
        self.container = self.container.map(&mut translate);
        for place in [Some(&mut self.place), self.via.as_mut()].into_iter().flatten() {
            place.file = translate(place.file);
        }
        for id in [&mut self.thing, &mut self.within, &mut self.stored_in].into_iter().flatten() {
            id.name = translate(id.name);
        }
        self
    }
}

impl Usage {
    /// Whether it is a declaration or a definition.
    pub fn declares(self) -> bool {
        self >= Usage::Declaration
    }

    /// Whether it is a write or an update.
    pub fn writes(self) -> bool {
        matches!(self, Usage::Write | Usage::Update)
    }

    /// What a place does that does both, as the argument of a macro can.
    #[must_use]
    pub fn and(self, other: Usage) -> Usage {
        match (self.min(other), self.max(other)) {
            (Usage::Read, Usage::Write) => Usage::Update,
            (_, stronger) => stronger,
        }
    }
}

impl Wanted<'_> {
    /// Whether a record is among them. `text` gives the text of each of its symbols.
    pub fn takes<'t>(self, record: &Record, text: impl Fn(Symbol) -> &'t str) -> bool {
        let names = [Some(record.name), record.thing.map(|thing| thing.name)].into_iter().flatten();
        match self {
            Wanted::Named(name) | Wanted::Near { name, .. } => names.map(text).any(|it| it == name),
            Wanted::Matching(matches) => names.map(text).any(matches),
            Wanted::InFile(file) => {
                text(record.place.file) == file || text(record.site().file) == file
            }
            Wanted::Inside(name) => {
                [record.within, record.stored_in].iter().flatten().any(|it| text(it.name) == name)
            }
        }
    }
}

impl fmt::Debug for Wanted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Wanted::Named(name) => write!(f, "Named({name:?})"),
            Wanted::Near { name, file } => write!(f, "Near({name:?}, {file:?})"),
            Wanted::Matching(_) => f.write_str("Matching(..)"),
            Wanted::InFile(file) => write!(f, "InFile({file:?})"),
            Wanted::Inside(name) => write!(f, "Inside({name:?})"),
        }
    }
}

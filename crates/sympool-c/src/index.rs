//! The names of many units as one list, in which one thing is one entity.

mod mentions;

use std::collections::hash_map::Entry;
use std::fmt;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Source, Span, TextSize};
use sympool_intern::Symbol;
use sympool_workspace::{Record, ThingId, Usage, join_records};

pub use self::mentions::Mentions;
use crate::{Entity, NameKind, Role};

/// Joins the names of the units of one [`Project`](crate::Project).
///
/// Functions and objects with external linkage are one entity if they have one name. Anything else is one entity where
/// units share its declaration, as they do through a header. A `static` name or a tag goes by its definition. A tag
/// that a unit leaves incomplete is the one that other units complete it with, if they agree.
///
/// ```
/// use std::collections::HashMap;
/// use sympool_c::{Index, Options, Project};
/// use sympool_diagnostics::Source;
///
/// let project = Project::new(HashMap::from([("tick.h".to_owned(), "void tick(void);".to_owned())]));
/// let mut index = Index::new();
/// for (name, text) in [("a.c", "void tick(void) {}"), ("b.c", "void run(void) { tick(); }")] {
///     let unit = project.analyze(&Source::new(name, format!("#include \"tick.h\"\n{text}")), &Options::new());
///     index.add(unit.mentions(project.pool().get("tick")));
/// }
///
/// let all: Vec<_> = index.finish().collect();
/// let places: Vec<_> = all.iter().map(|tick| (tick.span.location().file, tick.is_definition)).collect();
/// assert_eq!(places, [("tick.h", false), ("a.c", true), ("b.c", false)]);
/// assert!(all.iter().all(|tick| tick.entity == all[0].entity));
/// ```
#[derive(Default)]
pub struct Index {
    /// Each file by its name, with the number of files whose first mention came before its own.
    files: FxHashMap<Symbol, (Source, Option<usize>)>,
    mentioned_files: usize,
    kinds: FxHashMap<Symbol, NameKind>,
    records: Vec<Record>,
    /// The index of the record for each place, name and thing.
    known: FxHashMap<(Symbol, TextSize, Symbol, Option<u64>), u32>,
}

/// One place where a name is written, and one thing that it means there.
///
/// A name in a macro's body that means different things in different expansions has a mention for each.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The name.
    pub name: Symbol,
    /// Where it is written.
    pub span: Span,
    /// Whether it is declared or used here.
    pub role: Role,
    /// What it stands for.
    pub kind: NameKind,
    /// The thing that it names, unless that is not known. They are numbered from 1 as they come.
    pub entity: Option<Entity>,
    /// It is a declaration that also defines: not a prototype or its parameter, an `extern`, or a tag without a body.
    pub is_definition: bool,
    /// It is written in no file, and `span` is the use of the macro that [made it](crate::Place::is_pasted).
    pub is_pasted: bool,
}

impl Index {
    /// An index of no units.
    pub fn new() -> Index {
        Index::default()
    }

    /// Adds a unit. What it repeats of earlier ones takes no more memory.
    pub fn add(&mut self, unit: Mentions) {
        self.kinds.extend(unit.nouns.into_iter().zip(NameKind::ALL));
        for (name, source) in unit.sources {
            self.files.entry(name).or_insert((source, None));
        }
        for record in unit.records {
            let rank = &mut self.files.get_mut(&record.place.file).expect("the unit has read it").1;
            if rank.is_none() {
                *rank = Some(self.mentioned_files);
                self.mentioned_files += 1;
            }
            self.insert(record);
        }
    }

    /// Every mention once: file by file, in the order in which they were first read, and within each by place.
    pub fn finish(mut self) -> impl Iterator<Item = Mention> {
        let mut records = std::mem::take(&mut self.records);
        self.known = FxHashMap::default();
        join_records(&mut records);
        records.sort_by_cached_key(|it| (self.files[&it.place.file].1, it.place.range.start()));
        let is_beside = |one: &Record, other: &Record| {
            (one.place.file, one.place.range.start())
                == (other.place.file, other.place.range.start())
        };
        // Joining may have made several records of a place alike.
        for here in records.chunk_by(is_beside) {
            self.known = FxHashMap::default();
            for mut record in here.iter().copied() {
                record.same_as = None;
                self.insert(record);
            }
        }

        let mut numbers: FxHashMap<ThingId, Entity> = FxHashMap::default();
        self.records.into_iter().map(move |record| {
            let next = Entity::at_index(numbers.len());
            Mention {
                name: record.name,
                span: self.files[&record.place.file].0.span(record.place.range),
                role: if record.usage.declares() { Role::Declaration } else { Role::Reference },
                kind: self.kinds[&record.noun],
                entity: record.thing.map(|thing| *numbers.entry(thing).or_insert(next)),
                is_definition: record.usage == Usage::Definition,
                is_pasted: record.is_pasted,
            }
        })
    }

    /// A place that declares in one reading and uses in another, as the first mention of a tag does, declares.
    fn insert(&mut self, record: Record) {
        // A record that links two keys must not be lost to one that does not.
        let key = record.thing.map(|thing| thing.key ^ record.same_as.unwrap_or_default() << 1);
        match self.known.entry((record.place.file, record.place.range.start(), record.name, key)) {
            Entry::Occupied(index) => {
                let known = &mut self.records[*index.get() as usize];
                known.usage = known.usage.max(record.usage);
            }
            Entry::Vacant(place) => {
                place.insert(self.records.len() as u32);
                self.records.push(record);
            }
        }
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("files", &self.files.len()).finish_non_exhaustive()
    }
}

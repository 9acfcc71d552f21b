//! The names of many units as one list, in which one thing is one entity.

mod mentions;

use std::collections::hash_map::Entry;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Source, Span, TextSize};
use sympool_intern::Symbol;

pub use self::mentions::Mentions;
use self::mentions::{Identity, Record, Spot, Thing};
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
    files: Vec<Source>,
    file_numbers: FxHashMap<String, u32>,
    /// The `entity` of each is a node.
    records: Vec<Record>,
    /// The index of each record, by its file, start, name and node.
    known: FxHashMap<(u32, TextSize, Symbol, Option<u32>), u32>,
    /// The node for each way of knowing a thing. One that goes by its name has no spot.
    nodes: FxHashMap<(Symbol, NameKind, Option<Spot>), u32>,
    /// Nodes are one entity if they lead to the same root.
    parents: Vec<u32>,
    /// The nodes that are tags of a file's scope, and whether each is complete.
    tags: FxHashMap<u32, bool>,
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
        let files: Vec<u32> =
            unit.files.into_iter().map(|source| self.file_number(source)).collect();
        let nodes: Vec<u32> = unit.things.iter().map(|thing| self.node(thing, &files)).collect();
        for record in unit.records {
            let (file, entity) =
                (files[record.file as usize], record.entity.map(|thing| nodes[thing as usize]));
            let record = Record { file, entity, ..record };
            match self.known.entry((file, record.range.start(), record.name, entity)) {
                Entry::Occupied(index) => self.records[*index.get() as usize].absorb(&record),
                Entry::Vacant(place) => {
                    place.insert(self.records.len() as u32);
                    self.records.push(record);
                }
            }
        }
    }

    /// Every mention once: file by file, in the order in which they were first read, and within each by place.
    pub fn finish(mut self) -> impl Iterator<Item = Mention> {
        (self.known, self.nodes) = Default::default();
        let mut records = std::mem::take(&mut self.records);
        records.sort_by_key(|record| (record.file, record.range.start()));
        self.complete_tags(&records);
        let records = self.merged(&records);

        let mut numbers: FxHashMap<u32, Entity> = FxHashMap::default();
        records.into_iter().map(move |record| {
            let next = Entity(numbers.len() as u32 + 1);
            let Record { name, role, kind, is_definition, is_pasted, .. } = record;
            let span = self.files[record.file as usize].span(record.range);
            let entity = record.entity.map(|root| *numbers.entry(root).or_insert(next));
            Mention { name, span, role, kind, entity, is_definition, is_pasted }
        })
    }

    fn file_number(&mut self, source: Source) -> u32 {
        self.file_numbers.get(source.name()).copied().unwrap_or_else(|| {
            self.file_numbers.insert(source.name().to_owned(), self.files.len() as u32);
            self.files.push(source);
            self.files.len() as u32 - 1
        })
    }

    /// The node of a thing's first spot, joined with those of its others.
    fn node(&mut self, thing: &Thing, files: &[u32]) -> u32 {
        let renumber = |(file, offset): (u32, TextSize)| (files[file as usize], offset);
        let mut spots = thing.spots.iter().map(|spot| Spot {
            written: renumber(spot.written),
            outermost: renumber(spot.outermost),
            turn: spot.turn,
        });
        let first = self.node_at(thing, spots.next());
        for spot in spots {
            let other = self.node_at(thing, Some(spot));
            self.join(first, other);
        }
        if let Identity::Tag { is_complete } = thing.identity {
            self.tags.insert(first, is_complete);
        }
        first
    }

    fn node_at(&mut self, thing: &Thing, spot: Option<Spot>) -> u32 {
        *self.nodes.entry((thing.name, thing.kind, spot)).or_insert_with(|| {
            self.parents.push(self.parents.len() as u32);
            self.parents.len() as u32 - 1
        })
    }

    fn root(&mut self, mut node: u32) -> u32 {
        while self.parents[node as usize] != node {
            let grandparent = self.parents[self.parents[node as usize] as usize];
            (self.parents[node as usize], node) = (grandparent, grandparent);
        }
        node
    }

    fn join(&mut self, one: u32, other: u32) {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[one.max(other) as usize] = one.min(other);
    }

    /// Joins each incomplete tag to the one definition that is meant at any of its places in other units, or else to
    /// the only one of its name. Those that are left over are one for each name.
    fn complete_tags(&mut self, sorted: &[Record]) {
        /// Notes a candidate. `None` stands for several.
        fn offer<K>(place: Entry<'_, K, Option<u32>>, node: Option<u32>) {
            place.and_modify(|known| *known = known.filter(|_| *known == node)).or_insert(node);
        }
        let (mut by_name, mut by_place) = (FxHashMap::default(), FxHashMap::default());
        let mut incomplete = Vec::new();
        for place in sorted.chunk_by(Record::is_beside) {
            let tags = |is_complete: bool| {
                let nodes = place
                    .iter()
                    .filter_map(|record| Some(((record.name, record.kind), record.entity?)));
                let tags = &self.tags;
                nodes.filter(move |(_, node)| tags.get(node) == Some(&is_complete))
            };
            let mut here = FxHashMap::default();
            for (name, node) in tags(true) {
                offer(by_name.entry(name), Some(node));
                offer(here.entry(name), Some(node));
            }
            for (name, node) in tags(false) {
                incomplete.push((name, node));
                here.get(&name)
                    .into_iter()
                    .for_each(|&complete| offer(by_place.entry(node), complete));
            }
        }
        let mut left_over = FxHashMap::default();
        for (name, node) in incomplete {
            let complete = by_place.get(&node).or(by_name.get(&name)).copied().flatten();
            self.join(node, complete.unwrap_or_else(|| *left_over.entry(name).or_insert(node)));
        }
    }

    /// One record for each name and entity at each place. A macro that some unit knows is not also listed as unknown.
    fn merged(&mut self, sorted: &[Record]) -> Vec<Record> {
        let mut kept: Vec<Record> = Vec::with_capacity(sorted.len());
        for place in sorted.chunk_by(Record::is_beside) {
            let (mut seen, mut macros) = (FxHashMap::<_, usize>::default(), FxHashSet::default());
            if place.len() > 1 {
                let known = place
                    .iter()
                    .filter(|record| record.kind == NameKind::Macro && record.entity.is_some());
                macros.extend(known.map(|record| record.name));
            }
            for record in place {
                let record =
                    Record { entity: record.entity.map(|node| self.root(node)), ..*record };
                match place.len() {
                    1 => kept.push(record),
                    _ if record.entity.is_none() && macros.contains(&record.name) => {}
                    _ => match seen.entry((record.name, record.entity)) {
                        Entry::Occupied(index) => kept[*index.get()].absorb(&record),
                        Entry::Vacant(free) => {
                            free.insert(kept.len());
                            kept.push(record);
                        }
                    },
                }
            }
        }
        kept
    }
}

impl Record {
    fn is_beside(&self, other: &Record) -> bool {
        (self.file, self.range.start()) == (other.file, other.range.start())
    }

    /// A place that declares in one reading and uses in another, as the first mention of a tag does, declares.
    fn absorb(&mut self, other: &Record) {
        self.is_definition |= other.is_definition;
        if other.role == Role::Declaration {
            self.role = other.role;
        }
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("files", &self.files.len()).finish_non_exhaustive()
    }
}

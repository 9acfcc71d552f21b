//! All that a lookup from another file can read in a file.
//!
//! That is its members and the edges that it passes on, the paths that those rest on, and whatever a lookup of such a
//! path can meet in the file. Two builds with equal outlines differ only in how those items are numbered, so every answer
//! of another file carries over.
//!
//! A [`Face`](crate::Face) has where the paths lead. An outline has only how they are written, so it takes no lookup and
//! cannot be misled by an answer that the edit has outdated.
//!
//! An [`Interface`](crate::Interface) is an outline with data: one that also has what a language can read by itself.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashSet;
use text_size::TextSize;

use crate::describe::{BindingIdx, Edge, Language, Place, Reach, ScopeIdx, Start};
use crate::remember::Pins;
use crate::store::{END_OF_TEXT, Mode, Target};
use crate::table::{Binding, File, Item, Items, Reference, Scope, Shelf};

pub(super) struct Outline {
    pub(super) facts: Facts,
    /// The items that it describes, in the order in which they were met.
    scopes: Vec<ScopeIdx>,
    pub(super) bindings: Vec<BindingIdx>,
    /// The lengths of the file's arenas.
    scope_count: u32,
    binding_count: u32,
}

/// All the bytes that would be hashed.
#[derive(Default, PartialEq, Hash)]
pub(super) struct Facts(Vec<u8>);

/// Gives the facts in a binding's data, and the items that the ids among them name.
type ReadData<'d, 't, L> = &'d mut dyn FnMut(Binding<'t, L>) -> (Facts, Vec<Item>);

impl Hasher for Facts {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("facts are compared whole")
    }
}

impl Outline {
    pub(super) fn of<L: Language>(file: File<'_, L>) -> Outline {
        Outline::write(file, None)
    }

    pub(super) fn with_data<'t, L: Language>(
        file: File<'t, L>,
        read_data: ReadData<'_, 't, L>,
    ) -> Outline {
        Outline::write(file, Some(read_data))
    }

    fn write<'t, L: Language>(
        file: File<'t, L>,
        read_data: Option<ReadData<'_, 't, L>>,
    ) -> Outline {
        let mut writer = Writer {
            file,
            read_data,
            facts: Facts::default(),
            items: Items::default(),
            offsets: vec![TextSize::new(0), END_OF_TEXT],
            searched: FxHashSet::default(),
        };
        writer.file();
        let mut outline = Outline {
            facts: writer.facts,
            scopes: Vec::new(),
            bindings: Vec::new(),
            scope_count: file.contents.scopes.len(),
            binding_count: file.contents.bindings.len(),
        };
        for item in writer.items.list {
            match item {
                Item::Scope(scope) => outline.scopes.push(scope),
                Item::Binding(binding) => outline.bindings.push(binding),
                Item::Reference(_) => {}
            }
        }
        outline
    }

    /// If the next build has the same outline, the pins by which its items take over from these.
    pub(super) fn pins_for(&self, next: &Outline, pins: &Pins) -> Option<Pins> {
        if self.facts != next.facts {
            return None;
        }
        let scope_counts = [self.scope_count, next.scope_count];
        let binding_counts = [self.binding_count, next.binding_count];
        Some(Pins {
            scopes: pins.scopes.next([&self.scopes, &next.scopes], scope_counts)?,
            bindings: pins.bindings.next([&self.bindings, &next.bindings], binding_counts)?,
        })
    }
}

struct Writer<'d, 't, L: Language> {
    file: File<'t, L>,
    read_data: Option<ReadData<'d, 't, L>>,
    facts: Facts,
    items: Items,
    /// Lookups only compare offsets, so only their order is written, at the end.
    offsets: Vec<TextSize>,
    /// The scopes that a path is looked up from, or passes on its way out.
    searched: FxHashSet<ScopeIdx>,
}

impl<'t, L: Language> Writer<'_, 't, L> {
    fn file(&mut self) {
        let file = self.file;
        self.add(file.contents.parent());
        self.name(Item::Scope(file.root().idx));
        self.name_all(file.roster_parts().map(|(part, _)| Item::Scope(part.scope)));
        while let Some(item) = self.items.next_new() {
            self.add(discriminant(&item));
            match item {
                Item::Scope(scope) => self.scope(file.scope(scope)),
                Item::Binding(binding) => self.binding(file.binding(binding)),
                Item::Reference(reference) => self.reference(file.reference(reference)),
            }
        }
        // Where ties go to the first or the last, each of a binding's declarations counts.
        for (_, record) in file.contents.references.iter().filter(|(_, it)| it.mode == Mode::Merged)
        {
            if let Target::Local(binding) = record.target()
                && let Some(number) = self.items.find(Item::Binding(binding))
            {
                self.add(number);
                self.offsets.push(record.range.start());
            }
        }
        let mut in_order = self.offsets.clone();
        in_order.sort_unstable();
        for offset in &self.offsets {
            in_order.partition_point(|other| other < offset).hash(&mut self.facts);
        }
    }

    fn scope(&mut self, scope: Scope<'t, L>) {
        self.add(scope.shared());
        self.name_all(scope.parent().map(|parent| Item::Scope(parent.idx)));
        self.name_all(scope.members().map(|member| Item::Binding(member.idx)));
        self.edges(scope, Edge::is_passed_on);
        if self.read_data.is_some() {
            self.add(format!("{:?}", scope.kind()));
            self.name_all(scope.owner().map(|owner| Item::Binding(owner.idx)));
            self.name_all(scope.all_bindings().map(|binding| Item::Binding(binding.idx)));
            self.search_in(scope);
        }
    }

    fn edges(&mut self, scope: Scope<'t, L>, counts: fn(&Edge) -> bool) {
        self.add(scope.edges().iter().filter(|edge| counts(edge)).count());
        for edge in scope.edges().iter().filter(|edge| counts(edge)) {
            let tie = scope.edge_lists().map(|edges| edges.tie(edge.rank));
            let names = self.file.import_of(edge).map(|import| (import.original(), import.alias()));
            self.add((edge.rank, tie, edge.skipped, &edge.excepted, edge.lifted, names));
            self.offsets.extend([edge.range.start(), edge.visible_from]);
            self.reach(edge.reach);
            self.place(edge.target);
        }
    }

    fn binding(&mut self, binding: Binding<'t, L>) {
        self.add((binding.full_name(), binding.marks(), binding.package_identity()));
        self.offsets.extend([binding.range().start(), binding.record.visible_from]);
        self.name(Item::Scope(binding.record.scope));
        self.reach(binding.reach());
        let details = binding.details();
        for place in [details.members, details.alias_of.map(Place::Path)] {
            self.add(place.is_some());
            if let Some(place) = place {
                self.place(place);
            }
        }
        if let Some(read_data) = &mut self.read_data {
            let (facts, items) = read_data(binding);
            self.add((binding.record.relation, facts));
            self.name_all(items);
        }
    }

    fn reference(&mut self, reference: Reference<'t, L>) {
        let record = reference.record;
        let route = reference.route();
        let contents = self.file.contents;
        if self.read_data.is_some() {
            self.add((record.access, record.tag));
        }
        self.add((record.full_name(), record.mode, record.is_defining(), contents.trust));
        self.add((
            route.skipped,
            route.optional,
            discriminant(&route.start),
            discriminant(&record.target()),
        ));
        self.offsets.push(record.sees_up_to());
        self.name(Item::Scope(record.scope));
        self.name_all(reference.readings().into_iter().map(|reading| Item::Reference(reading.idx)));
        match record.target() {
            Target::Local(binding) => self.name(Item::Binding(binding)),
            Target::Imported(index) => self.add(contents.imports()[index as usize].source),
            Target::Foreign(index) => self.add(contents.foreign[index as usize]),
            Target::Free | Target::Routed => {}
        }
        let start = match route.start {
            Start::Here => Some(reference.scope()),
            Start::Outwards(scope) => {
                self.place(scope.into());
                self.file.table.try_scope(scope)
            }
            Start::Member(place) => {
                self.place(place);
                None
            }
        };
        for scope in start.into_iter().flat_map(Scope::ancestors) {
            let namesakes = scope.namesakes(record.full_name(), Shelf::Ordinary);
            self.name_all(namesakes.map(|binding| Item::Binding(binding.idx)));
            self.search_in(scope);
        }
        // Which parts of packages it sees depends on all the imports of its file.
        self.search_in(self.file.root());
    }

    fn search_in(&mut self, scope: Scope<'t, L>) {
        if self.searched.insert(scope.idx) {
            self.add(L::rules(scope.kind()));
            self.edges(scope, |_| true);
        }
    }

    fn reach(&mut self, reach: Reach) {
        self.add(discriminant(&reach));
        if let Some(place) = reach.place() {
            self.place(place);
        }
    }

    /// One that is stale names no item.
    fn place(&mut self, place: Place) {
        let table = self.file.table;
        self.add(discriminant(&place));
        match place {
            Place::Scope(scope) => {
                self.name_all(table.try_scope(scope).map(|it| Item::Scope(it.idx)))
            }
            Place::Path(path) => {
                self.name_all(table.try_reference(path).map(|it| Item::Reference(it.idx)))
            }
            Place::File(file) => self.add(file),
            Place::Unknown => {}
        }
    }

    fn name_all(&mut self, items: impl IntoIterator<Item = Item>) {
        for item in items {
            self.add(true);
            self.name(item);
        }
        self.add(false);
    }

    fn name(&mut self, item: Item) {
        let number = self.items.number(item);
        self.add(number);
    }

    fn add(&mut self, fact: impl Hash) {
        fact.hash(&mut self.facts);
    }
}

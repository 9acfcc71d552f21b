//! Binds a crate.

use std::collections::HashMap;

use sympool::Pool;
use sympool::scope::{
    BindingId, Builder, Declaration, Edge, Language, Place, ReferenceId, Rule, ScopeId,
    SymbolTable, TextRange, Use,
};

use super::faults;
use super::program::{Crate, Item, NAMES, Path, Visibility};

pub(super) struct Rust;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Type,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Module,
    Block,
}

pub(super) struct Data {
    number: u32,
    /// The module that it is visible in, unless it is public.
    pub(super) limit: Option<ScopeId>,
}

impl Language for Rust {
    type Namespace = Namespace;
    type ScopeKind = Kind;
    type Data = Data;

    fn rules(kind: Kind) -> &'static [(Namespace, Rule)] {
        match kind {
            Kind::Module => &[(Namespace::Type, Rule::Sealed), (Namespace::Value, Rule::Sealed)],
            Kind::Block => &[],
        }
    }
}

/// The tags of the last segment of a probe or an import, and of an import's other segments.
const PROBE: u32 = 1;
pub(super) const IMPORT: u32 = 2;
pub(super) const IMPORT_MODULE: u32 = 3;
/// The tag of [`Glob::offers`].
pub(super) const OFFER: u32 = 4;

/// The constant that each probe leads to, or the kind of the first fault.
pub(super) fn check(program: &Crate) -> Result<Vec<u32>, &'static str> {
    let mut table = SymbolTable::new();
    let file = table.add_file(Kind::Block);
    let notes =
        Binder { names: table.build(file), pool: Pool::new(), offset: 0, notes: Notes::default() }
            .bind(program);
    let file = table.file(file);
    faults::check(&table, file, &notes)?;
    let probes = file.references().filter(|used| used.tag() == PROBE);
    Ok(probes.map(|probe| probe.binding().map_or(0, |found| found.data().number)).collect())
}

struct Binder<'t> {
    names: Builder<'t, Rust>,
    pool: Pool,
    /// The program is not text, so each name is given the next offset.
    offset: u32,
    notes: Notes,
}

#[derive(Default)]
pub(super) struct Notes {
    pub(super) globs: Vec<Glob>,
    /// What each later segment of a path is a member of.
    pub(super) places: HashMap<ReferenceId, Place>,
}

pub(super) struct Glob {
    pub(super) scope: ScopeId,
    pub(super) source: Place,
    pub(super) limit: Option<ScopeId>,
    /// A question for each name in each namespace, which tells what the glob brings.
    pub(super) offers: Vec<ReferenceId>,
}

impl Binder<'_> {
    fn bind(mut self, program: &Crate) -> Notes {
        let root = self.declare(Namespace::Type, Visibility::Public, "crate", 0, None);
        self.names.enter_scope_of(root, Kind::Module, self.offset.into());
        self.items(&program.0);
        self.notes
    }

    fn items(&mut self, items: &[Item]) {
        for item in items {
            match item {
                &Item::Constant(visibility, name, number) => {
                    _ = self.declare(Namespace::Value, visibility, name, number, None)
                }
                Item::Module(visibility, name, number, body) => {
                    let module = self.declare(Namespace::Type, *visibility, name, *number, None);
                    self.names.enter_scope_of(module, Kind::Module, self.offset.into());
                    self.declare(Namespace::Value, Visibility::Public, "ID", *number, None);
                    self.items(body);
                    self.names.leave_scope(self.offset.into());
                }
                Item::Block(body) => {
                    self.names.enter_scope(Kind::Block, self.offset.into());
                    self.items(body);
                    self.names.leave_scope(self.offset.into());
                }
                Item::Use(visibility, path, alias) => {
                    let (last, before) = path.names.split_last().expect("a `use` has a name");
                    let (place, range) = (self.modules(path, before, IMPORT_MODULE), self.range());
                    for namespace in [Namespace::Type, Namespace::Value] {
                        let path = self.segment(place, namespace, last, range, IMPORT);
                        self.declare(namespace, *visibility, alias, 0, Some(path));
                    }
                }
                Item::Glob(visibility, path) => {
                    let place = self
                        .modules(path, &path.names, IMPORT_MODULE)
                        .expect("a glob has a module");
                    self.note_glob(place, self.limit(*visibility));
                    let edge = Edge::new(place, self.range());
                    self.names.add_edge(match self.limit(*visibility) {
                        Some(module) => edge.exported_to(module),
                        None => edge.exported(),
                    });
                }
                Item::Probe(path) => {
                    let (last, before) = path.names.split_last().expect("a probe has a name");
                    let (place, range) = (self.modules(path, before, 0), self.range());
                    self.segment(place, Namespace::Value, last, range, PROBE);
                }
            }
        }
    }

    fn declare(
        &mut self,
        namespace: Namespace,
        visibility: Visibility,
        name: &str,
        number: u32,
        path: Option<ReferenceId>,
    ) -> BindingId {
        let (limit, range) = (self.limit(visibility), self.range());
        let item =
            Declaration::new(namespace, self.pool.intern(name), range, Data { number, limit })
                .hoisted();
        let item = path.into_iter().fold(item, Declaration::alias_of);
        let item = match limit {
            Some(module) => item.exported_to(module),
            None => item.exported(),
        };
        // Whether two names clash is known only when it is known what each import brings.
        self.names.declare(item).unwrap_or_else(|again| again.overload())
    }

    /// Records the segments of a path that are modules.
    fn modules(&mut self, path: &Path, names: &[&str], tag: u32) -> Option<Place> {
        names.iter().fold(path.anchor.map(|up| self.module(up).into()), |place, name| {
            let range = self.range();
            Some(self.segment(place, Namespace::Type, name, range, tag).into())
        })
    }

    fn segment(
        &mut self,
        place: Option<Place>,
        namespace: Namespace,
        name: &str,
        range: TextRange,
        tag: u32,
    ) -> ReferenceId {
        let usage = Use::new(namespace, self.pool.intern(name), range).tag(tag);
        let usage = if tag == IMPORT { usage.optional() } else { usage };
        let segment = self.names.record(place.into_iter().fold(usage, Use::member_of));
        self.notes.places.extend(place.map(|place| (segment, place)));
        segment
    }

    fn note_glob(&mut self, source: Place, limit: Option<ScopeId>) {
        let names =
            NAMES.into_iter().flat_map(|name| [(Namespace::Type, name), (Namespace::Value, name)]);
        let offers = names.map(|(namespace, name)| {
            let usage = Use::new(namespace, self.pool.intern(name), TextRange::default());
            self.names.record(usage.member_of(source).tag(OFFER))
        });
        let offers = offers.collect();
        self.notes.globs.push(Glob { scope: self.names.scope().id(), source, limit, offers });
    }

    fn limit(&self, visibility: Visibility) -> Option<ScopeId> {
        if let Visibility::Up(up) = visibility { Some(self.module(up)) } else { None }
    }

    fn module(&self, up: usize) -> ScopeId {
        let modules = self.names.scope().ancestors().filter(|scope| scope.kind() == Kind::Module);
        modules.take(up + 1).last().expect("all is in the crate").id()
    }

    fn range(&mut self) -> TextRange {
        self.offset += 2;
        TextRange::at((self.offset - 2).into(), 1.into())
    }
}

//! Binds a translation unit in order, and stops at the first thing that C++ forbids.

use std::collections::{HashMap, HashSet};

use sympool::Pool;
use sympool::scope::{
    Binding, BindingId, Builder, Declaration, Edge, Language, Place, ReferenceId, Scope,
    SymbolTable, TextRange, Unresolved, Use,
};

use super::program::{Item, Path, Unit};
use crate::trial::DISPUTED;

struct Cpp;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Namespace,
    Class,
    Function,
}

impl Language for Cpp {
    type Namespace = ();
    type ScopeKind = Kind;
    /// The value of a constant.
    type Data = u32;
}

/// Marks. A lookup for a namespace passes over classes, and one for a base over namespaces.
const CLASS: u8 = 1;
const NAMESPACE: u8 = 2;

type Checked<T> = Result<T, &'static str>;

/// The constant that each probe leads to, or the kind of the first fault.
pub(super) fn check(unit: &Unit) -> Checked<Vec<u32>> {
    let mut table = SymbolTable::new();
    let file = table.add_file(Kind::Namespace);
    let probes = Binder {
        names: table.build(file),
        pool: Pool::new(),
        offset: 0,
        probes: Vec::new(),
        ancestors: HashMap::new(),
    }
    .bind(unit)?;
    // Asked only now, these also show that later declarations do not change an earlier answer.
    probes
        .into_iter()
        .map(|probe| table.reference(probe).binding().map(|found| *found.data()).map_err(kind))
        .collect()
}

fn kind(fault: Unresolved) -> &'static str {
    if matches!(fault, Unresolved::Ambiguous(_)) { "ambiguous" } else { "not found" }
}

struct Binder<'t> {
    names: Builder<'t, Cpp>,
    pool: Pool,
    /// The program is not text, so each name is given the next offset.
    offset: u32,
    probes: Vec<ReferenceId>,
    /// All the bases of each class, as often as it has them.
    ancestors: HashMap<BindingId, Vec<BindingId>>,
}

impl Binder<'_> {
    fn bind(mut self, unit: &Unit) -> Checked<Vec<ReferenceId>> {
        self.items(&unit.0).map(|()| self.probes)
    }

    fn items(&mut self, items: &[Item]) -> Checked<()> {
        items.iter().try_for_each(|item| self.item(item))
    }

    fn item(&mut self, item: &Item) -> Checked<()> {
        match item {
            &Item::Constant(name, number) => {
                let constant = self.declaration(name, number);
                self.declare(constant, None)?;
            }
            Item::Namespace(name, body) => self.namespace(name, body)?,
            Item::Class(name, bases, body) => self.class(name, bases, body)?,
            Item::Function(_, body) => {
                self.names.enter_scope(Kind::Function, self.offset.into());
                self.body(body)?;
            }
            Item::UsingNamespace(path) => {
                let (path, range) = (self.path(path, CLASS)?, self.range());
                self.names.add_edge(
                    Edge::new(path, range).lifted().exported().visible_from(range.start()),
                );
            }
            Item::NamespaceAlias(name, path) => {
                let path = self.path(path, CLASS)?;
                let alias = self.declaration(name, 0);
                self.declare(alias.alias_of(path), Some(path))?;
            }
            Item::Using(written) => {
                let path = self.path(written, 0)?;
                if self.target(path).scope().kind() == Kind::Class {
                    return Err("a member or a base of the wrong kind");
                }
                let alias = self.declaration(written.names[written.names.len() - 1], 0);
                let may_repeat = self.names.scope().kind() != Kind::Function;
                self.declare(alias.alias_of(path), Some(path).filter(|_| may_repeat))?;
            }
            Item::Probe(path) => {
                let probe = self.path(path, 0)?;
                self.probes.push(probe);
            }
        }
        Ok(())
    }

    fn namespace(&mut self, name: &str, body: &[Item]) -> Checked<()> {
        let namespace = self.declaration(name, 0).marked(NAMESPACE);
        match self.names.declare(namespace) {
            Ok(new) => _ = self.names.enter_scope_of(new, Kind::Namespace, self.offset.into()),
            Err(again) => {
                let scope =
                    again.earlier().owned_scope().filter(|scope| scope.kind() == Kind::Namespace);
                let scope = scope.ok_or("defined twice")?.id();
                again.merge();
                self.names.reopen_scope(scope, self.offset.into());
            }
        }
        self.body(body)
    }

    fn class(&mut self, name: &'static str, bases: &[Path], body: &[Item]) -> Checked<()> {
        let class = self.declaration(name, 0).marked(CLASS);
        let class = self.declare(class, None)?;
        let bases =
            bases.iter().map(|base| self.path(base, NAMESPACE)).collect::<Checked<Vec<_>>>()?;
        let mut seen = HashSet::from([class]);
        if !bases
            .iter()
            .map(|&base| self.target(base))
            .all(|base| base.marks() == CLASS && seen.insert(base.id()))
        {
            return Err("a member or a base of the wrong kind");
        }
        self.note_bases(class, &bases)?;
        let range = self.range();
        let itself = self.names.refer_to(class, range);
        self.names.enter_scope_of(class, Kind::Class, self.offset.into());
        for base in bases {
            self.names.add_edge(Edge::new(base, range).exported());
        }
        // A class is a member of itself, so that those derived from it find it by its bare name.
        let injected = self.declaration(name, 0).alias_of(itself);
        self.declare(injected, None)?;
        self.body(body)
    }

    /// g++ finds an ambiguity that the standard and Clang do not in two cases: when a repeated base hides a member of
    /// its own base, and when a nested class is a base beside the class that it is in.
    fn note_bases(&mut self, class: BindingId, bases: &[ReferenceId]) -> Checked<()> {
        let bases = bases.iter().map(|&base| self.target(base).id());
        let all: Vec<_> =
            bases.flat_map(|base| [&[base], &*self.ancestors[&base]].concat()).collect();
        let binding = |id: &BindingId| self.names.table().binding(*id);
        let names = |id: &BindingId| {
            binding(id).owned_scope().into_iter().flat_map(Scope::bindings).map(Binding::name)
        };
        let is_disputed = |base: &BindingId| {
            let hides = self.ancestors[base]
                .iter()
                .flat_map(names)
                .any(|name| names(base).any(|own| own == name));
            hides && all.iter().filter(|&other| other == base).count() > 1
                || binding(base).scope().owner().is_some_and(|outer| all.contains(&outer.id()))
        };
        if all.iter().any(is_disputed) {
            return Err(DISPUTED);
        }
        self.ancestors.insert(class, all);
        Ok(())
    }

    fn body(&mut self, body: &[Item]) -> Checked<()> {
        self.items(body)?;
        self.names.leave_scope(self.offset.into());
        Ok(())
    }

    fn declaration(&mut self, name: &str, number: u32) -> Declaration<Cpp> {
        Declaration::new((), self.pool.intern(name), self.range(), number).exported()
    }

    /// An alias may be repeated, or stand beside what it names.
    fn declare(
        &mut self,
        declaration: Declaration<Cpp>,
        path: Option<ReferenceId>,
    ) -> Checked<BindingId> {
        let target = path.map(|path| self.target(path).id());
        self.names.declare(declaration).or_else(|again| {
            (Some(again.earlier().target().id()) == target)
                .then(|| again.merge())
                .ok_or("defined twice")
        })
    }

    /// Records a path whose last name passes over some marks.
    fn path(&mut self, path: &Path, skipped: u8) -> Checked<ReferenceId> {
        let mut place = path.is_global.then(|| Place::Scope(self.names.file().root().id()));
        let mut last = None;
        for (name, remaining) in path.names.iter().zip((0..path.names.len()).rev()) {
            let usage = Use::new((), self.pool.intern(name), self.range()).in_order();
            let usage = place.into_iter().fold(usage, Use::member_of);
            let segment = self.names.record(if remaining == 0 && skipped != 0 {
                usage.skipping(skipped)
            } else {
                usage
            });
            self.check_segment(segment, place)?;
            (place, last) = (Some(segment.into()), Some(segment));
        }
        last.ok_or("not found")
    }

    /// Where a class and a namespace share a name, g++ departs from the standard and Clang in two ways. It finds no
    /// ambiguity between them, and after `::` it does not pass over the class in search of a namespace.
    fn check_segment(&self, segment: ReferenceId, place: Option<Place>) -> Checked<()> {
        let (table, used) = (self.names.table(), self.names.table().reference(segment));
        let holder = match place {
            Some(Place::Path(before)) => self.target(before).owned_scope(),
            other => other.map(|_| used.file().root()),
        };
        let is_class = |binding: Binding<'_, Cpp>| binding.marks() == CLASS;
        let candidates = |answer: Result<Binding<'_, Cpp>, Unresolved>| match answer {
            Err(Unresolved::Ambiguous(all)) => all.into_vec(),
            answer => Vec::from_iter(answer.map(Binding::id)),
        };
        let is_disputed = match used.binding() {
            Ok(found) => {
                !is_class(found)
                    && holder.and_then(|it| it.get((), used.name())).is_some_and(is_class)
            }
            answer => {
                // If a class's bases make a name ambiguous, g++ looks further out.
                let around = used
                    .scope()
                    .parent()
                    .filter(|_| used.scope().kind() == Kind::Class && place.is_none());
                let mut all = candidates(answer);
                all.extend(
                    around
                        .into_iter()
                        .flat_map(|around| candidates(around.lookup((), used.name()))),
                );
                all.iter().any(|&id| is_class(table.binding(id)) != is_class(table.binding(all[0])))
            }
        };
        if is_disputed { Err(DISPUTED) } else { used.binding().map(drop).map_err(kind) }
    }

    fn target(&self, path: ReferenceId) -> Binding<'_, Cpp> {
        self.names.table().reference(path).binding().expect("a path is checked when it is recorded")
    }

    fn range(&mut self) -> TextRange {
        self.offset += 2;
        TextRange::at((self.offset - 2).into(), 1.into())
    }
}

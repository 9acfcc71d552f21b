//! The records of a workspace.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;
use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::{Pool, Symbol};
use sympool_scope::{Access, Binding, BindingId, Role};

use super::{Place, Record, ThingId, Usage, Wanted};
use crate::editor::caller;
use crate::{FrontEnd, Kind, Occurrence, OutlineItem, SourceFile, Workspace};

struct Recorder<'a, F: FrontEnd> {
    workspace: &'a Workspace<F>,
    pool: &'a mut Pool,
    keys: FxHashMap<BindingId, u64>,
}

impl<F: FrontEnd> Workspace<F> {
    /// See [`Questions::records`](crate::Questions::records).
    pub(crate) fn give_records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) {
        let mut recorder = Recorder { workspace: self, pool, keys: FxHashMap::default() };
        for file in self.files() {
            if !matches!(wanted, Wanted::InFile(name) if name != file.name()) {
                recorder.record_file(file, wanted, take);
            }
        }
    }
}

impl<'a, F: FrontEnd> Recorder<'a, F> {
    fn record_file(
        &mut self,
        file: SourceFile<'a, F>,
        wanted: Wanted<'_>,
        take: &mut dyn FnMut(Record),
    ) {
        let mut occurrences = file.occurrences();
        occurrences.retain(|found| self.may_be_wanted(found, wanted));
        if occurrences.is_empty() {
            return;
        }
        let (outline, accesses) = (file.outline(), self.accesses(file));
        let (file_name, is_library) = (self.pool.intern(file.name()), file.is_library());
        for found in occurrences {
            let mut record = self.record(found, file_name, &accesses);
            record.is_library = is_library;
            record.within =
                caller(&outline, found.range).map(|it| self.id_of_item(file, &outline[it]));
            if wanted.takes(&record, |symbol| &self.pool[symbol]) {
                take(record);
            }
        }
    }

    /// Spares the work on most names.
    fn may_be_wanted(&self, found: &Occurrence<'a, F::Language>, wanted: Wanted<'_>) -> bool {
        let target = found.binding.map_or(found.name, |binding| binding.target().name());
        let names = [found.name, target].map(|name| &self.workspace.pool[name]);
        match wanted {
            Wanted::Named(name) | Wanted::Near { name, .. } => names.contains(&name),
            Wanted::Matching(matches) => names.into_iter().any(matches),
            Wanted::InFile(_) | Wanted::Inside(_) => true,
        }
    }

    /// The usage of each reference that is no mere read.
    fn accesses(&self, file: SourceFile<'a, F>) -> FxHashMap<TextRange, Usage> {
        let mut usages = FxHashMap::default();
        for reference in file.symbols().references() {
            let usage = match reference.access() {
                Access::Write => Usage::Write,
                Access::Update => Usage::Update,
                Access::Call => Usage::Call,
                _ if self.workspace.is_call(reference) => Usage::Call,
                _ => continue,
            };
            usages.insert(reference.range(), usage);
        }
        usages
    }

    fn record(
        &mut self,
        found: Occurrence<'a, F::Language>,
        file: Symbol,
        accesses: &FxHashMap<TextRange, Usage>,
    ) -> Record {
        let (front_end, target) = (self.workspace.front_end(), found.binding.map(Binding::target));
        let kind = target.map_or(Kind::Variable, |target| front_end.kind(target));
        let has_value =
            !matches!(kind, Kind::Module | Kind::Type | Kind::Enum | Kind::Interface | Kind::Label);
        let is_alias = found.binding.is_some_and(|binding| binding.alias_of().is_some());
        let usage = match (found.role, accesses.get(&found.range)) {
            (Role::Declaration, _) if is_alias => Usage::Declaration,
            (Role::Declaration, _) => Usage::Definition,
            (_, Some(&usage)) => usage,
            _ if has_value => Usage::Read,
            _ => Usage::Mention,
        };
        let (name, place) = (self.intern(found.name), Place { file, range: found.range });
        let noun = self.pool.intern(front_end.noun(found.namespace, target));
        let mut record = Record::new(name, place, usage, kind, noun);
        let Some(target) = target else { return record };
        record.thing = Some(ThingId { name: self.intern(target.name()), key: self.key_of(target) });
        let scope = target.scope();
        record.is_local = !target.is_member() && scope.depth() > 0 && scope.owner().is_none()
            || matches!(kind, Kind::Parameter | Kind::Label);
        if usage == Usage::Definition {
            let names = target.qualified_name();
            let container = self.workspace.join(&names[..names.len() - 1]);
            record.container = (!container.is_empty()).then(|| self.pool.intern(&container));
            record.extent = front_end.extent(target).map(|extent| extent.cover(found.range));
        }
        record
    }

    fn intern(&mut self, name: Symbol) -> Symbol {
        self.pool.intern(&self.workspace.pool[name])
    }

    /// All the parts of a package have the least of their keys.
    fn key_of(&mut self, target: Binding<'a, F::Language>) -> u64 {
        if let Some(&known) = self.keys.get(&target.id()) {
            return known;
        }
        let own_key = |part: Binding<'a, F::Language>| {
            let file = self.workspace.file_by_id(part.file().id()).map_or("", SourceFile::name);
            key(file, part.range().start(), self.workspace.front_end().kind(part))
        };
        let least = target.parts().map(own_key).min().expect("a binding is one of its parts");
        self.keys.extend(target.parts().map(|part| (part.id(), least)));
        least
    }

    fn id_of_item(&mut self, file: SourceFile<'a, F>, item: &OutlineItem<'_>) -> ThingId {
        ThingId {
            name: self.pool.intern(item.name),
            key: key(file.name(), item.range.start(), item.kind),
        }
    }
}

fn key(file: &str, offset: TextSize, kind: Kind) -> u64 {
    let mut hasher = DefaultHasher::new();
    (file, offset, kind).hash(&mut hasher);
    hasher.finish()
}

//! Saving and loading tables with serde.
//!
//! The structs here, the ids and the enums that they name are a stored format: a change to any of
//! them needs a new [`VERSION`]. Only facts are saved. Lists, chains and indices are made again on
//! loading, so no input can tie them into a loop.

use std::collections::BTreeSet;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{
    BindingRecord, Contents, Mode, ROOT, ReferenceRecord, Relation, ScopeRecord, Target,
};
use crate::id::Stamp;
use crate::import::Selection;
use crate::slots::Key;
use crate::table::FileSlot;
use crate::{BindingId, File, FileId, Import, Language, SymbolTable};

const VERSION: u32 = 1;

/// A loaded table has at least half of its stamps left.
const LAST_STAMP: u32 = u32::MAX / 2;

#[derive(Serialize, Deserialize)]
#[serde(rename = "SymbolTable")]
struct SavedTable<N, K, D> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    stamp: Stamp,
    files: Vec<Option<SavedFile<N, K, D>>>,
}

#[derive(Serialize, Deserialize)]
struct SavedFile<N, K, D> {
    stamp: Stamp,
    scopes: Vec<Option<SavedScope<K>>>,
    bindings: Vec<Option<SavedBinding<N, D>>>,
    references: Vec<Option<SavedReference<N>>>,
    imports: Vec<SavedImport<N>>,
    foreign: Vec<BindingId>,
}

#[derive(Serialize, Deserialize)]
struct SavedScope<K> {
    stamp: Stamp,
    kind: K,
    parent: Option<Key>,
    range: (u32, u32),
}

#[derive(Serialize, Deserialize)]
struct SavedBinding<N, D> {
    stamp: Stamp,
    namespace: N,
    name: Symbol,
    range: (u32, u32),
    visible_from: u32,
    scope: Key,
    relation: Relation,
    exported: bool,
    used: bool,
    data: D,
}

#[derive(Serialize, Deserialize)]
struct SavedReference<N> {
    stamp: Stamp,
    namespace: N,
    name: Symbol,
    range: (u32, u32),
    scope: Key,
    mode: Mode,
    target: Target,
}

#[derive(Serialize, Deserialize)]
struct SavedImport<N> {
    source: FileId,
    range: (u32, u32),
    selection: Selection<N>,
    exported: bool,
}

type Saved<L, D> = SavedFile<<L as Language>::Namespace, <L as Language>::ScopeKind, D>;

impl<L> Serialize for SymbolTable<L>
where
    L: Language<Namespace: Serialize, ScopeKind: Serialize, Data: Serialize>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let files = (0..self.files.len() as u32).map(|slot| self.file_in_slot(slot).map(save_file));
        let files = files.collect();
        SavedTable { version: VERSION, stamp: self.stamp, files }.serialize(serializer)
    }
}

impl<'de, L> Deserialize<'de> for SymbolTable<L>
where
    L: Language<Namespace: Deserialize<'de>, ScopeKind: Deserialize<'de>, Data: Deserialize<'de>>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        load_table(SavedTable::deserialize(deserializer)?)
            .map_err(|fault| D::Error::custom(format_args!("invalid symbol table: {fault}")))
    }
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the symbol table has format version {other}, and this release reads version {VERSION}"
        ))),
    }
}

fn save_file<L: Language>(file: File<'_, L>) -> Saved<L, &L::Data> {
    let pair = |range: TextRange| (range.start().into(), range.end().into());
    let Contents { scopes, bindings, references, imports, foreign, .. } = file.contents;
    let scopes = scopes.slots().map(|slot| {
        let &ScopeRecord { stamp, kind, parent, range, .. } = slot?;
        Some(SavedScope { stamp, kind, parent, range: pair(range) })
    });
    let bindings = bindings.slots().map(|slot| {
        slot.map(|binding| SavedBinding {
            stamp: binding.stamp,
            namespace: binding.namespace,
            name: binding.name,
            range: pair(binding.range),
            visible_from: binding.visible_from.into(),
            scope: binding.scope,
            relation: binding.relation,
            exported: binding.exported,
            used: binding.used,
            data: &binding.data,
        })
    });
    let references = references.slots().map(|slot| {
        let &ReferenceRecord { stamp, namespace, name, range, scope, mode, target } = slot?;
        Some(SavedReference { stamp, namespace, name, range: pair(range), scope, mode, target })
    });
    let imports = imports.iter().map(|&Import { source, range, selection, exported }| {
        SavedImport { source, range: pair(range), selection, exported }
    });
    SavedFile {
        stamp: file.id.stamp,
        scopes: scopes.collect(),
        bindings: bindings.collect(),
        references: references.collect(),
        imports: imports.collect(),
        foreign: foreign.clone(),
    }
}

fn load_table<L: Language>(
    saved: SavedTable<L::Namespace, L::ScopeKind, L::Data>,
) -> Result<SymbolTable<L>, String> {
    require(saved.stamp.get() <= LAST_STAMP, "its stamps are used up")?;
    let mut table = SymbolTable { stamp: saved.stamp, ..SymbolTable::new() };
    for (slot, file) in (0..).zip(saved.files) {
        let loader = Loader { newest: saved.stamp, contents: Contents::without_root() };
        let file = file.map(|file| loader.load(file)).transpose();
        let file = file.map_err(|fault| format!("file {slot}: {fault}"))?;
        table.vacant.extend(file.is_none().then_some(slot));
        table.files.push(file.map(Box::new));
    }
    for user in table.files().map(|file| file.id.slot).collect::<Vec<u32>>() {
        for used in table.used_by(user) {
            table.slot_mut(used).users.insert(user);
        }
    }
    Ok(table)
}

type Fault = &'static str;

struct Loader<L: Language> {
    newest: Stamp,
    contents: Contents<L>,
}

impl<L: Language> Loader<L> {
    fn load(mut self, file: Saved<L, L::Data>) -> Result<FileSlot<L>, String> {
        let stamp = self.issued(file.stamp)?;
        each("scope", file.scopes, |scope| self.scope(scope))?;
        require(self.contents.scopes.get(ROOT).is_some(), "it has no outermost scope")?;
        each("binding", file.bindings, |binding| self.binding(binding))?;
        each("import", file.imports, |import| self.import(import))?;
        each("foreign binding", &file.foreign, |id| self.issued(id.stamp).map(drop))?;
        self.contents.foreign = file.foreign;
        each("reference", file.references, |reference| self.reference(reference))?;
        Ok(FileSlot { stamp, contents: self.contents, users: BTreeSet::new() })
    }

    fn scope(&mut self, saved: Option<SavedScope<L::ScopeKind>>) -> Result<(), Fault> {
        let Some(saved) = saved else {
            self.contents.scopes.push_hole();
            return Ok(());
        };
        let scopes = &self.contents.scopes;
        let depth = match saved.parent {
            Some(parent) => {
                scopes.get(parent).ok_or("its parent is not an earlier scope")?.depth + 1
            }
            None => require(scopes.len() == 0, "it has no parent").map(|()| 0)?,
        };
        let (stamp, range) = (self.issued(saved.stamp)?, range(saved.range)?);
        let mut record = ScopeRecord::new(stamp, saved.kind, saved.parent, depth, range.start());
        record.range = range;
        self.contents.scopes.push(record);
        Ok(())
    }

    fn binding(&mut self, saved: Option<SavedBinding<L::Namespace, L::Data>>) -> Result<(), Fault> {
        let Some(saved) = saved else {
            self.contents.bindings.push_hole();
            return Ok(());
        };
        let SavedBinding { namespace, name, scope, relation, exported, used, .. } = saved;
        require(self.contents.scopes.get(scope).is_some(), "its scope does not exist")?;
        require(!exported || scope == ROOT, "it is exported from an inner scope")?;
        let hides = self.contents.newest(scope, (namespace, name));
        let fits = hides.is_none() == (relation == Relation::First);
        require(fits, "it does not fit the earlier bindings of its name")?;
        self.contents.add_binding(BindingRecord {
            stamp: self.issued(saved.stamp)?,
            namespace,
            name,
            range: range(saved.range)?,
            visible_from: saved.visible_from.into(),
            scope,
            next: None,
            hides,
            relation,
            exported,
            used,
            data: saved.data,
        });
        Ok(())
    }

    fn import(&mut self, saved: SavedImport<L::Namespace>) -> Result<(), Fault> {
        let SavedImport { source, selection, exported, .. } = saved;
        self.issued(source.stamp)?;
        let import = Import { source, range: range(saved.range)?, selection, exported };
        self.contents.imports.push(import, None);
        Ok(())
    }

    fn reference(&mut self, saved: Option<SavedReference<L::Namespace>>) -> Result<(), Fault> {
        match saved.map(|saved| self.checked_reference(saved)).transpose()? {
            Some(record) => self.contents.references.push(record),
            None => self.contents.references.push_hole(),
        };
        Ok(())
    }

    fn checked_reference(
        &self,
        saved: SavedReference<L::Namespace>,
    ) -> Result<ReferenceRecord<L>, Fault> {
        let SavedReference { namespace, name, scope, mode, target, .. } = saved;
        let Contents { scopes, bindings, imports, foreign, .. } = &self.contents;
        require(scopes.get(scope).is_some(), "its scope does not exist")?;
        let fits = match target {
            Target::Local(key) => {
                bindings.get(key).is_some_and(|b| (b.namespace, b.name) == (namespace, name))
            }
            Target::Free => matches!(mode, Mode::Immediate | Mode::Deferred),
            Target::Imported(index) => {
                mode == Mode::Direct
                    && (index as usize) < imports.iter().len()
                    && imports.get(index).original() == Some((namespace, name))
            }
            Target::Foreign(index) => mode == Mode::Direct && (index as usize) < foreign.len(),
        };
        require(fits, "its target does not exist or has another name")?;
        let (stamp, range) = (self.issued(saved.stamp)?, range(saved.range)?);
        Ok(ReferenceRecord { stamp, namespace, name, range, scope, mode, target })
    }

    /// A stamp from the future would be issued again, and a stale id would then answer.
    fn issued(&self, stamp: Stamp) -> Result<Stamp, Fault> {
        require(stamp <= self.newest, "its stamp is newer than the table's").map(|()| stamp)
    }
}

fn each<T>(
    what: &str,
    items: impl IntoIterator<Item = T>,
    mut load: impl FnMut(T) -> Result<(), Fault>,
) -> Result<(), String> {
    let mut items = items.into_iter().enumerate();
    items.try_for_each(|(index, item)| {
        load(item).map_err(|fault| format!("{what} {index}: {fault}"))
    })
}

fn range((start, end): (u32, u32)) -> Result<TextRange, Fault> {
    require(start <= end, "its range ends before it starts")?;
    Ok(TextRange::new(start.into(), end.into()))
}

fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

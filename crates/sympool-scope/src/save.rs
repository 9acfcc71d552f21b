//! Saving and loading tables with serde.
//!
//! The structs here, the ids and the enums that they name are a stored format: a change to any of
//! them needs a new version. Only facts are saved. Lists, chains and indices are made again on
//! loading, so no input can tie them into a loop.

mod envelope;
mod extension;

use la_arena::Idx;
use rustc_hash::FxHashSet;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sympool_intern::Symbol;
use text_size::TextRange;

use self::envelope::SavedTable;
use self::extension::Extension;
use crate::describe::{
    BindingId, BindingIdx, FileId, Import, Language, Name, Numbered, Rule, Scopes, Selection,
    Stamp, one_based,
};
use crate::store::{
    BindingRecord, Contents, Link, Mode, ROOT, ReferenceRecord, ScopeRecord, Succession, Target,
    Trust,
};
use crate::table::{File, FileSlot, SymbolTable};

/// A loaded table has at least half of its stamps left.
const LAST_STAMP: u32 = u32::MAX / 2;

/// An index, as it is saved.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
struct Key<K>(#[serde(with = "one_based")] Idx<K>);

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
    parent: Option<Key<Scopes>>,
    range: (u32, u32),
}

#[derive(Serialize, Deserialize)]
struct SavedBinding<N, D> {
    stamp: Stamp,
    namespace: N,
    name: Symbol,
    range: (u32, u32),
    visible_from: u32,
    scope: Key<Scopes>,
    relation: Succession,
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
    scope: Key<Scopes>,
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
        let extensions = self.files().filter_map(Extension::of).collect();
        SavedTable { stamp: self.stamp, files: files.collect(), extensions }.serialize(serializer)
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

fn save_file<L: Language>(file: File<'_, L>) -> Saved<L, &L::Data> {
    let Contents { scopes, bindings, references, foreign, .. } = file.contents;
    let scopes = scopes.slots().map(|slot| {
        let &ScopeRecord { stamp, kind, parent, range, .. } = slot?;
        Some(SavedScope { stamp, kind, parent: parent.get().map(Key), range: pair(range) })
    });
    let bindings = (0..).zip(bindings.slots()).map(|(index, slot)| {
        slot.map(|binding| SavedBinding {
            stamp: binding.stamp,
            namespace: binding.namespace,
            name: binding.name,
            range: pair(binding.range),
            visible_from: binding.visible_from.into(),
            scope: Key(binding.scope),
            relation: binding.relation,
            exported: binding.exported
                && file.binding(BindingIdx::with_number(index)).is_exported(),
            used: binding.used,
            data: &binding.data,
        })
    });
    let references = references.slots().map(|slot| {
        let record = slot?;
        let &ReferenceRecord { stamp, namespace, name, range, scope, mode, .. } = record;
        Some(SavedReference {
            stamp,
            namespace,
            name,
            range: pair(range),
            scope: Key(scope),
            mode,
            target: record.target(),
        })
    });
    let imports = file.imports().map(|&Import { source, range, selection, exported }| {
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

fn load_table<L: Language>(saved: SavedTable<Saved<L, L::Data>>) -> Result<SymbolTable<L>, String> {
    require(saved.stamp.get() <= LAST_STAMP, "its stamps are used up")?;
    let mut table = SymbolTable { stamp: saved.stamp, ..SymbolTable::new() };
    let mut extensions = saved.extensions.into_iter().peekable();
    for (slot, file) in (0..).zip(saved.files) {
        let Some(file) = file else {
            table.vacant.insert(slot);
            table.files.push(None);
            continue;
        };
        let extension = extensions.next_if(|extension| extension.file == slot);
        load_file(&mut table, slot, file, extension)
            .map_err(|fault| format!("file {slot}: {fault}"))?;
    }
    require(
        extensions.next().is_none(),
        "an extension is out of order, or its file does not exist",
    )?;
    for file in table.files().map(File::id).collect::<Vec<FileId>>() {
        table.attach(file, table.file(file).ties());
    }
    Ok(table)
}

fn load_file<L: Language>(
    table: &mut SymbolTable<L>,
    slot: u32,
    file: Saved<L, L::Data>,
    extension: Option<Extension>,
) -> Result<(), String> {
    let outward = extension.as_ref().map(Extension::outward);
    let mut loader = Loader {
        slot,
        oldest: file.stamp,
        newest: table.stamp,
        contents: Contents::without_root(),
        outward,
        connected: 0,
    };
    let stamp = loader.issued(file.stamp)?;
    each("scope", file.scopes, |scope| loader.scope(scope))?;
    require(loader.contents.scopes.get(ROOT).is_some(), "it has no outermost scope")?;
    each("binding", file.bindings, |binding| loader.binding(binding))?;
    each("import", file.imports, |import| loader.import(import))?;
    each("foreign binding", &file.foreign, |id| loader.issued(id.stamp).map(drop))?;
    loader.contents.foreign = file.foreign;
    each("reference", file.references, |reference| loader.reference(reference))?;
    let shared = loader.extend(extension.unwrap_or_default())?;
    table.files.push(Some(Box::new(FileSlot::new(stamp, loader.contents))));
    for (idx, sharing) in shared {
        let shared = table.file(FileId { slot, stamp }).scope(idx).shared_as(sharing);
        table.slot_mut(slot).contents.share(idx, shared);
    }
    Ok(())
}

type Fault = &'static str;

struct Loader<L: Language> {
    slot: u32,
    /// The file's own stamp.
    oldest: Stamp,
    newest: Stamp,
    contents: Contents<L>,
    /// If the file has an extension, the bindings that are seen only from outside.
    outward: Option<FxHashSet<BindingIdx>>,
    /// How many imports have their edges.
    connected: u32,
}

impl<L: Language> Loader<L> {
    fn scope(&mut self, saved: Option<SavedScope<L::ScopeKind>>) -> Result<(), Fault> {
        let Some(saved) = saved else {
            self.contents.scopes.push_hole();
            return Ok(());
        };
        let scopes = &self.contents.scopes;
        let parent = saved.parent.map(|Key(parent)| parent);
        let depth = match parent {
            Some(parent) => {
                scopes.get(parent).ok_or("its parent is not an earlier scope")?.depth + 1
            }
            None if scopes.len() == 0 => 0,
            None => return Err("it has no parent"),
        };
        let (stamp, range) = (self.item_stamp(saved.stamp)?, range(saved.range)?);
        let mut record = ScopeRecord::new(stamp, saved.kind, parent, depth, range.start());
        record.range = range;
        if L::rules(saved.kind).iter().any(|&(_, rule)| rule != Rule::Joined) {
            self.contents.lower_trust(Trust::UnlessAlias);
        }
        self.contents.scopes.push(record);
        Ok(())
    }

    fn binding(&mut self, saved: Option<SavedBinding<L::Namespace, L::Data>>) -> Result<(), Fault> {
        let Some(saved) = saved else {
            self.contents.bindings.push_hole();
            return Ok(());
        };
        let SavedBinding { namespace, name, scope: Key(scope), relation, exported, used, .. } =
            saved;
        require(self.contents.scopes.get(scope).is_some(), "its scope does not exist")?;
        require(
            !exported || scope == ROOT || self.outward.is_some(),
            "it is exported from an inner scope",
        )?;
        let idx = BindingIdx::with_number(self.contents.bindings.len());
        let is_outward = self.outward.as_ref().is_some_and(|outward| outward.contains(&idx));
        let hides = if is_outward {
            self.contents.newest_outward(scope, Name::new(namespace, name))
        } else {
            self.contents.newest(scope, Name::new(namespace, name))
        };
        let fits = hides.is_none() == (relation == Succession::First);
        require(fits, "it does not fit the earlier bindings of its name")?;
        let record = BindingRecord {
            stamp: self.item_stamp(saved.stamp)?,
            namespace,
            name,
            range: range(saved.range)?,
            visible_from: saved.visible_from.into(),
            scope,
            next: Link::NONE,
            hides: Link::new(hides),
            relation,
            exported,
            used,
            detailed: false,
            data: saved.data,
        };
        if is_outward {
            self.contents.add_outward(record);
        } else {
            self.contents.add_binding(record);
        }
        Ok(())
    }

    fn import(&mut self, saved: SavedImport<L::Namespace>) -> Result<(), Fault> {
        let SavedImport { source, selection, exported, .. } = saved;
        self.issued(source.stamp)?;
        let import = Import { source, range: range(saved.range)?, selection, exported };
        self.contents.extras_mut().imports.push(import);
        Ok(())
    }

    fn reference(&mut self, saved: Option<SavedReference<L::Namespace>>) -> Result<(), Fault> {
        let Some(saved) = saved else {
            self.contents.references.push_hole();
            return Ok(());
        };
        let SavedReference { namespace, name, scope: Key(scope), mode, target, .. } = saved;
        let name = Name::new(namespace, name);
        let Contents { scopes, bindings, foreign, .. } = &self.contents;
        require(scopes.get(scope).is_some(), "its scope does not exist")?;
        let fits = match target {
            Target::Local(idx) => {
                bindings.get(idx).is_some_and(|binding| binding.full_name() == name)
            }
            Target::Free | Target::Routed => matches!(mode, Mode::Immediate | Mode::Deferred),
            Target::Imported(index) => {
                let import = self.contents.imports().get(index as usize);
                mode == Mode::Direct && import.and_then(Import::original) == Some(name)
            }
            Target::Foreign(index) => mode == Mode::Direct && (index as usize) < foreign.len(),
        };
        require(fits, "its target does not exist or has another name")?;
        let (stamp, range) = (self.item_stamp(saved.stamp)?, range(saved.range)?);
        let mut record = ReferenceRecord::new(stamp, name, range, scope, mode);
        record.set_target(target);
        self.contents.references.push(record);
        Ok(())
    }

    /// An id that is older than a file is taken for one of the file that had its slot before.
    fn item_stamp(&self, stamp: Stamp) -> Result<Stamp, Fault> {
        require(stamp >= self.oldest, "its stamp is older than its file's")?;
        self.issued(stamp)
    }

    /// A stamp from the future would be issued again, and a stale id would then answer.
    fn issued(&self, stamp: Stamp) -> Result<Stamp, Fault> {
        require(stamp <= self.newest, "its stamp is newer than the table's")?;
        Ok(stamp)
    }
}

fn each<T>(
    what: &str,
    items: impl IntoIterator<Item = T>,
    mut load: impl FnMut(T) -> Result<(), Fault>,
) -> Result<(), String> {
    for (index, item) in items.into_iter().enumerate() {
        load(item).map_err(|fault| format!("{what} {index}: {fault}"))?;
    }
    Ok(())
}

fn pair(range: TextRange) -> (u32, u32) {
    (range.start().into(), range.end().into())
}

fn range((start, end): (u32, u32)) -> Result<TextRange, Fault> {
    require(start <= end, "its range ends before it starts")?;
    Ok(TextRange::new(start.into(), end.into()))
}

fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

//! Following imports to the bindings of other files.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::contents::{Name, Target};
use crate::import::Selection;
use crate::slots::Key;
use crate::{Binding, BindingId, File, FileId, Import, Language, Unresolved};

/// Where the references of one file lead outside it. Made on demand, and dropped when the file or
/// one that it sees changes.
pub(crate) struct Links {
    pub(crate) by_target: FxHashMap<BindingId, Vec<Key>>,
    pub(crate) used_imports: FxHashSet<u32>,
}

/// A binding, and the index of the import through which it came.
pub(crate) type Offer<'t, L> = (u32, Binding<'t, L>);

impl<'t, L: Language> File<'t, L> {
    /// What the imports make of a name.
    #[inline(never)]
    pub(crate) fn imported(self, name: Name<L>) -> Result<Binding<'t, L>, Unresolved> {
        let mut verdict = Verdict::default();
        self.offers(name, |(_, binding)| verdict.add(binding));
        verdict.finish()
    }

    /// What this file exports under a name, be it its own binding or one that it passes on.
    pub(crate) fn exported(self, name: Name<L>) -> Result<Binding<'t, L>, Unresolved> {
        let mut verdict = Verdict::default();
        self.exports(name, &mut |binding| verdict.add(binding));
        verdict.finish()
    }

    /// Reports what the first rank of imports that knows a name offers for it.
    pub(crate) fn offers(self, name: Name<L>, mut report: impl FnMut(Offer<'t, L>)) {
        let imports = &self.contents.imports;
        for rank in imports.ranks(self, name) {
            let mut settled = false;
            for &index in rank.into_iter().flatten() {
                let import = imports.get(index);
                // A single import claims its name even when it is broken.
                settled |= import.original().is_some();
                if let Some(source) = self.table.try_file(import.source) {
                    source.exports(import.original().unwrap_or(name), &mut |binding| {
                        settled = true;
                        report((index, binding));
                    });
                }
            }
            if settled {
                return;
            }
        }
    }

    /// Reports each binding that this file exports under a name, perhaps more than once.
    fn exports(self, name: Name<L>, report: &mut dyn FnMut(Binding<'t, L>)) {
        // A work list and not recursion: chains of files can be long, and can be cycles.
        let mut pending: Vec<(File<'t, L>, Name<L>)> = Vec::new();
        let mut seen: FxHashSet<(FileId, Name<L>)> = FxHashSet::default();
        let mut next = Some((self, name));
        while let Some((file, name)) = next {
            let imports = &file.contents.imports;
            if let Some(key) = file.contents.own_export(name) {
                report(file.binding(key));
            } else if imports.any_exported() && seen.insert((file.id, name)) {
                let [single, whole, preludes] = imports.ranks(file, name);
                let passed_on = |rank: [&'t [u32]; 2]| {
                    rank.into_iter().flatten().map(|&i| imports.get(i)).filter(|i| i.exported)
                };
                let mut chosen: Vec<&Import<L>> = passed_on(single).collect();
                if chosen.is_empty() {
                    chosen.extend(passed_on(whole).chain(passed_on(preludes)));
                }
                pending.extend(chosen.into_iter().rev().filter_map(|import| {
                    Some((self.table.try_file(import.source)?, import.original().unwrap_or(name)))
                }));
            }
            next = pending.pop();
        }
    }

    pub(crate) fn links(self) -> &'t Links {
        self.contents.links.get_or_init(|| Box::new(self.make_links()))
    }

    fn make_links(self) -> Links {
        let mut by_target: FxHashMap<BindingId, Vec<Key>> = FxHashMap::default();
        let mut used_imports = FxHashSet::default();
        let mut free: FxHashMap<Name<L>, Option<BindingId>> = FxHashMap::default();
        for (key, record) in self.contents.references.iter() {
            let name = (record.namespace, record.name);
            let target = match record.target {
                Target::Local(_) => None,
                Target::Free => *free.entry(name).or_insert_with(|| {
                    let mut seen = FxHashSet::default();
                    self.offers(name, |(import, binding)| {
                        if seen.insert(binding.id()) {
                            used_imports.insert(import);
                        }
                    });
                    self.imported(name).ok().map(Binding::id)
                }),
                Target::Imported(_) | Target::Foreign(_) => {
                    self.reference(key).binding().ok().map(Binding::id)
                }
            };
            if let Some(target) = target {
                by_target.entry(target).or_default().push(key);
            }
        }
        // A broken import is an unresolved reference already, and is not unused as well.
        for (index, import) in (0..).zip(self.contents.imports.iter()) {
            if let Selection::One { namespace, name, .. } = import.selection {
                let source = self.table.try_file(import.source);
                if source.is_none_or(|source| source.exported((namespace, name)).is_err()) {
                    used_imports.insert(index);
                }
            }
        }
        Links { by_target, used_imports }
    }

    /// The shortest chain of imports that leads from this file back to it, if there is one.
    ///
    /// The first import is this file's, each later one is in the [source](Import::source) of the one
    /// before, and the source of the last is this file. Preludes do not count. Names resolve through
    /// a cycle like anywhere else: whether it is an error is for the language to say.
    pub fn import_cycle(self) -> Option<Vec<&'t Import<L>>> {
        let mut reached_by: FxHashMap<FileId, (FileId, &'t Import<L>)> = FxHashMap::default();
        let mut pending = VecDeque::from([self]);
        while !reached_by.contains_key(&self.id) {
            let file = pending.pop_front()?;
            for import in file.imports().filter(|import| import.selection != Selection::Prelude) {
                if let Entry::Vacant(entry) = reached_by.entry(import.source) {
                    entry.insert((file.id, import));
                    pending.extend(self.table.try_file(import.source));
                }
            }
        }
        let mut cycle = Vec::new();
        let mut file = self.id;
        while cycle.is_empty() || file != self.id {
            let (importer, import) = reached_by[&file];
            cycle.push(import);
            file = importer;
        }
        cycle.reverse();
        Some(cycle)
    }
}

/// Tells one binding, however often it is offered, from several.
struct Verdict<'t, L: Language> {
    first: Option<Binding<'t, L>>,
    others: Vec<BindingId>,
}

impl<L: Language> Default for Verdict<'_, L> {
    fn default() -> Self {
        Verdict { first: None, others: Vec::new() }
    }
}

impl<'t, L: Language> Verdict<'t, L> {
    fn add(&mut self, binding: Binding<'t, L>) {
        if *self.first.get_or_insert(binding) != binding {
            self.others.push(binding.id());
        }
    }

    fn finish(mut self) -> Result<Binding<'t, L>, Unresolved> {
        let first = self.first.ok_or(Unresolved::Undeclared)?;
        if self.others.is_empty() {
            return Ok(first);
        }
        let mut seen = FxHashSet::default();
        self.others.retain(|&id| seen.insert(id));
        self.others.insert(0, first.id());
        Err(Unresolved::Ambiguous(self.others.into()))
    }
}

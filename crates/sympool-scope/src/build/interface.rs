//! What a language can read of a file as it answers the uses in others, and keeping those answers past an edit.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::outline::{Facts, Outline};
use crate::describe::{BindingId, BindingIdx, FileId, HashedId, Language, ScopeId};
use crate::store::{Fingerprint, Lineage};
use crate::table::{Binding, File, Item, SymbolTable, Through};

/// All that can be reached in a file from its outermost scope: a scope's bindings, exported or not, and its edges; a
/// binding's data and the scope that it owns; and whatever the ids in that data name, with all that a lookup of such a
/// reference can meet. A scope that nothing leads to, such as a function's body, is left out, and so are offsets.
///
/// It is wider than a [`Face`](crate::Face), which has only what a lookup can find. It means something only beside
/// another interface of the same file.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let (x, range) = (Pool::new().intern("x"), TextRange::default());
/// let mut table = SymbolTable::<Toy>::new();
/// let (main, library) = (table.add_file(()), table.add_file(()));
/// let field = table.build(library).declare(Declaration::new((), x, range, ()).exported()).unwrap();
/// let usage = table.build(main).record(Use::new((), x, range).open());
/// let mut sheet = AnswerSheet::new(table.file(main));
/// sheet.set(table.reference(usage), Ok(table.binding(field)));
/// table.hand_in(sheet);
///
/// let before = table.file(library).interface_with(Binding::data);
/// let field = table.build(library).declare(Declaration::new((), x, range, ()).exported()).unwrap();
/// let after = table.file(library).interface_with(Binding::data);
/// assert_eq!(table.carry_over(&before, &after), []);
/// assert_eq!(table.reference(usage).binding(), Ok(table.binding(field)));
/// ```
#[doc(hidden)]
pub struct Interface {
    file: FileId,
    /// It tells this build of the file from others.
    root: ScopeId,
    facts: Facts,
    /// In the order in which they were met, each with its first id.
    bindings: Vec<(BindingIdx, BindingId)>,
    /// The scopes that the file shares with all others.
    open: Vec<Fingerprint>,
}

impl<'t, L: Language> File<'t, L> {
    /// This file's [`Interface`], with the part of each binding that other files depend on. The ids of this file's
    /// scopes, bindings and references in that part count as what they name, so `#[derive(Hash)]` will do.
    #[doc(hidden)]
    pub fn interface_with<H: Hash>(self, mut part: impl FnMut(Binding<'t, L>) -> H) -> Interface {
        let outline = Outline::with_data(self, &mut |binding| {
            let mut reader = DataReader { file: self, facts: Facts::default(), items: Vec::new() };
            part(binding).hash(&mut reader);
            (reader.facts, reader.items)
        });
        let bindings =
            outline.bindings.iter().map(|&idx| (idx, self.binding(idx).first_id())).collect();
        Interface {
            file: self.id,
            root: self.root().id(),
            facts: outline.facts,
            bindings,
            open: self.open_scopes().collect(),
        }
    }
}

impl<L: Language> SymbolTable<L> {
    /// Takes a file's interface just before it was built again, and now, and gives the other files that must be
    /// [answered](crate::AnswerSheet) again. If the two are equal there are none, and the answers that led into the old
    /// build lead into the new. Otherwise they are all its [dependents](File::dependents), old and new.
    ///
    /// # Panics
    ///
    /// If the interfaces are of different files, or the file was removed or built again since `after`.
    #[track_caller]
    #[doc(hidden)]
    pub fn carry_over(&mut self, before: &Interface, after: &Interface) -> Vec<FileId> {
        assert!(before.file == after.file, "the interfaces are of different files");
        let file = self.file(after.file);
        assert!(
            file.root().id() == after.root,
            "the file was built again since its interface was taken"
        );
        if before != after {
            let sources = [file].into_iter().chain(self.sharers(&before.open));
            let files = self.with_users(sources, Through::Any);
            return files.into_iter().skip(1).map(File::id).collect();
        }
        let mut lineage = Lineage::default();
        for (&(_, first_id), &(idx, _)) in before.bindings.iter().zip(&after.bindings) {
            lineage.first_ids.insert(idx, first_id);
            lineage.heirs.insert(first_id, idx);
        }
        self.slot_mut(after.file.slot).lineage = Some(Box::new(lineage));
        self.memory.until_change.take();
        Vec::new()
    }
}

impl PartialEq for Interface {
    fn eq(&self, other: &Interface) -> bool {
        self.file == other.file && self.facts == other.facts
    }
}

impl Eq for Interface {}

impl fmt::Debug for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interface").field("file", &self.file).finish_non_exhaustive()
    }
}

/// Parts a binding's data into its bytes and the items that its ids name.
struct DataReader<'t, L: Language> {
    file: File<'t, L>,
    facts: Facts,
    items: Vec<Item>,
}

impl<L: Language> DataReader<'_, L> {
    fn item(&self, hashed: u128) -> Option<Item> {
        let table = self.file.table;
        let (file, item) = match HashedId::recognize(hashed)? {
            HashedId::Scope(id) => (table.try_scope(id)?.file, Item::Scope(id.idx)),
            HashedId::Binding(id) => (table.try_binding(id)?.file, Item::Binding(id.idx)),
            HashedId::Reference(id) => (table.try_reference(id)?.file, Item::Reference(id.idx)),
        };
        (file == self.file).then_some(item)
    }
}

impl<L: Language> Hasher for DataReader<'_, L> {
    fn write(&mut self, bytes: &[u8]) {
        self.facts.write(bytes);
    }

    fn write_u128(&mut self, hashed: u128) {
        let item = self.item(hashed);
        self.facts.write_u8(item.is_some().into());
        match item {
            Some(item) => self.items.push(item),
            None => self.facts.write_u128(hashed),
        }
    }

    fn finish(&self) -> u64 {
        self.facts.finish()
    }
}

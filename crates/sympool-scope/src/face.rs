//! What other files can learn of a file, and which of them a change affects.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::mem::discriminant;

use rustc_hash::FxHashMap;

use crate::dependents::Through;
use crate::place::Reach;
use crate::resolve::Resolver;
use crate::shared::{Fingerprint, Fingerprinter, Holding};
use crate::slots::Key;
use crate::{
    Binding, File, FileId, Language, Place, Reference, Scope, SymbolTable, Tie, Unresolved,
};

/// A summary of all that other files can reach in a file: its members, their members, and where its exported aliases
/// and edges lead. It holds no offsets, so an edit in a comment or in a function's body leaves it equal.
///
/// It is a 128-bit hash, and means something only beside another face from the same table.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let mut pool = Pool::new();
/// # let (helper, range) = (pool.intern("helper"), TextRange::default());
/// let mut table = SymbolTable::<Toy>::new();
/// let (main, library) = (table.add_file(()), table.add_file(()));
/// table.build(main).import(Import::all(library, range));
/// let before = table.file(library).face();
///
/// table.build(library).declare(Declaration::new((), helper, range, ())).unwrap();
/// assert_eq!(table.file(library).face(), before);
///
/// table.build(library).declare(Declaration::new((), helper, range, ()).exported()).unwrap();
/// let affected: Vec<_> = table.affected(&before, &table.file(library).face()).map(File::id).collect();
/// assert_eq!(affected, [main]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Face {
    file: FileId,
    hash: Fingerprint,
    /// The scopes that the file shares with all others.
    open: Vec<Fingerprint>,
}

impl<'t, L: Language> File<'t, L> {
    /// This file's [`Face`], without the bindings' data. That is enough to know what names resolve to.
    pub fn face(self) -> Face {
        self.face_with(|_| ())
    }

    /// This file's [`Face`], with the part of each binding that other files depend on, such as its type.
    pub fn face_with<H: Hash>(self, mut part: impl FnMut(Binding<'t, L>) -> H) -> Face {
        let mut outline = Outline {
            file: self,
            hash: Fingerprinter::new(),
            items: Vec::new(),
            numbers: FxHashMap::default(),
        };
        outline.hash.add(self.contents.extras.as_ref().and_then(|extras| extras.parent));
        let mut shared: Vec<_> = self.shared_scopes().map(|(scope, _)| scope).collect();
        shared.sort_by_key(|scope| scope.key);
        [self.root()].into_iter().chain(shared).for_each(|scope| outline.name_scope(scope));
        let mut next = 0;
        while let Some(&item) = outline.items.get(next) {
            match item {
                Item::Scope(key) => outline.scope(self.scope(key)),
                Item::Binding(key) => {
                    outline.hash.add(part(self.binding(key)));
                    outline.binding(self.binding(key));
                }
            }
            next += 1;
        }
        let mut open: Vec<_> = self.open_scopes().collect();
        open.sort_unstable();
        Face { file: self.id, hash: outline.hash.finish(), open }
    }
}

impl<L: Language> SymbolTable<L> {
    /// The other files whose answers may have changed, given a file's face just before it was built again, and now.
    ///
    /// If the faces are equal, they are only those that [refer directly](crate::Builder::refer_to) into it. For a file
    /// that is to be removed, first build it empty. [`Face`] has an example.
    ///
    /// # Panics
    ///
    /// If the faces are of different files, or the file was removed.
    #[track_caller]
    pub fn affected<'t>(
        &'t self,
        before: &Face,
        after: &Face,
    ) -> impl Iterator<Item = File<'t, L>> + use<'t, L> {
        assert!(before.file == after.file, "the faces are of different files");
        let file = self.file(after.file);
        let files = if before == after {
            let users = self.slot(file.id.slot).into_iter().flat_map(|slot| &slot.users);
            let users = users.filter_map(|&user| self.file_in_slot(user));
            users
                .filter(|user| user.contents.foreign.iter().any(|id| id.file == file.id.slot))
                .collect()
        } else {
            let peers =
                before.open.iter().flat_map(|&scope| self.registry.holders(scope, Holding::Part));
            let peers = BTreeSet::from_iter(peers)
                .into_iter()
                .filter_map(|(_, slot)| self.file_in_slot(slot));
            self.with_users([file].into_iter().chain(peers), Through::Passing)
        };
        files.into_iter().filter(move |&other| other != file)
    }
}

/// Hashes what can be reached, in the order in which it is first met. An item is named by its number in that order,
/// since its key depends on what else the file holds.
struct Outline<'t, L: Language> {
    file: File<'t, L>,
    hash: Fingerprinter,
    items: Vec<Item>,
    numbers: FxHashMap<Item, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Scope(Key),
    Binding(Key),
}

impl<'t, L: Language> Outline<'t, L> {
    fn scope(&mut self, scope: Scope<'t, L>) {
        self.hash.add(scope.shared().map(|shared| (shared.identity, shared.sharing)));
        scope.parent().into_iter().for_each(|parent| self.name_scope(parent));
        let members: Vec<_> = scope.all_bindings().filter(|b| b.is_member()).collect();
        self.hash.add(members.len());
        members.iter().for_each(|&member| self.name_binding(member));

        let edges: Vec<_> = scope.edges().iter().filter(|edge| edge.is_passed_on()).collect();
        self.hash.add(edges.len());
        // Where ties go to the first or the last, the order of the text counts.
        let mut written = Vec::new();
        for (number, edge) in edges.into_iter().enumerate() {
            let tie = scope.edge_index().map_or(edge.tie, |edges| edges.tie(edge.rank));
            let names = self.file.import_of(edge).map(|import| (import.original(), import.alias()));
            self.hash.add((edge.rank, tie, edge.skipped, &edge.excepted, edge.lifted, names));
            self.reach(edge.reach);
            self.place(edge.target);
            written.extend((tie != Tie::Ambiguous).then_some((edge.range.start(), true, number)));
        }
        if !written.is_empty() {
            for (number, member) in members.into_iter().enumerate() {
                written.extend(member.declarations().map(|at| (at.start(), false, number)));
            }
        }
        written.sort_unstable();
        written.into_iter().for_each(|(_, is_edge, number)| _ = self.hash.add((is_edge, number)));
    }

    fn binding(&mut self, binding: Binding<'t, L>) {
        let details = binding.details();
        self.hash.add((binding.full_name(), binding.marks(), binding.record.relation));
        self.hash.add(binding.package().and_then(Scope::shared).map(|shared| shared.identity));
        self.hash
            .add((details.members.is_some(), binding.alias_of().map(|path| path.route().optional)));
        self.reach(binding.reach());
        details.members.into_iter().for_each(|place| self.place(place));
        let limit =
            binding.alias_of().filter(|path| path.route().optional).and_then(Reference::limit);
        self.reach(limit.map_or(Reach::Everywhere, |limit| Reach::Within(limit.id().into())));
        details.alias_of.into_iter().for_each(|path| self.tangle(path.into()));
        for reading in binding.alias_of().into_iter().flat_map(|path| [path, path.best_reading()]) {
            match reading.binding() {
                Ok(target) => self.name_binding(target),
                Err(cause) => _ = self.hash.add(discriminant(&cause)),
            }
        }
    }

    fn reach(&mut self, reach: Reach) {
        self.hash.add(discriminant(&reach));
        reach.place().into_iter().for_each(|place| self.place(place));
    }

    fn place(&mut self, place: Place) {
        self.hash.add(discriminant(&place));
        self.tangle(place);
        match (place, Resolver::new(self.file.table).reach(place)) {
            (Place::File(file), _) => _ = self.hash.add(file),
            (_, Ok(scope)) => self.name_scope(scope),
            (_, Err(cause)) => _ = self.hash.add(discriminant(&cause)),
        }
    }

    /// What rests on a tangled path is tangled too, and then reports faults that it would otherwise excuse. If the path
    /// is broken, that depends on how, so such a face equals no other.
    fn tangle(&mut self, place: Place) {
        let (table, resolver) = (self.file.table, Resolver::new(self.file.table));
        let is_tangled = matches!(place, Place::Path(path) if table.try_reference(path).is_some_and(|it| resolver.is_tangled(it)));
        let is_broken = is_tangled && resolver.reach(place) == Err(Unresolved::Unknowable);
        self.hash.add((is_tangled, is_broken.then(|| self.file.root().id())));
    }

    fn name_scope(&mut self, scope: Scope<'t, L>) {
        let number = (scope.file == self.file).then(|| self.number(Item::Scope(scope.key)));
        self.hash.add(number.ok_or(scope.id()));
    }

    fn name_binding(&mut self, binding: Binding<'t, L>) {
        let number = (binding.file == self.file).then(|| self.number(Item::Binding(binding.key)));
        self.hash.add(number.ok_or(binding.id()));
    }

    fn number(&mut self, item: Item) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len()
        })
    }
}

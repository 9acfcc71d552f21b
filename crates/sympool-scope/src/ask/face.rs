//! What other files can learn of a file, and which of them a change affects.

use std::hash::Hash;
use std::mem::discriminant;

use text_size::TextSize;

use crate::describe::{FileId, Language, Place, Reach, Tie};
use crate::remember::Failure;
use crate::resolve::Resolver;
use crate::store::{Fingerprint, Fingerprinter};
use crate::table::{Binding, File, Item, Items, Reference, Scope, SymbolTable, Through};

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
#[doc(alias("interface", "signature", "fingerprint", "early cutoff"))]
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
        let mut summary =
            Summary { file: self, hash: Fingerprinter::new(), items: Items::default() };
        summary.hash.add(self.contents.parent());
        summary.name_scope(self.root());
        for (part, _) in self.roster_parts() {
            summary.name_scope(self.scope(part.scope));
        }
        while let Some(item) = summary.items.next_new() {
            match item {
                Item::Scope(scope) => summary.scope(self.scope(scope)),
                Item::Binding(binding) => {
                    summary.hash.add(part(self.binding(binding)));
                    summary.binding(self.binding(binding));
                }
                Item::Reference(_) => {
                    unreachable!("a face has where paths lead, and not the paths")
                }
            }
        }
        let mut open: Vec<_> = self.open_scopes().collect();
        open.sort_unstable();
        Face { file: self.id, hash: summary.hash.finish(), open }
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
    #[doc(alias("invalidate", "dirty"))]
    pub fn affected<'t>(
        &'t self,
        before: &Face,
        after: &Face,
    ) -> impl Iterator<Item = File<'t, L>> + use<'t, L> {
        assert!(before.file == after.file, "the faces are of different files");
        let file = self.file(after.file);
        let files: Vec<File<'t, L>> = if before == after {
            self.direct_users(file.id.slot).collect()
        } else {
            let mut peers: Vec<File<'t, L>> = self.sharers(&before.open).collect();
            peers.sort_unstable_by_key(|peer| peer.order());
            self.with_users([file].into_iter().chain(peers), Through::Passing)
        };
        files.into_iter().filter(move |&other| other != file)
    }
}

/// Hashes what can be reached, in the order in which it is first met.
struct Summary<'t, L: Language> {
    file: File<'t, L>,
    hash: Fingerprinter,
    items: Items,
}

/// One of a scope's members or edges, by its position among those.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Written {
    Member(usize),
    Edge(usize),
}

impl<'t, L: Language> Summary<'t, L> {
    fn scope(&mut self, scope: Scope<'t, L>) {
        self.hash.add(scope.shared());
        if let Some(parent) = scope.parent() {
            self.name_scope(parent);
        }
        let members: Vec<Binding<'t, L>> = scope.members().collect();
        self.hash.add(members.len());
        for &member in &members {
            self.name_binding(member);
        }

        let edges: Vec<_> = scope.edges().iter().filter(|edge| edge.is_passed_on()).collect();
        self.hash.add(edges.len());
        // Where ties go to the first or the last, the order of the text counts.
        let mut written: Vec<(TextSize, Written)> = Vec::new();
        for (position, edge) in edges.into_iter().enumerate() {
            let tie = scope.edge_lists().map_or(edge.tie, |edges| edges.tie(edge.rank));
            let names = self.file.import_of(edge).map(|import| (import.original(), import.alias()));
            self.hash.add((edge.rank, tie, edge.skipped, &edge.excepted, edge.lifted, names));
            self.reach(edge.reach);
            self.place(edge.target);
            if tie != Tie::Ambiguous {
                written.push((edge.range.start(), Written::Edge(position)));
            }
        }
        if !written.is_empty() {
            for (position, member) in members.into_iter().enumerate() {
                written.extend(
                    member.declarations().map(|at| (at.start(), Written::Member(position))),
                );
            }
        }
        written.sort_unstable();
        for (_, item) in written {
            self.hash.add(item);
        }
    }

    fn binding(&mut self, binding: Binding<'t, L>) {
        let (members, path) = (binding.details().members, binding.alias_of());
        let is_optional = path.map(|path| path.route().optional);
        self.hash.add((binding.full_name(), binding.marks(), binding.record.relation));
        self.hash.add((binding.package_identity(), members.is_some(), is_optional));
        self.reach(binding.reach());
        if let Some(place) = members {
            self.place(place);
        }
        let Some(path) = path else { return };
        let limit = if is_optional == Some(true) { path.limit() } else { None };
        self.reach(limit.map_or(Reach::Everywhere, |limit| Reach::Within(limit.id().into())));
        self.circularity(path);
        for reading in [path, path.best_reading()] {
            match reading.looked_up() {
                Ok(target) => self.name_binding(target),
                Err(failure) => self.hash.add(discriminant(&failure)),
            }
        }
    }

    fn reach(&mut self, reach: Reach) {
        self.hash.add(discriminant(&reach));
        if let Some(place) = reach.place() {
            self.place(place);
        }
    }

    fn place(&mut self, place: Place) {
        self.hash.add(discriminant(&place));
        match place {
            Place::File(file) => return self.hash.add(file),
            Place::Path(path) => {
                if let Some(path) = self.file.table.try_reference(path) {
                    self.circularity(path);
                }
            }
            Place::Scope(_) | Place::Unknown => {}
        }
        match Resolver::new(self.file.table).scope_of(place) {
            Ok(scope) => self.name_scope(scope),
            Err(failure) => self.hash.add(discriminant(&failure)),
        }
    }

    /// What rests on a circular path is circular too, and then reports faults that it would otherwise excuse. If the
    /// path is broken, that depends on how, so such a face equals no other: the root's id is new in each build.
    fn circularity(&mut self, path: Reference<'t, L>) {
        let resolver = Resolver::new(self.file.table);
        let is_circular = resolver.is_circular(path);
        let is_broken =
            is_circular && resolver.scope_of(path.id().into()) == Err(Failure::Unknowable);
        self.hash.add((is_circular, is_broken.then(|| self.file.root().id())));
    }

    /// What is in another file is named by its id.
    fn name_scope(&mut self, scope: Scope<'t, L>) {
        let is_own = scope.file == self.file;
        self.hash.add(is_own);
        if is_own {
            self.hash.add(self.items.number(Item::Scope(scope.idx)));
        } else {
            self.hash.add(scope.id());
        }
    }

    fn name_binding(&mut self, binding: Binding<'t, L>) {
        let is_own = binding.file == self.file;
        self.hash.add(is_own);
        if is_own {
            self.hash.add(self.items.number(Item::Binding(binding.idx)));
        } else {
            self.hash.add(binding.id());
        }
    }
}

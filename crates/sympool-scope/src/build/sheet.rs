//! Putting a language's own answers into the table.

use std::fmt;

use crate::describe::{BindingId, FileId, Language, Relation, ScopeId, Unresolved};
use crate::store::{Detour, Given, GivenAnswer, GivenRelation};
use crate::table::{Binding, File, Reference, SymbolTable};

/// What a language has worked out for the uses in one file, with all files in view: a member of an inferred type, one
/// of several overloads, the parameter that a label names. Sheets can be filled on any thread.
///
/// Once it is [handed in](SymbolTable::hand_in), every question sees an answer in place of what a lookup finds. But no
/// lookup rests on one: a path, an edge or members that go on from an [open](crate::Use::open) use stay unknowable.
///
/// A file's answers go when it is built again, and are not saved with the table. One that leads into another file is
/// unknowable once that is built again, unless it is [carried over](SymbolTable::carry_over).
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
/// assert_eq!(table.reference(usage).binding(), Err(Unresolved::Unknowable));
///
/// let mut sheet = AnswerSheet::new(table.file(main));
/// sheet.set(table.reference(usage), Ok(table.binding(field)));
/// assert!(table.hand_in(sheet));
/// assert!(table.binding(field).references().eq([table.reference(usage)]));
/// ```
#[must_use = "a sheet changes nothing until it is passed to `SymbolTable::hand_in`"]
#[doc(hidden)]
pub struct AnswerSheet {
    file: FileId,
    /// It tells this build of the file from others.
    root: ScopeId,
    given: Given,
}

impl AnswerSheet {
    /// An empty sheet for a file as it is now.
    pub fn new<L: Language>(file: File<'_, L>) -> AnswerSheet {
        AnswerSheet { file: file.id, root: file.root().id(), given: Given::default() }
    }

    /// Says what a use means, or why it means nothing. The last answer for a use counts.
    ///
    /// The binding may be an alias. If the name is that of an alias, and the binding is an overload of what that leads
    /// to, the use still passes through the alias.
    ///
    /// # Panics
    ///
    /// If the use is in another file, or the answer is ambiguous with fewer than two candidates, or holds a stale id.
    #[track_caller]
    pub fn set<'t, L: Language>(
        &mut self,
        reference: Reference<'t, L>,
        answer: Result<Binding<'t, L>, Unresolved>,
    ) {
        let binding = match answer {
            Ok(binding) => binding,
            Err(failure) => {
                let failure = self.keep_failure(reference.file.table, failure);
                return self.put(reference, GivenAnswer::Failure(Box::new(failure)));
            }
        };
        let target = binding.target();
        let named =
            reference.looked_up_direct().ok().filter(|named| named.target().is_beside(target));
        match named {
            Some(alias) if binding == target && alias.alias_of().is_some() => {
                self.set_through(reference, alias, target)
            }
            _ => self.set_through(reference, binding, target),
        }
    }

    /// Says that a use means `target`, thanks to another binding: the alias that has its name, or the trait that must be
    /// in sight for it. That binding, and the import that brings it, then count as used.
    ///
    /// # Panics
    ///
    /// If the use is in another file.
    #[track_caller]
    pub fn set_through<'t, L: Language>(
        &mut self,
        reference: Reference<'t, L>,
        through: Binding<'t, L>,
        target: Binding<'t, L>,
    ) {
        let is_looked_up = reference.looked_up_direct().is_ok_and(|direct| direct == through)
            && (through == target || reference.looked_up().is_ok_and(|found| found == target));
        // Among overloads, a lookup finds the newest. Only an answer says that no other is meant.
        let is_overloaded = through.overloads().nth(1).is_some();
        if is_looked_up && !is_overloaded && self.given.answer(reference.idx).is_none() {
            return self.check_file(reference.file);
        }
        let answer = if through == target {
            GivenAnswer::Binding(self.keep(target))
        } else {
            let (through, target) = (self.keep(through), self.keep(target));
            GivenAnswer::Through(Box::new(Detour { through, target }))
        };
        self.put(reference, answer);
    }

    /// Says that one of this file's bindings overrides, extends or has the type of another, in any file.
    ///
    /// # Panics
    ///
    /// If `from` is in another file.
    #[track_caller]
    pub fn relate<'t, L: Language>(
        &mut self,
        from: Binding<'t, L>,
        relation: Relation,
        to: Binding<'t, L>,
    ) {
        self.check_file(from.file);
        let to = self.keep(to.target());
        self.given.relations.push(GivenRelation { from: from.idx, relation, to });
    }

    #[track_caller]
    fn put<L: Language>(&mut self, reference: Reference<'_, L>, answer: GivenAnswer) {
        self.check_file(reference.file);
        self.given.set_answer(reference.idx, reference.file.contents.references.len(), answer);
    }

    #[track_caller]
    fn check_file<L: Language>(&self, file: File<'_, L>) {
        assert!(file.root().id() == self.root, "{file:?} is not the file that is being answered");
    }

    fn keep<L: Language>(&mut self, binding: Binding<'_, L>) -> BindingId {
        let slot = binding.file.id.slot;
        if slot != self.file.slot && self.given.files.last() != Some(&slot) {
            self.given.files.push(slot);
        }
        self.given.has_foreign_locals |= slot != self.file.slot && !binding.is_member();
        binding.first_id()
    }

    #[track_caller]
    fn keep_failure<L: Language>(
        &mut self,
        table: &SymbolTable<L>,
        failure: Unresolved,
    ) -> Unresolved {
        match failure {
            Unresolved::Ambiguous(all) => {
                assert!(all.len() >= 2, "an ambiguous name has at least two candidates");
                Unresolved::Ambiguous(all.iter().map(|&id| self.keep(table.binding(id))).collect())
            }
            Unresolved::Private(id) => Unresolved::Private(self.keep(table.binding(id))),
            Unresolved::Undeclared | Unresolved::Cyclic | Unresolved::Unknowable => failure,
        }
    }
}

impl<L: Language> SymbolTable<L> {
    /// Replaces all of a file's answers with those of a sheet, and tells whether it did. It does not if the file was
    /// removed or built again since the sheet was made.
    #[doc(hidden)]
    pub fn hand_in(&mut self, sheet: AnswerSheet) -> bool {
        let AnswerSheet { file, root, mut given } = sheet;
        if self.try_file(file).is_none_or(|file| file.root().id() != root) {
            return false;
        }
        given.finish();
        self.has_answers |= !given.is_empty();
        let contents = self.contents_mut(file.slot).expect("the file is in the table");
        if contents.given.is_some() || !given.is_empty() {
            contents.given = (!given.is_empty()).then(|| Box::new(given));
            self.memory.until_change.take();
        }
        true
    }
}

impl fmt::Debug for AnswerSheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnswerSheet").field("file", &self.file).finish_non_exhaustive()
    }
}

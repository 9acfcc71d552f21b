//! Whether a binding can take another name without changing what the program means.
//!
//! [`edit`] finds all that has to change, [`collisions`] the bindings that may not share the name, and [`proof`]
//! resolves the references again as if the rename were done.

mod collisions;
mod edit;
mod proof;

use std::error::Error;
use std::fmt;

use sympool_intern::Symbol;
use text_size::TextRange;

use self::edit::{Edit, Naming};
use self::proof::Proof;
use crate::describe::{BindingId, FileId, Language, ReferenceId};
use crate::table::{Binding, Through};

/// Why [`Binding::check_rename`] turns a name down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameConflict {
    /// This binding has the new name in the same scope, in one that is [joined](crate::Rule::Joined) to it, or in one
    /// that a hoisted declaration passes through.
    Collides(BindingId),
    /// A reference to the renamed binding would meet another binding of the new name.
    Hidden {
        /// The reference that would change its meaning or become ambiguous.
        reference: ReferenceId,
        /// The binding that would come in its way.
        by: BindingId,
    },
    /// This use of the new name, which means something else or nothing now, would meet the renamed
    /// binding.
    Captures(ReferenceId),
    /// Text that would be edited is also this reference to something else. In `import { k }`, rename the target of
    /// the reference, or first write the alias out as `k as k`.
    AlsoNames(ReferenceId),
    /// This reference to the renamed binding would find nothing, because an edge leaves the new name out.
    Lost(ReferenceId),
}

impl<'t, L: Language> Binding<'t, L> {
    /// Checks that every reference in the table would mean what it does now if this binding were
    /// called `new_name`.
    ///
    /// [`rename_edits`](Self::rename_edits) also gives the places to edit.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
    /// # let mut pool = Pool::new();
    /// # let (a, b, c) = (pool.intern("a"), pool.intern("b"), pool.intern("c"));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// // let a; { let b; a }
    /// let mut builder = table.build(file);
    /// builder.declare(Declaration::new((), a, at(4, 5), ())).unwrap();
    /// builder.enter_scope((), 7.into());
    /// let inner = builder.declare(Declaration::new((), b, at(13, 14), ())).unwrap();
    /// builder.refer((), a, at(16, 17)).unwrap();
    /// builder.finish();
    ///
    /// assert!(matches!(table.binding(inner).check_rename(a), Err(RenameConflict::Captures(_))));
    /// assert_eq!(table.binding(inner).check_rename(c), Ok(()));
    /// ```
    ///
    /// # Errors
    ///
    /// The first conflict found.
    pub fn check_rename(self, new_name: Symbol) -> Result<(), RenameConflict> {
        self.rename_edits(new_name).map(drop)
    }

    /// Checks a rename as [`check_rename`](Self::check_rename) does, and gives the places where the new name must be
    /// written, by file and then by offset.
    ///
    /// An alias with a name of its own keeps it, and renaming such an alias leaves its target alone. One that is
    /// written as its target's name, like `import { k }`, is renamed with the target, and so are its uses.
    ///
    /// # Errors
    ///
    /// The first conflict found.
    pub fn rename_edits(
        self,
        new_name: Symbol,
    ) -> Result<Vec<(FileId, TextRange)>, RenameConflict> {
        let files = self.users(Through::Any);
        // With many files, the time goes to fetching each from memory. So one visit does all that it can.
        let (mut naming, mut proof) = (Naming::default(), Proof::new(self.name(), new_name));
        for file in files {
            proof.look_in(file);
            for reference in file.references() {
                if reference.name() == self.name() {
                    naming.add(reference);
                    proof.add(reference);
                } else if reference.name() == new_name {
                    proof.add(reference);
                }
            }
        }
        let edit = Edit::starting_from(self, naming);
        if new_name != self.name() {
            edit.check_text()?;
            collisions::check(&edit.bindings, new_name)?;
            proof.check(self.file.table, edit.respelling(new_name))?;
        }
        Ok(edit.into_places())
    }
}

impl fmt::Display for RenameConflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            RenameConflict::Collides(_) => "the name is already declared in the same scope",
            RenameConflict::Hidden { .. } => "another declaration of the name would hide this one",
            RenameConflict::Captures(_) => "another use of the name would change its meaning",
            RenameConflict::AlsoNames(_) => "the same text also names something else",
            RenameConflict::Lost(_) => "an import would leave the new name out",
        })
    }
}

impl Error for RenameConflict {}

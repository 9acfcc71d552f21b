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

use self::edit::Edit;
use crate::describe::{BindingId, FileId, Language, ReferenceId, Role};
use crate::table::{Binding, File, Reference};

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

/// All that changes with a binding's name, from [`Binding::renaming`].
#[non_exhaustive]
#[doc(hidden)]
pub struct Renaming<'t, L: Language> {
    /// The bindings that get the new name.
    pub bindings: Vec<Binding<'t, L>>,
    /// Where they are declared and named, by file and then by offset.
    pub places: Vec<(FileId, TextRange)>,
    /// The [open](crate::Use::open) uses of the old name that might mean one of them, but that no answer has settled.
    pub unanswered: Vec<Reference<'t, L>>,
}

/// What a language can tell [`Binding::renaming`], which has an example. `()` tells it nothing.
#[expect(unused_variables, reason = "the names of the parameters are their documentation")]
#[doc(hidden)]
pub trait Renamer<'t, L: Language> {
    /// Whether the text that declares or names a renamed binding is a shorthand that the caller will write out, as `{ k }`
    /// becomes `{ k: new }`. Whatever else that text declares or names then keeps the old name.
    fn writes_out(
        &mut self,
        file: File<'t, L>,
        range: TextRange,
        role: Role,
        renamed: Binding<'t, L>,
    ) -> bool {
        false
    }

    /// Whether an ambiguous name is no fault, but stands for all its candidates. They are then renamed together.
    fn means_all(&mut self, reference: Reference<'t, L>) -> bool {
        false
    }
}

impl<L: Language> Renamer<'_, L> for () {}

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
    /// written as its target's name, like `import { k }`, is renamed with the target, and so are its uses. So are the
    /// members that [override](crate::Relation::Overrides) one another, and the overloads among which some use has not
    /// been picked by the language.
    ///
    /// # Errors
    ///
    /// The first conflict found.
    pub fn rename_edits(
        self,
        new_name: Symbol,
    ) -> Result<Vec<(FileId, TextRange)>, RenameConflict> {
        Ok(Edit::starting_from(self, new_name, &mut (), false).check()?.places)
    }

    /// Like [`rename_edits`](Self::rename_edits), with what a language knows of its text, and with more in the answer.
    /// An alias that is written as its target's name takes that target along, unless it is written out.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let at = |start: u32| TextRange::at(start.into(), 1.into());
    /// # let mut pool = Pool::new();
    /// # let (f, g) = (pool.intern("f"), pool.intern("g"));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// // Two overloads, and a use for which neither was picked.
    /// let mut builder = table.build(file);
    /// let first = builder.declare(Declaration::new((), f, at(0), ())).unwrap();
    /// builder.declare(Declaration::new((), f, at(2), ())).unwrap_err().overload();
    /// builder.refer((), f, at(4)).unwrap();
    /// builder.finish();
    ///
    /// let renaming = table.binding(first).renaming(g, &mut ())?;
    /// assert_eq!((renaming.bindings.len(), renaming.places.len()), (2, 3));
    /// # Ok::<(), RenameConflict>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first conflict found.
    #[doc(hidden)]
    pub fn renaming(
        self,
        new_name: Symbol,
        renamer: &mut dyn Renamer<'t, L>,
    ) -> Result<Renaming<'t, L>, RenameConflict> {
        Edit::starting_from(self, new_name, renamer, true).check()
    }
}

impl<L: Language> fmt::Debug for Renaming<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renaming").field("places", &self.places).finish_non_exhaustive()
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

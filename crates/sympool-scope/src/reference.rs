//! Questions about one use of a name.

use std::error::Error;
use std::fmt;

use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{ReferenceRecord, Target};
use crate::id::view_traits;
use crate::slots::Key;
use crate::{Binding, BindingId, File, Language, ReferenceId, Scope};

/// A view of one use of a name. [`File`] has an example.
pub struct Reference<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) key: Key,
    pub(crate) record: &'t ReferenceRecord<L>,
}

view_traits!(Reference);

/// Why a name leads to no single binding.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unresolved {
    /// No binding of the name is visible.
    Undeclared,
    /// Imports of the same rank offer these different bindings, which are at least two.
    Ambiguous(Box<[BindingId]>),
}

impl<'t, L: Language> Reference<'t, L> {
    /// The handle of this reference.
    #[inline]
    pub fn id(self) -> ReferenceId {
        ReferenceId { file: self.file.id.slot, key: self.key, stamp: self.record.stamp }
    }

    /// The file in which the name is used.
    #[inline]
    pub fn file(self) -> File<'t, L> {
        self.file
    }

    /// The scope in which the name is used.
    #[inline]
    pub fn scope(self) -> Scope<'t, L> {
        self.file.scope(self.record.scope)
    }

    /// The namespace of the name.
    #[inline]
    pub fn namespace(self) -> L::Namespace {
        self.record.namespace
    }

    /// The name as it is written here, which is not the binding's after a renaming import.
    #[inline]
    pub fn name(self) -> Symbol {
        self.record.name
    }

    /// Where the name is written.
    #[inline]
    pub fn range(self) -> TextRange {
        self.record.range
    }

    /// The binding that the name means. One in another file is found in that file as it is now.
    ///
    /// # Errors
    ///
    /// If nothing binds the name, or several imports do.
    #[inline]
    pub fn binding(self) -> Result<Binding<'t, L>, Unresolved> {
        let File { table, contents, .. } = self.file;
        let name = (self.namespace(), self.name());
        match self.record.target {
            Target::Local(key) => Ok(self.file.binding(key)),
            Target::Free => self.file.imported(name),
            Target::Imported(index) => {
                let source = table.try_file(contents.imports.get(index).source);
                source.ok_or(Unresolved::Undeclared)?.exported(name)
            }
            Target::Foreign(index) => {
                table.try_binding(contents.foreign[index as usize]).ok_or(Unresolved::Undeclared)
            }
        }
    }
}

impl<L: Language> fmt::Debug for Reference<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reference")
            .field("id", &self.id())
            .field("namespace", &self.namespace())
            .field("name", &self.name())
            .field("range", &self.range())
            .finish()
    }
}

impl fmt::Display for Unresolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unresolved::Undeclared => f.write_str("the name is not declared"),
            Unresolved::Ambiguous(all) => {
                write!(f, "imports offer {} bindings of the name", all.len())
            }
        }
    }
}

impl Error for Unresolved {}

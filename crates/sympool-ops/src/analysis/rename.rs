//! Giving a declaration another name.

use std::error::Error;
use std::fmt;

use sympool_diagnostics::Span;
use sympool_intern::Pool;
use sympool_scope::{BindingId, RenameConflict};
use sympool_workspace::FrontEnd;

use super::{Analysis, EntityKind};

/// Why [`Analysis::rename`] refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// The binding is a character, is not declared in any file, or is gone.
    NotRenamable,
    /// The new name is not an identifier, is reserved, or is refused by the pool.
    InvalidName,
    /// The new name would collide with another, or change what some use means.
    Conflict(RenameConflict),
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NotRenamable => {
                f.write_str("only a name declared in a file can be renamed")
            }
            RenameError::InvalidName => f.write_str("the new name is not a valid name"),
            RenameError::Conflict(conflict) => conflict.fmt(f),
        }
    }
}

impl Error for RenameError {}

impl Analysis {
    /// The spans to replace with `new_name` in order to rename a binding, in all files.
    ///
    /// # Errors
    ///
    /// When the binding cannot be renamed, the name is invalid, or the program would not mean the
    /// same afterwards.
    pub fn rename(
        &self,
        pool: &mut Pool,
        binding: BindingId,
        new_name: &str,
    ) -> Result<Vec<Span>, RenameError> {
        let binding =
            self.workspace.table().try_binding(binding).ok_or(RenameError::NotRenamable)?;
        let is_character = binding.data().kind() == EntityKind::Character;
        let declaration = self.declaration(binding).filter(|_| !is_character);
        let declaration = declaration.ok_or(RenameError::NotRenamable)?;

        let name = self.workspace.front_end().check_name(binding, new_name);
        let symbol = name.and_then(|name| pool.try_intern(&name).ok());
        let symbol = symbol.ok_or(RenameError::InvalidName)?;
        binding.check_rename(symbol).map_err(RenameError::Conflict)?;
        Ok([declaration].into_iter().chain(self.references(binding)).collect())
    }
}

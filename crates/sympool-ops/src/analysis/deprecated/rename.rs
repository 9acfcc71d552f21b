//! Giving a declaration another name.

use std::error::Error;
use std::num::NonZeroUsize;
use std::{fmt, io};

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Source, Span};
use sympool_intern::Pool;
use sympool_scope::{BindingId, RenameConflict};
use sympool_workspace::{FrontEnd, Loader, Workspace};

use super::Analysis;
use crate::analysis::{EntityKind, OpsFrontEnd};
use crate::syntax::literal;

/// Why [`Analysis::rename`] refuses.
#[deprecated(note = "use `Workspace::rename`, and its `RenameError`")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// The binding is a character, is not declared in any file, or is gone.
    NotRenamable,
    /// The new name is not an identifier, is reserved, or is refused by the pool.
    InvalidName,
    /// The new name would collide with another, or change what some use means.
    Conflict(RenameConflict),
    /// A use might be missed, or trying the rename out has shown a fault.
    Unsafe(Box<sympool_workspace::RenameError>),
}

/// The files of an analysis, as a loader.
struct Known<'a> {
    workspace: &'a Workspace<OpsFrontEnd>,
    /// By the name of the importer, and the path.
    targets: FxHashMap<(&'a str, String), &'a str>,
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NotRenamable => {
                f.write_str("only a name declared in a file can be renamed")
            }
            RenameError::InvalidName => f.write_str("the new name is not a valid name"),
            RenameError::Conflict(conflict) => conflict.fmt(f),
            RenameError::Unsafe(cause) => cause.fmt(f),
        }
    }
}

impl Error for RenameError {}

impl Analysis {
    /// The spans to replace with `new_name` in order to rename a binding, in all files: the declaration, and then
    /// the uses. It is [`Workspace::rename`], on a copy of the files.
    ///
    /// # Errors
    ///
    /// When the binding cannot be renamed, the name is invalid, a use might be missed, or the program would not mean the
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
        // The ids in a conflict must be those of this table, and not of the copy.
        binding.check_rename(symbol).map_err(RenameError::Conflict)?;

        let front_end = OpsFrontEnd::new(self.workspace.front_end().options.clone());
        let mut copy = Workspace::new(front_end).with_jobs(Some(NonZeroUsize::MIN));
        for file in self.workspace.files() {
            copy.add(file.name());
        }
        let (home, offset) = (declaration.source().name(), declaration.range().start());
        let edits = copy.rename(home, offset, new_name, &Known::new(&self.workspace));
        let edits = edits.map_err(|cause| RenameError::Unsafe(Box::new(cause)))?;
        let mut spans: Vec<Span> = edits.into_iter().map(|edit| edit.span).collect();
        spans.sort_by_key(|span| (span.source().name() != home, *span != declaration));
        Ok(spans)
    }
}

impl<'a> Known<'a> {
    fn new(workspace: &'a Workspace<OpsFrontEnd>) -> Known<'a> {
        let mut targets = FxHashMap::default();
        for file in workspace.files() {
            for (range, target) in file.imports() {
                if let Some(path) = literal::unquote(&file.source().text()[range]) {
                    targets.insert((file.name(), path), target.name());
                }
            }
        }
        Known { workspace, targets }
    }
}

impl Loader for Known<'_> {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        let target =
            self.targets.get(&(importer, path.to_owned())).ok_or(io::ErrorKind::NotFound)?;
        Ok((*target).to_owned())
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        Ok(self.workspace.file(name).ok_or(io::ErrorKind::NotFound)?.source().clone())
    }
}

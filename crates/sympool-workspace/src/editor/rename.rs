//! Giving a binding another name, in every file or not at all.

use std::error::Error;
use std::fmt;

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Source, Span, TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, FileId, RenameConflict};

use crate::update::bind;
use crate::{FrontEnd, Kind, Occurrence, SourceFile, Workspace};

/// Why a rename is refused. It displays as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// There is no name here, or it is not declared in any file.
    NotRenamable,
    /// The new name is not valid in the language, is reserved, or is refused by the pool.
    InvalidName,
    /// The new name would collide with another or change what some use means, at this place.
    Conflict(RenameConflict, Option<Span>),
    /// This file could not be read or parsed, and may hold uses of the name.
    Unchecked(String),
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The name at an offset, if it can be renamed.
    pub fn renamable_at(self, offset: TextSize) -> Option<Occurrence<'w, F::Language>> {
        let mut found = self.occurrence_at(offset)?;
        // What the language has picked may have another name than the text: that of an alias, or an operator.
        if found.binding?.name() != found.name
            && let Some(picked) = self.symbols().reference_at(offset).filter(|it| it.is_picked())
        {
            found.binding =
                picked.direct_binding().ok().filter(|direct| direct.name() == found.name);
        }
        self.workspace.is_renamable(found.binding?).then_some(found)
    }

    /// The places to write a new name for what is at an offset, by file and then by offset. An import that is written
    /// as its target's name, like `import { k }`, is renamed with that target.
    ///
    /// # Errors
    ///
    /// When the rename would change what the program means, or might miss a use.
    pub fn rename(self, offset: TextSize, new_name: &str) -> Result<Vec<Span>, RenameError> {
        let workspace = self.workspace;
        let found = self.renamable_at(offset).ok_or(RenameError::NotRenamable)?;
        let binding = found.binding.ok_or(RenameError::NotRenamable)?;
        let name = self.front_end().check_name(binding, new_name);
        let name = name.filter(|name| !F::KEYWORDS.names().contains(&name.as_str()));
        let name = name.and_then(|name| workspace.pool.try_intern(&name).ok());
        let places = workspace.rename_edits(binding, name.ok_or(RenameError::InvalidName)?)?;

        if let Some(unchecked) = self.unchecked_file(&found) {
            return Err(RenameError::Unchecked(unchecked.to_owned()));
        }
        let spans = workspace.spans(places.into_iter());
        if self.would_break(&spans, new_name) { Err(RenameError::InvalidName) } else { Ok(spans) }
    }

    /// The first file that may hold a use which the table does not have.
    fn unchecked_file(self, found: &Occurrence<'w, F::Language>) -> Option<&'w str> {
        let workspace = self.workspace;
        let hides = |file: SourceFile<'w, F>| file.may_hide(&workspace.pool[found.name]);
        if !found.may_be_used_elsewhere() {
            return hides(self).then(|| self.name());
        }
        let broken =
            workspace.entries.values().filter(|it| it.parsed.has_errors || it.tree().is_none());
        // An import of a file that is not there holds nothing.
        let is_unchecked =
            |name: &&str| workspace.file(name).map_or(workspace.added.contains(*name), hides);
        broken.map(|entry| entry.name.as_str()).filter(is_unchecked).min()
    }

    /// Whether this file would no longer parse, as with a reserved word that the front end has not listed.
    fn would_break(self, spans: &[Span], new_name: &str) -> bool {
        let (old, mut text, mut end) = (self.source().text(), String::new(), 0);
        for span in spans.iter().filter(|span| span.source().name() == self.source().name()) {
            text.extend([old.get(end..span.range().start().into()).unwrap_or_default(), new_name]);
            end = span.range().end().into();
        }
        let is_checkable = !self.has_syntax_errors() && text.len() + old.len() <= Source::MAX_LEN;
        is_checkable
            && bind::has_errors(self.front_end(), &Source::new(self.name(), text + &old[end..]))
    }
}

impl<F: FrontEnd> Workspace<F> {
    fn is_renamable(&self, binding: Binding<'_, F::Language>) -> bool {
        self.declaration(binding).is_some() && self.front_end.kind(binding) != Kind::Operator
    }

    fn rename_edits(
        &self,
        mut binding: Binding<'_, F::Language>,
        name: Symbol,
    ) -> Result<Vec<(FileId, TextRange)>, RenameError> {
        let mut passed = FxHashSet::default();
        while passed.insert(binding.id()) {
            let path = binding
                .alias_of()
                .filter(|path| (path.range(), path.name()) == (binding.range(), binding.name()));
            match path.and_then(|path| path.direct_binding().ok()) {
                Some(next) => binding = next,
                None => break,
            }
        }
        if !self.is_renamable(binding) {
            return Err(RenameError::NotRenamable);
        }
        binding.rename_edits(name).map_err(|conflict| {
            let place = match conflict {
                RenameConflict::Collides(other) | RenameConflict::Hidden { by: other, .. } => {
                    self.declaration(self.table.binding(other))
                }
                RenameConflict::Captures(id)
                | RenameConflict::AlsoNames(id)
                | RenameConflict::Lost(id) => {
                    let reference = self.table.reference(id);
                    self.span(reference.file().id(), reference.range())
                }
                _ => None,
            };
            RenameError::Conflict(conflict, place)
        })
    }
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NotRenamable => {
                f.write_str("only a name declared in a file can be renamed")
            }
            RenameError::InvalidName => f.write_str("the new name is not a valid name"),
            RenameError::Conflict(conflict, None) => conflict.fmt(f),
            RenameError::Conflict(conflict, Some(place)) => {
                write!(f, "{conflict}, at {}", place.location())
            }
            RenameError::Unchecked(file) => {
                write!(f, "{file} may use the name, but cannot be read or has syntax errors")
            }
        }
    }
}

impl Error for RenameError {}

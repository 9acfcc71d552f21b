//! Giving a binding another name, in every file or not at all.
//!
//! | step | in | does |
//! | --- | --- | --- |
//! | plan | here | asks the table what must change. Its check is quick, and gives the best messages |
//! | doubt | [`doubts`] | refuses if some text might use the name unseen |
//! | try | [`trial`] | binds, answers and checks the edited texts |
//! | compare | [`findings`] | refuses if a name leads elsewhere, or an error is new |
//!
//! [`moves`] plans the edits for files that get other names, and proves them in the same way.

mod doubts;
mod edit;
mod error;
mod findings;
mod moves;
mod rules;
mod trial;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_scope::{Binding, File, FileId, Reference, RenameConflict, Renamer, Role};

pub use self::edit::Edit;
pub use self::error::RenameError;
pub use self::rules::RenameRules;
use self::trial::Trial;
use crate::update::{Report, go_on};
use crate::{FrontEnd, Kind, Loader, Occurrence, SourceFile, Workspace};

/// A rename that has yet to be tried.
struct Plan {
    edits: Vec<Edit>,
    /// The new name, as the lexer interns it.
    name: String,
    /// Whether only one file can name what is renamed.
    is_local: bool,
}

/// Answers the table's questions about the text.
struct Scribe<'w, 'n, F: FrontEnd> {
    workspace: &'w Workspace<F>,
    new_name: &'n str,
    /// What to write at each place that the language writes out. It is `None` if two of the names there are renamed.
    written_out: FxHashMap<(FileId, TextRange), Option<String>>,
    /// Where errors start, in the files that were asked about.
    errors: FxHashMap<FileId, FxHashSet<TextSize>>,
}

impl<F: FrontEnd> Workspace<F> {
    /// The edits that give a new name to what is at an offset of a file, by file and then by offset. It applies any
    /// changes first.
    ///
    /// The edits are tried out, and then taken back. With them every name leads where it did, and no error is new. What
    /// must keep one name is renamed together: members that override one another, the overloads that an import carries,
    /// and an import that is written as its target's name, like `import { k }`. As after an update, the ids of bindings
    /// may be stale afterwards. Edits to many of the files are tried on a copy of the workspace, which the next update
    /// frees.
    ///
    /// ```
    /// # use sympool_ops::{Options, analysis::OpsFrontEnd};
    /// # let my_language = OpsFrontEnd::new(Options::new());
    /// # use sympool_diagnostics::Source;
    /// # use sympool_workspace::{Edit, Workspace};
    /// let files = std::collections::HashMap::new();
    /// let mut workspace = Workspace::new(my_language);
    /// workspace.open(Source::new("a.ops", "op dot(x); op ring(x); dot(1);"));
    ///
    /// let edits = workspace.rename("a.ops", 3.into(), "spot", &files)?;
    /// assert_eq!(Edit::apply(&edits)[0].text(), "op spot(x); op ring(x); spot(1);");
    ///
    /// let refusal = workspace.rename("a.ops", 3.into(), "ring", &files).unwrap_err();
    /// assert_eq!(refusal.to_string(), "the name is already declared in the same scope, at a.ops:1:15");
    /// # Ok::<(), sympool_workspace::RenameError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the rename would change what the program means, might miss a use, or would edit a
    /// [library](SourceFile::is_library).
    pub fn rename(
        &mut self,
        name: &str,
        offset: TextSize,
        new_name: &str,
        loader: &(dyn Loader + Sync),
    ) -> Result<Vec<Edit>, RenameError> {
        self.rename_until(name, offset, new_name, loader, &mut go_on)
    }

    /// `report` can stop only a trial on a copy. To stop one in place would lose all that the workspace knows.
    pub(crate) fn rename_until(
        &mut self,
        name: &str,
        offset: TextSize,
        new_name: &str,
        loader: &(dyn Loader + Sync),
        report: Report<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.update(loader);
        let file = self.file(name).ok_or(RenameError::NotRenamable)?;
        if !self.deferred.is_empty()
            && (self.deferred.contains(&file.id()) || file.shared_binding_at(offset).is_some())
        {
            self.update_all(loader);
        }
        let plan = self.file(name).ok_or(RenameError::NotRenamable)?.plan(offset, new_name)?;
        let trial = Trial::of_rename(self, &plan)?;
        if trial.edits_much_of(self) {
            let (outcome, copy) = trial.run_on_copy(self, report);
            self.spent_copy = Some(Box::new(copy));
            outcome?;
        } else {
            trial.run_in_place(self, loader)?;
        }
        Ok(plan.edits)
    }

    /// The edits by file and then by offset, unless one lies in a library.
    fn edits(
        &self,
        places: impl Iterator<Item = (FileId, TextRange, String)>,
    ) -> Result<Vec<Edit>, RenameError> {
        let mut all = Vec::new();
        for (id, range, text) in places {
            all.push((self.file_by_id(id).ok_or(RenameError::NotRenamable)?, range, text));
        }
        all.sort_by_key(|(file, range, _)| (file.entry.number, range.start()));
        let mut edits = Vec::with_capacity(all.len());
        for (file, range, text) in all {
            let span = file.source().span(range);
            if file.is_library() {
                return Err(RenameError::Library(span));
            }
            edits.push(Edit { span, text });
        }
        Ok(edits)
    }

    fn refusal(&self, conflict: RenameConflict) -> RenameError {
        let place = match conflict {
            RenameConflict::Collides(other) | RenameConflict::Hidden { by: other, .. } => {
                let other = self.table.binding(other);
                self.span(other.file().id(), other.range())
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
    }
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The name at an offset, if it is declared in a file that is no [library](SourceFile::is_library).
    pub fn renamable_at(self, offset: TextSize) -> Option<Occurrence<'w, F::Language>> {
        let found = self.declared_name_at(offset)?;
        let home = self.workspace.file_by_id(found.binding?.file().id())?;
        (!home.is_library()).then_some(found)
    }

    /// The places of the edits that [`Workspace::rename`] would give. They are tried on a copy of the whole workspace.
    ///
    /// # Errors
    ///
    /// As for that, and when the language must write more at some place than the new name.
    #[deprecated(note = "use `Workspace::rename`, which is quicker and can write a shorthand out")]
    pub fn rename(self, offset: TextSize, new_name: &str) -> Result<Vec<Span>, RenameError> {
        let plan = self.plan(offset, new_name)?;
        if let Some(edit) = plan.edits.iter().find(|edit| edit.text != new_name) {
            return Err(RenameError::ChangesMeaning(edit.span.clone()));
        }
        match Trial::of_rename(self.workspace, &plan)?.run_on_copy(self.workspace, &mut go_on).0 {
            Ok(()) => Ok(plan.edits.into_iter().map(|edit| edit.span).collect()),
            Err(RenameError::WouldNotParse(..)) => Err(RenameError::InvalidName),
            Err(refusal) => Err(refusal),
        }
    }

    /// What the name at an offset leads to, if other files may have to be seen to find its uses or to rename it.
    pub(crate) fn shared_binding_at(self, offset: TextSize) -> Option<Binding<'w, F::Language>> {
        let readings = [self.occurrence_at(offset), self.declared_name_at(offset)];
        for found in readings.into_iter().flatten() {
            let Some(target) = found.binding.map(Binding::target) else { continue };
            // An import that leads to no one thing is renamed with all that it carries.
            if found.may_be_used_elsewhere() || target.alias_of().is_some() {
                return Some(target);
            }
        }
        None
    }

    fn declared_name_at(self, offset: TextSize) -> Option<Occurrence<'w, F::Language>> {
        let mut found = self.occurrence_at(offset)?;
        // The `f` of `import { f }` is declared there, even if it is no one thing that is imported.
        let is_declared_here = |it: &Binding<'w, F::Language>| it.range() == found.range;
        found.binding =
            found.binding.or(self.symbols().binding_at(offset).filter(is_declared_here));
        // What the language has picked may have another name than the text: that of an alias, or an operator.
        if found.binding?.name() != found.name
            && let Some(picked) = self.symbols().reference_at(offset).filter(|it| it.is_picked())
        {
            found.binding =
                picked.direct_binding().ok().filter(|direct| direct.name() == found.name);
        }
        let binding = found.binding?;
        let is_declared = self.workspace.declaration(binding).is_some();
        (is_declared && self.front_end().kind(binding) != Kind::Operator).then_some(found)
    }

    fn plan(self, offset: TextSize, new_name: &str) -> Result<Plan, RenameError> {
        let (workspace, front_end) = (self.workspace, self.front_end());
        let found = self.declared_name_at(offset).ok_or(RenameError::NotRenamable)?;
        let binding = found.binding.ok_or(RenameError::NotRenamable)?;
        if let Some(home) = workspace.file_by_id(binding.file().id()).filter(|it| it.is_library()) {
            return Err(RenameError::Library(home.source().span(binding.range())));
        }
        let name = front_end.check_name(binding, new_name).ok_or(RenameError::InvalidName)?;
        if F::KEYWORDS.names().contains(&name.as_str()) {
            return Err(RenameError::InvalidName);
        }
        let symbol = workspace.pool.try_intern(&name).map_err(|_| RenameError::InvalidName)?;

        let (written_out, errors) = (FxHashMap::default(), FxHashMap::default());
        let mut scribe = Scribe { workspace, new_name, written_out, errors };
        let renaming = binding.renaming(symbol, &mut scribe).map_err(|it| workspace.refusal(it))?;
        for &other in &renaming.bindings {
            if other.range().is_empty() || front_end.kind(other) == Kind::Operator {
                return Err(RenameError::NotRenamable);
            }
            front_end.check_name(other, new_name).ok_or(RenameError::InvalidName)?;
        }
        let edits = workspace.edits(renaming.places.iter().map(|&(file, range)| {
            let written_out = scribe.written_out.remove(&(file, range)).flatten();
            (file, range, written_out.unwrap_or_else(|| new_name.to_owned()))
        }))?;

        let is_local = renaming.places.iter().all(|&(file, _)| file == self.id())
            && self.shared_binding_at(offset).is_none();
        if is_local {
            self.check_doubts(binding, &name)?;
        } else {
            workspace.check_doubts(found.name, &name, &renaming.unanswered)?;
        }
        Ok(Plan { edits, name, is_local })
    }
}

impl<'w, F: FrontEnd> Renamer<'w, F::Language> for Scribe<'w, '_, F> {
    fn writes_out(
        &mut self,
        file: File<'w, F::Language>,
        range: TextRange,
        role: Role,
        renamed: Binding<'w, F::Language>,
    ) -> bool {
        let Some(file) = self.workspace.file_by_id(file.id()) else { return false };
        let rules = self.workspace.front_end.rename_rules();
        let Some(text) = rules.write_out(file, range, role, renamed, self.new_name) else {
            return false;
        };
        match self.written_out.entry((file.id(), range)) {
            Entry::Vacant(place) => _ = place.insert(Some(text)),
            Entry::Occupied(place) if place.get().as_ref() == Some(&text) => {}
            Entry::Occupied(mut place) => _ = place.insert(None),
        }
        true
    }

    fn means_all(&mut self, reference: Reference<'w, F::Language>) -> bool {
        let Some(file) = self.workspace.file_by_id(reference.file().id()) else { return false };
        let starts = self.errors.entry(file.id()).or_insert_with(|| file.error_starts());
        !starts.contains(&reference.range().start())
    }
}

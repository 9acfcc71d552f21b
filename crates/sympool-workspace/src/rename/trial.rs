//! Binding and checking a workspace's files as some edits would leave them.
//!
//! In the workspace itself, that takes two updates of what the edits affect: one to make them, and one to take them
//! back. In a copy it takes one of everything, and no mutable borrow.

use std::collections::HashMap;
use std::{io, mem, panic};

use rustc_hash::FxHashMap;
use sympool_diagnostics::Source;
use sympool_scope::FileId;

use super::edit::{self, Edit};
use super::findings::{Findings, Lens};
use super::{Plan, RenameError};
use crate::imports::Located;
use crate::update::Report;
use crate::{FrontEnd, Loader, SourceFile, Workspace, catch_panic};

pub(super) struct Trial<'a> {
    /// The files that are edited, by their ids before the trial.
    pub(super) changes: FxHashMap<FileId, Change<'a>>,
    /// The new name, unless it is files that are renamed.
    pub(super) name: Option<&'a str>,
    /// Whether the edited file is the only program to check as a whole.
    pub(super) is_local: bool,
}

pub(super) struct Change<'a> {
    /// There is at least one.
    pub(super) edits: &'a [Edit],
    edited: Source,
}

/// Some texts, over the files of a loader. `None` is for a file that is gone.
pub(super) struct Overlay<'a> {
    texts: FxHashMap<String, Option<Source>>,
    loader: &'a (dyn Loader + Sync),
}

impl<'a> Trial<'a> {
    pub(super) fn of_rename<F: FrontEnd>(
        workspace: &Workspace<F>,
        plan: &'a Plan,
    ) -> Result<Trial<'a>, RenameError> {
        let trial = Trial::of_edits(workspace, &plan.edits)?;
        Ok(Trial { name: Some(&plan.name), is_local: plan.is_local, ..trial })
    }

    pub(super) fn of_edits<F: FrontEnd>(
        workspace: &Workspace<F>,
        edits: &'a [Edit],
    ) -> Result<Trial<'a>, RenameError> {
        let mut changes = FxHashMap::default();
        for edits in Edit::by_file(edits) {
            check_edits(edits, F::MAX_LEN.min(Source::MAX_LEN))?;
            let id = workspace.by_name.get(edits[0].span.source().name());
            let change = Change { edits, edited: edit::apply_to_file(edits) };
            changes.insert(*id.ok_or(RenameError::NotRenamable)?, change);
        }
        Ok(Trial { changes, name: None, is_local: false })
    }

    /// Whether a copy is the quicker way.
    pub(super) fn edits_much_of<F: FrontEnd>(&self, workspace: &Workspace<F>) -> bool {
        self.changes.len() > 1 && self.changes.len() > workspace.entries.len() / 3
    }

    pub(super) fn run_in_place<F: FrontEnd>(
        &self,
        workspace: &mut Workspace<F>,
        loader: &(dyn Loader + Sync),
    ) -> Result<(), RenameError> {
        // What was put off before stays so, unless the edits affect it.
        let deferred = mem::take(&mut workspace.deferred);
        let unanswered = mem::take(&mut workspace.unanswered);

        let edited = self.changes.values().map(|change| &change.edited);
        let checked = workspace.replace_texts(edited, loader);
        let after = catch_panic(|| {
            let files = checked.iter().filter_map(|name| workspace.file(name)).collect();
            Findings::of(workspace, files, self, &Lens::in_place(self))
        });
        let originals = self.changes.values().map(|change| change.edits[0].span.source());
        workspace.replace_texts(originals, loader);

        let is_there = |id: &FileId| workspace.entries.contains_key(id);
        workspace.deferred = deferred.into_iter().filter(is_there).collect();
        workspace.unanswered = unanswered.into_iter().filter(is_there).collect();
        after
            .unwrap_or_else(|message| panic::resume_unwind(Box::new(message)))
            .compare(workspace, self)
    }

    /// No loader is needed, since a rename must leave every import leading where it does. The copy is left to the
    /// caller to free.
    pub(super) fn run_on_copy<F: FrontEnd>(
        &self,
        original: &Workspace<F>,
        report: Report<'_>,
    ) -> (Result<(), RenameError>, Workspace<F>) {
        let locate = |importer: &str, index: usize, path: &str| -> Located {
            let imports = original.file(importer).map_or(&[][..], |it| &it.entry.parsed.imports);
            let import = imports.get(index).filter(|import| *import.path == *path);
            let target =
                import.ok_or("the rename would change what is imported")?.target.clone()?;
            Ok(target.map(|id| original.entries[&id].name.clone()))
        };
        let no_files = HashMap::<String, String>::new();
        let no_moves = FxHashMap::default();
        let overlay = Overlay::moved(original, &no_moves, &no_files).edited(self, &no_moves);
        let mut copy = original.blank_copy(&overlay);
        let shared: Option<&(dyn Loader + Sync)> = original.uses_threads.then_some(&overlay);
        if copy.run(&overlay, shared, Some(&locate), report).is_none() {
            return (Err(RenameError::Stopped), copy);
        }
        (self.compare_copy(original, &copy, &no_moves), copy)
    }

    /// `moves` has the new name of each file that gets one, and `moved` has all files by those names.
    pub(super) fn run_moved<F: FrontEnd>(
        &self,
        original: &Workspace<F>,
        moves: &FxHashMap<&str, &str>,
        moved: Overlay<'_>,
        report: Report<'_>,
    ) -> Result<(), RenameError> {
        let overlay = moved.edited(self, moves);
        let mut copy = original.blank_copy(&overlay);
        copy.run(&overlay, Some(&overlay), None, report).ok_or(RenameError::Stopped)?;
        self.compare_copy(original, &copy, moves)
    }

    fn compare_copy<F: FrontEnd>(
        &self,
        original: &Workspace<F>,
        copy: &Workspace<F>,
        moves: &FxHashMap<&str, &str>,
    ) -> Result<(), RenameError> {
        let twin = |file: SourceFile<'_, F>| {
            let twin = copy.file(moves.get(file.name()).unwrap_or(&file.name()))?;
            Some((twin, file.id()))
        };
        let twins: Vec<_> = original.files().filter_map(twin).collect();
        let lens = Lens::onto_original(self, twins.iter().map(|&(twin, id)| (twin.id(), id)));
        let after = Findings::of(copy, twins.iter().map(|&(twin, _)| twin).collect(), self, &lens);
        after.compare(original, self)
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// Gives some files other texts, and tells which files that has affected.
    fn replace_texts<'s>(
        &mut self,
        sources: impl Iterator<Item = &'s Source>,
        loader: &(dyn Loader + Sync),
    ) -> Vec<String> {
        let mut overlay = Overlay { texts: FxHashMap::default(), loader };
        for source in sources {
            if self.opened.contains_key(source.name()) {
                self.open(source.clone());
            } else {
                self.reload(source.name());
                overlay.texts.insert(source.name().to_owned(), Some(source.clone()));
            }
        }
        self.update_all(&overlay)
    }

    /// A workspace with the same front end and symbols, to which the files of an overlay are added.
    fn blank_copy(&self, overlay: &Overlay<'_>) -> Workspace<F> {
        let mut copy = Workspace::sharing(self.front_end.clone(), self.pool.to_pool());
        (copy.jobs, copy.purges) = (self.jobs, false);
        for (name, _) in overlay.texts.iter().filter(|(_, text)| text.is_some()) {
            copy.add(name);
        }
        copy
    }
}

impl<'a> Overlay<'a> {
    /// All files of a workspace, where some have other names.
    pub(super) fn moved<F: FrontEnd>(
        workspace: &Workspace<F>,
        moves: &FxHashMap<&str, &str>,
        loader: &'a (dyn Loader + Sync),
    ) -> Overlay<'a> {
        let gone = moves.keys().map(|&old| (old.to_owned(), None));
        let mut overlay = Overlay { texts: gone.collect(), loader };
        for file in workspace.files() {
            overlay.put(file.source(), moves);
        }
        overlay
    }

    fn edited(mut self, trial: &Trial<'_>, moves: &FxHashMap<&str, &str>) -> Overlay<'a> {
        for change in trial.changes.values() {
            self.put(&change.edited, moves);
        }
        self
    }

    fn put(&mut self, source: &Source, moves: &FxHashMap<&str, &str>) {
        let source = match moves.get(source.name()) {
            Some(&new) => Source::new(new, source.text()),
            None => source.clone(),
        };
        self.texts.insert(source.name().to_owned(), Some(source));
    }
}

impl Loader for Overlay<'_> {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.loader.locate(importer, path)
    }

    fn project_folder(&self, importer: &str) -> &str {
        self.loader.project_folder(importer)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        match self.texts.get(name) {
            Some(text) => text.clone().ok_or_else(|| io::ErrorKind::NotFound.into()),
            None => self.loader.load(name),
        }
    }

    fn exists(&self, name: &str) -> bool {
        self.texts.get(name).map_or_else(|| self.loader.exists(name), Option::is_some)
    }

    fn is_library(&self, name: &str) -> bool {
        self.loader.is_library(name)
    }
}

/// Refuses the edits of one file if they cannot all be made.
fn check_edits(edits: &[Edit], max_len: usize) -> Result<(), RenameError> {
    for pair in edits.windows(2) {
        if pair[0].span.range().end() > pair[1].span.range().start() {
            return Err(RenameError::ChangesMeaning(pair[0].span.clone()));
        }
    }
    let before = edits[0].span.source().text().len();
    let removed: usize = edits.iter().map(|edit| edit.span.text().len()).sum();
    let added = edits.iter().map(|edit| edit.text.len()).fold(0, usize::saturating_add);
    if (before - removed).saturating_add(added) > max_len.max(before) {
        let message = format!("the file would be longer than {max_len} bytes");
        return Err(RenameError::NewError(edits[0].span.clone(), message));
    }
    Ok(())
}

//! Renaming a name or a file: what the workspace cannot know about the disk and the editor.

use std::path::PathBuf;

use serde::Deserialize;
use sympool_diagnostics::{Encoding, TextRange};
use sympool_workspace::{Edit, FrontEnd, RenameError};

use super::editing::WorkspaceEdit;
use super::position::{Position, Range};
use super::state::{At, State};
use super::transport::{Answer, Code, Refusal};
use super::uri;
use crate::paths::real_path;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RenameParams {
    position: Position,
    new_name: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct FileRename {
    old_uri: String,
    new_uri: String,
}

impl<F: FrontEnd> State<F> {
    pub(super) fn prepare_rename(&self, name: &str, at: At) -> Answer<Option<Range>> {
        let (file, offset) = self.cursor(name, at.position)?;
        let found = file.renamable_at(offset).filter(|_| !self.is_view(name));
        Ok(found.map(|found| self.client.units.range(file.source(), found.range)))
    }

    pub(super) fn rename(&mut self, name: &str, params: RenameParams) -> Answer<WorkspaceEdit> {
        if self.is_view(name) {
            return Err(refuse("this document is only a view of a file"));
        }
        match self.folders_of_users(name, params.position)? {
            Some(folders) => self.look_at_all(folders)?,
            None => self.check_documents(|other| other == name)?,
        }
        let (_, offset) = self.cursor(name, params.position)?;
        let (workspace, disk) = self.workspace_and_disk();
        let outcome = workspace.rename(name, offset, &params.new_name, &disk);
        let edits = outcome.map_err(|error| self.explain(&error))?;
        self.check_edits(&edits)?;
        Ok(self.workspace_edit(&edits))
    }

    /// The editor makes the edits first, and then renames the files and folders.
    pub(super) fn will_rename_files(
        &mut self,
        renames: &[FileRename],
    ) -> Answer<Option<WorkspaceEdit>> {
        let mut paths: Vec<(PathBuf, PathBuf)> = Vec::new();
        for FileRename { old_uri, new_uri } in renames {
            let Some((old, new)) = uri::to_path(old_uri).zip(uri::to_path(new_uri)) else {
                continue;
            };
            if old.is_symlink() {
                return Err(refuse(format!("{old_uri} is a link, whose importers are not known")));
            }
            // Where case does not matter, the real path of the new name may be the old one.
            let new = new.parent().zip(new.file_name()).map(|(at, name)| real_path(at).join(name));
            paths.extend(new.map(|new| (real_path(&old), new)));
        }
        let outside = paths.iter().filter_map(|(old, _)| old.parent().map(PathBuf::from));
        self.look_at_all(outside.collect())?;

        let mut moves: Vec<(String, String)> = Vec::new();
        for file in self.workspace.files() {
            let Some(real) = self.disk.real_path(file.name()) else { continue };
            for (old, new) in &paths {
                if let Ok(rest) = real.strip_prefix(old) {
                    let moved: PathBuf = new.iter().chain(rest).collect();
                    moves.push((file.name().to_owned(), self.disk.name(&moved)));
                }
            }
        }
        let moves: Vec<(&str, &str)> = moves.iter().map(|(old, new)| (&**old, &**new)).collect();
        let (workspace, disk) = self.workspace_and_disk();
        let outcome = workspace.rename_files(&moves, &disk);
        let edits = outcome.map_err(|error| self.explain(&error))?;
        self.check_edits(&edits)?;
        Ok((!edits.is_empty()).then(|| self.workspace_edit(&edits)))
    }

    /// Refuses edits that an editor might make elsewhere than we mean.
    pub(super) fn check_edits(&self, edits: &[Edit]) -> Answer<()> {
        let hard_links = self.disk.hard_links();
        for edit in edits {
            let source = edit.span.source();
            if let Some(other) = hard_links.get(source.name()) {
                return Err(refuse(format!(
                    "{} and {other} are hard links to one file",
                    source.name()
                )));
            }
            // The text of an open document is the editor's own. For a closed file, Windows-1252 is only our guess.
            if source.encoding() == Encoding::Windows1252 && !is_ascii_up_to(edit) {
                return Err(refuse(format!(
                    "the file is not in UTF-8, so the editor might count otherwise; open it first: {}",
                    edit.span.location()
                )));
            }
        }
        Ok(())
    }

    /// The workspace knows that a file is a library, but not why.
    fn explain(&mut self, error: &RenameError) -> Refusal {
        let RenameError::Library(place) = error else { return refuse(error) };
        match self.workspace_and_disk().1.why_library(place.source().name()) {
            Some(cause) => refuse(format!("{error}: {cause}")),
            None => refuse(error),
        }
    }

    /// Brings in every file of the editor's folders and of some more, as the disk has it now. It refuses if some text
    /// may still be missing.
    fn look_at_all(&mut self, more: Vec<PathBuf>) -> Answer<()> {
        self.scan(more);
        self.apply(&mut |_, _| {});
        if self.found.is_past_limit {
            return Err(refuse(format!("{}, so some uses might be missed", self.describe_limit())));
        }
        if let Some(cause) = &self.found.unreadable {
            return Err(refuse(format!("{cause}, so some uses might be missed")));
        }
        self.check_documents(|_| true)
    }

    /// Refuses if the workspace lacks the text of a document whose name `matters`.
    fn check_documents(&self, matters: impl Fn(&str) -> bool) -> Answer<()> {
        for (uri, document) in self.documents.iter() {
            if !document.is_view
                && matters(&document.name)
                && !self.documents.is_current(uri, document)
            {
                let cause = "is also open under another name, with another text; close one";
                return Err(refuse(format!("{uri} {cause}")));
            }
        }
        Ok(())
    }
}

/// Whether an edit's new text is ASCII, and its line up to its end.
fn is_ascii_up_to(edit: &Edit) -> bool {
    let (source, range) = (edit.span.source(), edit.span.range());
    let line = source.line_range(source.position(range.start()).line).unwrap_or(range);
    edit.text.is_ascii() && source.text()[TextRange::new(line.start(), range.end())].is_ascii()
}

fn refuse(cause: impl std::fmt::Display) -> Refusal {
    Code::RequestFailed.because(cause)
}

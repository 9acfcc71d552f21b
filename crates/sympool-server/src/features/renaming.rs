//! Renaming a name or a file: what the questions cannot know about the host and the editor.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};
use sympool_diagnostics::{Encoding, TextRange};
use sympool_workspace::{Depth, Edit, Questions, RenameError};

use crate::protocol::{Answer, uri};
use crate::state::State;
use crate::{Context, Cursor, Handlers, Range, Refusal, WorkspaceEdit};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RenameParams {
    #[serde(flatten)]
    cursor: Cursor,
    new_name: String,
}

#[derive(Deserialize)]
struct MoveParams {
    files: Vec<Move>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Move {
    old_uri: String,
    new_uri: String,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("renameProvider", |context| {
        if context.state.client.has("/textDocument/rename/prepareSupport") {
            json!({ "prepareProvider": true })
        } else {
            json!(true)
        }
    });
    handlers.request("textDocument/prepareRename", prepare);
    handlers.request("textDocument/rename", rename);
    handlers.capability("workspace.fileOperations.willRename.filters", |context| {
        let filter = |glob: String, kind: &str| {
            json!({ "scheme": "file", "pattern": { "glob": glob, "matches": kind, "options": { "ignoreCase": true } } })
        };
        let files = context.state.traits.extensions.iter().map(|it| filter(format!("**/*.{it}"), "file"));
        files.chain([filter("**".to_owned(), "folder")]).collect::<Vec<Value>>()
    });
    handlers.request("workspace/willRenameFiles", move_files);
}

fn prepare<Q: Questions>(context: &mut Context<'_, Q>, cursor: Cursor) -> Answer<Option<Range>> {
    let place = context.place(&cursor)?;
    let is_view = context.state.documents.is_view(place.source().name());
    let found = context.questions().renamable(&place).filter(|_| !is_view);
    Ok(found.map(|range| context.range(place.source(), range)))
}

fn rename<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: RenameParams,
) -> Answer<WorkspaceEdit> {
    let place = context.place(&params.cursor)?;
    let name = place.source().name();
    if context.state.documents.is_view(name) {
        return Err(Refusal::new("this document is only a view of a file"));
    }
    match context.folders_of_users(&place) {
        Some(folders) => look_at_all(context, &folders)?,
        None => context.state.check_documents(|other| other == name)?,
    }
    let outcome =
        context.work(|questions, work| questions.rename_at(&place, &params.new_name, work));
    context.workspace_edit(&outcome.map_err(|error| context.state.explain(&error))?)
}

/// The editor makes the edits first, and then renames the files and folders.
fn move_files<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: MoveParams,
) -> Answer<Option<WorkspaceEdit>> {
    let (host, mut paths) = (&context.state.host, Vec::<(PathBuf, PathBuf)>::new());
    for Move { old_uri, new_uri } in &params.files {
        let Some((old, new)) = uri::to_path(old_uri).zip(uri::to_path(new_uri)) else { continue };
        if host.is_link(&old) {
            return Err(Refusal::new(format_args!(
                "{old_uri} is a link, whose importers are not known"
            )));
        }
        // Where case does not matter, the real path of the new name may be the old one.
        let new = new.parent().zip(new.file_name()).map(|(at, name)| host.real_path(at).join(name));
        paths.extend(new.map(|new| (host.real_path(&old), new)));
    }
    let outside: Vec<PathBuf> =
        paths.iter().filter_map(|(old, _)| old.parent().map(PathBuf::from)).collect();
    look_at_all(context, &outside)?;

    let State { questions, host, .. } = &*context.state;
    let mut moves = Vec::<(String, String)>::new();
    for name in questions.watched().filter(|name| questions.source(name).is_some()) {
        let Some(real) = host.path(name) else { continue };
        for (old, new) in &paths {
            if let Ok(rest) = real.strip_prefix(old) {
                moves.push((
                    name.to_owned(),
                    host.name(&new.iter().chain(rest).collect::<PathBuf>()),
                ));
            }
        }
    }
    let moves: Vec<(&str, &str)> = moves.iter().map(|(old, new)| (&**old, &**new)).collect();
    let outcome = context.work(|questions, work| questions.move_files(&moves, work));
    let edits = outcome.map_err(|error| context.state.explain(&error))?;
    if edits.is_empty() { Ok(None) } else { context.workspace_edit(&edits).map(Some) }
}

/// Brings in every file of the editor's folders and of some more, as the host has it now. It refuses if some text may
/// still be missing.
fn look_at_all<Q: Questions>(context: &mut Context<'_, Q>, more: &[PathBuf]) -> Answer<()> {
    context.look(more);
    context.update(Depth::All)?;
    if let Some(cause) = context.state.host.why_incomplete() {
        return Err(Refusal::new(format_args!("{cause}, so some uses might be missed")));
    }
    context.state.check_documents(|_| true)
}

impl<Q: Questions> State<Q> {
    /// Refuses edits that an editor might make elsewhere than we mean.
    pub(crate) fn check_edits(&self, edits: &[Edit]) -> Answer<()> {
        let hard_links = self.host.hard_links();
        for edit in edits {
            let (source, name) = (edit.span.source(), edit.span.source().name());
            if let Some(other) = hard_links.get(name) {
                return Err(Refusal::new(format_args!(
                    "{name} and {other} are hard links to one file"
                )));
            }
            // The text of an open document is the editor's own. For a closed file, Windows-1252 is only our guess.
            if source.encoding() == Encoding::Windows1252 && !is_ascii_up_to(edit) {
                let cause =
                    "the file is not in UTF-8, so the editor might count otherwise; open it first";
                return Err(Refusal::new(format_args!("{cause}: {}", edit.span.location())));
            }
        }
        Ok(())
    }

    /// The questions know that a file is a library, but not why.
    fn explain(&self, error: &RenameError) -> Refusal {
        match error {
            RenameError::Stopped => Refusal::cancelled(),
            RenameError::Library(place) => match self.files().why_library(place.source().name()) {
                Some(cause) => Refusal::new(format_args!("{error}: {cause}")),
                None => Refusal::new(error),
            },
            _ => Refusal::new(error),
        }
    }

    /// Refuses if the questions lack the text of a document whose name `matters`.
    fn check_documents(&self, matters: impl Fn(&str) -> bool) -> Answer<()> {
        for (uri, document) in self.documents.iter() {
            if !document.is_view
                && matters(&document.name)
                && !self.documents.is_current(uri, document)
            {
                let cause = "is also open under another name, with another text; close one";
                return Err(Refusal::new(format_args!("{uri} {cause}")));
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

//! All that the server knows, and keeping it in step with the editor and the disk.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use sympool_diagnostics::{Span, TextSize};
use sympool_workspace::{FrontEnd, SourceFile, Workspace, catch_panic};

use super::client::Client;
use super::documents::Documents;
use super::folders::{Found, Walk};
use super::position::{Position, Range};
use super::transport::{Answer, Code};
use super::{Configuration, Server, Settings, uri};
use crate::disk::Stamp;
use crate::{Disk, Search};

pub(super) struct State<F: FrontEnd> {
    pub(super) workspace: Workspace<F>,
    pub(super) disk: Disk,
    pub(super) documents: Documents,
    pub(super) client: Client,
    pub(super) settings: Settings,
    configuration: Option<Configuration<F>>,
    /// The editor's folders, as it spells them.
    pub(super) folders: Vec<PathBuf>,
    pub(super) found: Found,
    /// How long the last look at the disk took.
    pub(super) scan_time: Duration,
    /// Whether some diagnostics may differ from those that were published.
    pub(super) has_news: bool,
    /// What the user has yet to be told.
    pub(super) warnings: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Location {
    pub(super) uri: String,
    pub(super) range: Range,
}

/// The part of a request's parameters that says where the cursor is.
#[derive(Deserialize)]
pub(super) struct At {
    pub(super) position: Position,
}

impl<F: FrontEnd> State<F> {
    pub(super) fn new(Server { workspace, settings, configuration }: Server<F>) -> State<F> {
        State {
            workspace,
            disk: Disk::new(F::MAX_LEN),
            documents: Documents::default(),
            client: Client::default(),
            settings,
            configuration,
            folders: Vec::new(),
            found: Found::default(),
            scan_time: Duration::ZERO,
            has_news: false,
            warnings: Vec::new(),
        }
    }

    /// Applies all edits, and what the last scan found.
    pub(super) fn update(&mut self, progress: &mut dyn FnMut(usize, usize)) {
        self.has_news |= self.documents.settle(&mut self.workspace);
        self.apply(progress);
    }

    /// Applies what the workspace has been told.
    pub(super) fn apply(&mut self, progress: &mut dyn FnMut(usize, usize)) {
        self.has_news |= !self.workspace.update_with_progress(&self.disk, progress).is_empty();
    }

    /// Looks at the disk, and tells the workspace what has changed. `more` are searched beside the editor's folders.
    pub(super) fn scan(&mut self, more: &[PathBuf]) {
        let start = Instant::now();
        self.read_configuration();
        if self.disk.has_other_links() {
            self.workspace.restart();
        }
        self.documents.follow_links(&self.disk);
        self.disk.changed_files().iter().for_each(|name| self.workspace.reload(name));

        let mut walk =
            Walk::new(&self.disk, Search::for_language::<F>(), self.settings.search_limit);
        walk.below(&[&self.folders, more].concat());
        for (_, document) in self.documents.iter().filter(|(_, document)| !document.is_view) {
            document
                .path
                .iter()
                .filter_map(|path| path.parent())
                .for_each(|folder| walk.within(folder));
        }
        let before = std::mem::replace(&mut self.found, walk.finish());
        before.names.difference(&self.found.names).for_each(|name| self.workspace.remove(name));
        self.found.names.difference(&before.names).for_each(|name| self.workspace.add(name));
        if self.found.is_past_limit && !before.is_past_limit {
            self.warnings
                .push(format!("{}, so some references may be missing", self.describe_limit()));
        }

        let open = self.documents.iter().map(|(_, document)| document.name.as_str());
        let found = self.found.names.iter().map(String::as_str);
        self.disk.retain(self.workspace.watched_names().chain(open).chain(found));
        self.scan_time = start.elapsed();
    }

    /// Brings in every file that could use the name at a position: all of the editor's folders as they are now, and the
    /// folders of this file and of the declaration.
    pub(super) fn find_users(&mut self, name: &str, position: Position) -> Answer<bool> {
        let (file, offset) = self.cursor(name, position)?;
        let found = file.occurrence_at(offset).filter(|found| found.may_be_used_elsewhere());
        let Some(binding) = found.and_then(|found| found.binding) else { return Ok(false) };
        let declaring = self.workspace.file_by_id(binding.target().file().id());
        let paths =
            declaring.into_iter().chain([file]).filter_map(|it| self.disk.real_path(it.name()));
        let folders: Vec<PathBuf> =
            paths.filter_map(|path| Some(path.parent()?.to_owned())).collect();
        self.scan(&folders);
        self.apply(&mut |_, _| {});
        Ok(true)
    }

    pub(super) fn describe_limit(&self) -> String {
        format!(
            "the search stopped at its limit of {} folders and files",
            self.settings.search_limit
        )
    }

    pub(super) fn file(&self, name: &str) -> Answer<SourceFile<'_, F>> {
        self.workspace
            .file(name)
            .ok_or_else(|| Code::InternalError.because("the document was not checked"))
    }

    pub(super) fn cursor(
        &self,
        name: &str,
        position: Position,
    ) -> Answer<(SourceFile<'_, F>, TextSize)> {
        let file = self.file(name)?;
        Ok((file, self.client.units.offset(file.source(), position)))
    }

    /// The editor is given the spelling that it has used for a file, or for a folder around it.
    pub(super) fn uri(&self, name: &str) -> Option<String> {
        let spelled =
            || Some(uri::from_path(&self.found.spellings.spell(&self.disk.real_path(name)?)));
        self.documents.uri_of(name).map(str::to_owned).or_else(spelled)
    }

    pub(super) fn location(&self, span: &Span) -> Option<Location> {
        Some(Location { uri: self.uri(span.source().name())?, range: self.range(span) })
    }

    pub(super) fn range(&self, span: &Span) -> Range {
        self.client.units.range(span.source(), span.range())
    }

    fn read_configuration(&mut self) {
        let Some(Configuration { files, make }) = &mut self.configuration else { return };
        let mut has_changed = false;
        for (path, last) in files {
            let now = Stamp::at(path);
            has_changed |= std::mem::replace(last, now) != now;
        }
        if has_changed {
            match catch_panic(|| make().map_err(|error| error.to_string())).flatten() {
                Ok(front_end) => self.workspace.set_front_end(front_end),
                Err(error) => self.warnings.push(format!("the old settings stay in use: {error}")),
            }
        }
    }
}

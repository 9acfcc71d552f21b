//! All that the server knows, and keeping it in step with the editor and the disk.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sympool_diagnostics::{Span, TextSize};
use sympool_workspace::{FrontEnd, SourceFile, Workspace, catch_panic};

use super::client::Client;
use super::documents::Documents;
use super::folders::{Area, Found, Survey, Trail};
use super::ownership::OwnedDisk;
use super::position::{Position, Range};
use super::transport::{Answer, Code};
use super::{Configuration, Server, Settings, uri};
use crate::paths::real_path;
use crate::stamp::Stamp;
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
    /// See [`OwnedDisk::stand_ins`].
    stand_ins: Vec<PathBuf>,
    pub(super) found: Found,
    trail: Trail,
    pub(super) needs_scan: bool,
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
    pub(super) fn new(Server { mut workspace, settings, configuration }: Server<F>) -> State<F> {
        workspace.defer_others(true);
        State {
            workspace,
            disk: Disk::new(F::MAX_LEN),
            documents: Documents::default(),
            client: Client::default(),
            settings,
            configuration,
            folders: Vec::new(),
            stand_ins: Vec::new(),
            found: Found::default(),
            trail: Trail::default(),
            needs_scan: true,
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
        let (workspace, disk) = self.workspace_and_disk();
        self.has_news |= !workspace.update_with_progress(&disk, progress).is_empty();
    }

    pub(super) fn workspace_and_disk(&mut self) -> (&mut Workspace<F>, OwnedDisk<'_>) {
        let State { workspace, disk, documents, found, stand_ins, .. } = self;
        (
            workspace,
            OwnedDisk { disk, documents, found, search: Search::for_language::<F>(), stand_ins },
        )
    }

    /// Looks at the editor's folders and at some more, and tells the workspace what has changed.
    pub(super) fn scan(&mut self, more: Vec<PathBuf>) {
        let search = Search::for_language::<F>();
        let survey = self.area(more).survey(&self.disk, search, &self.found, &self.trail);
        self.take_in(survey);
    }

    /// If other files could use the name at a position, where they may be apart from the editor's folders: in those of
    /// this file and of the declaration.
    pub(super) fn folders_of_users(
        &self,
        name: &str,
        position: Position,
    ) -> Answer<Option<Vec<PathBuf>>> {
        let (file, offset) = self.cursor(name, position)?;
        let found = file.occurrence_at(offset).filter(|found| found.may_be_used_elsewhere());
        let Some(binding) = found.and_then(|found| found.binding) else { return Ok(None) };
        let declaring = self.workspace.file_by_id(binding.target().file().id());
        let paths =
            declaring.into_iter().chain([file]).filter_map(|it| self.disk.real_path(it.name()));
        Ok(Some(paths.filter_map(|path| Some(path.parent()?.to_owned())).collect()))
    }

    /// Answers a question about the name at a position, with every file that could use it as the disk has it now.
    ///
    /// Looking at a large workspace takes about as long as answering. So both are done at once, and the question is
    /// asked again only if something has changed.
    pub(super) fn with_users<T>(
        &mut self,
        name: &str,
        position: Position,
        ask: impl Fn(&State<F>) -> Answer<T>,
    ) -> Answer<T> {
        let Some(more) = self.folders_of_users(name, position)? else { return ask(self) };
        let area = self.area(more);

        self.bind_all();
        let (disk, found, trail) = (&self.disk, &self.found, &self.trail);
        let look = || area.survey(disk, Search::for_language::<F>(), found, trail);
        let (survey, answer) = thread::scope(|scope| {
            let surveyor = thread::Builder::new().spawn_scoped(scope, look);
            // The survey must be taken in whatever happens, or the changes that it saw would be lost.
            let answer = catch_panic(|| ask(self));
            let survey = surveyor.ok().and_then(|surveyor| surveyor.join().ok());
            (survey.unwrap_or_else(look), answer)
        });
        let has_changed = self.take_in(survey);
        self.bind_all();
        match answer {
            Ok(answer) if !has_changed => answer,
            _ => ask(self),
        }
    }

    /// Brings the names of all files up to date, but not their diagnostics if that can be spared.
    fn bind_all(&mut self) {
        let (workspace, disk) = self.workspace_and_disk();
        self.has_news |= !workspace.update_names(&disk).is_empty();
    }

    fn area(&self, more: Vec<PathBuf>) -> Area {
        Area {
            roots: self.folders.clone(),
            more,
            folders: self.documents.folders().map(PathBuf::from).collect(),
            limit: self.settings.search_limit,
        }
    }

    /// Tells the workspace what has changed, and tells whether anything has.
    fn take_in(&mut self, survey: Survey) -> bool {
        let is_configured_anew = self.read_configuration();
        if survey.has_other_links {
            self.workspace.restart();
        }
        self.documents.follow_links(&self.disk);
        self.renew_stand_ins();
        survey.changed.iter().for_each(|name| self.workspace.reload(name));
        survey.added.iter().for_each(|name| self.workspace.add(name));
        survey.removed.iter().for_each(|name| self.workspace.remove(name));
        let has_changed = !survey.changed.is_empty() || survey.found.is_some();
        if let Some(found) = survey.found {
            if found.is_past_limit && !self.found.is_past_limit {
                self.warnings
                    .push(format!("{}, so some references may be missing", self.describe_limit()));
            }
            if found.inside != self.found.inside {
                self.reload_unfound();
            }
            self.found = found;
        }
        survey.trail.into_iter().for_each(|trail| self.trail = trail);
        self.scan_time = survey.time;

        let open = self.documents.iter().map(|(_, document)| document.name.as_str());
        let found = self.found.files.keys().map(String::as_str);
        self.disk.retain(self.workspace.watched_names().chain(open).chain(found));
        has_changed || is_configured_anew || survey.has_other_links
    }

    fn renew_stand_ins(&mut self) {
        let folders = self.documents.folders().filter(|_| self.folders.is_empty());
        let stand_ins: Vec<PathBuf> = folders.map(real_path).collect();
        if stand_ins != self.stand_ins {
            self.stand_ins = stand_ins;
            let names: Vec<String> = self.workspace.file_names().map(str::to_owned).collect();
            names.iter().for_each(|name| self.workspace.reload(name));
        }
    }

    /// Has the workspace ask again whose the files are that only imports lead to.
    fn reload_unfound(&mut self) {
        let unfound =
            self.workspace.file_names().filter(|&name| !self.found.files.contains_key(name));
        for name in unfound.map(str::to_owned).collect::<Vec<String>>() {
            self.workspace.reload(&name);
        }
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
        let found = || self.found.files.get(name).map(|file| file.uri.as_str());
        self.documents.uri_of(name).or_else(found).map(str::to_owned).or_else(spelled)
    }

    pub(super) fn location(&self, span: &Span) -> Option<Location> {
        Some(Location { uri: self.uri(span.source().name())?, range: self.range(span) })
    }

    pub(super) fn range(&self, span: &Span) -> Range {
        self.client.units.range(span.source(), span.range())
    }

    /// Tells whether it has changed.
    fn read_configuration(&mut self) -> bool {
        let Some(Configuration { files, make }) = &mut self.configuration else { return false };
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
        has_changed
    }
}

//! Keeping the names in step with the editor, its settings and the host's files.

use std::mem;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};
use sympool_diagnostics::Span;
use sympool_workspace::{Change, Depth, Questions, Work, catch_panic};

use crate::mailbox::Post;
use crate::protocol::Answer;
use crate::protocol::numbers::message;
use crate::state::{Load, Phase, Settings, State};
use crate::{Area, Context, Refusal, Setup};

/// A look at the files that is as quick as this comes before every check.
const QUICK_LOOK: Duration = Duration::from_millis(1);

pub(crate) const GET_SETTINGS: &str = "workspace/configuration";
const CREATE_PROGRESS: &str = "window/workDoneProgress/create";
const LOAD_TOKEN: &str = "load";

impl<Q: Questions> Context<'_, Q> {
    /// Applies all changes, and publishes what comes of them.
    pub(crate) fn catch_up(&mut self) {
        if self.state.phase != Phase::Running || self.post.is_leaving(0) {
            return self.post.mailbox.replies.clear();
        }
        let is_first = self.state.load == Load::NotYet;
        if is_first && self.state.client.has("/window/workDoneProgress") {
            self.post.ask(CREATE_PROGRESS, json!({ "token": LOAD_TOKEN }));
        }
        if is_first {
            self.post.wait_for_replies();
        }
        let mut shows_progress = false;
        for (method, mut result) in mem::take(&mut self.post.mailbox.replies) {
            if method == CREATE_PROGRESS {
                shows_progress = is_first;
            } else if let Some(settings) = result.get_mut(0).filter(|it| it.is_object()) {
                self.state.settings.later = Settings::own(settings.take(), self.state.traits.name);
            }
        }
        if shows_progress {
            let title = format!("Loading {} files", self.state.traits.name);
            tell(
                &mut self.post,
                json!({ "kind": "begin", "title": title, "percentage": 0, "cancellable": true }),
            );
        }

        if self.state.needs_look || self.state.host.look_time() < QUICK_LOOK {
            self.look(&[]);
        }
        self.renew_setup();
        let edited = self.state.documents.settle(&mut self.state.questions);
        self.state.has_news |= !edited.is_empty();
        if is_first {
            self.load_first(shows_progress);
        }
        if shows_progress {
            tell(&mut self.post, json!({ "kind": "end" }));
        }
        if self
            .run(Depth::Open, &mut |_, _, _| ControlFlow::Continue(()), |name| {
                edited.contains(name)
            })
            .is_some()
        {
            self.publish();
        }
    }

    /// Applies what the questions have been told. That is needed in any case, so it goes on even if the request in hand
    /// is cancelled.
    pub(crate) fn update(&mut self, depth: Depth) -> Answer<()> {
        if depth != Depth::Open {
            self.resume_load()?;
        }
        let has_ended =
            self.run(depth, &mut |_, _, _| ControlFlow::Continue(()), |_| false).is_some();
        if has_ended { Ok(()) } else { Err(Refusal::cancelled()) }
    }

    /// Loads all files, if that was put off.
    pub(crate) fn resume_load(&mut self) -> Answer<()> {
        if self.state.load != Load::PutOff {
            return Ok(());
        }
        self.state.set_load(Load::All);
        self.state.has_changes = true;
        self.update(Depth::Open)
    }

    /// Does some work that serves only the request in hand.
    pub(crate) fn work<T>(&mut self, work: impl FnOnce(&mut Q, Work<'_>) -> T) -> T {
        let (questions, files) = self.state.questions_and_files();
        let mut progress = |_, _| {
            if self.post.is_cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        work(questions, Work::new(&files, &mut progress))
    }

    /// Looks at the editor's folders and at some more, and tells the questions what has changed.
    pub(crate) fn look(&mut self, more: &[PathBuf]) {
        let (beside_documents, mut steps) = (self.state.beside_documents(), 0);
        let area = Area { folders: &self.state.folders, more, beside_documents: &beside_documents };
        self.state.host.look(area, &mut || {
            steps += 1;
            if self.post.is_leaving(steps) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        self.take_changes();
    }

    /// If other files could use the name at a place, where they may be apart from the editor's folders: in those of its
    /// file and of the declaration.
    pub(crate) fn folders_of_users(&self, place: &Span) -> Option<Vec<PathBuf>> {
        let home = self.questions().shared_from(place)?;
        let paths = [&home, place.source().name()].map(|name| self.state.host.path(name));
        Some(paths.iter().filter_map(|path| Some(path.as_ref()?.parent()?.to_owned())).collect())
    }

    /// Answers a question about the name at a place, with every file that could use it as the host has it now.
    ///
    /// Looking at a large workspace takes about as long as answering. So both are done at once, and the question is
    /// asked again only if something has changed.
    pub(crate) fn with_users<T>(
        &mut self,
        place: &Span,
        ask: impl Fn(&State<Q>) -> T,
    ) -> Answer<T> {
        let Some(more) = self.folders_of_users(place) else { return Ok(ask(self.state)) };
        self.update(Depth::Names)?;
        if self.is_cancelled() {
            return Err(Refusal::cancelled());
        }
        let (beside_documents, mut answer) = (self.state.beside_documents(), None);
        let area =
            Area { folders: &self.state.folders, more: &more, beside_documents: &beside_documents };
        // The changes must be taken whatever happens, or they would be lost.
        self.state.host.look_beside(area, &mut || answer = catch_panic(|| ask(self.state)).ok());
        let has_changed = self.take_changes();
        self.update(Depth::Names)?;
        Ok(answer.filter(|_| !has_changed).unwrap_or_else(|| ask(self.state)))
    }

    fn load_first(&mut self, shows_progress: bool) {
        self.state.set_load(Load::All);
        let mut told = 0;
        let mut report = |post: &mut Post<'_>, done: usize, total: usize| {
            let percentage = done * 100 / total.max(1);
            if shows_progress && percentage > told {
                told = percentage;
                tell(post, json!({ "kind": "report", "percentage": percentage }));
            }
            match shows_progress && post.mailbox.is_load_cancelled {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        // The editor has yet to be told anything that it would have to ask for again.
        if self.run(Depth::Open, &mut report, |_| true).is_none() {
            log::info!("the load is given up");
            self.state.set_load(Load::PutOff);
        }
    }

    /// Gives `None` if it is stopped. `is_edited` says for which files the editor will ask again by itself.
    fn run(
        &mut self,
        depth: Depth,
        report: &mut dyn FnMut(&mut Post<'_>, usize, usize) -> ControlFlow<()>,
        is_edited: impl Fn(&str) -> bool,
    ) -> Option<()> {
        let (questions, files) = self.state.questions_and_files();
        let mut steps = 0;
        let mut progress = |done: usize, total: usize| {
            steps += 1;
            if self.post.is_leaving(steps) {
                ControlFlow::Break(())
            } else {
                report(&mut self.post, done, total)
            }
        };
        let checked = questions.catch_up(depth, Work::new(&files, &mut progress))?;
        if !checked.is_empty() {
            log::debug!("files checked: {}", checked.len());
        }
        let state = &mut *self.state;
        state.has_news |= !checked.is_empty();
        if mem::take(&mut state.has_changes) {
            let is_shown = |name: &str| state.documents.uri_of(name).is_some();
            state.needs_refresh |= checked.iter().any(|name| is_shown(name) && !is_edited(name));
        }
        Some(())
    }

    /// Tells the questions what the last look has shown, and tells whether that is anything.
    fn take_changes(&mut self) -> bool {
        let State { questions, host, documents, settings, projects, folders, load, .. } =
            &mut *self.state;
        let open = documents.iter().map(|(_, document)| document.name.as_str());
        let read = settings.watched.iter().map(|(name, _)| name.as_str());
        let changes = host.take_changes(&mut questions.watched().chain(open).chain(read));
        documents.follow_links(&**host);

        let has_other_projects = projects.renew(folders, documents, &**host);
        let is_rewritten = |(name, bytes): &(String, Option<Vec<u8>>)| {
            changes.changed.contains(name) && host.load_bytes(name).ok() != *bytes
        };
        if has_other_projects
            || changes.has_other_links
            || settings.watched.iter().any(is_rewritten)
        {
            settings.applied = None;
        }
        let must_restart =
            changes.has_other_links || has_other_projects && *projects.are_used.get_mut();
        if must_restart {
            questions.note(Change::Restart);
        }
        for name in &changes.changed {
            questions.note(Change::Reload(name));
        }
        for name in &changes.removed {
            questions.note(Change::Remove(name));
        }
        for name in changes.added.iter().filter(|_| *load == Load::All) {
            questions.note(Change::Add(name));
        }
        let has_other_files =
            [changes.changed, changes.removed, changes.added].iter().any(|it| !it.is_empty());
        self.state.warnings.extend(changes.warnings);
        self.state.needs_look = false;
        let has_changed = self.renew_setup() || must_restart || has_other_files;
        self.state.has_changes |= has_changed;
        has_changed
    }

    /// Has the front end made again if it is outdated, and tells whether it was.
    fn renew_setup(&mut self) -> bool {
        let State { questions, host, projects, settings, warnings, .. } = &mut *self.state;
        let merged = settings.merged();
        if settings.applied.as_ref() == Some(&merged) {
            return false;
        }
        log::info!("setting up for the folders {:?}, with {}", projects.folders, json!(merged));
        let mut setup = Setup::new(&**host, &projects.folders);
        setup.settings = merged;
        let configure =
            || (self.configure)(&mut setup, questions).map_err(|error| error.to_string());
        if let Err(error) = catch_panic(configure).flatten() {
            warnings.push(format!("the old settings stay in use: {error}"));
        }
        (settings.applied, settings.watched) = (Some(setup.settings), setup.watched);
        self.state.traits = self.state.questions.traits();
        self.state.has_changes = true;
        true
    }

    fn publish(&mut self) {
        for warning in mem::take(&mut self.state.warnings) {
            log::warn!("{warning}");
            self.notify(
                "window/showMessage",
                json!({ "type": message::WARNING, "message": warning }),
            );
        }
        if mem::take(&mut self.state.has_news) {
            let mut publisher = mem::take(&mut self.state.publisher);
            for params in publisher.changes(self.state) {
                self.notify("textDocument/publishDiagnostics", params);
            }
            self.state.publisher = publisher;
        }
        if mem::take(&mut self.state.needs_refresh) {
            let traits = &self.state.traits;
            let features = [
                ("semanticTokens", true),
                ("inlayHint", traits.has_hints),
                ("codeLens", traits.has_lenses),
            ];
            for (feature, is_there) in features {
                if is_there
                    && self.state.client.has(&format!("/workspace/{feature}/refreshSupport"))
                {
                    self.request(&format!("workspace/{feature}/refresh"), ());
                }
            }
        }
    }
}

impl<Q: Questions> State<Q> {
    fn set_load(&mut self, load: Load) {
        self.load = load;
        for name in &self.host.files() {
            self.questions.note(if load == Load::All {
                Change::Add(name)
            } else {
                Change::Remove(name)
            });
        }
    }

    fn beside_documents(&self) -> Vec<PathBuf> {
        self.documents.folders().map(PathBuf::from).collect()
    }
}

fn tell(post: &mut Post<'_>, progress: Value) {
    post.notify("$/progress", json!({ "token": LOAD_TOKEN, "value": progress }));
}

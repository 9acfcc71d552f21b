//! Having the host look at its files, and taking in what has changed.

use std::path::PathBuf;

use sympool_diagnostics::Span;
use sympool_workspace::{Change, Depth, Questions, catch_panic};

use crate::catching_up::stop_if;
use crate::protocol::Answer;
use crate::state::{Load, State};
use crate::{Area, Context, Refusal};

impl<Q: Questions> Context<'_, Q> {
    /// Looks at the editor's folders and at some more, and tells the questions what has changed.
    pub(crate) fn look(&mut self, more: &[PathBuf]) {
        let (beside_documents, mut steps) = (self.state.beside_documents(), 0);
        let area = Area { folders: &self.state.folders, more, beside_documents: &beside_documents };
        self.state.host.look(area, &mut || {
            steps += 1;
            stop_if(self.post.is_leaving(steps))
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
}

impl<Q> State<Q> {
    fn beside_documents(&self) -> Vec<PathBuf> {
        self.documents.folders().map(PathBuf::from).collect()
    }
}

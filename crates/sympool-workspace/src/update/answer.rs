//! Has the language answer the uses that depend on types, and puts what it has chosen into the table.

use std::ops::ControlFlow;

use sympool_scope::{AnswerSheet, FileId};

use super::{Report, Round, go_on};
use crate::answers::Answered;
use crate::visits::Visit;
use crate::{Answers, FrontEnd, Loader, Workspace, parallel};

impl<F: FrontEnd> Workspace<F> {
    /// Like [`update`](Workspace::update), and also finds what the names in the [deferred](Workspace::defer_others)
    /// files now mean. Call it before you ask for references or a rename. Their diagnostics may stay as they were.
    pub fn update_names(&mut self, loader: &(dyn Loader + Sync)) -> Vec<String> {
        self.update_names_until(loader, &mut go_on).unwrap_or_default()
    }

    pub(crate) fn update_names_until(
        &mut self,
        loader: &(dyn Loader + Sync),
        report: Report<'_>,
    ) -> Option<Vec<String>> {
        let checked = if F::BINDS_IN_ORDER {
            self.update_all_until(loader, report)?
        } else {
            self.run(loader, Some(loader), None, report)?
        };
        let unanswered: Vec<FileId> = self.unanswered.iter().copied().collect();
        let total = unanswered.len();
        let visited = self.answer(unanswered, &mut |done| report(done, total)).continue_value()?;
        self.unanswered.clear();
        self.deferred.extend(visited);
        Some(checked)
    }

    /// Answers the stale files that are not deferred.
    pub(super) fn answer_stale(&mut self, round: &mut Round<'_>) -> ControlFlow<()> {
        let visited = self.answer(self.wanted_stale(round), &mut |_| round.progress.tell(0))?;
        round.stale.extend(visited);
        ControlFlow::Continue(())
    }

    /// Takes note of where the files that were bound in order refer directly.
    pub(super) fn note_direct_visits(&mut self, round: &mut Round<'_>) {
        for id in self.wanted_stale(round) {
            let picked = self.table.file(id).references().filter(|reference| reference.is_picked());
            let visits = self.table.without_answers(|| {
                picked
                    .filter_map(|reference| Visit::of(reference, reference.binding().ok()?))
                    .collect()
            });
            round.stale.extend(self.replace_visits(id, visits));
        }
    }

    /// Gives the files that must be checked again for that.
    pub(super) fn replace_visits(&mut self, id: FileId, visits: Vec<Visit>) -> Vec<FileId> {
        let mut visited = self.visits.replace(id, visits);
        visited.retain(|visited| self.entries.contains_key(visited));
        visited
    }

    /// Replaces a file's answers, and gives its visits.
    pub(super) fn take_in_answers(&mut self, id: FileId, answered: Option<Answered>) -> Vec<Visit> {
        let Some(Answered { sheet, findings, visits }) = answered else {
            if self.entry_mut(id).answered.take().is_some() {
                self.table.hand_in(AnswerSheet::new(self.table.file(id)));
            }
            return Vec::new();
        };
        self.table.hand_in(sheet);
        self.entry_mut(id).answered = Some(Box::new(findings));
        visits
    }

    fn wanted_stale(&self, round: &Round<'_>) -> Vec<FileId> {
        let mut files: Vec<FileId> =
            round.stale.iter().copied().filter(|&id| round.wants(id)).collect();
        files.sort_by_cached_key(|id| self.entries[id].position);
        files
    }

    /// Gives the files that must be checked again because the visits to them have changed.
    fn answer(
        &mut self,
        files: Vec<FileId>,
        tick: &mut dyn FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<(), Vec<FileId>> {
        let answer = |id: FileId| Answers::run(self.file_by_id(id)?);
        let all = parallel::map_until(files.clone(), self.jobs_for(files.len()), answer, tick)?;
        let mut visited = Vec::new();
        for (id, answered) in files.into_iter().zip(all) {
            let visits = self.take_in_answers(id, answered);
            visited.extend(self.replace_visits(id, visits));
            self.note_consulter(id);
        }
        ControlFlow::Continue(visited)
    }
}

//! Applying the changes: bind what changed, order the files, and answer and check what that can affect.

mod answer;
mod bind;
mod link;
mod ordered;
mod parse;
mod stale;

use std::hash::BuildHasher;
use std::mem;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use sympool_diagnostics::{Diagnostic, Label, Suggestion};
use sympool_intern::Pool;
use sympool_scope::FileId;

pub(crate) use self::parse::Parser;
use self::stale::Summary;
use crate::answers::Inferences;
use crate::candidates::SortedLists;
use crate::entry::{Due, Entry, Findings};
use crate::imports::Relocate;
use crate::loader::Files;
use crate::suggestions::Search;
use crate::workspace::{Changes, Roots};
use crate::{Answers, Check, FrontEnd, Loader, Workspace, catch_panic, graph, parallel};

/// The state of one update.
struct Round<'a> {
    loader: &'a dyn Loader,
    /// The same loader, if other threads may use it.
    shared_loader: Option<&'a (dyn Loader + Sync)>,
    relocate: Option<Relocate<'a>>,
    /// The files to answer and check, and in a language that binds in order, to bind first.
    stale: FxHashSet<FileId>,
    /// Who has consulted each file.
    consulted_by: FxHashMap<FileId, Vec<FileId>>,
    /// The faces that files had before they were parsed again, until they are bound in order.
    faces: FxHashMap<FileId, Option<Summary>>,
    /// The files whose texts have changed.
    rebound: Vec<FileId>,
    /// If others are deferred, the files that are not.
    wanted: Option<FxHashSet<FileId>>,
    has_other_imports: bool,
    /// Whether names have been interned on several threads.
    shares_pool: bool,
    /// How many files have changed.
    changed: usize,
    progress: Progress<'a>,
}

/// Is told how many steps are done of how many. If it breaks, the work is given up.
pub(crate) type Report<'a> = &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>;

/// Each file counts as two steps: binding it, and checking it.
struct Progress<'a> {
    report: Report<'a>,
    done: usize,
    total: usize,
}

impl<F: FrontEnd> Workspace<F> {
    /// Applies the changes, and returns the names of the files that it checked, each after those that it imports.
    pub fn update(&mut self, loader: &(dyn Loader + Sync)) -> Vec<String> {
        self.update_with_progress(loader, &mut |_, _| {})
    }

    /// Like [`update`](Workspace::update), and tells `progress` how many steps are done of how many, on the caller's
    /// thread. The second number grows as imports are found.
    pub fn update_with_progress(
        &mut self,
        loader: &(dyn Loader + Sync),
        progress: &mut dyn FnMut(usize, usize),
    ) -> Vec<String> {
        let mut report = |done: usize, total: usize| {
            progress(done, total);
            ControlFlow::Continue(())
        };
        self.run(loader, Some(loader), None, &mut report).unwrap_or_default()
    }

    /// Like [`update`](Workspace::update), with no other thread, so that any loader will do.
    pub fn update_here(&mut self, loader: &dyn Loader) -> Vec<String> {
        self.run(loader, None, None, &mut go_on).unwrap_or_default()
    }

    /// An update that defers nothing.
    pub(crate) fn update_all(&mut self, loader: &(dyn Loader + Sync)) -> Vec<String> {
        self.update_all_until(loader, &mut go_on).unwrap_or_default()
    }

    pub(crate) fn update_all_until(
        &mut self,
        loader: &(dyn Loader + Sync),
        report: Report<'_>,
    ) -> Option<Vec<String>> {
        let defers = mem::replace(&mut self.defers, false);
        let checked = self.run(loader, Some(loader), None, report);
        self.defers = defers;
        checked
    }

    /// Gives `None` if `report` has stopped it. Half an update would break every invariant, so all is then forgotten.
    pub(crate) fn run<'a>(
        &mut self,
        loader: &'a dyn Loader,
        shared_loader: Option<&'a (dyn Loader + Sync)>,
        relocate: Option<Relocate<'a>>,
        report: Report<'a>,
    ) -> Option<Vec<String>> {
        self.spent_copy = None;
        if self.purges && self.pool.wear().is_some() {
            self.restart();
            self.pool = Pool::with_predefined(F::KEYWORDS).into();
        }
        self.uses_threads = shared_loader.is_some();
        self.sorted_lists = SortedLists::default();
        self.declare_builtins();
        let changes = mem::take(&mut self.changes);
        let has_backlog = !self.defers && !self.deferred.is_empty();
        if changes.edited.is_empty() && changes.doubted.is_empty() && !has_backlog {
            return Some(Vec::new());
        }
        self.inferences = Inferences::default();
        let mut round = Round {
            loader,
            shared_loader,
            relocate,
            stale: FxHashSet::default(),
            consulted_by: self.consulted_by(),
            faces: FxHashMap::default(),
            rebound: Vec::new(),
            wanted: None,
            has_other_imports: changes.has_other_roots,
            shares_pool: false,
            changed: 0,
            progress: Progress { report, done: 0, total: 0 },
        };
        let due = self.apply(changes, &mut round);
        let ControlFlow::Continue(checked) = self.take_steps(due, round) else {
            self.restart();
            return None;
        };
        if self.purges && self.pool.should_purge() {
            self.inferences = Inferences::default();
            // A `Trace` that panics leaves the pool as it was, and has said so on standard error.
            let _ = catch_panic(|| self.pool.purge(&Roots(&self.table, &self.entries)));
        }
        Some(checked)
    }

    fn take_steps(
        &mut self,
        due: Vec<FileId>,
        mut round: Round<'_>,
    ) -> ControlFlow<(), Vec<String>> {
        self.bind(due, &mut round)?;
        if round.has_other_imports {
            self.link(&mut round);
        }
        self.take_up_deferred(&mut round);
        if F::BINDS_IN_ORDER {
            self.bind_in_order(&mut round)?;
            self.note_direct_visits(&mut round);
        }
        if F::ANSWER.is_some() {
            self.answer_stale(&mut round)?;
        }
        self.check(round)
    }

    fn declare_builtins(&mut self) {
        let Workspace { front_end, table, pool, builtins, .. } = self;
        self.has_builtins.get_or_insert_with(|| {
            pool.with_pool(|pool| {
                catch_panic(|| front_end.builtins(&mut table.build(*builtins), pool))
            })
        });
    }

    /// Marks the files that are due, and returns those that are known to be needed.
    fn apply(&mut self, changes: Changes, round: &mut Round<'_>) -> Vec<FileId> {
        let Changes { edited, doubted, has_other_roots } = changes;
        let mut due: Vec<(FileId, Due)> = Vec::new();
        if has_other_roots || !doubted.is_empty() {
            let files = Files { opened: &self.opened, loader: round.loader };
            let is_outdated = |(name, existed): &(String, bool)| {
                (edited.contains(name) || doubted.contains(name))
                    && catch_panic(|| files.exists(name)) != Ok(*existed)
            };
            let misled = self
                .entries
                .iter()
                .filter(|(_, entry)| entry.parsed.probes.iter().any(is_outdated));
            due.extend(misled.map(|(&id, _)| (id, Due::Bind)));
        }
        let fewest_new = doubted.len().saturating_sub(self.entries.len());
        self.entries.reserve(fewest_new);
        self.by_name.reserve(fewest_new);
        let edited = edited.into_iter().map(|name| (name, Due::Bind));
        for (name, task) in edited.chain(doubted.into_iter().map(|name| (name, Due::Load))) {
            // Whatever makes or unmakes a root also puts its name among the changes.
            let is_root = self.is_root(&name);
            let id = match self.by_name.get(&name) {
                Some(&id) => id,
                None if is_root => {
                    let id = self.table.add_ranked_file(F::ROOT, rank(&name));
                    self.admit(id, name, round);
                    id
                }
                None => continue,
            };
            self.entry_mut(id).is_root = is_root;
            due.push((id, task));
        }
        for &(id, task) in &due {
            let entry = self.entry_mut(id);
            entry.due = entry.due.max(task);
        }
        let is_needed = |entry: &Entry<F>| !entry.importers.is_empty() || entry.is_root;
        due.into_iter().map(|(id, _)| id).filter(|id| is_needed(&self.entries[id])).collect()
    }

    /// Makes the entry for a file that is new to the table.
    fn admit(&mut self, id: FileId, name: String, round: &mut Round<'_>) {
        self.by_name.insert(name.clone(), id);
        self.alphabetical.push(id);
        self.entries.insert(id, Entry::new(name));
        round.stale.insert(id);
        round.has_other_imports = true;
    }

    /// Works out which files are wanted now, and marks those of them that earlier updates have put off.
    fn take_up_deferred(&mut self, round: &mut Round<'_>) {
        if !self.defers {
            return round.stale.extend(self.deferred.drain());
        }
        let mut wanted = FxHashSet::default();
        let opened = self.opened.keys().filter_map(|name| self.by_name.get(name));
        for &id in opened.chain(&round.rebound).filter(|&id| self.entries.contains_key(id)) {
            graph::walk(id, |id| self.entries[&id].imported(), |id| wanted.insert(id), |_, _| {});
        }
        round.stale.extend(wanted.iter().filter(|id| self.deferred.remove(id)));
        round.wanted = Some(wanted);
    }

    fn check(&mut self, mut round: Round<'_>) -> ControlFlow<(), Vec<String>> {
        let mut stale: Vec<FileId> = round.stale.iter().copied().collect();
        let mut next = 0;
        while let Some(&id) = stale.get(next)
            && !self.is_all_stale(&round)
        {
            stale.extend(self.parent(id).filter(|&parent| round.stale.insert(parent)));
            next += 1;
        }
        for id in stale.extract_if(.., |id| !round.wants(*id)) {
            self.deferred.insert(id);
            self.unanswered.insert(id);
        }
        stale.sort_by_cached_key(|id| self.entries[id].position);

        let jobs = self.jobs_for(stale.len());
        // No one sees the diagnostics of a text that is only bound for a completion.
        let search = if self.shortlist.is_some() {
            Search::Later
        } else {
            Search::for_update_of(stale.len())
        };
        round.progress.total = round.progress.done + stale.len();
        let check = |id: FileId| {
            let file = self.file_by_id(id)?;
            let findings = Check::run(file, search);
            // A language that only chooses has no step for answers, since few of its files need one.
            let may_choose = F::ANSWER.is_none() && !findings.has_no_choices;
            let choices = if may_choose { Answers::run(file).map(Box::new) } else { None };
            Some((findings, choices))
        };
        let mut tick = |done: usize| round.progress.tell(done);
        let all = parallel::map_until(stale.clone(), jobs, check, &mut tick)?;

        let mut checked = Vec::new();
        for (id, outcome) in stale.into_iter().zip(all) {
            let entry = self.entry_mut(id);
            if outcome.is_some() {
                checked.push(entry.name.clone());
            }
            let (findings, choices) = outcome.unwrap_or_default();
            (entry.checked, entry.suggested) = (findings, OnceLock::new());
            if F::ANSWER.is_none() {
                self.take_in_answers(id, choices.map(|choices| *choices));
            }
            self.unanswered.remove(&id);
            self.note_consulter(id);
        }
        ControlFlow::Continue(checked)
    }

    fn note_consulter(&mut self, id: FileId) {
        let entry = &self.entries[&id];
        if entry.checked.lacks_suggestions
            || entry.findings().any(|found| !found.consulted.is_empty())
        {
            self.consulters.insert(id);
        } else {
            self.consulters.remove(&id);
        }
    }

    /// A diagnostic holds the text that it quotes, so it goes stale with any change to that file.
    pub(crate) fn with_quoted(&self, id: FileId, mut findings: Findings) -> Findings {
        let labels = findings.diagnostics.iter().flat_map(Diagnostic::labels).map(Label::span);
        let fixes = findings.diagnostics.iter().flat_map(Diagnostic::suggestions);
        let names = labels.chain(fixes.map(Suggestion::span)).map(|span| span.source().name());
        let own = &self.entries[&id].name;
        let quoted = names.filter(|name| name != own).filter_map(|name| self.by_name.get(name));
        findings.consulted.extend(quoted);
        findings.consulted.sort_unstable();
        findings.consulted.dedup();
        findings
    }

    pub(crate) fn jobs_for(&self, files: usize) -> usize {
        if files < 2 || !self.uses_threads {
            return 1;
        }
        parallel::thread_count(self.jobs).min(files)
    }
}

/// The [`Report`] that stops nothing.
pub(crate) fn go_on(_done: usize, _total: usize) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Ranking files by name keeps the order in which they were found out of the diagnostics.
fn rank(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

impl Round<'_> {
    fn wants(&self, id: FileId) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| wanted.contains(&id))
    }
}

impl Progress<'_> {
    /// `done` counts from the start of the work in hand.
    fn tell(&mut self, done: usize) -> ControlFlow<()> {
        (self.report)(self.done + done, self.total)
    }
}

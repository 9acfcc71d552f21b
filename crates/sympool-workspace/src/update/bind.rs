//! Loads and binds the files that are due, then those that they import, and so on.

use std::mem;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Source, TextRange};
use sympool_intern::LentPool;
use sympool_scope::{Builder, Draft, Edge, FileId, Language, Place, SymbolTable};

use super::{Parser, Round, rank};
use crate::entry::{Due, Entries, Findings, Parsed};
use crate::imports::Relocate;
use crate::loader::Files;
use crate::{FrontEnd, Workspace, catch_panic, panics, parallel};

/// The text of a file, or why there is none.
type Text = Result<Source, String>;

struct Job {
    id: FileId,
    /// The text for which nothing need be done.
    unless: Option<Text>,
}

struct Bound<F: FrontEnd> {
    id: FileId,
    text: Text,
    parsed: Parsed<F>,
    /// `None` if it is in the table already.
    draft: Option<Draft<F::Language>>,
}

/// What the threads share.
struct Shop<'a, F: FrontEnd> {
    front_end: &'a F,
    relocate: Option<Relocate<'a>>,
    builtins: FileId,
    entries: &'a Entries<F>,
    /// The files that were there before the work in hand. Most imports name one, and so need no lock.
    by_name: &'a FxHashMap<String, FileId>,
    directory: Mutex<Directory<'a, F::Language>>,
    /// Whether each thread puts its own drafts into the table, as it may if no old contents are to be compared.
    inserts_drafts: bool,
}

/// Gives ids to the new files that imports name.
struct Directory<'a, L: Language> {
    table: &'a mut SymbolTable<L>,
    new: FxHashMap<String, FileId>,
}

impl<F: FrontEnd> Workspace<F> {
    pub(super) fn bind(&mut self, mut wave: Vec<FileId>, round: &mut Round<'_>) -> ControlFlow<()> {
        while !wave.is_empty() {
            let jobs: Vec<Job> = wave.drain(..).filter_map(|id| self.job(id)).collect();
            let ids: Vec<FileId> = jobs.iter().map(|job| job.id).collect();
            for bound in self.work(jobs, round)?.into_iter().flatten() {
                wave.extend(bound.parsed.imports.iter().filter_map(|import| import.file()));
                self.take_in(bound, round);
            }
            for id in ids {
                self.ask_whose(id, round);
            }
        }
        ControlFlow::Continue(())
    }

    /// Finds out whether a file is a [library](crate::SourceFile::is_library).
    fn ask_whose(&mut self, id: FileId, round: &mut Round<'_>) {
        let name = self.entries[&id].name.as_str();
        let mut folders = name.rsplit(std::path::is_separator).skip(1);
        let is_skipped = !F::SKIPPED_FOLDERS.is_empty()
            && folders.any(|folder| F::SKIPPED_FOLDERS.contains(&folder))
            && !self.added.contains(name);
        let ask = || round.loader.is_library(name) || self.front_end.is_library(name);
        // A panic has been told on standard error.
        let is_library = is_skipped || catch_panic(ask).unwrap_or(true);
        if mem::replace(&mut self.entry_mut(id).is_library, is_library) != is_library {
            round.stale.insert(id);
        }
    }

    fn job(&mut self, id: FileId) -> Option<Job> {
        let entry = self.entry_mut(id);
        let unless = match mem::take(&mut entry.due) {
            Due::Nothing => return None,
            Due::Load => Some(entry.text.clone()),
            Due::Bind => None,
        };
        Some(Job { id, unless })
    }

    fn work(
        &mut self,
        jobs: Vec<Job>,
        round: &mut Round<'_>,
    ) -> ControlFlow<(), Vec<Option<Bound<F>>>> {
        let (count, threads) = (jobs.len(), self.jobs_for(jobs.len()));
        round.progress.total += 2 * count;
        let inserts_drafts = !F::BINDS_IN_ORDER && self.is_all_stale(round);
        let Workspace { front_end, pool, table, entries, by_name, opened, .. } = self;
        let directory = Mutex::new(Directory { table, new: FxHashMap::default() });
        let shop = Shop {
            front_end: &***front_end,
            relocate: round.relocate,
            builtins: self.builtins,
            entries,
            by_name,
            directory,
            inserts_drafts,
        };
        let mut tick = |done: usize| round.progress.tell(done);
        // Taking the pool back from the threads costs as much as they have added.
        round.shares_pool |= threads > 1;
        let results = match round.shared_loader.filter(|_| round.shares_pool) {
            Some(loader) => {
                let work = |job| shop.run(job, Files { opened, loader }, LentPool::Shared(pool));
                parallel::map_until(jobs, threads, work, &mut tick)
            }
            None => pool.with_pool(|pool| {
                let files = Files { opened, loader: round.loader };
                let mut results = Vec::with_capacity(count);
                for job in jobs {
                    tick(results.len())?;
                    results.push(shop.run(job, files, LentPool::Alone(pool)));
                }
                ControlFlow::Continue(results)
            }),
        };
        round.progress.done += count;
        for (name, id) in shop.directory.into_inner().unwrap_or_else(PoisonError::into_inner).new {
            self.admit(id, name, round);
        }
        results
    }

    /// Puts a file's new contents in the place of its old, and marks what that makes stale.
    fn take_in(&mut self, bound: Bound<F>, round: &mut Round<'_>) {
        let Bound { id, text, mut parsed, draft } = bound;
        round.rebound.push(id);
        self.note_change(id, &text, parsed.has_errors, round);
        let before = self.summary_before(id, round);

        let entry = self.entry_mut(id);
        let (old, new) = (&mut entry.parsed.imports, &mut parsed.imports);
        if old.iter().map(|import| import.file()).eq(new.iter().map(|import| import.file())) {
            for (old, new) in old.iter_mut().zip(new) {
                new.cycle = old.cycle.take();
            }
        } else {
            round.has_other_imports = true;
        }
        let waits = F::BINDS_IN_ORDER && parsed.tree.is_some();
        (entry.text, entry.parsed, entry.ordered) = (text, parsed, Findings::default());
        if waits {
            round.faces.insert(id, before);
        } else if let Some(draft) = draft {
            self.table.insert(draft);
            let affected = self.affected(id, before, round);
            round.stale.extend(affected);
        }
    }
}

impl<'a, F: FrontEnd> Shop<'a, F> {
    /// Gives `None` if the text is as it was.
    fn run(&self, job: Job, files: Files<'_>, pool: LentPool<'_>) -> Option<Bound<F>> {
        let Job { id, unless } = job;
        let name = &self.entries[&id].name;
        let loaded = catch_panic(|| files.load(name).map_err(|error| error.to_string()));
        let mut text = loaded.unwrap_or_else(|panic| Err(format!("the loader panicked: {panic}")));
        let encoding = |text: &Text| text.as_ref().ok().map(Source::encoding);
        if unless.is_some_and(|old| old == text && encoding(&old) == encoding(&text)) {
            return None;
        }
        let mut draft = self.directory().table.draft(id);
        let front_end = self.front_end;
        let relocate = self.relocate;
        let builtins = self.builtins;
        let parser = Parser { front_end, relocate, builtins, file_id: &|name| self.file_id(name) };
        let parsed = text.as_ref().map_or(Parsed::default(), |source| {
            let parse = || parser.parse(name, source, files, pool, draft.build());
            catch_panic(parse).unwrap_or_else(|panic| Parsed {
                findings: Findings::of_panic(panics::describe(source, &panic)),
                has_errors: true,
                ..Parsed::default()
            })
        });
        if parsed.tree.is_none() {
            make_unknown(draft.build());
        }
        if !F::BINDS_IN_ORDER
            && let Ok(source) = &mut text
        {
            // A loader that panics here leaves the source whole, and has said so on standard error.
            let _ = catch_panic(|| files.loader.set_aside(source));
        }
        if self.inserts_drafts {
            self.directory().table.insert(draft);
            return Some(Bound { id, text, parsed, draft: None });
        }
        Some(Bound { id, text, parsed, draft: Some(draft) })
    }

    fn directory(&self) -> MutexGuard<'_, Directory<'a, F::Language>> {
        self.directory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn file_id(&self, name: String) -> FileId {
        if let Some(&id) = self.by_name.get(&name) {
            return id;
        }
        let Directory { table, new } = &mut *self.directory();
        *new.entry(name).or_insert_with_key(|name| table.add_ranked_file(F::ROOT, rank(name)))
    }
}

/// A file that could not be read or bound might have offered any name.
pub(super) fn make_unknown<L: Language>(mut names: Builder<'_, L>) {
    names.add_edge(Edge::new(Place::Unknown, TextRange::default()).exported());
}

//! Binds each stale file after those that it imports, for a language that asks for that.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use sympool_diagnostics::DiagnosticList;
use sympool_intern::LentPool;
use sympool_scope::{FileId, Import};

use super::Round;
use super::bind::make_unknown;
use super::stale::Summary;
use crate::entry::Findings;
use crate::imports::Stage;
use crate::{Binder, FrontEnd, Imported, Imports, Workspace, catch_panic, panics};

impl<F: FrontEnd> Workspace<F> {
    pub(super) fn bind_in_order(&mut self, round: &mut Round<'_>) -> ControlFlow<()> {
        let mut queue: BTreeSet<usize> = round
            .stale
            .iter()
            .filter(|&&id| round.wants(id))
            .map(|id| self.entries[id].group.start)
            .collect();
        while let Some(start) = queue.pop_first() {
            round.progress.tell(0)?;
            let mut group = self.order[self.entries[&self.order[start]].group.clone()].to_vec();
            group.retain(|id| self.entries[id].parsed.tree.is_some());
            let face = |id: &FileId| {
                round.faces.remove(id).unwrap_or_else(|| self.summary_before(*id, round))
            };
            let faces: Vec<Option<Summary>> = group.iter().map(face).collect();
            // A file in a cycle is bound before one that it imports, whose old names must be gone.
            for &id in group.iter().skip(1) {
                self.table.build(id).finish();
            }
            for &id in &group {
                self.bind_one_in_order(id);
            }
            round.stale.extend(&group);

            for (id, before) in group.into_iter().zip(faces) {
                let mut others = self.affected(id, before, round);
                others.extend(round.consulted_by.get(&id).into_iter().flatten());
                others.retain(|other| self.entries.contains_key(other));
                let groups = others
                    .iter()
                    .filter(|&&other| round.wants(other))
                    .map(|other| self.entries[other].group.start);
                queue.extend(groups.filter(|&later| later > start));
                round.stale.extend(others);
            }
        }
        ControlFlow::Continue(())
    }

    fn bind_one_in_order(&mut self, id: FileId) {
        let Some(mut tree) = self.entry_mut(id).parsed.tree.take() else { return };
        let Workspace { front_end, pool, table, entries, builtins, .. } = self;
        let source = entries[&id].text.as_ref().expect("a tree comes from a text");
        let (mut findings, mut diagnostics) = (Findings::default(), DiagnosticList::default());
        let outcome = pool.with_pool(|pool| {
            let mut names = table.build(id);
            names.import(Import::prelude(*builtins));
            let file = Binder {
                source,
                pool: LentPool::Alone(pool),
                names,
                imports: Imports(Stage::Loaded(&entries[&id].parsed.imports)),
                diagnostics: &mut diagnostics,
                duplicates: &mut findings.duplicates,
                unread: &mut findings.unread,
                doubtful: &mut findings.doubtful,
            };
            let imported = Imported { entries, consulted: &mut findings.consulted };
            catch_panic(|| front_end.bind_in_order(&mut tree, file, imported))
        });
        findings.diagnostics = diagnostics.finish();
        if let Err(panic) = outcome {
            let error = panics::describe(source, &panic);
            findings = Findings { consulted: findings.consulted, ..Findings::of_panic(error) };
            // Its imports are no longer in the table, and any of them may be the cause.
            findings.consulted.extend(entries[&id].imported());
            make_unknown(table.build(id));
        }
        let findings = self.with_quoted(id, findings);
        let entry = self.entry_mut(id);
        (entry.parsed.tree, entry.ordered) = (Some(tree), findings);
    }
}

//! After imports have changed: drops the files that nothing needs, and orders the rest.

use std::mem;

use rustc_hash::FxHashMap;
use sympool_scope::FileId;

use super::Round;
use crate::graph::{self, Cycle};
use crate::{FrontEnd, Workspace};

impl<F: FrontEnd> Workspace<F> {
    pub(super) fn link(&mut self, round: &mut Round<'_>) {
        // Numbering the files by name makes the order independent of their history.
        // Most of them are in order already, which the stable sort is quick to find.
        self.alphabetical.sort_by_key(|id| self.entries[id].name.as_str());
        let ids = self.alphabetical.clone();
        let numbers: FxHashMap<FileId, usize> = ids.iter().copied().zip(0..).collect();
        let targets = |id: &FileId| self.entries[id].imported().map(|to| numbers[&to]).collect();
        let edges: Vec<Vec<usize>> = ids.iter().map(targets).collect();
        let is_root = |&number: &usize| self.entries[&ids[number]].is_root;
        let order = graph::order(&edges, (0..ids.len()).filter(is_root));

        let mut is_needed = vec![false; ids.len()];
        for &node in &order.nodes {
            is_needed[node] = true;
        }
        let unneeded = ids.iter().zip(is_needed).filter(|(_, is_needed)| !is_needed);
        self.drop_files(unneeded.map(|(&id, _)| id).collect(), round);

        let named = |([from, to], Cycle { start, length }): ([usize; 2], Cycle<usize>)| {
            let start = start.into_iter().map(|node| ids[node]).collect();
            ([ids[from], ids[to]], Box::new(Cycle { start, length }))
        };
        let cycles: FxHashMap<[FileId; 2], _> = order.cycles.into_iter().map(named).collect();
        self.order = order.nodes.iter().map(|&node| ids[node]).collect();
        let mut importers = vec![Vec::new(); ids.len()];
        for &node in &order.nodes {
            for &target in &edges[node] {
                importers[target].push(ids[node]);
            }
        }
        for group in order.groups {
            for position in group.clone() {
                let id = self.order[position];
                let entry = self.entry_mut(id);
                // In a cycle, what a file sees as it is bound depends on the order within its group.
                let mut is_stale = F::BINDS_IN_ORDER && entry.group.len().max(group.len()) > 1;
                for import in &mut entry.parsed.imports {
                    let cycle = import.file().and_then(|to| cycles.get(&[id, to]).cloned());
                    is_stale |= import.cycle != cycle;
                    import.cycle = cycle;
                }
                if is_stale {
                    round.stale.insert(id);
                }
                (entry.number, entry.position) = (order.nodes[position], position);
                entry.group = group.clone();
                entry.importers = mem::take(&mut importers[entry.number]);
            }
        }
    }

    /// No file that stays imports these, but it may share a scope with one, or quote it.
    fn drop_files(&mut self, files: Vec<FileId>, round: &mut Round<'_>) {
        for &id in &files {
            self.note_loss(id, round);
            let affected = self.affected(id, None, round);
            round.stale.extend(affected);
            round.stale.extend(self.replace_visits(id, Vec::new()));
        }
        for id in files {
            self.table.remove_file(id);
            self.consulters.remove(&id);
            self.deferred.remove(&id);
            self.unanswered.remove(&id);
            round.stale.remove(&id);
            let entry = self.entries.swap_remove(&id).expect("the file is in the workspace");
            self.by_name.remove(&entry.name);
        }
        self.alphabetical.retain(|id| self.entries.contains_key(id));
    }
}

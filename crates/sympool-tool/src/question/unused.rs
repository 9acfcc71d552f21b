//! What is defined and never used.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use sympool_workspace::{Kind, Record, ThingId, Usage, Wanted};

use super::Filter;
use super::rows::Asking;
use super::selection::Pattern;
use crate::{Console, Failure};

impl Asking<'_> {
    pub(super) fn print_unused(
        &mut self,
        what: &str,
        filter: &Filter,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let pattern = Pattern::new(what, self.separators);
        let names = self.names_of_suspects(&pattern, filter)?;
        let found = self
            .inquiry
            .things(Wanted::Matching(&|name| names.contains(name)))
            .map_err(Failure::new)?;

        let doubted: FxHashSet<_> = found.doubts.iter().map(|doubt| doubt.name).collect();
        let (mut unused, mut uncertain) = (Vec::new(), Vec::new());
        for thing in &found.things {
            let head = thing.head();
            if is_listed(head)
                && !thing.records.iter().any(is_use)
                && self.has_kind(head.noun, filter)
                && self.is_in_container(thing, &pattern)
            {
                if doubted.contains(&head.name) {
                    uncertain.push(*head);
                } else {
                    unused.push(*head);
                }
            }
        }
        let (unused, uncertain) = (self.rows(unused, filter)?, self.rows(uncertain, filter)?);
        self.print(&unused, console)?;
        if !uncertain.is_empty() {
            let count = uncertain.len();
            console.note(&format!(
                "not listed: {count} more, whose names also stand where their meaning is not known"
            ));
        }
        Ok(())
    }

    /// A first pass keeps nothing but ids, since a large program has more records than memory would hold.
    fn names_of_suspects(
        &mut self,
        pattern: &Pattern,
        filter: &Filter,
    ) -> Result<FxHashSet<String>, Failure> {
        let (mut defined, mut used) =
            (FxHashMap::<ThingId, Symbol>::default(), FxHashSet::default());
        let sort = |record: Record| {
            if is_listed(&record) {
                defined.extend(record.thing.map(|id| (id, record.noun)));
            } else if !record.is_local && is_use(&record) {
                used.extend(record.thing);
            }
        };
        self.inquiry
            .visit(Wanted::Matching(&|name| pattern.matches_name(name)), sort)
            .map_err(Failure::new)?;
        defined.retain(|id, noun| !used.contains(id) && self.has_kind(*noun, filter));
        Ok(defined.keys().map(|id| self.inquiry.pool()[id.name].to_owned()).collect())
    }
}

/// A compiler reports what is local, and nobody can remove what only a macro or a library has written.
fn is_listed(record: &Record) -> bool {
    let is_the_users = !record.is_library && !record.is_pasted && record.via.is_none();
    record.usage == Usage::Definition
        && is_the_users
        && !record.is_local
        && record.kind != Kind::Module
}

fn is_use(record: &Record) -> bool {
    !record.usage.declares() && record.within != record.thing
}

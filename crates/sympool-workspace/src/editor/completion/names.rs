//! The names that fit a place: those in sight, and those that an import would bring.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, Reference};

use super::readings::{self, Reading};
use super::{Completion, Completions, Namespace, Shortlist};
use crate::{Assists, FrontEnd, SourceFile, words};

/// How much must be typed before other files are searched, and how many of their names are offered.
const MIN_TYPED: usize = 2;
const MAX_UNSEEN: usize = 50;

type Named<'w, F> = (Symbol, Binding<'w, <F as FrontEnd>::Language>);

/// A word in a text, with the path before it. The file is that text, or one that differs only from its line on.
pub(super) struct Site<'w, 't, F: FrontEnd> {
    pub(super) file: SourceFile<'w, F>,
    pub(super) text: &'t str,
    offset: TextSize,
    pub(super) word: TextRange,
    pub(super) path: Vec<&'t str>,
    pub(super) assists: Assists<F>,
    /// Those in which a segment of a path may be.
    namespaces: OnceCell<Vec<Namespace<F>>>,
}

impl<'w, 't, F: FrontEnd> Site<'w, 't, F> {
    pub(super) fn new(file: SourceFile<'w, F>, text: &'t str, offset: TextSize) -> Site<'w, 't, F> {
        let word = words::around(file.front_end(), text, offset);
        let path = words::path_before(file.front_end(), text, word.start());
        let assists = file.front_end().assists();
        Site { file, text, offset, word, path, assists, namespaces: OnceCell::new() }
    }

    /// What could stand in the place of the word's reference, if it has one, and what the readings find.
    pub(super) fn completions(
        &self,
        reference: Option<Reference<'w, F::Language>>,
        readings: &[Reading<F>],
    ) -> Completions {
        let (pool, symbols) = (&self.file.workspace.pool, self.file.symbols());
        let shortlist = self.file.workspace.shortlist.as_ref();
        let most = shortlist.map_or(usize::MAX, |it| it.limit.saturating_add(1));
        let sorting = shortlist.filter(|it| !it.typed.is_empty());
        let rank = |name: Symbol| sorting.map_or(0, |it| it.rank(&pool[name]));

        let mut names: Vec<Named<'w, F>> = Vec::new();
        let own = reference.map(|it| Reading::of(it, &self.assists));
        if let (Some(reference), Some(own)) = (reference, &own) {
            let alternatives = reference.alternatives_by(rank);
            names.extend(alternatives.filter(|&(_, it)| own.allows(it, &self.assists)).take(most));
        }
        let owner = match reference.and_then(Reference::qualifier) {
            Some(qualifier) => qualifier.binding().ok(),
            None => self.look_up(self.path.iter().map(|segment| pool.get(segment))),
        };
        for reading in readings {
            if own.as_ref().is_some_and(|own| own.covers(reading)) {
                continue;
            }
            let Reading { namespace, skipped, .. } = *reading;
            let is_allowed = |&(_, it): &Named<'w, F>| reading.allows(it, &self.assists);
            // A name that is being declared is no completion of itself.
            let is_other = |(_, it): &Named<'w, F>| {
                it.file() != symbols || it.range() != self.word || self.word.is_empty()
            };
            if let Some(owner) = owner {
                let members = symbols.scope_at(self.offset).members_by(owner, namespace, rank);
                names.extend(members.filter(is_allowed).take(most));
            } else if self.path.is_empty() {
                let visible = symbols.visible_by(self.offset, namespace, skipped, rank);
                names.extend(visible.filter(is_other).filter(is_allowed).take(most));
            }
        }
        let may_have_more = names.len() >= most;
        let mut met = FxHashSet::default();
        names.retain(|&(name, binding)| met.insert((name, binding.id())));

        let mut found = Completions::new(self.file, self.word, names);
        found.is_cut |= may_have_more;
        if let Some(shortlist) = shortlist.filter(|_| self.path.is_empty() && !readings.is_empty())
        {
            self.add_unseen(&mut found, shortlist, readings);
        }
        found
    }

    /// Adds what other files declare under names that start as the word does.
    fn add_unseen(&self, found: &mut Completions, shortlist: &Shortlist, readings: &[Reading<F>]) {
        let (file, pool) = (self.file, &self.file.workspace.pool);
        if self.assists.write_import.is_none() {
            return;
        }
        found.depends_on_word = true;
        if shortlist.typed.chars().count() < MIN_TYPED || found.items.len() >= shortlist.limit {
            return;
        }
        let most = found.items.len() + MAX_UNSEEN;
        for binding in file.importable(|name| words::starts_with(&pool[name], &shortlist.typed)) {
            let fits = |it: &Reading<F>| {
                it.namespace == binding.namespace() && it.allows(binding, &self.assists)
            };
            if !readings.iter().any(fits) {
                continue;
            }
            let spelling = file.spelling_at(self.offset, binding);
            let meaning = self.look_up(spelling.iter().copied().map(Some));
            let is_in_sight = meaning == Some(binding) && spelling.len() > 1;
            if meaning.is_none() || is_in_sight {
                let mut item = Completion::of(file, binding.name(), binding);
                item.spelling = (spelling.len() > 1).then(|| file.workspace.join(&spelling));
                item.unseen = meaning.is_none().then_some(binding.id());
                found.items.push(item);
            }
            if found.items.len() == most {
                break;
            }
        }
    }

    /// Where a path would lead from here, in whichever namespaces. `None` is for a name that the pool lacks.
    fn look_up(
        &self,
        mut path: impl Iterator<Item = Option<Symbol>>,
    ) -> Option<Binding<'w, F::Language>> {
        let (symbols, first) = (self.file.symbols(), path.next()??);
        let namespaces = self.namespaces.get_or_init(|| readings::namespaces(self.file, true));
        let mut binding =
            namespaces.iter().find_map(|&it| symbols.lookup_at(self.offset, it, first).ok())?;
        let scope = symbols.scope_at(self.offset);
        for name in path {
            binding = namespaces.iter().find_map(|&it| scope.member_of(binding, it, name?).ok())?;
        }
        Some(binding)
    }
}

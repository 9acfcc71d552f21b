//! A workspace's answers. Each is worked out by a [`SourceFile`].

use std::io;

use sympool_diagnostics::{Diagnostic, Source, Span, TextRange, TextSize};
use sympool_intern::Pool;
use sympool_scope::{Binding, Relation, Role};

use super::{Calls, Change, Depth, Item, Mention, Questions, Traits, Work};
use crate::{
    Action, Completions, Edit, FrontEnd, Hint, Hover, Lens, Loader, Occurrence, Record,
    RenameError, Signature, SourceFile, Wanted, Workspace, catch_panic,
};

impl<F: FrontEnd> Questions for Workspace<F> {
    fn traits(&self) -> Traits {
        let assists = catch_panic(|| self.front_end.assists()).unwrap_or_default();
        Traits {
            name: F::NAME,
            language: assists.language,
            extensions: F::EXTENSIONS,
            separators: F::SEPARATORS,
            line_comment: F::LINE_COMMENT,
            block_comment: F::BLOCK_COMMENT,
            quotes: assists.quotes,
            has_formatter: catch_panic(|| self.front_end.formatter().is_some()) == Ok(true),
            has_signatures: assists.signatures.is_some(),
            has_hints: assists.hints.is_some(),
            has_lenses: assists.lenses.is_some(),
        }
    }

    fn note(&mut self, change: Change<'_>) {
        match change {
            Change::Open(source) => self.open(source),
            Change::Close(name) => self.close(name),
            Change::Add(name) => self.add(name),
            Change::Remove(name) => self.remove(name),
            Change::Reload(name) => self.reload(name),
            Change::Restart => self.restart(),
        }
    }

    /// From here on, the workspace [defers](Workspace::defer_others) the files that are not open.
    fn catch_up(
        &mut self,
        depth: Depth,
        Work { loader, progress }: Work<'_>,
    ) -> Option<Vec<String>> {
        self.defers = true;
        match depth {
            Depth::Open => self.run(loader, Some(loader), None, progress),
            Depth::Names => self.update_names_until(loader, progress),
            Depth::All => self.update_all_until(loader, progress),
        }
    }

    fn source(&self, file: &str) -> Option<Source> {
        Some(self.file(file)?.source().clone())
    }

    fn records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        let outcome = catch_panic(|| self.give_records(wanted, pool, take));
        outcome.map_err(|panic| io::Error::other(format!("the front end panicked: {panic}")))
    }

    fn watched(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        Box::new(self.watched_names())
    }

    fn diagnostics_of(&self, files: &[&str]) -> Vec<Vec<Diagnostic>> {
        let known: Vec<_> = files.iter().filter_map(|name| self.file(name)).collect();
        let mut lists = self.diagnostics(&known).into_iter();
        files
            .iter()
            .map(|name| self.file(name).and_then(|_| lists.next()).unwrap_or_default())
            .collect()
    }

    fn imports(&self, file: &str) -> Vec<(TextRange, &str)> {
        let imports = self.file(file).into_iter().flat_map(SourceFile::imports);
        imports.map(|(range, imported)| (range, imported.name())).collect()
    }

    fn mentions(&self, file: &str) -> Vec<Mention> {
        self.file(file).map(|file| self.as_mentions(file.occurrences())).unwrap_or_default()
    }

    fn highlights(&self, place: &Span) -> Vec<Mention> {
        self.as_mentions(self.ask(place, SourceFile::highlights))
    }

    fn outline(&self, file: &str) -> Vec<(Item, Option<usize>)> {
        let Some(file) = self.file(file) else { return Vec::new() };
        file.outline().iter().map(|item| (file.item(item), item.parent)).collect()
    }

    fn search(&self, query: &str, limit: usize) -> Vec<Item> {
        self.search_items(query, limit)
    }

    fn folds(&self, file: &str) -> Vec<TextRange> {
        self.file(file).map(SourceFile::folds).unwrap_or_default()
    }

    fn selections(&self, place: &Span) -> Vec<TextRange> {
        self.ask(place, SourceFile::selections)
    }

    fn declarations(&self, place: &Span) -> Vec<Span> {
        let binding = self.ask(place, SourceFile::occurrence_at).and_then(|found| found.binding);
        match binding.filter(|&it| it.alias_of().is_some() && self.declaration(it).is_some()) {
            Some(alias) => self.spans(alias.declarations().map(|at| (alias.file().id(), at))),
            None => self.definitions(place),
        }
    }

    fn definitions(&self, place: &Span) -> Vec<Span> {
        self.ask(place, SourceFile::definitions)
    }

    fn type_definitions(&self, place: &Span) -> Vec<Span> {
        self.ask(place, |file, offset| file.related(offset, Relation::HasType))
    }

    fn item_at(&self, place: &Span) -> Option<Item> {
        self.ask(place, SourceFile::item_at)
    }

    fn supertypes(&self, place: &Span) -> Vec<Item> {
        self.ask(place, |file, offset| file.relatives(offset, Binding::related))
    }

    fn callees(&self, place: &Span) -> Vec<Calls> {
        self.ask(place, SourceFile::callees)
    }

    fn shared_from(&self, place: &Span) -> Option<String> {
        let home = self.file_by_id(self.ask(place, SourceFile::shared_binding_at)?.file().id());
        Some(home.map_or(place.source().name(), SourceFile::name).to_owned())
    }

    fn references_to(&self, place: &Span, with_declarations: bool) -> Option<Vec<Span>> {
        Some(
            self.references(
                self.ask(place, SourceFile::occurrence_at)?.binding?,
                with_declarations,
            ),
        )
    }

    fn implementations(&self, place: &Span) -> Vec<Span> {
        self.ask(place, SourceFile::implementations)
    }

    fn subtypes(&self, place: &Span) -> Vec<Item> {
        self.ask(place, |file, offset| file.relatives(offset, Binding::related_by))
    }

    fn callers(&self, place: &Span) -> Vec<Calls> {
        self.ask(place, SourceFile::callers)
    }

    fn hover(&self, place: &Span) -> Option<Hover> {
        self.ask(place, SourceFile::hover)
    }

    fn signatures(&self, place: &Span) -> Vec<Signature> {
        let provided =
            self.bound_file(place.source().name()).zip(self.front_end.assists().signatures);
        provided.map_or(Vec::new(), |(file, provide)| provide(file, place.range().start()))
    }

    fn hints(&self, span: &Span) -> Vec<Hint> {
        let provided = self.bound_file(span.source().name()).zip(self.front_end.assists().hints);
        let mut hints = provided.map_or(Vec::new(), |(file, provide)| provide(file, span.range()));
        hints.retain(|hint| span.range().contains_inclusive(hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn lenses(&self, file: &str) -> Vec<Lens> {
        let provided = self.bound_file(file).zip(self.front_end.assists().lenses);
        provided.map_or(Vec::new(), |(file, provide)| provide(file))
    }

    fn actions(&self, selection: &Span, loader: &dyn Loader) -> Vec<Action> {
        self.ask(selection, |file, _| file.actions(selection.range(), loader))
    }

    fn formatted(&self, file: &str) -> Option<String> {
        self.front_end.formatter()?(self.bound_file(file)?)
    }

    fn completions_at(
        &mut self,
        place: &Span,
        limit: usize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        self.complete_for_editor(place.source().name(), place.range().start(), limit, loader)
    }

    fn renamable(&self, place: &Span) -> Option<TextRange> {
        Some(self.ask(place, SourceFile::renamable_at)?.range)
    }

    fn rename_at(
        &mut self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.rename_until(
            place.source().name(),
            place.range().start(),
            new_name,
            work.loader,
            work.progress,
        )
    }

    fn move_files(
        &mut self,
        moves: &[(&str, &str)],
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.rename_files_until(moves, work.loader, work.progress)
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// A file that the workspace lacks has an empty answer.
    fn ask<'w, T: Default>(
        &'w self,
        place: &Span,
        question: impl FnOnce(SourceFile<'w, F>, TextSize) -> T,
    ) -> T {
        let file = self.file(place.source().name());
        file.map(|file| question(file, place.range().start())).unwrap_or_default()
    }

    /// A file that can be handed to the front end.
    fn bound_file(&self, name: &str) -> Option<SourceFile<'_, F>> {
        self.file(name).filter(|file| file.tree().is_some())
    }

    fn as_mentions(&self, occurrences: Vec<Occurrence<'_, F::Language>>) -> Vec<Mention> {
        let mention = |found: Occurrence<'_, F::Language>| {
            let target = found.binding?.target();
            Some(Mention {
                range: found.range,
                kind: self.front_end.kind(target),
                is_declaration: found.role == Role::Declaration,
                is_write: found.is_write,
                is_builtin: target.file().id() == self.builtins,
            })
        };
        occurrences.into_iter().filter_map(mention).collect()
    }
}

//! Two languages as one set of questions.

use std::io;
use std::path::Path;

use sympool::Pool;
use sympool::diagnostics::{Diagnostic, Source, Span, TextRange};
use sympool::ops::analysis::OpsFrontEnd;
use sympool::workspace::{
    Action, Calls, Change, Completions, Depth, Edit, Hint, Hover, Item, Lens, Loader, Mention,
    Questions, Record, RenameError, Signature, Traits, Wanted, Work, Workspace,
};

use crate::c::CServer;
use crate::language::Language;

/// Hands each question to the language of its file.
pub(super) struct Languages {
    pub(super) ops: Workspace<OpsFrontEnd>,
    pub(super) c: CServer,
    /// The language of the files whose extensions do not tell.
    pub(super) asked: Option<Language>,
}

impl Languages {
    /// C often includes files with other extensions, such as `.inc`.
    fn is_c(&self, file: &str) -> bool {
        match Language::from_extension(Path::new(file)) {
            Some(language) => language.is_c(),
            None => self.asked.is_some_and(Language::is_c) || self.c.knows(file),
        }
    }

    fn of(&self, file: &str) -> &dyn Questions {
        if self.is_c(file) { &self.c } else { &self.ops }
    }

    fn of_mut(&mut self, file: &str) -> &mut dyn Questions {
        if self.is_c(file) { &mut self.c } else { &mut self.ops }
    }

    fn at(&self, place: &Span) -> &dyn Questions {
        self.of(place.source().name())
    }
}

impl Questions for Languages {
    fn traits(&self) -> Traits {
        self.ops.traits()
    }

    fn note(&mut self, change: Change<'_>) {
        match &change {
            Change::Open(source) => self.of_mut(source.name()).note(change.clone()),
            Change::Close(_) | Change::Reload(_) | Change::Restart => {
                self.c.note(change.clone());
                self.ops.note(change);
            }
            _ => self.ops.note(change),
        }
    }

    fn catch_up(&mut self, depth: Depth, work: Work<'_>) -> Option<Vec<String>> {
        let mut checked = self.ops.catch_up(depth, Work::new(work.loader, work.progress))?;
        checked.extend(self.c.catch_up(depth, work)?);
        Some(checked)
    }

    fn source(&self, file: &str) -> Option<Source> {
        self.of(file).source(file)
    }

    fn records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        self.ops.records(wanted, pool, take)?;
        self.c.records(wanted, pool, take)
    }

    fn take_notes(&mut self) -> Vec<String> {
        self.c.take_notes()
    }

    fn language_of(&self, file: &str) -> &'static str {
        self.of(file).language_of(file)
    }

    fn watched(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        self.ops.watched()
    }

    fn diagnostics_of(&self, files: &[&str]) -> Vec<Vec<Diagnostic>> {
        let (c, ops): (Vec<&str>, Vec<&str>) = files.iter().partition(|file| self.is_c(file));
        let mut c = self.c.diagnostics_of(&c).into_iter();
        let mut ops = self.ops.diagnostics_of(&ops).into_iter();
        files
            .iter()
            .map(|file| if self.is_c(file) { c.next() } else { ops.next() }.unwrap_or_default())
            .collect()
    }

    fn search(&self, query: &str, limit: usize) -> Vec<Item> {
        let mut items = self.ops.search(query, limit);
        items.extend(self.c.search(query, limit - items.len()));
        items
    }

    fn move_files(
        &mut self,
        moves: &[(&str, &str)],
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.ops.move_files(moves, work)
    }

    fn completions_at(
        &mut self,
        place: &Span,
        limit: usize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        self.of_mut(place.source().name()).completions_at(place, limit, loader)
    }

    fn rename_at(
        &mut self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.of_mut(place.source().name()).rename_at(place, new_name, work)
    }

    fn references_to(&self, place: &Span, with_declarations: bool) -> Option<Vec<Span>> {
        self.at(place).references_to(place, with_declarations)
    }

    fn actions(&self, selection: &Span, loader: &dyn Loader) -> Vec<Action> {
        self.at(selection).actions(selection, loader)
    }

    fn imports(&self, file: &str) -> Vec<(TextRange, &str)> {
        self.of(file).imports(file)
    }

    fn mentions(&self, file: &str) -> Vec<Mention> {
        self.of(file).mentions(file)
    }

    fn outline(&self, file: &str) -> Vec<(Item, Option<usize>)> {
        self.of(file).outline(file)
    }

    fn folds(&self, file: &str) -> Vec<TextRange> {
        self.of(file).folds(file)
    }

    fn lenses(&self, file: &str) -> Vec<Lens> {
        self.of(file).lenses(file)
    }

    fn formatted(&self, file: &str) -> Option<String> {
        self.of(file).formatted(file)
    }

    fn highlights(&self, place: &Span) -> Vec<Mention> {
        self.at(place).highlights(place)
    }

    fn selections(&self, place: &Span) -> Vec<TextRange> {
        self.at(place).selections(place)
    }

    fn declarations(&self, place: &Span) -> Vec<Span> {
        self.at(place).declarations(place)
    }

    fn definitions(&self, place: &Span) -> Vec<Span> {
        self.at(place).definitions(place)
    }

    fn type_definitions(&self, place: &Span) -> Vec<Span> {
        self.at(place).type_definitions(place)
    }

    fn item_at(&self, place: &Span) -> Option<Item> {
        self.at(place).item_at(place)
    }

    fn supertypes(&self, place: &Span) -> Vec<Item> {
        self.at(place).supertypes(place)
    }

    fn subtypes(&self, place: &Span) -> Vec<Item> {
        self.at(place).subtypes(place)
    }

    fn callees(&self, place: &Span) -> Vec<Calls> {
        self.at(place).callees(place)
    }

    fn callers(&self, place: &Span) -> Vec<Calls> {
        self.at(place).callers(place)
    }

    fn shared_from(&self, place: &Span) -> Option<String> {
        self.at(place).shared_from(place)
    }

    fn implementations(&self, place: &Span) -> Vec<Span> {
        self.at(place).implementations(place)
    }

    fn hover(&self, place: &Span) -> Option<Hover> {
        self.at(place).hover(place)
    }

    fn signatures(&self, place: &Span) -> Vec<Signature> {
        self.at(place).signatures(place)
    }

    fn hints(&self, place: &Span) -> Vec<Hint> {
        self.at(place).hints(place)
    }

    fn renamable(&self, place: &Span) -> Option<TextRange> {
        self.at(place).renamable(place)
    }
}

//! What a half-typed word could become.
//!
//! `to` may be a variable now, a function once `(` follows, and a module once `.` does. Only the parser knows which of
//! those can stand at a place. So the file is bound with each ending, into a table that is then thrown away.

use sympool_diagnostics::{Source, TextRange, TextSize};
use sympool_intern::LentPool;
use sympool_scope::{Binding, FileId, Reference, SymbolTable};

use super::names::Site;
use super::{Namespace, STAND_IN};
use crate::entry::Parsed;
use crate::loader::Files;
use crate::update::Parser;
use crate::{Assists, FrontEnd, SourceFile, catch_panic};

/// A longer file takes too long to bind three times at each keystroke.
const MAX_LEN: usize = 256 << 10;

/// One way to look a word up.
pub(super) struct Reading<F: FrontEnd> {
    pub(super) namespace: Namespace<F>,
    /// The marks of the bindings that do not fit.
    pub(super) skipped: u8,
    /// That of the use, if the language [tells by it](crate::Assists::fits) which bindings fit.
    tag: Option<u32>,
}

/// Some other text for a file, bound by itself. None of its imports leads anywhere.
pub(super) struct Sketch<F: FrontEnd> {
    table: SymbolTable<F::Language>,
    id: FileId,
    pub(super) parsed: Parsed<F>,
}

impl<F: FrontEnd> Reading<F> {
    /// One for each namespace. A language may keep builtins in one that no text can name, so those count only in a file
    /// that has nothing else.
    pub(super) fn any(file: SourceFile<'_, F>) -> Vec<Reading<F>> {
        let is_blank = file.symbols().bindings().next().is_none()
            && file.symbols().references().next().is_none();
        namespaces(file, is_blank).into_iter().map(Reading::all_in).collect()
    }

    pub(super) fn all_in(namespace: Namespace<F>) -> Reading<F> {
        Reading { namespace, skipped: 0, tag: None }
    }

    pub(super) fn of(reference: Reference<'_, F::Language>, assists: &Assists<F>) -> Reading<F> {
        let tag = assists.fits.map(|_| reference.tag());
        Reading { namespace: reference.namespace(), skipped: reference.skipped_marks(), tag }
    }

    /// Whether it finds all that another does.
    pub(super) fn covers(&self, other: &Reading<F>) -> bool {
        self.namespace == other.namespace
            && self.skipped & !other.skipped == 0
            && self.tag.is_none_or(|tag| Some(tag) == other.tag)
    }

    pub(super) fn allows(&self, binding: Binding<'_, F::Language>, assists: &Assists<F>) -> bool {
        binding.marks() & self.skipped == 0
            && self.tag.zip(assists.fits).is_none_or(|(tag, fits)| fits(tag, binding))
    }
}

impl<F: FrontEnd> Site<'_, '_, F> {
    /// Gives `None` if the parser does not say.
    pub(super) fn readings(&self) -> Option<Vec<Reading<F>>> {
        if self.text.len() > MAX_LEN || F::BINDS_IN_ORDER {
            return None;
        }
        let before = &self.text[..self.word.start().into()];
        let after = &self.text[self.word.end().into()..];
        let word = TextRange::at(self.word.start(), TextSize::of(STAND_IN));
        let mut endings = vec![String::new(), "()".to_owned()];
        endings.extend(F::SEPARATORS.first().map(|separator| format!("{separator}{STAND_IN}")));

        let (mut readings, mut is_understood) = (Vec::<Reading<F>>::new(), false);
        for ending in endings {
            let sketch = Sketch::new(self.file, [before, STAND_IN, &ending, after].concat())?;
            let symbols = sketch.table.file(sketch.id);
            // After such an error, what a parser makes of the word is only its way to go on.
            if has_error_at(&sketch.parsed, word) {
                is_understood = true;
                continue;
            }
            for reference in symbols.references().filter(|it| it.range() == word) {
                is_understood = true;
                let reading = Reading::of(reference, &self.assists);
                let is_plain = if self.path.is_empty() {
                    reference.is_bare()
                } else {
                    reference.qualifier().is_some()
                };
                if is_plain && !readings.iter().any(|known| known.covers(&reading)) {
                    readings.push(reading);
                }
            }
            let mut errors = sketch.parsed.findings.diagnostics.iter().filter_map(|it| it.span());
            is_understood |= symbols.declarations().any(|(_, range)| range == word)
                || errors.any(|span| span.range().start() == word.start());
        }
        is_understood.then_some(readings)
    }
}

impl<F: FrontEnd> Sketch<F> {
    /// Gives `None` if the front end panics.
    pub(super) fn new(file: SourceFile<'_, F>, text: String) -> Option<Sketch<F>> {
        let mut table = SymbolTable::new();
        let (builtins, id) = (table.add_file(F::ROOT), table.add_file(F::ROOT));
        let parser = Parser {
            front_end: file.front_end(),
            relocate: Some(&|_, _, _| Ok(None)),
            builtins,
            file_id: &|_| unreachable!("no import leads to a file"),
        };
        let no_files = std::collections::HashMap::<String, String>::new();
        let files = Files { opened: &file.workspace.opened, loader: &no_files };
        let source = Source::new(file.name(), text);
        let pool = LentPool::Shared(&file.workspace.pool);
        let parsed =
            catch_panic(|| parser.parse(file.name(), &source, files, pool, table.build(id)))
                .ok()?;
        Some(Sketch { table, id, parsed })
    }
}

/// Whether the parser has an error for just some word.
pub(super) fn has_error_at<F: FrontEnd>(parsed: &Parsed<F>, word: TextRange) -> bool {
    let errors = parsed.findings.diagnostics.iter().filter(|it| it.is_error());
    !word.is_empty() && errors.filter_map(|error| error.span()).any(|span| span.range() == word)
}

/// A language does not list its namespaces, so these are the ones in use in and around a file.
pub(super) fn namespaces<F: FrontEnd>(
    file: SourceFile<'_, F>,
    with_builtins: bool,
) -> Vec<Namespace<F>> {
    let mut files = vec![file.symbols()];
    if with_builtins {
        files.push(file.workspace.table.file(file.workspace.builtins));
    }
    files.extend(file.imports().map(|(_, imported)| imported.symbols()));
    let declared = files.into_iter().flat_map(|it| it.bindings()).map(Binding::namespace);
    let mut all = Vec::new();
    for namespace in declared.chain(file.symbols().references().map(Reference::namespace)) {
        if !all.contains(&namespace) {
            all.push(namespace);
        }
    }
    all
}

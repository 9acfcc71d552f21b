//! Hands one text to the front end.

use sympool_diagnostics::{Diagnostic, DiagnosticList, Source, TextSize};
use sympool_intern::LentPool;
use sympool_scope::{Builder, FileId, Import};

use crate::entry::Parsed;
use crate::imports::{Relocate, Stage};
use crate::loader::Files;
use crate::{Binder, FrontEnd, Imports, Locator};

/// Room in the table is made at once for this much of a text. A longer one may be mostly comments.
const MAX_RESERVED_FOR: TextSize = TextSize::new(64 << 10);

pub(crate) struct Parser<'a, F> {
    pub(crate) front_end: &'a F,
    pub(crate) relocate: Option<Relocate<'a>>,
    pub(crate) builtins: FileId,
    /// Gives the id of a file that an import names.
    pub(crate) file_id: &'a dyn Fn(String) -> FileId,
}

impl<F: FrontEnd> Parser<'_, F> {
    pub(crate) fn parse(
        &self,
        name: &str,
        source: &Source,
        files: Files<'_>,
        pool: LentPool<'_>,
        mut names: Builder<'_, F::Language>,
    ) -> Parsed<F> {
        let (mut parsed, mut diagnostics) = (Parsed::default(), DiagnosticList::default());
        let imports = Stage::Naming {
            front_end: self.front_end,
            relocate: self.relocate,
            locator: Locator { importer: name, files, probes: &mut parsed.probes },
            file_id: self.file_id,
            list: &mut parsed.imports,
        };
        names.reserve(TextSize::of(source.text()).min(MAX_RESERVED_FOR));
        names.import(Import::prelude(self.builtins));
        parsed.tree = Some(self.front_end.bind(Binder {
            source,
            pool,
            names,
            imports: Imports(imports),
            diagnostics: &mut diagnostics,
            duplicates: &mut parsed.findings.duplicates,
            unread: &mut parsed.findings.unread,
            doubtful: &mut parsed.findings.doubtful,
        }));
        parsed.findings.diagnostics = diagnostics.finish();
        parsed.has_errors = parsed.findings.diagnostics.iter().any(Diagnostic::is_error);
        parsed
    }
}

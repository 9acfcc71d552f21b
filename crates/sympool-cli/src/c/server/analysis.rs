//! One unit, read with the texts that the editor has.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use sympool::c::{Options, Project, Recording};
use sympool::diagnostics::{Diagnostic, Source, Span, TextRange};
use sympool::tool::Failure;
use sympool::tool::index::{Inputs, Snapshot};
use sympool::workspace::{Loader, Record, path_to_name};
use sympool::{Pool, Symbol, SymbolMap};

use crate::c::build::{Build, Unit, new_inputs};

/// Each has a pool of its own and reads its headers anew, so nothing piles up however long the server runs.
pub(super) struct Analysis {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) records: Vec<Record>,
    pub(super) pool: Pool,
    /// Every file that it has read, by its name.
    pub(super) sources: HashMap<String, Source>,
    /// Those of them that were open.
    open: Vec<String>,
    pub(super) inputs: Arc<Inputs>,
    pub(super) options: Options,
    /// Whether it is a unit of the project.
    pub(super) has_own_unit: bool,
}

/// The open documents, over the disk.
struct Files {
    open: BTreeMap<String, Source>,
    disk: Arc<Inputs>,
    read: Mutex<HashMap<String, Source>>,
}

impl Analysis {
    /// `document` is the name of the open file that it is for.
    pub(super) fn new(
        build: &Build,
        unit: &Unit,
        document: &str,
        open: &BTreeMap<String, Source>,
        index: Option<&Snapshot>,
    ) -> Analysis {
        let mut analysis = Analysis::empty();
        if let Some(charset) = &unit.flags.charset {
            analysis.inputs.set_encoding(charset);
        }
        let files = Arc::new(Files {
            open: open.clone(),
            disk: Arc::clone(&analysis.inputs),
            read: Mutex::default(),
        });
        let path = path_to_name(&unit.path);
        let name = if open.contains_key(&path) { Ok(path) } else { files.locate("", &path) };
        let main = name
            .and_then(|name| files.load(&name))
            .map_err(|error| Failure::file("read", &unit.path, error));
        match main.and_then(|source| build.prepare(unit, source)) {
            Ok(prepared) => {
                let (source, options) =
                    prepared.input.expect("only an external preprocessor gives no input");
                let project = Project::new(Arc::clone(&files));
                project.record(&source, &options, |recording| {
                    let diagnostics = recording.diagnostics().iter();
                    analysis.diagnostics = diagnostics.map(|it| shown_in(document, it)).collect();
                    analysis.keep_records(&project, recording, |file| {
                        open.contains_key(file) || index.is_none_or(|it| !it.has_file(file))
                    });
                });
                analysis.options = options;
            }
            Err(failure) => {
                analysis.diagnostics = Analysis::of_failure(&failure, document, open).diagnostics
            }
        }
        analysis.sources =
            std::mem::take(&mut files.read.lock().unwrap_or_else(PoisonError::into_inner));
        analysis.open =
            open.keys().filter(|&name| analysis.sources.contains_key(name)).cloned().collect();
        analysis
    }

    pub(super) fn of_failure(
        failure: &Failure,
        document: &str,
        open: &BTreeMap<String, Source>,
    ) -> Analysis {
        let start = open[document].span(TextRange::default());
        let error =
            Diagnostic::error("c-preprocessor", failure.to_string()).with_primary(start, "");
        Analysis { diagnostics: vec![error], ..Analysis::empty() }
    }

    fn empty() -> Analysis {
        Analysis {
            diagnostics: Vec::new(),
            records: Vec::new(),
            pool: Pool::new(),
            sources: HashMap::new(),
            open: Vec::new(),
            inputs: new_inputs(),
            options: Options::new(),
            has_own_unit: true,
        }
    }

    /// Whether it has read the open documents as they are now, and none that has been closed since.
    pub(super) fn agrees_with(&self, open: &BTreeMap<String, Source>) -> bool {
        let is_same = |(name, now): (&String, &Source)| match self.sources.get(name) {
            Some(then) => self.open.contains(name) && then.text() == now.text(),
            None => true,
        };
        open.iter().all(is_same) && self.open.iter().all(|name| open.contains_key(name))
    }

    /// Of the files that are not `needed`, the index has all. Only their declarations are kept, for quick answers.
    fn keep_records(
        &mut self,
        project: &Project,
        recording: &Recording<'_>,
        is_needed: impl Fn(&str) -> bool,
    ) {
        let (theirs, mut ours) = (project.pool(), SymbolMap::<Symbol>::new());
        let needed: SymbolMap<bool> =
            recording.files().map(|file| (file, is_needed(&theirs[file]))).collect();
        let mut translate = |symbol: Symbol| {
            ours.get(symbol).copied().unwrap_or_else(|| {
                let new = self.pool.intern(&theirs[symbol]);
                ours.insert(symbol, new);
                new
            })
        };
        for piece in 0..recording.fingerprints().len() {
            let mut records = Vec::new();
            recording.records(piece, &mut |record| records.push(record));
            let is_whole = records.iter().any(|record| needed[record.site().file]);
            records.retain(|record| is_whole || record.usage.declares() && !record.is_local);
            self.records
                .extend(records.into_iter().map(|record| record.translated(&mut translate)));
        }
    }
}

/// A fault in a macro of another file is shown where the document uses that macro.
fn shown_in(document: &str, diagnostic: &Diagnostic) -> Diagnostic {
    let is_here = |span: &&Span| span.source().name() == document;
    let in_document = diagnostic.labels().iter().map(|label| label.span()).rfind(is_here);
    let (Some(own), Some(site)) = (diagnostic.span().filter(|span| !is_here(span)), in_document)
    else {
        return diagnostic.clone();
    };
    let (code, message) = (diagnostic.code().to_owned(), diagnostic.message());
    let moved = if diagnostic.is_error() {
        Diagnostic::error(code, message)
    } else {
        Diagnostic::warning(code, message)
    };
    moved.with_primary(site.clone(), "").with_secondary(own.clone(), "")
}

impl Loader for Files {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.disk.locate(importer, path)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        let source = self.open.get(name).cloned().map_or_else(|| self.disk.load(name), Ok)?;
        self.read
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(name.to_owned(), source.clone());
        Ok(source)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.disk.load_bytes(name)
    }

    fn exists(&self, name: &str) -> bool {
        self.open.contains_key(name) || self.disk.exists(name)
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        self.disk.is_same_file(name, other)
    }
}

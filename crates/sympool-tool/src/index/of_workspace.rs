//! An index of any front end's files.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::Arc;

use sympool_intern::Pool;
use sympool_workspace::{
    FrontEnd, Loader, Questions, Record, Traits, Wanted, Workspace, path_to_name,
};

use super::{Indexer, Inputs, Sink, Unit};
use crate::Failure;

/// Indexes some files and all that they import, in any language. The [`Index`](super::Index) has an example.
///
/// Any file may change what the names in any other mean, so they are one unit, with a piece for each file. After a
/// change all are checked again, and only the pieces that differ are written.
pub struct WorkspaceIndexer<'a, F> {
    paths: Vec<PathBuf>,
    make: Box<dyn Fn() -> F + Sync + 'a>,
    settings: String,
    inputs: Option<Arc<Inputs>>,
}

impl<'a, F: FrontEnd> WorkspaceIndexer<'a, F> {
    /// `make` gives the front end.
    pub fn new(files: &[PathBuf], make: impl Fn() -> F + Sync + 'a) -> WorkspaceIndexer<'a, F> {
        let paths = files
            .iter()
            .map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()))
            .collect();
        WorkspaceIndexer { paths, make: Box::new(make), settings: String::new(), inputs: None }
    }

    /// Says all that the front end was made from, such as flags and the text of a file of settings.
    #[must_use]
    pub fn with_settings(self, settings: String) -> WorkspaceIndexer<'a, F> {
        WorkspaceIndexer { settings, ..self }
    }
}

impl<F: FrontEnd> Indexer for WorkspaceIndexer<'_, F> {
    fn traits(&self) -> Traits {
        Workspace::new((self.make)()).traits()
    }

    /// A front end may have paths that start from the working folder.
    fn settings(&self) -> String {
        format!("{:?}", (F::NAME, &self.settings, std::env::current_dir().ok(), &self.paths))
    }

    fn plan(&mut self, inputs: &Arc<Inputs>) -> Result<Vec<Unit>, Failure> {
        self.inputs = Some(Arc::clone(inputs));
        Ok(vec![Unit::new(F::NAME, &self.settings())])
    }

    fn record(&self, _: usize, sink: &mut Sink<'_>) {
        let inputs = self.inputs.as_deref().expect("the plan comes first");
        let mut workspace = Workspace::new((self.make)()).with_purging(false);
        let names: Vec<String> = self
            .paths
            .iter()
            .filter_map(|path| inputs.locate("", &path_to_name(path)).ok())
            .collect();
        for name in &names {
            workspace.add(name);
        }
        workspace.update(inputs);
        sink.depend_on(inputs.paths().iter().map(String::as_str));
        for name in &names {
            if let Some(cause) = workspace.failure(name) {
                sink.note_error(format_args!("{name}: {cause}"));
            }
        }
        let files: Vec<_> = workspace.files().collect();
        if let Some(error) =
            workspace.diagnostics_to_show(&files, 0).iter().flatten().find(|it| it.is_error())
        {
            sink.note_error(error);
        }

        let (mut pool, mut records) = (Pool::new(), Vec::new());
        if let Err(error) =
            workspace
                .records(Wanted::Matching(&|_| true), &mut pool, &mut |record| records.push(record))
        {
            sink.note_error(error);
        }
        let pieces: Vec<&[Record]> =
            records.chunk_by(|one, next| one.place.file == next.place.file).collect();
        let fingerprints: Vec<u64> =
            pieces.iter().map(|records| fingerprint(records, &pool)).collect();
        sink.add_pieces(&fingerprints, &pool, |piece, take| {
            pieces[piece].iter().copied().for_each(take)
        });
    }
}

/// Symbols differ from one process to the next, so their texts are hashed, and the same symbol stands for all.
fn fingerprint(records: &[Record], pool: &Pool) -> u64 {
    let (mut hasher, any) = (DefaultHasher::new(), Pool::new().intern(""));
    for record in records {
        let without_texts = record.translated(|symbol| {
            pool[symbol].hash(&mut hasher);
            any
        });
        without_texts.hash(&mut hasher);
    }
    hasher.finish()
}

impl<F> fmt::Debug for WorkspaceIndexer<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WorkspaceIndexer").field("files", &self.paths.len()).finish_non_exhaustive()
    }
}

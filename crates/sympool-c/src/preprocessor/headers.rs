//! The headers that any unit has read, for all units and threads.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use sympool_intern::SharedPool;
use sympool_workspace::Loader;

use super::file::File;

pub(crate) struct Headers {
    pub(super) loader: Box<dyn Loader + Send + Sync>,
    known: Mutex<FxHashMap<String, Arc<Header>>>,
}

/// A file that exists. It is read by the first thread that needs it.
pub(super) struct Header {
    /// As the loader has it.
    pub(super) name: String,
    /// Lexed without trigraphs, and with them. An error says why it cannot be read.
    files: [OnceLock<Result<Arc<File>, String>>; 2],
}

impl Headers {
    pub(crate) fn new(loader: Box<dyn Loader + Send + Sync>) -> Headers {
        Headers { loader, known: Mutex::default() }
    }

    /// The file at a path, which is relative to the file named `importer`, or with none to the working folder.
    pub(super) fn at(&self, importer: &str, path: &str) -> Option<Arc<Header>> {
        let name =
            self.loader.locate(importer, path).ok().filter(|name| self.loader.exists(name))?;
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let header = known.entry(name).or_insert_with_key(|name| {
            Arc::new(Header { name: name.clone(), files: Default::default() })
        });
        Some(Arc::clone(header))
    }

    pub(super) fn read<'h>(
        &self,
        header: &'h Header,
        has_trigraphs: bool,
        pool: &SharedPool,
    ) -> Result<&'h Arc<File>, &'h str> {
        let file = header.files[usize::from(has_trigraphs)].get_or_init(|| {
            let source = self.loader.load(&header.name).map_err(|error| error.to_string())?;
            Ok(Arc::new(File::new(source, has_trigraphs, pool)))
        });
        file.as_ref().map_err(String::as_str)
    }
}

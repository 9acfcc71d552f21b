//! Loads imports from the disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use sympool::diagnostics::Source;
use sympool::ops::analysis::{Loader, NoImports};

/// Tells files apart by their real paths, and names each by the path that first reached it.
pub(super) struct DiskLoader {
    names: HashMap<PathBuf, String>,
    real_paths: HashMap<String, PathBuf>,
}

impl DiskLoader {
    /// Imports in standard input, which has no real path, are relative to the working folder.
    pub(super) fn new(root_name: &str, root: &Path) -> DiskLoader {
        let mut loader = DiskLoader { names: HashMap::new(), real_paths: HashMap::new() };
        if let Ok(real) = fs::canonicalize(root) {
            loader.add(root_name.to_owned(), real);
        }
        loader
    }

    fn add(&mut self, name: String, real: PathBuf) {
        self.names.insert(real.clone(), name.clone());
        self.real_paths.insert(name, real);
    }
}

impl Loader for DiskLoader {
    fn locate(&mut self, importer: &str, path: &str) -> io::Result<String> {
        let folder = self.real_paths.get(importer).and_then(|real| real.parent());
        let real = fs::canonicalize(folder.unwrap_or(Path::new("")).join(path))?;
        if let Some(name) = self.names.get(&real) {
            return Ok(name.clone());
        }
        // After a symbolic link, the short spelling can lead to another file.
        let short = NoImports.locate(importer, path)?;
        let is_true = fs::canonicalize(&short).is_ok_and(|other| other == real);
        let name = if is_true { short } else { real.to_string_lossy().into_owned() };
        self.add(name.clone(), real);
        Ok(name)
    }

    fn load(&mut self, name: &str) -> io::Result<Source> {
        // A device or a pipe might never end.
        let path = &self.real_paths[name];
        if !path.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        super::refuse_oversized(path)?;
        Source::decode(name, fs::read(path)?).map_err(io::Error::other)
    }
}

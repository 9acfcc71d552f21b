//! Which files are fixtures, and how they write comments.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// A folder of fixtures, for when [`assert_fixtures!`](crate::assert_fixtures) needs more than a path.
///
/// Every file in the folder and its subfolders is a fixture, apart from snapshots and hidden files.
///
/// ```
/// use sympool_snapshot::{Fixtures, assert_fixtures};
///
/// let scripts = Fixtures::new("tests/scripts").with_extension("sh").with_comment_marker("#");
/// assert_fixtures!(scripts, |source| {
///     let shouts = source.text().contains("ECHO");
///     shouts.then(|| sympool_diagnostics::Diagnostic::warning("loud", "no need to shout"))
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Fixtures {
    pub(crate) folder: PathBuf,
    pub(crate) comment_marker: String,
    extensions: Vec<String>,
}

impl Fixtures {
    /// The fixtures in a folder, relative to the `Cargo.toml` of the crate under test.
    pub fn new(folder: impl AsRef<Path>) -> Fixtures {
        let folder = folder.as_ref().to_owned();
        Fixtures { folder, comment_marker: "//".to_owned(), extensions: Vec::new() }
    }

    /// Takes only files with this extension. Call it again to allow another.
    #[must_use]
    pub fn with_extension(mut self, extension: &str) -> Fixtures {
        self.extensions.push(extension.trim_start_matches('.').to_owned());
        self
    }

    /// Sets what starts a line comment, `//` by default. An annotation starts with this and `~`.
    #[must_use]
    pub fn with_comment_marker(mut self, marker: &str) -> Fixtures {
        self.comment_marker = marker.to_owned();
        self
    }

    /// The fixtures below `root`, each with its name, sorted by name.
    pub(crate) fn find(&self, root: &Path) -> io::Result<Vec<(String, PathBuf)>> {
        let mut found = Vec::new();
        let mut folders = vec![(String::new(), root.to_owned())];
        while let Some((prefix, folder)) = folders.pop() {
            for entry in fs::read_dir(folder)? {
                let entry = entry?;
                let file_name = entry.file_name().to_string_lossy().into_owned();
                if file_name.starts_with('.') {
                    continue;
                }
                if entry.file_type()?.is_dir() {
                    folders.push((format!("{prefix}{file_name}/"), entry.path()));
                } else if self.is_fixture(&file_name) {
                    found.push((format!("{prefix}{file_name}"), entry.path()));
                }
            }
        }
        found.sort();
        Ok(found)
    }

    fn is_fixture(&self, file_name: &str) -> bool {
        let has = |extension: &str| file_name.ends_with(&format!(".{extension}"));
        let is_wanted = self.extensions.is_empty() || self.extensions.iter().any(|e| has(e));
        is_wanted && !has("snap") && !has("snap.new")
    }
}

impl<P: AsRef<Path>> From<P> for Fixtures {
    fn from(folder: P) -> Fixtures {
        Fixtures::new(folder)
    }
}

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
    pub(crate) context_lines: usize,
    extensions: Vec<String>,
}

/// The files below a folder, each with its name, sorted by name.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) fixtures: Vec<(String, PathBuf)>,
    /// The snapshots whose fixture is gone.
    pub(crate) orphans: Vec<String>,
}

impl Fixtures {
    /// The fixtures in a folder, relative to the `Cargo.toml` of the crate under test.
    pub fn new(folder: impl AsRef<Path>) -> Fixtures {
        let folder = folder.as_ref().to_owned();
        Fixtures {
            folder,
            comment_marker: "//".to_owned(),
            context_lines: 0,
            extensions: Vec::new(),
        }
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

    /// Sets how many lines of source a snapshot shows before and after each label. The default is none.
    #[must_use]
    pub fn with_context_lines(mut self, lines: usize) -> Fixtures {
        self.context_lines = lines;
        self
    }

    pub(crate) fn find(&self, root: &Path) -> io::Result<Found> {
        let mut found = Found::default();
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
                    found.fixtures.push((format!("{prefix}{file_name}"), entry.path()));
                } else if self.is_orphan(&file_name, &entry.path()) {
                    found.orphans.push(format!("{prefix}{file_name}"));
                }
            }
        }
        found.fixtures.sort();
        found.orphans.sort();
        Ok(found)
    }

    /// Other tests may keep snapshots in the same folder. Unlike ours, theirs name an expression.
    fn is_orphan(&self, file_name: &str, path: &Path) -> bool {
        let is_ours = |snapshot: String| {
            let mut header = snapshot.lines().skip(1).take_while(|&line| line != "---");
            !header.any(|line| line.starts_with("expression:"))
        };
        file_name.strip_suffix(".snap").is_some_and(|fixture| self.is_fixture(fixture))
            && !path.with_extension("").exists()
            && fs::read_to_string(path).is_ok_and(is_ours)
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

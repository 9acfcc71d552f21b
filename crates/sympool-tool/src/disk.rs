//! Loads a workspace's files from the disk, and notices when they change.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::Source;
use sympool_workspace::{Loader, path_to_name};

use crate::input;
use crate::paths::{KEEPS_CASE, Spellings, real_path, real_path_by, without_dots};
use crate::stamp::Stamp;

/// The limit where no front end has set one.
pub(crate) const LONGEST_FILE: usize = 256 << 20;

/// No system opens a longer path, and finding out how much of one exists takes the square of its length.
const MAX_PATH_LEN: usize = 4096;

/// The loader for files on the disk. Every spelling of a path and every link to a file leads to one name.
///
/// A file's name is its real path, or starts from a folder as it was [given](Disk::name_as_given). It does not depend
/// on which import reached the file first. An import is relative to the folder that its file is really in.
///
/// ```
/// use sympool_tool::Disk;
/// use sympool_workspace::Loader;
///
/// let disk = Disk::new(1 << 20);
/// let importer = disk.name_as_given("src/lib.rs".as_ref());
/// let name = disk.locate(&importer, "../src/../Cargo.toml")?;
/// assert_eq!(name, "Cargo.toml");
/// assert!(disk.load(&name)?.text().starts_with("[package]"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Disk {
    max_len: usize,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    spellings: Spellings,
    /// The folders of the files that were given, as they were spelled.
    given_folders: FxHashSet<OsString>,
    files: FxHashMap<String, File>,
    /// The name for each real path.
    names: FxHashMap<OsString, String>,
    /// The real path for each path that an import has spelled, and for each folder that was given.
    located: FxHashMap<OsString, PathBuf>,
    /// How many files and paths there were when the unneeded ones were last forgotten.
    kept: usize,
}

#[derive(Debug)]
struct File {
    real: PathBuf,
    /// What it looked like just before it was last read or looked at, if it was there.
    stamp: Option<Stamp>,
    is_settled: bool,
}

impl Disk {
    /// A loader that does not read a file whose size shows its text to be longer than `max_len` bytes.
    pub fn new(max_len: usize) -> Disk {
        Disk { max_len, state: Mutex::default() }
    }

    /// Names a file by the path that a user gave, unless it has a name already. The files around it will be named in
    /// the same manner. Imports in `-`, and in a pipe, are relative to the working folder.
    pub fn name_as_given(&self, path: &Path) -> String {
        self.admit(path, input::kind_of(path)).0
    }

    /// Makes room for the files that are about to be admitted.
    pub(crate) fn reserve(&self, count: usize) {
        let State { files, names, .. } = &mut *self.lock();
        files.reserve(count);
        names.reserve(count);
    }

    /// The name as given, and whether the loader can read it: a user may name a pipe, though an import may not.
    pub(crate) fn admit(&self, path: &Path, kind: Option<FileType>) -> (String, bool) {
        let given = input::display_name(path);
        let folder = path.parent().unwrap_or(path);
        let real = match (kind, path.file_name()) {
            (Some(kind), Some(name)) if kind.is_file() && KEEPS_CASE => {
                self.resolve(folder).join(name)
            }
            (Some(_), _) if path.is_file() => real_path(path),
            _ => {
                self.spell_folders(Path::new(""));
                return (self.lock().add(given, real_path(Path::new("-"))), false);
            }
        };
        if self.lock().given_folders.insert(folder.into()) {
            self.spell_folders(&without_dots(folder));
        }
        (self.lock().name(&real, |_| given), true)
    }

    /// The name of the file at a real path.
    pub(crate) fn name(&self, real: &Path) -> String {
        self.lock().name(real, |spellings| path_to_name(&spellings.spell(real)))
    }

    pub(crate) fn real_path(&self, name: &str) -> Option<PathBuf> {
        Some(self.lock().files.get(name)?.real.clone())
    }

    /// Whether nobody may write a file, as of the last look at it.
    pub(crate) fn is_read_only(&self, name: &str) -> bool {
        let known = self.lock().files.get(name).and_then(|file| file.stamp);
        let stamp = known.or_else(|| Stamp::at(&self.real_path(name)?));
        stamp.is_some_and(|stamp| stamp.is_read_only)
    }

    /// The names of the files that may have changed since they were read, or since the last call.
    pub(crate) fn changed_files(&self) -> Vec<String> {
        // The lock is free while the system is asked, since a request may be answered meanwhile.
        let paths: Vec<(String, PathBuf)> = self
            .lock()
            .files
            .iter()
            .map(|(name, file)| (name.clone(), file.real.clone()))
            .collect();
        let now = SystemTime::now();
        let stamps: Vec<_> =
            paths.into_iter().map(|(name, real)| (name, Stamp::at(&real))).collect();
        let files = &mut self.lock().files;
        let changed = stamps.into_iter().filter_map(|(name, stamp)| {
            let file = files.get_mut(&name)?;
            let has_changed = !file.is_settled || file.stamp != stamp;
            file.note(stamp, now);
            has_changed.then_some(name)
        });
        changed.collect()
    }

    /// Whether some import would now lead to another file, because a link has changed.
    pub(crate) fn has_other_links(&self) -> bool {
        let located = &mut self.lock().located;
        // A folder that is listed is looked at in its own turn.
        let folder =
            |path: &Path| located.get(path.as_os_str()).cloned().unwrap_or_else(|| real_path(path));
        let has_changed = located
            .iter()
            .any(|(path, real)| real_path_by(path.as_ref(), folder, |_| false) != *real);
        if has_changed {
            located.clear();
        }
        has_changed
    }

    /// Each name that is a hard link to the same file as another name, with that one.
    pub(crate) fn hard_links(&self) -> HashMap<String, String> {
        let state = self.lock();
        let mut first = FxHashMap::default();
        let mut pairs = HashMap::new();
        for (name, file) in &state.files {
            let Some(node) = file.stamp.and_then(|it| it.shared_node(&file.real)) else { continue };
            if let Some(other) = first.insert(node, name) {
                pairs.extend([(name.clone(), other.clone()), (other.clone(), name.clone())]);
            }
        }
        pairs
    }

    /// Forgets all other names, such as those of imports that were only half typed. It does nothing unless some are
    /// new.
    pub(crate) fn retain<'a>(&self, needed: impl Iterator<Item = &'a str>) {
        let State { files, names, located, kept, .. } = &mut *self.lock();
        if files.len() + located.len() == *kept {
            return;
        }
        let needed: FxHashSet<&str> = needed.collect();
        for (_, file) in files.extract_if(|name, _| !needed.contains(name.as_str())) {
            names.remove(file.real.as_os_str());
        }
        let paths = names.keys().flat_map(|real| Path::new(real).ancestors());
        let paths: FxHashSet<&OsStr> = paths.map(Path::as_os_str).collect();
        located.retain(|_, real| paths.contains(real.as_os_str()));
        *kept = files.len() + located.len();
    }

    /// Notes the spelling of a folder, and of those around it as far as `..` is better than a path from the root.
    fn spell_folders(&self, folder: &Path) {
        let mut spelled = folder.to_owned();
        loop {
            let real = self.resolve(&spelled);
            let is_far = real.parent().is_none() && spelled.ends_with("..");
            if is_far || !self.lock().spellings.add(real, &spelled) {
                return;
            }
            spelled = without_dots(&spelled.join(".."));
        }
    }

    /// The real path. The system would look at every folder on the way, each time.
    fn resolve(&self, path: &Path) -> PathBuf {
        let known = self.lock().located.get(path.as_os_str()).cloned();
        known.unwrap_or_else(|| {
            let is_known = |real: &Path| self.lock().names.contains_key(real.as_os_str());
            let real = real_path_by(path, |folder| self.resolve(folder), is_known);
            self.lock().located.insert(path.into(), real.clone());
            real
        })
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader for Disk {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        if path.len() > MAX_PATH_LEN {
            return Err(io::Error::other(format!("the path is longer than {MAX_PATH_LEN} bytes")));
        }
        // Most paths were located before, and then this is the only lock.
        let state = self.lock();
        let whole = match state.files.get(importer) {
            Some(File { real, .. }) => real.parent().unwrap_or(real).join(path),
            None if importer.is_empty() || Path::new(path).is_absolute() => path.into(),
            None => return Err(io::Error::other("this document is not saved in any folder")),
        };
        let real = state.located.get(whole.as_os_str());
        if let Some(name) = real.and_then(|real| state.names.get(real.as_os_str())) {
            return Ok(name.clone());
        }
        drop(state);
        Ok(self.name(&self.resolve(&whole)))
    }

    fn list_beside(&self, name: &str) -> Vec<String> {
        let entries = self.real_path(name).and_then(|real| real.parent()?.read_dir().ok());
        let mut names = Vec::new();
        for entry in entries.into_iter().flatten().flatten() {
            let is_folder = entry
                .file_type()
                .is_ok_and(|it| it.is_dir() || it.is_symlink() && entry.path().is_dir());
            names.extend(
                entry
                    .file_name()
                    .into_string()
                    .map(|name| if is_folder { name + "/" } else { name }),
            );
        }
        names
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        Source::decode(name, self.load_bytes(name)?).map_err(io::Error::other)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        let real = self.real_path(name).ok_or(io::ErrorKind::NotFound)?;
        let (now, metadata) = (SystemTime::now(), real.metadata());
        if let Some(file) = self.lock().files.get_mut(name) {
            file.note(metadata.as_ref().ok().map(Stamp::of), now);
        }
        // A device or a pipe might never end.
        let metadata = metadata?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        input::read_file(&real, &metadata, self.max_len)
    }

    fn exists(&self, name: &str) -> bool {
        self.real_path(name).is_some_and(|real| real.is_file())
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        let node =
            |name: &str| self.real_path(name).and_then(|real| Stamp::at(&real)?.shared_node(&real));
        name == other || node(name).is_some_and(|one| node(other) == Some(one))
    }
}

impl State {
    fn name(&mut self, real: &Path, spell: impl FnOnce(&Spellings) -> String) -> String {
        if let Some(name) = self.names.get(real.as_os_str()) {
            return name.clone();
        }
        let name = self.add(spell(&self.spellings), real.to_owned());
        self.names.insert(real.into(), name.clone());
        name
    }

    fn add(&mut self, mut name: String, real: PathBuf) -> String {
        // Paths that are not Unicode can look alike.
        while self.files.contains_key(&name) {
            name.push('#');
        }
        self.files.insert(name.clone(), File { real, stamp: None, is_settled: false });
        name
    }
}

impl File {
    fn note(&mut self, stamp: Option<Stamp>, now: SystemTime) {
        (self.stamp, self.is_settled) = (stamp, stamp.is_none_or(|stamp| stamp.is_settled(now)));
    }
}

//! The files that an index is made from, and whether they have changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use encoding_rs::Encoding;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use sympool_diagnostics::Source;
use sympool_workspace::Loader;

use super::database::hash;
use crate::Disk;
use crate::stamp::Stamp;

/// A loader that remembers how it found each file, so that a later change cannot go unseen.
///
/// ```
/// use sympool_tool::{Disk, index::Inputs};
///
/// let folder = tempfile::tempdir()?;
/// let (path, inputs) = (folder.path().join("absent.h"), Inputs::new(Disk::new(1 << 20)));
/// inputs.watch(&path);
/// assert!(!inputs.have_changed());
/// std::fs::write(&path, "")?;
/// assert!(inputs.have_changed());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Inputs {
    disk: Disk,
    encoding: OnceLock<&'static Encoding>,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    /// Each path that was located, as it was spelled.
    paths: FxHashSet<String>,
    /// By the file's name.
    looks: FxHashMap<String, Look>,
}

/// A path as a unit has spelled it, and what was there.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub(super) struct Input {
    pub(super) path: String,
    /// The name of the file, if there is one and that is not the path.
    name: Option<String>,
    pub(super) look: Look,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(super) struct Look {
    /// A hash of the file's stamp from before it was read, if there is a regular file.
    stamp: Option<u64>,
    /// Whether any change since then must show in the stamp.
    is_settled: bool,
    /// A hash of its bytes, if they were read, and were the same each time.
    pub(super) text: Option<u64>,
}

impl Inputs {
    /// A loader that has seen nothing yet.
    pub fn new(disk: Disk) -> Inputs {
        Inputs { disk, encoding: OnceLock::new(), state: Mutex::default() }
    }

    /// The disk that it reads.
    pub fn disk(&self) -> &Disk {
        &self.disk
    }

    /// Notes a file that is about to be read in some other way, or run. Whatever touches it counts as a change.
    pub fn watch(&self, path: &Path) {
        if let Ok(name) = self.locate("", &path.to_string_lossy()) {
            self.exists(&name);
        }
    }

    /// Has the files that are in no form of Unicode read in the encoding of this label, such as `Shift_JIS`, and not
    /// as Windows-1252. It tells whether they now are: the label may be unknown, or another may have come first.
    pub fn set_encoding(&self, label: &str) -> bool {
        let label = match label.to_ascii_lowercase().as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "cp65001" => "utf-8",
            _ => label,
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        if encoding == Some(encoding_rs::UTF_8) {
            return true;
        }
        encoding.is_some_and(|encoding| *self.encoding.get_or_init(|| encoding) == encoding)
    }

    /// Whether any path that was located now leads to another text, or to none.
    pub fn have_changed(&self) -> bool {
        let now = Inputs::new(Disk::new(Source::MAX_LEN));
        let is_changed = |input: Input| !input.is_untouched() && now.renewed(&input).is_none();
        self.paths().into_iter().any(|path| is_changed(self.input(path)))
    }

    pub(super) fn encoding(&self) -> Option<String> {
        self.encoding.get().map(|encoding| encoding.name().to_owned())
    }

    pub(super) fn paths(&self) -> Vec<String> {
        self.lock().paths.iter().cloned().collect()
    }

    /// What was found at a path, or if nobody has looked yet, what is there now.
    pub(super) fn input(&self, path: String) -> Input {
        let name = self.disk.locate("", &path).unwrap_or_default();
        let look = self.look(&name);
        Input { name: (look.stamp.is_some() && name != path).then_some(name), path, look }
    }

    /// An input as it is now, if it leads to the same text as it did.
    pub(super) fn renewed(&self, old: &Input) -> Option<Input> {
        old.look.text?;
        self.load_bytes(&self.disk.locate("", &old.path).ok()?).ok()?;
        Some(self.input(old.path.clone()))
            .filter(|new| (new.name(), new.look.text) == (old.name(), old.look.text))
    }

    /// The text at a path, if its bytes have that hash.
    pub(super) fn load_unchanged(&self, path: &str, text: u64) -> Option<Source> {
        let name = self.disk.locate("", path).ok()?;
        let bytes = self.disk.load_bytes(&name).ok().filter(|bytes| hash(bytes) == text)?;
        self.decode(path, bytes).ok()
    }

    fn decode(&self, name: &str, mut bytes: Vec<u8>) -> io::Result<Source> {
        if let Some(encoding) = self.encoding.get().filter(|_| str::from_utf8(&bytes).is_err()) {
            bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
        }
        Source::decode(name, bytes).map_err(io::Error::other)
    }

    fn look(&self, name: &str) -> Look {
        if let Some(&known) = self.lock().looks.get(name) {
            return known;
        }
        let look = Look::at(&self.disk.real_path(name).unwrap_or_default());
        *self.lock().looks.entry(name.to_owned()).or_insert(look)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader for Inputs {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        let spelled = match self.disk.real_path(importer) {
            Some(file) => file.parent().unwrap_or(&file).join(path).to_string_lossy().into_owned(),
            None => path.to_owned(),
        };
        self.lock().paths.insert(spelled);
        self.disk.locate(importer, path)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        self.decode(name, self.load_bytes(name)?)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        let first = self.look(name);
        let bytes = self.disk.load_bytes(name)?;
        let text = Some(hash(&bytes));
        // It was not there a moment ago.
        let first = if first.stamp.is_none() { Look::SPOILED } else { first };
        let mut state = self.lock();
        let look = state.looks.entry(name.to_owned()).or_insert(first);
        *look = if first.is_spoiled()
            || look.is_spoiled()
            || look.text.is_some() && look.text != text
        {
            Look::SPOILED
        } else {
            Look { text, ..*look }
        };
        Ok(bytes)
    }

    fn exists(&self, name: &str) -> bool {
        self.look(name).stamp.is_some()
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        self.disk.is_same_file(name, other)
    }
}

impl Input {
    pub(super) fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.path)
    }

    /// Whether its stamp shows that it is as it was.
    pub(super) fn is_untouched(&self) -> bool {
        self.look.is_settled && Look::at(self.path.as_ref()).stamp == self.look.stamp
    }

    /// Takes in how other units have found it. If that is otherwise, it counts as changed whatever comes.
    pub(super) fn merge(&mut self, other: Input) {
        let (ours, theirs) = (self.look, other.look);
        let is_same = match (ours.text, theirs.text) {
            (Some(one), Some(other)) => one == other,
            _ => ours.stamp == theirs.stamp,
        };
        self.look = if is_same && self.name == other.name {
            Look { text: ours.text.or(theirs.text), ..ours }
        } else {
            Look::SPOILED
        };
    }
}

impl Look {
    /// Of a file that changed while it was being used.
    const SPOILED: Look = Look { stamp: Some(0), is_settled: false, text: None };

    fn at(path: &Path) -> Look {
        let now = SystemTime::now();
        let stamp = path.metadata().ok().filter(|it| it.is_file()).map(|it| Stamp::of(&it));
        let hashed = stamp.map(|stamp| {
            let mut hasher = DefaultHasher::new();
            stamp.hash(&mut hasher);
            hasher.finish()
        });
        Look {
            stamp: hashed,
            is_settled: stamp.is_none_or(|stamp| stamp.is_settled(now)),
            text: None,
        }
    }

    fn is_spoiled(self) -> bool {
        self == Look::SPOILED
    }
}

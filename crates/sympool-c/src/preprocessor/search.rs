//! Finding a header in the folders that the flags and the compiler name.

use std::path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use super::headers::Header;
use super::{Purpose, Setting};
use crate::Folder;

/// What one thread has looked for, in any unit. Most lookups fail, and the next unit makes them all again.
#[derive(Default)]
pub(crate) struct Lookups {
    /// A number for each folder and each header's name, as spelled.
    numbers: FxHashMap<Box<str>, u32>,
    found: FxHashMap<(u32, u32), Attempt>,
}

/// One path that was tried, and what is there.
#[derive(Clone)]
struct Attempt {
    path: Option<Symbol>,
    header: Option<Arc<Header>>,
}

/// The folders of one unit, in the order in which they are searched.
pub(super) struct Search<'a> {
    setting: Setting<'a>,
    lookups: &'a mut Lookups,
    folders: Vec<Entry<'a>>,
    /// The first that `<…>` searches.
    pub(super) first_angled: usize,
    /// Each path that was tried, if that is to be recorded.
    pub(super) tried: Vec<Symbol>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    path: &'a str,
    number: u32,
    kind: Folder,
}

pub(super) struct Found {
    pub(super) header: Arc<Header>,
    pub(super) way: Way,
    pub(super) is_system: bool,
}

pub(super) enum Way {
    /// It is in the folder of this index.
    Folder(usize),
    /// It took no search, and has this path.
    Beside(String),
}

impl Lookups {
    fn number(&mut self, text: &str) -> u32 {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let number = self.numbers.len() as u32;
            self.numbers.insert(text.into(), number);
            number
        })
    }
}

impl<'a> Search<'a> {
    /// As in GCC, a folder is searched only once, and one that is also the system's only in that place.
    pub(super) fn new(setting: Setting<'a>, lookups: &'a mut Lookups) -> Search<'a> {
        let loader = &setting.headers.loader;
        let identity = |path: &str| loader.locate("", path).unwrap_or_else(|_| path.to_owned());
        let mut listed: Vec<_> =
            setting.options.folders().map(|(kind, path)| (kind, path, identity(path))).collect();
        listed.sort_by_key(|folder| folder.0.rank());
        let system: FxHashSet<&str> =
            listed.iter().filter(|folder| folder.0.is_system()).map(|folder| &*folder.2).collect();
        let mut seen = FxHashSet::default();
        let kept = listed.iter().filter(|(kind, _, identity)| {
            (kind.is_system() || !system.contains(&**identity))
                && seen.insert((*kind == Folder::Quoted, kind.is_framework(), identity))
        });
        let folders: Vec<Entry<'a>> = kept
            .map(|&(kind, path, _)| Entry { path, number: lookups.number(path), kind })
            .collect();
        let first_angled = folders.iter().take_while(|entry| entry.kind == Folder::Quoted).count();
        Search { setting, lookups, folders, first_angled, tried: Vec::new() }
    }

    /// Looks in the folder `beside`, if there is one, and then in the others from the `first` on.
    pub(super) fn find(&mut self, name: &str, beside: Option<&str>, first: usize) -> Option<Found> {
        let (number, is_absolute) = (self.lookups.number(name), is_absolute(name));
        if let Some(folder) = if is_absolute { Some("") } else { beside } {
            let key = (self.lookups.number(folder), number);
            if let Some(header) = self.attempt(Some(key), || Some(joined(folder, name))) {
                return Some(Found {
                    header,
                    way: Way::Beside(joined(folder, name)),
                    is_system: false,
                });
            }
        }
        (first..self.folders.len()).filter(|_| !is_absolute).find_map(|index| {
            let entry = self.folders[index];
            let key = (!entry.kind.is_framework()).then_some((entry.number, number));
            let header = self.attempt(key, || entry.path_of(name))?;
            Some(Found { header, way: Way::Folder(index), is_system: entry.kind.is_system() })
        })
    }

    /// The path of a header in the folder of an index.
    pub(super) fn path(&self, folder: usize, name: &str) -> String {
        self.folders[folder].path_of(name).unwrap_or_default()
    }

    /// The header at a path. With a key, that is remembered.
    fn attempt(
        &mut self,
        key: Option<(u32, u32)>,
        path: impl FnOnce() -> Option<String>,
    ) -> Option<Arc<Header>> {
        let Setting { pool, headers, purpose, .. } = self.setting;
        let look = || match path() {
            Some(path) => {
                Attempt { path: pool.try_intern(&path).ok(), header: headers.at("", &path) }
            }
            None => Attempt { path: None, header: None },
        };
        let attempt = match key {
            Some(key) => self.lookups.found.entry(key).or_insert_with(look).clone(),
            None => look(),
        };
        self.tried.extend(attempt.path.filter(|_| purpose == Purpose::Record));
        attempt.header
    }
}

impl Entry<'_> {
    fn path_of(&self, name: &str) -> Option<String> {
        if !self.kind.is_framework() {
            return Some(joined(self.path, name));
        }
        let (framework, header) = name.split_once('/')?;
        Some(joined(self.path, &format!("{framework}.framework/Headers/{header}")))
    }
}

/// The folder of a path, with its last separator.
pub(super) fn folder_of(path: &str) -> &str {
    path.rfind(path::is_separator).map_or("", |last| &path[..=last])
}

fn is_absolute(name: &str) -> bool {
    name.starts_with('/') || path::Path::new(name).is_absolute()
}

pub(super) fn joined(folder: &str, name: &str) -> String {
    let slash = if folder.is_empty() || folder.ends_with(path::is_separator) { "" } else { "/" };
    [folder, slash, name].concat()
}

//! Finding a header in the folders that the flags and the compiler name.

use std::path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Setting;
use super::headers::{Header, Headers};
use crate::Folder;

/// What one thread has looked for, in any unit. Most lookups fail, and the next unit makes them all again.
#[derive(Default)]
pub(crate) struct Lookups {
    /// A number for each folder and each header's name, as spelled.
    numbers: FxHashMap<Box<str>, u32>,
    found: FxHashMap<(u32, u32), Option<Arc<Header>>>,
}

/// The folders of one unit, in the order in which they are searched.
pub(super) struct Search<'a> {
    headers: &'a Headers,
    lookups: &'a mut Lookups,
    folders: Vec<Entry<'a>>,
    /// The first that `<…>` searches.
    pub(super) first_angled: usize,
}

struct Entry<'a> {
    path: &'a str,
    number: u32,
    kind: Folder,
}

pub(super) struct Found {
    pub(super) header: Arc<Header>,
    /// The index of the folder that has it, if it was searched for.
    pub(super) folder: Option<usize>,
    /// It is in the folder of the file that names it.
    pub(super) is_beside: bool,
    pub(super) is_system: bool,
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
        Search { headers: setting.headers, lookups, folders, first_angled }
    }

    /// Looks in the folder `beside`, if there is one, and then in the others from the `first` on.
    pub(super) fn find(&mut self, name: &str, beside: Option<&str>, first: usize) -> Option<Found> {
        let (number, is_absolute) = (self.lookups.number(name), is_absolute(name));
        if let Some(folder) = if is_absolute { Some("") } else { beside } {
            let key = (self.lookups.number(folder), number);
            let look = || self.headers.at("", &joined(folder, name));
            if let Some(header) = self.lookups.found.entry(key).or_insert_with(look) {
                let (header, is_beside) = (Arc::clone(header), !folder.is_empty());
                return Some(Found { header, folder: None, is_beside, is_system: false });
            }
        }
        let mut folders = self.folders.iter().enumerate().skip(first).filter(|_| !is_absolute);
        folders.find_map(|(index, entry)| {
            let look = || self.headers.at("", &entry.path_of(name)?);
            let header = match entry.kind.is_framework() {
                true => look(),
                false => {
                    self.lookups.found.entry((entry.number, number)).or_insert_with(look).clone()
                }
            };
            Some(Found {
                header: header?,
                folder: Some(index),
                is_beside: false,
                is_system: entry.kind.is_system(),
            })
        })
    }

    /// The path by which [`find`](Self::find) found a header.
    pub(super) fn path(&self, found: &Found, name: &str, beside: &str) -> String {
        match found.folder {
            Some(index) => self.folders[index].path_of(name).unwrap_or_default(),
            None if found.is_beside => joined(beside, name),
            None => name.to_owned(),
        }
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

fn joined(folder: &str, name: &str) -> String {
    let slash = if folder.is_empty() || folder.ends_with(path::is_separator) { "" } else { "/" };
    [folder, slash, name].concat()
}

//! Where files come from.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sympool_diagnostics::Source;

use crate::{FrontEnd, Workspace};

/// Names and reads the files that are not open. A `HashMap<String, String>` from names to texts is one.
///
/// A name has `/` between its folders, [also on Windows](crate::path_to_name).
pub trait Loader {
    /// The name of the file that `path` means, relative to the file named `importer`. With an empty `importer`, it is
    /// relative to the working folder. A file must get the same name along whichever path it is reached.
    ///
    /// By default this is [`join_path`].
    ///
    /// # Errors
    ///
    /// When the path can mean no file. For one that is merely absent, return its name and fail in
    /// [`load`](Loader::load), so that it can be [reloaded](crate::Workspace::reload) later.
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        Ok(join_path(importer, path))
    }

    /// The folder from which the relative paths in a front end's settings start, for the imports of one file. By
    /// default it is empty, which means the working folder. In a server it is one of the editor's folders.
    fn project_folder(&self, _importer: &str) -> &str {
        ""
    }

    /// What is in the folder that the file of this name is in, or would be in. The name of a folder ends in `/`. It
    /// serves to complete the paths of imports, and by default gives nothing.
    fn list_beside(&self, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// The source of a file, which should have that name.
    ///
    /// # Errors
    ///
    /// When the file cannot be read or decoded. The error is shown at each import of it.
    fn load(&self, name: &str) -> io::Result<Source>;

    /// The bytes of a file that a program embeds as data. By default they are those of its text.
    ///
    /// # Errors
    ///
    /// When the file cannot be read.
    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        Ok(self.load(name)?.text().into())
    }

    /// Whether there is such a file.
    fn exists(&self, name: &str) -> bool {
        self.load(name).is_ok()
    }

    /// Whether two names are of one file, as hard links are. By default only a name and itself are.
    fn is_same_file(&self, name: &str, other: &str) -> bool {
        name == other
    }

    /// Whether a file is a [library](crate::SourceFile::is_library), and not the user's. It is asked whenever the file
    /// is loaded, opened or [reloaded](crate::Workspace::reload). By default none is.
    fn is_library(&self, _name: &str) -> bool {
        false
    }

    /// Is given each source once it is bound, unless the language binds in order. A loader that can give the same text
    /// again may have it forgotten, since few texts are ever quoted. By default it is kept.
    #[doc(hidden)]
    fn set_aside(&self, _source: &mut Source) {}
}

impl<S: BuildHasher> Loader for HashMap<String, String, S> {
    fn load(&self, name: &str) -> io::Result<Source> {
        let text = self.get(name).ok_or(io::Error::new(io::ErrorKind::NotFound, "no such file"))?;
        Ok(Source::new(name, text))
    }

    fn list_beside(&self, name: &str) -> Vec<String> {
        let folder = folder_of(name);
        let below = self.keys().filter_map(|other| other.strip_prefix(folder));
        below.filter_map(|path| path.split_inclusive('/').next()).map(str::to_owned).collect()
    }
}

impl<L: Loader + ?Sized> Loader for Arc<L> {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        L::locate(self, importer, path)
    }

    fn project_folder(&self, importer: &str) -> &str {
        L::project_folder(self, importer)
    }

    fn list_beside(&self, name: &str) -> Vec<String> {
        L::list_beside(self, name)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        L::load(self, name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        L::load_bytes(self, name)
    }

    fn exists(&self, name: &str) -> bool {
        L::exists(self, name)
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        L::is_same_file(self, name, other)
    }

    fn is_library(&self, name: &str) -> bool {
        L::is_library(self, name)
    }

    fn set_aside(&self, source: &mut Source) {
        L::set_aside(self, source);
    }
}

/// What a path with `/` means beside a file, with `.` and `..` resolved in the text.
///
/// ```
/// assert_eq!(sympool_workspace::join_path("art/main.ops", "../lib/./dot.ops"), "lib/dot.ops");
/// ```
pub fn join_path(file: &str, path: &str) -> String {
    let folder = folder_of(file);
    let is_absolute = path.starts_with('/') || Path::new(path).is_absolute();
    let joined = if is_absolute { path.to_owned() } else { [folder, path].concat() };
    let mut parts: Vec<&str> = Vec::new();
    for part in joined.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
            parts.push(part);
        }
    }
    format!("{}{}", if joined.starts_with('/') { "/" } else { "" }, parts.join("/"))
}

/// The files, as [`FrontEnd::locate`](crate::FrontEnd::locate) sees them. It remembers what was looked for, so an
/// import is located again when a file that would have matched appears or goes.
///
/// ```
/// # use sympool_workspace::Locator;
/// /// Tries the importer's folder, unless that is a library's, and then the library.
/// fn locate(path: &str, files: &mut Locator<'_>) -> std::io::Result<Option<String>> {
///     let near = files.beside(path)?;
///     let is_near = !files.importer().starts_with("/usr/") && files.exists(&near);
///     if is_near { Ok(Some(near)) } else { files.under("/usr/include", path).map(Some) }
/// }
/// ```
pub struct Locator<'a> {
    pub(crate) importer: &'a str,
    pub(crate) files: Files<'a>,
    /// Each name that was looked for, and whether it was there.
    pub(crate) probes: &'a mut Vec<(String, bool)>,
}

/// The open files, over those of a loader.
#[derive(Clone, Copy)]
pub(crate) struct Files<'a> {
    pub(crate) opened: &'a FxHashMap<String, Source>,
    pub(crate) loader: &'a dyn Loader,
}

impl Locator<'_> {
    /// The name of the importing file.
    pub fn importer(&self) -> &str {
        self.importer
    }

    /// The name of the file at a path relative to the importing file.
    ///
    /// # Errors
    ///
    /// When the loader says that the path can mean no file.
    pub fn beside(&self, path: &str) -> io::Result<String> {
        self.files.loader.locate(self.importer, path)
    }

    /// The importer's [project folder](Loader::project_folder).
    pub fn project_folder(&self) -> &str {
        self.files.loader.project_folder(self.importer)
    }

    /// The name of the file at a path in a folder, which is absolute or relative to the
    /// [project folder](Loader::project_folder).
    ///
    /// # Errors
    ///
    /// When the loader says that the path can mean no file.
    pub fn under(&self, folder: &str, path: &str) -> io::Result<String> {
        let mut whole = in_folder(folder, path);
        if !whole.starts_with('/') && Path::new(&whole).is_relative() {
            whole = in_folder(self.project_folder(), &whole);
        }
        self.files.loader.locate("", &whole)
    }

    /// The name of the file at a path in the first of some folders that has it, or else in the last.
    ///
    /// # Errors
    ///
    /// When there is no folder, or the loader says that the path can mean no file.
    pub fn search(&mut self, folders: &[impl AsRef<str>], path: &str) -> io::Result<String> {
        let (last, others) = folders
            .split_last()
            .ok_or_else(|| io::Error::other("there is no folder to look in"))?;
        for folder in others {
            let name = self.under(folder.as_ref(), path)?;
            if self.exists(&name) {
                return Ok(name);
            }
        }
        self.under(last.as_ref(), path)
    }

    /// Whether a file of this name is open, or the loader has one.
    pub fn exists(&mut self, name: &str) -> bool {
        let exists = self.files.exists(name);
        self.probes.push((name.to_owned(), exists));
        exists
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// Where an import would lead.
    pub(crate) fn locate(&self, importer: &str, path: &str, files: Files<'_>) -> Option<String> {
        let mut locator = Locator { importer, files, probes: &mut Vec::new() };
        self.front_end.locate(path, &mut locator).ok()?
    }
}

/// With its `/`, or else empty.
fn folder_of(name: &str) -> &str {
    name.rfind('/').map_or("", |slash| &name[..=slash])
}

fn in_folder(folder: &str, path: &str) -> String {
    let slash = if folder.is_empty() || folder.ends_with('/') { "" } else { "/" };
    [folder, slash, path].concat()
}

impl Files<'_> {
    pub(crate) fn exists(self, name: &str) -> bool {
        self.opened.contains_key(name) || self.loader.exists(name)
    }

    pub(crate) fn load(self, name: &str) -> io::Result<Source> {
        self.opened.get(name).cloned().map_or_else(|| self.loader.load(name), Ok)
    }
}

impl std::fmt::Debug for Locator<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Locator").field("importer", &self.importer).finish_non_exhaustive()
    }
}

//! How the host supplies imported files.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io;

use sympool_diagnostics::Source;

use crate::analysis::NoImports;

/// Finds and reads the files that a program imports.
///
/// A `HashMap<String, String>` from names to texts is a loader, and so is [`NoImports`].
#[deprecated(
    note = "use the workspace's `Loader`; `Workspace::update_here` takes one that is not `Sync`"
)]
pub trait Loader {
    /// The name of the file that `path` means when the file named `importer` imports it. Each file
    /// must always get the same name, along whichever path it is reached.
    ///
    /// By default, names are paths with `/`, and `.` and `..` are resolved in the text.
    ///
    /// # Errors
    ///
    /// When the path can mean no file. For one that is merely absent, return its name and fail in
    /// [`load`](Loader::load), so that it can be [reloaded](crate::Analysis::reload) later.
    fn locate(&mut self, importer: &str, path: &str) -> io::Result<String> {
        Ok(sympool_workspace::join_path(importer, path))
    }

    /// The source of a file that [`locate`](Loader::locate) named. It should have that name.
    ///
    /// # Errors
    ///
    /// When the file cannot be read or decoded. The error is shown at the `import`.
    fn load(&mut self, name: &str) -> io::Result<Source>;
}

impl Loader for NoImports {
    fn load(&mut self, name: &str) -> io::Result<Source> {
        sympool_workspace::Loader::load(self, name)
    }
}

impl<S: BuildHasher> Loader for HashMap<String, String, S> {
    fn load(&mut self, name: &str) -> io::Result<Source> {
        sympool_workspace::Loader::load(self, name)
    }
}

/// One of these loaders, as a workspace takes it.
pub(super) struct Lent<'a>(pub(super) RefCell<&'a mut dyn Loader>);

impl sympool_workspace::Loader for Lent<'_> {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.0.borrow_mut().locate(importer, path)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        self.0.borrow_mut().load(name)
    }
}

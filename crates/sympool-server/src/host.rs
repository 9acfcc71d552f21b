//! Where a server's files are.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sympool_workspace::{Loader, path_to_name};

use crate::path_to_uri;

/// The files of a server that are not open. A `HashMap<String, String>` from absolute paths to texts is one.
///
/// They are named by their absolute paths, and one is loaded again when the client says that it has changed.
// The hidden methods are for the host of `sympool-tool`, which has links and looks for changes itself.
#[expect(
    unused_variables,
    reason = "the names of the defaults' parameters are their documentation"
)]
pub trait Host: Loader + Sync {
    /// The names of the files that belong to the project, whether or not any is open or imported.
    fn files(&self) -> Vec<String>;

    /// The one path that all links to a file or a folder lead to.
    #[doc(hidden)]
    fn real_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// The name by which the loader knows the file at a real path, be it there or not.
    #[doc(hidden)]
    fn name(&self, real_path: &Path) -> String {
        path_to_name(real_path)
    }

    /// The real path of the file that has a name.
    #[doc(hidden)]
    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(PathBuf::from(name)).filter(|path| path.has_root())
    }

    /// The URI by which the editor would know that file.
    #[doc(hidden)]
    fn uri(&self, name: &str) -> Option<String> {
        Some(path_to_uri(&self.path(name)?))
    }

    /// Whether there is a folder at a path.
    #[doc(hidden)]
    fn is_folder(&self, path: &Path) -> bool {
        true
    }

    /// Whether there is a symbolic link at a path.
    #[doc(hidden)]
    fn is_link(&self, path: &Path) -> bool {
        false
    }

    /// Each name that is a hard link to the same file as another name, with that one.
    #[doc(hidden)]
    fn hard_links(&self) -> HashMap<String, String> {
        HashMap::new()
    }

    /// Why a file is not the user's, if it is not. This stands in for [`Loader::is_library`].
    #[doc(hidden)]
    fn why_library(&self, name: &str, is_open: bool) -> Option<&'static str> {
        self.is_library(name).then_some("the file is not the user's")
    }

    /// Why the last look may have missed some files, if it may have.
    #[doc(hidden)]
    fn why_incomplete(&self) -> Option<String> {
        None
    }

    /// Searches an area, and looks at the files that were loaded. Nothing shows until the
    /// [changes are taken](Host::take_changes). It asks `go_on` now and then, which breaks only when the server ends.
    #[doc(hidden)]
    fn look(&self, area: Area<'_>, go_on: &mut dyn FnMut() -> ControlFlow<()>) {}

    /// The same, and does some other work meanwhile, once and on this thread.
    #[doc(hidden)]
    fn look_beside(&self, area: Area<'_>, work: &mut dyn FnMut()) {
        work();
        self.look(area, &mut || ControlFlow::Continue(()));
    }

    /// What the last look has shown. Any name may be forgotten that it did not find and that is not `needed`.
    #[doc(hidden)]
    fn take_changes(&mut self, needed: &mut dyn Iterator<Item = &str>) -> Changes {
        Changes::default()
    }

    /// How long the last look took. If that is under a millisecond, there is one before every check.
    #[doc(hidden)]
    fn look_time(&self) -> Duration {
        Duration::ZERO
    }
}

/// Where to look for files.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Area<'a> {
    /// The editor's folders as it spells them, with all below them.
    pub folders: &'a [PathBuf],
    /// The real paths of more folders, with all below them.
    pub more: &'a [PathBuf],
    /// The folders of the open documents as the editor spells them, each alone.
    pub beside_documents: &'a [PathBuf],
}

/// What a look at the files has shown.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// The names of the files that it has found anew.
    pub added: Vec<String>,
    /// Those that it no longer finds.
    pub removed: Vec<String>,
    /// Those that may have another text, or may have become or ceased to be libraries.
    pub changed: Vec<String>,
    /// Whether any import may now lead elsewhere.
    pub has_other_links: bool,
    /// What to tell the user.
    pub warnings: Vec<String>,
}

impl<S: BuildHasher + Sync> Host for HashMap<String, String, S> {
    fn files(&self) -> Vec<String> {
        self.keys().cloned().collect()
    }
}

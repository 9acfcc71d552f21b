//! What one file imports.

use std::fmt;

use sympool_diagnostics::TextRange;
use sympool_scope::FileId;

use crate::graph::Cycle;
use crate::{FrontEnd, Locator};

/// How many imports one file may have. Each takes kilobytes, even if its file is missing.
const MAX_IMPORTS: usize = 100_000;

/// What [`FrontEnd::locate`] says of an import.
pub(crate) type Located = Result<Option<String>, String>;

/// Stands in for [`FrontEnd::locate`]. It is given the importer's name, the number of the import, and its path.
pub(crate) type Relocate<'a> = &'a (dyn Fn(&str, usize, &str) -> Located + Sync);

/// One import of a file.
#[derive(Clone, Debug)]
pub struct Dependency {
    pub(crate) path: Box<str>,
    pub(crate) range: TextRange,
    /// What [`FrontEnd::locate`] said.
    pub(crate) target: Result<Option<FileId>, String>,
    pub(crate) is_implied: bool,
    pub(crate) cycle: Option<Box<Cycle<FileId>>>,
}

impl Dependency {
    /// The file that it names, which may yet be one that cannot be read.
    pub fn file(&self) -> Option<FileId> {
        *self.target.as_ref().ok()?
    }

    /// Whether it leads back to a file that is waiting for this one. Each cycle has such an import. They are found from
    /// the file whose name sorts first, so they do not depend on the order of edits.
    pub fn closes_cycle(&self) -> bool {
        self.cycle.is_some()
    }
}

/// The imports of the file that is being bound.
pub struct Imports<'a, F: FrontEnd>(pub(crate) Stage<'a, F>);

pub(crate) enum Stage<'a, F: FrontEnd> {
    Naming {
        front_end: &'a F,
        relocate: Option<Relocate<'a>>,
        locator: Locator<'a>,
        file_id: &'a dyn Fn(String) -> FileId,
        list: &'a mut Vec<Dependency>,
    },
    Loaded(&'a [Dependency]),
}

impl<F: FrontEnd> Imports<'_, F> {
    /// Has the file at `path` loaded, and gives it as a [place](sympool_scope::Place) for edges and paths. `range` is
    /// where the path is written.
    ///
    /// An import that fails is reported there, and no name that it might have offered is.
    ///
    /// # Panics
    ///
    /// In [`FrontEnd::bind_in_order`], where it is too late.
    pub fn add(&mut self, path: &str, range: TextRange) -> Option<FileId> {
        self.push(path, range, false)
    }

    /// Has a file loaded that this one needs and does not name, such as the declarations that its
    /// [answers](crate::Answers) lead to. That is no [import](crate::SourceFile::imports) to the user: nothing is
    /// reported if it fails or closes a cycle, and it is [listed](crate::Listing) with no program.
    ///
    /// # Panics
    ///
    /// As for [`add`](Imports::add).
    pub fn add_implied(&mut self, path: &str) -> Option<FileId> {
        self.push(path, TextRange::default(), true)
    }

    fn push(&mut self, path: &str, range: TextRange, is_implied: bool) -> Option<FileId> {
        let Stage::Naming { front_end, relocate, locator, file_id, list } = &mut self.0 else {
            panic!("imports must be added in `bind`, not in `bind_in_order`");
        };
        let name = if list.len() >= MAX_IMPORTS {
            Err(format!("a file may have at most {MAX_IMPORTS} imports"))
        } else if let Some(relocate) = relocate {
            relocate(locator.importer, list.len(), path)
        } else {
            front_end.locate(path, locator).map_err(|error| error.to_string())
        };
        list.push(Dependency {
            path: path.into(),
            range,
            target: name.map(|name| name.map(file_id)),
            is_implied,
            cycle: None,
        });
        list.last()?.file()
    }

    /// The imports that were added, in that order.
    pub fn list(&self) -> &[Dependency] {
        match &self.0 {
            Stage::Naming { list, .. } => list,
            Stage::Loaded(list) => list,
        }
    }
}

impl<F: FrontEnd> fmt::Debug for Imports<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.list()).finish()
    }
}

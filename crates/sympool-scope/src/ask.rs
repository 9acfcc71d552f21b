//! The questions of a compiler or an editor. Most are methods of the views.

mod clash;
mod dependents;
mod face;
mod given;
mod lookup;
mod meaning;
mod references;
mod relations;
mod rename;
mod suggest;
mod unused;

pub use self::face::Face;
pub use self::rename::{RenameConflict, Renamer, Renaming};
pub use self::suggest::Suggester;

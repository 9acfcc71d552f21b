//! An editor's questions, and their answers in plain types.

mod completion;
mod hover;
mod kind;
mod occurrence;
mod outline;
mod relations;

pub use self::completion::{Completion, Completions};
pub use self::hover::Hover;
pub use self::kind::Kind;
pub use self::occurrence::Occurrence;
pub use self::outline::OutlineItem;

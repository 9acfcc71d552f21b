//! An editor's questions, and their answers in plain types.

mod actions;
mod assists;
mod calls;
mod comments;
mod completion;
mod hierarchy;
mod hover;
mod importing;
mod kind;
mod occurrence;
mod outline;
mod relations;
mod search;
mod selections;
mod tokens;

pub use self::assists::{Action, Assists, Hint, Lens};
pub use self::calls::{Call, Signature};
pub(crate) use self::comments::CommentMarks;
pub(crate) use self::completion::Shortlist;
pub use self::completion::{Completion, Completions};
pub(crate) use self::hierarchy::caller;
pub use self::hover::Hover;
pub(crate) use self::hover::declaration_without_body;
pub use self::kind::Kind;
pub use self::occurrence::Occurrence;
pub use self::outline::OutlineItem;
pub use self::tokens::{TokenClass, TokenShape};

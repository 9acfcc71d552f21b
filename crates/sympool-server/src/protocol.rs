//! The forms of the Language Server Protocol, version 3.17.

mod edits;
mod message;
pub(crate) mod numbers;
mod position;
pub(crate) mod uri;

use serde::{Deserialize, Serialize};

pub use self::edits::WorkspaceEdit;
pub(crate) use self::edits::{DocumentEdit, TextEdit};
pub(crate) use self::message::{Answer, Content};
pub use self::message::{Message, Refusal};
pub(crate) use self::position::Units;
pub use self::position::{Position, Range};
pub use self::uri::path_to_uri;

/// A document, as the parameters of a request name it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Document {
    /// Its URI.
    pub uri: String,
}

/// The parameters of a request about one position. [`Context::place`](crate::Context::place) converts them.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cursor {
    /// The document.
    pub text_document: Document,
    /// The position.
    pub position: Position,
}

/// A range in a document. [`Context::location`](crate::Context::location) makes one.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The document's URI.
    pub uri: String,
    /// The range.
    pub range: Range,
}

/// The parameters of a request about a whole document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct WholeDocument {
    pub(crate) text_document: Document,
}

/// Text for the user to read.
#[derive(Serialize)]
pub(crate) struct Markup {
    pub(crate) kind: &'static str,
    pub(crate) value: String,
}

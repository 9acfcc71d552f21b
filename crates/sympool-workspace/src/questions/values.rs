//! What the questions take and give.

use std::fmt;
use std::ops::ControlFlow;

use sympool_diagnostics::{Source, Span, TextRange};

use crate::{Kind, Loader};

/// What a language is like, and which questions it has answers to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Traits {
    /// Its [name](crate::FrontEnd::NAME).
    pub name: &'static str,
    /// The name by which editors know it.
    pub language: &'static str,
    /// The [extensions](crate::FrontEnd::EXTENSIONS) of its files.
    pub extensions: &'static [&'static str],
    /// What stands between the segments of a path.
    pub separators: &'static [&'static str],
    /// What starts a comment that runs to the end of its line.
    pub line_comment: Option<&'static str>,
    /// What starts and ends any other comment.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Each character that starts a string.
    pub quotes: &'static str,
    /// Whether it has a formatter.
    pub has_formatter: bool,
    /// Whether it has signatures.
    pub has_signatures: bool,
    /// Whether it has hints.
    pub has_hints: bool,
    /// Whether it has lenses.
    pub has_lenses: bool,
}

/// A change to the files. Each is as the method of [`Workspace`](crate::Workspace) that has its name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change<'a> {
    /// A file has this text, whatever the loader says.
    Open(Source),
    /// A file is left to the loader again.
    Close(&'a str),
    /// One of the loader's files belongs to the project.
    Add(&'a str),
    /// It no longer does.
    Remove(&'a str),
    /// The loader may have another text for a file, or none.
    Reload(&'a str),
    /// The loader may locate any import differently.
    Restart,
}

/// How far to [catch up](crate::Questions::catch_up).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// With the files that are open or have changed, and what those import.
    Open,
    /// Also with what the names in all other files mean.
    Names,
    /// Also with the diagnostics of those.
    All,
}

/// What long work needs.
#[non_exhaustive]
pub struct Work<'a> {
    /// Where the files come from that are not open.
    pub loader: &'a (dyn Loader + Sync),
    /// Is told now and then how many steps are done of how many. If it breaks, the work is given up.
    pub progress: &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>,
}

/// Something that is declared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The name.
    pub name: String,
    /// The qualified name of what it is declared in, or nothing.
    pub container: String,
    /// What kind of thing it is.
    pub kind: Kind,
    /// The language's word for that.
    pub noun: &'static str,
    /// Where the name is written.
    pub span: Span,
    /// The whole declaration, which holds that.
    pub extent: TextRange,
}

/// The calls between one function and another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calls {
    /// The other.
    pub item: Item,
    /// The name of the callee in each call.
    pub places: Vec<Span>,
}

/// One place where a name is written that leads somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// Where it is written.
    pub range: TextRange,
    /// What kind of thing it leads to.
    pub kind: Kind,
    /// Whether it is declared here.
    pub is_declaration: bool,
    /// Whether it is declared or assigned here.
    pub is_write: bool,
    /// Whether it leads to something that no file declares.
    pub is_builtin: bool,
}

impl<'a> Work<'a> {
    /// Work with a loader, which tells `progress` how far it is.
    pub fn new(
        loader: &'a (dyn Loader + Sync),
        progress: &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Work<'a> {
        Work { loader, progress }
    }
}

impl Item {
    /// An item that is nothing but its name, and is in no other.
    pub fn new(name: impl Into<String>, kind: Kind, span: Span) -> Item {
        let (name, extent) = (name.into(), span.range());
        Item { name, container: String::new(), kind, noun: kind.as_str(), span, extent }
    }
}

impl Calls {
    /// The calls to or from an item.
    pub fn new(item: Item, places: Vec<Span>) -> Calls {
        Calls { item, places }
    }
}

impl Mention {
    /// A read of something that a file declares.
    pub fn new(range: TextRange, kind: Kind) -> Mention {
        Mention { range, kind, is_declaration: false, is_write: false, is_builtin: false }
    }
}

impl fmt::Debug for Work<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Work").finish_non_exhaustive()
    }
}

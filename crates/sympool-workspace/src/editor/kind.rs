//! The kinds of things that editors tell apart.

use std::fmt;

/// What kind of thing a binding is, for an editor's icons and colours. It displays as a lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A module, a package or a namespace.
    Module,
    /// A class, a struct, a message or any other type.
    Type,
    /// An enum.
    Enum,
    /// An interface, a trait or a service.
    Interface,
    /// A function.
    Function,
    /// A function that belongs to a type.
    Method,
    /// A macro.
    Macro,
    /// A variable.
    Variable,
    /// A value that never changes.
    Constant,
    /// A field of a type.
    Field,
    /// One of the values of an enum.
    Variant,
    /// A parameter. It is in no outline.
    Parameter,
    /// The target of a jump. It is in no outline.
    Label,
    /// A sign that stands for something. It is in no outline, and cannot be renamed.
    Operator,
    /// A keyword, as a completion.
    Keyword,
    /// A text with blanks to fill in, as a completion.
    Snippet,
    /// A file: in the path of an import, or as the caller of what no definition calls.
    File,
    /// A folder, in the path of an import.
    Folder,
}

impl Kind {
    /// Whether it is a function, a method or a macro.
    pub fn is_callable(self) -> bool {
        matches!(self, Kind::Function | Kind::Method | Kind::Macro)
    }

    /// The word that this kind displays as.
    pub fn as_str(self) -> &'static str {
        match self {
            Kind::Module => "module",
            Kind::Type => "type",
            Kind::Enum => "enum",
            Kind::Interface => "interface",
            Kind::Function => "function",
            Kind::Method => "method",
            Kind::Macro => "macro",
            Kind::Variable => "variable",
            Kind::Constant => "constant",
            Kind::Field => "field",
            Kind::Variant => "variant",
            Kind::Parameter => "parameter",
            Kind::Label => "label",
            Kind::Operator => "operator",
            Kind::Keyword => "keyword",
            Kind::Snippet => "snippet",
            Kind::File => "file",
            Kind::Folder => "folder",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

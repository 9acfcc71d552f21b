//! The part that a child plays in its node.

/// Tells apart children of one kind, such as the three expressions of a `for`, even if some are missing.
///
/// A grammar numbers its labels from 2 on, and gives them with [`Parser::label`](crate::Parser::label).
/// [`Element::labelled`](crate::Element::labelled) and [`views!`](crate::views) find the children that have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u8);

impl Label {
    /// That of a child which was given none.
    pub const NONE: Label = Label(0);

    /// That of the child around which [`Parser::wrap`](crate::Parser::wrap) has made its node.
    pub const OPERAND: Label = Label(1);
}

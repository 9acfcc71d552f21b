//! The values that calls carry: those of JSON.

mod convert;
mod number;

use std::fmt;
use std::sync::Arc;

pub use self::convert::TypeError;
pub use self::number::Number;
pub(crate) use self::number::{NumberError, small_integer};
use crate::syntax::literal::Quoted;

/// A JSON value. Cloning is cheap, and it displays as JSON.
///
/// ```
/// use sympool_ops::Value;
///
/// let colour = Value::from_iter([255, 0, 0]);
/// assert_eq!(colour.to_string(), "[255, 0, 0]");
/// assert_eq!(Value::from(30), Value::from(30.0));
/// assert_eq!(Value::from("red").as_str(), Some("red"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string.
    String(Arc<str>),
    /// An array.
    Array(Arc<[Value]>),
    /// An object's members. Their order is kept, and counts when values are compared.
    Object(Arc<[(Arc<str>, Value)]>),
}

impl Value {
    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(truth) = self { Some(*truth) } else { None }
    }

    /// The number, if this is one.
    pub fn as_f64(&self) -> Option<f64> {
        if let Value::Number(number) = self { Some(number.get()) } else { None }
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = self { Some(text) } else { None }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Bool(truth) => write!(f, "{truth}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::String(text) => write!(f, "{}", Quoted::string(text)),
            Value::Array(items) => write_list(f, ["[", "]"], items.iter(), |f, item| item.fmt(f)),
            Value::Object(members) => {
                write_list(f, ["{", "}"], members.iter(), |f, (key, value)| {
                    write!(f, "{}: {value}", Quoted::string(key))
                })
            }
        }
    }
}

pub(crate) fn write_list<T>(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        write_item(f, item)?;
    }
    f.write_str(close)
}

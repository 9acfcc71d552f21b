//! Between values and the types that hosts use.

use std::error::Error;
use std::fmt;

use super::{Number, Value};

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Bool(truth)
    }
}

/// JSON has no infinity and no NaN. They become `null`, as they do in JavaScript.
impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Number::new(number).map_or(Value::Null, Value::Number)
    }
}

/// Keeps the digits, so that `0.1` does not become `0.10000000149011612`.
impl From<f32> for Value {
    fn from(number: f32) -> Value {
        Value::from(number.to_string().parse().unwrap_or(f64::from(number)))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::String(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::String(text.into())
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        Value::Array(items.into_iter().map(Into::into).collect())
    }
}

impl TryFrom<Value> for bool {
    type Error = TypeError;

    fn try_from(found: Value) -> Result<bool, TypeError> {
        found.as_bool().ok_or(TypeError { expected: "true or false", found })
    }
}

macro_rules! integers {
    (from: $($small:ty),*; to: $($any:ty),*) => {
        $(impl From<$small> for Value {
            fn from(number: $small) -> Value {
                Value::from(f64::from(number))
            }
        })*

        $(impl TryFrom<Value> for $any {
            type Error = TypeError;

            fn try_from(found: Value) -> Result<$any, TypeError> {
                let whole = found.as_f64().filter(|number| number.fract() == 0.0);
                let expected = concat!("a whole number in the range of ", stringify!($any));
                let converted = whole.and_then(|number| (number as i128).try_into().ok());
                converted.ok_or(TypeError { expected, found })
            }
        })*
    };
}

// A number cannot hold every 64-bit integer, so those convert one way only.
integers!(from: i8, i16, i32, u8, u16, u32; to: i8, i16, i32, i64, u8, u16, u32, u64, usize);

/// Rounds to the nearest `f32`, and fails past the largest.
impl TryFrom<Value> for f32 {
    type Error = TypeError;

    fn try_from(found: Value) -> Result<f32, TypeError> {
        let rounded = found.as_f64().map(|number| number as f32).filter(|it| it.is_finite());
        rounded.ok_or(TypeError { expected: "a number in the range of f32", found })
    }
}

impl TryFrom<Value> for f64 {
    type Error = TypeError;

    fn try_from(found: Value) -> Result<f64, TypeError> {
        found.as_f64().ok_or(TypeError { expected: "a number", found })
    }
}

impl TryFrom<Value> for String {
    type Error = TypeError;

    fn try_from(found: Value) -> Result<String, TypeError> {
        found.as_str().map(str::to_owned).ok_or(TypeError { expected: "a string", found })
    }
}

/// A [`Value`] is not of the type that it was to be converted to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeError {
    expected: &'static str,
    found: Value,
}

impl fmt::Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {}", self.expected, self.found)
    }
}

impl Error for TypeError {}

#[cfg(test)]
mod tests {
    use super::Value;

    #[test]
    fn integers_convert_exactly_or_not_at_all() {
        assert_eq!(u8::try_from(Value::from(255.0)), Ok(255));
        assert_eq!(i64::try_from(Value::from(-1e15)), Ok(-1_000_000_000_000_000));
        for number in [256.0, -1.0, 0.5, 1e300] {
            assert!(u8::try_from(Value::from(number)).is_err(), "{number}");
        }
        assert!(i64::try_from(Value::from(2f64.powi(63))).is_err());
    }

    #[test]
    fn single_floats_keep_their_digits() {
        assert_eq!(Value::from(0.1f32).to_string(), "0.1");
        assert_eq!(f32::try_from(Value::from(0.1)), Ok(0.1));
        assert!(f32::try_from(Value::from(1e39)).is_err());
        assert_eq!(Value::from(f32::INFINITY), Value::Null);
    }
}

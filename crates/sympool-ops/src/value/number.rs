//! Numbers that survive being read and written.

use std::fmt;
use std::hash::{Hash, Hasher};

/// A finite 64-bit float, which is what a number is to OpString. `0` and `-0` are distinct.
///
/// It displays with the fewest digits that read back the same, laid out as JavaScript does.
///
/// ```
/// use sympool_ops::Number;
///
/// assert_eq!(Number::new(1e21).unwrap().to_string(), "1e+21");
/// assert_eq!(Number::new(f64::NAN), None);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Number(f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NumberError {
    /// The text does not follow JSON's grammar.
    Malformed,
    TooLarge,
    /// The nearest number that can be held would be written with other digits.
    Inexact {
        nearest: Number,
    },
}

/// Any decimal of this many digits comes back unchanged from a float.
const SAFE_DIGITS: usize = 15;

impl Number {
    /// The number, unless it is infinite or NaN.
    pub fn new(number: f64) -> Option<Number> {
        number.is_finite().then_some(Number(number))
    }

    /// The number as a float.
    pub fn get(self) -> f64 {
        self.0
    }

    /// Checks a literal. The common ones are not converted for this.
    #[inline]
    pub(crate) fn validate(text: &str) -> Result<(), NumberError> {
        if small_integer(text).is_some() { Ok(()) } else { Number::validate_decimal(text) }
    }

    fn validate_decimal(text: &str) -> Result<(), NumberError> {
        let literal = Decimal::split(text).ok_or(NumberError::Malformed)?;
        if literal.exponent.is_empty()
            && literal.whole.len() + literal.fraction.len() <= SAFE_DIGITS
        {
            return Ok(());
        }
        let nearest = text.parse().ok().and_then(Number::new).ok_or(NumberError::TooLarge)?;
        let is_literal = |written: String| {
            Decimal::split(&written).is_some_and(|written| written.normal() == literal.normal())
        };
        // C and its kin write a fraction with 17 digits, which name the float just as exactly.
        let is_long_form =
            || !literal.fraction.is_empty() && is_literal(format!("{:.16e}", nearest.0));
        if is_literal(format!("{:e}", nearest.0)) || is_long_form() {
            Ok(())
        } else {
            Err(NumberError::Inexact { nearest })
        }
    }

    pub(crate) fn parse(text: &str) -> Option<Number> {
        if let Some(integer) = small_integer(text) {
            return Some(Number(integer.into()));
        }
        Number::validate_decimal(text).ok()?;
        text.parse().ok().map(Number)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Number(number) = *self;
        if number.abs() >= 1e21 {
            f.write_str(&format!("{number:e}").replace('e', "e+"))
        } else if number.abs() < 1e-6 && number != 0.0 {
            write!(f, "{number:e}")
        } else {
            write!(f, "{number}")
        }
    }
}

/// The value of the commonest kind of literal: up to nine digits, with no leading zero.
#[inline]
pub(crate) fn small_integer(text: &str) -> Option<u32> {
    match text.as_bytes() {
        [] | [b'0', _, ..] => None,
        digits if digits.len() > 9 => None,
        digits => digits.iter().try_fold(0, |value: u32, digit| {
            digit.is_ascii_digit().then(|| value * 10 + u32::from(digit - b'0'))
        }),
    }
}

/// The parts of a JSON number, without its sign.
struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: &'a str,
}

impl<'a> Decimal<'a> {
    fn split(text: &'a str) -> Option<Decimal<'a>> {
        let digits = |text: &'a str| {
            let count = text.bytes().take_while(u8::is_ascii_digit).count();
            (count > 0).then(|| text.split_at(count))
        };
        let (whole, rest) = digits(text.strip_prefix('-').unwrap_or(text))?;
        let (fraction, rest) = rest.strip_prefix('.').map_or(Some(("", rest)), digits)?;
        let (exponent, rest) = match rest.strip_prefix(['e', 'E']) {
            Some(signed) => (signed, digits(signed.strip_prefix(['+', '-']).unwrap_or(signed))?.1),
            None => ("", rest),
        };
        let has_leading_zero = whole.len() > 1 && whole.starts_with('0');
        (rest.is_empty() && !has_leading_zero).then_some(Decimal { whole, fraction, exponent })
    }

    /// The significant digits and the place of the point: the same for equal numbers. An exponent
    /// too long to read has no place.
    fn normal(&self) -> (String, Option<i64>) {
        let all = [self.whole, self.fraction].concat();
        let significant = all.trim_start_matches('0');
        let exponent = if self.exponent.is_empty() { Some(0) } else { self.exponent.parse().ok() };
        let point = significant.len() as i64 - self.fraction.len() as i64;
        let place = exponent.and_then(|exponent: i64| exponent.checked_add(point));
        (significant.trim_end_matches('0').to_owned(), place.filter(|_| !significant.is_empty()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_written_back_in_their_shortest_form() {
        for (literal, written) in [
            ("30.0", "30"),
            ("3E1", "30"),
            ("-0", "-0"),
            ("0e99999999999999999999", "0"),
            ("0.30000000000000004", "0.30000000000000004"),
            ("0.10000000000000001", "0.1"),
            ("-9.9999999999999992e+22", "-1e+23"),
            ("4.9406564584124654e-324", "5e-324"),
            ("9007199254740992", "9007199254740992"),
            ("1000000000000000000000", "1e+21"),
            ("0.00000012500", "1.25e-7"),
            ("5e-324", "5e-324"),
        ] {
            assert_eq!(Number::parse(literal).unwrap().to_string(), written);
        }
    }

    #[test]
    fn what_would_change_is_refused() {
        let inexact = |nearest| Err(NumberError::Inexact { nearest: Number(nearest) });
        assert_eq!(Number::validate("9007199254740993"), inexact(9007199254740992.0));
        assert_eq!(Number::validate("0.10000000000000000001"), inexact(0.1));
        assert_eq!(Number::validate("0.10000000000000002"), Ok(()));
        assert_eq!(Number::validate("0.29999999999999998"), inexact(0.3));
        assert_eq!(Number::validate("1e-999"), inexact(0.0));
        assert_eq!(Number::validate("-1e999"), Err(NumberError::TooLarge));
        for text in ["01", "1.", ".5", "+1", "1e", "1e+", "0x10", "1_000", "1.2.3", "-"] {
            assert_eq!(Number::validate(text), Err(NumberError::Malformed), "{text}");
        }
    }

    #[test]
    fn every_float_reads_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for number in (0..20_000).filter_map(|_| Number::new(f64::from_bits(rng.u64(..)))) {
            assert_eq!(Number::parse(&number.to_string()), Some(number));
            assert_eq!(Number::parse(&format!("{:.16e}", number.0)), Some(number));
        }
    }
}

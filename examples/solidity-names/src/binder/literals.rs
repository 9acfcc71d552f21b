//! As much of a literal as decides which overload takes it.

use crate::body::{Expression, Number};
use crate::elementary::Elementary;
use crate::syntax::tree;

const DIGITS_OF_AN_ADDRESS: usize = 40;

pub(super) fn number(node: tree::NumberLiteral<'_>) -> Expression {
    let text = node.digits().map_or("", |digits| digits.text());
    if let Some(digits) = text.strip_prefix("0x") {
        let mut number = Number { value: 0.0, hex_digits: 0 };
        for digit in digits.chars().filter_map(|digit| digit.to_digit(16)) {
            number.value = number.value * 16.0 + f64::from(digit);
            number.hex_digits += 1;
        }
        if number.hex_digits == DIGITS_OF_AN_ADDRESS {
            return Expression::Of(Elementary::Address);
        }
        return Expression::Number(number);
    }
    let unit = match node.unit().map_or("", |unit| unit.text()) {
        "gwei" => 1e9,
        "ether" => 1e18,
        "minutes" => 60.0,
        "hours" => 3600.0,
        "days" => 86_400.0,
        "weeks" => 604_800.0,
        _ => 1.0,
    };
    match text.replace('_', "").parse::<f64>() {
        Ok(value) => Expression::Number(Number { value: value * unit, hex_digits: 0 }),
        Err(_) => Expression::Unknown,
    }
}

pub(super) fn text(node: tree::StringLiteral<'_>) -> Expression {
    Expression::Text { length: node.pieces().map(|piece| bytes_in(piece.text())).sum() }
}

/// An escape counts as one byte.
fn bytes_in(literal: &str) -> usize {
    let Some((prefix, rest)) = literal.split_once(['"', '\'']) else { return 0 };
    if prefix == "hex" {
        return rest.bytes().filter(u8::is_ascii_hexdigit).count() / 2;
    }
    let mut position = 0;
    let mut count = 0;
    // The last byte is the closing quote.
    while position + 1 < rest.len() {
        position += match rest.as_bytes()[position..] {
            [b'\\', b'x', ..] => 4,
            [b'\\', b'u', ..] => 6,
            [b'\\', ..] => 2,
            _ => 1,
        };
        count += 1;
    }
    count
}

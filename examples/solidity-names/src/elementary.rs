//! The types that have a word of their own.

#[derive(Clone, Copy, Debug, PartialEq, Hash, sympool::Trace)]
pub enum Elementary {
    /// Payable or not: no two overloads may differ only in that.
    Address,
    Bool,
    String,
    Bytes,
    FixedBytes {
        length: u16,
    },
    Unsigned {
        bits: u16,
    },
    Signed {
        bits: u16,
    },
    FixedPoint,
}

impl Elementary {
    pub(crate) const UINT: Elementary = Elementary::Unsigned { bits: 256 };

    pub(crate) fn named(name: &str) -> Option<Elementary> {
        match name.as_bytes() {
            b"address" => Some(Elementary::Address),
            b"bool" => Some(Elementary::Bool),
            b"string" => Some(Elementary::String),
            b"bytes" => Some(Elementary::Bytes),
            b"uint" | b"uint256" => Some(Elementary::UINT),
            b"int" => Some(Elementary::Signed { bits: 256 }),
            [b'b', b'y', b't', b'e', b's', ..] => {
                Some(Elementary::FixedBytes { length: number_up_to(32, &name[5..])? })
            }
            [b'u', b'i', b'n', b't', ..] => Some(Elementary::Unsigned { bits: bits(&name[4..])? }),
            [b'i', b'n', b't', ..] => Some(Elementary::Signed { bits: bits(&name[3..])? }),
            _ => fixed_point(name),
        }
    }
}

/// `fixed` or `ufixed`, perhaps with a size such as `128x18`.
fn fixed_point(name: &str) -> Option<Elementary> {
    let size = name.strip_prefix('u').unwrap_or(name).strip_prefix("fixed")?;
    if !size.is_empty() {
        let (width, decimals) = size.split_once('x')?;
        bits(width)?;
        if decimals != "0" {
            number_up_to(80, decimals)?;
        }
    }
    Some(Elementary::FixedPoint)
}

fn bits(digits: &str) -> Option<u16> {
    number_up_to(256, digits).filter(|bits| bits % 8 == 0)
}

fn number_up_to(most: u16, digits: &str) -> Option<u16> {
    let number = digits.parse().ok()?;
    (number <= most && !digits.starts_with('0')).then_some(number)
}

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
        if !name.starts_with(['a', 'b', 'f', 'i', 's', 'u']) {
            return None;
        }
        let (stem, size) =
            name.split_at(name.find(|each: char| each.is_ascii_digit()).unwrap_or(name.len()));
        match (stem, size) {
            ("address", "") => Some(Elementary::Address),
            ("bool", "") => Some(Elementary::Bool),
            ("string", "") => Some(Elementary::String),
            ("bytes", "") => Some(Elementary::Bytes),
            ("uint", "") => Some(Elementary::UINT),
            ("int", "") => Some(Elementary::Signed { bits: 256 }),
            ("fixed" | "ufixed", "") => Some(Elementary::FixedPoint),
            ("bytes", _) => Some(Elementary::FixedBytes { length: number_up_to(32, size)? }),
            ("uint", _) => Some(Elementary::Unsigned { bits: bits(size)? }),
            ("int", _) => Some(Elementary::Signed { bits: bits(size)? }),
            ("fixed" | "ufixed", _) => {
                let (width, decimals) = size.split_once('x')?;
                let is_type = bits(width).is_some()
                    && (decimals == "0" || number_up_to(80, decimals).is_some());
                is_type.then_some(Elementary::FixedPoint)
            }
            _ => None,
        }
    }
}

fn bits(digits: &str) -> Option<u16> {
    number_up_to(256, digits).filter(|bits| bits % 8 == 0)
}

fn number_up_to(most: u16, digits: &str) -> Option<u16> {
    let number = digits.parse().ok()?;
    (number <= most && !digits.starts_with('0')).then_some(number)
}

//! The dialects of C.

use std::error::Error;
use std::fmt;
use std::str::FromStr;

/// A dialect of C, as `-std=` names it. The default is `gnu17`.
///
/// It picks the keywords, and whether `if`, `switch` and loops have scopes, which they do since C99.
/// Extensions that need no plain keyword are accepted in every dialect.
///
/// ```
/// use sympool_c::Standard;
///
/// assert_eq!("gnu2x".parse(), Ok(Standard::Gnu23));
/// assert_eq!(Standard::default().to_string(), "gnu17");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Standard {
    /// ANSI C, also called C90.
    C89,
    /// Adds `inline` and `restrict`.
    C99,
    /// Has the keywords of C99 and reserved ones.
    C11,
    /// Has the keywords of C11.
    C17,
    /// Adds `bool`, `true`, `false`, `nullptr`, `typeof`, `constexpr` and others, and lets `auto`
    /// infer a type.
    C23,
    /// C89 with `asm`, `inline` and `typeof`.
    Gnu89,
    /// C99 with `asm` and `typeof`.
    Gnu99,
    /// C11 with `asm` and `typeof`.
    Gnu11,
    /// C17 with `asm` and `typeof`.
    #[default]
    Gnu17,
    /// C23 with `asm`.
    Gnu23,
}

/// A name that is not that of a [`Standard`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseStandardError;

impl Standard {
    pub(crate) fn year(self) -> u16 {
        match self {
            Standard::C89 | Standard::Gnu89 => 1989,
            Standard::C99 | Standard::Gnu99 => 1999,
            Standard::C11 | Standard::Gnu11 => 2011,
            Standard::C17 | Standard::Gnu17 => 2017,
            Standard::C23 | Standard::Gnu23 => 2023,
        }
    }

    pub(crate) fn is_gnu(self) -> bool {
        use Standard::{Gnu11, Gnu17, Gnu23, Gnu89, Gnu99};
        matches!(self, Gnu89 | Gnu99 | Gnu11 | Gnu17 | Gnu23)
    }
}

impl FromStr for Standard {
    type Err = ParseStandardError;

    fn from_str(name: &str) -> Result<Standard, ParseStandardError> {
        Ok(match name {
            "c89" | "c90" | "iso9899:1990" | "iso9899:199409" => Standard::C89,
            "c99" | "c9x" | "iso9899:1999" => Standard::C99,
            "c11" | "c1x" | "iso9899:2011" => Standard::C11,
            "c17" | "c18" | "iso9899:2017" | "iso9899:2018" => Standard::C17,
            "c23" | "c2x" | "iso9899:2024" => Standard::C23,
            "gnu89" | "gnu90" => Standard::Gnu89,
            "gnu99" | "gnu9x" => Standard::Gnu99,
            "gnu11" | "gnu1x" => Standard::Gnu11,
            "gnu17" | "gnu18" => Standard::Gnu17,
            "gnu23" | "gnu2x" => Standard::Gnu23,
            _ => return Err(ParseStandardError),
        })
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:02}", if self.is_gnu() { "gnu" } else { "c" }, self.year() % 100)
    }
}

impl fmt::Display for ParseStandardError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected c89, c99, c11, c17 or c23, or one of those with gnu for c")
    }
}

impl Error for ParseStandardError {}

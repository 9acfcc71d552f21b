//! Names interned once for the whole process.

use core::cmp::Ordering;
use core::fmt;
use std::sync::LazyLock;

use crate::{InternError, SharedPool, Symbol, Trace, Tracer};

static QUARKS: LazyLock<SharedPool> = LazyLock::new(SharedPool::new);

/// A name interned for the life of the process: 4 bytes that need no pool at hand, like GLib's quarks.
///
/// Quarks are never freed, so keep them for a bounded set of names, not for users' input. They are equal and hash
/// as integers, and sort, print and serialize as text. No other part of sympool uses their table.
///
/// ```
/// # use sympool_intern::{Quark, quark};
/// let signal = Quark::new("clicked");
/// assert_eq!(signal, quark!("clicked"));
/// assert_eq!(signal, "clicked");
/// assert_eq!(Quark::get("never interned"), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[doc(alias("global", "ustr"))]
pub struct Quark(Symbol);

/// The [`Quark`] for a constant string, looked up only the first time that this place in the code runs.
#[macro_export]
macro_rules! quark {
    ($text:expr $(,)?) => {{
        static QUARK: ::std::sync::LazyLock<$crate::Quark> =
            ::std::sync::LazyLock::new(|| $crate::Quark::from_static(const { $text }));
        *QUARK
    }};
}

impl Quark {
    /// The quark for `name`, which is copied if it is new.
    ///
    /// # Panics
    ///
    /// If a [built-in limit](crate::Pool::try_intern) refuses the name.
    #[track_caller]
    pub fn new(name: &str) -> Quark {
        Quark(QUARKS.intern(name))
    }

    /// The quark for `name`, which is copied if it is new.
    ///
    /// # Errors
    ///
    /// If a [built-in limit](crate::Pool::try_intern) refuses the name.
    pub fn try_new(name: &str) -> Result<Quark, InternError> {
        QUARKS.try_intern(name).map(Quark)
    }

    /// The quark for `name`, which is not copied.
    ///
    /// # Panics
    ///
    /// If a [built-in limit](crate::Pool::try_intern) refuses the name.
    pub fn from_static(name: &'static str) -> Quark {
        Quark(QUARKS.try_intern_static(name).unwrap_or_else(|error| error.raise()))
    }

    /// The quark for `name` if there is one already.
    pub fn get(name: &str) -> Option<Quark> {
        QUARKS.get(name).map(Quark)
    }

    /// The text. This takes no lock.
    #[inline]
    pub fn as_str(self) -> &'static str {
        QUARKS.resolve(self.0)
    }
}

impl AsRef<str> for Quark {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq<str> for Quark {
    fn eq(&self, text: &str) -> bool {
        self.as_str() == text
    }
}

impl PartialEq<&str> for Quark {
    fn eq(&self, text: &&str) -> bool {
        self.as_str() == *text
    }
}

impl PartialOrd for Quark {
    fn partial_cmp(&self, other: &Quark) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Quark {
    fn cmp(&self, other: &Quark) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl fmt::Display for Quark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for Quark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Quark({:?})", self.as_str())
    }
}

/// A quark is in no pool that can be purged.
impl Trace for Quark {
    fn trace(&self, _tracer: &mut Tracer<'_>) {}
}

#[cfg(feature = "serde")]
impl serde::Serialize for Quark {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Quark {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Quark, D::Error> {
        Quark::try_new(&alloc::string::String::deserialize(deserializer)?)
            .map_err(serde::de::Error::custom)
    }
}

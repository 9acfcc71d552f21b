//! Handles through serde. The pools and maps are in the modules below.

mod maps;
mod pools;
pub(crate) mod runs;
#[cfg(feature = "std")]
mod text;

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::id::Id;
use crate::{ByteSymbol, Symbol, ValueId};

/// As its [bits](Symbol::to_bits), which mean something only beside their pool, or as text inside `Pool::named`.
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "std")]
        if crate::named::is_writing_names() {
            let written = crate::named::with_name(*self, |name| serializer.serialize_str(name));
            return written.unwrap_or_else(|| {
                Err(serde::ser::Error::custom(format_args!(
                    "{self:?} has no name: it was purged, or is from another pool"
                )))
            });
        }
        serializer.serialize_u32(self.to_bits())
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Symbol, D::Error> {
        #[cfg(feature = "std")]
        if text::is_reading_names() {
            return deserializer.deserialize_str(text::NameVisitor);
        }
        deserialize_id(deserializer, "a symbol").map(Symbol)
    }
}

/// As a number, which means something only beside its pool.
impl Serialize for ByteSymbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.0.bits())
    }
}

impl<'de> Deserialize<'de> for ByteSymbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<ByteSymbol, D::Error> {
        deserialize_id(deserializer, "a symbol").map(ByteSymbol)
    }
}

/// As a number, which means something only beside its pool.
impl<T> Serialize for ValueId<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.id.bits())
    }
}

impl<'de, T> Deserialize<'de> for ValueId<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<ValueId<T>, D::Error> {
        deserialize_id(deserializer, "the id of a value").map(ValueId::new)
    }
}

fn deserialize_id<'de, D: Deserializer<'de>>(
    deserializer: D,
    expected: &str,
) -> Result<Id, D::Error> {
    let bits = u32::deserialize(deserializer)?;
    Id::from_bits(bits)
        .ok_or_else(|| Error::invalid_value(Unexpected::Unsigned(bits.into()), &expected))
}

//! The outermost record of a saved table, whose fields depend on its version.
//!
//! Version 2 is version 1 and a last field, so formats that go by position read both. A table is written as version 1
//! if that can hold it.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::extension::Extension;
use crate::describe::Stamp;

const NAME: &str = "SymbolTable";
const FIELDS: &[&str] = &["version", "stamp", "files", "extensions"];

pub(super) struct SavedTable<F> {
    pub(super) stamp: Stamp,
    pub(super) files: Vec<Option<F>>,
    pub(super) extensions: Vec<Extension>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Stamp,
    Files,
    Extensions,
    #[serde(other)]
    Other,
}

impl<F: Serialize> Serialize for SavedTable<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_extended = !self.extensions.is_empty();
        let mut fields = serializer.serialize_struct(NAME, 3 + usize::from(is_extended))?;
        fields.serialize_field("version", &(1 + u32::from(is_extended)))?;
        fields.serialize_field("stamp", &self.stamp)?;
        fields.serialize_field("files", &self.files)?;
        if is_extended {
            fields.serialize_field("extensions", &self.extensions)?;
        }
        fields.end()
    }
}

impl<'de, F: Deserialize<'de>> Deserialize<'de> for SavedTable<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(NAME, FIELDS, Fields(PhantomData))
    }
}

struct Fields<F>(PhantomData<F>);

impl<'de, F: Deserialize<'de>> Visitor<'de> for Fields<F> {
    type Value = SavedTable<F>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a symbol table")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<SavedTable<F>, A::Error> {
        let is_extended = is_extended(required(fields.next_element()?, "version")?)?;
        let stamp = required(fields.next_element()?, "stamp")?;
        let files = required(fields.next_element()?, "files")?;
        let extensions =
            if is_extended { required(fields.next_element()?, "extensions")? } else { Vec::new() };
        Ok(SavedTable { stamp, files, extensions })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<SavedTable<F>, A::Error> {
        let mut extended = None;
        let mut stamp = None;
        let mut files = None;
        let mut extensions = None;
        while let Some(field) = fields.next_key()? {
            let is_repeated = match field {
                Field::Version => extended.replace(is_extended(fields.next_value()?)?).is_some(),
                Field::Stamp => stamp.replace(fields.next_value()?).is_some(),
                Field::Files => files.replace(fields.next_value()?).is_some(),
                Field::Extensions => extensions.replace(fields.next_value()?).is_some(),
                Field::Other => fields.next_value().map(|IgnoredAny| false)?,
            };
            if is_repeated {
                return Err(A::Error::duplicate_field(FIELDS[field as usize]));
            }
        }
        let extensions = match (required(extended, "version")?, extensions) {
            (true, extensions) => required(extensions, "extensions")?,
            (false, None) => Vec::new(),
            (false, Some(_)) => {
                return Err(A::Error::custom("a symbol table of version 1 has no extensions"));
            }
        };
        Ok(SavedTable {
            stamp: required(stamp, "stamp")?,
            files: required(files, "files")?,
            extensions,
        })
    }
}

fn is_extended<E: Error>(version: u32) -> Result<bool, E> {
    match version {
        1 | 2 => Ok(version == 2),
        _ => Err(E::custom(format_args!(
            "the symbol table has format version {version}, and this release reads versions 1 and 2"
        ))),
    }
}

fn required<T, E: Error>(value: Option<T>, field: &'static str) -> Result<T, E> {
    value.ok_or_else(|| E::missing_field(field))
}

//! Types as they are written.

use sympool::scope::ReferenceId;

use super::{Name, STARTS_PATH, Walk};
use crate::elementary::Elementary;
use crate::meaning::{EXTERNAL, Length, Location, Signature, VARIABLE, Variable, Written};
use crate::syntax::tree::{self, Type};
use crate::syntax::{Kind, Untyped};

/// The only other texts here are `address payable`, and the `payable` of `payable(x)`.
pub(super) fn elementary(text: &str) -> Written {
    Written::Elementary(Elementary::named(text).unwrap_or(Elementary::Address))
}

impl Walk<'_> {
    /// Records each segment, and gives the last.
    pub(super) fn path(&mut self, path: tree::Path<'_>) -> Option<ReferenceId> {
        let mut last = None;
        for name in path.segments().filter_map(|segment| Name::of(Some(segment))) {
            let usage = match last {
                Some(before) => name.usage().member_of(before),
                None => name.usage().skipping(VARIABLE | EXTERNAL).tag(STARTS_PATH),
            };
            last = Some(self.record(usage));
        }
        last
    }

    pub(super) fn written(&mut self, written: Option<Type<'_>>) -> Written {
        match written {
            Some(Type::ElementaryType(words)) => elementary(words.text()),
            Some(Type::Path(path)) => self.path(path).map_or(Written::Unknown, Written::Named),
            Some(Type::ArrayType(array)) => {
                Written::Array(Box::new(self.written(array.operand())), self.length(array.length()))
            }
            Some(Type::MappingType(mapping)) => {
                let key = self.written(mapping.key().and_then(|key| key.written()));
                let value = self.written(mapping.value().and_then(|value| value.written()));
                Written::Mapping(Box::new(key), Box::new(value))
            }
            Some(Type::FunctionType(function)) => Written::Function(Box::new(
                self.signature(function.parameters(), function.results()),
            )),
            None => Written::Unknown,
        }
    }

    pub(super) fn variable(
        &mut self,
        written: Option<Type<'_>>,
        location: Option<Untyped<'_>>,
        name: Option<tree::Name<'_>>,
    ) -> Variable {
        let location = match location.map(|word| word.kind()) {
            Some(Kind::StorageKeyword) => Location::Storage,
            Some(Kind::CalldataKeyword) => Location::Calldata,
            _ => Location::Memory,
        };
        Variable {
            name: name.and_then(|name| name.symbol()),
            written: self.written(written),
            location,
        }
    }

    pub(super) fn parameter(&mut self, parameter: tree::Parameter<'_>) -> Variable {
        self.variable(parameter.written(), parameter.location(), parameter.name())
    }

    pub(super) fn signature<'t>(
        &mut self,
        parameters: impl Iterator<Item = tree::Parameter<'t>>,
        results: impl Iterator<Item = tree::Parameter<'t>>,
    ) -> Signature {
        Signature {
            parameters: parameters.map(|parameter| self.parameter(parameter)).collect(),
            returns: results.map(|result| self.parameter(result)).collect(),
        }
    }

    fn length(&mut self, length: Option<tree::Expression<'_>>) -> Length {
        self.unneeded(length);
        match length {
            Some(length) => length.text().parse().map_or(Length::Computed, Length::Fixed),
            None => Length::Dynamic,
        }
    }
}

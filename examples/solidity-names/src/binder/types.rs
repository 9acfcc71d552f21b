//! Types as they are written.

use sympool::scope::ReferenceId;

use super::{Name, Node, STARTS_PATH, Walk, children, has_keyword, label};
use crate::elementary::Elementary;
use crate::meaning::{EXTERNAL, Length, Location, Signature, VARIABLE, Variable, Written};
use crate::syntax::{Kind, keyword};

pub(super) fn first_type(node: Node<'_>) -> Option<Node<'_>> {
    node.children().find(|child| {
        matches!(
            child.kind(),
            Kind::Elementary
                | Kind::Path
                | Kind::ArrayType
                | Kind::MappingType
                | Kind::FunctionType
        )
    })
}

impl Walk<'_> {
    /// Records each segment, and gives the last.
    pub(super) fn path(&mut self, node: Node<'_>) -> Option<ReferenceId> {
        let mut last = None;
        for name in node.children().filter_map(Name::of) {
            let usage = match last {
                Some(before) => name.usage().member_of(before),
                None => name.usage().skipping(VARIABLE | EXTERNAL).tag(STARTS_PATH),
            };
            last = Some(self.record(usage));
        }
        last
    }

    pub(super) fn written(&mut self, node: Node<'_>) -> Written {
        match node.kind() {
            // The only other word here is the `payable` of `payable(x)`.
            Kind::Elementary => {
                Written::Elementary(Elementary::named(node.text()).unwrap_or(Elementary::Address))
            }
            Kind::Path => self.path(node).map_or(Written::Unknown, Written::Named),
            Kind::ArrayType => Written::Array(Box::new(self.type_in(node)), self.length(node)),
            Kind::MappingType => {
                let mut parts = children(node, Kind::Variable).map(|part| self.type_in(part));
                let key = parts.next().unwrap_or_default();
                let value = parts.next().unwrap_or_default();
                Written::Mapping(Box::new(key), Box::new(value))
            }
            Kind::FunctionType => Written::Function(Box::new(self.signature(node))),
            _ => Written::Unknown,
        }
    }

    pub(super) fn type_in(&mut self, node: Node<'_>) -> Written {
        first_type(node).map_or(Written::Unknown, |written| self.written(written))
    }

    pub(super) fn variable(&mut self, node: Node<'_>) -> Variable {
        let location = if has_keyword(node, keyword::STORAGE) {
            Location::Storage
        } else if has_keyword(node, keyword::CALLDATA) {
            Location::Calldata
        } else {
            Location::Memory
        };
        Variable {
            name: label(node).map(|name| name.symbol),
            written: self.type_in(node),
            location,
        }
    }

    pub(super) fn signature(&mut self, node: Node<'_>) -> Signature {
        Signature {
            parameters: self.variables(node, Kind::Parameters),
            returns: self.variables(node, Kind::Returns),
        }
    }

    fn variables(&mut self, node: Node<'_>, list: Kind) -> Vec<Variable> {
        let Some(list) = node.child(list) else { return Vec::new() };
        children(list, Kind::Variable).map(|variable| self.variable(variable)).collect()
    }

    fn length(&mut self, array: Node<'_>) -> Length {
        let Some(length) = array.children().skip(1).find(|child| !child.is_token()) else {
            return Length::Dynamic;
        };
        self.code(length);
        length.text().parse().map_or(Length::Computed, Length::Fixed)
    }
}

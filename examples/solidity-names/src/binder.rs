//! Tells the symbol table what a tree declares and uses, and keeps its expressions.

mod assembly;
mod code;
mod declarations;
mod documentation;
mod literals;
mod types;

use sympool::Symbol;
use sympool::scope::{BindingId, Declaration, Edge, ReferenceId, TextRange, TextSize, Use};
use sympool::workspace::Binder;

use crate::body::{Bodies, Body};
use crate::meaning::{Using, Written};
use crate::syntax::Kind;
use crate::{Meaning, Namespace, Solidity};

type Node<'t> = sympool::syntax::Element<'t, Kind>;

// The tags of a use.
pub(crate) const IN_ASSEMBLY: u32 = 1;
pub(crate) const STARTS_PATH: u32 = 2;

/// A name that is written in the file.
#[derive(Clone, Copy)]
struct Name {
    symbol: Symbol,
    range: TextRange,
}

struct Walk<'a> {
    file: Binder<'a, Solidity>,
    /// That of the contract which is being bound, or else of the file.
    body: Body,
    contracts: Vec<(BindingId, Body)>,
    /// Their types may be declared further on.
    global_usings: Vec<Using>,
    /// Where the last declaration has ended, and so the comments of the next may start.
    last_end: TextSize,
}

pub(crate) fn bind(file: Binder<'_, Solidity>, root: Node<'_>) -> Bodies {
    let mut walk = Walk {
        file,
        body: Body::default(),
        contracts: Vec::new(),
        global_usings: Vec::new(),
        last_end: TextSize::new(0),
    };
    for child in root.children() {
        walk.declaration(child);
    }
    walk.attach_global_usings();
    Bodies { outside: walk.body, contracts: walk.contracts }
}

impl Walk<'_> {
    /// Whatever a file imports, it also passes on.
    fn import(&mut self, node: Node<'_>) {
        let source = match node.child(Kind::String) {
            Some(path) => {
                self.file.imports.add(path.text().trim_matches(['"', '\'']), path.range())
            }
            None => None,
        };
        if let Some(name) = label(node) {
            self.declare(
                name.declaration(Meaning::Module).with_members(source).hoisted().exported(),
            );
        } else if node.child(Kind::ImportItem).is_none() {
            // At rank 0, the file's own functions overload those that it imports, and do not hide them.
            self.file.names.add_edge(Edge::new(source, node.range()).rank(0).exported());
        }
        for item in children(node, Kind::ImportItem) {
            let (Some(original), Some(alias)) = (label(item), labels(item).last()) else {
                continue;
            };
            let path = self.file.names.record(original.usage().member_of(source));
            self.declare(alias.declaration(Meaning::Import).alias_of(path).hoisted().exported());
        }
    }

    fn using(&mut self, node: Node<'_>) {
        let target = types::first_type(node).map(|written| self.written(written));
        for item in children(node, Kind::UsingItem) {
            let Some(path) = item.child(Kind::Path).and_then(|path| self.path(path)) else {
                continue;
            };
            let operator =
                item.child(Kind::Operator).map(|sign| self.file.pool.intern(sign.text()));
            let using = Using { path, operator, target: target.clone() };
            if node.child(Kind::Global).is_some() {
                self.global_usings.push(using);
            } else {
                self.body.usings.push(using);
            }
        }
    }

    /// They hold wherever their type goes, so they are kept with it. It must be declared in this file.
    fn attach_global_usings(&mut self) {
        for using in std::mem::take(&mut self.global_usings) {
            let Some(Written::Named(path)) = using.target else { continue };
            let name = self.file.names.table().reference(path).name();
            let Some(target) = self.file.names.scope().get(Namespace::Ordinary, name) else {
                continue;
            };
            let target = target.id();
            match &mut self.file.names[target] {
                Meaning::Struct(usings) | Meaning::Enum(usings) | Meaning::ValueType(usings, _) => {
                    usings.push(using)
                }
                _ => self.body.usings.push(using),
            }
        }
    }

    /// Functions and events overload their own kind. An import may be either, which is checked once it is resolved.
    fn declare(&mut self, declaration: Declaration<Solidity>) -> BindingId {
        self.file.declare_or_overload(declaration, |earlier, new| match (earlier, new) {
            (Meaning::Import, _) | (_, Meaning::Import) | (Meaning::Module, Meaning::Module) => {
                true
            }
            (Meaning::Callable(earlier), _) => new.is(earlier.kind) && new.can_be_overloaded(),
            _ => false,
        })
    }

    fn record(&mut self, usage: Use<Solidity>) -> ReferenceId {
        self.file.names.record(usage)
    }
}

impl Name {
    /// The first name that stands directly in a node.
    fn within(node: Node<'_>) -> Option<Name> {
        Name::of(node.child(Kind::Name)?)
    }

    fn of(token: Node<'_>) -> Option<Name> {
        Some(Name { symbol: token.symbol()?, range: token.range() })
    }

    fn declaration(self, meaning: Meaning) -> Declaration<Solidity> {
        Declaration::new(Namespace::Ordinary, self.symbol, self.range, meaning)
    }

    fn usage(self) -> Use<Solidity> {
        Use::new(Namespace::Ordinary, self.symbol, self.range)
    }
}

fn children(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(move |child| child.kind() == kind)
}

/// The names that a node declares.
fn labels(node: Node<'_>) -> impl Iterator<Item = Name> {
    children(node, Kind::Label).filter_map(Name::within)
}

fn label(node: Node<'_>) -> Option<Name> {
    Name::within(node.child(Kind::Label)?)
}

fn has_keyword(node: Node<'_>, keyword: Symbol) -> bool {
    node.children().any(|child| child.symbol() == Some(keyword))
}

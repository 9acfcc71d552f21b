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
use crate::syntax::{Untyped, tree};
use crate::{Meaning, Namespace, Solidity};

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

pub(crate) fn bind(file: Binder<'_, Solidity>, root: tree::File<'_>) -> Bodies {
    let mut walk = Walk {
        file,
        body: Body::default(),
        contracts: Vec::new(),
        global_usings: Vec::new(),
        last_end: TextSize::new(0),
    };
    for declaration in root.declarations() {
        walk.declaration(declaration);
    }
    walk.attach_global_usings();
    Bodies { outside: walk.body, contracts: walk.contracts }
}

impl Walk<'_> {
    /// Whatever a file imports, it also passes on.
    fn import(&mut self, import: tree::Import<'_>) {
        let source = match import.path() {
            Some(path) => {
                self.file.imports.add(path.text().trim_matches(['"', '\'']), path.range())
            }
            None => None,
        };
        if let Some(name) = Name::of(import.alias()) {
            self.declare(
                name.declaration(Meaning::Module).with_members(source).hoisted().exported(),
            );
        } else if import.items().next().is_none() {
            // At rank 0, the file's own functions overload those that it imports, and do not hide them.
            self.file.names.add_edge(Edge::new(source, import.range()).rank(0).exported());
        }
        for item in import.items() {
            let Some(original) = Name::of(item.original()) else { continue };
            let alias = Name::of(item.alias()).unwrap_or(original);
            let path = self.file.names.record(original.usage().member_of(source));
            self.declare(alias.declaration(Meaning::Import).alias_of(path).hoisted().exported());
        }
    }

    fn using(&mut self, node: tree::Using<'_>) {
        let target = node.target().map(|written| self.written(Some(written)));
        for item in node.items() {
            let Some(path) = item.path().and_then(|path| self.path(path)) else { continue };
            let operator = item.sign().map(|sign| self.file.pool.intern(sign.text()));
            let using = Using { path, operator, target: target.clone() };
            if node.global() {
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

    /// A name, or a keyword that stands for one, such as `constructor`.
    fn word(&mut self, token: Option<Untyped<'_>>) -> Option<Name> {
        let token = token?;
        let symbol = token.symbol().unwrap_or_else(|| self.file.pool.intern(token.text()));
        Some(Name { symbol, range: token.range() })
    }
}

impl Name {
    fn of(token: Option<tree::Name<'_>>) -> Option<Name> {
        Some(Name { symbol: token?.symbol()?, range: token?.range() })
    }

    fn declaration(self, meaning: Meaning) -> Declaration<Solidity> {
        Declaration::new(Namespace::Ordinary, self.symbol, self.range, meaning)
    }

    fn usage(self) -> Use<Solidity> {
        Use::new(Namespace::Ordinary, self.symbol, self.range)
    }
}

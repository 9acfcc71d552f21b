//! The types that a language brings to the table.

use std::fmt::Debug;
use std::hash::Hash;

use sympool_intern::{Symbol, Tracer};

use super::Rule;

/// The types that a language keeps in its [`SymbolTable`](crate::SymbolTable). Use `()` for any that you do not need.
///
/// The table is [`Trace`](sympool_intern::Trace) when `ScopeKind` and `Data` are. If a namespace holds a
/// symbol, also implement [`trace_namespace`](Language::trace_namespace).
pub trait Language: 'static {
    /// Keeps apart names that are spelled alike, such as types and values.
    ///
    /// Each namespace in use costs an array of up to 1 MiB, so this should be a plain enum.
    /// The members of a type belong in a scope of their own, not in a namespace of their own.
    type Namespace: Copy + Eq + Hash + Debug;

    /// What opened a scope: a file, a function, a block.
    type ScopeKind: Copy + Debug;

    /// What the language knows about a binding: its kind, type or value.
    type Data;

    /// How lookups pass a kind of scope, by namespace. By default they pass every scope freely.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// #[derive(Clone, Copy, Debug)]
    /// enum Kind { Module, Class, Function }
    ///
    /// struct Python;
    /// impl Language for Python {
    ///     type Namespace = ();
    ///     type ScopeKind = Kind;
    ///     type Data = ();
    ///
    ///     fn rules(kind: Kind) -> &'static [((), Rule)] {
    ///         if let Kind::Class = kind { &[((), Rule::Skipped)] } else { &[] }
    ///     }
    /// }
    ///
    /// let (x, mut table) = (Pool::new().intern("x"), SymbolTable::<Python>::new());
    /// let file = table.add_file(Kind::Module);
    /// let mut builder = table.build(file);
    /// builder.enter_scope(Kind::Class, 0.into());
    /// builder.declare(Declaration::new((), x, TextRange::default(), ())).unwrap();
    /// assert!(builder.lookup((), x).is_ok());
    /// builder.enter_scope(Kind::Function, 0.into());
    /// assert!(builder.lookup((), x).is_err());
    /// ```
    #[inline]
    fn rules(_kind: Self::ScopeKind) -> &'static [(Self::Namespace, Rule)]
    where
        Self: Sized,
    {
        &[]
    }

    /// Traces the symbols inside a namespace, so that a purge with the table as a root keeps them. By default there
    /// are none.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol, Trace, Tracer};
    /// # use sympool_scope::*;
    /// struct Markup;
    /// impl Language for Markup {
    ///     type Namespace = Symbol;
    ///     type ScopeKind = ();
    ///     type Data = ();
    ///
    ///     fn trace_namespace(dialect: &Symbol, tracer: &mut Tracer<'_>) {
    ///         dialect.trace(tracer);
    ///     }
    /// }
    ///
    /// let (mut pool, mut table) = (Pool::new(), SymbolTable::<Markup>::new());
    /// let (svg, rect, file) = (pool.intern("svg"), pool.intern("rect"), table.add_file(()));
    /// table.build(file).declare(Declaration::new(svg, rect, TextRange::default(), ())).unwrap();
    /// assert_eq!(pool.purge(&table).kept, 2);
    /// ```
    #[inline]
    fn trace_namespace(_namespace: &Self::Namespace, _tracer: &mut Tracer<'_>)
    where
        Self: Sized,
    {
    }
}

/// A name in its namespace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name<N> {
    pub(crate) namespace: N,
    pub(crate) symbol: Symbol,
}

impl<N> Name<N> {
    #[inline(always)]
    pub(crate) fn new(namespace: N, symbol: Symbol) -> Name<N> {
        Name { namespace, symbol }
    }
}

//! What a name means at some place.

use sympool_intern::Symbol;
use text_size::TextSize;

use crate::describe::{Language, Reach, Unresolved};
use crate::resolve::{Audience, Origin, Query};
use crate::table::{Binding, File, Scope};

impl<'t, L: Language> File<'t, L> {
    /// What a name would mean if it were written at an offset.
    ///
    /// # Errors
    ///
    /// If no binding of the name is visible there, or several imports offer one.
    pub fn lookup_at(
        self,
        offset: TextSize,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        Query { up_to: offset, ..Query::new(self.scope_at(offset), namespace) }.binding(name)
    }

    /// Each name that [`lookup_at`](Self::lookup_at) would resolve at an offset, with its binding:
    /// innermost first, imports last. The name differs from the binding's after an alias.
    #[doc(alias = "completion")]
    pub fn visible_at(
        self,
        offset: TextSize,
        namespace: L::Namespace,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        self.visible_by(offset, namespace, 0, |_| 0)
    }

    /// The same names, in the manner of [`Reference::alternatives_by`](crate::Reference::alternatives_by), for a use
    /// that [passes over](crate::Use::skipping) some marks.
    #[doc(hidden)]
    pub fn visible_by(
        self,
        offset: TextSize,
        namespace: L::Namespace,
        skipped: u8,
        rank: impl FnMut(Symbol) -> u8,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        Query { up_to: offset, skipped, ..Query::new(self.scope_at(offset), namespace) }
            .alternatives(rank)
    }

    /// What another file gets if it imports a name from this one, as for `module.name`.
    ///
    /// # Errors
    ///
    /// If this file does not export the name, or passes on several bindings of it.
    pub fn export(
        self,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        let origin = Origin::Member(self.id.into());
        Query { origin, audience: Audience::ANYONE, ..Query::new(self.root(), namespace) }
            .binding(name)
    }
}

impl<'t, L: Language> Scope<'t, L> {
    /// Looks for a name in this scope, those around it and their edges, whatever the order of
    /// declaration. [`File::lookup_at`] respects that order.
    ///
    /// # Errors
    ///
    /// If nothing binds the name, or several imports do.
    pub fn lookup(
        self,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        Query::new(self, namespace).binding(name)
    }

    /// What `owner.name` would mean if it were written in this scope. A type checker can ask this for the type of a
    /// value, and record the answer with [`Builder::refer_to`](crate::Builder::refer_to).
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let [account, name, pin] = ["Account", "name", "pin"].map(|name| pool.intern(name));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let (file, range) = (table.add_file(()), TextRange::default());
    /// // class Account { public name; private pin }
    /// let mut builder = table.build(file);
    /// let class = builder.declare(Declaration::new((), account, range, ())).unwrap();
    /// let body = builder.enter_scope_of(class, (), 0.into());
    /// builder.declare(Declaration::new((), name, range, ()).exported()).unwrap();
    /// let secret = builder.declare(Declaration::new((), pin, range, ()).exported_to(body)).unwrap();
    /// builder.finish();
    ///
    /// let (outside, class) = (table.file(file).root(), table.binding(class));
    /// assert_eq!(outside.member_of(class, (), pin), Err(Unresolved::Private(secret)));
    /// assert_eq!(outside.members_of(class, ()).count(), 1);
    /// assert_eq!(table.scope(body).members_of(class, ()).count(), 2);
    /// ```
    ///
    /// # Errors
    ///
    /// If `owner` has no such member that can be seen from here, or several.
    pub fn member_of(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        self.query_into(owner, namespace)?.binding(name)
    }

    /// Each name that [`member_of`](Self::member_of) would resolve, with its binding: the completions after a `.`.
    pub fn members_of(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        self.members_by(owner, namespace, |_| 0)
    }

    /// The same names, in the manner of [`Reference::alternatives_by`](crate::Reference::alternatives_by).
    #[doc(hidden)]
    pub fn members_by(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
        rank: impl FnMut(Symbol) -> u8,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        let query = self.query_into(owner, namespace);
        query.map(|query| query.alternatives(rank)).into_iter().flatten()
    }

    fn query_into(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
    ) -> Result<Query<'t, L>, Unresolved> {
        let origin = Origin::Member(owner.target().members_place()?);
        Ok(Query { origin, ..Query::new(self, namespace) })
    }
}

impl<'t, L: Language> Binding<'t, L> {
    /// The last binding that aliases lead to from this one. That is an alias itself only if its path is unresolved.
    pub fn target(self) -> Self {
        self.alias_of().and_then(|path| path.found()).unwrap_or(self)
    }

    /// The binding that the name would mean here without this one and its overloads, for a lint
    /// against shadowing.
    pub fn shadowed(self) -> Option<Self> {
        let oldest = self.overloads().last()?;
        if let Some(earlier) = oldest.earlier_namesake() {
            return Some(earlier);
        }
        let query = Query {
            origin: Origin::Past(self.scope()),
            up_to: self.range().start(),
            ..Query::new(self.scope(), self.namespace())
        };
        let hidden = query.answer(self.name()).ok()?.direct;
        (hidden != self && self.reach() != Reach::Outside).then_some(hidden)
    }
}

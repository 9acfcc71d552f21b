//! How lookups pass a kind of scope.

use super::Language;

/// What a kind of scope does to the names of one namespace. [`Language::rules`] has an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Lookups end here, and see only the file's [preludes](crate::Import::prelude) beyond: a module in Rust, or a
    /// function for labels.
    Sealed,
    /// The scopes inside it pass over its names: a class in Python.
    Skipped,
    /// It may not share a name with the scope around it: a function's body with its parameters. A rename keeps to this.
    /// Declaring does not check it, but [`Binding::shadowed`](crate::Binding::shadowed) finds such a pair.
    Joined,
}

impl Rule {
    #[inline(always)]
    pub(crate) fn holds<L: Language>(self, kind: L::ScopeKind, namespace: L::Namespace) -> bool {
        L::rules(kind).contains(&(namespace, self))
    }
}

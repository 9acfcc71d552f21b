//! The table, and views of what it stores. Nothing here resolves a name.

mod binding;
mod file;
mod given;
mod items;
mod memory;
mod packages;
mod reference;
mod scope;
mod slot;
mod symbol_table;
mod users;

pub use self::binding::Binding;
pub use self::file::File;
pub(crate) use self::items::{Item, Items};
pub use self::reference::Reference;
pub use self::scope::Scope;
pub(crate) use self::scope::Shelf;
pub(crate) use self::slot::{FileSlot, Lending, Spares};
pub use self::symbol_table::SymbolTable;
pub(crate) use self::users::{Through, Ties};

/// Makes types that borrow a table `Copy`. `derive` would ask that of the language.
macro_rules! copy {
    ($($name:ident<$($life:lifetime),*>),*) => {$(
        impl<L: Language> Clone for $name<$($life,)* L> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<L: Language> Copy for $name<$($life,)* L> {}
    )*};
}

/// Makes a view `Copy`, and equal to the views with its id.
macro_rules! view_traits {
    ($view:ident) => {
        super::copy!($view<'_>);

        impl<L: Language> PartialEq for $view<'_, L> {
            fn eq(&self, other: &Self) -> bool {
                self.id() == other.id()
            }
        }

        impl<L: Language> Eq for $view<'_, L> {}

        impl<L: Language> std::hash::Hash for $view<'_, L> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.id().hash(state);
            }
        }
    };
}

pub(crate) use copy;
use view_traits;

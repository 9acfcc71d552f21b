//! Names that a pool starts with, whose symbols are constants.

use crate::id::Id;
use crate::symbol::Symbol;

/// Declares names, such as keywords, whose symbols are constants that work in `match` and are never purged.
///
/// It makes a module with one constant for each name, and `ALL`, the [`Predefined`] set to make the pool with. The
/// constants hold for every pool made with that set. A keyword `all` needs a constant of another name.
///
/// ```
/// # use sympool_intern::{Pool, predefined};
/// predefined! {
///     pub mod keyword {
///         IF = "if",
///         ELSE = "else",
///     }
/// }
///
/// let mut pool = Pool::with_predefined(keyword::ALL);
/// assert!(matches!(pool.intern("else"), keyword::ELSE));
/// pool.clear();
/// assert_eq!(pool.resolve(keyword::IF), "if");
/// ```
#[macro_export]
macro_rules! predefined {
    (
        $(#[$module_attribute:meta])*
        $visibility:vis mod $module:ident {
            $($(#[doc = $doc:expr])* $constant:ident = $text:literal),+ $(,)?
        }
    ) => {
        $(#[$module_attribute])*
        #[allow(dead_code, unreachable_pub, non_camel_case_types, clippy::upper_case_acronyms)]
        $visibility mod $module {
            enum Position { $($constant),+ }

            /// All the names of this module, to make a pool with.
            pub const ALL: $crate::Predefined = $crate::Predefined::new(&[$($text),+]);
            $(
                $(#[doc = $doc])*
                #[doc = concat!("`", $text, "`")]
                pub const $constant: $crate::Symbol = ALL.symbol(Position::$constant as usize);
            )+
        }
    };
}

/// A list of names that come first in a pool, so that their symbols are known at compile time.
///
/// [`predefined!`] makes one, and names its symbols.
///
/// ```
/// # use sympool_intern::{Pool, Predefined};
/// const TYPES: Predefined = Predefined::new(&["int", "bool"]);
/// assert_eq!(Pool::with_predefined(TYPES).get("bool"), Some(TYPES.symbol(1)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Predefined {
    names: &'static [&'static str],
}

impl Predefined {
    /// The empty list.
    pub const NONE: Predefined = Predefined::new(&[]);

    /// A list of these names, which must all differ.
    pub const fn new(names: &'static [&'static str]) -> Predefined {
        Predefined { names }
    }

    /// The names, in the order of their symbols.
    pub const fn names(self) -> &'static [&'static str] {
        self.names
    }

    /// The symbol of the name at `position`.
    ///
    /// # Panics
    ///
    /// If the list is not that long.
    #[inline]
    pub const fn symbol(self, position: usize) -> Symbol {
        assert!(position < self.names.len(), "no predefined name at this position");
        Symbol(Id::new(position, 1))
    }

    /// Whether `symbol` is one of these, given that it is from a pool made with them.
    #[inline]
    pub const fn contains(self, symbol: Symbol) -> bool {
        symbol.index() < self.names.len()
    }
}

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
///
/// Each set numbers its names from zero, so the constants of two sets must not meet in one pool. To combine them, let
/// one extend the other. Its `ALL` then starts with the other's names, and the constants of both hold.
///
/// ```
/// # use sympool_intern::{Pool, predefined};
/// predefined! { mod keyword { IF = "if" } }
/// predefined! { mod builtin extends keyword { INT = "int" } }
///
/// let pool = Pool::with_predefined(builtin::ALL);
/// assert_eq!([&pool[keyword::IF], &pool[builtin::INT]], ["if", "int"]);
/// ```
///
/// A name that is listed twice, in one set or in two that are combined, is an error at compile time.
///
/// ```compile_fail,E0080
/// # use sympool_intern::predefined;
/// predefined! { mod keyword { IF = "if" } }
/// predefined! { mod builtin extends keyword { CONDITION = "if" } }
/// ```
#[macro_export]
macro_rules! predefined {
    (
        $(#[$module_attribute:meta])*
        $visibility:vis mod $module:ident $(extends $($base:ident)::+)? {
            $($(#[doc = $doc:expr])* $constant:ident = $text:literal),+ $(,)?
        }
    ) => {
        $(#[$module_attribute])*
        #[allow(dead_code, unreachable_pub, non_camel_case_types, clippy::upper_case_acronyms)]
        #[allow(long_running_const_eval)]
        $visibility mod $module {
            enum Position { $($constant),+ }

            /// All the names of this module, to make a pool with.
            pub const ALL: $crate::Predefined = $crate::Predefined::new(&const {
                const OWN: &[&str] = &[$($text),+];
                __Base::NAMES.__followed_by::<{ __Base::LENGTH + OWN.len() }>(OWN)
            });
            $(
                $(#[doc = $doc])*
                #[doc = concat!("`", $text, "`")]
                pub const $constant: $crate::Symbol = ALL.symbol(__Base::LENGTH + Position::$constant as usize);
            )+

            const _: () = ALL.__assert_distinct::<{ 2 * ALL.names().len() }>(&[
                $(concat!("the predefined name `", $text, "` is listed twice")),+
            ]);

            $crate::__predefined_base!(inside $($($base)::+)?);
        }
        $crate::__predefined_base!(outside $module [$(#[$module_attribute])*] $($($base)::+)?);
    };
}

/// Gives the module of [`predefined!`] the names that it extends. A path is resolved outside the module, since one that
/// is declared in a function could not reach its neighbours.
#[doc(hidden)]
#[macro_export]
macro_rules! __predefined_base {
    (inside) => {
        enum __Base {}
        $crate::__predefined_base!(define __Base, $crate::Predefined::NONE);
    };
    (inside $($base:ident)::+) => {
        pub(super) enum __Base {}
    };
    (outside $module:ident $attributes:tt) => {};
    (outside $module:ident [$($attributes:tt)*] $($base:ident)::+) => {
        $($attributes)*
        #[allow(non_local_definitions)]
        const _: () = { $crate::__predefined_base!(define $module::__Base, $($base)::+::ALL); };
    };
    (define $type:ty, $names:expr) => {
        impl $type {
            const NAMES: $crate::Predefined = $names;
            const LENGTH: usize = $names.names().len();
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
#[doc(alias = "keywords")]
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

    /// `N` is the length of both lists together.
    #[doc(hidden)]
    pub const fn __followed_by<const N: usize>(self, more: &[&'static str]) -> [&'static str; N] {
        let mut all = [""; N];
        let (count, mut index) = (self.names.len(), 0);
        assert!(count + more.len() == N);
        while index < N {
            all[index] = if index < count { self.names[index] } else { more[index - count] };
            index += 1;
        }
        all
    }

    /// `messages` are for the last names, since those before them are known to differ. `N` is above the number of
    /// names: a hash table keeps the compiler's work in line with them.
    #[doc(hidden)]
    pub const fn __assert_distinct<const N: usize>(self, messages: &[&str]) {
        let mut table: [Option<&[u8]>; N] = [None; N];
        let mut position = 0;
        while position < self.names.len() {
            let name = self.names[position].as_bytes();
            let mut place = fnv_hash(name) as usize % N;
            while let Some(earlier) = table[place] {
                if are_equal(earlier, name) {
                    panic!("{}", messages[position + messages.len() - self.names.len()]);
                }
                place = (place + 1) % N;
            }
            table[place] = Some(name);
            position += 1;
        }
    }
}

const fn fnv_hash(mut bytes: &[u8]) -> u32 {
    let mut hash: u32 = 0x811C_9DC5;
    while let [first, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *first as u32).wrapping_mul(0x0100_0193), rest);
    }
    hash
}

const fn are_equal(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([one, left_rest @ ..], [other, right_rest @ ..]) = (left, right) {
        if *one != *other {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

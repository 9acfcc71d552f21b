//! Reading symbols from their names. As for writing them, the pool is lent to the thread for one call.

use core::cell::RefCell;
use core::fmt;

use scoped_tls::scoped_thread_local;
use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer};

use crate::{Pool, Symbol};

scoped_thread_local!(static POOL: RefCell<Pool>);

impl Pool {
    /// Deserializes any value whose symbols were written as text by [`named`](Pool::named), and interns them here.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol};
    /// let mut pool = Pool::new();
    /// let path = [pool.intern("std"), pool.intern("fmt")];
    /// let json = serde_json::to_string(&pool.named(&path))?;
    /// assert_eq!(json, r#"["std","fmt"]"#);
    ///
    /// let mut other = Pool::from_iter(["fmt"]);
    /// let path: Vec<Symbol> = other.deserialize_named(&mut serde_json::Deserializer::from_str(&json))?;
    /// assert_eq!(path, [other.intern("std"), other.intern("fmt")]);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the deserializer fails, or a limit refuses a name. The names before it stay until the next purge.
    pub fn deserialize_named<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &mut self,
        deserializer: D,
    ) -> Result<T, D::Error> {
        /// Gives the pool back even if deserializing panics.
        struct Lent<'a> {
            home: &'a mut Pool,
            pool: RefCell<Pool>,
        }
        impl Drop for Lent<'_> {
            fn drop(&mut self) {
                core::mem::swap(self.home, self.pool.get_mut());
            }
        }
        let pool = RefCell::new(core::mem::take(self));
        let lent = Lent { home: self, pool };
        POOL.set(&lent.pool, || T::deserialize(deserializer))
    }
}

/// Whether this thread is inside [`Pool::deserialize_named`].
pub(super) fn is_reading_names() -> bool {
    POOL.is_set()
}

/// Interns a string into the pool that is lent.
pub(super) struct NameVisitor;

impl Visitor<'_> for NameVisitor {
    type Value = Symbol;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a name")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Symbol, E> {
        POOL.with(|pool| pool.borrow_mut().try_intern(name)).map_err(E::custom)
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Symbol, E> {
        POOL.with(|pool| pool.borrow_mut().try_intern_utf8(name)).map_err(E::custom)
    }
}

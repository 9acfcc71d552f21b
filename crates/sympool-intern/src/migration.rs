//! Moving from `string-interner`.

use core::hash::BuildHasher;

use string_interner::StringInterner;
use string_interner::backend::Backend;

use crate::{InternError, Pool};

/// Copies the names in the order in which they were interned. With the string and bucket backends, a name's
/// [`Symbol::index`](crate::Symbol::index) is then the number that its old symbol had.
///
/// ```
/// # use sympool_intern::Pool;
/// use string_interner::{StringInterner, Symbol as _, backend::StringBackend};
///
/// let mut interner = StringInterner::<StringBackend>::new();
/// interner.get_or_intern("first");
/// let old = interner.get_or_intern("second");
/// let pool = Pool::try_from(&interner)?;
/// assert_eq!(pool.get("second").map(|symbol| symbol.index()), Some(old.to_usize()));
/// # Ok::<(), sympool_intern::InternError>(())
/// ```
impl<B: Backend, H: BuildHasher> TryFrom<&StringInterner<B, H>> for Pool {
    type Error = InternError;

    fn try_from(interner: &StringInterner<B, H>) -> Result<Pool, InternError> {
        let mut pool = Pool::with_capacity(interner.len());
        for (_, name) in interner {
            pool.try_intern(name)?;
        }
        Ok(pool)
    }
}

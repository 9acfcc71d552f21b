//! Interning many names at once, so that their cache misses overlap.

use super::Store;
use crate::id::Id;
use crate::limits::InternError;

pub(super) const BATCH: usize = 32;

impl<T: ?Sized + AsRef<[u8]>> Store<T> {
    /// Gives the same ids as interning one by one, and stops at the first refusal.
    #[inline]
    pub(crate) fn intern_all<N: AsRef<T>>(
        &mut self,
        names: &[N],
        mut emit: impl FnMut(Id),
    ) -> Result<(), InternError> {
        let Some(first) = names.first() else { return Ok(()) };
        let first = first.as_ref();
        let mut keys = [(first, self.key(first.as_ref())); BATCH];
        for batch in names.chunks(BATCH) {
            for (entry, name) in keys.iter_mut().zip(batch) {
                let name = name.as_ref();
                *entry = (name, self.key(name.as_ref()));
                self.table.prefetch(entry.1.hash);
            }
            for (name, key) in &keys[..batch.len()] {
                emit(self.intern_key(name, key)?);
            }
        }
        Ok(())
    }
}

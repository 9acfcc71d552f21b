//! Going through a pool's names, and filling a pool from an iterator.

use core::iter::{Chain, FusedIterator};

use crate::slots::LiveIds;
use crate::{Pool, Symbol};

/// The live symbols of a pool with their text, from [`Pool::iter`].
#[derive(Clone, Debug)]
pub struct Names<'a> {
    pool: &'a Pool,
    ids: Chain<LiveIds<'a>, LiveIds<'a>>,
    remaining: usize,
}

impl Pool {
    /// The live symbols with their text, by [index](Symbol::index). Until a purge, that is the order of interning.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let pool: Pool = ["b", "a", "b"].into_iter().collect();
    /// assert!(pool.iter().map(|(_, name)| name).eq(["b", "a"]));
    /// ```
    pub fn iter(&self) -> Names<'_> {
        Names { pool: self, ids: self.store.live_ids(), remaining: self.len() }
    }
}

impl<'a> Iterator for Names<'a> {
    type Item = (Symbol, &'a str);

    #[inline]
    fn next(&mut self) -> Option<(Symbol, &'a str)> {
        self.remaining = self.remaining.checked_sub(1)?;
        let symbol = Symbol(self.ids.next()?);
        Some((symbol, self.pool.resolve(symbol)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Names<'_> {}
impl FusedIterator for Names<'_> {}

impl<'a> IntoIterator for &'a Pool {
    type Item = (Symbol, &'a str);
    type IntoIter = Names<'a>;

    fn into_iter(self) -> Names<'a> {
        self.iter()
    }
}

/// Panics if a limit refuses a name.
impl<S: AsRef<str>> Extend<S> for Pool {
    fn extend<I: IntoIterator<Item = S>>(&mut self, names: I) {
        for name in names {
            self.intern(name.as_ref());
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Pool {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Pool {
        let mut pool = Pool::new();
        pool.extend(names);
        pool
    }
}

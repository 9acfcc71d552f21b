//! Each thread's own cache of the short names that it interned lately, in whichever shared pool.
//!
//! It is laid out as a pool's hot names are. A hit reads no memory that another thread writes.

use alloc::boxed::Box;
use core::cell::{Cell, OnceCell};
use core::sync::atomic::{AtomicU64, Ordering};

use crate::head::Head;
use crate::store::HotKey;
use crate::{InternError, Symbol};

/// 32 KiB.
const LINES: usize = 1024;

/// Names one pool between two mutable borrows. It is never used again, so a line cannot outlive a purge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp(u64);

impl Stamp {
    pub(super) fn new() -> Stamp {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Stamp(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Copy)]
struct Line {
    head: Head,
    stamp: Stamp,
    symbol: Symbol,
}

type Lines = [Cell<Option<Line>>; LINES];

// Loom runs all its threads on one of the system's, so it needs its own kind of thread-local.
#[cfg(sympool_loom)]
loom::thread_local!(static CACHE: OnceCell<Box<Lines>> = OnceCell::new());
#[cfg(not(sympool_loom))]
std::thread_local!(static CACHE: OnceCell<Box<Lines>> = const { OnceCell::new() });

#[inline(always)]
pub(super) fn get(stamp: Stamp, key: HotKey) -> Option<Symbol> {
    let line = CACHE.try_with(|cache| cache.get()?[key.line % LINES].get()).ok()??;
    ((line.head == key.head) & (line.stamp == stamp)).then_some(line.symbol)
}

/// While a thread is ending it has no cache, and every call goes to `intern`.
#[inline(always)]
pub(super) fn get_or_remember(
    stamp: Stamp,
    key: HotKey,
    intern: impl FnOnce() -> Result<Symbol, InternError>,
) -> Result<Symbol, InternError> {
    if let Some(symbol) = get(stamp, key) {
        return Ok(symbol);
    }
    let symbol = intern()?;
    let line = Line { head: key.head, stamp, symbol };
    let _ =
        CACHE.try_with(|cache| cache.get_or_init(blank_lines)[key.line % LINES].set(Some(line)));
    Ok(symbol)
}

#[cold]
fn blank_lines() -> Box<Lines> {
    let lines = alloc::vec![Cell::new(None); LINES].into_boxed_slice();
    lines.try_into().unwrap_or_else(|_| unreachable!("the length is right"))
}

//! The identifier hash of sympool: a fast interner whose 4-byte symbols can be purged safely.
//!
//! ```
//! use sympool_intern::Pool;
//!
//! let mut pool = Pool::new();
//! let kept = pool.intern("kept");
//! let typo = pool.intern("kpet");
//!
//! pool.purge(&kept);
//! assert_eq!(pool.resolve(kept), "kept");
//! assert_eq!(pool.try_resolve(typo), None);
//! assert_ne!(pool.intern("another"), typo);
//! ```
//!
//! The `sympool` crate re-exports all of this, with a derive for [`Trace`], a lexer and a symbol table.
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | threads, quarks, image files and symbols as text; without it the crate needs only `alloc` |
//! | `serde` | serialization of handles, pools, maps and quarks |
//! | `string-interner` | conversion from a `StringInterner` |
//! | `indexmap`, `la-arena`, `rowan`, `smallvec`, `text-size` | [`Trace`] for the types of that crate |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bytes;
mod ends;
mod entries;
mod growth;
mod hasher;
mod head;
mod hints;
mod id;
mod image;
#[cfg(feature = "std")]
mod lent;
mod limits;
#[cfg(sympool_loom)]
pub mod loom_model;
mod marks;
#[cfg(feature = "string-interner")]
mod migration;
#[cfg(feature = "std")]
mod named;
mod pace;
mod pool;
mod predefined;
mod purge;
#[cfg(feature = "std")]
mod quark;
mod resolve;
mod scattered;
#[cfg(feature = "serde")]
mod serialization;
#[cfg(feature = "std")]
mod shared;
mod short_code;
mod simd;
mod slots;
mod small_map;
mod stats;
mod store;
mod symbol;
mod symbol_map;
mod table;
mod trace;
mod values;
mod wear;

#[doc(no_inline)]
pub use equivalent::Equivalent;

pub use crate::bytes::{BytePool, ByteSymbol};
pub use crate::image::ImageError;
#[cfg(feature = "std")]
pub use crate::lent::LentPool;
pub use crate::limits::InternError;
#[cfg(feature = "std")]
pub use crate::named::Named;
pub use crate::pool::{FrozenPool, MaybeInterned, Names, PinnedSymbol, Pool, PoolBuilder};
pub use crate::predefined::Predefined;
pub use crate::purge::{Purge, purge_together};
#[cfg(feature = "std")]
pub use crate::quark::Quark;
pub use crate::resolve::Resolve;
#[cfg(feature = "std")]
pub use crate::shared::SharedPool;
pub use crate::short_code::ShortCode;
pub use crate::small_map::SmallSymbolMap;
pub use crate::stats::{PurgeReport, Stats};
pub use crate::symbol::Symbol;
pub use crate::symbol_map::SymbolMap;
pub use crate::trace::{Trace, Tracer};
pub use crate::values::{ValueId, ValuePool};
pub use crate::wear::Wear;

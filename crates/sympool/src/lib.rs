//! The name layer of a compiler front end: intern, lex, bind, resolve, report, purge.
//!
//! ```
//! use sympool::Pool;
//!
//! let mut pool = Pool::new();
//! let width = pool.intern("width");
//! let typo = pool.intern("widht");
//! assert_eq!(pool.intern("width"), width);
//!
//! pool.purge(&[width]);
//! assert_eq!(pool.resolve(width), "width");
//! assert_eq!(pool.try_resolve(typo), None);
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | intern names, and free the unused ones | [`Pool`], [`Symbol`], [`trait@Trace`] |
//! | lex with a `logos` enum | [`lex`] |
//! | bind and resolve names | [`scope`] |
//! | read source files and report errors | [`diagnostics`] |
//!
//! | feature | adds |
//! | --- | --- |
//! | `c` | the module `c`: C's preprocessor and its names; and `workspace`, for its loaders |
//! | `grammar` | the attribute `grammar`, which compiles a grammar file to a front end; and `syntax` |
//! | `index` | the module `tool::index`: an index on the disk, in SQLite, which needs a C compiler to build; and `tool` |
//! | `indexmap`, `rowan`, `smallvec` | [`trait@Trace`] for the types of that crate |
//! | `ops` | the module `ops`: operation strings and the .ops language; and `workspace`, for its imports |
//! | `scip` | the command `scip`, which exports an index in that format; and `tool` |
//! | `serde` | serialization of symbols, pools, maps, quarks and symbol tables |
//! | `server` | the module `server`: the core of a language server, with no input or output; and `workspace` |
//! | `string-interner` | lexing into a `StringInterner`, and converting one to a [`Pool`] |
//! | `syntax` | the module `syntax`: a kit for parsers, with a flat tree and a lossless one |
//! | `tool` | the module `tool`: a command line and a language server for any language; and `server` |
//! | `workspace` | the module `workspace`: many files, kept checked as they change |

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "c")]
#[doc(inline)]
pub use sympool_c as c;
pub use sympool_derive::Trace;
#[doc(inline)]
pub use sympool_diagnostics as diagnostics;
#[cfg(feature = "grammar")]
pub use sympool_grammar_macro::grammar;
pub use sympool_intern::*;
#[doc(inline)]
pub use sympool_lex as lex;
#[cfg(feature = "ops")]
#[doc(inline)]
pub use sympool_ops as ops;
#[doc(inline)]
pub use sympool_scope as scope;
#[cfg(feature = "server")]
#[doc(inline)]
pub use sympool_server as server;
#[cfg(feature = "syntax")]
#[doc(inline)]
pub use sympool_syntax as syntax;
#[cfg(feature = "tool")]
#[doc(inline)]
pub use sympool_tool as tool;
#[cfg(feature = "workspace")]
#[doc(inline)]
pub use sympool_workspace as workspace;

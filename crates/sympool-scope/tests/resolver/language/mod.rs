//! The language of the tests. A program is one file, or several that each start with `// file name`.
//!
//! ```text
//! // file geometry
//! pub mod shapes { pub let area; let hidden; }
//! // file main
//! use file(geometry).shapes;
//! shapes.area;    //=> geometry:shapes.area
//! shapes.hidden;  //=> undeclared
//! ```
//!
//! | statement | is |
//! | --- | --- |
//! | `a.b;`, `a.b = 1;`, `a.b skipping marked;` | a use. A path may start at `file(name)` or `file(unknown)` |
//! | `let a;`, `let a marked;`, `type A;` | a binding. Names with a capital are in a second namespace |
//! | `let a: b.c;` | a binding with the members of `b.c` |
//! | `hoisted let a;` | a binding of the scope around this one |
//! | `use a.b;`, `use a.b as c;` | an alias. With `optional` after it, one for each namespace |
//! | `use a.*;` | an edge. After it: `rank 3`, `first`, `last`, `lifted`, `skipping marked`, `except b` |
//! | `import * from f;`, `import a from f;`, `import a as b from f;`, `import prelude f;` | an `Import` |
//! | `{ }`, `mod a { }` | a scope. Before the `{`: `sealed`, `skipped`, `joined`, or for a `mod`, `shared …` |
//! | `shared everywhere;`, `shared by import;` | shares the current scope |
//! | `nested in f;` | nests this file in another |
//! | `in order;` | from here on, as in C, a name is declared before its uses, except for a use `a later;` |
//!
//! `pub` exports, `pub(super)` exports to the scope around, and `pub(outside_only)` exports what no bare name sees.

mod binder;
mod project;

use sympool_scope::{Language, Rule};

pub(crate) use self::binder::bind;
pub(crate) use self::project::Project;

pub(crate) struct Toy;

// The kinds of scope. The stored tables hold these numbers.
pub(crate) const FILE: u8 = 0;
pub(crate) const BLOCK: u8 = 1;
pub(crate) const SEALED: u8 = 33;
const SKIPPED: u8 = 34;
const JOINED: u8 = 35;

// The namespaces.
pub(crate) const VALUES: u8 = 0;
pub(crate) const TYPES: u8 = 1;

pub(crate) const MARK: u8 = 1;

/// The tag of the references that no alias, edge or binding rests on.
pub(crate) const PLAIN: u32 = 1;

impl Language for Toy {
    type Namespace = u8;
    type ScopeKind = u8;
    /// The offset of the statement that declares the binding.
    type Data = u32;

    fn rules(kind: u8) -> &'static [(u8, Rule)] {
        match kind {
            SEALED => &[(VALUES, Rule::Sealed)],
            SKIPPED => &[(VALUES, Rule::Skipped)],
            JOINED => &[(VALUES, Rule::Joined)],
            _ => &[],
        }
    }
}

/// Builds a program, and asserts the answers that are written in it.
#[track_caller]
pub(crate) fn check(program: &str) -> Project {
    let project = Project::new(program);
    project.assert_answers();
    project
}

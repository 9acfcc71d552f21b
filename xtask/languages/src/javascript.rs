//! JavaScript, on oxc's parser and against oxc_semantic.

mod agreement;
pub mod binder;
pub mod corpus;

pub use agreement::agree;
use oxc_ast::ast::Program;
use sympool::Pool;
use sympool::scope::SymbolTable;

/// Binds one file into a new pool and a new table.
pub fn bind_alone(program: &Program<'_>) -> (Pool, SymbolTable<binder::JavaScript>) {
    let (mut pool, mut table) = (Pool::new(), SymbolTable::new());
    let file = table.add_file(binder::Kind::Function);
    binder::bind(table.build(file), |name| pool.intern(name), &mut |_, _| None, program);
    (pool, table)
}

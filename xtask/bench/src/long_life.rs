//! A process that runs for months: a few names stay, and ever new ones pass through its pool, map and symbol table.

use std::fmt::Write;

use sympool::scope::{Declaration, FileId, Language, SymbolTable, TextRange};
use sympool::{Pool, Symbol, SymbolMap};

pub const LIVE: usize = 10_000;
pub const PASSING: usize = 500_000_000;
/// One passing name in this many stays for good.
const SURVIVAL: usize = 1_000_000;
const NAMES_PER_EDIT: usize = 1000;

pub struct Plain;

impl Language for Plain {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

/// Every name in use is a key of `map`, and is declared in `table`.
pub struct Process {
    pub pool: Pool,
    pub map: SymbolMap<u64>,
    pub table: SymbolTable<Plain>,
    /// The file that each edit fills with new names, and those names.
    edited: FileId,
    current: Vec<Symbol>,
    passed: usize,
}

impl Process {
    pub fn start() -> Process {
        let (mut pool, mut table) = (Pool::new(), SymbolTable::new());
        let live: Vec<Symbol> =
            (0..LIVE).map(|number| pool.intern(&format!("live_{number}"))).collect();
        let [library, edited] = [(); 2].map(|()| table.add_file(()));
        declare(&mut table, library, &live);
        let map = live.iter().map(|&name| (name, 0)).collect();
        Process { pool, map, table, edited, current: Vec::new(), passed: 0 }
    }

    /// Edits and purges until `names` have passed in all. `before_purge` is called when the most is held.
    pub fn run_until(&mut self, names: usize, mut before_purge: impl FnMut()) {
        while self.passed < names {
            self.edit();
            if self.pool.should_purge() {
                before_purge();
                self.pool.purge(&(&self.map, &self.table));
            }
        }
    }

    /// Edits until the next purge is due.
    pub fn run_up_to_a_purge(&mut self) {
        while !self.pool.should_purge() {
            self.edit();
        }
    }

    fn edit(&mut self) {
        for name in self.current.drain(..) {
            self.map.remove(name);
        }
        let mut text = String::new();
        for number in self.passed..self.passed + NAMES_PER_EDIT {
            text.clear();
            write!(text, "passing_{number}").expect("a string takes any write");
            let name = self.pool.intern(&text);
            self.map.insert(name, number as u64);
            if number % SURVIVAL == 0 {
                let file = self.table.add_file(());
                declare(&mut self.table, file, &[name]);
            } else {
                self.current.push(name);
            }
        }
        declare(&mut self.table, self.edited, &self.current);
        self.passed += NAMES_PER_EDIT;
    }
}

fn declare(table: &mut SymbolTable<Plain>, file: FileId, names: &[Symbol]) {
    let mut builder = table.build(file);
    for &name in names {
        assert!(builder.declare(Declaration::new((), name, TextRange::default(), ())).is_ok());
    }
}

//! A language for the tests, written as words: `{`, `}`, `+x` declares, `^x` declares and exports,
//! `x` refers at once, `?x` refers later.
#![allow(dead_code)]

use sympool_intern::Pool;
use sympool_scope::{
    Binding, Builder, Declaration, File, FileId, Import, Language, SymbolTable, TextRange,
    Unresolved,
};

pub(crate) struct Toy;

impl Language for Toy {
    type Namespace = u8;
    type ScopeKind = u8;
    type Data = u32;
}

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) pool: Pool,
    pub(crate) table: SymbolTable<Toy>,
}

impl Project {
    pub(crate) fn add(&mut self, imports: &[Import<Toy>], text: &str) -> FileId {
        let file = self.table.add_file(0);
        self.write(file, imports, text);
        file
    }

    pub(crate) fn write(&mut self, file: FileId, imports: &[Import<Toy>], text: &str) {
        let mut builder = self.table.build(file);
        imports.iter().for_each(|&import| builder.import(import));
        feed(&mut builder, &mut self.pool, text);
    }

    pub(crate) fn one(&mut self, source: FileId, name: &str, alias: &str) -> Import<Toy> {
        let range = TextRange::default();
        Import::renamed(source, 0, self.pool.intern(name), range, self.pool.intern(alias))
    }

    pub(crate) fn declared(&self, file: FileId, word: u32) -> Binding<'_, Toy> {
        self.table.file(file).binding_at(at(word).start()).unwrap()
    }

    /// The file and word of the declaration that a word refers to.
    pub(crate) fn target(&self, file: FileId, word: u32) -> Result<(FileId, u32), Unresolved> {
        let binding = self.table.file(file).reference_at(at(word).start()).unwrap().binding()?;
        Ok((binding.file().id(), *binding.data()))
    }

    pub(crate) fn visible(&self, file: File<'_, Toy>, word: u32) -> Vec<&str> {
        file.visible_at(at(word).start(), 0).map(|(name, _)| self.pool.resolve(name)).collect()
    }
}

/// The range of the word with this number.
pub(crate) fn at(word: u32) -> TextRange {
    TextRange::at((word * 10).into(), 5.into())
}

pub(crate) fn all(source: FileId) -> Import<Toy> {
    Import::all(source, TextRange::default())
}

/// A binding's data is the number of its word.
pub(crate) fn feed(builder: &mut Builder<'_, Toy>, pool: &mut Pool, text: &str) {
    for (word, text) in (0..).zip(text.split_whitespace()) {
        let range = at(word);
        match text.split_at(1) {
            ("{", _) => _ = builder.enter_scope(1, range.start()),
            ("}", _) => builder.leave_scope(range.end()),
            (sign @ ("+" | "^"), name) => {
                let mut declaration = Declaration::new(0, pool.intern(name), range, word);
                if sign == "^" {
                    declaration = declaration.exported().hoisted();
                }
                builder.declare(declaration).unwrap_or_else(|again| again.shadow());
            }
            ("?", name) => _ = builder.refer_later(0, pool.intern(name), range),
            _ => _ = builder.refer(0, pool.intern(text), range),
        }
    }
}

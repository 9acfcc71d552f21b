//! An editor's hard questions, whose right answers follow from each language's rules.

mod javascript;
mod python;

use anyhow::Result;
use sympool::scope::{
    Binding, File, FileId, Language, Suggester, SymbolTable, TextSize, Unresolved,
};
use sympool::{Pool, Symbol};

use crate::Tally;

pub fn agree() -> Result<Vec<Tally>> {
    let mut tally = Tally::new("editor questions with the right answer");
    for (what, ours, right) in javascript::probes().into_iter().chain(python::probes()) {
        tally.compare(&*ours, right, || what.to_owned());
    }
    Ok(vec![tally])
}

/// What is asked, our answer, and the right one.
type Probe = (&'static str, String, &'static str);

/// Files that are called `a`, `b` and `c`. A question finds its place by the text that starts there.
struct Project<L: Language> {
    pool: Pool,
    table: SymbolTable<L>,
    files: Vec<(FileId, &'static str)>,
}

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;

impl<L: Language> Project<L> {
    fn new(root: L::ScopeKind, texts: &[&'static str]) -> Self {
        let mut table = SymbolTable::new();
        let files = texts.iter().map(|&text| (table.add_file(root), text)).collect();
        Project { pool: Pool::new(), table, files }
    }

    fn file(&self, file: usize) -> File<'_, L> {
        self.table.file(self.files[file].0)
    }

    fn at(&self, file: usize, text: &str) -> TextSize {
        (self.files[file].1.find(text).expect("the text is in the file") as u32).into()
    }

    fn name(&self, text: &str) -> Symbol {
        self.pool.get(text).expect("the name is in some file")
    }

    fn list(&self, names: impl Iterator<Item = Symbol>) -> String {
        names.map(|name| &self.pool[name]).collect::<Vec<_>>().join(" ")
    }

    /// The file and the line of a binding.
    fn place(&self, found: Result<Binding<'_, L>, Unresolved>) -> String {
        let binding = match found {
            Ok(binding) => binding,
            Err(cause) => return format!("{cause:?}"),
        };
        let file = self.files.iter().position(|file| file.0 == binding.file().id()).unwrap();
        let before = &self.files[file].1[..binding.range().start().into()];
        format!("{}:{}", ["a", "b", "c"][file], before.split('\n').count())
    }

    fn definition(&self, file: usize, at: &str) -> String {
        self.place(
            self.file(file)
                .reference_at(self.at(file, at))
                .expect("a name is used there")
                .binding(),
        )
    }

    fn rename(&mut self, file: usize, at: &str, to: &str) -> String {
        let to = self.pool.intern(to);
        let binding =
            self.file(file).binding_at(self.at(file, at)).expect("a name is declared there");
        binding.check_rename(to).map_or("refused", |()| "allowed").to_owned()
    }

    fn unresolved(&self, file: usize) -> String {
        self.list(self.file(file).unresolved_references().map(|used| used.name()))
    }

    fn unused(&self, file: usize) -> String {
        self.list(self.file(file).unused_bindings().map(Binding::name))
    }

    fn visible(&self, file: usize, at: &str, namespace: L::Namespace) -> String {
        self.list(self.file(file).visible_at(self.at(file, at), namespace).map(|(name, _)| name))
    }

    fn suggestion(&self, file: usize) -> String {
        let typo = self.file(file).unresolved_references().next().expect("a name is misspelt");
        self.list(Suggester::new().for_reference_in(&self.pool, typo).into_iter())
    }
}

fn locate(files: &[(FileId, &str)], name: &str) -> Option<FileId> {
    Some(files.get(["a", "b", "c"].iter().position(|&file| file == name)?)?.0)
}

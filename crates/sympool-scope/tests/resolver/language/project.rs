//! The files of a program in a table, and the table's answers as text.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::ops::Range;

use sympool_intern::Pool;
use sympool_scope::{Binding, File, FileId, Reference, SymbolTable, TextRange, Unresolved};

use super::{FILE, Toy, bind};

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) pool: Pool,
    pub(crate) table: SymbolTable<Toy>,
    pub(crate) ids: HashMap<String, FileId>,
    names: BTreeMap<FileId, String>,
    texts: BTreeMap<FileId, String>,
}

impl Project {
    /// Builds the files in the order of the program. One without `// file` is the file `main`.
    pub(crate) fn new(program: &str) -> Project {
        let mut files = Vec::new();
        for file in program.split("// file ").skip(1) {
            files.push(file.split_once('\n').unwrap());
        }
        if files.is_empty() {
            files.push(("main", program));
        }
        let mut project = Project::default();
        for (name, _) in &files {
            project.add(name);
        }
        for (name, text) in files {
            project.write(name, text.trim());
        }
        project
    }

    pub(crate) fn add(&mut self, name: &str) -> FileId {
        let id = self.table.add_file(FILE);
        self.ids.insert(name.to_owned(), id);
        self.names.insert(id, name.to_owned());
        id
    }

    pub(crate) fn write(&mut self, file: &str, text: &str) {
        let id = self.ids[file];
        bind(&mut self.table.build(id), &mut self.pool, &self.ids, text);
        self.texts.insert(id, text.to_owned());
    }

    pub(crate) fn file(&self, name: &str) -> File<'_, Toy> {
        self.table.file(self.ids[name])
    }

    pub(crate) fn file_name(&self, file: File<'_, Toy>) -> &str {
        &self.names[&file.id()]
    }

    pub(crate) fn text(&self, file: File<'_, Toy>) -> &str {
        &self.texts[&file.id()]
    }

    /// The first binding of a name in a file.
    pub(crate) fn binding(&self, file: &str, name: &str) -> Binding<'_, Toy> {
        self.file(file).bindings().find(|binding| &self.pool[binding.name()] == name).unwrap()
    }

    /// Such as `geometry:shapes.area`, or without the file if there is only one.
    fn full_name(&self, binding: Binding<'_, Toy>) -> String {
        let path: Vec<_> = binding.qualified_name().iter().map(|&name| &self.pool[name]).collect();
        match self.ids.len() {
            1 => path.join("."),
            _ => format!("{}:{}", self.file_name(binding.file()), path.join(".")),
        }
    }

    pub(crate) fn answer(&self, reference: Reference<'_, Toy>) -> String {
        match reference.binding() {
            Ok(binding) => self.full_name(binding),
            Err(Unresolved::Ambiguous(all)) => {
                let all: Vec<_> =
                    all.iter().map(|&id| self.full_name(self.table.binding(id))).collect();
                format!("ambiguous: {}", all.join(", "))
            }
            Err(Unresolved::Private(_)) => "private".to_owned(),
            Err(cause) => format!("{cause:?}").to_lowercase(),
        }
    }

    /// The answer to each reference of a file.
    pub(crate) fn answers(&self, file: &str) -> Vec<String> {
        self.file(file).references().map(|used| self.answer(used)).collect()
    }

    /// What follows a `//=>` must be the answer to the last reference on its line.
    #[track_caller]
    pub(crate) fn assert_answers(&self) {
        let mut asserted = 0;
        for file in self.table.files() {
            let text = self.text(file);
            for (arrow, _) in text.match_indices("//=>") {
                let start = text[..arrow].rfind('\n').map_or(0, |newline| newline + 1);
                let line = text[start..].lines().next().unwrap();
                let is_on_line =
                    |used: &Reference<'_, Toy>| (start..arrow).contains(&used.range().end().into());
                let used = file.references().filter(is_on_line).last().expect(line);
                let expected = line.split_once("//=>").unwrap().1.trim();
                assert_eq!(
                    self.answer(used),
                    expected,
                    "{}: {}",
                    self.file_name(file),
                    line.trim()
                );
                asserted += 1;
            }
        }
        assert!(asserted > 0, "the program has no `//=>`");
    }

    /// The program after the edits of a rename.
    pub(crate) fn edited(&self, edits: &[(FileId, TextRange)], new: &str) -> Project {
        let mut texts = self.texts.clone();
        for &(file, range) in edits.iter().rev() {
            texts.get_mut(&file).unwrap().replace_range(Range::<usize>::from(range), new);
        }
        Project::new(
            &Project { names: self.names.clone(), texts, ..Project::default() }.to_string(),
        )
    }
}

/// The program, as [`Project::new`] takes it.
impl fmt::Display for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (id, text) in &self.texts {
            writeln!(f, "// file {}\n{text}", self.names[id])?;
        }
        Ok(())
    }
}

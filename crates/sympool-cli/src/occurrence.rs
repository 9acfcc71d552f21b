//! One line of `sympool symbols`, in any language.

use std::io::Write;

use serde::Serialize;
use sympool::diagnostics::escape;

use crate::console::Console;
use crate::failure::Failure;

#[derive(Serialize)]
pub(crate) struct Occurrence<'a> {
    pub(crate) name: &'a str,
    /// `declaration` or `reference`.
    pub(crate) role: &'a str,
    pub(crate) kind: &'a str,
    pub(crate) file: &'a str,
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) offset: u32,
    /// Shared by all occurrences of one thing. An unresolved name has none.
    pub(crate) entity: Option<usize>,
}

impl Occurrence<'_> {
    pub(crate) fn print(&self, console: &mut Console) -> Result<(), Failure> {
        if console.is_json() {
            return console.print_json(self);
        }
        let Occurrence { role, kind, line, column, .. } = self;
        let (file, name) = (escape(self.file), escape(self.name));
        let entity = self.entity.map_or("unresolved".to_owned(), |entity| format!("#{entity}"));
        console
            .print(|out| writeln!(out, "{file}:{line}:{column}: {role} {kind} {name} ({entity})"))
    }
}

//! Questions about one checked file, and the program that starts from it.

use std::fmt;

use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_scope::FileId;
use sympool_workspace::{Listing, SourceFile};

use super::module::Module;
use super::{Binding, Ops, OpsFrontEnd, Unit, front_end};
use crate::syntax::SyntaxTree;
use crate::{Outcome, Program, Value};

/// A view of one `.ops` file of a workspace. [`OpsFrontEnd`] has an example.
#[derive(Clone, Copy)]
pub struct CheckedFile<'a> {
    pub(super) file: SourceFile<'a, OpsFrontEnd>,
    pub(super) unit: &'a Unit,
}

impl<'a> CheckedFile<'a> {
    /// The view of a file, if it has a tree.
    pub fn new(file: SourceFile<'a, OpsFrontEnd>) -> Option<CheckedFile<'a>> {
        Some(CheckedFile { file, unit: file.tree()? })
    }

    /// The text.
    pub fn source(self) -> &'a Source {
        self.file.source()
    }

    /// The syntax tree.
    pub fn tree(self) -> &'a SyntaxTree {
        &self.unit.tree
    }

    /// The file's part of the symbol table: its scopes, bindings and references.
    pub fn symbols(self) -> sympool_scope::File<'a, Ops> {
        self.file.symbols()
    }

    /// The files that this one imports and that could be read, each with the range of its path.
    pub fn imports(self) -> impl Iterator<Item = (TextRange, CheckedFile<'a>)> {
        self.file.imports().filter_map(|(path, file)| Some((path, CheckedFile::new(file)?)))
    }

    /// The files of the program that starts here: each after those that it imports, this one last.
    pub fn program_files(self) -> impl Iterator<Item = CheckedFile<'a>> {
        Listing::new().files(self.file).into_iter().filter_map(CheckedFile::new)
    }

    /// The value that a name or a character of any file stands for. A parameter has none of its own.
    pub fn value(self, binding: Binding<'_>) -> Option<&'a Value> {
        front_end::value(self.file.workspace(), binding)
    }

    /// The diagnostics of the program that starts here, file by file and in the order of the text.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        self.file.workspace().diagnostics(&[self.file]).into_iter().flatten().collect()
    }

    /// The program that starts here, unless it has errors. It no longer needs the pool.
    pub fn compile(self) -> Outcome<Program> {
        let OpsFrontEnd { host, options } = self.file.workspace().front_end();
        Outcome::new(self.diagnostics(), || {
            let modules: Vec<_> = self.program_files().map(CheckedFile::module).collect();
            Program::link(&modules, &host.module, &options.table)
        })
    }

    pub(super) fn module(self) -> (FileId, &'a Module) {
        (self.symbols().id(), &self.unit.module)
    }
}

impl fmt::Debug for CheckedFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CheckedFile").field(self.source()).finish()
    }
}

//! Walks one file's tree, fills the symbol table, and lowers the file to a [`Module`].
//!
//! A first pass declares what is visible in the whole file: callables and characters. A second goes
//! through the statements in order. What went unresolved or unused is read from the table last.

mod calls;
mod declarations;
mod imports;
mod leftovers;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Source, Span, TextRange, TextSize};
use sympool_intern::Pool;
use sympool_scope::{BindingId, Builder, FileId, Suggester};

use super::entity::{Ops, ScopeKind};
use super::expansion;
use super::graph::{File, ImportChain, ImportEdge};
use super::module::{Module, Step};
use crate::codes::DiagnosticList;
use crate::syntax::SyntaxTree;
use crate::syntax::ast::{Block, Statement};

/// What lies outside the file. Each file that it imports is checked already, or is on the chain.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub(super) files: &'a FxHashMap<FileId, File>,
    pub(super) host: (FileId, &'a Module),
    pub(super) chain: &'a ImportChain,
    pub(super) infers_operations: bool,
}

pub(super) fn resolve<'a>(
    tree: &'a SyntaxTree,
    imports: &[ImportEdge],
    surroundings: Surroundings<'a>,
    builder: Builder<'a, Ops>,
    pool: &'a mut Pool,
    suggester: &mut Suggester,
) -> Module {
    let mut resolver = Resolver {
        source: tree.source(),
        has_syntax_errors: tree.has_errors(),
        tree,
        surroundings,
        file: builder.file().id(),
        builder,
        pool,
        module: Module::default(),
        steps: Vec::new(),
        hoisted: FxHashMap::default(),
        integers: FxHashMap::default(),
        literals: FxHashMap::default(),
        imported: FxHashMap::default(),
        doubts: Doubts::default(),
        diagnostics: DiagnosticList::default(),
    };
    resolver.import_all(imports);
    each_declaration(tree, &mut |statement| resolver.hoist(statement));
    tree.statements().for_each(|statement| resolver.statement(statement));

    resolver.module.main = std::mem::take(&mut resolver.steps);
    expansion::measure_defs(&mut resolver.module, tree.source(), &mut resolver.diagnostics);
    resolver.report_leftovers(suggester);
    Module { diagnostics: resolver.diagnostics.finish(), ..resolver.module }
}

/// Visits the top-level statements. Where there are errors it visits those in blocks too, so that a
/// misplaced declaration still declares.
pub(super) fn each_declaration<'a>(tree: &'a SyntaxTree, visit: &mut dyn FnMut(Statement<'a>)) {
    fn descend<'a>(statement: Statement<'a>, visit: &mut dyn FnMut(Statement<'a>)) {
        visit(statement);
        let block = match statement {
            Statement::Block(block) => Some(block),
            Statement::Def(def) => def.body(),
            _ => None,
        };
        block.into_iter().flat_map(Block::statements).for_each(|inner| descend(inner, visit));
    }
    if tree.has_errors() {
        tree.statements().for_each(|statement| descend(statement, visit));
    } else {
        tree.statements().for_each(visit);
    }
}

struct Resolver<'a> {
    source: &'a Source,
    has_syntax_errors: bool,
    tree: &'a SyntaxTree,
    surroundings: Surroundings<'a>,
    file: FileId,
    builder: Builder<'a, Ops>,
    pool: &'a mut Pool,
    module: Module,
    /// The calls so far of the `def` that is being walked, or of the file.
    steps: Vec<Step>,
    /// The index that the first pass gave a `def`, or the value of a character, by its start.
    hoisted: FxHashMap<TextSize, u32>,
    /// The constant for each small integer, which is quicker to look up than its spelling.
    integers: FxHashMap<u32, u32>,
    /// The constant for each spelling of any other literal.
    literals: FxHashMap<&'a str, u32>,
    /// This module's index for each callable and constant that it took from another.
    imported: FxHashMap<BindingId, u32>,
    doubts: Doubts,
    diagnostics: DiagnosticList,
}

/// What decides whether an unresolved name is a mistake of its own, or follows from another.
#[derive(Default)]
struct Doubts {
    has_unresolved: bool,
    /// An import failed, and might have offered anything.
    has_failed_import: bool,
    /// A declaration is too broken to tell its character.
    has_hidden_character: bool,
    /// The starts of the references in statements that do not parse.
    excused: FxHashSet<TextSize>,
}

impl<'a> Resolver<'a> {
    fn statement(&mut self, statement: Statement<'a>) {
        match statement {
            Statement::Import(_) => {}
            Statement::Op(op) => self.op(op),
            Statement::Def(def) => self.def(def),
            Statement::Let(declaration) => self.let_statement(declaration),
            Statement::Block(block) => self.block(block),
            Statement::Call(call) => self.call(call),
            Statement::Sequence(sequence) => self.sequence(sequence),
        }
    }

    fn block(&mut self, block: Block<'a>) {
        self.builder.enter_scope(ScopeKind::Block, block.range().start());
        block.statements().for_each(|statement| self.statement(statement));
        self.builder.leave_scope(self.scope_end(block.range()));
    }

    /// A block that is still being typed has no `}`, and reaches to the cursor at the text's end.
    fn scope_end(&self, range: TextRange) -> TextSize {
        let (text, rest) = self.source.text().split_at(range.end().into());
        let is_open =
            self.has_syntax_errors && !text.ends_with('}') && rest.trim_start().is_empty();
        if is_open { u32::MAX.into() } else { range.end() }
    }

    fn span(&self, range: TextRange) -> Span {
        self.source.span(range)
    }

    /// The module that declares what a binding of another file means.
    fn foreign_module(&self, file: FileId) -> Option<&'a Module> {
        let Surroundings { files, host: (host, host_module), .. } = self.surroundings;
        if file == host { Some(host_module) } else { files.get(&file)?.module.as_ref() }
    }

    /// Where a binding's name is declared, in whichever file.
    fn declaration_span(&self, binding: BindingId) -> Option<Span> {
        let binding = self.builder.table().binding(binding);
        binding.data().extent()?;
        let tree = self.surroundings.files.get(&binding.file().id())?.tree()?;
        Some(tree.source().span(binding.range()))
    }
}

//! Walks one file's tree, fills the symbol table, and lowers the file to a [`Module`].
//!
//! A first pass declares what is visible in the whole file: callables and characters. A second goes
//! through the statements in order.

mod calls;
mod declarations;
mod imports;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{DiagnosticList, Source, Span, TextRange, TextSize};
use sympool_intern::{LentPool, Symbol};
use sympool_scope::{BindingId, Builder, FileId};
use sympool_workspace::{Binder, Imported};

use super::entity::{Ops, ScopeKind};
use super::module::{Module, Step};
use super::{OpsFrontEnd, Unit, expansion};
use crate::syntax::SyntaxTree;
use crate::syntax::ast::{Block, Statement};

pub(super) fn resolve(
    front_end: &OpsFrontEnd,
    unit: &Unit,
    file: Binder<'_, OpsFrontEnd>,
    others: Imported<'_, OpsFrontEnd>,
) -> (Module, Doubts) {
    let tree = &unit.tree;
    let mut resolver = Resolver {
        source: tree.source(),
        has_syntax_errors: tree.has_errors(),
        front_end,
        others,
        file: file.names.file().id(),
        builder: file.names,
        pool: file.pool,
        module: Module::default(),
        steps: Vec::new(),
        ascii: [None; 128],
        hoisted: FxHashMap::default(),
        integers: FxHashMap::default(),
        literals: FxHashMap::default(),
        imported: FxHashMap::default(),
        doubts: Doubts::default(),
        diagnostics: file.diagnostics,
    };
    resolver.import_all(file.imports.list(), &unit.imports);
    each_declaration(tree, &mut |statement| resolver.hoist(statement));
    for statement in tree.statements() {
        resolver.statement(statement);
    }

    resolver.module.main = resolver.steps;
    expansion::order_defs(&mut resolver.module, tree.source(), resolver.diagnostics);
    (resolver.module, resolver.doubts)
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
        for inner in block.into_iter().flat_map(Block::statements) {
            descend(inner, visit);
        }
    }
    if tree.has_errors() {
        for statement in tree.statements() {
            descend(statement, visit);
        }
    } else {
        tree.statements().for_each(visit);
    }
}

struct Resolver<'a> {
    source: &'a Source,
    has_syntax_errors: bool,
    front_end: &'a OpsFrontEnd,
    others: Imported<'a, OpsFrontEnd>,
    file: FileId,
    builder: Builder<'a, Ops>,
    pool: LentPool<'a>,
    module: Module,
    /// The calls so far of the `def` that is being walked, or of the file.
    steps: Vec<Step>,
    /// The symbol of each ASCII character that was met.
    ascii: [Option<Symbol>; 128],
    /// The index that the first pass gave a `def`, or the value of a character, by its start.
    hoisted: FxHashMap<TextSize, u32>,
    /// The constant for each small integer, which is quicker to look up than its spelling.
    integers: FxHashMap<u32, u32>,
    /// The constant for each spelling of any other literal.
    literals: FxHashMap<&'a str, u32>,
    /// This module's index for each callable and constant that it took from another.
    imported: FxHashMap<BindingId, u32>,
    doubts: Doubts,
    diagnostics: &'a mut DiagnosticList,
}

/// What decides whether an unresolved name is a mistake of its own, or follows from another.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    pub(super) has_unresolved: bool,
    /// An import failed, and might have offered anything.
    pub(super) has_failed_import: bool,
    /// A declaration is too broken to tell its character.
    pub(super) has_hidden_character: bool,
    /// The names that are used in statements that do not parse, and may have been meant as declarations.
    pub(super) excused: FxHashSet<Symbol>,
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
        for statement in block.statements() {
            self.statement(statement);
        }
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
        let host = &self.front_end.host.module;
        if file == self.file {
            None
        } else {
            Some(self.others.tree(file).map_or(host, |unit| &unit.module))
        }
    }

    /// Where a binding's name is declared, in whichever file.
    fn declaration_span(&self, binding: BindingId) -> Option<Span> {
        let binding = self.builder.table().binding(binding);
        binding.data().extent()?;
        Some(self.others.source(binding.file().id())?.span(binding.range()))
    }
}

//! `.ops` as a workspace knows it.

use std::hash::Hash;

use sympool_diagnostics::{Diagnostic, TextRange, TextSize};
use sympool_intern::{Pool, Predefined, Trace, Tracer};
use sympool_scope::{BindingId, Builder, Reference};
use sympool_workspace::{
    Assists, Binder, Check, Completions, FrontEnd, Hover, Imported, Kind, Problem, SourceFile,
    Workspace,
};
use unicode_normalization::UnicodeNormalization;

use super::entity::Sense;
use super::host::Host;
use super::module::{Module, Operand};
use super::resolve::{self, Doubts};
use super::{Binding, CheckedFile, EntityKind, Namespace, Ops, ScopeKind, check, editor};
use crate::syntax::ast::Statement;
use crate::syntax::{KEYWORDS, SyntaxTree, is_name};
use crate::{Options, Value};

/// The `.ops` language, for a [`Workspace`] and the tools on top of one.
///
/// ```
/// use std::collections::HashMap;
///
/// use sympool_diagnostics::Source;
/// use sympool_ops::Options;
/// use sympool_ops::analysis::{CheckedFile, OpsFrontEnd};
/// use sympool_workspace::Workspace;
///
/// let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new().with_operation("dot")));
/// workspace.open(Source::new("main.ops", "dot(1)"));
/// workspace.update(&HashMap::new());
///
/// let file = workspace.file("main.ops").and_then(CheckedFile::new).unwrap();
/// assert_eq!(file.compile().into_result()?.calls().count(), 1);
/// # Ok::<(), sympool_ops::InputError>(())
/// ```
#[derive(Debug)]
pub struct OpsFrontEnd {
    pub(super) options: Options,
    pub(super) host: Host,
}

/// What is kept of one `.ops` file. Read it through a [`CheckedFile`].
#[derive(Debug)]
pub struct Unit {
    pub(super) tree: SyntaxTree,
    /// The statement of each import.
    pub(super) imports: Vec<TextRange>,
    pub(super) module: Module,
    pub(super) doubts: Doubts,
}

impl OpsFrontEnd {
    /// The language with the names that a host provides.
    pub fn new(options: Options) -> OpsFrontEnd {
        OpsFrontEnd { host: Host::new(&options), options }
    }
}

impl FrontEnd for OpsFrontEnd {
    type Language = Ops;
    type Tree = Unit;
    const NAME: &str = "ops";
    const EXTENSIONS: &[&str] = &["ops"];
    const ROOT: ScopeKind = ScopeKind::File;
    const KEYWORDS: Predefined = KEYWORDS;
    const SEPARATORS: &[&str] = &[];
    const MAX_LEN: usize = SyntaxTree::MAX_LEN;
    // Whether a character starts a call or is an argument depends on what it is imported as.
    const BINDS_IN_ORDER: bool = true;

    fn bind(&self, mut file: Binder<'_, Self>) -> Unit {
        let (tree, mut imports) = (SyntaxTree::parse_into(file.source, file.pool), Vec::new());
        file.diagnostics.append(tree.diagnostics());
        resolve::each_declaration(&tree, &mut |statement| {
            if let Statement::Import(import) = statement
                && let Some(token) = import.path()
                && let Some(path) = token.unquoted()
            {
                file.imports.add(&path, token.range());
                imports.push(import.range());
            }
        });
        Unit { tree, imports, module: Module::default(), doubts: Doubts::default() }
    }

    fn bind_in_order(&self, unit: &mut Unit, file: Binder<'_, Self>, others: Imported<'_, Self>) {
        (unit.module, unit.doubts) = resolve::resolve(self, unit, file, others);
    }

    fn builtins(&self, names: &mut Builder<'_, Ops>, pool: &mut Pool) {
        self.host.declare(names, pool);
    }

    /// An importer keeps a callable's index, and a copy of a constant.
    fn signature(&self, binding: Binding<'_>, unit: &Unit) -> impl Hash {
        let taken = match binding.data().sense {
            Sense::Value(Operand::Constant(index)) => Ok(&unit.module.constants[index as usize]),
            other => Err(other),
        };
        (binding.data().kind(), taken)
    }

    fn check(&self, check: &mut Check<'_, Self>) {
        check.failed_imports();
        check.import_cycles();
        if check.tree().doubts.has_unresolved {
            check.unresolved();
        }
        check.unused();
    }

    fn describe<'w>(
        &self,
        problem: Problem<'w, Ops>,
        check: &mut Check<'w, Self>,
    ) -> Option<Diagnostic> {
        check::describe(problem, check)
    }

    fn check_programs(&self, roots: &[SourceFile<'_, Self>]) -> Vec<Diagnostic> {
        let roots: Vec<_> = roots.iter().copied().filter_map(CheckedFile::new).collect();
        check::programs(&roots, self.options.max_expansion)
    }

    /// Imports may offer a character twice. That is no error if they agree on its meaning.
    fn choose(&self, reference: Reference<'_, Ops>, candidates: &[BindingId]) -> Option<BindingId> {
        candidates.first().copied().filter(|_| reference.namespace() == Namespace::Character)
    }

    fn kind(&self, binding: Binding<'_>) -> Kind {
        match binding.data().kind() {
            EntityKind::Operation | EntityKind::Def => Kind::Function,
            EntityKind::Value => Kind::Constant,
            EntityKind::Parameter => Kind::Parameter,
            EntityKind::Character => Kind::Operator,
        }
    }

    fn noun(&self, namespace: Namespace, binding: Option<Binding<'_>>) -> &'static str {
        EntityKind::of(namespace, binding).as_str()
    }

    fn summary(&self, binding: Binding<'_>, name: &str) -> String {
        let quote = if binding.namespace() == Namespace::Character { "'" } else { "" };
        let is_inferred = binding.data().extent().is_none() && !binding.range().is_empty();
        let origin = if is_inferred { " inferred" } else { "" };
        format!("{} {quote}{name}{quote}{origin}", binding.data().kind())
    }

    fn extent(&self, binding: Binding<'_>) -> Option<TextRange> {
        binding.data().extent()
    }

    fn is_name_character(&self, character: char) -> bool {
        character == '-' || unicode_ident::is_xid_continue(character)
    }

    fn check_name(&self, _: Binding<'_>, name: &str) -> Option<String> {
        Some(name.nfc().collect::<String>()).filter(|name| is_name(name))
    }

    fn assists(&self) -> Assists<Self> {
        editor::assists()
    }

    fn complete(&self, file: SourceFile<'_, Self>, offset: TextSize) -> Completions {
        CheckedFile::new(file).map(|file| editor::complete(file, offset)).unwrap_or_default()
    }

    fn hover(&self, file: SourceFile<'_, Self>, offset: TextSize) -> Option<Hover> {
        editor::hover(CheckedFile::new(file)?, offset)
    }

    fn formatter(&self) -> Option<fn(SourceFile<'_, Self>) -> Option<String>> {
        Some(|file| file.tree()?.tree.format().into_result().ok())
    }
}

impl Trace for Unit {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        // The excused names are in the tree too.
        self.tree.trace(tracer);
    }
}

/// The module that says what a binding means.
pub(super) fn module<'w>(
    workspace: &'w Workspace<OpsFrontEnd>,
    binding: Binding<'_>,
) -> Option<&'w Module> {
    match workspace.file_by_id(binding.file().id()) {
        Some(file) => Some(&file.tree()?.module),
        None => Some(&workspace.front_end().host.module),
    }
}

pub(super) fn value<'w>(
    workspace: &'w Workspace<OpsFrontEnd>,
    binding: Binding<'_>,
) -> Option<&'w Value> {
    let Sense::Value(Operand::Constant(constant)) = binding.data().sense else { return None };
    Some(&module(workspace, binding)?.constants[constant as usize].value)
}

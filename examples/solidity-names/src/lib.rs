//! The names in Solidity, by the rules of solc 0.8.
//!
//! `solidity.grammar` has the syntax. `binder` declares a file's names, and keeps what each is as a [`Meaning`]. Once
//! all files are bound, `answer` finds the types of the expressions, and from those what each member, overload and
//! label means.

mod answer;
mod binder;
mod body;
mod builtins;
mod editor;
mod elementary;
mod hooks;
mod imports;
mod meaning;
mod rename;

use std::io;

use sympool::diagnostics::Diagnostic;
use sympool::scope::{Binding, Builder, Language, TextSize};
use sympool::workspace::{
    Answers, Assists, Binder, Check, FrontEnd, Hover, Kind, Locator, Problem, RenameRules,
    SourceFile,
};
use sympool::{Pool, Trace};

pub use crate::body::Bodies;
pub use crate::editor::add_handlers;
use crate::hooks::{is_elementary, rest_of_pragma};
pub use crate::imports::Remapping;
pub use crate::meaning::Meaning;
use crate::meaning::{CallableKind, VariableKind};

/// The language, with its settings.
#[derive(Clone, Debug, Default)]
pub struct Solidity {
    /// How the paths of imports are rewritten.
    pub remappings: Vec<Remapping>,
    /// Where imports are looked for, after the project's folder.
    pub folders: Vec<String>,
}

/// The kinds of names that never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Types, functions and variables.
    Ordinary,
    /// The functions in `assembly`.
    Assembly,
    /// Signs such as `+`, which a type can give a function.
    Operator,
    /// What holds the members of a built-in type.
    Hidden,
}

/// What opened a scope.
#[derive(Clone, Copy, Debug, PartialEq, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum ScopeKind {
    File,
    Contract,
    Members,
    Parameters,
    Block,
}

impl Language for Solidity {
    type Namespace = Namespace;
    type ScopeKind = ScopeKind;
    type Data = Meaning;
}

#[sympool::grammar("src/solidity.grammar")]
impl FrontEnd for Solidity {
    type Language = Solidity;
    type Tree = Bodies;
    const ROOT: ScopeKind = ScopeKind::File;
    const SKIPPED_FOLDERS: &[&str] = &["node_modules"];
    const ANSWER: Option<fn(&mut Answers<'_, Solidity>)> = Some(answer::file);

    fn bind(&self, mut file: Binder<'_, Solidity>) -> Bodies {
        let tree = syntax::parse_file(&mut file);
        binder::bind(file, syntax::root(&tree))
    }

    fn locate(&self, path: &str, files: &mut Locator<'_>) -> io::Result<Option<String>> {
        self.find_import(path, files).map(Some)
    }

    fn builtins(&self, names: &mut Builder<'_, Solidity>, pool: &mut Pool) {
        builtins::declare(names, pool);
    }

    fn describe<'w>(
        &self,
        problem: Problem<'w, Solidity>,
        check: &mut Check<'w, Solidity>,
    ) -> Option<Diagnostic> {
        match &problem {
            // That no overload fits, or several, is a fault in the types.
            Problem::Ambiguous(_, all) if all.iter().all(|it| it.data().can_be_overloaded()) => {
                None
            }
            Problem::Unused(binding) if binding.data().is_in_assembly() => None,
            _ => Some(check.word(problem)),
        }
    }

    fn kind(&self, binding: Binding<'_, Solidity>) -> Kind {
        match binding.data() {
            Meaning::Import | Meaning::Module => Kind::Module,
            Meaning::Contract(contract) if contract.is_interface => Kind::Interface,
            Meaning::Contract(contract) if contract.is_library => Kind::Module,
            Meaning::Contract(_) | Meaning::Struct(_) | Meaning::ValueType(..) => Kind::Type,
            Meaning::Enum(_) => Kind::Enum,
            Meaning::Variant => Kind::Variant,
            Meaning::Callable(_) if binding.scope().kind() == ScopeKind::Contract => Kind::Method,
            Meaning::Callable(_) | Meaning::AssemblyFunction => Kind::Function,
            Meaning::Variable(VariableKind::Constant, _) => Kind::Constant,
            Meaning::Variable(VariableKind::State | VariableKind::Field, _) => Kind::Field,
            Meaning::Variable(VariableKind::Parameter, _) => Kind::Parameter,
            Meaning::Variable(VariableKind::Local | VariableKind::Assembly, _) => Kind::Variable,
            Meaning::Builtin(builtin) => builtin.kind(),
        }
    }

    fn noun(&self, _: Namespace, binding: Option<Binding<'_, Solidity>>) -> &'static str {
        let Some(binding) = binding else { return "name" };
        match binding.data() {
            Meaning::Contract(contract) if contract.is_library => "library",
            Meaning::Contract(contract) if !contract.is_interface => "contract",
            Meaning::Struct(_) => "struct",
            Meaning::Callable(callable) => match callable.kind {
                CallableKind::Function | CallableKind::Special => "function",
                CallableKind::Modifier => "modifier",
                CallableKind::Event => "event",
                CallableKind::Error => "error",
            },
            Meaning::Variable(VariableKind::State, _) => "state variable",
            _ => self.kind(binding).as_str(),
        }
    }

    fn check_name(&self, binding: Binding<'_, Solidity>, name: &str) -> Option<String> {
        let is_reserved = matches!(name, "_" | "this" | "super")
            || binding.data().is(CallableKind::Error) && matches!(name, "Error" | "Panic");
        let has_fixed_name = binding.data().is(CallableKind::Special);
        if is_reserved || has_fixed_name {
            return None;
        }
        syntax::as_name(name)
    }

    fn rename_rules(&self) -> &dyn RenameRules<Solidity> {
        self
    }

    fn assists(&self) -> Assists<Solidity> {
        editor::assists()
    }

    fn hover(&self, file: SourceFile<'_, Solidity>, offset: TextSize) -> Option<Hover> {
        editor::hover(file, offset)
    }
}

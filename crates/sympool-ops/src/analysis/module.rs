//! A checked file, with every name replaced by an index.
//!
//! A module holds no symbols. It is complete even if the file has errors, but is then never run.

use std::ops::Range;

use sympool_diagnostics::{Diagnostic, TextRange};
use sympool_scope::FileId;

use crate::Value;
use crate::table::Meaning;

#[derive(Debug, Default)]
pub(crate) struct Module {
    pub(crate) callables: Vec<Callable>,
    pub(crate) constants: Vec<Constant>,
    /// The arguments of all steps.
    pub(crate) operands: Vec<Operand>,
    /// The calls outside any `def`.
    pub(crate) main: Vec<Step>,
    /// The characters that the file declares.
    pub(crate) characters: Vec<DeclaredCharacter>,
    /// The file's own diagnostics, syntax errors apart.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(crate) enum Callable {
    Operation {
        name: String,
        character: Option<char>,
    },
    /// `size` is what the body [expands](Module::step_size) to.
    Def {
        name: TextRange,
        body: Vec<Step>,
        size: u64,
    },
    /// A callable of another module. It has a `size` if it is a `def`.
    Imported {
        file: FileId,
        index: u32,
        size: Option<u64>,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constant {
    pub(crate) value: Value,
    /// The character that was declared together with the value.
    pub(crate) character: Option<char>,
}

/// One call.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) callable: u32,
    pub(crate) operands: Range<u32>,
    /// Where the callee is named.
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Constant(u32),
    /// The argument at this position in the call of the `def` around.
    Parameter(u32),
    /// A value that has an error.
    Invalid,
}

#[derive(Debug)]
pub(crate) struct DeclaredCharacter {
    pub(crate) character: char,
    pub(crate) range: TextRange,
    pub(crate) meaning: Meaning,
    /// The name of the `let` that declares it.
    pub(crate) label: Option<String>,
}

impl Callable {
    /// What the body expands to, if this is a `def`.
    pub(crate) fn body_size(&self) -> Option<u64> {
        match *self {
            Callable::Operation { .. } => None,
            Callable::Def { size, .. } => Some(size),
            Callable::Imported { size, .. } => size,
        }
    }
}

impl Module {
    /// The work of running a step: one for each call and each argument, those inside a `def`
    /// included. A `def` that never reaches an operation is not run at all, and costs nothing.
    pub(crate) fn step_size(&self, step: &Step) -> u64 {
        match self.callables[step.callable as usize].body_size() {
            Some(0) => 0,
            body => body.unwrap_or(0).saturating_add(1 + step.operands.len() as u64),
        }
    }

    pub(crate) fn operands_of(&self, step: &Step) -> &[Operand] {
        &self.operands[step.operands.start as usize..step.operands.end as usize]
    }

    pub(crate) fn operation_name(&self, index: u32) -> Option<&str> {
        match &self.callables[index as usize] {
            Callable::Operation { name, .. } => Some(name),
            Callable::Def { .. } | Callable::Imported { .. } => None,
        }
    }

    pub(super) fn add_callable(&mut self, callable: Callable) -> u32 {
        self.callables.push(callable);
        self.callables.len() as u32 - 1
    }

    pub(super) fn add_constant(&mut self, constant: Constant) -> u32 {
        self.constants.push(constant);
        self.constants.len() as u32 - 1
    }
}

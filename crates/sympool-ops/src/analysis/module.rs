//! A checked file, with every name replaced by an index.
//!
//! A module holds no symbols, and nothing that an edit in the body of another file's `def` changes.
//! It is complete even if the file has errors, but is then never run.

use std::ops::Range;

use sympool_diagnostics::TextRange;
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
    /// The `def`s, each after those that it calls, unless they call each other.
    pub(crate) defs: Vec<u32>,
}

#[derive(Debug)]
pub(crate) enum Callable {
    Operation {
        name: String,
        character: Option<char>,
    },
    Def {
        name: TextRange,
        body: Vec<Step>,
    },
    /// A callable of another module. With no `file`, it is the host's.
    Imported {
        file: Option<FileId>,
        index: u32,
    },
}

#[derive(Clone, Debug, Default, Hash)]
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

#[derive(Clone, Copy, Debug, Hash)]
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

impl Module {
    pub(crate) fn body(&self, index: usize) -> &[Step] {
        match &self.callables[index] {
            Callable::Def { body, .. } => body,
            Callable::Operation { .. } | Callable::Imported { .. } => &[],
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

//! A compiled program: checked, linked, and ready to run any number of times.

mod alphabet;
mod expansion;
mod link;
mod pack;

use std::ops::Range;

use sympool_diagnostics::Source;
use sympool_workspace::Workspace;

use crate::analysis::module::{Constant, Operand};
use crate::analysis::{CheckedFile, NoImports, OpsFrontEnd};
use crate::{Call, Options, Outcome, Table, Value};

/// A program without errors, whose expansion is known to end within the limit.
///
/// [`Runtime::run`](crate::Runtime::run) runs it against closures. `def`s are expanded on the fly,
/// so it takes memory in line with its source, not with its calls.
///
/// ```
/// use sympool_diagnostics::Source;
/// use sympool_ops::{Options, Program};
///
/// let source = Source::new("pair.ops", "op dot(x); def pair(x) { dot(x); dot(0) } pair([1, 2])");
/// let program = Program::compile(&source, Options::new()).into_result()?;
///
/// let calls: Vec<String> = program.calls().map(|call| call.to_string()).collect();
/// assert_eq!(calls, ["dot([1, 2])", "dot(0)"]);
/// # Ok::<(), sympool_ops::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    operations: Vec<Operation>,
    constants: Vec<Constant>,
    /// The bodies of all `def`s, and the calls at the top level. None of them is without effect.
    steps: Vec<Step>,
    operands: Vec<Operand>,
    main: Range<u32>,
    /// The characters and labels that the program and its host declare.
    declared: Table,
}

#[derive(Clone, Debug)]
struct Operation {
    name: String,
    character: Option<char>,
}

#[derive(Clone, Debug)]
struct Step {
    target: Target,
    operands: Range<u32>,
}

#[derive(Clone, Debug)]
enum Target {
    Operation(OperationId),
    /// The steps of a `def`.
    Body(Range<u32>),
}

/// A position among a program's [operations](Program::operation_names).
#[derive(Clone, Copy, Debug)]
pub(crate) struct OperationId(u32);

/// A position among a program's [constants](Program::constant_values).
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConstantId(u32);

impl Program {
    /// Compiles one source that imports nothing. For imports, use an [`OpsFrontEnd`].
    pub fn compile(source: &Source, options: Options) -> Outcome<Program> {
        let mut workspace = Workspace::new(OpsFrontEnd::new(options)).with_purging(false);
        workspace.open(source.clone());
        workspace.update_here(&NoImports);
        let file = workspace.file(source.name()).and_then(CheckedFile::new);
        file.expect("an open file is checked by the update").compile()
    }

    /// The calls of operations that running makes, in order. None has a missing argument.
    pub fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        let mut expansion = self.expansion();
        std::iter::from_fn(move || {
            let (operation, constants) = expansion.next_call()?;
            let arguments = constants.iter().map(|&id| Some(self.constant_value(id))).collect();
            Some(Call { operation: self.operation_name(operation), arguments })
        })
    }

    pub(crate) fn operation_names(&self) -> impl Iterator<Item = &str> {
        self.operations.iter().map(|operation| operation.name.as_str())
    }

    pub(crate) fn operation_name(&self, id: OperationId) -> &str {
        &self.operations[id.index()].name
    }

    pub(crate) fn constant_values(&self) -> impl Iterator<Item = &Value> {
        self.constants.iter().map(|constant| &constant.value)
    }

    pub(crate) fn constant_value(&self, id: ConstantId) -> &Value {
        &self.constants[id.index()].value
    }
}

impl OperationId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl ConstantId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

//! Expands `def`s into the calls of operations, one at a time and without recursion.

use std::ops::Range;

use super::{ConstantId, OperationId, Program, Target};
use crate::analysis::module::Operand;

pub(crate) struct Expansion<'a> {
    program: &'a Program,
    /// The bodies under way, outermost first.
    frames: Vec<Frame>,
    /// The arguments of each frame in turn, then those of the latest call.
    arguments: Vec<ConstantId>,
}

struct Frame {
    remaining_steps: Range<u32>,
    arguments: Range<usize>,
}

impl Program {
    pub(crate) fn expansion(&self) -> Expansion<'_> {
        let frames = vec![Frame { remaining_steps: self.main.clone(), arguments: 0..0 }];
        Expansion { program: self, frames, arguments: Vec::new() }
    }
}

impl Expansion<'_> {
    #[inline]
    pub(crate) fn next_call(&mut self) -> Option<(OperationId, &[ConstantId])> {
        loop {
            let frame = self.frames.last_mut()?;
            let Some(index) = frame.remaining_steps.next() else {
                self.frames.pop();
                continue;
            };
            let Range { start: parameters, end: first } = frame.arguments;
            self.arguments.truncate(first);

            let step = &self.program.steps[index as usize];
            for position in step.operands.clone() {
                self.arguments.push(match self.program.operands[position as usize] {
                    Operand::Constant(index) => ConstantId(index),
                    Operand::Parameter(position) => self.arguments[parameters + position as usize],
                    Operand::Invalid => unreachable!("only programs without errors are linked"),
                });
            }
            match &step.target {
                Target::Operation(operation) => {
                    return Some((*operation, &self.arguments[first..]));
                }
                Target::Body(steps) => {
                    let arguments = first..self.arguments.len();
                    self.frames.push(Frame { remaining_steps: steps.clone(), arguments });
                }
            }
        }
    }
}

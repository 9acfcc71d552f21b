//! Joins the modules of a program into one.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sympool_scope::FileId;

use super::{Operation, OperationId, Program, Step, Target};
use crate::Table;
use crate::analysis::expansion::Sizes;
use crate::analysis::module::{self, Callable, Module, Operand};

impl Program {
    /// Each module comes after those that it imports, and the last is the one to run.
    pub(crate) fn link(modules: &[(FileId, &Module)], host: &Module, table: &Table) -> Program {
        let mut program = Program {
            operations: Vec::new(),
            constants: Vec::new(),
            steps: Vec::new(),
            operands: Vec::new(),
            main: 0..0,
            declared: declared_characters(modules, table),
        };
        let mut linked: FxHashMap<Option<FileId>, Vec<Target>> = FxHashMap::default();
        let all_sizes = Sizes::of_all(modules);
        // The host has no `def`s, and a module copies the constants that it uses.
        linked.insert(None, program.assign_targets(host, &Sizes::default(), &linked));
        for (position, &(file, module)) in modules.iter().enumerate() {
            let sizes = &all_sizes[&file];
            let targets = program.assign_targets(module, sizes, &linked);
            let first_constant = program.constants.len() as u32;
            program.constants.extend_from_slice(&module.constants);
            for callable in &module.callables {
                if let Callable::Def { body, .. } = callable {
                    program.add_steps(module, effective(sizes, body), &targets, first_constant);
                }
            }
            if position + 1 == modules.len() {
                program.main = program.add_steps(
                    module,
                    effective(sizes, &module.main),
                    &targets,
                    first_constant,
                );
            }
            linked.insert(Some(file), targets);
        }
        program
    }

    /// The target for each callable. The bodies are laid out in order from the end of the steps.
    fn assign_targets(
        &mut self,
        module: &Module,
        sizes: &Sizes,
        linked: &FxHashMap<Option<FileId>, Vec<Target>>,
    ) -> Vec<Target> {
        let mut next_step = self.steps.len() as u32;
        let targets = module.callables.iter().map(|callable| match callable {
            Callable::Operation { name, character } => {
                self.operations.push(Operation { name: name.clone(), character: *character });
                Target::Operation(OperationId(self.operations.len() as u32 - 1))
            }
            Callable::Def { body, .. } => {
                let start = next_step;
                next_step += effective(sizes, body).count() as u32;
                Target::Body(start..next_step)
            }
            Callable::Imported { file, index } => linked[file][*index as usize].clone(),
        });
        targets.collect()
    }

    fn add_steps<'a>(
        &mut self,
        module: &Module,
        steps: impl Iterator<Item = &'a module::Step>,
        targets: &[Target],
        first_constant: u32,
    ) -> Range<u32> {
        let first_step = self.steps.len() as u32;
        for step in steps {
            let first_operand = self.operands.len() as u32;
            self.operands.extend(module.operands_of(step).iter().map(|&operand| match operand {
                Operand::Constant(index) => Operand::Constant(first_constant + index),
                other => other,
            }));
            let operands = first_operand..self.operands.len() as u32;
            self.steps.push(Step { target: targets[step.callable as usize].clone(), operands });
        }
        first_step..self.steps.len() as u32
    }
}

/// The steps that lead to the call of an operation.
fn effective<'a>(
    sizes: &Sizes,
    steps: &'a [module::Step],
) -> impl Iterator<Item = &'a module::Step> {
    steps.iter().filter(|step| sizes.of_step(step) > 0)
}

/// The program's characters and labels over the host's.
fn declared_characters(modules: &[(FileId, &Module)], host: &Table) -> Table {
    let mut table = Table::new();
    for (character, meaning) in host.meanings() {
        table.define(character, meaning.clone());
    }
    let declared = || modules.iter().flat_map(|(_, module)| &module.characters);
    for entry in declared() {
        table.define(entry.character, entry.meaning.clone());
    }
    let kept = host.labels().filter(|&(_, key)| table.meaning(key) == host.meaning(key));
    let own = declared().filter_map(|entry| Some((entry.label.as_deref()?, entry.character)));
    let labels: Vec<(&str, char)> = kept.chain(own).collect();
    table.register_labels(labels);
    table
}

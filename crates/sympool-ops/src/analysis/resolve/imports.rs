//! Makes imported names visible, and copies into this module what it uses of them.

use sympool_diagnostics::TextRange;
use sympool_scope::{BindingId, FileId, Import};
use sympool_workspace::Dependency;

use super::Resolver;
use crate::analysis::entity::Sense;
use crate::analysis::module::{Callable, Operand};

impl Resolver<'_> {
    pub(super) fn import_all(&mut self, imports: &[Dependency], statements: &[TextRange]) {
        for (import, &statement) in imports.iter().zip(statements) {
            let is_there = import.file().is_some_and(|file| self.others.source(file).is_some());
            self.doubts.has_failed_import |= !is_there || import.closes_cycle();
            if let Some(file) = import.file() {
                self.builder.import(Import::all(file, statement));
            }
        }
    }

    /// What a binding means, in this module's indices.
    #[inline(always)]
    pub(super) fn sense(&mut self, id: BindingId) -> Sense {
        let binding = self.builder.table().binding(id);
        let (file, sense) = (binding.file().id(), binding.data().sense);
        if file == self.file { sense } else { self.adopt(id, file, sense) }
    }

    #[inline(never)]
    fn adopt(&mut self, id: BindingId, file: FileId, sense: Sense) -> Sense {
        let Some(foreign) = self.foreign_module(file) else {
            return Sense::Value(Operand::Invalid);
        };
        let (copy, module) = (self.imported.entry(id), &mut self.module);
        match sense {
            Sense::Callable(index, arity) => {
                let file = self.others.source(file).map(|_| file);
                let add = || module.add_callable(Callable::Imported { file, index });
                Sense::Callable(*copy.or_insert_with(add), arity)
            }
            Sense::Value(Operand::Constant(index)) => {
                let add = || module.add_constant(foreign.constants[index as usize].clone());
                Sense::Value(Operand::Constant(*copy.or_insert_with(add)))
            }
            Sense::Value(_) => Sense::Value(Operand::Invalid),
        }
    }
}

//! Makes imported names visible, and copies into this module what it uses of them.

use sympool_scope::{BindingId, FileId, Import};

use super::Resolver;
use crate::analysis::entity::Sense;
use crate::analysis::graph::{Content, File, ImportEdge};
use crate::analysis::module::{Callable, Operand};
use crate::analysis::report;

impl Resolver<'_> {
    pub(super) fn import_all(&mut self, imports: &[ImportEdge]) {
        let (files, chain) = (self.surroundings.files, self.surroundings.chain);
        self.builder.import(Import::prelude(self.surroundings.host.0));
        for edge in imports {
            let path = self.span(edge.path);
            let target = match &edge.target {
                Ok(target) => *target,
                Err(cause) => {
                    self.doubts.has_failed_import = true;
                    self.diagnostics.push(|| report::import_failed(path, cause));
                    continue;
                }
            };
            // Even a failed import is recorded, so that this file is checked again when it mends.
            self.builder.import(Import::all(target, edge.statement));
            if let Content::Unreadable(cause) = &files[&target].content {
                self.doubts.has_failed_import = true;
                self.diagnostics.push(|| report::import_failed(path, cause));
            } else if let Some(cycle) = chain.since(target) {
                self.doubts.has_failed_import = true;
                let names = cycle.map(|file| files[&file].name.as_str());
                self.diagnostics.push(|| report::import_cycle(path, names));
            } else if let File { content: Content::Parsed(tree), .. } = &files[&target] {
                self.doubts.has_hidden_character |= tree.has_errors();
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
                let size = foreign.callables[index as usize].body_size();
                let add = || module.add_callable(Callable::Imported { file, index, size });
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

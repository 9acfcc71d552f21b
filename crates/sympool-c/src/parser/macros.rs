//! Puts the macros, as the preprocessor noted them, into the symbol table beside the other names.

use sympool_scope::BindingId;

use super::Parser;
use super::scopes::declaration;
use crate::preprocessor::{Expansion, Note};
use crate::stream::Name;
use crate::text::{Text, range_of};
use crate::{NameKind, Namespace, ScopeKind};

impl Parser<'_> {
    /// It runs last, since macros know no scopes: all belong to the file.
    pub(super) fn bind_macros(&mut self) {
        let (Text::Expanded(expansion), true) = (self.text, self.keep.table) else { return };
        // The records of macros come from the notes themselves.
        self.keep.log = false;
        let mut bindings: Vec<Option<BindingId>> = vec![None; expansion.lives.len()];
        for (name, note) in notes(expansion) {
            if !matches!(note, Note::Parameter | Note::ParameterUse) {
                self.leave_down_to(1);
            }
            match note {
                Note::Definition { id, .. } => {
                    let binding = self.declare_macro(name, NameKind::Macro);
                    let first = *bindings[id as usize].get_or_insert(binding);
                    self.table[binding].entity = self.table[first].entity;
                }
                Note::Parameter => {
                    if self.levels.len() == 1 {
                        self.enter_at(ScopeKind::Macro, name.range.start());
                    }
                    self.declare_macro(name, NameKind::MacroParameter);
                }
                Note::ParameterUse => _ = self.refer(Namespace::Macro, name),
                _ => {}
            }
            self.previous_end = name.range.end();
        }
        self.leave_down_to(1);

        for (name, note) in notes(expansion) {
            match note {
                Note::Use(id) | Note::Call(id) | Note::UnexpandedUse { id, .. } => {
                    // A macro of the compiler or of a flag is declared on its first use, as a builtin is.
                    let declare = || self.declare_macro(name.unwritten(), NameKind::Macro);
                    let binding = *bindings[id as usize].get_or_insert_with(declare);
                    self.refer_to(binding, name);
                }
                Note::Undefined => _ = self.unresolved(name, NameKind::Macro),
                Note::Definition { .. } | Note::Parameter | Note::ParameterUse => {}
            }
        }
    }

    fn declare_macro(&mut self, name: Name, kind: NameKind) -> BindingId {
        self.open_innermost();
        let meaning = self.fresh(kind, self.types.unknown);
        self.table
            .declare(declaration(Namespace::Macro, name, meaning))
            .unwrap_or_else(|again| again.shadow())
    }
}

fn notes(expansion: &Expansion) -> impl Iterator<Item = (Name, Note)> {
    expansion
        .notes
        .iter()
        .map(|noted| (Name { symbol: noted.name, range: range_of(noted.at) }, noted.note))
}

//! Labels: those of a function, and those that `__label__` confines to a block.

use rustc_hash::FxHashSet;
use sympool_scope::{Binding, ReferenceId};
use sympool_workspace::Usage;

use super::scopes::declaration;
use super::{Parsed, Parser};
use crate::log::Mark;
use crate::names::Detail;
use crate::stream::{END, Name};
use crate::{Kind, Meaning, NameKind, Namespace};

impl Parser<'_> {
    /// `__label__ a, b;`
    pub(super) fn local_labels(&mut self) -> Parsed {
        self.bump();
        self.open_innermost();
        loop {
            let name = self.expect_name("a label")?;
            let meaning = self.fresh(NameKind::Label, self.types.unknown);
            let meaning = Meaning { detail: Detail::LocalLabel, ..meaning };
            let declared =
                self.table.declare(declaration(Namespace::Label, name, meaning).hoisted());
            let binding = declared.unwrap_or_else(|again| {
                self.report.duplicate_label(name, again.earlier().range());
                again.merge()
            });
            self.log_declaration(name, binding, false);
            if !self.eat(Kind::Comma) {
                return self.expect_semicolon();
            }
        }
    }

    pub(super) fn define_label(&mut self, name: Name) {
        let local = self
            .find(Namespace::Label, name)
            .filter(|label| label.data().detail == Detail::LocalLabel);
        let function = self.function.as_ref().map(|function| function.scope);
        let Some(scope) = local.map(|label| label.scope().id()).or(function) else { return };
        let meaning = Meaning { defined: true, ..self.fresh(NameKind::Label, self.types.unknown) };
        let declaration = declaration(Namespace::Label, name, meaning).hoisted().in_scope(scope);
        let binding = self.table.declare(declaration).unwrap_or_else(|again| {
            if again.earlier().data().defined {
                self.report.duplicate_label(name, again.earlier().range());
            }
            again.merge_with(|label, _| label.defined = true)
        });
        self.log_declaration(name, binding, true);
    }

    /// Parses the name after `goto` or `&&`.
    pub(super) fn label_use(&mut self) -> Parsed {
        let name = self.expect_name("a label")?;
        let reference = self.table.refer_later(Namespace::Label, name.symbol, name.range);
        let mark = self.log_unknown(name, NameKind::Label, Usage::Mention);
        match &mut self.function {
            Some(function) => function.label_uses.push((reference, mark)),
            None => self.report.undefined_label(name, None),
        }
        Ok(())
    }

    /// Reports, once each, the labels that a function used and did not define. Its scope is still open.
    pub(super) fn check_labels(&mut self, uses: Vec<(ReferenceId, Mark)>) {
        let (mut reported, mut passed_on) = (FxHashSet::default(), FxHashSet::default());
        for (id, mark) in uses {
            let reference = self.table.table().reference(id);
            let name = Name { symbol: reference.name(), range: reference.range() };
            let label = reference.binding().ok().or_else(|| self.find(Namespace::Label, name));
            let (meaning, label) = (label.map(|label| *label.data()), label.map(Binding::id));
            if let Some(entry) = self.log.get_mut(mark) {
                entry.entity = meaning.map(|meaning| meaning.entity);
            }
            if meaning.is_some_and(|meaning| meaning.defined) {
                continue;
            }
            // A nested function can jump to a local label that the one around it defines later.
            if let Some((outer, label)) = self.function.as_mut().zip(label) {
                if passed_on.insert(label) {
                    outer.label_uses.push((id, mark));
                }
            } else if reported.insert(name.symbol) && !(self.at(END) && self.text.is_cut()) {
                let pool = self.stream.pool();
                let similar = self.suggester.for_lookup_in(
                    pool,
                    self.table.scope(),
                    Namespace::Label,
                    name.symbol,
                );
                self.report.undefined_label(name, similar.map(|similar| pool.resolve(similar)));
            }
        }
    }
}

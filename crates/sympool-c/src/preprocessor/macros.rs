//! Which names are macros.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Origin, Site};
use sympool_intern::{Symbol, SymbolMap};

use super::builtin::Builtin;
use super::definition::Definition;
use super::token::Token;
use super::{Life, Note, Noted, Preprocessor, Provenance, Purpose, Within};
use crate::{Kind, codes};

#[derive(Default)]
pub(super) struct Macros<'a> {
    /// The number of the macro that each name has now.
    current: SymbolMap<u32>,
    /// A bit for each index of a symbol, set if it is a macro. Most tokens are no macro, and this fits the first cache.
    /// The pool is never purged, so its indices are dense.
    bits: Vec<u64>,
    all: Vec<Macro<'a>>,
    /// What `#pragma push_macro` has saved.
    saved: FxHashMap<Symbol, Vec<Option<u32>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Macro<'a> {
    pub(super) body: Body<'a>,
    /// The reading of the file that defines it.
    pub(super) origin: Origin,
    /// Its expansion is being read, so its name means nothing.
    pub(super) is_active: bool,
    /// Its body has names, and was neither expanded nor looked through for macros.
    pub(super) is_unread: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Written(&'a Definition),
    Builtin(Builtin),
}

impl<'a> Macro<'a> {
    fn new(body: Body<'a>, origin: Origin) -> Macro<'a> {
        let is_unread = matches!(body, Body::Written(definition) if definition.has_names);
        Macro { body, origin, is_active: false, is_unread }
    }
}

impl Macros<'_> {
    /// Whether a token is a name follows no pattern, so this does not branch on it.
    #[inline]
    pub(super) fn has(&self, token: &Token) -> bool {
        let index = token.symbol.map_or(0, |symbol| symbol.index() + 1);
        self.bits.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }

    /// How many tokens come before the first that names a macro.
    #[inline]
    pub(super) fn plain_prefix(&self, tokens: &[Token]) -> usize {
        tokens.iter().position(|token| self.has(token)).unwrap_or(tokens.len())
    }

    #[inline]
    pub(super) fn get(&self, name: Option<Symbol>) -> Option<u32> {
        self.current.get(name?).copied()
    }

    /// The macro that `#ifdef` sees. The operator `defined` is kept as a macro, but is none.
    #[inline]
    pub(super) fn defined(&self, name: Option<Symbol>) -> Option<u32> {
        self.get(name).filter(|&id| !matches!(self[id].body, Body::Builtin(Builtin::Defined)))
    }

    #[inline]
    fn set(&mut self, name: Symbol, id: Option<u32>) -> Option<u32> {
        let (word, bit) = ((name.index() + 1) / 64, (name.index() + 1) % 64);
        if word >= self.bits.len() {
            self.bits.resize(2 * word + 1, 0);
        }
        self.bits[word] = self.bits[word] & !(1 << bit) | u64::from(id.is_some()) << bit;
        match id {
            Some(id) => self.current.insert(name, id),
            None => self.current.remove(name),
        }
    }
}

impl<'a> Index<u32> for Macros<'a> {
    type Output = Macro<'a>;

    #[inline]
    fn index(&self, id: u32) -> &Macro<'a> {
        &self.all[id as usize]
    }
}

impl<'a> IndexMut<u32> for Macros<'a> {
    #[inline]
    fn index_mut(&mut self, id: u32) -> &mut Macro<'a> {
        &mut self.all[id as usize]
    }
}

impl<'a> Preprocessor<'a> {
    pub(super) fn define(&mut self, definition: &'a Definition) -> Within {
        self.spend(definition.parameters().len() + definition.body().len())?;
        let name = definition.name.symbol.expect("a macro's name is an identifier");
        let earlier =
            if self.macros.has(&definition.name) { self.repeated(name, definition)? } else { None };
        let id = earlier.unwrap_or_else(|| self.add_macro(name, Body::Written(definition)));
        if earlier.is_some() {
            // It is the same macro, whose body is from now on written here.
            self.note_body(id);
            self.macros[id] = Macro::new(Body::Written(definition), self.reader.origin);
        }
        if self.takes_notes() {
            self.note_definition(id, definition);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn add_macro(&mut self, name: Symbol, body: Body<'a>) -> u32 {
        let (id, origin) = (self.macros.all.len() as u32, self.reader.origin);
        self.macros.all.push(Macro::new(body, origin));
        self.out.lives.push(Life { name, since: self.out.now(), until: u32::MAX });
        self.set_macro(name, Some(id));
        id
    }

    pub(super) fn undefine(&mut self, name: Token) {
        self.test(name);
        self.set_macro(name.symbol.expect("a macro's name is an identifier"), None);
    }

    pub(super) fn push_macro(&mut self, name: Symbol) {
        let current = self.macros.get(Some(name));
        self.macros.saved.entry(name).or_default().push(current);
    }

    pub(super) fn pop_macro(&mut self, name: Symbol) {
        if let Some(saved) = self.macros.saved.get_mut(&name).and_then(Vec::pop) {
            self.set_macro(name, saved);
            if let Some(id) = saved {
                self.out.lives[id as usize].until = u32::MAX;
            }
        }
    }

    /// Whether a name is a macro, which is a use of it.
    #[inline]
    pub(super) fn test(&mut self, name: Token) -> bool {
        let id = self.macros.has(&name).then(|| self.macros.defined(name.symbol)).flatten();
        self.note(name, id.map_or(Note::Undefined, Note::Use));
        id.is_some()
    }

    #[inline]
    pub(super) fn note(&mut self, name: Token, note: Note) {
        let Some(symbol) = name.symbol.filter(|_| self.takes_notes()) else { return };
        self.out.notes.push(Noted { at: self.out.now(), name: symbol, token: name, note });
        if self.setting.purpose == Purpose::Analyze {
            self.out.tokens.push(name.of_kind(Kind::Comment));
        }
    }

    /// Notes the macros in the bodies that were never expanded.
    pub(super) fn note_unexpanded(&mut self) {
        for id in 0..self.macros.all.len() as u32 {
            self.note_body(id);
        }
    }

    #[inline]
    fn takes_notes(&self) -> bool {
        matches!(self.setting.purpose, Purpose::Record | Purpose::Analyze)
    }

    #[inline]
    fn set_macro(&mut self, name: Symbol, id: Option<u32>) {
        if let Some(ended) = self.macros.set(name, id) {
            self.out.lives[ended as usize].until = self.out.now();
            self.note_body(ended);
        }
    }

    /// The macro that a definition merely repeats. One that it changes is reported.
    fn repeated(&mut self, name: Symbol, new: &Definition) -> Within<Option<u32>> {
        let Some(id) = self.macros.get(Some(name)) else { return Ok(None) };
        let Macro { body: Body::Written(old), origin, .. } = self.macros[id] else {
            return Ok(None);
        };
        let (here, there) = (new.name.from(self.reader.origin), old.name.from(origin));
        if new.repeats(self.out.text_of(here), old, self.out.text_of(there)) {
            return Ok(Some(id));
        }
        if self.out.provenance(here.origin) == Provenance::User {
            let span = |name: Token| {
                self.out.origins.span(Site { origin: name.origin, range: name.range() })
            };
            let message =
                format!("macro `{}` is defined again, in other words", self.out.spelling(here));
            let warning = codes::MACRO_REDEFINED.at(span(here), message, "this replaces it");
            self.report(warning.with_secondary(span(there), "first defined here"), here.origin)?;
        }
        Ok(None)
    }

    fn note_definition(&mut self, id: u32, definition: &Definition) {
        let origin = self.reader.origin;
        if self.out.provenance(origin) == Provenance::Flags {
            return;
        }
        // `#ifndef NAME` is about the macro that it goes on to define.
        if let Some(Noted { name, note: note @ Note::Undefined, .. }) = self.out.notes.last_mut()
            && Some(*name) == definition.name.symbol
        {
            *note = Note::Use(id);
        }
        let directive = self.reader.directive as u32 - 1;
        self.note(definition.name.from(origin), Note::Definition { id, directive });
        // A record has the parameters from the definition itself, if they are needed.
        if self.setting.purpose == Purpose::Analyze {
            for (written, parameter) in definition.written_parameters() {
                let declares = written.range() == parameter.range();
                self.note(
                    written.from(origin),
                    if declares { Note::Parameter } else { Note::ParameterUse },
                );
            }
        }
    }

    /// If a macro was never expanded, notes the macros that its body would use now.
    fn note_body(&mut self, id: u32) {
        let Macro { body: Body::Written(definition), origin, is_unread: true, .. } =
            self.macros[id]
        else {
            return;
        };
        if !self.takes_notes() || self.out.provenance(origin) == Provenance::Flags {
            return;
        }
        self.macros[id].is_unread = false;
        let body = definition.body();
        for index in definition.literal_tokens() {
            if !self.macros.has(&body[index]) {
                continue;
            }
            let kind_at = |index: usize| body.get(index).map(|token| token.kind);
            let is_pasted = [kind_at(index.wrapping_sub(1)), kind_at(index + 1)]
                .contains(&Some(Kind::HashHash));
            let Some(used) = self.macros.defined(body[index].symbol).filter(|_| !is_pasted) else {
                continue;
            };
            let needs_call = matches!(self.macros[used].body, Body::Written(used) if used.parameter_count.is_some());
            let may_be_called = matches!(
                kind_at(index + 1),
                None | Some(Kind::LeftParen | Kind::RightParen | Kind::Comma)
            );
            if body[index].symbol != definition.name.symbol && (may_be_called || !needs_call) {
                self.note(body[index].from(origin), Note::UnexpandedUse { id: used, owner: id });
            }
        }
    }
}

//! A flat list of what each name means and what is done with it, which the parser writes as it goes.

use std::ops::Range;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_workspace::Usage;

use crate::preprocessor::Token;
use crate::stream::Name;
use crate::{Entity, NameKind};

/// In `a.b.c = 1`, this many of the objects around the member count as written too.
const MOST_HOLDERS: usize = 64;

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) entries: Vec<Entry>,
    /// By the index of the entity.
    facts: Vec<Facts>,
    pub(crate) extents: Vec<Extent>,
    /// The declarations that are not the first of their entities.
    pub(crate) repeats: Vec<Mark>,
    /// The declarations of the file's scope, in order. Between them they have all entries and extents.
    pub(crate) sections: Vec<Section>,
    /// The runs of entries that were found not to be evaluated, in order. None is gone through twice.
    unevaluated: Vec<Range<usize>>,
}

/// An entry of the log. While no log is kept, there is only [`Mark::NONE`], with which every method does nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mark(pub(crate) u32);

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) name: Name,
    /// A copy of the preprocessor's. Fetching it later from among all tokens would take longer than all else.
    pub(crate) token: Option<Token>,
    pub(crate) entity: Option<Entity>,
    pub(crate) kind: NameKind,
    pub(crate) usage: Usage,
    /// For a function: the member or the variable that it is stored in.
    pub(crate) stored_in: Option<Entity>,
    /// For a member, the object that it is part of. For a function, another that the expression may give.
    next: Mark,
    /// It is a function that has passed through a cast or a choice, so no call of that is a direct one.
    is_passed_on: bool,
}

/// When two units speak of one thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Identity {
    /// Whenever its name is the same: it has external linkage, or the compiler provides it.
    Name,
    /// When they share a declaration of it: it has no linkage.
    AnyDeclaration,
    /// When they share its definition, or for want of one its first declaration: it has internal linkage, or is a tag.
    Definition,
}

#[derive(Clone, Copy)]
pub(crate) struct Facts {
    pub(crate) identity: Identity,
    pub(crate) is_local: bool,
    /// It is a parameter of a function that is not defined there.
    pub(crate) is_in_prototype: bool,
    pub(crate) first_declaration: Mark,
    pub(crate) first_definition: Mark,
}

/// All the text of a declaration that can have others in it.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) declaration: Mark,
    pub(crate) range: TextRange,
}

#[derive(Clone, Default)]
pub(crate) struct Section {
    pub(crate) range: TextRange,
    pub(crate) entries: Range<usize>,
    pub(crate) extents: Range<usize>,
}

impl Mark {
    pub(crate) const NONE: Mark = Mark(u32::MAX);
}

impl Log {
    /// Keeps its room for the next unit.
    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.facts.clear();
        self.extents.clear();
        self.repeats.clear();
        self.sections.clear();
        self.unevaluated.clear();
    }

    /// The mark that the next entry gets.
    #[inline]
    pub(crate) fn now(&self) -> Mark {
        Mark(self.entries.len() as u32)
    }

    #[inline]
    pub(crate) fn get(&self, mark: Mark) -> Option<&Entry> {
        self.entries.get(mark.0 as usize)
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, mark: Mark) -> Option<&mut Entry> {
        self.entries.get_mut(mark.0 as usize)
    }

    #[inline]
    pub(crate) fn add(
        &mut self,
        name: Name,
        token: Option<Token>,
        entity: Option<Entity>,
        kind: NameKind,
        usage: Usage,
    ) -> Mark {
        let mark = self.now();
        self.entries.push(Entry {
            name,
            token,
            entity,
            kind,
            usage,
            stored_in: None,
            next: Mark::NONE,
            is_passed_on: false,
        });
        mark
    }

    /// Entities come in the order of their indices.
    #[inline]
    pub(crate) fn add_entity(&mut self) {
        self.facts.push(Facts {
            identity: Identity::Name,
            is_local: false,
            is_in_prototype: false,
            first_declaration: Mark::NONE,
            first_definition: Mark::NONE,
        });
    }

    /// Those of each entity, in order.
    pub(crate) fn all_facts(&self) -> &[Facts] {
        &self.facts
    }

    #[inline]
    pub(crate) fn facts(&self, entity: Entity) -> &Facts {
        &self.facts[entity.index()]
    }

    #[inline]
    pub(crate) fn facts_mut(&mut self, entity: Entity) -> &mut Facts {
        &mut self.facts[entity.index()]
    }

    pub(crate) fn name_of(&self, entity: Entity) -> Option<Symbol> {
        Some(self.get(self.facts(entity).first_declaration)?.name.symbol)
    }

    pub(crate) fn add_extent(&mut self, declaration: Mark, start: TextSize, end: TextSize) {
        if declaration != Mark::NONE {
            self.extents.push(Extent { declaration, range: TextRange::new(start, end.max(start)) });
        }
    }

    /// Makes a section of all that was added since the last.
    pub(crate) fn end_section(&mut self, start: TextSize, end: TextSize) {
        let last = self.sections.last().cloned().unwrap_or_default();
        self.sections.push(Section {
            range: TextRange::new(start, end.max(start)),
            entries: last.entries.end..self.entries.len(),
            extents: last.extents.end..self.extents.len(),
        });
    }

    /// Says what is done with an object, and so with those that it is part of. A function has only its address.
    #[inline]
    pub(crate) fn set_usage(&mut self, mut mark: Mark, usage: Usage) {
        for _ in 0..MOST_HOLDERS {
            let Some(entry) = self.get_mut(mark).filter(|it| it.kind != NameKind::Function) else {
                return;
            };
            (entry.usage, mark) = (usage, entry.next);
        }
    }

    /// `object.member`
    #[inline]
    pub(crate) fn set_holder(&mut self, member: Mark, object: Mark) {
        let Some(entry) = self.get_mut(member) else { return };
        entry.next = object;
        if entry.usage == Usage::Address {
            self.set_usage(object, Usage::Address);
        }
    }

    #[inline]
    pub(crate) fn call(&mut self, callee: Mark) {
        if let Some(entry) = self.get_mut(callee).filter(|it| !it.is_passed_on) {
            entry.usage = Usage::Call;
        }
    }

    /// What `*` or `[]` gives. That is the thing itself if the operand was its address, and else nothing with a name.
    #[inline]
    pub(crate) fn follow(&mut self, pointer: Mark) -> Mark {
        if self.get(pointer).is_none_or(|entry| entry.usage != Usage::Address) {
            return Mark::NONE;
        }
        self.set_usage(pointer, Usage::Read);
        pointer
    }

    /// What a cast gives. An address is still that of the same thing.
    #[inline]
    pub(crate) fn cast(&mut self, operand: Mark) -> Mark {
        let Some(entry) = self.get_mut(operand).filter(|it| it.usage == Usage::Address) else {
            return Mark::NONE;
        };
        entry.is_passed_on |= entry.kind == NameKind::Function;
        operand
    }

    /// What `?:` gives: the functions among its branches. It takes as long as the `first` has many.
    pub(crate) fn either(&mut self, first: Mark, second: Mark) -> Mark {
        let [first, second] = [first, second]
            .map(|mark| if self.is_function(mark) { self.cast(mark) } else { Mark::NONE });
        let mut last = first;
        while let Some(entry) = self.get_mut(last) {
            if entry.next == Mark::NONE {
                entry.next = second;
                return first;
            }
            last = entry.next;
        }
        second
    }

    /// Notes that a value is stored in an entity, if it is a function.
    #[inline]
    pub(crate) fn store(&mut self, mut value: Mark, holder: Option<Entity>) {
        while holder.is_some() && self.is_function(value) {
            let entry = self.entries[value.0 as usize];
            self.entries.push(Entry { stored_in: holder, ..entry });
            value = entry.next;
        }
    }

    /// Nothing from a mark on is evaluated, as in the operand of `sizeof`.
    pub(crate) fn unevaluate(&mut self, from: Mark) {
        let (start, mut end) = (from.0 as usize, self.entries.len());
        while start < end {
            let done = self.unevaluated.pop_if(|run| run.start >= start).unwrap_or(start..start);
            for entry in self.entries[done.end..end].iter_mut().filter(|it| !it.usage.declares()) {
                (entry.usage, entry.stored_in) = (Usage::Mention, None);
            }
            end = done.start;
        }
        if start < self.entries.len() {
            self.unevaluated.push(start..self.entries.len());
        }
    }

    #[inline]
    fn is_function(&self, mark: Mark) -> bool {
        self.get(mark)
            .is_some_and(|entry| entry.kind == NameKind::Function && entry.usage == Usage::Address)
    }
}

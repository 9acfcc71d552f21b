//! A table's stored string, and editing it call by call.

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use sympool_diagnostics::Span;

use crate::{Problem, Table, TableError};

/// Names one call in a table's sequence for as long as it is there. Ids count up from 1 and are
/// never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntryId(u64);

impl From<u64> for EntryId {
    fn from(number: u64) -> EntryId {
        EntryId(number)
    }
}

impl From<EntryId> for u64 {
    fn from(id: EntryId) -> u64 {
        id.0
    }
}

impl fmt::Display for EntryId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One call in a table's sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// Its id.
    pub id: EntryId,
    /// The character of its operation.
    pub operation: char,
    /// The characters of its arguments.
    pub arguments: &'a str,
}

/// `text` is `skipped_len` bytes that belong to no call, then the text of each entry in turn.
#[derive(Clone, Debug, Default)]
pub(super) struct Sequence {
    text: String,
    character_count: usize,
    skipped_len: usize,
    /// Each entry's id and length in bytes. Lengths, unlike offsets, survive an insertion.
    entries: VecDeque<(EntryId, usize)>,
    ids_used: u64,
    /// The JSON string that `text` was read from, until it is edited.
    origin: Option<Span>,
}

impl Sequence {
    pub(super) fn origin(&self) -> Option<&Span> {
        self.origin.as_ref()
    }

    fn ranges(&self) -> impl Iterator<Item = (EntryId, Range<usize>)> {
        self.entries.iter().scan(self.skipped_len, |end, &(id, len)| {
            *end += len;
            Some((id, *end - len..*end))
        })
    }

    fn take_id(&mut self) -> EntryId {
        self.ids_used += 1;
        EntryId(self.ids_used)
    }
}

impl<V> Table<V> {
    /// The stored sequence.
    pub fn sequence(&self) -> &str {
        &self.sequence.text
    }

    /// Replaces the stored sequence. It is split into entries, with new ids, at the operations that
    /// are registered now.
    ///
    /// # Errors
    ///
    /// When the table is strict and the text has [problems](Table::problems).
    pub fn set_sequence(&mut self, text: impl Into<String>) -> Result<(), TableError> {
        let text: String = text.into();
        if self.is_strict() {
            let problems: Vec<Problem> = self.problems(&text).collect();
            if !problems.is_empty() {
                return Err(TableError::Refused(problems));
            }
        }
        self.store_sequence(text, None);
        Ok(())
    }

    /// Adds a call at the end, in amortized constant time.
    ///
    /// # Errors
    ///
    /// As for [`Table::insert`].
    pub fn append(
        &mut self,
        operation: char,
        arguments: impl IntoIterator<Item = char>,
    ) -> Result<EntryId, TableError> {
        self.insert(usize::MAX, operation, arguments)
    }

    /// Adds a call before all others.
    ///
    /// # Errors
    ///
    /// As for [`Table::insert`].
    pub fn prepend(
        &mut self,
        operation: char,
        arguments: impl IntoIterator<Item = char>,
    ) -> Result<EntryId, TableError> {
        self.insert(0, operation, arguments)
    }

    /// Adds a call after the first `index` calls, or at the end if there are fewer.
    ///
    /// # Errors
    ///
    /// When `operation` is not an operation, an argument is one, the sequence would grow past the
    /// maximum length, or the table is strict and an argument stands for nothing.
    pub fn insert(
        &mut self,
        index: usize,
        operation: char,
        arguments: impl IntoIterator<Item = char>,
    ) -> Result<EntryId, TableError> {
        let call = self.spell_call(operation, arguments)?;
        let length = self.sequence.character_count + call.chars().count();
        if let Some(max_length) = self.max_length().filter(|&max_length| length > max_length) {
            return Err(TableError::TooLong { length, max_length });
        }

        let sequence = &mut self.sequence;
        let index = index.min(sequence.entries.len());
        let displaced = (index < sequence.entries.len()).then(|| sequence.ranges().nth(index));
        let offset = displaced.flatten().map_or(sequence.text.len(), |(_, range)| range.start);
        let id = sequence.take_id();
        sequence.text.insert_str(offset, &call);
        sequence.entries.insert(index, (id, call.len()));
        sequence.character_count = length;
        sequence.origin = None;
        Ok(id)
    }

    /// Removes a call, and tells whether it was there.
    pub fn remove(&mut self, id: EntryId) -> bool {
        let sequence = &mut self.sequence;
        let found = sequence.ranges().enumerate().find(|(_, (other, _))| *other == id);
        let Some((index, (_, range))) = found else { return false };
        sequence.character_count -= sequence.text.drain(range).count();
        sequence.entries.remove(index);
        sequence.origin = None;
        true
    }

    /// How many calls come before this one, if it is in the sequence.
    pub fn index_of(&self, id: EntryId) -> Option<usize> {
        self.sequence.entries.iter().position(|&(other, _)| other == id)
    }

    /// The id that the next new call will get.
    pub fn next_id(&self) -> EntryId {
        EntryId(self.sequence.ids_used + 1)
    }

    /// The calls of the stored sequence, in order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.sequence.ranges().filter_map(|(id, range)| {
            let mut characters = self.sequence.text[range].chars();
            Some(Entry { id, operation: characters.next()?, arguments: characters.as_str() })
        })
    }

    /// Replaces the stored sequence without judging it.
    pub(crate) fn store_sequence(&mut self, text: String, origin: Option<Span>) {
        let mut sequence = Sequence {
            character_count: text.chars().count(),
            skipped_len: self.find_first_operation(&text),
            ids_used: self.sequence.ids_used,
            origin,
            ..Sequence::default()
        };
        for character in text[sequence.skipped_len..].chars() {
            match sequence.entries.back_mut() {
                Some((_, len)) if !self.is_operation(character) => *len += character.len_utf8(),
                _ => {
                    let id = sequence.take_id();
                    sequence.entries.push_back((id, character.len_utf8()));
                }
            }
        }
        self.sequence = Sequence { text, ..sequence };
    }

    fn spell_call(
        &self,
        operation: char,
        arguments: impl IntoIterator<Item = char>,
    ) -> Result<String, TableError> {
        self.require_no_value(operation)?;
        self.meaning(operation).ok_or(TableError::UnknownCharacter(operation))?;
        let mut call = String::from(operation);
        for argument in arguments {
            self.require_no_operation(argument)?;
            if self.is_strict() && self.meaning(argument).is_none() {
                return Err(TableError::UnknownCharacter(argument));
            }
            call.push(argument);
        }
        Ok(call)
    }
}

//! The names in NatSpec comments that solc checks, and that a rename must therefore edit.

use sympool::scope::{ReferenceId, TextRange, TextSize};

use super::{Name, Walk};
use crate::meaning::Variable;

impl Walk<'_> {
    /// For the comments before a function or the like, in the scope of its parameters. Among `variables`, its results
    /// follow those.
    pub(super) fn documented_parameters(
        &mut self,
        comments: TextRange,
        variables: &[Variable],
        parameter_count: usize,
    ) {
        for (tag, range) in tags(self.file.source.text(), comments) {
            let fitting = match tag {
                "param" => variables,
                "return" => &variables[parameter_count..],
                _ => continue,
            };
            // After the `@return` of a result with no name, the first word is only a word.
            let Some(name) = self.name_at(range) else { continue };
            if fitting.iter().any(|it| it.name == Some(name.symbol)) {
                self.record(name.usage());
            }
        }
    }

    /// For the comments before any member of a contract. A parameter can hide the base.
    pub(super) fn documented_base(&mut self, comments: TextRange) {
        let text = self.file.source.text();
        for (_, path) in tags(text, comments).filter(|&(tag, _)| tag == "inheritdoc") {
            let (mut start, mut last): (TextSize, Option<ReferenceId>) = (path.start(), None);
            for segment in text[path].split('.') {
                let range = TextRange::at(start, TextSize::of(segment));
                let Some(name) = self.name_at(range) else { break };
                let usage = name.usage().optional();
                last = Some(self.record(match last {
                    Some(owner) => usage.member_of(owner),
                    None => usage,
                }));
                start = range.end() + TextSize::of('.');
            }
        }
    }

    /// For the comments before a state variable. Its getter's results may be named after the fields of a struct.
    pub(super) fn documented_getter(&mut self, comments: TextRange) {
        for (tag, range) in tags(self.file.source.text(), comments) {
            if tag == "return" {
                self.file.not_understood(range);
            }
        }
    }

    fn name_at(&mut self, range: TextRange) -> Option<Name> {
        let text = Some(&self.file.source.text()[range]).filter(|text| !text.is_empty())?;
        Some(Name { symbol: self.file.pool.try_intern(text).ok()?, range })
    }
}

/// Each tag without its `@`, and the name or path that follows it.
fn tags(text: &str, comments: TextRange) -> impl Iterator<Item = (&str, TextRange)> {
    let is_in_path = |each: char| each.is_ascii_alphanumeric() || matches!(each, '_' | '$' | '.');
    let comments_text = &text[comments];
    comments_text.match_indices('@').map(move |(at, _)| {
        let from_tag = &comments_text[at + 1..];
        let after_tag = from_tag.trim_start_matches(|each: char| each.is_ascii_alphabetic());
        let from_path = after_tag.trim_start_matches([' ', '\t']);
        let after_path = from_path.trim_start_matches(is_in_path);
        let [start, end] = [from_path, after_path].map(|rest| comments.end() - TextSize::of(rest));
        (&from_tag[..from_tag.len() - after_tag.len()], TextRange::new(start, end))
    })
}

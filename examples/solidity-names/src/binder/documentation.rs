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
        for (tag, path) in tags(text, comments) {
            if tag != "inheritdoc" {
                continue;
            }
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
        if range.is_empty() {
            return None;
        }
        let text = &self.file.source.text()[range];
        Some(Name { symbol: self.file.pool.try_intern(text).ok()?, range })
    }
}

/// Each tag without its `@`, and the name or path that follows it.
fn tags(text: &str, comments: TextRange) -> Vec<(&str, TextRange)> {
    let is_in_path = |each: char| each.is_ascii_alphanumeric() || matches!(each, '_' | '$' | '.');
    let mut tags = Vec::new();
    let mut rest = &text[comments];
    while let Some((_, from_tag)) = rest.split_once('@') {
        let after_tag = from_tag.trim_start_matches(|each: char| each.is_ascii_alphabetic());
        let tag = &from_tag[..from_tag.len() - after_tag.len()];
        let from_path = after_tag.trim_start_matches([' ', '\t']);
        rest = from_path.trim_start_matches(is_in_path);
        let start = comments.end() - TextSize::of(from_path);
        let end = comments.end() - TextSize::of(rest);
        tags.push((tag, TextRange::new(start, end)));
    }
    tags
}

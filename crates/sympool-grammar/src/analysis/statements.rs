//! Finds the lists of statements. After an error, the parser goes on with the next item of the nearest.
//!
//! Taking a list for one or not changes no text's tree unless the text has an error.

use std::collections::{HashMap, HashSet};

use super::network::Network;
use super::structure::Structure;
use crate::model::{Choice, Form, Grammar, Part, Role, RuleId, START, TokenSet};

/// The last tokens of rules are worked out through so many calls, which is enough for a guess.
const ROUNDS: usize = 8;

const CLOSERS: [&str; 4] = [")", "]", "}", ">"];

pub(crate) struct StatementList {
    /// The sign with which a statement can end, or nothing.
    pub(crate) terminator: &'static str,
    /// The keywords at which one most likely starts.
    pub(crate) starts: TokenSet,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    structure: &'a Structure,
    /// For each rule, whether it can end with a `;`.
    ends_in_semicolon: Vec<bool>,
}

/// A list is one of statements if it fills a file or a block, if its items can end in `;`, or if they are the
/// statements of another list.
pub(super) fn find(
    grammar: &Grammar,
    structure: &Structure,
    network: &Network,
) -> HashMap<usize, StatementList> {
    let mut finder =
        Finder { grammar, structure, ends_in_semicolon: vec![false; grammar.rules.len()] };
    for _ in 0..ROUNDS {
        for (id, rule) in grammar.rules.iter().enumerate().rev() {
            finder.ends_in_semicolon[id] = finder.ends_in_semicolon(&rule.body);
        }
    }

    let (mut lists, mut filling): (Vec<&Choice>, HashSet<usize>) = Default::default();
    finder.note_filling(grammar.rules[START].body.in_sequence(), &mut filling);
    for part in grammar.rules.iter().flat_map(|rule| rule.parts()) {
        part.walk(&mut |part| match part {
            Part::Choice(choice) if finder.may_be_statements(choice) => lists.push(choice),
            Part::Sequence(parts) => {
                for (index, closer) in parts.iter().enumerate() {
                    let is_keyword =
                        matches!(*closer, Part::Token(id) if grammar.tokens[id].is_keyword());
                    if grammar.sign(closer) == Some("}") || is_keyword && index + 1 == parts.len() {
                        finder.note_filling(&parts[..index], &mut filling);
                    }
                }
            }
            _ => {}
        });
    }

    let has_terminator =
        |list: &Choice| list.alternatives.iter().any(|it| finder.ends_in_semicolon(&it.part));
    let is_plain = |list: &Choice| filling.contains(&list.id) || has_terminator(list);
    let statements: HashSet<RuleId> =
        lists.iter().filter(|list| is_plain(list)).filter_map(|list| only_rule(list)).collect();
    let mut found = HashMap::new();
    for list in lists {
        let (mut first, mut starts) = (grammar.no_tokens(), grammar.no_tokens());
        for (alternative, &entry) in list.alternatives.iter().zip(&network.forks[list.id].entries) {
            first.union_with(&network.next(entry));
            finder.first_keywords(&alternative.part, &mut starts, &mut HashSet::new());
        }
        // The kit ends a list at any bracket that closes.
        let starts_with_closer =
            first.ones().any(|id| CLOSERS.contains(&grammar.tokens[id].name.as_str()));
        let is_statements =
            is_plain(list) || only_rule(list).is_some_and(|rule| statements.contains(&rule));
        if is_statements && !starts_with_closer {
            let terminator = if has_terminator(list) { ";" } else { "" };
            found.insert(list.id, StatementList { terminator, starts });
        }
    }
    found
}

impl Finder<'_> {
    /// Not the tail of a list with separators, nor a list of single tokens.
    fn may_be_statements(&self, choice: &Choice) -> bool {
        let starts_with_sign = |part: &Part| matches!(part, Part::Sequence(parts) if self.grammar.sign(&parts[0]).is_some());
        let is_token = |part: &Part| matches!(part, Part::Token(_) | Part::AnyName(_));
        let items = || choice.alternatives.iter().map(|alternative| alternative.part.unlabelled());
        choice.times.repeats() && !items().any(starts_with_sign) && !items().all(is_token)
    }

    /// Notes the choices after which some parts can end.
    fn note_filling(&self, parts: &[Part], filling: &mut HashSet<usize>) {
        for part in parts.iter().rev() {
            if let Part::Choice(choice) = part.unlabelled() {
                filling.insert(choice.id);
            }
            if !self.structure.can_be_empty(part) {
                break;
            }
        }
    }

    fn ends_in_semicolon(&self, part: &Part) -> bool {
        match part {
            Part::Token(_) => self.grammar.sign(part) == Some(";"),
            Part::Rule(id, _) => self.ends_in_semicolon[*id],
            Part::Labelled(_, inner) => self.ends_in_semicolon(inner),
            Part::Sequence(parts) => {
                let optional =
                    parts.iter().rev().take_while(|part| self.structure.can_be_empty(part)).count();
                parts.iter().rev().take(optional + 1).any(|part| self.ends_in_semicolon(part))
            }
            Part::Choice(choice) => {
                choice.alternatives.iter().any(|it| self.ends_in_semicolon(&it.part))
            }
            Part::AnyName(_) | Part::Rust(_) => false,
        }
    }

    /// The keywords with which a part can start. Those of an operand can stand anywhere in a statement, and are left out.
    fn first_keywords(&self, part: &Part, keywords: &mut TokenSet, seen: &mut HashSet<RuleId>) {
        let mut unvisited = vec![part];
        while let Some(part) = unvisited.pop() {
            match part {
                &Part::Token(id)
                    if matches!(self.grammar.tokens[id].form, Form::Keyword { .. }) =>
                {
                    keywords.insert(id)
                }
                &Part::Rule(id, _) if seen.insert(id) => {
                    let rule = &self.grammar.rules[id];
                    if rule.operators.is_empty() && rule.role != Role::Operation {
                        unvisited.push(&rule.body);
                    }
                }
                Part::Labelled(_, inner) => unvisited.push(inner),
                Part::Sequence(parts) => {
                    let optional =
                        parts.iter().take_while(|part| self.structure.can_be_empty(part)).count();
                    unvisited.extend(parts.iter().take(optional + 1));
                }
                Part::Choice(choice) => {
                    unvisited.extend(choice.alternatives.iter().map(|it| &it.part))
                }
                _ => {}
            }
        }
    }
}

fn only_rule(list: &Choice) -> Option<RuleId> {
    let [only] = &list.alternatives[..] else { return None };
    match *only.part.unlabelled() {
        Part::Rule(id, _) => Some(id),
        _ => None,
    }
}

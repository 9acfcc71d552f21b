//! Finds the lists of statements. After an error, the parser goes on with the next item of the nearest.
//!
//! Taking a list for one or not changes no text's tree unless the text has an error.

use std::collections::{HashMap, HashSet};

use super::network::Network;
use super::structure::Structure;
use crate::lexer::Automaton;
use crate::model::{Choice, Grammar, Lexeme, Part, RuleId, START, TokenId, TokenSet};

/// The last tokens of rules are worked out through so many calls, which is enough for a guess.
const ROUNDS: usize = 8;

const CLOSERS: [&str; 4] = [")", "]", "}", ">"];

pub(crate) struct StatementList {
    /// How a statement can end: with `;`, with a line, or nothing.
    pub(crate) terminator: &'static str,
    /// The keywords at which one most likely starts.
    pub(crate) starts: TokenSet,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    structure: &'a Structure,
    /// The token for the end of a line, if that is no white space.
    newline: Option<TokenId>,
    /// For each rule, its terminator.
    terminators: Vec<&'static str>,
}

/// A list is one of statements if it fills a file or a block, if its items have a terminator, or if they are the
/// statements of another list.
pub(super) fn find(
    grammar: &Grammar,
    automaton: &Automaton,
    structure: &Structure,
    network: &Network,
) -> HashMap<usize, StatementList> {
    let newline = match automaton.scanner_of("\n").map(|scanner| grammar.scanners[scanner].gives) {
        Some(Lexeme::Token(id)) => Some(id),
        _ => grammar.tokens.iter().position(|token| token.name == "\n"),
    };
    let mut finder =
        Finder { grammar, structure, newline, terminators: vec![""; grammar.rules.len()] };
    for _ in 0..ROUNDS {
        for (id, rule) in grammar.rules.iter().enumerate().rev() {
            finder.terminators[id] = finder.terminator(&rule.body);
        }
    }

    let mut lists: Vec<&Choice> = Vec::new();
    // The choices that fill a file or a block.
    let mut filling: HashSet<usize> = HashSet::new();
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

    let is_plain =
        |list: &Choice| filling.contains(&list.id) || !finder.terminator_of(list).is_empty();
    let statements: HashSet<RuleId> =
        lists.iter().filter(|list| is_plain(list)).filter_map(|list| only_rule(list)).collect();
    let mut found = HashMap::new();
    for list in lists {
        let (mut first, mut starts) = (grammar.no_tokens(), grammar.no_tokens());
        for (alternative, &entry) in list.alternatives.iter().zip(&network.forks[list.id].entries) {
            first.union_with(&network.next(entry));
            finder.first_keywords(&alternative.part, &mut starts);
        }
        // The kit ends a list at any bracket that closes.
        let starts_with_closer =
            first.ones().any(|id| CLOSERS.contains(&grammar.tokens[id].name.as_str()));
        let is_statements =
            is_plain(list) || only_rule(list).is_some_and(|rule| statements.contains(&rule));
        if is_statements && !starts_with_closer {
            found.insert(list.id, StatementList { terminator: finder.terminator_of(list), starts });
        }
    }
    found
}

impl Finder<'_> {
    /// Not a list of single tokens, nor one of clauses such as `("," Item)*` or `("elif" Value Block)*`.
    fn may_be_statements(&self, choice: &Choice) -> bool {
        let is_token = |part: &Part| matches!(part, Part::Token(_) | Part::AnyName(_));
        let is_clause = |part: &Part| match part.in_sequence() {
            [Part::Token(first), .., last] => {
                self.grammar.tokens[*first].is_fixed()
                    && (!is_token(last) || self.terminator(last).is_empty())
            }
            _ => false,
        };
        let items = || choice.alternatives.iter().map(|alternative| alternative.part.unlabelled());
        choice.times.repeats() && !items().any(is_clause) && !items().all(is_token)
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

    fn terminator(&self, part: &Part) -> &'static str {
        match part {
            &Part::Token(id) if Some(id) == self.newline => "\n",
            Part::Token(_) if self.grammar.sign(part) == Some(";") => ";",
            Part::Rule(id, _) => self.terminators[*id],
            Part::Labelled(_, inner) => self.terminator(inner),
            Part::Sequence(parts) => {
                let optional =
                    parts.iter().rev().take_while(|part| self.structure.can_be_empty(part)).count();
                self.any_terminator(parts.iter().rev().take(optional + 1))
            }
            Part::Choice(choice) => self.terminator_of(choice),
            Part::Token(_) | Part::AnyName(_) | Part::Rust(_) => "",
        }
    }

    fn terminator_of(&self, choice: &Choice) -> &'static str {
        self.any_terminator(choice.alternatives.iter().map(|alternative| &alternative.part))
    }

    /// If a statement can end in both ways, it most often ends with its line.
    fn any_terminator<'p>(&self, parts: impl Iterator<Item = &'p Part>) -> &'static str {
        let all: Vec<&str> = parts.map(|part| self.terminator(part)).collect();
        ["\n", ";"].into_iter().find(|terminator| all.contains(terminator)).unwrap_or("")
    }

    /// The keywords with which a part can start, but for those of an operand, which can stand anywhere.
    fn first_keywords(&self, part: &Part, keywords: &mut TokenSet) {
        let (mut unvisited, mut seen) = (vec![part], HashSet::new());
        while let Some(part) = unvisited.pop() {
            match part {
                &Part::Token(id) if self.grammar.tokens[id].is_keyword() => keywords.insert(id),
                &Part::Rule(id, _) if seen.insert(id) => {
                    let rule = &self.grammar.rules[id];
                    if rule.operators.is_empty() {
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

//! Short texts of a language, which show a fault in its grammar.

use super::structure::Structure;
use crate::lexer::Automaton;
use crate::model::{END, Grammar, Part, Rule, TokenId};

/// How many tokens are shown before a choice.
const MAX_BEFORE: usize = 12;

pub(super) struct Examples<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) automaton: &'a Automaton,
    pub(super) structure: &'a Structure,
}

impl Examples<'_> {
    /// Some tokens as a message names them.
    pub(super) fn text(&self, tokens: &[TokenId]) -> String {
        match tokens {
            [END] => "the end of the file".to_owned(),
            [others @ .., END] => format!("`{}` at the end of the file", self.spell(others)),
            _ => format!("`{}`", self.spell(tokens)),
        }
    }

    /// The shortest text from the start of a rule to one of its choices.
    pub(super) fn before(&self, rule: &Rule, choice: usize) -> String {
        let mut tokens = Vec::new();
        self.lead_to(&rule.body, choice, &mut tokens);
        match tokens.len().checked_sub(MAX_BEFORE) {
            Some(extra @ 1..) => format!("… {}", self.spell(&tokens[extra..])),
            _ => self.spell(&tokens),
        }
    }

    fn spell(&self, tokens: &[TokenId]) -> String {
        let texts: Vec<String> =
            tokens.iter().map(|&id| self.automaton.sample(self.grammar, id)).collect();
        texts.join(" ")
    }

    /// Tells whether the choice is in this part. If not, it adds no tokens.
    fn lead_to(&self, part: &Part, wanted: usize, tokens: &mut Vec<TokenId>) -> bool {
        match part {
            Part::Labelled(_, inner) => self.lead_to(inner, wanted, tokens),
            Part::Choice(choice) => {
                choice.id == wanted
                    || choice.alternatives.iter().any(|it| self.lead_to(&it.part, wanted, tokens))
            }
            Part::Sequence(parts) => {
                let mut inner = Vec::new();
                let Some(index) =
                    parts.iter().position(|part| self.lead_to(part, wanted, &mut inner))
                else {
                    return false;
                };
                for part in &parts[..index] {
                    self.shortest(part, tokens);
                }
                tokens.extend(inner);
                true
            }
            _ => false,
        }
    }

    fn shortest(&self, part: &Part, tokens: &mut Vec<TokenId>) {
        let mut unvisited = vec![part];
        while let Some(part) = unvisited.pop() {
            match part {
                &Part::Token(id) | &Part::AnyName(id) => tokens.push(id),
                Part::Rule(id, _) => unvisited.push(&self.grammar.rules[*id].body),
                Part::Labelled(_, inner) => unvisited.push(inner),
                Part::Sequence(parts) => unvisited.extend(parts.iter().rev()),
                Part::Choice(choice) => {
                    unvisited.extend(self.structure.shortest(choice).map(|it| &it.part))
                }
                Part::Rust(_) => {}
            }
        }
    }
}

//! The words for what a parser has expected.

use super::Writer;
use crate::faults::one_of;
use crate::model::{Choice, Part, Role, START, Times};
use crate::spelling;

/// How many alternatives a message lists.
const MAX_DESCRIBED: usize = 6;

impl Writer<'_> {
    pub(super) fn describe_choice(&self, choice: &Choice) -> String {
        let rule = &self.emitter.grammar.rules[self.rule];
        let is_whole = matches!(&rule.body, Part::Choice(body) if body.id == choice.id)
            && choice.times == Times::Once;
        let mut all: Vec<String> = Vec::new();
        for alternative in choice.alternatives.iter().take(MAX_DESCRIBED + 1) {
            let words = self.describe(&alternative.part);
            if !all.contains(&words) {
                all.push(words);
            }
        }
        if is_whole
            && self.rule != START
            && (rule.role != Role::Fragment || all.len() > MAX_DESCRIBED)
        {
            return spelling::with_article(&rule.name);
        }
        if all.len() > MAX_DESCRIBED {
            all[MAX_DESCRIBED] = "the like".to_owned();
        }
        one_of(&all)
    }

    /// How a part starts.
    fn describe(&self, part: &Part) -> String {
        match part {
            &Part::Token(id) | &Part::AnyName(id) => self.emitter.describe_token(id),
            Part::Rule(id, _) => spelling::with_article(&self.emitter.grammar.rules[*id].name),
            Part::Rust(function) => spelling::with_article(function),
            Part::Labelled(_, inner) => self.describe(inner),
            Part::Sequence(parts) => {
                let is_needed = |part: &&Part| !self.emitter.analysis.structure.can_be_empty(part);
                parts
                    .iter()
                    .find(is_needed)
                    .map_or("nothing".to_owned(), |first| self.describe(first))
            }
            Part::Choice(choice) => self.describe_choice(choice),
        }
    }
}

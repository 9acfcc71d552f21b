//! Which texts the rules of a seeded grammar can make, worked out by trying every way.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use crate::seeded::{KEYWORDS, Language, Part};

/// The tokens at which a part can end.
type Ends = BTreeSet<usize>;

/// Past this depth, a text is given up.
const MAX_DEPTH: usize = 40;

impl Language {
    /// The tokens of some text of the language, unless that grew too long.
    pub(crate) fn sentence(&self, random: &mut Rng) -> Option<Vec<&'static str>> {
        let mut tokens = Vec::new();
        self.make(&Part::Rule(0), 0, random, &mut tokens).then_some(tokens)
    }

    pub(crate) fn can_make(&self, tokens: &[&str]) -> bool {
        let mut matcher = Matcher { language: self, tokens, known: HashMap::new() };
        matcher.ends(&Part::Rule(0), 0).contains(&tokens.len())
    }

    /// Whether some rule has this sign or keyword.
    pub(crate) fn has(&self, text: &str) -> bool {
        self.to_string().contains(&format!("{text:?}"))
    }

    fn reserves(&self, keyword: &str) -> bool {
        !self.has_contextual_keywords && self.has(keyword)
    }

    fn make(
        &self,
        part: &Part,
        depth: usize,
        random: &mut Rng,
        tokens: &mut Vec<&'static str>,
    ) -> bool {
        let mut parts: Vec<&Part> = Vec::new();
        let separator;
        match part {
            Part::Text(text) => tokens.push(text),
            Part::Name => tokens.push(self.name.1),
            Part::Number => tokens.push(self.number.1),
            Part::String => tokens.push("\"s\""),
            Part::Rule(index) => {
                let rule = &self.rules[*index];
                match random.choice(&rule.operators).filter(|_| random.bool()) {
                    Some(("prefix", operator)) => parts = vec![operator, part],
                    Some(("postfix", operator)) => parts = vec![part, operator],
                    Some((_, operator)) => parts = vec![part, operator, part],
                    None => parts.push(&rule.body),
                }
            }
            Part::Labelled(inner) => parts.push(inner),
            Part::Sequence(all) => parts.extend(all),
            Part::Choice(alternatives) => {
                parts.extend(random.choice(alternatives).map(|(_, part)| part))
            }
            Part::Repeated(inner, times, _) => {
                let count =
                    random.usize(usize::from(*times == '+')..if *times == '?' { 2 } else { 4 });
                parts = vec![inner; count];
            }
            Part::List(item, sign, may_trail) => {
                separator = Part::Text(sign);
                parts = [&**item, &separator].repeat(random.usize(1..4));
                parts.truncate(parts.len() - usize::from(!may_trail || random.bool()));
            }
        }
        depth < MAX_DEPTH
            && tokens.len() < 60
            && parts.into_iter().all(|part| self.make(part, depth + 1, random, tokens))
    }
}

struct Matcher<'a> {
    language: &'a Language,
    tokens: &'a [&'a str],
    /// By rule and start.
    known: HashMap<(usize, usize), Ends>,
}

impl Matcher<'_> {
    fn ends(&mut self, part: &Part, start: usize) -> Ends {
        let language = self.language;
        let token = self.tokens.get(start).copied().unwrap_or_default();
        let one = |fits: bool| Ends::from_iter(fits.then_some(start + 1));
        match part {
            Part::Text(text) => one(token == *text),
            // A keyword that no rule has is a name too.
            Part::Name => {
                one(token == language.name.1
                    || KEYWORDS.contains(&token) && !language.reserves(token))
            }
            Part::Number => one(token == language.number.1),
            Part::String => one(token == "\"s\""),
            Part::Rule(index) => self.rule(*index, start),
            Part::Labelled(inner) => self.ends(inner, start),
            Part::Sequence(parts) => {
                parts.iter().fold([start].into(), |starts, part| self.after(part, &starts))
            }
            Part::Choice(alternatives) => {
                alternatives.iter().flat_map(|(_, part)| self.ends(part, start)).collect()
            }
            Part::Repeated(inner, times, _) => {
                let mut ends = self.ends(inner, start);
                if *times != '?' {
                    ends = self.repeated(ends, |matcher, starts| matcher.after(inner, starts));
                }
                if *times != '+' {
                    ends.insert(start);
                }
                ends
            }
            Part::List(item, sign, may_trail) => {
                let first = self.ends(item, start);
                let ends = self.repeated(first, |matcher, starts| {
                    let separated = matcher.after(&Part::Text(sign), starts);
                    matcher.after(item, &separated)
                });
                if *may_trail { &ends | &self.after(&Part::Text(sign), &ends) } else { ends }
            }
        }
    }

    fn rule(&mut self, index: usize, start: usize) -> Ends {
        if let Some(ends) = self.known.get(&(index, start)) {
            return ends.clone();
        }
        let rule = &self.language.rules[index];
        let mut first = self.ends(&rule.body, start);
        for (_, operator) in rule.operators.iter().filter(|(fixity, _)| *fixity == "prefix") {
            let after = self.ends(operator, start);
            first.extend(self.after(&Part::Rule(index), &after));
        }
        let ends = self.repeated(first, |matcher, starts| {
            let mut ends = Ends::new();
            for (fixity, operator) in
                rule.operators.iter().filter(|(fixity, _)| *fixity != "prefix")
            {
                let after = matcher.after(operator, starts);
                ends.extend(if *fixity == "postfix" {
                    after
                } else {
                    matcher.after(&Part::Rule(index), &after)
                });
            }
            ends
        });
        self.known.insert((index, start), ends.clone());
        ends
    }

    fn after(&mut self, part: &Part, starts: &Ends) -> Ends {
        starts.iter().flat_map(|&start| self.ends(part, start)).collect()
    }

    /// Some ends, and those after any number of further steps.
    fn repeated(&mut self, mut ends: Ends, step: impl Fn(&mut Self, &Ends) -> Ends) -> Ends {
        let mut new = ends.clone();
        while !new.is_empty() {
            new = &step(self, &new) - &ends;
            ends.extend(&new);
        }
        ends
    }
}

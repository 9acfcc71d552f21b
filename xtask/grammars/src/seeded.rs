//! Random grammars. Most have a fault, and are refused.

use std::fmt;

use fastrand::Rng;

pub(crate) const SIGNS: [&str; 16] =
    [";", ",", ".", "=", "==", "+", "-", "->", "*", "/", "<", ">", "<<=", ":", "::", "@"];
pub(crate) const KEYWORDS: [&str; 8] =
    ["if", "else", "let", "end", "fn", "do", "in", "a_keyword_of_some_length"];
pub(crate) const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];

/// Each has an example, which is no keyword.
const NAMES: [(&str, &str); 4] = [
    ("[A-Za-z_][A-Za-z0-9_]*", "x_1"),
    ("[a-z_]+(-[a-z]+)*", "x-y"),
    (r"[a-z_$][a-z_$0-9]*'*", "$x'"),
    (r"[a-z_é][a-z_é0-9]*\??", "é1?"),
];
const NUMBERS: [(&str, &str); 3] = [
    ("[0-9]+", "12"),
    (r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?", "1.5e-3"),
    (r"0x[0-9a-f]+|[0-9][0-9_]*|\.[0-9]+", "0x1f"),
];

pub(crate) enum Part {
    Text(&'static str),
    Name,
    Number,
    String,
    Rule(usize),
    Labelled(Box<Part>),
    Sequence(Vec<Part>),
    /// Each alternative is written after the test that decides for it, if it has one.
    Choice(Vec<(Option<Part>, Part)>),
    /// With `?`, `*` or `+`, and whether `prefer` decides for it.
    Repeated(Box<Part>, char, bool),
    /// One or more, and perhaps a separator at the end.
    List(Box<Part>, &'static str, bool),
}

pub(crate) struct Rule {
    pub(crate) is_fragment: bool,
    pub(crate) body: Part,
    /// The word that each line starts with, and the operator.
    pub(crate) operators: Vec<(&'static str, Part)>,
}

pub(crate) struct Language {
    pub(crate) name: (&'static str, &'static str),
    pub(crate) number: (&'static str, &'static str),
    pub(crate) has_contextual_keywords: bool,
    pub(crate) is_caseless: bool,
    /// Whether nothing in it passes over a text that its rules could make, such as `prefer` or an operator.
    pub(crate) is_exact: bool,
    pub(crate) rules: Vec<Rule>,
}

struct Maker {
    random: Rng,
    is_exact: bool,
    rule_count: usize,
}

impl Language {
    pub(crate) fn new(seed: u64) -> Language {
        let mut random = Rng::with_seed(seed);
        // An exact grammar is less often accepted.
        let is_exact = random.u8(..10) > 0;
        let name = NAMES[random.usize(..NAMES.len())];
        let number = NUMBERS[random.usize(..NUMBERS.len())];
        let has_contextual_keywords = !is_exact && random.bool();
        let is_caseless = random.u8(..4) == 0;
        let mut maker = Maker { rule_count: random.usize(5..9), random, is_exact };

        let statements = (1..maker.rule_count).map(|rule| {
            let start = Part::Text(KEYWORDS[rule]);
            (None, Part::Sequence(vec![start, Part::Rule(rule), Part::Text(";")]))
        });
        let mut body = Part::Choice(statements.collect());
        if maker.random.u8(..4) > 0 {
            body = Part::Repeated(Box::new(body), '*', false);
        }
        let mut rules = vec![Rule { is_fragment: false, body, operators: Vec::new() }];
        rules.extend((1..maker.rule_count).map(|_| maker.rule()));
        Language { name, number, has_contextual_keywords, is_caseless, is_exact, rules }
    }

    fn write(&self, part: &Part) -> String {
        match part {
            Part::Text(text) => format!("{text:?}"),
            Part::Name => "Name".to_owned(),
            Part::Number => "Number".to_owned(),
            Part::String => "String".to_owned(),
            Part::Rule(rule) if self.rules[*rule].is_fragment => format!("rule{rule}"),
            Part::Rule(rule) => format!("Rule{rule}"),
            Part::Labelled(inner) => format!("part:({})", self.write(inner)),
            Part::Sequence(parts) => {
                format!("({})", parts.iter().map(|it| self.write(it)).collect::<Vec<_>>().join(" "))
            }
            Part::Choice(alternatives) => {
                let write = |(test, part): &(Option<Part>, Part)| match test {
                    Some(test) => format!("when ({}) {}", self.write(test), self.write(part)),
                    None => self.write(part),
                };
                format!("({})", alternatives.iter().map(write).collect::<Vec<_>>().join(" | "))
            }
            Part::Repeated(inner, times, true) => format!("(prefer {}){times}", self.write(inner)),
            Part::Repeated(inner, times, false) => format!("({}){times}", self.write(inner)),
            Part::List(item, separator, true) => {
                format!("{}+ by {separator:?} trailing", self.write(item))
            }
            Part::List(item, separator, false) => format!("{}+ by {separator:?}", self.write(item)),
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "language \"seeded\";\nname Name = /{}/;\ntoken Number = /{}/;",
            self.name.0, self.number.0
        )?;
        writeln!(f, "token String = quoted '\"';\ncomment \"//\" | \"/*\" to \"*/\";")?;
        if self.has_contextual_keywords {
            writeln!(f, "contextual all;")?;
        }
        if self.is_caseless {
            writeln!(f, "caseless keywords;")?;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            write!(f, "{} = {}", self.write(&Part::Rule(index)), self.write(&rule.body))?;
            if rule.operators.is_empty() {
                writeln!(f, ";")?;
                continue;
            }
            writeln!(f, " operators {{")?;
            for (fixity, operator) in &rule.operators {
                writeln!(f, "    {fixity} Operation{index} = {};", self.write(operator))?;
            }
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}

impl Maker {
    fn rule(&mut self) -> Rule {
        if self.is_exact || self.random.u8(..4) > 0 {
            return Rule {
                is_fragment: self.random.u8(..4) == 0,
                body: self.part(3),
                operators: Vec::new(),
            };
        }
        let mut operators = Vec::new();
        for _ in 0..self.random.usize(1..5) {
            let fixity = ["left", "right", "prefix", "postfix"][self.random.usize(..4)];
            let operator = if self.random.bool() { self.text() } else { self.in_brackets(1) };
            operators.push((fixity, operator));
        }
        let body = Part::Choice(vec![(None, Part::Number), (None, Part::Name)]);
        Rule { is_fragment: false, body, operators }
    }

    fn part(&mut self, depth: usize) -> Part {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        match self.random.u8(..12) {
            0..=2 => Part::Sequence(vec![self.token(), self.part(depth), self.part(depth)]),
            3 | 4 => self.in_brackets(depth),
            5..=7 => {
                let mut alternatives = Vec::new();
                for _ in 0..self.random.usize(2..4) {
                    let test = (!self.is_exact && self.random.u8(..4) == 0).then(|| self.part(1));
                    alternatives.push((test, self.part(depth)));
                }
                Part::Choice(alternatives)
            }
            8 | 9 => {
                let times = ['?', '*', '+'][self.random.usize(..3)];
                let is_preferred = !self.is_exact && self.random.bool();
                Part::Repeated(Box::new(self.part(depth)), times, is_preferred)
            }
            10 if !self.is_exact => {
                Part::List(Box::new(self.leaf()), SIGNS[self.random.usize(..3)], self.random.bool())
            }
            _ => Part::Labelled(Box::new(self.part(depth))),
        }
    }

    fn in_brackets(&mut self, depth: usize) -> Part {
        let (open, close) = BRACKETS[self.random.usize(..BRACKETS.len())];
        let mut inside = self.part(depth);
        if self.random.bool() {
            inside = Part::Repeated(Box::new(inside), '*', false);
        }
        Part::Sequence(vec![Part::Text(open), inside, Part::Text(close)])
    }

    fn leaf(&mut self) -> Part {
        if self.random.u8(..3) == 0 {
            Part::Rule(self.random.usize(1..self.rule_count))
        } else {
            self.token()
        }
    }

    /// Names are common, so that alternatives often start alike.
    fn token(&mut self) -> Part {
        match self.random.u8(..8) {
            0..=2 => Part::Name,
            3 => Part::Number,
            4 => Part::String,
            _ => self.text(),
        }
    }

    fn text(&mut self) -> Part {
        let texts: &[&'static str] = if self.random.u8(..3) == 0 { &KEYWORDS } else { &SIGNS };
        Part::Text(texts[self.random.usize(..texts.len())])
    }
}

//! A TextMate grammar, from a language's tokens.
//!
//! A lexer takes the longest token, and an editor the first rule that matches. So the rules are put in an order, and
//! given conditions, with which the first is the longest in all but odd cases.

use std::cmp::Reverse;

use serde_json::{Value, json};
use sympool_workspace::{TokenClass, TokenShape};

use super::oniguruma::{Pattern, escape};
use super::profile::Profile;
use crate::Failure;

const PUNCTUATION: [&str; 10] = ["(", ")", "[", "]", "{", "}", ",", ";", ".", ":"];

/// Where a match would stop within a word or a number.
const MIDWAY: &str = r"(?<=\w)\w|(?<=[0-9])\.[0-9]";

pub(super) fn grammar(profile: &Profile) -> Result<Value, Failure> {
    let mut rules = Rules { profile, literals: Vec::new(), texts: Vec::new(), names: Vec::new() };
    let mut patterns: Vec<(TokenClass, Vec<&str>)> = Vec::new();
    for &(class, shape) in profile.tokens {
        match shape {
            TokenShape::Texts(texts) => rules.texts(class, texts, ""),
            TokenShape::CaselessTexts(texts) => rules.texts(class, texts, "(?i)"),
            TokenShape::Pattern(pattern) => match patterns.iter_mut().find(|it| it.0 == class) {
                Some((_, same_class)) => same_class.push(pattern),
                None => patterns.push((class, vec![pattern])),
            },
            TokenShape::Line(start) => rules.line(class, &Pattern::parse(start)?),
            TokenShape::Quoted(start) => rules.quoted(class, &Pattern::parse(start)?),
            TokenShape::Through(start, end) => rules.through(class, &Pattern::parse(start)?, end),
            _ => {}
        }
    }
    for (class, same_class) in patterns {
        rules.patterns(class, &same_class)?;
    }
    rules.defaults()?;

    let Rules { mut literals, mut texts, names, .. } = rules;
    literals.sort_by_key(|literal| Reverse(literal.least_len));
    texts.sort_by_key(|(is_punctuation, _)| *is_punctuation);
    let mut all: Vec<Value> = literals.into_iter().map(|literal| literal.rule).collect();
    all.extend(texts.into_iter().map(|(_, rule)| rule));
    all.extend(names);
    Ok(json!({ "scopeName": format!("source.{}", profile.id), "patterns": all }))
}

struct Rules<'a> {
    profile: &'a Profile,
    /// For comments, strings and numbers.
    literals: Vec<Literal>,
    /// For keywords and signs, each with whether it is for punctuation, which may start any other sign.
    texts: Vec<(bool, Value)>,
    /// They colour nothing, but keep the other rules from starting within a name.
    names: Vec<Value>,
}

struct Literal {
    rule: Value,
    /// Of its start.
    least_len: usize,
    only_text: Option<String>,
}

impl Rules<'_> {
    /// What the front end says elsewhere stands in for a class that has no tokens.
    fn defaults(&mut self) -> Result<(), Failure> {
        let profile = self.profile;
        if let Some(start) = profile.line_comment.filter(|start| !self.has_start(start)) {
            self.line(TokenClass::Comment, &Pattern::of_text(start));
        }
        if let Some((start, end)) = profile.block_comment.filter(|it| !self.has_start(it.0)) {
            self.through(TokenClass::Comment, &Pattern::of_text(start), end);
        }
        let lacks = |class: TokenClass| profile.tokens.iter().all(|token| token.0 != class);
        if lacks(TokenClass::String) {
            for quote in profile.quotes.chars() {
                self.quoted(TokenClass::String, &Pattern::of_text(&quote.to_string()));
            }
        }
        if lacks(TokenClass::Keyword) {
            self.texts(TokenClass::Keyword, profile.reserved, "");
        }
        if lacks(TokenClass::Name) {
            self.names.push(json!({ "match": format!("{}+", self.name_character()) }));
        }
        if profile.tokens.is_empty() {
            self.patterns(TokenClass::Number, &[r"[0-9][0-9A-Za-z_]*(\.[0-9][0-9A-Za-z_]*)?"])?;
        }
        Ok(())
    }

    fn has_start(&self, text: &str) -> bool {
        self.literals.iter().any(|literal| literal.only_text.as_deref() == Some(text))
    }

    fn line(&mut self, class: TokenClass, start: &Pattern) {
        self.literal(
            start,
            json!({ "name": self.scope(class), "match": self.start(start) + ".*" }),
        );
    }

    fn quoted(&mut self, class: TokenClass, start: &Pattern) {
        let escapes = format!("constant.character.escape.{}", self.profile.id);
        let rule = json!({
            "name": self.scope(class),
            "begin": self.start(start) + "(?<=(.))",
            "end": r"\1|$",
            "patterns": [{ "name": escapes, "match": r"\\." }],
        });
        self.literal(start, rule);
    }

    fn through(&mut self, class: TokenClass, start: &Pattern, end: &str) {
        let (begin, end) = (self.start(start), escape(end));
        self.literal(start, json!({ "name": self.scope(class), "begin": begin, "end": end }));
    }

    /// The first match that ends well is taken, or else the first.
    fn patterns(&mut self, class: TokenClass, patterns: &[&str]) -> Result<(), Failure> {
        let mut parsed: Vec<Pattern> = Vec::new();
        for pattern in patterns {
            parsed.push(Pattern::parse(pattern)?);
        }
        parsed.sort_by_key(|pattern| Reverse(pattern.least_len));
        let Some(shortest) = parsed.last() else { return Ok(()) };
        let any = parsed.iter().map(|it| it.written.as_str()).collect::<Vec<&str>>().join("|");
        if class == TokenClass::Name {
            self.names.push(json!({ "match": any }));
            return Ok(());
        }
        let best = format!("(?:{any})(?!{MIDWAY})|{any}");
        self.literal(shortest, json!({ "name": self.scope(class), "match": best }));
        Ok(())
    }

    fn texts(&mut self, class: TokenClass, texts: &[&str], flags: &str) {
        let is_punctuation = |text: &&str| class == TokenClass::Sign && PUNCTUATION.contains(text);
        let (punctuation, others): (Vec<&str>, Vec<&str>) =
            texts.iter().copied().partition(is_punctuation);
        if !others.is_empty() {
            let any = format!("{flags}{}", self.any_text(others));
            self.texts.push((false, json!({ "name": self.scope(class), "match": any })));
        }
        if !punctuation.is_empty() {
            let scope = format!("punctuation.{}", self.profile.id);
            self.texts.push((true, json!({ "name": scope, "match": self.any_text(punctuation) })));
        }
    }

    fn literal(&mut self, start: &Pattern, rule: Value) {
        let (least_len, only_text) = (start.least_len, start.only_text.clone());
        self.literals.push(Literal { rule, least_len, only_text });
    }

    /// The start of a long token, unless a longer sign or a name starts there: `#[` is no comment of `#`.
    fn start(&self, start: &Pattern) -> String {
        let Some(text) = &start.only_text else { return start.written.clone() };
        let mut longer = self.profile.signs();
        longer.retain(|sign| sign.len() > text.len() && sign.starts_with(text));
        let whole = self.any_text(vec![text]);
        if longer.is_empty() { whole } else { format!("(?!{}){whole}", self.any_text(longer)) }
    }

    /// The longest of some texts, unless it could be the start of a name.
    fn any_text(&self, mut texts: Vec<&str>) -> String {
        texts.sort_by_key(|text| Reverse(text.len()));
        let (mut words, mut alternatives) = (Vec::new(), Vec::new());
        for text in texts {
            if text.chars().all(|each| self.profile.is_in_names(each)) {
                words.push(escape(text));
            } else {
                alternatives.push(escape(text));
            }
        }
        if !words.is_empty() {
            alternatives.push(format!("(?:{})(?!{})", words.join("|"), self.name_character()));
        }
        alternatives.join("|")
    }

    fn name_character(&self) -> String {
        format!("[[:alnum:]{}]", escape(&self.profile.signs_in_names))
    }

    fn scope(&self, class: TokenClass) -> String {
        let scope = match class {
            TokenClass::Comment => "comment",
            TokenClass::String => "string.quoted",
            TokenClass::Number => "constant.numeric",
            TokenClass::Keyword => "keyword.control",
            TokenClass::Sign => "keyword.operator",
            TokenClass::Name => "variable.other",
            _ => "constant.language",
        };
        format!("{scope}.{}", self.profile.id)
    }
}

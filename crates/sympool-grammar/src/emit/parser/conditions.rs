//! The tests by which the parser decides.

use std::collections::HashMap;

use heck::ToSnakeCase;

use crate::analysis::decisions::Condition;
use crate::emit::{Code, Emitter};
use crate::model::{Form, TokenSet};
use crate::spelling::Identifiers;

/// A longer list of kinds gets a function of its own.
const MAX_LISTED: usize = 4;

/// Writes tests, and gathers the functions that they call.
pub(super) struct Tests<'e> {
    emitter: &'e Emitter<'e>,
    pub(super) identifiers: Identifiers,
    /// The function of the rule that is being written, after which new functions are named.
    pub(super) rule: String,
    /// The functions and the constants that there are so far, by their tokens.
    predicates: HashMap<TokenSet, String>,
    constants: HashMap<TokenSet, String>,
    pub(super) functions: Code,
}

impl<'e> Tests<'e> {
    pub(super) fn new(emitter: &'e Emitter<'e>, identifiers: Identifiers) -> Tests<'e> {
        Tests {
            emitter,
            identifiers,
            rule: String::new(),
            predicates: HashMap::new(),
            constants: HashMap::new(),
            functions: Code::default(),
        }
    }

    /// The pattern of a `match` for a condition that is only a few kinds of the current token.
    pub(super) fn pattern(&self, condition: &Condition) -> Option<String> {
        match &condition[..] {
            [path] if path.len() == 1 && path[0].count_ones(..) <= MAX_LISTED => {
                Some(self.kinds(&path[0]).join(" | "))
            }
            _ => None,
        }
    }

    /// An expression that needs no brackets beside an `&&`.
    pub(super) fn condition(&mut self, condition: &Condition) -> String {
        let mut paths = Vec::new();
        for path in condition {
            let mut tests = vec![self.at(&path[0])];
            for (distance, tokens) in path.iter().enumerate().skip(1) {
                let test = match &self.kinds(tokens)[..] {
                    [only] => format!("|next| next == {only}"),
                    few if few.len() <= MAX_LISTED => {
                        format!("|next| matches!(next, {})", few.join(" | "))
                    }
                    _ => self.function(tokens),
                };
                tests.push(format!("p.peek({distance}, {test})"));
            }
            paths.push(tests.join(" && "));
        }
        match &paths[..] {
            [] => "false".to_owned(),
            [only] => only.clone(),
            _ => {
                let name = self.identifiers.claim(&format!("decides_in_{}", self.rule));
                let body = Code::of(paths.join("\n    || "));
                self.functions
                    .paragraph(Code::block(format!("fn {name}(p: &Parser<'_>) -> bool"), body));
                format!("{name}(p)")
            }
        }
    }

    /// Whether the current token is one of some.
    pub(super) fn at(&mut self, tokens: &TokenSet) -> String {
        match &self.kinds(tokens)[..] {
            [] => "false".to_owned(),
            [only] => format!("p.at({only})"),
            few if few.len() <= MAX_LISTED => format!("matches!(p.kind(), {})", few.join(" | ")),
            _ => format!("{}(p.kind())", self.function(tokens)),
        }
    }

    /// The name of a constant with the keywords at which some statements start.
    pub(super) fn starts(&mut self, keywords: &TokenSet) -> String {
        if let Some(name) = self.constants.get(keywords) {
            return name.clone();
        }
        let name = self.identifiers.claim(&format!("STARTS_IN_{}", self.rule.to_uppercase()));
        let kinds = self.kinds(keywords);
        let head = format!("const {name}: [Kind; {}] = [", kinds.len());
        self.functions.paragraph(Code::list(&head, &kinds, ", ", "];"));
        self.constants.insert(keywords.clone(), name.clone());
        name
    }

    fn kinds(&self, tokens: &TokenSet) -> Vec<String> {
        tokens.ones().map(|id| self.emitter.token(id)).collect()
    }

    fn function(&mut self, tokens: &TokenSet) -> String {
        if let Some(name) = self.predicates.get(tokens) {
            return name.clone();
        }
        let name = self.identifiers.claim(&self.name_for(tokens));
        let body =
            Code::around("matches!(", Code::list("kind,\n", &self.kinds(tokens), " | ", ""), ")");
        self.functions.paragraph(
            Code::of("#[inline]").then(Code::block(format!("fn {name}(kind: Kind) -> bool"), body)),
        );
        self.predicates.insert(tokens.clone(), name.clone());
        name
    }

    fn name_for(&self, tokens: &TokenSet) -> String {
        let Emitter { grammar, analysis, .. } = self.emitter;
        for (id, token) in
            grammar.tokens.iter().enumerate().filter(|(_, token)| token.form == Form::Name)
        {
            for (takes_any, start) in [(false, "is"), (true, "is_any")] {
                if grammar.tokens_for(id, takes_any) == *tokens {
                    return format!("{start}_{}", token.name.to_snake_case());
                }
            }
        }
        match (0..grammar.rules.len()).rev().find(|&rule| analysis.network.first(rule) == tokens) {
            Some(rule) => format!("starts_{}", grammar.rules[rule].name.to_snake_case()),
            None => format!("fits_in_{}", self.rule),
        }
    }
}

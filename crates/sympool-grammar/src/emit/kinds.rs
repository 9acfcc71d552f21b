//! The enum of tokens and nodes, and how it is lexed.

use super::{Code, Emitter};
use crate::lexer::blocks::{Bytes, Run, picks_keywords};
use crate::model::{Case, Form, Lexeme, Rest, Role, START, Scanner, TokenId};
use crate::spelling;

/// The signs that are most often missing, the likeliest first.
const LIKELY_SIGNS: [&str; 16] =
    [";", ",", ")", "]", "}", "(", "[", "{", ":", "=", "=>", "->", ":=", ">", "<", "."];

impl Emitter<'_> {
    pub(super) fn words(&self) -> Code {
        let (mut all, mut reserved) = (Vec::new(), Vec::new());
        for token in &self.grammar.tokens {
            if let Form::Keyword { is_reserved, .. } = token.form {
                let literal = format!("{:?}", token.name);
                if is_reserved {
                    reserved.push(literal.clone());
                }
                all.push(literal);
            }
        }
        let mut code = Code::list("pub const KEYWORDS: &[&str] = &[", &all, ", ", "];");
        let head = "pub const RESERVED: ::sympool::Predefined = ::sympool::Predefined::new(&[";
        code.paragraph(
            Code::of("/// The keywords that are never names.")
                .then(Code::list(head, &reserved, ", ", "]);")),
        );
        code
    }

    pub(super) fn kinds(&self) -> Code {
        let (mut attributes, mut variants) = (Code::default(), Code::default());
        let fixed_priority = self.grammar.scanners.len() + 1;
        attributes.add(self.attributes(Lexeme::Space));
        variants.add(self.attributes(Lexeme::Comment).then(format!("{},", self.comment)));
        for (id, token) in self.grammar.tokens.iter().enumerate().skip(1) {
            let is_lexed =
                token.form == Form::Sign || token.is_keyword() && !picks_keywords(self.grammar);
            let variant = &self.variants[id];
            if self.grammar.is_caseless_sign(token) {
                // The `ignore(case)` of logos would fold more than ASCII.
                let pattern = format!("(?i-u){}", regex_syntax::escape(&token.name));
                variants
                    .line(format!("#[regex({pattern:?}, priority = {fixed_priority})] {variant},"));
            } else if is_lexed {
                let text = &token.name;
                variants
                    .line(format!("#[token({text:?}, priority = {fixed_priority})] {variant},"));
            } else {
                variants.add(self.attributes(Lexeme::Token(id)).then(format!("{variant},")));
            }
        }
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            if id != START && matches!(rule.role, Role::Node | Role::Operation) {
                variants.line(format!("{},", rule.name));
            }
        }

        let mut body = attributes.then(Code::block("pub enum Kind", variants));
        let has_sign = |sign: &&str| {
            self.grammar.tokens.iter().any(|it| it.form == Form::Sign && it.name == *sign)
        };
        let signs: Vec<String> =
            LIKELY_SIGNS.into_iter().filter(has_sign).map(|sign| format!("{sign:?}")).collect();
        body.paragraph(Code::list("const SIGNS: &[&str] = &[", &signs, ", ", "];"));
        if let Some(depth) = self.analysis.structure.max_depth() {
            body.line(format!("const MAX_DEPTH: usize = {depth};"));
        }
        body.paragraph(self.is_recorded());
        body.paragraph(self.fixed_text());
        body.paragraph(self.refined());
        Code::block("::sympool::syntax::kinds!", body)
    }

    pub(super) fn token_kind(&self) -> Code {
        let mut body = Code::of("const ERROR: Kind = Kind::Unknown;");
        if self.grammar.case == Case::InKeywordsAndNames {
            body.line("const FOLD_CASE: bool = true;");
        }
        body.add(self.blocks());
        let names = self.tokens_where(|form| *form == Form::Name);
        body.paragraph(
            Code::of("#[inline]")
                .then(Code::block("fn is_name(self) -> bool", self.is_among(&names))),
        );
        let is_comment = format!("self == Kind::{}", self.comment);
        body.paragraph(
            Code::of("#[inline]").then(Code::block("fn is_trivia(self) -> bool", is_comment)),
        );
        Code::block("impl ::sympool::lex::TokenKind for Kind", body)
    }

    /// Those of `logos`, for each way to lex something. Of two that match as much, the earlier wins.
    fn attributes(&self, lexeme: Lexeme) -> Code {
        let mut code = Code::default();
        for (index, scanner) in
            self.grammar.scanners.iter().enumerate().filter(|(_, it)| it.gives == lexeme)
        {
            let Scanner { pattern, text, rest, .. } = scanner;
            let callback = match rest {
                Rest::Nothing => String::new(),
                Rest::Line => ", ::sympool::lex::scan::line".to_owned(),
                Rest::Quoted => ", ::sympool::lex::scan::quoted".to_owned(),
                Rest::Through(end) => {
                    format!(", |lexer| ::sympool::lex::scan::through(lexer, {end:?})")
                }
                Rest::Rust(function) => format!(", rust::{function}"),
            };
            let options = format!("{callback}, priority = {}", self.grammar.scanners.len() - index);
            code.line(match text {
                _ if lexeme == Lexeme::Space => {
                    format!("#[logos(skip({pattern:?}{options}, allow_greedy = true))]")
                }
                Some(text) => format!("#[token({text:?}{options})]"),
                None => format!("#[regex({pattern:?}{options}, allow_greedy = true)]"),
            });
        }
        code
    }

    /// Signs and keywords say nothing once they are parsed, unless they have a label.
    fn is_recorded(&self) -> Code {
        let fixed = self.tokens_where(|form| matches!(form, Form::Sign | Form::Keyword { .. }));
        let body = if let [first, .., last] = fixed[..] {
            let are_together = fixed.len() == last - first + 1;
            assert!(are_together, "the rules name these after all other tokens are defined");
            Code::of(format!("!({}..={}).contains(&self)", self.token(first), self.token(last)))
        } else {
            Code::of("!").join(self.is_among(&fixed))
        };
        Code::of("#[inline]").then(Code::block("fn is_recorded(self) -> bool", body))
    }

    fn fixed_text(&self) -> Code {
        let mut arms = Code::default();
        for (id, token) in
            self.grammar.tokens.iter().enumerate().filter(|(_, token)| token.is_fixed())
        {
            arms.line(format!("{} => Some({:?}),", self.token(id), token.name));
        }
        arms.line("_ => None,");
        Code::block("fn fixed_text(self) -> Option<&'static str>", Code::block("match self", arms))
    }

    /// Tells the names that are keywords, if the lexer cannot, and those that Rust picks.
    fn refined(&self) -> Code {
        let mut arms = Code::default();
        for name in self.tokens_where(|form| *form == Form::Name) {
            let mut keywords = Code::default();
            let mut longest = 0;
            let mut picked = Code::default();
            for (id, token) in self.grammar.tokens.iter().enumerate() {
                match &token.form {
                    Form::Keyword { name: of, .. }
                        if *of == name && picks_keywords(self.grammar) =>
                    {
                        keywords.line(format!(
                            "b\"{}\" => return {},",
                            token.name.as_bytes().escape_ascii(),
                            self.token(id)
                        ));
                        longest = longest.max(token.name.len());
                    }
                    Form::Picked { name: of, function } if *of == name => {
                        picked.add(Code::block(
                            format!("if rust::{function}(&text[range])"),
                            format!("return {};", self.token(id)),
                        ));
                    }
                    _ => {}
                }
            }
            let mut body = Code::default();
            if !keywords.is_empty() {
                let mut lookup = Code::of("word.copy_from_slice(text[range].as_bytes());");
                if self.grammar.case != Case::Nowhere {
                    lookup.line("word.make_ascii_lowercase();");
                }
                lookup.add(Code::block("match &*word", keywords.then("_ => {}")));
                body.line(format!("let mut buffer = [0_u8; {longest}];"));
                body.add(Code::block(
                    "if let Some(word) = buffer.get_mut(..range.len().into())",
                    lookup,
                ));
            }
            body.add(picked);
            if !body.is_empty() {
                arms.add(Code::block(format!("if self == {}", self.token(name)), body));
            }
        }
        if arms.is_empty() {
            return arms;
        }
        let head = "fn refined(self, text: &str, range: ::sympool::diagnostics::TextRange) -> Kind";
        Code::of("#[inline]").then(Code::block(head, arms.then("self")))
    }

    fn blocks(&self) -> Code {
        let Some(blocks) = self.automaton.blocks(self.grammar) else { return Code::default() };
        let arguments = |run: &Run| match run.gives {
            Lexeme::Token(id) => {
                format!("{}, {}, {}", self.token(id), set(&run.first), set(&run.rest))
            }
            _ => unreachable!("names and numbers are tokens"),
        };
        let mut calls = Code::default();
        if let Some(numbers) = &blocks.numbers {
            calls.line(format!(".numbers({})", arguments(numbers)));
        }
        calls.line(format!(".skip({})", set(&blocks.space)));
        let pair =
            |&id: &TokenId| format!("({:?}, {})", self.grammar.tokens[id].name, self.token(id));
        calls.add(Code::list(
            ".fixed(&[",
            &blocks.fixed.iter().map(pair).collect::<Vec<String>>(),
            ", ",
            "])",
        ));
        for (seconds, firsts) in &blocks.hard {
            calls.line(format!(".hard({}, {})", set(firsts), set(seconds)));
        }
        if !blocks.hard_after_number.is_empty() {
            calls.line(format!(".hard_after_number({})", set(&blocks.hard_after_number)));
        }
        let start = format!("::sympool::lex::Blocks::names({})", arguments(&blocks.names));
        Code::around(
            "const BLOCKS: Option<::sympool::lex::Blocks<Kind>> = Some(",
            Code::around(start, calls, ""),
            ");",
        )
    }

    fn tokens_where(&self, fits: fn(&Form) -> bool) -> Vec<TokenId> {
        (0..self.grammar.tokens.len()).filter(|&id| fits(&self.grammar.tokens[id].form)).collect()
    }

    fn is_among(&self, tokens: &[TokenId]) -> Code {
        let kinds: Vec<String> = tokens.iter().map(|&id| self.token(id)).collect();
        if kinds.is_empty() {
            Code::of("false")
        } else {
            Code::list("matches!(self, ", &kinds, " | ", ")")
        }
    }

    /// How a message names a token.
    pub(super) fn describe_token(&self, id: TokenId) -> String {
        let token = &self.grammar.tokens[id];
        if token.is_fixed() {
            format!("`{}`", token.name)
        } else {
            spelling::with_article(&token.name)
        }
    }
}

/// A set of bytes as `Blocks` reads it. Only letters and digits are written as ranges, so a `-` can come first, and a
/// `^` last.
fn set(bytes: &Bytes) -> String {
    let mut text = String::from(if bytes.contains(&b'-') { "-" } else { "" });
    for &byte in bytes.iter().filter(|byte| !b"-^".contains(byte)) {
        let has = |other: u8| other.is_ascii_alphanumeric() && bytes.contains(&other);
        let is_inside = has(byte) && has(byte.wrapping_sub(1)) && has(byte + 1);
        if !is_inside {
            text.push(char::from(byte));
        } else if !text.ends_with('-') {
            text.push('-');
        }
    }
    if bytes.contains(&b'^') {
        text.push('^');
    }
    format!("{text:?}")
}

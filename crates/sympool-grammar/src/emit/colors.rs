//! The list of tokens from which an editor gets its colours.

use super::{Code, Emitter};
use crate::model::{Case, Form, Lexeme, Rest, Scanner};

const QUOTES: [char; 3] = ['"', '\'', '`'];

impl Emitter<'_> {
    /// Statements that set `assists.tokens`.
    pub(super) fn colors(&self) -> Code {
        let mut tokens = Code::default();
        for scanner in &self.grammar.scanners {
            if let Some((class, shape)) = self.class_of(scanner).zip(self.shape_of(scanner)) {
                tokens.line(format!("(TokenClass::{class}, TokenShape::{shape}),"));
            }
        }
        let texts = if self.grammar.case == Case::Nowhere { "Texts" } else { "CaselessTexts" };
        let (mut keywords, mut signs) = (Vec::new(), Vec::new());
        for token in self.grammar.tokens.iter().filter(|token| token.is_fixed()) {
            // `#include` is a sign to the lexer, and a keyword to the reader.
            let is_word = token.is_keyword() || token.name.contains(char::is_alphabetic);
            let list = if is_word { &mut keywords } else { &mut signs };
            list.push(format!("{:?}", token.name));
        }
        for (class, list) in [("Keyword", keywords), ("Sign", signs)] {
            let head = format!("(TokenClass::{class}, TokenShape::{texts}(&[");
            tokens.add(Code::list(&head, &list, ", ", "])),"));
        }
        Code::of("use ::sympool::workspace::{TokenClass, TokenShape};").then(Code::around(
            "assists.tokens = &[",
            tokens,
            "];",
        ))
    }

    /// A grammar does not say what a token is for, so its shortest text has to tell.
    fn class_of(&self, scanner: &Scanner) -> Option<&'static str> {
        let id = match scanner.gives {
            Lexeme::Token(id) => id,
            Lexeme::Comment => return Some("Comment"),
            Lexeme::Space => return None,
        };
        let sample = self.automaton.sample(self.grammar, id);
        if self.grammar.tokens[id].form == Form::Name {
            Some("Name")
        } else if scanner.rest != Rest::Nothing || sample.contains(QUOTES) {
            Some("String")
        } else if sample.contains(|each: char| each.is_ascii_digit()) {
            Some("Number")
        } else if sample.trim().is_empty() {
            None
        } else if sample.contains(char::is_alphabetic) {
            Some("Constant")
        } else {
            Some("Sign")
        }
    }

    fn shape_of(&self, scanner: &Scanner) -> Option<String> {
        let pattern = &scanner.pattern;
        match (&scanner.rest, scanner.gives) {
            (Rest::Line, _) => Some(format!("Line({pattern:?})")),
            (Rest::Quoted, _) => Some(format!("Quoted({pattern:?})")),
            (Rest::Through(end), _) => Some(format!("Through({pattern:?}, {end:?})")),
            // Only Rust knows where these end. A comment is left to the front end's `BLOCK_COMMENT`.
            (Rest::Rust(_), Lexeme::Comment) => None,
            (Rest::Rust(_), _) if pattern.ends_with(QUOTES) => Some(format!("Quoted({pattern:?})")),
            (Rest::Rust(_) | Rest::Nothing, _) => Some(format!("Pattern({pattern:?})")),
        }
    }
}

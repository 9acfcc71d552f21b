//! The pragmas that bear on which tokens come out. All others are passed over.

use logos::Logos;
use sympool_lex::TokenKind;

use super::token::Token;
use super::{Preprocessor, Within};
use crate::{Kind, codes};

/// None of them has more words.
const MOST_WORDS: usize = 4;

impl Preprocessor<'_> {
    pub(super) fn pragma(&mut self, line: &[Token]) -> Within {
        let text = self.out.join(&line[..line.len().min(MOST_WORDS)]);
        self.obey_pragma(&text)
    }

    /// `_Pragma("…")`, or Microsoft's `__pragma(…)`.
    pub(super) fn pragma_operator(&mut self, operator: Token, operand: Option<&[Token]>) -> Within {
        match operand {
            None => Ok(()),
            Some(words) if self.out.written(operator) == "__pragma" => self.pragma(words),
            Some(&[string]) if string.kind == Kind::String => {
                let text = unquoted(&self.out.spelling(string));
                self.spend(text.len())?;
                self.obey_pragma(&text)
            }
            Some(_) => self.error(operator, "`_Pragma` needs one string"),
        }
    }

    fn obey_pragma(&mut self, text: &str) -> Within {
        let tokens =
            Kind::lexer(text).spanned().filter(|token| !token.0.is_ok_and(Kind::is_trivia));
        let words: Vec<&str> = tokens.map(|(_, span)| &text[span]).take(MOST_WORDS).collect();
        match words[..] {
            ["once", ..] => self.read_only_once(self.reader.file),
            [verb @ ("push_macro" | "pop_macro"), "(", name, ")"] => {
                if let Ok(name) = self.setting.pool.try_intern(&unquoted(name)) {
                    if verb == "push_macro" { self.push_macro(name) } else { self.pop_macro(name) }
                }
            }
            ["GCC" | "clang", "system_header", ..] if !self.includers.is_empty() => {
                self.out.make_system(self.reader.origin);
            }
            ["GCC", "error", "(", message, ..] | ["GCC", "error", message, ..] => {
                return self.error_here(unquoted(message));
            }
            ["GCC", "warning", "(", message, ..] | ["GCC", "warning", message, ..] => {
                return self.report_at(&codes::WARNING_DIRECTIVE, self.culprit, unquoted(message));
            }
            _ => {}
        }
        Ok(())
    }
}

/// The inside of a string, with `\"` and `\\` undone.
fn unquoted(string: &str) -> String {
    let inside =
        string.split_once('"').and_then(|(_, rest)| rest.strip_suffix('"')).unwrap_or_default();
    inside.split("\\\\").map(|part| part.replace("\\\"", "\"")).collect::<Vec<String>>().join("\\")
}

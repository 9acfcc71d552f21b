//! Loops and conditions, which newcomers write and the language does not have.

use super::SyntaxKind as Kind;
use super::landmarks::Landmarks;
use super::parser::Parser;
use crate::codes;

/// How far to look for the end of a head in brackets. With no bound, many that are not closed would each be read to the
/// end of the text.
const MAX_HEAD_TOKENS: usize = 100;

impl Parser<'_, '_> {
    /// What the language lacks, if the name here starts such a statement. These words are not reserved, so it must be
    /// no call.
    #[inline]
    pub(super) fn at_control_flow(&self) -> Option<&'static str> {
        let lacking = match self.text() {
            "for" | "foreach" | "while" | "loop" | "repeat" => "loops",
            "if" | "else" => "conditions",
            _ => return None,
        };
        self.is_before_head().then_some(lacking)
    }

    /// Reports it once, and takes it with its body and any `else`.
    pub(super) fn skip_control_flow(&mut self, lacking: &str) {
        self.error(|parser| {
            let message = format!("the language has no {lacking}");
            let error = codes::UNEXPECTED_TOKEN.at(parser.span(), message, "");
            error.with_help("write out each call, or put those that recur in a `def`")
        });
        let first = self.range();
        let mut depth = 0_usize;
        let mut is_done = false;
        self.skip_while(|parser| {
            let kind = parser.kind();
            if depth == 0 && parser.range() != first {
                let goes_on = parser.text() == "else" || !is_done && kind == Kind::OpenBrace;
                if !goes_on && (is_done || kind == Kind::CloseBrace || parser.at_line_start()) {
                    return false;
                }
            }
            depth += usize::from(matches!(kind, Kind::OpenParen | Kind::OpenBrace));
            depth = depth
                .saturating_sub(usize::from(matches!(kind, Kind::CloseParen | Kind::CloseBrace)));
            is_done = matches!(kind, Kind::Semicolon | Kind::CloseBrace);
            true
        });
    }

    #[cold]
    fn is_before_head(&self) -> bool {
        let mut ahead = self.kinds_ahead().take(MAX_HEAD_TOKENS);
        match ahead.next() {
            Some(Kind::OpenParen) => {}
            next => return matches!(next, Some(Kind::Name | Kind::Number | Kind::OpenBrace)),
        }
        let mut depth = 1;
        while let Some(kind) = ahead.next() {
            match kind {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen if depth == 1 => {
                    return matches!(ahead.next(), Some(Kind::OpenBrace | Kind::Colon));
                }
                Kind::CloseParen => depth -= 1,
                Kind::Semicolon => return self.text() == "for",
                _ => {}
            }
        }
        false
    }
}

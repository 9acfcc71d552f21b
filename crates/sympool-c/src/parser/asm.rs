//! `asm`, whose operands are expressions and labels.

use sympool_workspace::Usage;

use super::{Parsed, Parser};
use crate::Kind;
use crate::keyword::Keyword;

impl Parser<'_> {
    /// `asm goto ("…" : outputs : inputs : clobbers : labels);`
    pub(super) fn asm_statement(&mut self) -> Parsed {
        self.bump();
        while matches!(
            self.token.keyword,
            Some(Keyword::Qualifier(_) | Keyword::Inline | Keyword::Goto)
        ) {
            self.bump();
        }
        if self.dialect.has_microsoft_words && !self.at(Kind::LeftParen) {
            self.microsoft_asm();
            return Ok(());
        }
        self.expect(Kind::LeftParen)?;
        let (mut section, mut output): (usize, Usage) = (0, Usage::Write);
        while self.before(Kind::RightParen) {
            match self.token.kind {
                Kind::Colon => section += 1,
                Kind::ColonColon => section += 2,
                Kind::String if section == 1 && self.text(self.token.range).starts_with("\"+") => {
                    output = Usage::Update
                }
                Kind::String => {}
                Kind::Comma => output = Usage::Write,
                // The name of an operand means something to the assembler's text alone.
                Kind::LeftBracket => {
                    self.bump();
                    self.expect(Kind::Identifier)?;
                    self.expect(Kind::RightBracket)?;
                    continue;
                }
                Kind::LeftParen => {
                    let operand = self.in_parentheses(Self::expression)?;
                    if section == 1 {
                        self.log.set_usage(operand.mark(), output);
                    }
                    continue;
                }
                Kind::Identifier if section == 4 => {
                    self.label_use()?;
                    continue;
                }
                _ => break,
            }
            self.bump();
        }
        self.expect(Kind::RightParen)?;
        self.expect_semicolon()
    }

    /// Passes over `{ … }`, or else the rest of the line. Nothing tells its variables from its registers.
    fn microsoft_asm(&mut self) {
        let is_braced = self.eat(Kind::LeftBrace);
        while self.before(Kind::RightBrace) && (is_braced || !self.starts_line()) {
            self.bump();
        }
        if is_braced {
            self.bump();
        }
    }
}

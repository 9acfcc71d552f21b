//! Carrying out directives.

use std::mem;

use sympool_diagnostics::Site;

use super::budget::{BYTES_OF_A_STEP, STEPS_OF_A_DIRECTIVE};
use super::directive::{Action, Branch, Directive, Fault, Test, Verb};
use super::token::Token;
use super::{Preprocessor, Within};
use crate::{Kind, codes};

impl<'a> Preprocessor<'a> {
    /// Obeys the directive that the reader is at, and tells whether there was one.
    pub(super) fn obey_next(&mut self) -> Within<bool> {
        let Some(directive) = self.next_directive()? else { return Ok(false) };
        match &directive.action {
            Action::Define(definition) => self.define(definition)?,
            Action::Undefine(name) => self.undefine(name.from(self.reader.origin)),
            Action::Branch(branch) => self.branch(branch)?,
            Action::End => {}
            Action::Other(verb, rest) => self.obey(*verb, rest)?,
            Action::Invalid(fault) => self.fault(fault)?,
        }
        Ok(true)
    }

    /// The same between the parentheses of a macro's use, where a file cannot be included.
    #[cold]
    pub(super) fn obey_within_arguments(&mut self) -> Within<bool> {
        let using = (self.culprit, self.budget.use_ceiling);
        let next = self.reader.file.directives.get(self.reader.directive).map(|next| &next.action);
        let obeyed = match next {
            Some(Action::Other(
                Verb::Include | Verb::IncludeNext | Verb::Import | Verb::Embed,
                _,
            )) => {
                self.next_directive()?;
                self.error_here("a file cannot be included among the arguments of a macro")
                    .map(|()| true)
            }
            _ => self.obey_next(),
        };
        (self.culprit, self.budget.use_ceiling) = using;
        obeyed
    }

    /// Moves past the next directive.
    #[inline]
    fn next_directive(&mut self) -> Within<Option<&'a Directive>> {
        let reader = &mut self.reader;
        let Some(directive) = reader.file.directives.get(reader.directive) else {
            reader.next = reader.file.text.len();
            return Ok(None);
        };
        (reader.next, reader.directive) = (directive.text_before as usize, reader.directive + 1);
        self.blame(Site { origin: self.reader.origin, range: directive.range });
        self.spend(STEPS_OF_A_DIRECTIVE + usize::from(directive.range.len()) / BYTES_OF_A_STEP)?;
        Ok(Some(directive))
    }

    /// Goes to the first branch whose test holds. A later branch is reached from one that was taken, and ends it.
    fn branch(&mut self, mut branch: &'a Branch) -> Within {
        let is_open = branch.is_first;
        while !(is_open && self.holds(&branch.test)?) {
            self.reader.directive = branch.next as usize;
            match self.next_directive()? {
                Some(Directive { action: Action::Branch(next), .. }) => branch = next,
                _ => break,
            }
        }
        Ok(())
    }

    fn holds(&mut self, test: &Test) -> Within<bool> {
        match test {
            Test::Defined(name) => Ok(self.test(name.from(self.reader.origin))),
            Test::Undefined(name) => Ok(!self.test(name.from(self.reader.origin))),
            Test::Otherwise => Ok(true),
            Test::Invalid(fault) => self.fault(fault).map(|()| false),
            Test::Expression(line) => {
                let reported = self.out.diagnostics.len();
                let was_in_condition = mem::replace(&mut self.is_in_condition, true);
                let tokens = self.expand_line(line)?;
                self.is_in_condition = was_in_condition;
                let holds = reported == self.out.diagnostics.len() && self.evaluate(&tokens)? != 0;
                self.recycle(tokens);
                Ok(holds)
            }
        }
    }

    fn obey(&mut self, verb: Verb, rest: &[Token]) -> Within {
        self.spend(rest.len())?;
        let placed =
            || rest.iter().map(|token| token.from(self.reader.origin)).collect::<Vec<Token>>();
        match verb {
            Verb::Include | Verb::IncludeNext | Verb::Import => self.include(verb, rest),
            Verb::Embed => self.embed(rest),
            Verb::Line => self.line(rest),
            Verb::Pragma => self.pragma(&placed()),
            // What a missing header would have defined is what `#error` most often asks for.
            Verb::Error if self.out.doubt.is_some() => Ok(()),
            Verb::Error => {
                self.error_here(format!("#error {}", self.out.join(&placed())).trim_end())
            }
            Verb::Warning => {
                let message = format!("#warning {}", self.out.join(&placed()));
                self.report_at(&codes::WARNING_DIRECTIVE, self.culprit, message.trim_end())
            }
            Verb::Assert | Verb::Unassert => {
                self.assert(&placed(), verb == Verb::Assert);
                Ok(())
            }
        }
    }

    /// `#line 12 "file"` changes `__LINE__` and `__FILE__`, and no place that is reported.
    fn line(&mut self, rest: &[Token]) -> Within {
        let tokens = self.expand_line(rest)?;
        let number = tokens
            .first()
            .and_then(|&first| self.out.spelling(first).replace('\'', "").parse::<u32>().ok());
        let name = tokens.get(1).map(|&name| (name.kind, self.out.spelling(name).into_owned()));
        let (Some(number), None | Some((Kind::String, _))) = (number, &name) else {
            return self.error_here("`#line` takes a number, and perhaps the name of a file");
        };
        let here = self.reader.file.source.position(self.culprit.range.end()).line;
        self.reader.line_shift = i64::from(number) - i64::from(here) - 1;
        self.reader.presumed_name = name.map(|name| name.1).or(self.reader.presumed_name.take());
        Ok(())
    }

    /// GCC's `#assert machine(vax)` and `#unassert`, which `#if #machine(vax)` tests.
    fn assert(&mut self, tokens: &[Token], holds: bool) {
        let Some((&predicate, answer)) = tokens.split_first() else { return };
        let (predicate, answer) = (self.out.spelling(predicate).into_owned(), self.answer(answer));
        if holds {
            self.assertions.entry(predicate).or_default().insert(answer);
        } else if answer.is_empty() {
            self.assertions.remove(&predicate);
        } else if let Some(answers) = self.assertions.get_mut(&predicate) {
            answers.remove(&answer);
        }
    }

    /// The answer of an assertion, in a form that ignores spacing.
    pub(super) fn answer(&self, tokens: &[Token]) -> String {
        tokens.iter().map(|&token| self.out.spelling(token) + " ").collect()
    }

    #[cold]
    fn fault(&mut self, fault: &Fault) -> Within {
        let site = Site { origin: self.reader.origin, range: fault.range };
        self.report_at(&codes::PREPROCESSOR, site, fault.message)
    }
}

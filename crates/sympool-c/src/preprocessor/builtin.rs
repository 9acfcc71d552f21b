//! The macros and operators that are worked out at each use.

use sympool_diagnostics::Site;

use super::budget::STEPS_OF_AN_ORIGIN;
use super::directive::{Action, Branch, Test};
use super::expand::take_place_of;
use super::macros::Body;
use super::substitute::push_escaped;
use super::token::Token;
use super::{Note, Preprocessor, Within};
use crate::Kind;
use crate::compiler::OPERATORS;

/// How many different questions one unit may put to the compiler. Each new one may take a run of it.
const MOST_QUESTIONS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    File,
    FileName,
    BaseFile,
    Line,
    Counter,
    IncludeLevel,
    /// These three are never known, so that a result depends on the files alone.
    Date,
    Time,
    Timestamp,
    Defined,
    Pragma,
    HasInclude,
    HasIncludeNext,
    HasEmbed,
    /// One that only the compiler can answer, such as `__has_attribute`.
    Question,
}

const ALWAYS: [(&str, Builtin); 11] = [
    ("__FILE__", Builtin::File),
    ("__BASE_FILE__", Builtin::BaseFile),
    ("__LINE__", Builtin::Line),
    ("__COUNTER__", Builtin::Counter),
    ("__INCLUDE_LEVEL__", Builtin::IncludeLevel),
    ("__DATE__", Builtin::Date),
    ("__TIME__", Builtin::Time),
    ("__TIMESTAMP__", Builtin::Timestamp),
    ("defined", Builtin::Defined),
    ("_Pragma", Builtin::Pragma),
    ("__has_include", Builtin::HasInclude),
];

impl Preprocessor<'_> {
    pub(super) fn define_builtins(&mut self) {
        let compiler = &self.setting.options.compiler;
        let known =
            OPERATORS.into_iter().filter(|name| compiler.has_operator(name)).map(
                |name| match name {
                    "__FILE_NAME__" => (name, Builtin::FileName),
                    "__has_include_next" => (name, Builtin::HasIncludeNext),
                    "__has_embed" => (name, Builtin::HasEmbed),
                    _ => (name, Builtin::Question),
                },
            );
        let microsoft =
            self.setting.dialect.has_microsoft_words.then_some(("__pragma", Builtin::Pragma));
        for (name, builtin) in ALWAYS.into_iter().chain(known).chain(microsoft) {
            if let Ok(name) = self.setting.pool.try_intern(name) {
                let id = self.add_macro(name, Body::Builtin(builtin));
                if builtin == Builtin::Defined {
                    // It is never to be suggested.
                    self.out.lives[id as usize].until = 0;
                }
            }
        }
    }

    pub(super) fn replace_builtin(
        &mut self,
        id: u32,
        builtin: Builtin,
        name: Token,
        out: &mut Vec<Token>,
    ) -> Within {
        let number = |value: i64| (Kind::Number, value.to_string());
        let (kind, text) = match builtin {
            // In an argument these wait for the second scan, since `#` must see them as they are.
            Builtin::Defined | Builtin::Pragma
                if self.depth > 0 || builtin == Builtin::Defined && !self.is_in_condition =>
            {
                out.push(name);
                return Ok(());
            }
            Builtin::Defined => number(self.defined_operator(name)?.into()),
            Builtin::Pragma => {
                self.space |= take_place_of(name, &mut []);
                let operand = self.operand(name, true)?;
                return self.pragma_operator(name, operand.as_deref());
            }
            Builtin::File => (Kind::String, self.presumed_name()),
            Builtin::FileName => {
                let whole = self.presumed_name();
                (Kind::String, format!("\"{}", whole[1..].rsplit('/').next().unwrap_or_default()))
            }
            Builtin::BaseFile => (Kind::String, quoted(self.main_name)),
            Builtin::Line => number(self.presumed_line(name)),
            Builtin::Counter => {
                self.counter += 1;
                number(i64::from(self.counter) - 1)
            }
            Builtin::IncludeLevel => number(self.includers.len() as i64),
            Builtin::Date => (Kind::String, quoted("??? ?? ????")),
            Builtin::Time => (Kind::String, quoted("??:??:??")),
            Builtin::Timestamp => (Kind::String, quoted("??? ??? ?? ??:??:?? ????")),
            Builtin::HasInclude => number(self.has_include(name, false)?.into()),
            Builtin::HasIncludeNext => number(self.has_include(name, true)?.into()),
            Builtin::HasEmbed => number(self.has_embed(name)?),
            Builtin::Question => number(self.ask(name)?),
        };
        if builtin != Builtin::Defined {
            self.note(name, Note::Use(id));
        }
        self.spend(STEPS_OF_AN_ORIGIN + text.len())?;
        let origin = self.out.expand(name.origin, name, name);
        let mut made = [self.out.make(kind, &text, None, origin)];
        take_place_of(name, &mut made);
        out.extend(made);
        Ok(())
    }

    /// What is in the parentheses after an operator, or `None` after an error. A header's name is never expanded.
    pub(super) fn operand(&mut self, operator: Token, expands: bool) -> Within<Option<Vec<Token>>> {
        let mut call = self.start_call();
        let is_whole = self.at_parenthesis() && self.read_arguments(1, &mut call)?.is_some();
        self.arguments.truncate(call.mark);
        if !is_whole {
            let message =
                format!("`{}` needs an operand in parentheses", self.out.spelling(operator));
            return self.error(operator, message).map(|()| None);
        }
        let all = 0..call.raw.len();
        if !expands || call.raw.first().is_some_and(|first| first.kind == Kind::Less) {
            call.expanded = call.raw;
        } else {
            self.expand_argument(&mut call.raw, all, &mut call.expanded)?;
        }
        self.spend_on_text(&call.expanded).map(|()| Some(call.expanded))
    }

    fn defined_operator(&mut self, operator: Token) -> Within<bool> {
        let has_parentheses = self.at_parenthesis() && self.take()?.is_some();
        let name = self.take()?.filter(|name| name.symbol.is_some());
        let is_closed =
            !has_parentheses || self.take()?.is_some_and(|close| close.kind == Kind::RightParen);
        match name.filter(|_| is_closed) {
            Some(name) => Ok(self.test(name)),
            None => self.error(operator, "`defined` needs the name of a macro").map(|()| false),
        }
    }

    fn ask(&mut self, operator: Token) -> Within<i64> {
        let name = self.out.spelling(operator).into_owned();
        let expands = name.ends_with("attribute") || !self.setting.dialect.is_clang;
        let Some(operand) = self.operand(operator, expands)? else { return Ok(0) };
        let is_word = |token: &Token| {
            matches!(token.kind, Kind::Identifier | Kind::ColonColon | Kind::String)
        };
        if operand.is_empty() || operand.len() > 3 || !operand.iter().all(is_word) {
            return self.error(operator, format!("`{name}` needs a name")).map(|()| 0);
        }
        let question = format!("{name}({})", self.out.join(&operand));
        self.spend(question.len())?;
        if self.questions.insert(question.clone()) && self.questions.len() > MOST_QUESTIONS {
            return Err(self
                .refuse(format!("this unit asks the compiler more than {MOST_QUESTIONS} things")));
        }
        Ok(self.setting.options.compiler.answer(&question, || self.questions_in_file(operator)))
    }

    /// What the conditions of this file ask with the same operator.
    fn questions_in_file(&self, operator: Token) -> Vec<String> {
        let lines =
            self.reader.file.directives.iter().filter_map(|directive| match &directive.action {
                Action::Branch(Branch { test: Test::Expression(line), .. }) => Some(line),
                _ => None,
            });
        let question = |&[name, open, word, close]: &[Token; 4]| {
            let is_call = (open.kind, word.kind, close.kind)
                == (Kind::LeftParen, Kind::Identifier, Kind::RightParen);
            let word = (is_call && name.symbol == operator.symbol)
                .then(|| word.from(self.reader.origin))?;
            Some(format!("{}({})", self.out.spelling(operator), self.out.spelling(word)))
        };
        lines
            .flat_map(|line| line.windows(4))
            .filter_map(|tokens| question(tokens.try_into().ok()?))
            .take(MOST_QUESTIONS)
            .collect()
    }

    fn presumed_name(&self) -> String {
        self.reader.presumed_name.clone().unwrap_or_else(|| quoted(&self.reader.path))
    }

    /// In a macro's body it is the line of the outermost use: where that starts for GCC, and where it ends for Clang.
    fn presumed_line(&self, name: Token) -> i64 {
        let (origin, offset) = if self.setting.dialect.is_clang {
            self.out.end(name)
        } else {
            let Site { origin, range } = self.out.origins.outermost(self.out.site(name));
            (origin, range.start())
        };
        i64::from(self.out.origins.source(origin).position(offset).line) + self.reader.line_shift
    }
}

fn quoted(text: &str) -> String {
    let mut string = String::from('"');
    push_escaped(text, &mut string);
    string + "\""
}

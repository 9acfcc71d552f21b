//! The wording of each diagnostic.

use logos::Logos;
use sympool_diagnostics::{Code, Diagnostic, DiagnosticList, SeenDiagnostics, TextRange, TextSize};
use sympool_lex::LexError;
use sympool_scope::Binding;

use crate::codes;
use crate::keyword::dialect_with_keyword;
use crate::parser::NESTING_LIMIT;
use crate::stream::Name;
use crate::text::{Text, range_of};
use crate::types::Record;
use crate::{C, Kind, NameKind};

/// How many characters of a token a message quotes.
const LONGEST_QUOTE: usize = 80;

/// A declaration that a new one clashes with.
#[derive(Clone, Copy)]
pub(crate) struct Earlier {
    pub(crate) kind: NameKind,
    pub(crate) range: TextRange,
}

impl Earlier {
    /// Whether it was made by a use, and is written nowhere.
    pub(crate) fn is_implicit(self) -> bool {
        self.range.is_empty()
    }
}

impl From<Binding<'_, C>> for Earlier {
    fn from(binding: Binding<'_, C>) -> Earlier {
        Earlier { kind: binding.data().kind, range: binding.range() }
    }
}

pub(crate) struct Report<'a> {
    text: Text<'a>,
    end: TextSize,
    /// Each with its place in the order of the text.
    diagnostics: Vec<(TextSize, Diagnostic)>,
    /// Where the last syntax error was found. One token gives one error, however many rules it fails.
    last_stumble: Option<TextSize>,
    /// A limit was met, and that is the last word.
    is_closed: bool,
}

impl<'a> Report<'a> {
    pub(crate) fn new(text: Text<'a>) -> Report<'a> {
        Report {
            text,
            end: text.end(),
            diagnostics: Vec::new(),
            last_stumble: None,
            is_closed: false,
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(crate) fn finish(self, unobeyed_directive: Option<TextRange>) -> Vec<Diagnostic> {
        let mut all = match self.text {
            Text::Plain(source) => {
                let tokens = Kind::lexer(source.text()).spanned();
                let comments =
                    tokens.filter(|token| token.0 == Ok(Kind::Comment)).map(|(_, span)| {
                        TextRange::new(
                            TextSize::new(span.start as u32),
                            TextSize::new(span.end as u32),
                        )
                    });
                let unobeyed = unobeyed_directive.map(|line| {
                    let message = "this text has not been preprocessed".to_owned();
                    codes::NOT_PREPROCESSED
                        .at(source.span(line), message, "this and all other directives are skipped")
                        .with_help("run it through `cc -E` first")
                });
                let warnings = source.encoding_warning(comments).into_iter().chain(unobeyed);
                let placed =
                    warnings.filter_map(|warning| Some((warning.span()?.range().start(), warning)));
                self.diagnostics.into_iter().chain(placed).collect::<Vec<(TextSize, Diagnostic)>>()
            }
            Text::Expanded(expansion) => {
                let earlier = expansion
                    .diagnostics
                    .iter()
                    .map(|(index, it)| (range_of(*index).start(), it.clone()));
                let mut seen = SeenDiagnostics::default();
                earlier.chain(self.diagnostics).filter(|placed| seen.insert(&placed.1)).collect()
            }
        };
        all.sort_by_key(|placed| placed.0);
        all.into_iter().map(|placed| placed.1).collect()
    }

    /// Takes a syntax error as reported.
    pub(crate) fn pass_over(&mut self, found: TextRange) {
        self.last_stumble = Some(found.start());
    }

    pub(crate) fn unexpected(&mut self, expected: &str, found: TextRange) {
        let message = format!("expected {expected}, found {}", self.quote(found));
        self.stumble(found.start(), found, self.at(&codes::SYNTAX, found, message, ""));
    }

    pub(crate) fn unexpected_end(&mut self, expected: &str, after: TextSize) {
        let message = format!("expected {expected}, found the end of the file");
        let diagnostic = self.at(&codes::SYNTAX, TextRange::empty(after), message, "");
        self.stumble(self.end, TextRange::empty(after), diagnostic);
    }

    pub(crate) fn missing_semicolon(&mut self, after: TextSize, next: TextRange) {
        let place = TextRange::empty(after);
        let diagnostic = self.at(&codes::SYNTAX, place, "expected `;`".to_owned(), "");
        self.stumble(
            next.start(),
            place,
            diagnostic.with_suggestion(self.text.span(place), ";", "add it"),
        );
    }

    pub(crate) fn bad_token(&mut self, range: TextRange, refusal: Option<LexError>) {
        if let Some(LexError::NameRefused { range, cause }) = refusal {
            return self.close(range, format!("the pool refuses this name: {cause}"));
        }
        let text = self.text.of(range);
        let opening = text.trim_start_matches(['L', 'u', 'U', '8']);
        let message = match opening.chars().next() {
            _ if text.starts_with("/*") => "this comment is not closed".to_owned(),
            _ if opening == "''" => "this character constant is empty".to_owned(),
            Some('R') => "this raw string is not closed, or has a bad delimiter".to_owned(),
            Some('"' | '\'') => "this quote is not closed on its line".to_owned(),
            Some('‘' | '’' | '“' | '”') => {
                format!("{} is a curly quote, not a straight one", self.quote(range))
            }
            _ => format!("stray {} in the program", self.quote(range)),
        };
        let first_line = TextSize::of(text.lines().next().unwrap_or(text));
        let whole = self.text.span(range);
        let shown = whole
            .source()
            .span(TextRange::at(whole.range().start(), first_line.min(whole.range().len())));
        let diagnostic = codes::BAD_TOKEN.at(shown, message, "");
        self.stumble(range.start(), range, diagnostic);
        // What runs to the end of the text is also why that end comes too soon.
        if range.end() == self.end {
            self.last_stumble = Some(range.end());
        }
    }

    pub(crate) fn too_deep(&mut self, at: TextRange) {
        self.close(at, format!("this is nested more than {NESTING_LIMIT} levels deep"));
    }

    pub(crate) fn undeclared(&mut self, name: Name, is_type: bool, similar: Option<String>) {
        let quoted = self.quote(name.range);
        let message = if is_type {
            format!("unknown type name {quoted}")
        } else {
            format!("{quoted} is not declared")
        };
        let diagnostic =
            self.at(&codes::UNDECLARED, name.range, message, "not found in this scope");
        self.push(
            name.range,
            match dialect_with_keyword(self.text.of(name.range)) {
                Some(dialect) => {
                    diagnostic.with_help(format!("it is a keyword with `--std {dialect}`"))
                }
                None => self.suggesting(diagnostic, name, similar.as_deref()),
            },
        );
    }

    pub(crate) fn implicit_function(&mut self, name: Name, similar: Option<String>) {
        let message =
            format!("function {} is called without a declaration", self.quote(name.range));
        let diagnostic = self.at(&codes::IMPLICIT_FUNCTION, name.range, message, "");
        self.push(name.range, self.suggesting(diagnostic, name, similar.as_deref()));
    }

    pub(crate) fn conflicting_kind(&mut self, name: Name, kind: NameKind, earlier: Earlier) {
        let (now, before) = (with_article(kind), with_article(earlier.kind));
        let message = format!("{} is already declared as {before}", self.quote(name.range));
        let diagnostic =
            self.at(&codes::CONFLICTING_KIND, name.range, message, &format!("here it is {now}"));
        self.push(
            name.range,
            diagnostic
                .with_secondary(self.text.span(earlier.range), format!("here it is {before}")),
        );
    }

    pub(crate) fn redefinition(&mut self, name: Name, earlier: Earlier) {
        self.duplicate(&codes::REDEFINITION, earlier.kind, name, earlier.range);
    }

    pub(crate) fn duplicate_member(&mut self, name: Name, earlier: TextRange) {
        self.duplicate(&codes::DUPLICATE_MEMBER, NameKind::Member, name, earlier);
    }

    pub(crate) fn duplicate_label(&mut self, name: Name, earlier: TextRange) {
        self.duplicate(&codes::DUPLICATE_LABEL, NameKind::Label, name, earlier);
    }

    pub(crate) fn undefined_label(&mut self, name: Name, similar: Option<&str>) {
        let message = format!("label {} is not defined", self.quote(name.range));
        let diagnostic =
            self.at(&codes::UNDEFINED_LABEL, name.range, message, "not found in this function");
        self.push(name.range, self.suggesting(diagnostic, name, similar));
    }

    pub(crate) fn no_such_member(&mut self, name: Name, record: &Record, similar: Option<&str>) {
        let keyword = if record.is_union { "union" } else { "struct" };
        let holder = if record.is_tagged {
            format!("{keyword} {}", self.quote(record.range))
        } else {
            format!("this {keyword}")
        };
        let message = format!("{holder} has no member {}", self.quote(name.range));
        let state = if record.members.is_some() {
            "declared here"
        } else {
            "declared here, but not yet defined"
        };
        let diagnostic = self.at(&codes::NO_SUCH_MEMBER, name.range, message, "");
        let diagnostic = diagnostic.with_secondary(self.text.span(record.range), state);
        self.push(name.range, self.suggesting(diagnostic, name, similar));
    }

    pub(crate) fn not_a_record(&mut self, name: Name) {
        let message =
            format!("{} is asked of something that is no struct or union", self.quote(name.range));
        self.push(name.range, self.at(&codes::NO_SUCH_MEMBER, name.range, message, ""));
    }

    pub(crate) fn wrong_member_operator(&mut self, operator: TextRange, is_pointer: bool) {
        let (message, right) = if is_pointer {
            ("`.` is applied to a pointer", "->")
        } else {
            ("`->` is applied to something that is not a pointer", ".")
        };
        let diagnostic = self.at(&codes::MEMBER_OPERATOR, operator, message.to_owned(), "");
        self.push(
            operator,
            diagnostic.with_suggestion(self.text.span(operator), right, "use the other operator"),
        );
    }

    fn duplicate(&mut self, code: &Code, kind: NameKind, name: Name, earlier: TextRange) {
        let message = format!("{kind} {} is defined twice", self.quote(name.range));
        let diagnostic = self.at(code, name.range, message, "defined again here");
        self.push(
            name.range,
            diagnostic.with_secondary(self.text.span(earlier), "first declared here"),
        );
    }

    fn at(&self, code: &Code, range: TextRange, message: String, label: &str) -> Diagnostic {
        code.at(self.text.span(range), message, label)
    }

    fn suggesting(&self, diagnostic: Diagnostic, name: Name, similar: Option<&str>) -> Diagnostic {
        match similar {
            Some(similar) if self.text.is_unwritten(name.range) => {
                diagnostic.with_help(format!("a similar name exists: `{similar}`"))
            }
            Some(similar) => diagnostic.with_suggestion(
                self.text.span(name.range),
                similar,
                "a similar name exists",
            ),
            None => diagnostic,
        }
    }

    fn quote(&self, range: TextRange) -> String {
        let text = self.text.of(range);
        match text.char_indices().nth(LONGEST_QUOTE) {
            Some((cut, _)) => format!("`{}…`", &text[..cut]),
            None => format!("`{text}`"),
        }
    }

    /// An error at `place`, which was found at the token that starts at `offset`.
    fn stumble(&mut self, offset: TextSize, place: TextRange, diagnostic: Diagnostic) {
        let is_cut_off = self.text.is_cut() && offset == self.end;
        if self.last_stumble.replace(offset) != Some(offset) && !is_cut_off {
            self.push(place, diagnostic);
        }
    }

    fn push(&mut self, place: TextRange, diagnostic: Diagnostic) {
        if self.diagnostics.len() >= DiagnosticList::MAX_LEN {
            self.close(
                place,
                format!("there are more than {} diagnostics", DiagnosticList::MAX_LEN),
            );
        } else if !self.is_closed {
            self.keep(place, diagnostic);
        }
    }

    fn close(&mut self, place: TextRange, message: String) {
        if !std::mem::replace(&mut self.is_closed, true) {
            self.keep(
                place,
                self.at(&codes::LIMIT, place, message, "nothing from here on is checked"),
            );
        }
    }

    fn keep(&mut self, place: TextRange, diagnostic: Diagnostic) {
        self.diagnostics.extend(
            self.text.explain(diagnostic, place).map(|explained| (place.start(), explained)),
        );
    }
}

fn with_article(kind: NameKind) -> String {
    let article = if matches!(kind, NameKind::Enum | NameKind::Enumerator) { "an" } else { "a" };
    format!("{article} {kind}")
}

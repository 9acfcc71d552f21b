//! A file that is lexed and split into directives, once for all the units that read it.

use std::mem;
use std::sync::OnceLock;

use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
use sympool_intern::{SharedPool, Symbol};
use sympool_lex::{Lexer, TokenBuffer, Trivia};
use xxhash_rust::xxh3::xxh3_64;

use super::definition::Definition;
use super::directive::{self, Action, Branch, Directive, Test, Verb};
use super::token::{DIRTY, LINE, SPACE, Token, WRITTEN_SPACE};
use crate::directives::ends_a_line;
use crate::keyword::is_always_keyword;
use crate::token::{has_splice, leading_splices};
use crate::{Kind, codes};

/// Nothing in it depends on which macros are defined. Its tokens have no origin yet.
pub(crate) struct File {
    pub(crate) source: Source,
    /// Its text with the trigraphs replaced, if they count and it has any. Every offset is the same in both.
    pub(super) replaced: Option<Source>,
    /// The tokens outside directives.
    pub(super) text: Vec<Token>,
    pub(super) directives: Vec<Directive>,
    /// The macro that hides all of it when defined.
    pub(super) guard: Option<Symbol>,
    /// What is wrong with it whichever parts are skipped.
    pub(super) faults: Vec<Diagnostic>,
    /// How many tokens it has, in directives too.
    pub(super) size: u64,
    hash: OnceLock<u64>,
}

/// A conditional whose `#endif` has not come yet.
struct Open {
    first: usize,
    last: usize,
}

struct Splitter {
    file: File,
    /// The tokens of the directive under way, from its `#` on.
    line: Vec<Token>,
    open: Vec<Open>,
}

impl File {
    pub(crate) fn new(source: Source, has_trigraphs: bool, pool: &SharedPool) -> File {
        let replaced = has_trigraphs.then(|| replace_trigraphs(&source)).flatten();
        let lexed = replaced.clone().unwrap_or_else(|| source.clone());
        let file = File {
            source,
            replaced,
            text: Vec::new(),
            directives: Vec::new(),
            guard: None,
            faults: Vec::new(),
            size: 0,
            hash: OnceLock::new(),
        };
        let mut splitter = Splitter { file, line: Vec::new(), open: Vec::new() };
        splitter.split(lexed.text(), pool);
        splitter.finish()
    }

    /// The text that its tokens were found in.
    pub(super) fn lexed(&self) -> &Source {
        self.replaced.as_ref().unwrap_or(&self.source)
    }

    /// A hash of that text.
    pub(crate) fn hash(&self) -> u64 {
        *self.hash.get_or_init(|| xxh3_64(self.lexed().text().as_bytes()))
    }

    /// The `#define` that is the directive of an index, with its range.
    pub(crate) fn definition(&self, index: u32) -> (TextRange, &Definition) {
        let Directive { range, action: Action::Define(definition), .. } =
            &self.directives[index as usize]
        else {
            unreachable!("it was noted as a definition")
        };
        (*range, definition)
    }

    /// Hands over each identifier that could be a name of the program, with the macro in whose body it stands.
    pub(crate) fn for_each_word(&self, mut take: impl FnMut(Symbol, TextRange, Option<Symbol>)) {
        let mut offer = |tokens: &[Token], in_macro: Option<Symbol>| {
            for token in tokens {
                if let Some(name) = token.symbol.filter(|&name| !is_always_keyword(name)) {
                    take(name, token.range(), in_macro);
                }
            }
        };
        offer(&self.text, None);
        for directive in &self.directives {
            match &directive.action {
                Action::Define(definition) => {
                    offer(&[definition.name], None);
                    for index in definition.literal_tokens() {
                        offer(&[definition.body()[index]], definition.name.symbol);
                    }
                }
                Action::Undefine(name)
                | Action::Branch(Branch {
                    test: Test::Defined(name) | Test::Undefined(name),
                    ..
                }) => offer(&[*name], None),
                Action::Branch(Branch { test: Test::Expression(tokens), .. })
                | Action::Other(Verb::Pragma, tokens) => offer(tokens, None),
                _ => {}
            }
        }
    }
}

impl Splitter {
    fn split(&mut self, text: &str, mut pool: &SharedPool) {
        let mut lexer = Lexer::new(text, &mut pool).expect("a source is shorter than 4 GiB");
        let (mut batch, mut comments) = (TokenBuffer::<Kind>::default(), Vec::new());
        let mut flags = SPACE | LINE;
        while lexer.next_batch(&mut batch, Trivia::Keep) {
            for found in batch.iter() {
                let (mut kind, mut range) = (found.kind, found.range);
                match kind {
                    Kind::Whitespace | Kind::Comment => {
                        flags |= SPACE | WRITTEN_SPACE;
                        if kind == Kind::Comment {
                            comments.push(range);
                        } else if ends_a_line(&text[range]) {
                            flags |= LINE;
                            self.end_line(text);
                        }
                        continue;
                    }
                    Kind::Error if text[range].starts_with("/*") => {
                        let opening = self.file.source.span(TextRange::at(range.start(), 2.into()));
                        let message = "this comment is not closed";
                        self.file.faults.push(codes::BAD_TOKEN.at(opening, message, ""));
                        continue;
                    }
                    Kind::Identifier => {}
                    _ if text.as_bytes()[range.start().into()..range.end().into()]
                        .contains(&b'\\') =>
                    {
                        let skipped = TextSize::new(leading_splices(&text[range]) as u32);
                        range = TextRange::new(range.start() + skipped, range.end());
                        flags |= if has_splice(&text[range]) { DIRTY } else { 0 };
                        kind = if found.symbol.is_some() { Kind::Identifier } else { kind };
                    }
                    _ => {}
                }
                let token = Token::new(kind, mem::take(&mut flags), found.symbol, range);
                if !self.line.is_empty() || kind == Kind::Hash && token.has(LINE) {
                    self.line.push(token);
                } else {
                    self.file.text.push(token);
                }
            }
        }
        self.end_line(text);
        self.file.faults.extend(self.file.source.encoding_warning(comments));
    }

    #[inline]
    fn end_line(&mut self, text: &str) {
        if !self.line.is_empty() {
            self.end_directive(text);
        }
    }

    fn end_directive(&mut self, text: &str) {
        self.file.size += self.line.len() as u64;
        if let Some(directive) = directive::parse(&self.line, text, self.file.text.len()) {
            self.link(&directive);
            self.file.directives.push(directive);
        }
        self.line.clear();
    }

    /// Points each branch of a conditional at the next, so that skipping one reads none of it.
    fn link(&mut self, directive: &Directive) {
        let index = self.file.directives.len();
        let is_end = match &directive.action {
            Action::Branch(Branch { is_first: true, .. }) => {
                return self.open.push(Open { first: index, last: index });
            }
            Action::Branch(_) => false,
            Action::End => true,
            _ => return,
        };
        let Some(Open { first, last }) = self.open.pop() else {
            return self.fault(directive.range, "this has no `#if`");
        };
        if !is_end {
            self.open.push(Open { first, last: index });
        }
        if let Action::Branch(before) = &mut self.file.directives[last].action {
            before.next = index as u32;
            if !is_end && matches!(before.test, Test::Otherwise) {
                self.fault(directive.range, "this comes after the `#else`");
            }
        }
    }

    fn fault(&mut self, range: TextRange, message: &str) {
        // Each is reported by every unit, and the first few say enough.
        const MOST_FAULTS: usize = 100;
        if self.file.faults.len() < MOST_FAULTS {
            self.file.faults.push(codes::PREPROCESSOR.at(
                self.file.source.span(range),
                message,
                "",
            ));
        }
    }

    fn finish(mut self) -> File {
        for open in mem::take(&mut self.open) {
            self.fault(self.file.directives[open.first].range, "this has no `#endif`");
        }
        let mut file = self.file;
        file.size += file.text.len() as u64;
        file.text.shrink_to_fit();
        file.directives.shrink_to_fit();
        if let [first, .., last] = &file.directives[..]
            && let Action::Branch(Branch { test: Test::Undefined(name), next, .. }) = first.action
            && next as usize == file.directives.len() - 1
            && matches!(last.action, Action::End)
            && (first.text_before, last.text_before as usize) == (0, file.text.len())
        {
            file.guard = name.symbol;
        }
        file
    }
}

/// Each trigraph becomes a line splice and its character, which take as many bytes.
fn replace_trigraphs(source: &Source) -> Option<Source> {
    let mut rest = Some(source.text()).filter(|text| text.contains("??"))?;
    let mut replaced = String::with_capacity(rest.len());
    while let Some(start) = rest.find("??") {
        let third = rest.as_bytes().get(start + 2);
        match b"=/'()!<>-".iter().position(|byte| Some(byte) == third) {
            Some(index) => {
                replaced.extend([&rest[..start], "\\\n", &"#\\^[]|{}~"[index..=index]]);
                rest = &rest[start + 3..];
            }
            None => {
                replaced.push_str(&rest[..=start]);
                rest = &rest[start + 1..];
            }
        }
    }
    Some(Source::new(source.name(), replaced + rest))
}

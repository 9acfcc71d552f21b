//! Turns a file and all that it includes into the tokens that the parser reads.
//!
//! This file has the state and the loop over files. Each submodule has one job:
//!
//! | once for each file | for each unit |
//! | --- | --- |
//! | `file` lexes it and links its conditionals | `obey`, `include`, `embed` and `pragma` carry out directives |
//! | `directive` and `definition` parse its directives | `search` finds headers, and `macros` keeps what is defined |
//! | `headers` keeps the result for all threads | `expand`, `arguments`, `substitute` and `builtin` replace macros |
//! | | `condition` evaluates `#if`, `budget` limits the work, and `expansion` holds the result |

mod arguments;
mod budget;
mod builtin;
mod condition;
mod definition;
mod directive;
mod embed;
mod expand;
mod expansion;
mod file;
mod headers;
mod include;
mod macros;
mod obey;
mod pragma;
mod search;
mod substitute;
mod token;

use std::mem;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Code, Diagnostic, DiagnosticList, Origin, Site, Source, TextRange};
use sympool_intern::SharedPool;
use typed_arena::Arena;

use self::arguments::Argument;
use self::budget::{Budget, Within};
use self::expand::Context;
pub(crate) use self::expansion::{Expansion, Life, Note, Noted, Provenance};
use self::file::File;
use self::headers::Header;
pub(crate) use self::headers::Headers;
use self::macros::Macros;
pub(crate) use self::search::Lookups;
use self::search::Search;
pub(crate) use self::token::{FAULTY, LINE, MADE, Token};
use crate::dialect::Dialect;
use crate::options::Preamble;
use crate::{Options, codes};

/// What the tokens are wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Check,
    /// The names of macros are noted too, and the paths that are tried.
    Record,
    /// Each note also has a place among the tokens, so that the symbol table can have it.
    Analyze,
    Print,
}

/// What a unit is preprocessed with.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) pool: &'a SharedPool,
    pub(crate) headers: &'a Headers,
    pub(crate) options: &'a Options,
    pub(crate) dialect: &'a Dialect,
    pub(crate) purpose: Purpose,
}

/// The place in a file that is being read.
struct Reader<'a> {
    file: &'a File,
    origin: Origin,
    /// The next token of its text, and the next directive.
    next: usize,
    directive: usize,
    /// The path by which it was found. Its own includes start from there.
    path: String,
    /// Where `#include_next` goes on searching, unless it was found by no search.
    next_folder: Option<usize>,
    /// What `#line` has said: a string literal for `__FILE__`, and a number to add to `__LINE__`.
    presumed_name: Option<String>,
    line_shift: i64,
}

struct Preprocessor<'a> {
    setting: Setting<'a>,
    /// Keeps the files alive, so that macros can borrow from them.
    kept: &'a Arena<Arc<Header>>,
    out: Expansion,

    search: Search<'a>,
    reader: Reader<'a>,
    includers: Vec<Reader<'a>>,
    /// The names of the files that have been read, and of those that may not be read again.
    read: FxHashSet<&'a str>,
    once: FxHashSet<&'a str>,
    /// The files that may not be read again, by the hashes of their texts.
    once_by_text: FxHashMap<u64, Vec<&'a str>>,
    main_name: &'a str,

    macros: Macros<'a>,
    contexts: Vec<Context>,
    /// Those of the macros that are being filled in, each from its own mark up.
    arguments: Vec<Argument>,
    spare_buffers: Vec<Vec<Token>>,
    /// The flags of spacing that the next token gets, from macros that gave nothing.
    space: u8,
    /// How many arguments are being expanded, one inside another.
    depth: u32,
    is_in_condition: bool,
    counter: u32,
    questions: FxHashSet<String>,
    /// The answers that each predicate has.
    assertions: FxHashMap<String, FxHashSet<String>>,

    budget: Budget,
    /// The use of a macro or the directive that the steps are being spent on.
    culprit: Site,
}

/// `out` is empty, and lends its room.
pub(crate) fn preprocess(
    source: &Source,
    setting: Setting<'_>,
    lookups: &mut Lookups,
    mut out: Expansion,
) -> Expansion {
    let kept = Arena::new();
    let lex =
        |source: Source| Arc::new(File::new(source, setting.dialect.has_trigraphs, setting.pool));
    let main = lex(source.clone());
    let preamble = setting.options.preamble(setting.dialect);
    let definitions = preamble.iter().filter_map(|step| match step {
        Preamble::Text(source) => Some(lex(source.clone())),
        Preamble::Include(_) | Preamble::Macros(_) => None,
    });
    let definitions: Vec<Arc<File>> = definitions.collect();

    let origin = out.read(&main, None, Provenance::User);
    let mut preprocessor = Preprocessor {
        setting,
        kept: &kept,
        out,
        search: Search::new(setting, lookups),
        reader: Reader::new(&main, origin, source.name().to_owned(), None),
        includers: Vec::new(),
        read: FxHashSet::default(),
        once: FxHashSet::default(),
        once_by_text: FxHashMap::default(),
        main_name: source.name(),
        macros: Macros::default(),
        contexts: Vec::new(),
        arguments: Vec::new(),
        spare_buffers: Vec::new(),
        space: 0,
        depth: 0,
        is_in_condition: false,
        counter: 0,
        questions: FxHashSet::default(),
        assertions: FxHashMap::default(),
        budget: Budget::new(),
        culprit: Site { origin, range: TextRange::default() },
    };
    preprocessor.out.is_cut = preprocessor.unit(&preamble, &definitions).is_err();
    preprocessor.out.paths = preprocessor.search.tried;
    preprocessor.out
}

impl<'a> Reader<'a> {
    fn new(file: &'a File, origin: Origin, path: String, next_folder: Option<usize>) -> Reader<'a> {
        Reader {
            file,
            origin,
            next: 0,
            directive: 0,
            path,
            next_folder,
            presumed_name: None,
            line_shift: 0,
        }
    }

    /// The tokens from here to the next directive.
    #[inline]
    fn text(&self) -> &'a [Token] {
        let File { text, directives, .. } = self.file;
        let end =
            directives.get(self.directive).map_or(text.len(), |next| next.text_before as usize);
        &text[self.next..end]
    }
}

impl<'a> Preprocessor<'a> {
    fn unit(&mut self, preamble: &[Preamble], definitions: &'a [Arc<File>]) -> Within {
        self.define_builtins();
        self.meet(self.reader.file)?;
        let mut definitions = definitions.iter();
        for step in preamble {
            let before = self.out.tokens.len();
            match step {
                Preamble::Text(_) => {
                    let file = definitions.next().expect("each text was lexed");
                    self.enter(file, None, Provenance::Flags, String::new(), None)?;
                }
                Preamble::Include(path) | Preamble::Macros(path) => self.include_first(path)?,
            }
            self.read_down_to(1)?;
            if let Preamble::Macros(_) = step {
                self.out.hide_from(before);
            }
        }
        self.read_down_to(0)?;
        self.note_unexpanded();
        Ok(())
    }

    /// Reads on until only this many files are open.
    fn read_down_to(&mut self, open: usize) -> Within {
        let mut expanded = Vec::new();
        while self.includers.len() >= open {
            let (text, origin) = (self.reader.text(), self.reader.origin);
            let plain = self.macros.plain_prefix(text);
            let first = self.out.tokens.len();
            self.out.tokens.extend(text[..plain].iter().map(|token| token.from(origin)));
            self.space_out(first);
            self.budget.count(plain);
            self.reader.next += plain;

            if let Some(name) = text.get(plain).map(|name| name.from(origin)) {
                self.reader.next += 1;
                self.blame(Site { origin, range: name.range() });
                self.replace(name, &mut expanded)?;
                self.rescan(&mut expanded)?;
                self.emit(&mut expanded)?;
            } else if !self.obey_next()? {
                let Some(includer) = self.includers.pop() else { break };
                self.reader = includer;
            }
        }
        Ok(())
    }

    /// Passes on what one use of a macro in a file has given.
    #[inline]
    fn emit(&mut self, expanded: &mut Vec<Token>) -> Within {
        self.spend_on_result(expanded)?;
        let ends_in_argument =
            expanded.last().is_some_and(|last| last.origin == self.reader.origin);
        self.out.tokens.append(expanded);
        if ends_in_argument {
            let end = self.reader.file.text[self.reader.next - 1].range().end();
            self.out.call_ends.push((self.out.now() - 1, end));
        }
        Ok(())
    }

    #[inline]
    fn space_out(&mut self, first: usize) {
        if let Some(token) = self.out.tokens.get_mut(first) {
            token.flags |= mem::take(&mut self.space);
        }
    }

    /// On a file's first reading, reports its faults and allows for its size.
    fn meet(&mut self, file: &'a File) -> Within {
        if self.read.insert(file.source.name()) {
            self.budget.allow(file.size, file.source.text().len());
            for fault in &file.faults {
                self.report(fault.clone(), self.reader.origin)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn error(&mut self, token: Token, message: impl Into<String>) -> Within {
        self.report_at(&codes::PREPROCESSOR, self.out.site(token), message)
    }

    /// An error about the directive under way.
    #[cold]
    fn error_here(&mut self, message: impl Into<String>) -> Within {
        self.report_at(&codes::PREPROCESSOR, self.culprit, message)
    }

    fn report_at(&mut self, code: &Code, site: Site, message: impl Into<String>) -> Within {
        self.report(code.at(self.out.origins.span(site), message, ""), site.origin)
    }

    fn report(&mut self, diagnostic: Diagnostic, origin: Origin) -> Within {
        if self.out.diagnostics.len() >= DiagnosticList::MAX_LEN {
            return Err(
                self.refuse(format!("there are more than {} diagnostics", DiagnosticList::MAX_LEN))
            );
        }
        // It may quote a token of any length.
        self.budget.count(diagnostic.message().len());
        self.out.report(diagnostic, origin);
        Ok(())
    }
}

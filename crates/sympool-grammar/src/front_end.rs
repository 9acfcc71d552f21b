//! Grammar files as a language of their own.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::{Trace, Tracer};
use sympool_scope::{Binding, Declaration, Language, Use};
use sympool_workspace::{
    Assists, Binder, Check, Completion, FrontEnd, Kind, SourceFile, TokenClass, TokenShape,
};

use crate::lower::{Meaning, Realm};
use crate::{Grammar, notation, spelling};

const TOKENS: &[(TokenClass, TokenShape)] = &[
    (TokenClass::String, TokenShape::Pattern(r"/([^/\\\[]|\\.|\[([^\]\\]|\\.)*\])+/")),
    (TokenClass::String, TokenShape::Quoted("[\"']")),
    // A label can be spelled like a keyword.
    (TokenClass::Constant, TokenShape::Pattern("[a-z][a-z0-9_]*:")),
    (TokenClass::Keyword, TokenShape::Texts(notation::KEYWORDS[0])),
    (TokenClass::Keyword, TokenShape::Texts(notation::KEYWORDS[1])),
    (TokenClass::Keyword, TokenShape::Texts(notation::KEYWORDS[2])),
    (TokenClass::Keyword, TokenShape::Texts(notation::KEYWORDS[3])),
    (TokenClass::Keyword, TokenShape::Texts(notation::KEYWORDS[4])),
    (TokenClass::Sign, TokenShape::Texts(&["=", "|", "?", "*", "+", "->", "(", ")", "{", "}"])),
];

/// The front end for `.grammar` files. Its diagnostics are those of [`Grammar::read`], and it knows where each rule,
/// token and kind of name is defined and used.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct GrammarFiles {}

/// What a name in a grammar file stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Defined {
    Rule,
    Token,
    Kind,
    Namespace,
}

impl Trace for Defined {
    fn trace(&self, _: &mut Tracer<'_>) {}
}

impl Language for GrammarFiles {
    type Namespace = Realm;
    type ScopeKind = ();
    type Data = Defined;
}

impl FrontEnd for GrammarFiles {
    type Language = GrammarFiles;
    type Tree = ();
    const NAME: &str = "grammar";
    const EXTENSIONS: &[&str] = &["grammar"];
    const ROOT: () = ();
    const SEPARATORS: &[&str] = &[];

    fn bind(&self, mut file: Binder<'_, GrammarFiles>) {
        let (_, diagnostics, mentions) = Grammar::read_with_mentions(file.source);
        file.diagnostics.append(&diagnostics);
        for definition in mentions.definitions {
            let defined = match definition.meaning {
                Meaning::Rule(_) => Defined::Rule,
                Meaning::Token(_) => Defined::Token,
                Meaning::Kind(_) => Defined::Kind,
                Meaning::Namespace(_) => Defined::Namespace,
            };
            let (realm, name) = (definition.meaning.realm(), file.pool.intern(&definition.name));
            let declaration = Declaration::new(realm, name, definition.range, defined);
            file.declare(declaration.hoisted().extent(definition.extent));
        }
        let mut uses: Vec<(Realm, TextRange)> = mentions.uses;
        uses.sort_by_key(|(_, range)| range.start());
        for (realm, range) in uses {
            let name = file.pool.intern(&file.source.text()[range]);
            file.names.record(Use::new(realm, name, range));
        }
    }

    /// Reading the grammar has found all that there is.
    fn check(&self, _: &mut Check<'_, GrammarFiles>) {}

    fn kind(&self, binding: Binding<'_, GrammarFiles>) -> Kind {
        match binding.data() {
            Defined::Rule => Kind::Function,
            Defined::Token => Kind::Constant,
            Defined::Kind => Kind::Type,
            Defined::Namespace => Kind::Module,
        }
    }

    fn noun(&self, _: Realm, binding: Option<Binding<'_, GrammarFiles>>) -> &'static str {
        binding.map_or("name", |binding| match binding.data() {
            Defined::Rule => "rule",
            Defined::Token => "token",
            Defined::Kind => "kind of name",
            Defined::Namespace => "namespace",
        })
    }

    fn check_name(&self, _: Binding<'_, GrammarFiles>, name: &str) -> Option<String> {
        let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|each| each == '_' || each.is_ascii_alphanumeric());
        let is_taken = spelling::TAKEN.contains(&name) || notation::IN_RULES.contains(&name);
        (is_word && !is_taken).then(|| name.to_owned())
    }

    fn assists(&self) -> Assists<GrammarFiles> {
        let mut assists = Assists::default();
        assists.quotes = "\"'";
        assists.tokens = TOKENS;
        assists.keywords = Some(keywords);
        assists
    }
}

fn keywords(file: SourceFile<'_, GrammarFiles>, word: TextSize) -> Vec<Completion> {
    let before = &file.source().text()[..word.into()];
    let mut all = notation::KEYWORDS.concat();
    all.sort_unstable();
    all.dedup();
    let fitting = sympool_syntax::words_after(before, &all, notation::file);
    fitting.into_iter().map(Completion::keyword).collect()
}

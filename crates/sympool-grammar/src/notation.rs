//! The tokens and the parser of a grammar file.
//!
//! They are written with the kit, since a grammar for them would need this crate to be built first.

use sympool_diagnostics::Diagnostic;
use sympool_lex::{TokenKind, scan};
use sympool_syntax::logos::Lexer;
use sympool_syntax::{Parser, kinds};

pub(crate) type Node<'t> = sympool_syntax::Element<'t, Kind>;

kinds! {
    #[logos(skip r"[ \t\r\n]+")]
    pub(crate) enum Kind {
        #[token("//", scan::line)]
        #[token("/*", |lexer| scan::through(lexer, "*/"))]
        Comment,
        #[regex("[A-Za-z][A-Za-z0-9_]*")] Name,
        #[regex("[0-9]+")] Number,
        #[regex("[\"']", scan::quoted)] Text,
        #[token("/", rest_of_pattern)] Pattern,
        #[regex("[=;:,|?*+(){}]|->")] Sign,
        // A name that the parser has taken as a word of the notation.
        Keyword,

        // `language "x";` and the like, `token X = …;`, `kind x;`, `namespace x = …;` and a rule.
        Setting, Token, Sort, Namespace, Rule,
        // One way to lex a token or a comment, and `rust f`.
        Scanner, Rust,
        Operator, Choice, Alternative, Guard, Item, Label, Separator,
        // A mark, and the words between two of its commas.
        Mark, Phrase,
    }

    const MAX_DEPTH: usize = 64;
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;

    fn is_name(self) -> bool {
        self == Kind::Name
    }

    fn is_trivia(self) -> bool {
        self == Kind::Comment
    }
}

const SETTINGS: [&str; 6] =
    ["language", "extensions", "contextual", "reserved", "caseless", "builtin"];
const FIXITIES: [&str; 5] = ["left", "right", "prefix", "postfix", "also"];
const VERBS: [&str; 9] =
    ["declare", "use", "alias", "scope", "import", "include", "package", "bind", "rust"];

/// The words that mean something within a rule, so that no fragment can have one as its name.
pub(crate) const IN_RULES: [&str; 7] =
    ["any", "by", "trailing", "prefer", "when", "rust", "operators"];

/// All the words that the parser may take as a [`Kind::Keyword`]. Some are in two lists.
#[cfg(feature = "front-end")]
pub(crate) const KEYWORDS: [&[&str]; 5] = [
    &SETTINGS,
    &FIXITIES,
    &VERBS,
    &IN_RULES,
    &["token", "name", "comment", "space", "kind", "namespace", "quoted", "to"],
];

/// Up to a `/` that is neither escaped nor in brackets, or else the end of the line.
fn rest_of_pattern(lexer: &mut Lexer<'_, Kind>) -> bool {
    let (mut is_escaped, mut is_in_class) = (false, false);
    for (at, byte) in lexer.remainder().bytes().enumerate() {
        match byte {
            b'\n' | b'\r' => {
                lexer.bump(at);
                return false;
            }
            _ if is_escaped => {}
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => {
                lexer.bump(at + 1);
                return true;
            }
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    lexer.bump(lexer.remainder().len());
    false
}

pub(crate) fn file(p: &mut Parser<'_, Kind>) {
    p.statements(";", [""; 0], |p| match p.text() {
        _ if p.at(Kind::Name) && p.next_text() == "=" => p.node(Kind::Rule, rule),
        "token" | "name" | "comment" | "space" => p.node(Kind::Token, token),
        "kind" => p.node(Kind::Sort, |p| {
            p.bump_as(Kind::Keyword);
            p.separated(",", phrase);
            p.expect(";");
        }),
        "namespace" => p.node(Kind::Namespace, |p| {
            p.bump_as(Kind::Keyword);
            p.expect(Kind::Name);
            p.expect("=");
            phrase(p);
            p.expect(";");
        }),
        _ if p.at(SETTINGS) => p.node(Kind::Setting, |p| {
            p.bump_as(Kind::Keyword);
            while p.at(Kind::Text) || at_name(p) && !p.at_line_start() {
                p.bump();
            }
            p.expect(";");
        }),
        _ if p.at(Kind::Name) => p.node(Kind::Rule, rule),
        _ => p.expected("a rule, such as `Pair = Name \":\" Value;`"),
    });
}

fn token(p: &mut Parser<'_, Kind>) {
    let is_named = p.at(["token", "name"]);
    p.bump_as(Kind::Keyword);
    if is_named {
        p.expect(Kind::Name);
        p.expect("=");
    }
    p.separated("|", |p| p.node(Kind::Scanner, scanner));
    p.expect(";");
}

fn scanner(p: &mut Parser<'_, Kind>) {
    if p.at(Kind::Unknown) && p.text().starts_with('/') && !p.text().starts_with("/*") {
        p.error(|p| {
            let error = Diagnostic::error("unterminated", "the closing / is missing");
            error
                .with_primary(p.span(), "")
                .with_note("a `/` between `[` and `]` does not close a pattern")
        });
    } else if keyword(p, "quoted") {
        p.expect([Kind::Text, Kind::Pattern]);
    } else if p.eat(Kind::Name) {
        if !keyword(p, "when") {
            p.expected("`when`");
        }
        rust(p);
    } else if !p.eat([Kind::Text, Kind::Pattern]) {
        p.expected("a pattern between two `/`, or a text in quotes");
    } else if keyword(p, "to") {
        p.expect(Kind::Text);
    } else if p.at("rust") {
        rust(p);
    }
}

fn rule(p: &mut Parser<'_, Kind>) {
    p.bump();
    p.expect("=");
    choice(p);
    if keyword(p, "operators") {
        p.delimited("{", "}", |p| {
            p.statements(";", FIXITIES, |p| p.node(Kind::Operator, operator))
        });
    } else {
        marks(p);
    }
}

fn operator(p: &mut Parser<'_, Kind>) {
    if !FIXITIES.iter().any(|word| keyword(p, word)) {
        p.expect(FIXITIES);
    }
    p.expect(Kind::Name);
    p.expect("=");
    choice(p);
    marks(p);
}

/// And the `;` after them.
fn marks(p: &mut Parser<'_, Kind>) {
    while p.at("->") {
        p.node(Kind::Mark, |p| {
            p.bump();
            if !VERBS.iter().any(|word| keyword(p, word)) {
                p.expect(VERBS);
            }
            p.separated(",", phrase);
        });
    }
    p.expect(";");
}

fn phrase(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Phrase, |p| {
        while p.at((Kind::Number, "|")) || at_name(p) {
            p.bump();
        }
    });
}

fn choice(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Choice, |p| {
        p.eat("|");
        p.separated("|", |p| p.node(Kind::Alternative, alternative));
    });
}

fn alternative(p: &mut Parser<'_, Kind>) {
    if p.at(["prefer", "when"]) && p.next_text() != ":" {
        p.node(Kind::Guard, guard);
    }
    if !at_item(p) {
        p.expected("a rule, a token or a text in quotes");
    }
    while at_item(p) {
        p.node(Kind::Item, item);
    }
}

fn guard(p: &mut Parser<'_, Kind>) {
    let has_test = p.at("when");
    p.bump_as(Kind::Keyword);
    if has_test && p.at("rust") {
        rust(p);
    } else if has_test {
        p.delimited("(", ")", choice);
    }
}

fn at_item(p: &Parser<'_, Kind>) -> bool {
    let is_label = p.at(Kind::Name) && p.next_text() == ":";
    is_label || p.at((Kind::Text, ["(", "any", "rust"])) || at_name(p) && !p.at(IN_RULES)
}

fn item(p: &mut Parser<'_, Kind>) {
    if p.at(Kind::Name) && p.next_text() == ":" {
        p.node(Kind::Label, Parser::bump);
        p.bump();
    }
    if p.at("(") {
        p.delimited("(", ")", |p| {
            if !p.at(")") {
                choice(p);
            }
        });
    } else if p.at("rust") {
        rust(p);
    } else if keyword(p, "any") {
        p.expect(Kind::Name);
    } else if !p.eat([Kind::Name, Kind::Text]) {
        p.expected("a rule, a token or a text in quotes");
    }
    if !p.eat("?") && p.eat(["*", "+"]) && p.at("by") && p.next_text() != ":" {
        p.node(Kind::Separator, |p| {
            p.bump_as(Kind::Keyword);
            p.expect(Kind::Text);
            keyword(p, "trailing");
        });
    }
}

fn rust(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Rust, |p| {
        if !keyword(p, "rust") {
            p.expected("`rust`");
        }
        p.expect(Kind::Name);
    });
}

/// A name before `=` starts the next rule, after a `;` that is missing.
fn at_name(p: &Parser<'_, Kind>) -> bool {
    p.at(Kind::Name) && p.next_text() != "="
}

fn keyword(p: &mut Parser<'_, Kind>, word: &str) -> bool {
    let found = p.at(word) && p.next_text() != ":";
    if found {
        p.bump_as(Kind::Keyword);
    }
    found
}

//! Turns the tree of a grammar file into a [`Grammar`], and resolves its names.

mod kinds;
mod marks;
mod rules;
mod tokens;

use std::collections::HashMap;

use sympool_diagnostics::{Diagnostic, TextRange};

use crate::faults::Faults;
use crate::lexer::Automaton;
use crate::model::{Case, Duty, Grammar, Hook, LabelId, OPERATOR_LABELS, TokenId};
use crate::notation::{Kind, Node};
use crate::spelling;

/// How many rules, tokens and kinds of name there may be together.
const MAX_DEFINITIONS: usize = 2000;
/// A label has one byte in a tree.
const MAX_LABELS: usize = 255;
/// For how many unknown names a similar one is looked for.
const MAX_SUGGESTIONS: usize = 100;

/// A name that the grammar file defines.
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) meaning: Meaning,
    pub(crate) range: TextRange,
    pub(crate) extent: TextRange,
}

/// With its index in the grammar.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meaning {
    Rule(usize),
    Token(usize),
    Kind(usize),
    Namespace(usize),
}

/// The names of rules and tokens never meet those of kinds and namespaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Realm {
    Syntax,
    Names,
}

/// What an editor needs to know of a grammar file, whatever its faults.
#[derive(Default)]
pub(crate) struct Mentions {
    pub(crate) definitions: Vec<Definition>,
    pub(crate) uses: Vec<(Realm, TextRange)>,
}

struct Lowering<'a, 's> {
    faults: &'a mut Faults<'s>,
    grammar: Grammar,
    mentions: Mentions,
    /// The index of each name's definition.
    defined: HashMap<(Realm, String), usize>,
    /// The token for each text in quotes.
    texts: HashMap<String, TokenId>,
    suggestions_left: usize,
}

/// The automaton is missing if some pattern is at fault.
pub(crate) fn lower(
    root: Node<'_>,
    faults: &mut Faults<'_>,
) -> (Grammar, Option<Automaton>, Mentions) {
    let mut lowering = Lowering {
        faults,
        grammar: Grammar { labels: OPERATOR_LABELS.map(String::from).into(), ..Grammar::default() },
        mentions: Mentions::default(),
        defined: HashMap::new(),
        texts: HashMap::new(),
        suggestions_left: MAX_SUGGESTIONS,
    };
    lowering.tokens(root);
    lowering.kinds(root);
    lowering.settings(root);
    lowering.rules(root);
    let automaton = lowering.keywords(root);
    (lowering.grammar, automaton, lowering.mentions)
}

impl Meaning {
    pub(crate) fn realm(self) -> Realm {
        match self {
            Meaning::Rule(_) | Meaning::Token(_) => Realm::Syntax,
            Meaning::Kind(_) | Meaning::Namespace(_) => Realm::Names,
        }
    }
}

impl Lowering<'_, '_> {
    fn settings(&mut self, root: Node<'_>) {
        for setting in children(root, Kind::Setting) {
            let words: Vec<&str> = children(setting, Kind::Name).map(Node::text).collect();
            let texts: Vec<String> =
                children(setting, Kind::Text).map(|it| self.text(it)).collect();
            match (keyword(setting), &words[..], &texts[..]) {
                ("language", [], [_]) if !self.grammar.name.is_empty() => {
                    let message = "the language has a name already";
                    self.faults.error("bad-setting", setting.range(), message);
                }
                ("language", [], [name]) => self.grammar.name = name.clone(),
                ("extensions", [], [_, ..]) => {
                    let bare = texts.iter().map(|text| text.trim_start_matches('.').to_owned());
                    self.grammar.extensions.extend(bare);
                }
                ("caseless", ["keywords"], []) => {
                    self.grammar.case = self.grammar.case.max(Case::InKeywords);
                }
                ("caseless", ["names"], []) => {
                    self.grammar.case = Case::InKeywordsAndNames;
                }
                ("builtin", [_], [_, ..]) => self.builtins(setting, texts),
                // These are read once the keywords are known.
                ("contextual", ["all"], []) | ("contextual" | "reserved", [], [_, ..]) => {}
                (word, ..) => {
                    let example = match word {
                        "language" => r#"`language "tiny";`"#,
                        "extensions" => r#"`extensions "c" "h";`"#,
                        "caseless" => "`caseless keywords;` or `caseless names;`",
                        "builtin" => r#"`builtin function "print" "exit";`"#,
                        "contextual" => r#"`contextual "from" "of";` or `contextual all;`"#,
                        _ => r#"`reserved "goto" "const";`"#,
                    };
                    let message = format!("`{word}` is written as in {example}");
                    self.faults.error("bad-setting", setting.range(), message);
                }
            }
        }
        if self.grammar.name.is_empty() {
            let (start, help) =
                (TextRange::default(), r#"start with a line such as `language "tiny";`"#);
            self.faults.error_with_help("bad-setting", start, "the language has no name", help);
        }
        if self.grammar.extensions.is_empty() {
            self.grammar.extensions.push(self.grammar.name.clone());
        }
    }

    /// Tells whether the name is new, and within the limit.
    fn define(&mut self, name: Node<'_>, extent: TextRange, meaning: Meaning) -> bool {
        let (text, range) = (name.text().to_owned(), name.range());
        if let Some(&earlier) = self.defined.get(&(meaning.realm(), text.clone())) {
            let earlier = self.faults.span(self.mentions.definitions[earlier].range);
            let error = Diagnostic::error("duplicate-name", format!("`{text}` is defined twice"));
            let error = error.with_primary(self.faults.span(range), "");
            self.faults.push(error.with_secondary(earlier, "also defined here"));
            return false;
        }
        if !self.has_room(range) {
            return false;
        }
        if spelling::TAKEN.contains(&name.text()) {
            let message = format!("the generated code needs the name `{text}` for itself");
            self.faults.error("bad-name", range, message);
        }
        self.defined.insert((meaning.realm(), text.clone()), self.mentions.definitions.len());
        self.mentions.definitions.push(Definition { name: text, meaning, range, extent });
        true
    }

    fn has_room(&mut self, range: TextRange) -> bool {
        let has_room = self.mentions.definitions.len() + self.texts.len() < MAX_DEFINITIONS;
        if !has_room && !self.faults.has_errors {
            let message =
                format!("a grammar has at most {MAX_DEFINITIONS} rules, tokens and kinds of name");
            self.faults.error("limit-exceeded", range, message);
        }
        has_room
    }

    fn meaning(&self, realm: Realm, name: &str) -> Option<Meaning> {
        let index = self.defined.get(&(realm, name.to_owned()))?;
        Some(self.mentions.definitions[*index].meaning)
    }

    /// Notes a use of a name, and reports it if it is not defined.
    fn resolve(&mut self, realm: Realm, name: Node<'_>) -> Option<Meaning> {
        self.mentions.uses.push((realm, name.range()));
        let meaning = self.meaning(realm, name.text());
        if meaning.is_some() {
            return meaning;
        }
        let sort = if realm == Realm::Syntax { "rule or token" } else { "kind of name" };
        let place = self.faults.span(name.range());
        let error =
            Diagnostic::error("unresolved-name", format!("there is no {sort} `{}`", name.text()));
        let error = error.with_primary(place.clone(), "");
        let error = match self.similar(realm, name.text()) {
            Some(similar) => error.with_suggestion(place, similar, "a similar name exists"),
            None if realm == Realm::Names => {
                error.with_help(format!("define it with `kind {};`", name.text()))
            }
            None if !is_capitalized(name.text()) => {
                error.with_help("a keyword is written in quotes")
            }
            None => error,
        };
        self.faults.push(error);
        None
    }

    fn similar(&mut self, realm: Realm, name: &str) -> Option<String> {
        self.suggestions_left = self.suggestions_left.checked_sub(1)?;
        let (mut best, mut least) = (None, name.len().min(40) / 3 + 1);
        for definition in self.mentions.definitions.iter().filter(|it| it.meaning.realm() == realm)
        {
            if definition.name.len().abs_diff(name.len()) < least && name.len() <= 100 {
                let distance = strsim::osa_distance(name, &definition.name);
                if distance < least {
                    (best, least) = (Some(definition.name.clone()), distance);
                }
            }
        }
        best
    }

    fn label(&mut self, name: Node<'_>) -> LabelId {
        let text = name.text();
        if let Some(id) = self.grammar.labels.iter().position(|label| label == text) {
            return id;
        }
        if text.contains(|each: char| each.is_ascii_uppercase()) {
            self.faults.error(
                "bad-name",
                name.range(),
                "a label is in lower case, as a method in Rust is",
            );
        } else if spelling::PATH_KEYWORDS.contains(&text) {
            self.faults.error(
                "bad-name",
                name.range(),
                format!("no method in Rust can be called `{text}`"),
            );
        } else if self.grammar.labels.len() == MAX_LABELS {
            let message = format!("a grammar has at most {MAX_LABELS} different labels");
            self.faults.error("limit-exceeded", name.range(), message);
        } else {
            self.grammar.labels.push(text.to_owned());
        }
        self.grammar.labels.len() - 1
    }

    /// Notes a call of the Rust function with some name, and gives that name.
    fn hook(&mut self, name: Option<Node<'_>>, duty: Duty) -> String {
        let Some(name) = name else { return String::new() };
        let text = name.text().to_owned();
        match self.grammar.hooks.iter().find(|hook| hook.name == text) {
            Some(hook) if hook.duty == duty => {}
            Some(_) => {
                let message = format!("`{text}` is also called where it needs other parameters");
                self.faults.error("bad-name", name.range(), message);
            }
            None if spelling::is_rust_keyword(&text) => {
                self.faults.error(
                    "bad-name",
                    name.range(),
                    format!("`{text}` is a keyword of Rust"),
                );
            }
            None if self.grammar.hooks.len() == MAX_DEFINITIONS => {
                let message = format!("a grammar calls at most {MAX_DEFINITIONS} functions");
                self.faults.error("limit-exceeded", name.range(), message);
            }
            None => self.grammar.hooks.push(Hook { name: text.clone(), duty }),
        }
        text
    }

    /// What is between the quotes of a token.
    fn text(&mut self, token: Node<'_>) -> String {
        let (written, mut text) = (token.text(), String::new());
        let mut characters = written[1..written.len() - 1].chars();
        while let Some(character) = characters.next() {
            if character != '\\' {
                text.push(character);
                continue;
            }
            match characters.next() {
                Some('n') => text.push('\n'),
                Some('r') => text.push('\r'),
                Some('t') => text.push('\t'),
                Some(itself @ ('\\' | '"' | '\'')) => text.push(itself),
                _ => {
                    let message = r#"the escapes in a text are \\, \", \', \n, \r and \t"#;
                    self.faults.error("bad-token", token.range(), message);
                }
            }
        }
        if written.len() == 2 {
            self.faults.error("bad-token", token.range(), "this text is empty");
        }
        text
    }
}

fn children(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(move |child| child.kind() == kind)
}

/// The first word of the notation that stands directly in a node.
fn keyword(node: Node<'_>) -> &str {
    node.child(Kind::Keyword).map_or("", Node::text)
}

fn is_capitalized(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

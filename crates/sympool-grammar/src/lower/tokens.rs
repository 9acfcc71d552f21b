//! Tokens, comments, white space and keywords.

use sympool_diagnostics::TextRange;

use super::{Lowering, Meaning, Realm, children, is_capitalized, keyword};
use crate::lexer::Automaton;
use crate::model::{Case, Duty, END, Form, Lexeme, Rest, Scanner, Token, TokenId};
use crate::notation::{Kind, Node};

const DEFAULT_SPACE: &str = r"[ \t\r\n]+";

/// Of a keyword or a sign, in bytes.
const MAX_TEXT: usize = 64;

impl Lowering<'_, '_> {
    pub(super) fn tokens(&mut self, root: Node<'_>) {
        let end = Token { name: "End".to_owned(), range: TextRange::default(), form: Form::End };
        self.grammar.tokens.push(end);
        let mut picked = Vec::new();
        for node in children(root, Kind::Token) {
            let gives = match keyword(node) {
                "comment" => Lexeme::Comment,
                "space" => Lexeme::Space,
                _ => match self.named_token(node) {
                    Some(id) => Lexeme::Token(id),
                    None => continue,
                },
            };
            for scanner in children(node, Kind::Scanner) {
                match scanner.child(Kind::Name) {
                    Some(name) => picked.push((node, gives, name, scanner)),
                    None => self.scanner(scanner, gives),
                }
            }
        }
        for (node, gives, name, scanner) in picked {
            let is_alone = keyword(node) == "token" && children(node, Kind::Scanner).count() == 1;
            match (gives, self.name_token(name)) {
                (Lexeme::Token(id), Some(name)) if is_alone => {
                    let function = scanner.child(Kind::Rust).and_then(|it| it.child(Kind::Name));
                    let function = self.hook(function, Duty::Pick);
                    self.grammar.tokens[id].form = Form::Picked { name, function };
                }
                (_, Some(_)) => {
                    let message = "only the whole of a `token` can be picked from among names";
                    self.faults.error("bad-token", scanner.range(), message);
                }
                (_, None) => {}
            }
        }
        if !self.grammar.scanners.iter().any(|scanner| scanner.gives == Lexeme::Space) {
            self.grammar.scanners.push(Scanner {
                gives: Lexeme::Space,
                pattern: DEFAULT_SPACE.to_owned(),
                text: None,
                rest: Rest::Nothing,
                range: TextRange::default(),
            });
        }
    }

    /// The token that a name stands for, which must be defined with `name`.
    pub(super) fn name_token(&mut self, name: Node<'_>) -> Option<TokenId> {
        match self.resolve(Realm::Syntax, name)? {
            Meaning::Token(id) if self.grammar.tokens[id].form == Form::Name => Some(id),
            _ => {
                let message =
                    format!("`{}` is not a token that is defined with `name`", name.text());
                self.faults.error("wrong-kind", name.range(), message);
                None
            }
        }
    }

    /// The token for a text in quotes. It counts as a sign until the [keywords](Lowering::keywords) are known.
    pub(super) fn fixed_token(&mut self, written: Node<'_>) -> TokenId {
        let mut text = self.text(written);
        if self.grammar.case != Case::Nowhere {
            text.make_ascii_lowercase();
        }
        if let Some(&id) = self.texts.get(&text) {
            return id;
        }
        if text.len() > MAX_TEXT {
            let message = format!("a keyword or a sign has at most {MAX_TEXT} bytes");
            self.faults.error("limit-exceeded", written.range(), message);
        } else if text.contains(' ') {
            let help = "give each word its own quotes";
            self.faults.error_with_help(
                "bad-token",
                written.range(),
                "this text has a space",
                help,
            );
        }
        if text.is_empty() || !self.has_room(written.range()) {
            return END;
        }
        self.texts.insert(text.clone(), self.grammar.tokens.len());
        self.grammar.tokens.push(Token { name: text, range: written.range(), form: Form::Sign });
        self.grammar.tokens.len() - 1
    }

    /// Tells the keywords from the signs, once the rules have named them all.
    pub(super) fn keywords(&mut self, root: Node<'_>) -> Option<Automaton> {
        let (mut listed, mut are_reserved) = (Vec::new(), true);
        for setting in children(root, Kind::Setting) {
            let is_reserved = match keyword(setting) {
                "reserved" => true,
                "contextual" => false,
                _ => continue,
            };
            // The only name that such a setting can have is the `all` of `contextual all`.
            if setting.child(Kind::Name).is_some() {
                are_reserved = false;
            }
            for text in children(setting, Kind::Text) {
                let next_id = self.grammar.tokens.len();
                let id = self.fixed_token(text);
                if id == next_id && !is_reserved {
                    self.faults.error("bad-setting", text.range(), "no rule has this keyword");
                }
                listed.push((id, is_reserved, text.range()));
            }
        }

        let automaton = Automaton::new(&self.grammar, self.faults)?;
        for id in 0..self.grammar.tokens.len() {
            if self.grammar.tokens[id].form == Form::Sign {
                self.classify(id, &automaton, are_reserved);
            }
        }
        for (id, reserved, range) in listed {
            match &mut self.grammar.tokens[id].form {
                Form::Keyword { is_reserved, .. } => *is_reserved = reserved,
                Form::End => {}
                _ => self.faults.error(
                    "bad-setting",
                    range,
                    "this is no keyword, since no `name` matches it",
                ),
            }
        }
        Some(automaton)
    }

    fn classify(&mut self, id: TokenId, automaton: &Automaton, is_reserved: bool) {
        let Token { name: text, range, .. } = &self.grammar.tokens[id];
        let Some(scanner) = automaton.scanner_of(text) else { return };
        let scanner = &self.grammar.scanners[scanner];
        let is_whole = scanner.rest == Rest::Nothing;
        let taken_for = match scanner.gives {
            Lexeme::Token(name) if is_whole && self.grammar.tokens[name].form == Form::Name => {
                self.grammar.tokens[id].form = Form::Keyword { name, is_reserved };
                return;
            }
            // A sign may be one of many that a pattern has, such as `=` among the operators.
            Lexeme::Token(_) if is_whole && !text.starts_with(char::is_numeric) => return,
            Lexeme::Token(other) => format!("a `{}`", self.grammar.tokens[other].name),
            Lexeme::Comment => "a comment".to_owned(),
            Lexeme::Space => "white space".to_owned(),
        };
        self.faults.error("bad-token", *range, format!("the lexer takes this for {taken_for}"));
    }

    fn named_token(&mut self, node: Node<'_>) -> Option<TokenId> {
        let (name, id) = (node.child(Kind::Name)?, self.grammar.tokens.len());
        if !is_capitalized(name.text()) {
            self.faults.error(
                "bad-name",
                name.range(),
                "the name of a token starts with a capital",
            );
        }
        if !self.define(name, node.range(), Meaning::Token(id)) {
            return None;
        }
        let form = if keyword(node) == "name" { Form::Name } else { Form::Pattern };
        self.grammar.tokens.push(Token { name: name.text().to_owned(), range: name.range(), form });
        Some(id)
    }

    fn scanner(&mut self, node: Node<'_>, gives: Lexeme) {
        let mut parts =
            node.children().filter(|it| matches!(it.kind(), Kind::Text | Kind::Pattern));
        let Some(start) = parts.next() else { return };
        let text = (start.kind() == Kind::Text).then(|| self.text(start));
        let pattern = match &text {
            Some(text) => regex_syntax::escape(text),
            None => start.text()[1..start.text().len() - 1].to_owned(),
        };
        let rest = if let Some(end) = parts.next() {
            Rest::Through(self.text(end))
        } else if let Some(rust) = node.child(Kind::Rust) {
            Rest::Rust(self.hook(rust.child(Kind::Name), Duty::Scan))
        } else if keyword(node) == "quoted" {
            Rest::Quoted
        } else if gives == Lexeme::Comment && text.is_some() {
            Rest::Line
        } else {
            Rest::Nothing
        };
        if gives == Lexeme::Space && rest != Rest::Nothing {
            self.faults.error("bad-token", node.range(), "white space is a pattern and no more");
        }
        self.grammar.scanners.push(Scanner { gives, pattern, text, rest, range: start.range() });
    }
}

//! The kinds of name, and their namespaces.

use heck::ToUpperCamelCase;

use super::{Lowering, Meaning, Realm, children};
use crate::faults::one_of;
use crate::marks::{Again, KindId, NameKind, Namespace};
use crate::notation::{Kind, Node};

/// The variants of the workspace's `Kind` that a declaration can have.
#[rustfmt::skip]
const ICONS: [&str; 13] = [
    "Module", "Type", "Enum", "Interface", "Function", "Method", "Macro", "Variable", "Constant", "Field", "Variant",
    "Parameter", "Label",
];

impl Lowering<'_, '_> {
    pub(super) fn kinds(&mut self, root: Node<'_>) {
        for node in children(root, Kind::Sort) {
            self.kind(node);
        }
        let mut is_placed = vec![false; self.grammar.kinds.len()];
        for node in children(root, Kind::Namespace) {
            let (Some(name), Some(members)) = (node.child(Kind::Name), node.child(Kind::Phrase))
            else {
                continue;
            };
            let id = self.grammar.namespaces.len();
            if !self.define_lower_case(name, node, Meaning::Namespace(id)) {
                continue;
            }
            self.grammar.namespaces.push(Namespace { name: name.text().to_owned() });
            if members.child(Kind::Name).is_none() {
                self.faults.error(
                    "bad-setting",
                    name.range(),
                    "this namespace has no kind of name",
                );
            }
            for member in children(members, Kind::Name) {
                let Some(kind) = self.one_kind(member) else { continue };
                if std::mem::replace(&mut is_placed[kind], true) {
                    self.faults.error(
                        "bad-setting",
                        member.range(),
                        "this is in a namespace already",
                    );
                }
                self.grammar.kinds[kind].namespace = id;
            }
        }
        for (kind, is_placed) in self.grammar.kinds.iter_mut().zip(is_placed) {
            if !is_placed {
                kind.namespace = self.grammar.namespaces.len();
                self.grammar.namespaces.push(Namespace { name: kind.name.clone() });
            }
        }
    }

    pub(super) fn builtins(&mut self, setting: Node<'_>, names: Vec<String>) {
        if let Some(kind) = setting.child(Kind::Name).and_then(|name| self.one_kind(name)) {
            self.grammar.kinds[kind].builtins.extend(names);
        }
    }

    pub(super) fn one_kind(&mut self, name: Node<'_>) -> Option<KindId> {
        if let Meaning::Kind(id) = self.resolve(Realm::Names, name)? {
            return Some(id);
        }
        let message =
            format!("`{}` is a namespace, and one kind of name is needed here", name.text());
        self.faults.error("wrong-kind", name.range(), message);
        None
    }

    /// The kinds in `a | b | c`, where a namespace stands for all of its own. They must share one.
    pub(super) fn some_kinds(&mut self, words: &[Node<'_>]) -> Option<Vec<KindId>> {
        let mut kinds = Vec::new();
        for &name in words.iter().filter(|word| word.text() != "|") {
            match self.resolve(Realm::Names, name)? {
                Meaning::Kind(id) => kinds.push(id),
                Meaning::Namespace(namespace) => {
                    let all = 0..self.grammar.kinds.len();
                    kinds.extend(all.filter(|&id| self.grammar.kinds[id].namespace == namespace));
                }
                Meaning::Rule(_) | Meaning::Token(_) => unreachable!("these are in another realm"),
            }
            kinds.sort_unstable();
            kinds.dedup();
            let namespace = |id: &KindId| self.grammar.kinds[*id].namespace;
            if kinds.iter().any(|id| namespace(id) != namespace(&kinds[0])) {
                let message = "one use looks in one namespace, and this is in another";
                let help = "put them in one, as in `namespace value = function | variable;`";
                self.faults.error_with_help("bad-mark", name.range(), message, help);
                return None;
            }
        }
        Some(kinds).filter(|kinds| !kinds.is_empty())
    }

    fn kind(&mut self, node: Node<'_>) {
        let mut phrases = children(node, Kind::Phrase);
        let first: Vec<Node<'_>> = phrases.next().into_iter().flat_map(Node::children).collect();
        let name = match first[..] {
            [name] if name.kind() == Kind::Name => name,
            _ => {
                let message = "`kind` is written as in `kind function, hoisted, exported;`";
                return self.faults.error("bad-setting", node.range(), message);
            }
        };
        if !self.define_lower_case(name, node, Meaning::Kind(self.grammar.kinds.len())) {
            return;
        }
        let mut kind = NameKind::new(name.text());
        kind.icon = icon(name.text()).unwrap_or(kind.icon);
        for phrase in phrases {
            let words: Vec<&str> = phrase.children().map(Node::text).collect();
            match words[..] {
                ["hoisted"] => kind.is_hoisted = true,
                ["exported"] => kind.is_exported = true,
                ["overloads" | "shadows" | "merges"] if !matches!(kind.again, Again::Refuse) => {
                    let message = "a kind has only one of `overloads`, `shadows` and `merges`";
                    self.faults.error("bad-setting", phrase.range(), message);
                }
                ["overloads"] => kind.again = Again::Overload,
                ["shadows"] => kind.again = Again::Shadow,
                ["merges"] => kind.again = Again::Merge,
                ["like", other] => match icon(other) {
                    Some(icon) => kind.icon = icon,
                    None => {
                        let known = one_of(&ICONS.map(|icon| format!("`{}`", icon.to_lowercase())));
                        let message = format!("an editor can show a name like {known}");
                        self.faults.error("bad-setting", phrase.range(), message);
                    }
                },
                _ => {
                    let message = "the options of a kind are `hoisted`, `exported`, `overloads`, `shadows`, \
                        `merges` and `like …`";
                    self.faults.error("bad-setting", phrase.range(), message);
                }
            }
        }
        self.grammar.kinds.push(kind);
    }

    /// It becomes a variant of an enum, so no two may differ only in their underscores.
    fn define_lower_case(&mut self, name: Node<'_>, whole: Node<'_>, meaning: Meaning) -> bool {
        let is_word = |word: &str| {
            word.starts_with(|first: char| first.is_ascii_lowercase())
                && !word.contains(|each: char| each.is_ascii_uppercase())
        };
        if matches!(name.text(), "alias" | "self") {
            let message = format!("the generated code needs the name `{}` for itself", name.text());
            self.faults.error("bad-name", name.range(), message);
        } else if !name.text().split('_').all(is_word) {
            let message = "this name is words in lower case, with one `_` between them";
            self.faults.error("bad-name", name.range(), message);
        }
        self.define(name, whole.range(), meaning)
    }
}

fn icon(word: &str) -> Option<&'static str> {
    match word {
        "class" | "struct" | "record" => Some("Type"),
        "package" | "namespace" => Some("Module"),
        "procedure" => Some("Function"),
        "trait" => Some("Interface"),
        _ => ICONS.into_iter().find(|icon| *icon == word.to_upper_camel_case()),
    }
}

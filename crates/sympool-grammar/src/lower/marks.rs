//! The marks of a rule. Whether they fit its parts is checked once those are known.

use super::{Lowering, Meaning, Realm, children, is_capitalized, keyword};
use crate::faults::one_of;
use crate::marks::{Condition, Effect, KindId, Mark, MarkOption, NamespaceId, Subject, Verb};
use crate::model::{Duty, Role, RuleId};
use crate::notation::{Kind, Node};

/// For each verb: how it is written, and how its options are.
#[rustfmt::skip]
const FORMS: [(&str, &str, &[&str]); 9] = [
    ("declare", "declare KIND part", &[
        "exported", "exported only", "private", "afterwards", "in Rule", "members of part",
    ]),
    ("use", "use KIND part", &[
        "through KIND", "in part", "in file", "open", "skipping KIND", "call", "write", "update",
    ]),
    ("alias", "alias part", &["as part", "through KIND", "in part", "in file", "exported", "exported only"]),
    ("scope", "scope` or `-> scope of part", &["sealed", "skipped", "joined"]),
    ("import", "import part", &[]),
    ("include", "include part", &[
        "exported", "exported only", "rank N", "first wins", "last wins", "lifted", "in order", "except part",
    ]),
    ("package", "package KIND part", &["by import"]),
    ("bind", "bind part", &["in part", "call", "write", "update"]),
    ("rust", "rust function", &[]),
];

/// The symbol table has as many marks for a binding.
const MAX_SKIPPED: u32 = u8::BITS;

impl Lowering<'_, '_> {
    pub(super) fn marks(&mut self, rule: RuleId, definition: Node<'_>) {
        for node in children(definition, Kind::Mark) {
            if self.grammar.rules[rule].role == Role::Fragment {
                let help = "start the rule's name with a capital, or mark the rule that uses it";
                let message = "a fragment makes no node, so there is nothing to bind";
                return self.faults.error_with_help("bad-mark", node.range(), message, help);
            }
            let mark = self.mark(rule, node);
            self.grammar.rules[rule].marks.extend(mark);
        }
    }

    fn mark(&mut self, rule: RuleId, node: Node<'_>) -> Option<Mark> {
        let word = keyword(node);
        let &(_, form, known) = FORMS.iter().find(|(verb, ..)| *verb == word)?;
        let mut phrases = children(node, Kind::Phrase);
        let head: Vec<Node<'_>> = phrases.next()?.children().collect();
        let is_well_formed = match (word, &head[..]) {
            ("declare" | "package", [_, _]) | ("scope", []) => true,
            ("use", [kinds @ .., _]) => is_list(kinds),
            ("scope", [of, _]) => of.text() == "of",
            ("alias" | "import" | "include" | "bind" | "rust", [_]) => true,
            _ => false,
        };
        if !is_well_formed || head.last().is_some_and(|last| last.kind() != Kind::Name) {
            self.faults.error(
                "bad-mark",
                node.range(),
                format!("this mark is written as `-> {form}`"),
            );
            return None;
        }
        let verb = self.verb(rule, word, &head);

        let takes_condition = !matches!(word, "scope" | "package" | "bind" | "rust");
        let (mut options, mut condition) = (Vec::new(), None);
        for phrase in phrases {
            let words: Vec<Node<'_>> = phrase.children().collect();
            let (words, own_condition) = self.split_condition(&words);
            if words.is_empty() && own_condition.is_some() && takes_condition && condition.is_none()
            {
                condition = own_condition;
                continue;
            }
            match self.effect(word, words) {
                Some((form, effect)) if known.contains(&form) => {
                    if own_condition.is_some() && !effect.as_ref().is_none_or(can_have_condition) {
                        self.faults.error(
                            "bad-mark",
                            phrase.range(),
                            "this option holds always or never",
                        );
                    }
                    options.extend(
                        effect.map(|effect| MarkOption { effect, condition: own_condition }),
                    );
                }
                _ => {
                    let mut forms: Vec<String> =
                        known.iter().map(|form| format!("`{form}`")).collect();
                    if takes_condition {
                        forms.extend(["`if part`", "`unless part`"].map(String::from));
                    }
                    let message = match forms[..] {
                        [] => format!("`{word}` has no options"),
                        _ => format!("an option of `{word}` is {}", one_of(&forms)),
                    };
                    self.faults.error("bad-mark", phrase.range(), message);
                }
            }
        }
        Some(Mark { verb: verb?, options, condition, range: node.range() })
    }

    fn verb(&mut self, rule: RuleId, word: &str, head: &[Node<'_>]) -> Option<Verb> {
        let Some((&last, kinds)) = head.split_last() else { return Some(Verb::Scope(None)) };
        if word == "rust" {
            return Some(Verb::Rust(self.hook(Some(last), Duty::Bind(rule))));
        }
        let part = self.subject(last);
        Some(match word {
            "declare" => Verb::Declare(self.one_kind(kinds[0])?, part),
            "package" => Verb::Package(self.one_kind(kinds[0])?, part),
            "use" => Verb::Use(self.some_kinds(kinds)?, part),
            "alias" => Verb::Alias(part),
            "scope" => Verb::Scope(Some(part)),
            "import" => Verb::Import(part),
            "include" => Verb::Include(part),
            _ => Verb::Bind(part),
        })
    }

    /// Gives the option's form as [`FORMS`] has it, and its effect unless a name in it is at fault.
    fn effect(&mut self, verb: &str, words: &[Node<'_>]) -> Option<(&'static str, Option<Effect>)> {
        let texts: Vec<&str> = words.iter().map(|word| word.text()).collect();
        let last = *words.last()?;
        let (form, effect) = match texts[..] {
            ["exported"] => ("exported", Effect::Exported),
            ["exported", "only"] => ("exported only", Effect::ExportedOnly),
            ["private"] => ("private", Effect::Private),
            ["afterwards"] => ("afterwards", Effect::Afterwards),
            ["open"] => ("open", Effect::Open),
            ["call"] => ("call", Effect::Access("Call")),
            ["write"] => ("write", Effect::Access("Write")),
            ["update"] => ("update", Effect::Access("Update")),
            ["first", "wins"] => ("first wins", Effect::Tie("First")),
            ["last", "wins"] => ("last wins", Effect::Tie("Last")),
            ["lifted"] => ("lifted", Effect::Lifted),
            ["by", "import"] => ("by import", Effect::ByImport),
            ["rank", number] => ("rank N", Effect::Rank(number.parse().ok()?)),
            _ if last.kind() != Kind::Name => return None,
            ["in", "order"] if verb == "include" => ("in order", Effect::InOrder),
            ["in", "file"] => ("in file", Effect::InFile),
            ["in", name] if is_capitalized(name) => {
                return Some(("in Rule", self.in_scope_of(last)));
            }
            ["in", _] => ("in part", Effect::In(self.subject(last))),
            ["members", "of", _] => ("members of part", Effect::MembersOf(self.subject(last))),
            ["as", _] => ("as part", Effect::As(self.subject(last))),
            ["except", _] => ("except part", Effect::Except(self.subject(last))),
            ["through", ..] if is_list(&words[1..]) => {
                return Some(("through KIND", self.some_kinds(&words[1..]).map(Effect::Through)));
            }
            ["skipping", ..] if is_list(&words[1..]) => {
                return Some(("skipping KIND", self.skipped(&words[1..]).map(Effect::Skipping)));
            }
            [rule] | [rule, "for", _] => {
                let (form, variant) = match rule {
                    "sealed" => ("sealed", "Sealed"),
                    "skipped" => ("skipped", "Skipped"),
                    "joined" => ("joined", "Joined"),
                    _ => return None,
                };
                let only = if words.len() > 1 { self.whole_namespace(last) } else { None };
                (form, Effect::Rule(variant, only))
            }
            _ => return None,
        };
        Some((form, Some(effect)))
    }

    /// A kind will do if it has a namespace to itself.
    fn whole_namespace(&mut self, name: Node<'_>) -> Option<NamespaceId> {
        let kinds = self.some_kinds(&[name])?;
        let namespace = self.grammar.kinds[kinds[0]].namespace;
        if self.grammar.kinds.iter().filter(|kind| kind.namespace == namespace).count()
            > kinds.len()
        {
            let whole = &self.grammar.namespaces[namespace].name;
            let message = format!("this can hold only for the whole namespace `{whole}`");
            self.faults.error("bad-mark", name.range(), message);
        }
        Some(namespace)
    }

    fn in_scope_of(&mut self, name: Node<'_>) -> Option<Effect> {
        if let Meaning::Rule(rule) = self.resolve(Realm::Syntax, name)? {
            return Some(Effect::InScopeOf(rule));
        }
        self.faults.error("wrong-kind", name.range(), "a token opens no scope");
        None
    }

    /// Gives each of the kinds a mark in the symbol table.
    fn skipped(&mut self, words: &[Node<'_>]) -> Option<Vec<KindId>> {
        let kinds = self.some_kinds(words)?;
        for &kind in &kinds {
            if self.grammar.kinds[kind].bit != 0 {
                continue;
            }
            let used = self.grammar.kinds.iter().filter(|kind| kind.bit != 0).count() as u32;
            if used == MAX_SKIPPED {
                let message = format!("at most {MAX_SKIPPED} kinds of name can be skipped");
                self.faults.error("limit-exceeded", words[0].range(), message);
                return None;
            }
            self.grammar.kinds[kind].bit = 1 << used;
        }
        Some(kinds)
    }

    fn split_condition<'w, 't>(
        &mut self,
        words: &'w [Node<'t>],
    ) -> (&'w [Node<'t>], Option<Condition>) {
        match words {
            [rest @ .., word, part]
                if matches!(word.text(), "if" | "unless") && part.kind() == Kind::Name =>
            {
                (
                    rest,
                    Some(Condition { part: self.subject(*part), is_present: word.text() == "if" }),
                )
            }
            _ => (words, None),
        }
    }

    fn subject(&mut self, name: Node<'_>) -> Subject {
        Subject { label: self.label(name), range: name.range() }
    }
}

/// Whether some words are names with a `|` between them.
fn is_list(words: &[Node<'_>]) -> bool {
    let is_in_place = |(index, word): (usize, &Node<'_>)| match index % 2 {
        0 => word.kind() == Kind::Name,
        _ => word.text() == "|",
    };
    words.len() % 2 == 1 && words.iter().enumerate().all(is_in_place)
}

fn can_have_condition(effect: &Effect) -> bool {
    use Effect::{Access, Exported, ExportedOnly, In, InFile, InScopeOf, Private, Rank};
    matches!(
        effect,
        Exported | ExportedOnly | Private | InScopeOf(_) | In(_) | InFile | Access(_) | Rank(_)
    )
}

//! The binder's types and tables. [`marks`](super::marks) writes its functions.

use heck::{ToSnakeCase, ToUpperCamelCase};

use super::marks::MarkWriter;
use super::{Code, Emitter};
use crate::faults::one_of;
use crate::marks::{Effect, KindId, NameKind, NamespaceId, Verb};
use crate::model::{Rule, RuleId, START};
use crate::spelling::{self, Identifiers};

impl Emitter<'_> {
    /// The contents of the module `binder`.
    pub(super) fn binder(&self) -> Code {
        let mut code = Code::of(include_str!("binder_support.rs.in"));
        code.paragraph(self.language());
        code.paragraph(self.facts());
        code.paragraph(self.namespaces());
        code.paragraph(self.builtins());

        let mut arms = Code::default();
        let mut functions = Code::default();
        let mut wanted = Vec::new();
        let mut identifiers = Identifiers::default();
        for name in ["bind_in", "bind_file", "bind_others"] {
            identifiers.claim(name);
        }
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            let body = match rule.marks.first().map(|mark| &mark.verb) {
                None => continue,
                Some(Verb::Rust(function)) => {
                    Code::of(format!("rust::{function}(file, View::cast(node)?)"))
                }
                Some(_) => MarkWriter::write(self, id, &mut wanted),
            };
            let name = identifiers.claim(&format!("bind_{}", rule.name.to_snake_case()));
            // By reference, or a debug build would make room on the stack for the copies of every arm.
            arms.line(format!("{} => {name}(file, &node, &context),", self.node(id)));
            let head = format!(
                "fn {name}(file: &mut Binder<'_>, &node: &Untyped<'_>, &context: &Context) -> Option<Place>"
            );
            functions.paragraph(Code::block(head, body));
        }
        arms.add(Code::block("_ =>", "bind_others(file, node, &[], context.place);\nNone"));
        code.paragraph(self.wanted(&wanted));
        let head = "fn bind_in(file: &mut Binder<'_>, node: Untyped<'_>, context: Context) -> Option<Place>";
        code.paragraph(Code::block(head, Code::block("match node.kind()", arms)));
        code.paragraph(functions);
        code
    }

    pub(super) fn name_kind(&self, id: KindId) -> String {
        format!("NameKind::{}", self.grammar.kinds[id].name.to_upper_camel_case())
    }

    pub(super) fn namespace(&self, id: NamespaceId) -> String {
        format!("Namespace::{}", self.namespace_names()[id].to_upper_camel_case())
    }

    pub(super) fn scope_kind(&self, id: RuleId) -> String {
        format!("ScopeKind::{}", self.grammar.rules[id].name)
    }

    /// A language with no kinds of name still has one.
    pub(super) fn namespace_names(&self) -> Vec<&str> {
        let names: Vec<&str> =
            self.grammar.namespaces.iter().map(|namespace| namespace.name.as_str()).collect();
        if names.is_empty() { vec!["name"] } else { names }
    }

    fn language(&self) -> Code {
        let derive = "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ::sympool::Trace)]";
        let mut scopes: Vec<(RuleId, &Rule)> = Vec::new();
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            let is_package = rule.marks.iter().any(|mark| matches!(mark.verb, Verb::Package(..)));
            if id == START || rule.opens_scope() || is_package {
                scopes.push((id, rule));
            }
        }
        let kinds = self.grammar.kinds.iter().map(|kind| kind.name.to_upper_camel_case());
        let enums: [(&str, Vec<String>); 3] = [
            ("NameKind", kinds.chain(["Alias".to_owned()]).collect()),
            (
                "Namespace",
                self.namespace_names().iter().map(|name| name.to_upper_camel_case()).collect(),
            ),
            ("ScopeKind", scopes.iter().map(|(_, rule)| rule.name.clone()).collect()),
        ];
        let mut code = Code::default();
        for (name, variants) in enums {
            code.paragraph(Code::of(derive).then(Code::list(
                &format!("pub enum {name} {{ "),
                &variants,
                ", ",
                " }",
            )));
        }

        let mut arms = Code::default();
        for (id, rule) in scopes {
            let mut rules = Vec::new();
            for effect in rule.marks.iter().flat_map(|mark| mark.effects()) {
                if let Effect::Rule(variant, only) = *effect {
                    let namespaces = (0..self.namespace_names().len())
                        .filter(|&it| only.is_none_or(|only| only == it));
                    rules.extend(
                        namespaces.map(|it| format!("({}, Rule::{variant})", self.namespace(it))),
                    );
                }
            }
            arms.add(Code::list(&format!("{} => &[", self.scope_kind(id)), &rules, ", ", "],"));
        }
        let mut body = Code::of(
            "type Namespace = Namespace;\ntype ScopeKind = ScopeKind;\ntype Data = NameKind;",
        );
        body.paragraph(Code::block(
            "fn rules(kind: ScopeKind) -> &'static [(Namespace, Rule)]",
            Code::block("match kind", arms),
        ));
        code.paragraph(
            "/// The types in the symbol table.\n#[derive(Clone, Copy, Debug)]\npub struct Names;",
        );
        code.paragraph(Code::block("impl Language for Names", body));
        code
    }

    fn facts(&self) -> Code {
        let facts = |noun: &str, kind: &NameKind| {
            let NameKind { icon, is_hoisted, again, bit, .. } = kind;
            let fields = [
                format!("noun: {noun:?}"),
                format!("icon: workspace::Kind::{icon}"),
                format!("namespace: {}", self.namespace(kind.namespace)),
                format!("is_hoisted: {is_hoisted}"),
                format!("again: Again::{again:?}"),
                format!("mark: {bit}"),
            ];
            Code::list("Facts { ", &fields, ", ", " },")
        };
        let mut arms = Code::default();
        for (id, kind) in self.grammar.kinds.iter().enumerate() {
            arms.add(
                Code::of(format!("{} => ", self.name_kind(id)))
                    .join(facts(&spelling::words(&kind.name), kind)),
            );
        }
        let alias = NameKind { icon: "Module", is_hoisted: true, ..NameKind::new("alias") };
        arms.add(Code::of("NameKind::Alias => ").join(facts("import", &alias)));
        let function = Code::block("pub fn facts(self) -> Facts", Code::block("match self", arms));
        Code::block("impl NameKind", Code::of("#[doc(hidden)]\n#[inline]").then(function))
    }

    fn namespaces(&self) -> Code {
        let marks = || self.grammar.rules.iter().flat_map(|rule| &rule.marks);
        let has_aliases = marks().any(|mark| matches!(mark.verb, Verb::Alias(_)));
        let has_ordered_edges =
            marks().any(|mark| mark.effects().any(|effect| matches!(effect, Effect::InOrder)));
        let (mut nouns, mut orders) = (Code::default(), Code::default());
        for (id, name) in self.namespace_names().into_iter().enumerate() {
            let kinds = || self.grammar.kinds.iter().filter(|kind| kind.namespace == id);
            let has_hoisted = has_aliases || kinds().any(|kind| kind.is_hoisted);
            let has_ordered = has_ordered_edges || kinds().any(|kind| !kind.is_hoisted);
            let usage = if !has_ordered {
                "usage"
            } else if has_hoisted {
                // With `skipping`, the order goes by offsets, and what is hoisted is seen before it is declared.
                "usage.in_order().skipping(0)"
            } else {
                "usage.in_order()"
            };
            orders.line(format!("{} => {usage},", self.namespace(id)));
            nouns.line(format!("{} => {:?},", self.namespace(id), spelling::words(name)));
        }
        let mut body =
            Code::block("pub fn noun(self) -> &'static str", Code::block("match self", nouns));
        body.paragraph("/// Hides from a use what is declared after it, and is not hoisted.");
        body.add(Code::block(
            "pub fn in_order(self, usage: Use<Names>) -> Use<Names>",
            Code::block("match self", orders),
        ));
        Code::of("#[doc(hidden)]").then(Code::block("impl Namespace", body))
    }

    fn builtins(&self) -> Code {
        let mut body = Code::default();
        for (id, kind) in
            self.grammar.kinds.iter().enumerate().filter(|(_, kind)| !kind.builtins.is_empty())
        {
            let texts: Vec<String> =
                kind.builtins.iter().map(|text| format!("{:?}", self.interned(text))).collect();
            let mut round = Code::of(
                "let name = Name { symbol: pool.intern(text), range: TextRange::default() };",
            );
            round.line("// A name that is listed twice is declared once.");
            round.line(format!(
                "let _ = names.declare(new_declaration({}, name).hoisted().exported());",
                self.name_kind(id)
            ));
            body.add(Code::list("for text in [", &texts, ", ", "]").join(Code::block("", round)));
        }
        Code::block("pub fn builtins(names: &mut Builder<'_, Names>, pool: &mut Pool)", body)
    }

    fn wanted(&self, wanted: &[Vec<KindId>]) -> Code {
        let mut rows = Code::default();
        for kinds in wanted {
            let variants: Vec<String> = kinds.iter().map(|&id| self.name_kind(id)).collect();
            let nouns: Vec<String> = kinds
                .iter()
                .map(|&id| spelling::with_article(&self.grammar.kinds[id].name))
                .collect();
            rows.line(format!("(&[{}], {:?}),", variants.join(", "), one_of(&nouns)));
        }
        Code::of("/// The kinds of name that some uses ask for, with the words for them.")
            .then(Code::around("const WANTED: &[(&[NameKind], &str)] = &[", rows, "];"))
    }
}

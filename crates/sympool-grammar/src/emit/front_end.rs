//! The `impl` of `FrontEnd`, and what it needs in the module `syntax`.

use super::{Code, Emitter};
use crate::analysis::shapes::Child;
use crate::marks::{Again, Effect, Verb};
use crate::model::{Case, LabelId, Lexeme, Part, Rest, RuleId, START, Times};

const BINDING: &str = "::sympool::scope::Binding<'_, Self::Language>";

impl Emitter<'_> {
    pub(crate) fn front_end(&self, type_name: &str, written: &[&str]) -> Code {
        let has_binder = !written.contains(&"Language");
        let mut module = self.module(has_binder);
        module.paragraph(format!("type FrontEnd = super::{type_name};"));
        module.add(include_str!("front_end_support.rs.in"));
        module.paragraph(self.assists(has_binder));
        if has_binder {
            module.paragraph("pub use self::binder::*;");
            module.paragraph(
                Code::of("/// What the marks say.").then(Code::block("mod binder", self.binder())),
            );
        }

        let mut items = self.lexical_items();
        if has_binder {
            items.extend(self.binder_items());
        }
        items.retain(|(name, _)| !written.contains(name));
        items.sort_by_key(|(_, item)| item.only_line().is_none());
        let mut body = Code::default();
        for (_, item) in items {
            if item.only_line().is_some() { body.add(item) } else { body.paragraph(item) }
        }
        let mut code = Code::block("mod syntax", module);
        code.paragraph(Code::block(
            format!("impl ::sympool::workspace::FrontEnd for {type_name}"),
            body,
        ));
        code
    }

    /// A name as the lexer interns it.
    pub(super) fn interned(&self, name: &str) -> String {
        if self.grammar.case == Case::InKeywordsAndNames {
            name.to_lowercase()
        } else {
            name.to_owned()
        }
    }

    fn assists(&self, has_binder: bool) -> Code {
        let is_sign = |quote: &str| {
            self.grammar.tokens.iter().any(|token| token.is_fixed() && token.name == quote)
        };
        let quotes = ["\"", "'", "`"]
            .into_iter()
            .filter(|quote| self.automaton.can_start_with(quote) && !is_sign(quote));
        let mut body = Code::of("let mut assists = ::sympool::workspace::Assists::default();");
        body.line(format!("assists.quotes = {:?};", quotes.collect::<String>()));
        body.add(self.colors());
        let mut keywords =
            Code::of("let fitting = words_after(&file.source().text()[..word.into()], KEYWORDS);");
        keywords
            .line("fitting.into_iter().map(::sympool::workspace::Completion::keyword).collect()");
        body.add(Code::around("assists.keywords = Some(|file, word| {", keywords, "});"));
        if has_binder {
            body.line("assists.fits = Some(fits);");
        }
        let head = "pub fn assists() -> ::sympool::workspace::Assists<FrontEnd>";
        Code::of("/// What the grammar knows for an editor.")
            .then(Code::block(head, body.then("assists")))
    }

    /// Each with its name.
    fn lexical_items(&self) -> Vec<(&'static str, Code)> {
        let (mut line_comment, mut block_comment) = (None, None);
        for scanner in
            self.grammar.scanners.iter().rev().filter(|scanner| scanner.gives == Lexeme::Comment)
        {
            match (&scanner.text, &scanner.rest) {
                (Some(start), Rest::Line) => line_comment = Some(start),
                (Some(start), Rest::Through(end)) => block_comment = Some((start, end)),
                _ => {}
            }
        }
        let constant = |name: &'static str, sort: &str, value: String| {
            (name, Code::of(format!("const {name}: {sort} = {value};")))
        };
        let mut items = vec![
            constant("NAME", "&str", format!("{:?}", self.grammar.name)),
            constant("EXTENSIONS", "&[&str]", format!("&{:?}", self.grammar.extensions)),
            constant("KEYWORDS", "::sympool::Predefined", "syntax::RESERVED".to_owned()),
            constant("LINE_COMMENT", "::core::option::Option<&str>", format!("{line_comment:?}")),
            constant(
                "BLOCK_COMMENT",
                "::core::option::Option<(&str, &str)>",
                format!("{block_comment:?}"),
            ),
        ];
        let separators = self.separators();
        if !separators.is_empty() {
            items.push(constant("SEPARATORS", "&[&str]", format!("&{separators:?}")));
        }
        let mut signs = self.automaton.name_characters(self.grammar);
        signs.retain(|each| !each.is_ascii_alphanumeric() && *each != '_');
        if !signs.is_empty() {
            let body = format!(
                "character == '_' || character.is_alphanumeric() || {signs:?}.contains(&character)"
            );
            items.push((
                "is_name_character",
                Code::block("fn is_name_character(&self, character: char) -> bool", body),
            ));
        }
        let head = format!(
            "fn check_name(&self, _: {BINDING}, name: &str) -> ::core::option::Option<::std::string::String>"
        );
        items.push(("check_name", Code::block(head, "syntax::as_name(name)")));
        items.push((
            "assists",
            Code::block(
                "fn assists(&self) -> ::sympool::workspace::Assists<Self>",
                "syntax::assists()",
            ),
        ));
        items
    }

    fn binder_items(&self) -> Vec<(&'static str, Code)> {
        let method = |name: &'static str, rest: &str, body: &str| {
            (name, Code::block(format!("fn {name}{rest}"), body))
        };
        let mut items = vec![
            ("Language", Code::of("type Language = syntax::Names;")),
            ("Tree", Code::of("type Tree = ();")),
            (
                "ROOT",
                Code::of(format!(
                    "const ROOT: syntax::ScopeKind = syntax::{};",
                    self.scope_kind(START)
                )),
            ),
            method(
                "bind",
                "(&self, mut file: syntax::Binder<'_>)",
                "syntax::bind_file(&mut file);",
            ),
            method(
                "builtins",
                "(&self, names: &mut ::sympool::scope::Builder<'_, syntax::Names>, pool: &mut ::sympool::Pool)",
                "syntax::builtins(names, pool);",
            ),
            method(
                "check",
                "(&self, check: &mut ::sympool::workspace::Check<'_, Self>)",
                "check.defaults();\nsyntax::check_kinds(check);",
            ),
            method(
                "kind",
                &format!("(&self, binding: {BINDING}) -> ::sympool::workspace::Kind"),
                "binding.target().data().facts().icon",
            ),
            method(
                "noun",
                &format!(
                    "(&self, namespace: syntax::Namespace, binding: ::core::option::Option<{BINDING}>) -> &'static str"
                ),
                "binding.map_or(namespace.noun(), |binding| binding.data().facts().noun)",
            ),
        ];
        if self.grammar.kinds.iter().any(|kind| kind.again == Again::Overload) {
            items.push(("describe", Code::of(include_str!("describe_overloads.rs.in"))));
        }
        items
    }

    /// The signs between the segments of paths, and between a value and its member.
    fn separators(&self) -> Vec<&str> {
        let mut separators: Vec<&str> = Vec::new();
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            for mark in &rule.marks {
                let (Verb::Use(_, part) | Verb::Alias(part)) = mark.verb else { continue };
                let sign = if mark.through().is_some() {
                    self.sign_in_path(id, part.label)
                } else if mark.effects().any(|effect| matches!(effect, Effect::In(_))) {
                    self.sign_before_member(id, part.label)
                } else {
                    None
                };
                if let Some(sign) = sign
                    && !separators.contains(&sign)
                {
                    separators.push(sign);
                }
            }
        }
        separators
    }

    /// The sign of an operator such as `"." name:Name`, if one makes this node.
    fn sign_before_member(&self, id: RuleId, label: LabelId) -> Option<&str> {
        let operators = self.grammar.rules.iter().flat_map(|rule| &rule.operators);
        for operator in operators.filter(|operator| operator.node == id) {
            if let [sign, name] = operator.syntax.part.in_sequence()
                && is_labelled_token(name, label)
                && let Some(sign) = self.grammar.sign(sign)
            {
                return Some(sign);
            }
        }
        None
    }

    /// The sign between the names that have a label, or between those of a node that has it.
    fn sign_in_path(&self, id: RuleId, label: LabelId) -> Option<&str> {
        if let Some(sign) = self.sign_in_list(id, |part| is_labelled_token(part, label)) {
            return Some(sign);
        }
        self.analysis.shapes[id][&Some(label)].children.iter().find_map(|child| match *child {
            Child::Rule(path) => self.sign_in_list(path, Part::is_token),
            _ => None,
        })
    }

    /// The separator of the first list of such items in a rule.
    fn sign_in_list(&self, id: RuleId, is_item: impl Fn(&Part) -> bool) -> Option<&str> {
        let mut found = None;
        self.grammar.rules[id].body.walk(&mut |part| {
            if let Part::Choice(choice) = part
                && choice.times == Times::Any
                && let [sign, item] = choice.alternatives[0].part.in_sequence()
                && is_item(item)
            {
                found = found.or(self.grammar.sign(sign));
            }
        });
        found
    }
}

fn is_labelled_token(part: &Part, label: LabelId) -> bool {
    matches!(*part, Part::Labelled(own, _) if own == label) && part.is_token()
}

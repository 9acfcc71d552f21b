//! The function that binds one kind of node: its marks in order, then its other children, then the end of its scopes.

use std::collections::BTreeSet;

use super::code::comment;
use super::{Code, Emitter};
use crate::analysis::shapes::{Child, Field};
use crate::marks::{Condition, Effect, KindId, Mark, Subject, Verb};
use crate::model::{Form, LabelId, Rule, RuleId};

pub(super) struct MarkWriter<'a> {
    emitter: &'a Emitter<'a>,
    id: RuleId,
    rule: &'a Rule,
    /// The sets of kinds that uses ask for, where that is not a whole namespace.
    wanted: &'a mut Vec<Vec<KindId>>,
    /// The parts of which some mark needs to know where they lead, and those of them that are bound by now.
    needed: BTreeSet<LabelId>,
    bound: BTreeSet<LabelId>,
    open_scopes: usize,
}

impl<'a> MarkWriter<'a> {
    pub(super) fn write(
        emitter: &'a Emitter<'a>,
        id: RuleId,
        wanted: &'a mut Vec<Vec<KindId>>,
    ) -> Code {
        let rule = &emitter.grammar.rules[id];
        let needed = rule.marks.iter().flat_map(Mark::places).map(|part| part.label).collect();
        let mut writer = MarkWriter {
            emitter,
            id,
            rule,
            wanted,
            needed,
            bound: BTreeSet::new(),
            open_scopes: 0,
        };

        let mut code = Code::of("let mut result = None;");
        for &label in &writer.needed {
            code.line(format!(
                "let mut {}: Vec<(Place, TextRange)> = Vec::new();",
                writer.places(label)
            ));
        }
        let mut owners = BTreeSet::new();
        for mark in &rule.marks {
            if let Verb::Scope(Some(owner)) = mark.verb
                && owners.insert(owner.label)
            {
                code.line(format!("let mut {} = None;", writer.owner(owner)));
            }
        }
        let mut afterwards = Code::default();
        for mark in &rule.marks {
            code.paragraph(in_own_frame(writer.bind_places(mark)));
            let step = comment(&emitter.text[mark.range]).then(in_own_frame(writer.mark(mark)));
            if mark.is_afterwards() { afterwards.paragraph(step) } else { code.paragraph(step) }
        }

        let done: BTreeSet<String> =
            rule.marks.iter().flat_map(Mark::bound_parts).map(|part| writer.label(part)).collect();
        code.paragraph(format!(
            "bind_others(file, node, &[{}], None);",
            Vec::from_iter(done).join(", ")
        ));
        for _ in 0..writer.open_scopes {
            code.line("leave(file, node);");
        }
        code.paragraph(afterwards);
        code.then("result")
    }

    /// Binds the nodes of which a mark needs to know where they lead, unless an earlier mark has.
    fn bind_places(&mut self, mark: &Mark) -> Code {
        let mut code = Code::default();
        for part in mark.places() {
            if self.bound.insert(part.label) {
                let round = format!(
                    "let place = bind(file, part);\n{}",
                    self.note_place(part, "part.range()")
                );
                code.add(Code::block(
                    format!("for part in parts(node, {})", self.label(part)),
                    round,
                ));
            }
        }
        self.bound.extend(mark.leads());
        code
    }

    fn mark(&mut self, mark: &Mark) -> Code {
        let step = match &mark.verb {
            &Verb::Declare(kind, part) => self.declare(mark, kind, part),
            Verb::Use(kinds, part) => self.usage(mark, kinds, *part),
            &Verb::Alias(part) => self.alias(mark, part),
            &Verb::Scope(owner) => {
                self.open_scopes += 1;
                let owner = owner.map_or("None".to_owned(), |owner| self.owner(owner));
                Code::of(format!(
                    "enter(file, {owner}, {}, node);",
                    self.emitter.scope_kind(self.id)
                ))
            }
            &Verb::Import(part) => {
                let mut found = Code::of("let place = Some(found);\nresult = place;");
                found.add(self.note_place(part, "range"));
                self.for_each_path(part, |path| {
                    Code::block(
                        format!("if let Some((found, range)) = import(file, {path})"),
                        found,
                    )
                })
            }
            &Verb::Include(part) => self.include(mark, part),
            &Verb::Package(kind, part) => {
                let sharing =
                    if mark.is_by_import() { "Sharing::Imported" } else { "Sharing::Everywhere" };
                let kind = self.emitter.name_kind(kind);
                let scope = self.emitter.scope_kind(self.id);
                let round = format!("enter_package(file, {kind}, name, {scope}, {sharing});");
                Code::block(format!("for name in names(node, {})", self.label(part)), round)
            }
            &Verb::Bind(part) => self.bind(mark, part),
            Verb::Rust(_) => unreachable!("a node that Rust binds has no function here"),
        };
        self.only_if(mark.condition, step)
    }

    fn declare(&self, mark: &Mark, kind: KindId, part: Subject) -> Code {
        let is_exported = self.emitter.grammar.kinds[kind].is_exported;
        let kind = self.emitter.name_kind(kind);
        let mut round = Code::of(format!("let mut declaration = new_declaration({kind}, name);"));
        // In the table, what is exported is never private.
        let private = mark.options.iter().find(|option| matches!(option.effect, Effect::Private));
        if is_exported && private.is_none_or(|option| option.condition.is_some()) {
            let otherwise = private
                .and_then(|option| option.condition)
                .map(|it| Condition { is_present: !it.is_present, ..it });
            round.add(self.only_if(otherwise, Code::of("declaration = declaration.exported();")));
        }
        // A use within the extent is recursive, and does not count as one.
        if !self.field(part).is_many && (self.open_scopes == 0 || mark.is_afterwards()) {
            round.line("declaration = declaration.extent(node.range());");
        }
        let has_scope = mark.effects().any(|effect| matches!(effect, Effect::InScopeOf(_)));
        if has_scope {
            round.line("let mut scope = None;");
        }
        round.add(self.options(mark, |effect| match *effect {
            Effect::Afterwards => {
                Some("declaration = declaration.visible_from(node.range().end());".to_owned())
            }
            Effect::MembersOf(other) => Some(format!(
                "declaration = declaration.with_members(last(&{}));",
                self.places(other.label)
            )),
            Effect::InScopeOf(rule) => Some(format!(
                "scope = file.names.enclosing_scope(|kind| kind == {});",
                self.emitter.scope_kind(rule)
            )),
            _ => visibility(effect, "declaration"),
        }));
        let call = format!(
            "declare(file, {kind}, name, {}, declaration)",
            if has_scope { "scope" } else { "None" }
        );
        if self.rule.gives_scope_to(part.label) {
            round.line(format!("{} = Some({call});", self.owner(part)));
        } else {
            round.line(format!("{call};"));
        }
        Code::block(format!("for name in names(node, {})", self.label(part)), round)
    }

    fn usage(&mut self, mark: &Mark, kinds: &[KindId], part: Subject) -> Code {
        let wanted = self.wanted(kinds, mark);
        let mut last = Code::of(format!("let mut usage = new_use({wanted}, name, place);"));
        last.line("usage = usage.access(context.access.unwrap_or(Access::Read));");
        last.add(self.options(mark, |effect| match effect {
            Effect::Access(access) => Some(format!("usage = usage.access(Access::{access});")),
            Effect::Open => Some("usage = usage.open();".to_owned()),
            _ => None,
        }));
        last.line("let place = Some(file.names.record(usage).into());");
        last.line("result = place;");
        last.add(self.note_place(part, "name.range"));
        self.for_each_last_name(mark, part, last)
    }

    /// Each namespace gets an alias. Those that find nothing bind nothing.
    fn alias(&mut self, mark: &Mark, part: Subject) -> Code {
        let renamed = mark.effects().find_map(|effect| match *effect {
            Effect::As(other) => Some(other),
            _ => None,
        });
        let mut last = Code::of(match renamed {
            Some(other) => {
                format!("let alias = names(node, {}).next().unwrap_or(name);", self.label(other))
            }
            None => "let alias = name;".to_owned(),
        });
        let all: Vec<String> = (0..self.emitter.namespace_names().len())
            .map(|id| self.emitter.namespace(id))
            .collect();
        let optional = if all.len() > 1 { ".optional()" } else { "" };
        let mut round = Code::of("let wanted = Wanted { namespace, tag: 0, skipped: 0 };");
        round
            .line(format!("let path = file.names.record(new_use(wanted, name, place){optional});"));
        round.line("let mut declaration = Declaration::new(namespace, alias.symbol, alias.range, NameKind::Alias);");
        round.line("declaration = declaration.alias_of(path).hoisted();");
        round.add(self.options(mark, |effect| visibility(effect, "declaration")));
        round.line("declare(file, NameKind::Alias, alias, None, declaration);");
        last.add(Code::list("for namespace in [", &all, ", ", "]").join(Code::block("", round)));
        self.for_each_last_name(mark, part, last)
    }

    fn include(&self, mark: &Mark, part: Subject) -> Code {
        let mut round = Code::of("let mut edge = Edge::new(place, range);");
        round.add(self.options(mark, |effect| match *effect {
            Effect::Rank(rank) => Some(format!("edge = edge.rank({rank});")),
            Effect::Tie(tie) => Some(format!("edge = edge.tie(Tie::{tie});")),
            Effect::Lifted => Some("edge = edge.lifted();".to_owned()),
            Effect::InOrder => Some("edge = edge.visible_from(node.range().end());".to_owned()),
            Effect::Except(other) => {
                let head = format!("for name in names(node, {})", self.label(other));
                Some(Code::block(head, "edge = edge.except(name.symbol);").to_string())
            }
            _ => visibility(effect, "edge"),
        }));
        let is_import =
            |it: &Mark| matches!(it.verb, Verb::Import(path) if path.label == part.label);
        let packages = self.packages_by_import();
        if self.rule.marks.iter().any(is_import) && !packages.is_empty() {
            round.line(format!("add_edge_outside(file, &[{}], edge);", packages.join(", ")));
        } else {
            round.line("file.names.add_edge(edge);");
        }
        Code::block(format!("for &(place, range) in &{}", self.places(part.label)), round)
    }

    /// The kinds of the scopes that a `package …, by import` opens.
    fn packages_by_import(&self) -> Vec<String> {
        let mut kinds = Vec::new();
        for (id, rule) in self.emitter.grammar.rules.iter().enumerate() {
            if rule.marks.iter().any(Mark::is_by_import) {
                kinds.push(self.emitter.scope_kind(id));
            }
        }
        kinds
    }

    /// With no options, the part stands for the whole node, as in brackets.
    fn bind(&self, mark: &Mark, part: Subject) -> Code {
        let mut code = Code::of(if mark.options.is_empty() {
            "let inner = context;"
        } else {
            "let mut inner = Context::default();"
        });
        code.add(self.options(mark, |effect| match *effect {
            Effect::In(other) => {
                Some(format!("inner.place = Some(last(&{}));", self.places(other.label)))
            }
            Effect::Access(access) => Some(format!("inner.access = Some(Access::{access});")),
            _ => None,
        }));
        let mut round = Code::of("let place = bind_in(file, part, inner);");
        if mark.options.is_empty() {
            round.line("result = place;");
        }
        round.add(self.note_place(part, "part.range()"));
        code.then(Code::block(format!("for part in parts(node, {})", self.label(part)), round))
    }

    /// Runs `last` with the `name` and the `place` of each name that a part has, or of the end of each path.
    fn for_each_last_name(&mut self, mark: &Mark, part: Subject, last: Code) -> Code {
        let mut code = Code::of("let mut place = context.place;");
        code.add(self.options(mark, |effect| match *effect {
            Effect::In(other) => {
                Some(format!("place = Some(last(&{}));", self.places(other.label)))
            }
            Effect::InFile => {
                Some("place = Some(file.names.file().root().id().into());".to_owned())
            }
            _ => None,
        }));
        let Some(kinds) = mark.through() else {
            return code
                .then(Code::block(format!("for name in names(node, {})", self.label(part)), last));
        };
        code.line(format!("let through = {};", self.wanted(kinds, mark)));
        code.then(self.for_each_path(part, |path| {
            Code::block(
                format!("if let Some((name, place)) = follow(file, {path}, through, place)"),
                last,
            )
        }))
    }

    /// The names of a part are one path. If it is nodes or strings, each is one.
    fn for_each_path(&self, part: Subject, body: impl FnOnce(&str) -> Code) -> Code {
        let parts = format!("parts(node, {})", self.label(part));
        let path = match self.field(part).children.first() {
            Some(&Child::Token(id)) if self.emitter.grammar.tokens[id].form == Form::Name => {
                return body(&parts);
            }
            Some(Child::Token(_)) => "[path].into_iter()",
            _ => "path.children()",
        };
        Code::block(
            format!("for path in {parts}.filter(|path| path.kind() != Kind::Invalid)"),
            body(path),
        )
    }

    fn wanted(&mut self, kinds: &[KindId], mark: &Mark) -> String {
        let all = &self.emitter.grammar.kinds;
        let namespace = all[kinds[0]].namespace;
        let mut tag = 0;
        if kinds.len() < all.iter().filter(|kind| kind.namespace == namespace).count() {
            if !self.wanted.iter().any(|known| known == kinds) {
                self.wanted.push(kinds.to_vec());
            }
            tag = 1 + self.wanted.iter().take_while(|known| *known != kinds).count();
        }
        let mut skipped = 0;
        for effect in mark.effects() {
            if let Effect::Skipping(kinds) = effect {
                skipped |= kinds.iter().map(|&kind| all[kind].bit).sum::<u8>();
            }
        }
        format!(
            "Wanted {{ namespace: {}, tag: {tag}, skipped: {skipped} }}",
            self.emitter.namespace(namespace)
        )
    }

    /// The statement for each option that `statement` has one for, under its condition.
    fn options(&self, mark: &Mark, statement: impl Fn(&Effect) -> Option<String>) -> Code {
        let mut code = Code::default();
        for option in &mark.options {
            if let Some(statement) = statement(&option.effect) {
                code.add(self.only_if(option.condition, Code::of(statement)));
            }
        }
        code
    }

    fn only_if(&self, condition: Option<Condition>, code: Code) -> Code {
        let Some(Condition { part, is_present }) = condition else { return code };
        Code::block(
            format!("if {}has(node, {})", if is_present { "" } else { "!" }, self.label(part)),
            code,
        )
    }

    /// Keeps the variable `place` for the marks that need to know where a part leads.
    fn note_place(&self, part: Subject, range: &str) -> String {
        if !self.needed.contains(&part.label) {
            return String::new();
        }
        format!("{}.push((place.unwrap_or(Place::Unknown), {range}));", self.places(part.label))
    }

    fn places(&self, label: LabelId) -> String {
        format!("places_of_{}", self.emitter.grammar.labels[label])
    }

    fn owner(&self, part: Subject) -> String {
        format!("binding_of_{}", self.emitter.grammar.labels[part.label])
    }

    fn label(&self, part: Subject) -> String {
        self.emitter.label_in(self.id, part.label)
    }

    fn field(&self, part: Subject) -> &Field {
        &self.emitter.analysis.shapes[self.id][&Some(part.label)]
    }
}

/// A single call has no variables to keep off the stack.
fn in_own_frame(step: Code) -> Code {
    if step.is_empty() || step.only_line().is_some() {
        return step;
    }
    Code::around("in_own_frame(|| {", step, "});")
}

/// The statement for an option that says who sees the declaration or the edge in a variable.
fn visibility(effect: &Effect, variable: &str) -> Option<String> {
    let call = match effect {
        Effect::Exported => "exported()",
        Effect::ExportedOnly => "exported_only()",
        Effect::Private => "exported_to(file.names.scope().id())",
        _ => return None,
    };
    Some(format!("{variable} = {variable}.{call};"))
}

//! Binds a JavaScript file in one walk over its tree.

use std::mem;

use oxc_ast::ast::{self, *};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;
use sympool::Symbol;
use sympool::scope::{
    Access, Builder, Declaration, Edge, FileId, Language, ReferenceId, Rule, TextRange, Use,
};

pub struct JavaScript;
const MODULE: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq, sympool::Trace)]
pub enum Kind {
    /// A file, a function with its parameters, or a static block.
    Function,
    /// The body of a function whose parameters have defaults, which do not see its names.
    Body,
    CatchBody,
    Block,
}

impl Language for JavaScript {
    type Namespace = Namespace;
    type ScopeKind = Kind;
    type Data = ();

    fn rules(kind: Kind) -> &'static [(Namespace, Rule)] {
        match kind {
            Kind::Function => &[(Namespace::Label, Rule::Sealed)],
            Kind::Body | Kind::CatchBody => &[(Namespace::Value, Rule::Joined)],
            Kind::Block => &[],
        }
    }
}

/// `locate` gives the file that an import's string names.
pub fn bind(
    mut names: Builder<'_, JavaScript>,
    intern: impl FnMut(&str) -> Symbol,
    locate: &mut dyn FnMut(&str, Span) -> Option<FileId>,
    program: &Program<'_>,
) {
    names.reserve(program.span.end.into());
    let strict = program.source_type.is_module() || program.has_use_strict_directive();
    Binder { names, intern, locate, strict, has_modules: false }.visit_statements(&program.body);
}

struct Binder<'t, I> {
    names: Builder<'t, JavaScript>,
    intern: I,
    locate: &'t mut dyn FnMut(&str, Span) -> Option<FileId>,
    strict: bool,
    has_modules: bool,
}

pub fn range(span: Span) -> TextRange {
    TextRange::new(span.start.into(), span.end.into())
}

impl<I: FnMut(&str) -> Symbol> Binder<'_, I> {
    fn binding(&mut self, name: &str, span: Span) -> Declaration<JavaScript> {
        Declaration::new(Namespace::Value, (self.intern)(name), range(span), ()).hoisted()
    }

    fn usage(&mut self, name: &str, span: Span) -> Use<JavaScript> {
        Use::new(Namespace::Value, (self.intern)(name), range(span))
    }

    fn declare(&mut self, mut binding: Declaration<JavaScript>, is_var: bool) {
        let holds_vars = |kind| matches!(kind, Kind::Function | Kind::Body);
        if is_var && !holds_vars(self.names.scope().kind()) {
            binding = binding
                .in_scope(self.names.enclosing_scope(holds_vars).expect("a file holds vars"));
        }
        self.names.declare(binding).unwrap_or_else(|again| again.merge());
    }

    fn define(&mut self, id: &BindingIdentifier<'_>, extent: Span, is_var: bool) {
        let binding = self.binding(&id.name, id.span).extent(range(extent));
        self.declare(binding, is_var);
    }

    fn pattern(&mut self, pattern: &BindingPattern<'_>, is_var: bool) {
        pattern.all_binding_identifiers(&mut |id| {
            let binding = self.binding(&id.name, id.span);
            self.declare(binding, is_var);
            true
        });
    }

    fn refer(&mut self, id: &IdentifierReference<'_>, access: Access) -> ReferenceId {
        let usage = self.usage(&id.name, id.span).access(access);
        self.names.record(usage)
    }

    fn target(&mut self, target: &SimpleAssignmentTarget<'_>, access: Access) {
        match target {
            SimpleAssignmentTarget::AssignmentTargetIdentifier(id) => _ = self.refer(id, access),
            _ => walk::walk_simple_assignment_target(self, target),
        }
    }

    fn scoped(&mut self, kind: Kind, span: Span, inside: impl FnOnce(&mut Self)) {
        self.names.enter_scope(kind, span.start.into());
        inside(self);
        self.names.leave_scope(span.end.into());
    }

    /// The name of a function or class expression is in a scope of its own.
    fn named(&mut self, id: &BindingIdentifier<'_>, span: Span, inside: impl FnOnce(&mut Self)) {
        self.scoped(Kind::Block, span, |this| {
            this.define(id, span, false);
            inside(this);
        });
    }

    fn function(&mut self, parameters: &FormalParameters<'_>, body: &FunctionBody<'_>) {
        let strict = self.strict;
        self.strict |= body.has_use_strict_directive();
        self.visit_formal_parameters(parameters);
        if parameters
            .items
            .iter()
            .all(|it| it.initializer.is_none() && it.pattern.is_binding_identifier())
        {
            self.visit_statements(&body.statements);
        } else {
            self.scoped(Kind::Body, body.span, |this| this.visit_statements(&body.statements));
        }
        self.strict = strict;
    }

    fn label(&mut self, label: Option<&LabelIdentifier<'_>>) {
        if let Some(label) = label {
            let name = (self.intern)(&label.name);
            self.names.record(Use::new(Namespace::Label, name, range(label.span)).in_order());
        }
    }

    fn import(&mut self, name: &str, span: Span, source: Option<FileId>) -> ReferenceId {
        let usage = self.usage(name, span).member_of(source);
        self.names.record(usage)
    }

    fn export(&mut self, name: &ModuleExportName<'_>, path: ReferenceId) {
        let alias = self.binding(&name.name(), name.span()).alias_of(path);
        self.declare(alias.exported_only(), false);
    }
}

impl<'a, I: FnMut(&str) -> Symbol> Visit<'a> for Binder<'_, I> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        self.refer(it, Access::Read);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        match &it.callee {
            Expression::Identifier(id) => _ = self.refer(id, Access::Call),
            callee => self.visit_expression(callee),
        }
        self.visit_arguments(&it.arguments);
    }

    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        let Expression::Identifier(id) = &it.object else {
            return self.visit_expression(&it.object);
        };
        let object = self.refer(id, Access::Read);
        let name = self.has_modules.then(|| (self.intern)(&id.name));
        let binding = name.and_then(|name| self.names.lookup(Namespace::Value, name).ok());
        if binding.is_some_and(|binding| binding.marks() == MODULE) {
            let member = self.usage(&it.property.name, it.property.span).member_of(object);
            self.names.record(member);
        }
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        self.target(it, Access::Write);
    }

    fn visit_assignment_target_property_identifier(
        &mut self,
        it: &AssignmentTargetPropertyIdentifier<'a>,
    ) {
        self.refer(&it.binding, Access::Write);
        if let Some(default) = &it.init {
            self.visit_expression(default);
        }
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        match it.left.as_simple_assignment_target() {
            Some(target) if !it.operator.is_assign() => self.target(target, Access::Update),
            _ => self.visit_assignment_target(&it.left),
        }
        self.visit_expression(&it.right);
    }

    fn visit_update_expression(&mut self, it: &UpdateExpression<'a>) {
        self.target(&it.argument, Access::Update);
    }

    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        for one in &it.declarations {
            self.pattern(&one.id, it.kind.is_var());
        }
        walk::walk_variable_declaration(self, it);
    }

    fn visit_formal_parameters(&mut self, it: &FormalParameters<'a>) {
        for pattern in it.iter_bindings() {
            self.pattern(pattern, false);
        }
        walk::walk_formal_parameters(self, it);
    }

    fn visit_function(&mut self, it: &Function<'a>, _: ScopeFlags) {
        let Some(body) = &it.body else { return };
        let span = it.params.span.merge(body.span);
        let inside = |this: &mut Self| {
            this.scoped(Kind::Function, span, |this| this.function(&it.params, body))
        };
        match &it.id {
            Some(id) if it.is_expression() => return self.named(id, it.span, inside),
            Some(id) => self.define(id, it.span, !self.strict),
            None => {}
        }
        inside(self);
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.scoped(Kind::Function, it.span, |this| match &it.body {
            ArrowFunctionBody::FunctionBody(body) => this.function(&it.params, body),
            _ => walk::walk_arrow_function_expression(this, it),
        });
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        let strict = mem::replace(&mut self.strict, true);
        match &it.id {
            Some(id) if it.is_expression() => {
                self.named(id, it.span, |this| walk::walk_class(this, it))
            }
            id => {
                if let Some(id) = id {
                    self.define(id, it.span, false);
                }
                walk::walk_class(self, it);
            }
        }
        self.strict = strict;
    }

    fn visit_static_block(&mut self, it: &StaticBlock<'a>) {
        self.scoped(Kind::Function, it.span, |this| this.visit_statements(&it.body));
    }

    fn visit_block_statement(&mut self, it: &BlockStatement<'a>) {
        if !it.body.iter().any(Statement::is_declaration) {
            return self.visit_statements(&it.body);
        }
        self.scoped(Kind::Block, it.span, |this| this.visit_statements(&it.body));
    }

    fn visit_catch_clause(&mut self, it: &CatchClause<'a>) {
        self.scoped(Kind::Block, it.span, |this| {
            if let Some(parameter) = &it.param {
                this.pattern(&parameter.pattern, false);
                this.visit_catch_parameter(parameter);
            }
            this.scoped(Kind::CatchBody, it.body.span, |this| this.visit_statements(&it.body.body));
        });
    }

    fn visit_switch_statement(&mut self, it: &SwitchStatement<'a>) {
        self.visit_expression(&it.discriminant);
        let cases = Span::new(it.discriminant.span().end, it.span.end);
        self.scoped(Kind::Block, cases, |this| this.visit_switch_cases(&it.cases));
    }

    fn visit_for_statement(&mut self, it: &ForStatement<'a>) {
        self.scoped(Kind::Block, it.span, |this| walk::walk_for_statement(this, it));
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'a>) {
        self.scoped(Kind::Block, it.span, |this| walk::walk_for_in_statement(this, it));
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        self.scoped(Kind::Block, it.span, |this| walk::walk_for_of_statement(this, it));
    }

    fn visit_labeled_statement(&mut self, it: &LabeledStatement<'a>) {
        self.scoped(Kind::Block, it.span, |this| {
            let name = (this.intern)(&it.label.name);
            this.declare(Declaration::new(Namespace::Label, name, range(it.label.span), ()), false);
            this.visit_statement(&it.body);
        });
    }

    fn visit_break_statement(&mut self, it: &BreakStatement<'a>) {
        self.label(it.label.as_ref());
    }

    fn visit_continue_statement(&mut self, it: &ContinueStatement<'a>) {
        self.label(it.label.as_ref());
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        use ImportDeclarationSpecifier::*;
        let source = (self.locate)(&it.source.value, it.source.span);
        for specifier in it.specifiers.iter().flatten() {
            let local = self.binding(&specifier.local().name, specifier.local().span);
            let binding = match specifier {
                ImportSpecifier(it) => {
                    local.alias_of(self.import(&it.imported.name(), it.imported.span(), source))
                }
                ImportDefaultSpecifier(it) => {
                    local.alias_of(self.import("default", it.span, source))
                }
                ImportNamespaceSpecifier(_) => local.with_members(source).marked(MODULE),
            };
            self.has_modules |= matches!(specifier, ImportNamespaceSpecifier(_));
            self.declare(binding, false);
        }
    }

    fn visit_export_declaration(&mut self, it: &ExportDeclaration<'a>) {
        self.visit_declaration(&it.declaration);
        let ids = match &it.declaration {
            ast::Declaration::VariableDeclaration(all) => {
                all.declarations.iter().flat_map(|one| one.id.get_binding_identifiers()).collect()
            }
            declaration => Vec::from_iter(declaration.id()),
        };
        for id in ids {
            let binding = self.names.lookup(Namespace::Value, (self.intern)(&id.name));
            self.names.export(binding.expect("it was just declared").id());
        }
    }

    fn visit_export_specifier(&mut self, it: &ExportSpecifier<'a>) {
        let usage = self.usage(&it.local.name(), it.local.span());
        let path = self.names.record(usage);
        self.export(&it.exported, path);
    }

    fn visit_export_from_declaration(&mut self, it: &ExportFromDeclaration<'a>) {
        let source = (self.locate)(&it.source.value, it.source.span);
        for specifier in &it.specifiers {
            let path = self.import(&specifier.local.name(), specifier.local.span(), source);
            self.export(&specifier.exported, path);
        }
    }

    fn visit_export_all_declaration(&mut self, it: &ExportAllDeclaration<'a>) {
        let source = (self.locate)(&it.source.value, it.source.span);
        if let Some(name) = &it.exported {
            let module = self.binding(&name.name(), name.span()).with_members(source);
            return self.declare(module.exported_only(), false);
        }
        let default = (self.intern)("default");
        self.names.add_edge(Edge::new(source, range(it.span)).exported_only().except(default));
    }

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        use ExportDefaultDeclarationKind::*;
        let mut default = self.binding("default", Span::empty(it.span.start)).exported_only();
        let named = match &it.declaration {
            Identifier(id) => Some((id.name, id.span)),
            FunctionDeclaration(it) => it.id.as_ref().map(|id| (id.name, id.span)),
            ClassDeclaration(it) => it.id.as_ref().map(|id| (id.name, id.span)),
            _ => None,
        };
        if let Some((name, span)) = named {
            let usage = self.usage(&name, span);
            default = default.alias_of(self.names.record(usage));
        }
        self.declare(default, false);
        if !matches!(it.declaration, Identifier(_)) {
            walk::walk_export_default_declaration(self, it);
        }
    }
}

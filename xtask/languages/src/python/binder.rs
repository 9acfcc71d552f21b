//! Binds a Python module in one walk over its tree.

use std::mem;

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::*;
use ruff_text_size::Ranged;
use sympool::scope::{
    Access, BindingId, Builder, Declaration, Edge, FileId, Language, Rule, ScopeId, TextRange, Tie,
    Use,
};
use sympool::{Pool, Symbol};

pub struct Python;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Module,
    Class,
    Function,
    Comprehension,
}

/// Where the variable is that a scope means by a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    Local,
    Global,
    Nonlocal,
    /// The `__class__` that each scope directly inside a class is given.
    ClassCell,
}

/// The mark of the names that `import *` leaves out.
const UNDERSCORE: u8 = 1;

/// The tags of the names after `from … import`, and after `global` or `nonlocal`.
pub const IMPORTED: u32 = 1;
pub const REDIRECTED: u32 = 2;

impl Language for Python {
    type Namespace = ();
    type ScopeKind = Kind;
    type Data = Home;

    fn rules(kind: Kind) -> &'static [((), Rule)] {
        if kind == Kind::Class { &[((), Rule::Skipped)] } else { &[] }
    }
}

/// Gives the file that an import names, from its number of dots and the rest.
pub type Locate<'a> = &'a dyn Fn(u32, &str) -> Option<FileId>;

pub fn bind(names: Builder<'_, Python>, pool: &mut Pool, locate: Locate<'_>, body: &[Stmt]) {
    Binder { names, pool, locate, class: "", lazy_annotations: false }.visit_body(body);
}

struct Binder<'a, 't> {
    names: Builder<'t, Python>,
    pool: &'a mut Pool,
    locate: Locate<'a>,
    class: &'a str,
    lazy_annotations: bool,
}

fn range(node: impl Ranged) -> TextRange {
    TextRange::new(node.start().to_u32().into(), node.end().to_u32().into())
}

impl<'a> Binder<'a, '_> {
    /// Inside a class, `__x` is short for `_Class__x`.
    fn name(&mut self, text: &str) -> Symbol {
        let class = self.class.trim_start_matches('_');
        if text.starts_with("__") && !text.ends_with("__") && !class.is_empty() {
            return self.pool.intern(&format!("_{class}{text}"));
        }
        self.pool.intern(text)
    }

    fn refer(&mut self, text: &str, at: TextRange, access: Access) {
        let name = self.name(text);
        self.names.record(Use::new((), name, at).access(access));
    }

    fn variable(&mut self, text: &str, at: TextRange, home: Home) -> Declaration<Python> {
        let marks = if text.starts_with('_') { UNDERSCORE } else { 0 };
        Declaration::new((), self.name(text), at, home).hoisted().marked(marks)
    }

    fn declare(&mut self, variable: Declaration<Python>, scope: ScopeId) -> BindingId {
        let is_member =
            matches!(self.names.table().scope(scope).kind(), Kind::Module | Kind::Class);
        let variable = if is_member { variable.exported() } else { variable };
        self.names.declare(variable.in_scope(scope)).unwrap_or_else(|again| again.merge())
    }

    fn assign_in(
        &mut self,
        scope: ScopeId,
        text: &str,
        at: TextRange,
        variable: Declaration<Python>,
    ) -> BindingId {
        let binding = self.declare(variable, scope);
        if self.names[binding] == Home::Global {
            let global = self.variable(text, at, Home::Local);
            self.declare(global, self.names.file().root().id());
        }
        if self.names[binding] != Home::Local || scope != self.names.scope().id() {
            self.refer(text, at, Access::Write);
        }
        binding
    }

    fn assign(&mut self, text: &str, at: impl Ranged + Copy) -> BindingId {
        let variable = self.variable(text, range(at), Home::Local);
        self.assign_in(self.names.scope().id(), text, range(at), variable)
    }

    /// `global` and `nonlocal` make a name an alias of what it means further out.
    fn redirect(&mut self, name: &Identifier, home: Home) {
        let scope = self.names.scope();
        let Some(parent) = scope.parent() else {
            return self.refer(name, range(name), Access::Read);
        };
        let start = if home == Home::Global { scope.file().root().id() } else { parent.id() };
        let is_cell = home == Home::Nonlocal && name == "__class__" && parent.kind() == Kind::Class;
        let mut variable =
            self.variable(name, range(name), if is_cell { Home::ClassCell } else { home });
        if !is_cell {
            let path =
                Use::new((), self.name(name), range(name)).starting_at(start).tag(REDIRECTED);
            variable = variable.alias_of(self.names.record(path));
        }
        self.declare(variable, self.names.scope().id());
    }

    fn import(&mut self, alias: &Alias, source: Option<FileId>) {
        if &alias.name == "*" {
            // A star import is an assignment like any other, so the last one counts.
            let edge = Edge::new(source, range(alias)).rank(0).tie(Tie::Last);
            return self.names.add_edge(edge.skipping(UNDERSCORE).exported());
        }
        let path = Use::new((), self.pool.intern(&alias.name), range(&alias.name));
        let path = self.names.record(path.member_of(source).tag(IMPORTED));
        let local = alias.asname.as_ref().unwrap_or(&alias.name);
        let variable = self.variable(local, range(local), Home::Local).alias_of(path);
        self.assign_in(self.names.scope().id(), local, range(local), variable);
    }

    fn leave(&mut self, end: impl Ranged) {
        if self.names.scope().parent().is_some_and(|parent| parent.kind() == Kind::Class) {
            let cell = self.variable("__class__", TextRange::default(), Home::ClassCell);
            self.names.declare(cell).unwrap_or_else(|own| own.refuse());
        }
        self.names.leave_scope(range(end).end());
    }

    fn declare_parameters(&mut self, parameters: Option<&Parameters>) {
        for parameter in parameters.into_iter().flatten() {
            self.assign(parameter.name(), parameter.name());
        }
    }

    fn comprehension(
        &mut self,
        whole: &'a Expr,
        loops: &'a [Comprehension],
        results: &[Option<&'a Expr>],
    ) {
        // The first iterable belongs to the scope around.
        let first = &loops[0].iter;
        self.visit_expr(first);
        self.names.enter_scope(Kind::Comprehension, range(first).end());
        self.names.cover(TextRange::new(range(whole).start(), range(first).start()));
        let parts = loops.iter().flat_map(|it| [&it.target].into_iter().chain(&it.ifs));
        let parts = parts.chain(loops[1..].iter().map(|it| &it.iter));
        for part in parts.chain(results.iter().copied().flatten()) {
            self.visit_expr(part);
        }
        self.leave(whole);
    }
}

impl<'a> Visitor<'a> for Binder<'a, '_> {
    fn visit_annotation(&mut self, annotation: &'a Expr) {
        if !self.lazy_annotations {
            self.visit_expr(annotation);
        }
    }

    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(it) => {
                for decorator in &it.decorator_list {
                    self.visit_decorator(decorator);
                }
                self.visit_parameters(&it.parameters);
                if let Some(returns) = &it.returns {
                    self.visit_annotation(returns);
                }
                let function = self.assign(&it.name, &it.name);
                self.names.enter_scope_of(function, Kind::Function, range(&it.body[0]).start());
                self.declare_parameters(Some(&it.parameters));
                self.visit_body(&it.body);
                self.leave(it);
            }
            Stmt::ClassDef(it) => {
                for decorator in &it.decorator_list {
                    self.visit_decorator(decorator);
                }
                if let Some(bases) = &it.arguments {
                    self.visit_arguments(bases);
                }
                let class = self.assign(&it.name, &it.name);
                self.names.enter_scope_of(class, Kind::Class, range(&it.body[0]).start());
                let outer = mem::replace(&mut self.class, &it.name);
                self.visit_body(&it.body);
                self.class = outer;
                self.leave(it);
            }
            Stmt::Global(it) => it.names.iter().for_each(|name| self.redirect(name, Home::Global)),
            Stmt::Nonlocal(it) => {
                it.names.iter().for_each(|name| self.redirect(name, Home::Nonlocal))
            }
            Stmt::Import(it) => {
                for local in
                    it.names.iter().map(|alias| alias.asname.as_ref().unwrap_or(&alias.name))
                {
                    let first = local.split('.').next().unwrap_or(local);
                    self.assign(
                        first,
                        ruff_text_size::TextRange::at(local.start(), (first.len() as u32).into()),
                    );
                }
            }
            Stmt::ImportFrom(it) => {
                let module = it.module.as_deref().unwrap_or_default();
                for alias in &it.names {
                    self.lazy_annotations |= module == "__future__" && &alias.name == "annotations";
                    self.import(alias, (self.locate)(it.level, module));
                }
            }
            // `(x): int` does not bind `x`.
            Stmt::AnnAssign(it) if !it.simple && it.value.is_none() && it.target.is_name_expr() => {
                self.visit_annotation(&it.annotation);
            }
            Stmt::AugAssign(it) if let Expr::Name(name) = &*it.target => {
                self.refer(&name.id, range(name), Access::Update);
                visitor::walk_stmt(self, statement);
            }
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(it) if it.ctx.is_load() => {
                self.refer(&it.id, range(it), Access::Read);
                if it.id == "super"
                    && !matches!(self.names.scope().kind(), Kind::Module | Kind::Class)
                {
                    self.refer("__class__", TextRange::default(), Access::Read);
                }
            }
            Expr::Name(it) => _ = self.assign(&it.id, it),
            Expr::Named(it) if let Expr::Name(name) = &*it.target => {
                let scope = self.names.enclosing_scope(|kind| kind != Kind::Comprehension);
                let variable = self.variable(&name.id, range(name), Home::Local);
                self.assign_in(scope.expect("the module is none"), &name.id, range(name), variable);
                self.visit_expr(&it.value);
            }
            Expr::Lambda(it) => {
                if let Some(parameters) = &it.parameters {
                    self.visit_parameters(parameters);
                }
                self.names.enter_scope(Kind::Function, range(&*it.body).start());
                self.declare_parameters(it.parameters.as_deref());
                self.visit_expr(&it.body);
                self.leave(it);
            }
            Expr::ListComp(it) => self.comprehension(expression, &it.generators, &[Some(&it.elt)]),
            Expr::SetComp(it) => self.comprehension(expression, &it.generators, &[Some(&it.elt)]),
            Expr::Generator(it) => self.comprehension(expression, &it.generators, &[Some(&it.elt)]),
            Expr::DictComp(it) => {
                self.comprehension(
                    expression,
                    &it.generators,
                    &[it.key.as_deref(), Some(&it.value)],
                );
            }
            _ => visitor::walk_expr(self, expression),
        }
    }

    fn visit_except_handler(&mut self, handler: &'a ExceptHandler) {
        let ExceptHandler::ExceptHandler(it) = handler;
        if let Some(name) = &it.name {
            self.assign(name, name);
        }
        visitor::walk_except_handler(self, handler);
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
        let name = match pattern {
            Pattern::MatchAs(it) => &it.name,
            Pattern::MatchStar(it) => &it.name,
            Pattern::MatchMapping(it) => &it.rest,
            _ => &None,
        };
        if let Some(name) = name {
            self.assign(name, name);
        }
        visitor::walk_pattern(self, pattern);
    }
}

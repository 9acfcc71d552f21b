//! Reads the statements of one file, and tells a builder of each.

use std::collections::HashMap;

use sympool_intern::Pool;
use sympool_scope::{
    Access, BindingId, Builder, Declaration, Edge, FileId, Import, Place, ScopeId, Sharing,
    TextRange, Tie, Use,
};

use super::{BLOCK, JOINED, MARK, PLAIN, SEALED, SKIPPED, TYPES, Toy, VALUES};

/// A scope may be left open, and a `}` too many is ignored, so that any list of statements is a program.
pub(crate) fn bind(
    builder: &mut Builder<'_, Toy>,
    pool: &mut Pool,
    files: &HashMap<String, FileId>,
    text: &str,
) {
    let mut binder =
        Binder { builder, pool, files, text, is_in_order: false, statement: "", visibility: "" };
    for line in text.lines() {
        let code = line.split("//").next().unwrap().trim();
        for statement in code.split_inclusive([';', '{', '}']) {
            binder.statement(statement.trim());
        }
    }
}

/// Every word that the methods take is a slice of `text`, which is how its range is known.
struct Binder<'a, 't> {
    builder: &'a mut Builder<'t, Toy>,
    pool: &'a mut Pool,
    files: &'a HashMap<String, FileId>,
    text: &'a str,
    is_in_order: bool,
    statement: &'a str,
    /// The `pub` or `hoisted` that the current statement starts with, if any.
    visibility: &'a str,
}

impl<'a> Binder<'a, '_> {
    fn statement(&mut self, statement: &'a str) {
        let (words, end) = statement.split_at(statement.len() - 1);
        let mut words: Vec<&str> = words.split_whitespace().collect();
        self.statement = statement;
        self.visibility = match words[..] {
            ["pub" | "pub(super)" | "pub(outside_only)" | "hoisted", ..] => words.remove(0),
            _ => "",
        };
        let (start, stop) = (self.range(end).start(), self.range(end).end());
        match (&words[..], end) {
            ([], "}") => {
                if self.builder.scope().depth() > 0 {
                    self.builder.leave_scope(stop);
                }
            }
            (["mod", name, options @ ..], "{") => {
                let module = self.declaration(namespace(name), name);
                let module = self.declare(module, false);
                if let ["shared", how @ ..] = options {
                    self.builder.enter_scope_of(module, BLOCK, start);
                    self.share(how);
                } else {
                    self.builder.enter_scope_of(module, scope_kind(options), start);
                }
            }
            (options, "{") => {
                self.builder.enter_scope(scope_kind(options), start);
            }
            (["in", "order"], ";") => self.is_in_order = true,
            (["shared", how @ ..], ";") => self.share(how),
            (["nested", "in", file], ";") => self.builder.nest_in(self.files[*file]),
            (["import", what @ .., file], ";") => self.import(what, self.files[*file]),
            (["use", glob, options @ ..], ";") if glob.ends_with(".*") => self.edge(glob, options),
            (["use", path, options @ ..], ";") => self.alias(path, options),
            (["let" | "type", name, options @ ..], ";") => self.binding(name, options),
            ([path, options @ ..], ";") => self.plain_use(path, options),
            _ => self.refuse(),
        }
    }

    fn share(&mut self, how: &[&str]) {
        match how {
            ["everywhere"] => self.builder.share_scope(Sharing::Everywhere),
            ["by", "import"] => self.builder.share_scope(Sharing::Imported),
            _ => self.refuse(),
        }
    }

    fn import(&mut self, what: &[&str], file: FileId) {
        let import = match what {
            ["prelude"] => Import::prelude(file),
            ["*", "from"] => Import::all(file, self.range(self.statement)),
            [name, "from"] => Import::one(file, VALUES, self.pool.intern(name), self.range(name)),
            [name, "as", alias, "from"] => {
                let (original, alias) = (self.pool.intern(name), self.pool.intern(alias));
                Import::renamed(file, VALUES, original, self.range(name), alias)
            }
            _ => self.refuse(),
        };
        self.builder.import(if self.visibility == "pub" { import.exported() } else { import });
    }

    fn edge(&mut self, glob: &str, mut options: &[&str]) {
        let mut edge = Edge::new(self.place(glob.trim_end_matches(".*"), 0), self.range(glob));
        while !options.is_empty() {
            (edge, options) = match options {
                ["rank", rank, rest @ ..] => (edge.rank(rank.parse().unwrap()), rest),
                ["first", rest @ ..] => (edge.tie(Tie::First), rest),
                ["last", rest @ ..] => (edge.tie(Tie::Last), rest),
                ["lifted", rest @ ..] => (edge.lifted(), rest),
                ["skipping", "marked", rest @ ..] => (edge.skipping(MARK), rest),
                ["except", name, rest @ ..] => (edge.except(self.pool.intern(name)), rest),
                _ => self.refuse(),
            };
        }
        self.builder.add_edge(match self.visibility {
            "pub" => edge.exported(),
            "pub(super)" => edge.exported_to(self.scope_around()),
            "pub(outside_only)" => edge.exported_only(),
            _ => edge,
        });
    }

    fn alias(&mut self, path: &str, options: &[&str]) {
        let (qualifier, last) = self.qualifier(path, 0);
        let (name, is_optional) = match *options {
            [] => (last, false),
            ["optional"] => (last, true),
            ["as", name] => (name, false),
            ["as", name, "optional"] => (name, true),
            _ => self.refuse(),
        };
        let namespaces: &[u8] = if is_optional { &[VALUES, TYPES] } else { &[namespace(last)] };
        for &namespace in namespaces {
            let usage = self.segment(qualifier, namespace, last);
            let target = self.builder.record(if is_optional { usage.optional() } else { usage });
            let alias = self.declaration(namespace, name).alias_of(target);
            self.declare(alias, true);
        }
    }

    fn binding(&mut self, word: &str, options: &[&str]) {
        let name = word.trim_end_matches(':');
        let binding = self.declaration(namespace(name), name);
        let binding = match options {
            [] => binding,
            [path] if word.ends_with(':') => binding.with_members(self.place(path, 0)),
            ["marked"] => binding.marked(MARK),
            _ => self.refuse(),
        };
        self.declare(binding, false);
    }

    fn plain_use(&mut self, path: &str, options: &[&str]) {
        let (qualifier, last) = self.qualifier(path, PLAIN);
        let usage = self.segment(qualifier, namespace(last), last).tag(PLAIN);
        let usage = match options {
            [] if self.is_in_order => {
                // What it finds is asked of the table afterwards.
                let _ = self.builder.refer(VALUES, self.pool.intern(path), self.range(path));
                return;
            }
            [] | ["later"] => usage,
            ["=", _] => usage.access(Access::Write),
            ["skipping", "marked"] => usage.skipping(MARK),
            _ => self.refuse(),
        };
        self.builder.record(usage);
    }

    fn declaration(&mut self, namespace: u8, name: &str) -> Declaration<Toy> {
        let offset = self.range(self.statement).start().into();
        let mut new = Declaration::new(namespace, self.pool.intern(name), self.range(name), offset);
        if !self.is_in_order {
            new = new.hoisted();
        }
        match self.visibility {
            "pub" => new.exported(),
            "pub(super)" => new.exported_to(self.scope_around()),
            "pub(outside_only)" => new.exported_only(),
            "hoisted" => new.in_scope(self.scope_around()),
            _ => new,
        }
    }

    fn declare(&mut self, declaration: Declaration<Toy>, is_alias: bool) -> BindingId {
        match self.builder.declare(declaration) {
            Ok(binding) => binding,
            Err(again) if self.is_in_order => again.shadow(),
            Err(again) if is_alias || again.earlier().alias_of().is_some() => again.overload(),
            Err(again) => again.merge(),
        }
    }

    /// Records all the segments of a path.
    fn place(&mut self, path: &str, tag: u32) -> Place {
        let mut place = None;
        for segment in path.split('.') {
            place = Some(match segment.strip_prefix("file(") {
                Some("unknown)") => Place::Unknown,
                Some(file) => self.files[file.trim_end_matches(')')].into(),
                None => {
                    let usage = self.segment(place, namespace(segment), segment);
                    self.builder.record(usage.tag(tag)).into()
                }
            });
        }
        place.unwrap()
    }

    /// Records all the segments of a path but the last, and returns that too.
    fn qualifier<'p>(&mut self, path: &'p str, tag: u32) -> (Option<Place>, &'p str) {
        match path.rsplit_once('.') {
            Some((before, last)) => (Some(self.place(before, tag)), last),
            None => (None, path),
        }
    }

    fn segment(&mut self, qualifier: Option<Place>, namespace: u8, name: &str) -> Use<Toy> {
        let usage = Use::new(namespace, self.pool.intern(name), self.range(name));
        match qualifier {
            Some(place) => usage.member_of(place),
            None => usage,
        }
    }

    fn scope_around(&self) -> ScopeId {
        let scope = self.builder.scope();
        scope.parent().unwrap_or(scope).id()
    }

    fn range(&self, word: &str) -> TextRange {
        let start = word.as_ptr().addr() - self.text.as_ptr().addr();
        TextRange::at((start as u32).into(), (word.len() as u32).into())
    }

    fn refuse(&self) -> ! {
        panic!("`{}` is not a statement", self.statement)
    }
}

fn namespace(name: &str) -> u8 {
    if name.starts_with(char::is_uppercase) { TYPES } else { VALUES }
}

fn scope_kind(options: &[&str]) -> u8 {
    match options {
        [] => BLOCK,
        ["sealed"] => SEALED,
        ["skipped"] => SKIPPED,
        ["joined"] => JOINED,
        _ => panic!("{options:?} is not a kind of scope"),
    }
}

//! A language with modules for the tests, written as words.
//!
//! | word | is |
//! | --- | --- |
//! | `a.b`, `@1.a`, `@?.a` | a path: bare, into file 1, into an unknown file. `=a` writes, and `'a` skips marks |
//! | `+a`, `^a`, `-a`, `>a` | a binding: plain, exported, exported to the scope around its own, only exported |
//! | `<a`, `^a'` | one that is hoisted out of its scope; one with a mark |
//! | `^a=b.c`, `^=b.c`, `^=b.c?` | an alias; one written as its target; one for both namespaces |
//! | `^a:b`, `^a{` | a binding with the members of `b`; one that owns a scope |
//! | `{`, `}` | a scope. After `{`: `!` sealed, `~` skipped, `&` joined, `%` shared by import, `%%` everywhere |
//! | `%`, `%%`, `(1` | shares the outermost scope; nests the file in file 1 |
//! | `^*a.b/0l` | an edge. After `/`: a rank, `f` first, `l` last, `u` lifted, `m` skips marks, `x` excepts `a` |
//! | `#1`, `#1.a`, `##1` | an `Import` of all; of one name; of all, passed on |
//!
//! A name that starts with a capital is in a second namespace.
#![allow(dead_code)]

pub(crate) mod random;

use sympool_intern::Pool;
use sympool_scope::{
    Access, Binding, Builder, Declaration, Edge, File, FileId, Import, Language, Place, Reference,
    ReferenceId, Rule, Sharing, SymbolTable, TextRange, Tie, Unresolved, Use,
};

pub(crate) struct Modular;

impl Language for Modular {
    type Namespace = u8;
    type ScopeKind = u8;
    type Data = u32;

    fn rules(kind: u8) -> &'static [(u8, Rule)] {
        match kind {
            b'!' => &[(0, Rule::Sealed)],
            b'~' => &[(0, Rule::Skipped)],
            b'&' => &[(0, Rule::Joined)],
            _ => &[],
        }
    }
}

/// The tag of the references that no alias, edge or binding rests on.
pub(crate) const PLAIN: u32 = 1;

pub(crate) struct Project {
    pub(crate) pool: Pool,
    pub(crate) table: SymbolTable<Modular>,
    pub(crate) ids: Vec<FileId>,
    pub(crate) texts: Vec<String>,
}

impl Project {
    pub(crate) fn empty(files: usize) -> Project {
        let mut table = SymbolTable::new();
        let ids = (0..files).map(|_| table.add_file(0)).collect();
        Project { pool: Pool::new(), table, ids, texts: vec![String::new(); files] }
    }

    pub(crate) fn new(texts: &[impl AsRef<str>]) -> Project {
        let mut project = Project::empty(texts.len());
        texts.iter().enumerate().for_each(|(file, text)| project.write(file, text.as_ref()));
        project
    }

    pub(crate) fn write(&mut self, file: usize, text: &str) {
        feed(&mut self.table.build(self.ids[file]), &mut self.pool, &self.ids, text);
        self.texts[file] = text.to_owned();
    }

    pub(crate) fn file(&self, file: usize) -> File<'_, Modular> {
        self.table.file(self.ids[file])
    }

    pub(crate) fn index(&self, file: File<'_, Modular>) -> usize {
        self.ids.binary_search(&file.id()).unwrap()
    }

    /// The binding that is declared by the first word that starts so.
    pub(crate) fn binding(&self, file: usize, word: &str) -> Binding<'_, Modular> {
        let start = self.texts[file].find(word).unwrap() as u32;
        self.file(file).bindings().find(|binding| *binding.data() == start).unwrap()
    }

    /// Such as `1:a.b`.
    pub(crate) fn name(&self, binding: Binding<'_, Modular>) -> String {
        let names: Vec<_> =
            binding.qualified_name().into_iter().map(|name| &self.pool[name]).collect();
        format!("{}:{}", self.index(binding.file()), names.join("."))
    }

    pub(crate) fn answer(&self, reference: Reference<'_, Modular>) -> String {
        match reference.binding() {
            Ok(binding) => self.name(binding),
            Err(Unresolved::Ambiguous(all)) => all
                .iter()
                .map(|&id| self.name(self.table.binding(id)))
                .collect::<Vec<_>>()
                .join("|"),
            Err(Unresolved::Private(_)) => "private".to_owned(),
            Err(cause) => format!("{cause:?}").to_lowercase(),
        }
    }

    /// Where the paths that are words of their own lead, in all files.
    pub(crate) fn answers(&self) -> String {
        let references = self.table.files().flat_map(File::references);
        let is_last = |r: &Reference<'_, Modular>| {
            !self.texts[self.index(r.file())][r.range().end().into()..].starts_with('.')
        };
        references
            .filter(|r| r.tag() == PLAIN)
            .filter(is_last)
            .map(|r| self.answer(r))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The texts after a rename.
    pub(crate) fn edited(&self, edits: &[(FileId, TextRange)], new: &str) -> Vec<String> {
        let mut texts = self.texts.clone();
        for &(file, range) in edits.iter().rev() {
            texts[self.index(self.table.file(file))]
                .replace_range(std::ops::Range::<usize>::from(range), new);
        }
        texts
    }
}

pub(crate) fn feed(
    builder: &mut Builder<'_, Modular>,
    pool: &mut Pool,
    ids: &[FileId],
    text: &str,
) {
    let mut binder = Binder { builder, pool, ids, text };
    text.split_whitespace().for_each(|word| binder.word(word));
}

struct Binder<'a, 't> {
    builder: &'a mut Builder<'t, Modular>,
    pool: &'a mut Pool,
    ids: &'a [FileId],
    text: &'a str,
}

fn namespace(name: &str) -> u8 {
    name.starts_with(char::is_uppercase).into()
}

impl Binder<'_, '_> {
    fn range(&self, part: &str) -> TextRange {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        TextRange::at((start as u32).into(), (part.len() as u32).into())
    }

    fn file(&self, number: &str) -> Option<FileId> {
        number.parse().ok().map(|index: usize| self.ids[index])
    }

    fn word(&mut self, word: &str) {
        let range = self.range(word);
        match word.split_at(1) {
            ("}", _) if self.builder.scope().depth() == 0 => {}
            ("}", _) => self.builder.leave_scope(range.end()),
            ("{", flags) => {
                self.builder.enter_scope(flags.bytes().next().unwrap_or(1), range.start());
            }
            ("%", _) => self.share(word),
            ("(", file) => self.builder.nest_in(self.file(file).unwrap()),
            ("#", rest) => {
                let import = match rest.trim_start_matches('#').split_once('.') {
                    Some((file, name)) => Import::one(
                        self.file(file).unwrap(),
                        0,
                        self.pool.intern(name),
                        self.range(name),
                    ),
                    None => Import::all(self.file(rest.trim_start_matches('#')).unwrap(), range),
                };
                self.builder.import(if rest.starts_with('#') { import.exported() } else { import });
            }
            (sign @ ("+" | "^" | "-" | ">"), rest) if rest.starts_with('*') => {
                self.edge(sign, &rest[1..])
            }
            (sign @ ("+" | "^" | "-" | ">" | "<"), rest) => self.binding(sign, rest),
            ("=", path) => _ = self.path(path, |last| last.access(Access::Write), PLAIN),
            ("'", path) => _ = self.path(path, |last| last.skipping(1), PLAIN),
            _ => _ = self.path(word, |last| last, PLAIN),
        }
    }

    fn share(&mut self, flags: &str) {
        match flags {
            "%" => self.builder.share_scope(Sharing::Imported),
            "%%" => self.builder.share_scope(Sharing::Everywhere),
            _ => {}
        }
    }

    fn usage(&mut self, place: Option<Place>, namespace: u8, name: &str) -> Use<Modular> {
        place
            .into_iter()
            .fold(Use::new(namespace, self.pool.intern(name), self.range(name)), Use::member_of)
    }

    fn path(&mut self, path: &str, last: impl Fn(Use<Modular>) -> Use<Modular>, tag: u32) -> Place {
        let place = path.split('.').fold(None, |place, segment| match segment.strip_prefix('@') {
            Some(file) => Some(self.file(file).into()),
            None => {
                let usage = self.usage(place, namespace(segment), segment).tag(tag);
                let is_last = self.range(segment).end() == self.range(path).end();
                Some(self.builder.record(if is_last { last(usage) } else { usage }).into())
            }
        });
        place.unwrap()
    }

    fn around(&self) -> Place {
        let scope = self.builder.scope();
        scope.parent().unwrap_or(scope).id().into()
    }

    fn edge(&mut self, sign: &str, rest: &str) {
        let (path, options) = rest.split_once('/').unwrap_or((rest, ""));
        let edge = Edge::new(self.path(path, |last| last, 0), self.range(rest));
        let edge = options.chars().fold(edge, |edge, option| match option {
            'f' => edge.tie(Tie::First),
            'l' => edge.tie(Tie::Last),
            'u' => edge.lifted(),
            'm' => edge.skipping(1),
            'x' => edge.except(self.pool.intern("a")),
            '9' => edge.rank(255),
            rank => edge.rank(rank as u8 - b'0'),
        });
        self.builder.add_edge(match sign {
            "^" => edge.exported(),
            "-" => edge.exported_to(self.around()),
            ">" => edge.exported_only(),
            _ => edge,
        });
    }

    fn binding(&mut self, sign: &str, rest: &str) {
        let (name, rest) = rest.split_at(rest.find(['\'', '=', ':', '{']).unwrap_or(rest.len()));
        let (marks, rest) = rest.strip_prefix('\'').map_or((0, rest), |rest| (1, rest));
        let start = u32::from(self.range(name).start()) - 1;
        let declare = |this: &mut Self,
                       namespace,
                       name,
                       path: Option<ReferenceId>,
                       members: Option<Place>| {
            let new = Declaration::new(namespace, this.pool.intern(name), this.range(name), start);
            let new = path.into_iter().fold(new.hoisted().marked(marks), Declaration::alias_of);
            let new = members.into_iter().fold(new, Declaration::with_members);
            let new = match (sign, this.around()) {
                ("^", _) => new.exported(),
                ("-", around) => new.exported_to(around),
                (">", _) => new.exported_only(),
                ("<", Place::Scope(around)) => new.in_scope(around),
                _ => new,
            };
            this.builder.declare(new).unwrap_or_else(|again| {
                if path.or(again.earlier().alias_of().map(Reference::id)).is_some() {
                    again.overload()
                } else {
                    again.merge()
                }
            })
        };
        if let Some(path) = rest.strip_prefix('=') {
            let (path, is_optional) =
                path.strip_suffix('?').map_or((path, false), |path| (path, true));
            let (before, last) =
                path.rsplit_once('.').map_or((None, path), |(before, last)| (Some(before), last));
            let place = before.map(|before| self.path(before, |last| last, 0));
            for namespace in if is_optional { vec![0, 1] } else { vec![namespace(last)] } {
                let usage = self.usage(place, namespace, last);
                let path = self.builder.record(if is_optional { usage.optional() } else { usage });
                declare(
                    self,
                    namespace,
                    if name.is_empty() { last } else { name },
                    Some(path),
                    None,
                );
            }
            return;
        }
        let members = rest.strip_prefix(':').map(|path| self.path(path, |last| last, 0));
        let binding = declare(self, namespace(name), name, None, members);
        if let Some(flags) = rest.strip_prefix('{') {
            self.builder.enter_scope_of(
                binding,
                flags.bytes().next().unwrap_or(1),
                self.range(rest).start(),
            );
            self.share(flags);
        }
    }
}

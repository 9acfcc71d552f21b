//! The names in Protocol Buffers, by the rules of protoc: proto2, proto3 and editions.

mod binder;
mod editor;
mod options;
mod rename;
mod text;

use std::collections::HashSet;
use std::io;
use std::path::Path;

use sympool::Trace;
use sympool::diagnostics::Diagnostic;
use sympool::scope::{Binding, BindingId, Language, Reference, ReferenceId, TextRange, TextSize};
use sympool::workspace::{
    Answers, Assists, Binder, Check, FrontEnd, Hover, Kind, Locator, Problem, RenameRules,
    SourceFile,
};

pub use crate::options::Options;
use crate::text::{rest_of_aggregate, rest_of_comment};

/// How the paths of the files that come with protoc start.
const WELL_KNOWN: &str = "google/protobuf/";

/// The language, with its settings.
#[derive(Clone, Debug, Default)]
pub struct Proto {
    /// Where imports are looked for, in order.
    pub folders: Vec<String>,
    /// protoc's `include`, where the files under `google/protobuf/` are looked for last.
    pub protoc_folder: Option<String>,
}

/// What opened a scope.
#[derive(Clone, Copy, Debug, PartialEq, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum ScopeKind {
    File,
    Package,
    Message,
    Service,
}

/// What is kept of a declaration.
#[derive(Clone, Copy, Debug, Hash, Trace)]
pub struct Declared {
    /// What it is.
    pub meaning: Meaning,
    link: Link,
}

/// The type of a field, or of the value of an enum.
#[derive(Clone, Copy, Debug, Hash, Trace)]
enum Link {
    None,
    Written(ReferenceId),
    /// With the type of its values, unless that is a scalar.
    Map(Option<ReferenceId>),
    Declared(BindingId),
    /// This is the message of a group.
    Group,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Hash, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Meaning {
    Package,
    Message,
    Entry,
    Field,
    Oneof,
    Extension,
    Enum,
    Value,
    Service,
    Method,
}

/// What a path must lead to. It is the tag of its last segment.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Type = 1,
    Message,
    Extension,
}

impl Language for Proto {
    type Namespace = ();
    type ScopeKind = ScopeKind;
    type Data = Declared;
}

#[sympool::grammar("src/proto.grammar")]
impl FrontEnd for Proto {
    type Language = Proto;
    type Tree = Options;
    const BLOCK_COMMENT: Option<(&str, &str)> = Some(("/*", "*/"));
    const ROOT: ScopeKind = ScopeKind::File;
    const ANSWER: Option<fn(&mut Answers<'_, Proto>)> = Some(options::answer);

    fn bind(&self, mut file: Binder<'_, Proto>) -> Options {
        let tree = syntax::parse_file(&mut file);
        binder::bind(file, syntax::root(&tree))
    }

    fn locate(&self, path: &str, files: &mut Locator<'_>) -> io::Result<Option<String>> {
        if path.contains('\\') || path.split('/').any(|part| matches!(part, "" | "." | "..")) {
            return Err(io::Error::other("a path goes down from a folder given with -I, by `/`"));
        }
        let last = self.protoc_folder.iter().filter(|_| path.starts_with(WELL_KNOWN));
        let folders: Vec<&String> = self.folders.iter().chain(last).collect();
        files.search(&folders, path).map(Some)
    }

    fn is_library(&self, name: &str) -> bool {
        let well_known = |folder: &String| Path::new(folder).join(WELL_KNOWN);
        self.protoc_folder.iter().any(|folder| Path::new(name).starts_with(well_known(folder)))
    }

    fn check(&self, check: &mut Check<'_, Proto>) {
        check.import_cycles();
        check.defaults();
        let (file, mut imported) = (check.file(), HashSet::new());
        let error = |code: &'static str, range: TextRange, message: String| {
            Diagnostic::error(code, message).with_primary(file.source().span(range), "")
        };
        for (range, _) in file.imports().filter(|(_, other)| !imported.insert(other.name())) {
            check.report(error("duplicate-import", range, "this is imported twice".to_owned()));
        }
        for reference in file.symbols().references().filter(|it| it.tag() != 0) {
            let Ok(binding) = reference.binding() else { continue };
            let (fitting, wanted): (&[Meaning], &str) = match reference.tag() {
                tag if tag == Wanted::Type as u32 => (&[Meaning::Message, Meaning::Enum], "a type"),
                tag if tag == Wanted::Message as u32 => (&[Meaning::Message], "a message"),
                // protoc also takes the full name of a plain field there.
                _ => (&[Meaning::Extension, Meaning::Field], "an extension"),
            };
            let found = || {
                self.summary(binding, &format!("`{}`", &file.workspace().pool()[binding.name()]))
            };
            if !fitting.contains(&binding.data().meaning) {
                let message = format!("expected {wanted}, found the {}", found());
                check.report(error("wrong-kind", reference.range(), message));
            } else if binding.marks() & binder::LOCAL != 0 && binding.file() != file.symbols() {
                let message = format!("the {} is local to its file", found());
                check.report(error("private-name", reference.range(), message));
            }
        }
    }

    fn check_programs(&self, roots: &[SourceFile<'_, Proto>]) -> Vec<Diagnostic> {
        roots[0].workspace().duplicates(roots)
    }

    fn describe<'w>(
        &self,
        problem: Problem<'w, Proto>,
        check: &mut Check<'w, Proto>,
    ) -> Option<Diagnostic> {
        let text = check.file().source().text();
        match problem {
            Problem::ImportFailed { range, .. } if text[range][1..].starts_with(WELL_KNOWN) => {
                let help = "this file comes with protoc: install that, or pass its `include` folder with -I";
                Some(check.word(problem).with_help(help))
            }
            _ => Some(check.word(problem)),
        }
    }

    /// A name is ambiguous only if it is declared twice, which is reported there.
    fn choose(&self, _: Reference<'_, Proto>, candidates: &[BindingId]) -> Option<BindingId> {
        candidates.first().copied()
    }

    fn kind(&self, binding: Binding<'_, Proto>) -> Kind {
        match binding.data().meaning {
            Meaning::Package => Kind::Module,
            Meaning::Message | Meaning::Entry => Kind::Type,
            Meaning::Field | Meaning::Oneof | Meaning::Extension => Kind::Field,
            Meaning::Enum => Kind::Enum,
            Meaning::Value => Kind::Variant,
            Meaning::Service => Kind::Interface,
            Meaning::Method => Kind::Method,
        }
    }

    fn noun(&self, (): (), binding: Option<Binding<'_, Proto>>) -> &'static str {
        binding.map_or("name", |binding| match binding.data().meaning {
            Meaning::Package => "package",
            Meaning::Message => "message",
            Meaning::Entry => "map entry",
            Meaning::Oneof => "oneof",
            Meaning::Extension => "extension",
            Meaning::Value => "value",
            Meaning::Service => "service",
            _ => self.kind(binding).as_str(),
        })
    }

    /// A field of a type with such a name would be read as something else.
    fn check_name(&self, binding: Binding<'_, Proto>, name: &str) -> Option<String> {
        let starts_member = || !syntax::words_after("message M { ", &[name]).is_empty();
        let is_keyword = syntax::KEYWORDS.contains(&name) && (name == "stream" || starts_member());
        syntax::as_name(name).filter(|_| !is_keyword || self.kind(binding) == Kind::Field)
    }

    fn rename_rules(&self) -> &dyn RenameRules<Proto> {
        self
    }

    fn assists(&self) -> Assists<Proto> {
        editor::assists()
    }

    fn hover(&self, file: SourceFile<'_, Proto>, offset: TextSize) -> Option<Hover> {
        editor::hover(file, offset)
    }
}

//! The names in Protocol Buffers, by the rules of protoc: proto2, proto3 and editions.

mod binder;
mod check;
mod editor;
mod options;
mod rename;
mod text;

use std::io;
use std::path::Path;

use sympool::Trace;
use sympool::diagnostics::Diagnostic;
use sympool::scope::{Binding, BindingId, Language, Reference, ReferenceId, TextSize};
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

/// What a path must lead to. It is the tag of its last segment, and any other segment has the tag 0.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Type = 1,
    Message,
    Extension,
}

impl Wanted {
    fn from_tag(tag: u32) -> Option<Wanted> {
        let all = [Wanted::Type, Wanted::Message, Wanted::Extension];
        all.into_iter().find(|&wanted| wanted as u32 == tag)
    }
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
        let mut folders: Vec<&String> = self.folders.iter().collect();
        if path.starts_with(WELL_KNOWN) {
            folders.extend(&self.protoc_folder);
        }
        files.search(&folders, path).map(Some)
    }

    fn is_library(&self, name: &str) -> bool {
        let Some(folder) = &self.protoc_folder else { return false };
        Path::new(name).starts_with(Path::new(folder).join(WELL_KNOWN))
    }

    fn check(&self, check: &mut Check<'_, Proto>) {
        check.import_cycles();
        check.defaults();
        check::repeated_imports(check);
        check::ends_of_paths(check);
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
        let Some(binding) = binding else { return "name" };
        match binding.data().meaning {
            Meaning::Package => "package",
            Meaning::Message => "message",
            Meaning::Entry => "map entry",
            Meaning::Oneof => "oneof",
            Meaning::Extension => "extension",
            Meaning::Value => "value",
            Meaning::Service => "service",
            _ => self.kind(binding).as_str(),
        }
    }

    /// A field of a type with such a name would be read as something else.
    fn check_name(&self, binding: Binding<'_, Proto>, name: &str) -> Option<String> {
        let is_keyword = syntax::KEYWORDS.contains(&name)
            && (name == "stream" || !syntax::words_after("message M { ", &[name]).is_empty());
        if is_keyword && self.kind(binding) != Kind::Field {
            return None;
        }
        syntax::as_name(name)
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

//! What a compiler's flags say about one translation unit.

use sympool_diagnostics::Source;

use crate::dialect::Dialect;
use crate::{Compiler, Standard};

/// How to read one unit of a [`Project`](crate::Project). Each method stands for a flag of GCC or Clang.
///
/// ```
/// use std::collections::HashMap;
/// use sympool_c::{Folder, Options, Project};
/// use sympool_diagnostics::Source;
///
/// let project = Project::new(HashMap::from([("lib/size.h".to_owned(), "int a[SIZE];".to_owned())]));
/// let options = Options::new().with_folder(Folder::User, "lib").with_define("SIZE=4");
/// let (text, _) = project.preprocess(&Source::new("main.c", "#include <size.h>"), &options);
/// assert_eq!(text, "int a[ 4 ];\n");
/// ```
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub(crate) standard: Option<Standard>,
    pub(crate) compiler: Compiler,
    pub(crate) is_preprocessed: bool,
    folders: Vec<(Folder, String)>,
    definitions: Vec<String>,
    macro_files: Vec<String>,
    includes: Vec<String>,
    features: Vec<(Feature, bool)>,
}

/// A kind of folder in which headers are looked for. The kinds are searched in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Folder {
    /// `-iquote`: only for `#include "…"`.
    Quoted,
    /// `-I`
    User,
    /// `-F`: `<Kit/a.h>` is `Kit.framework/Headers/a.h`. These are searched among the `User` folders.
    Frameworks,
    /// `-isystem`, and then the compiler's own. Their headers give no warnings.
    System,
    /// `-iframework`. These are searched among the `System` folders.
    SystemFrameworks,
    /// `-idirafter`
    After,
}

/// A part of the language, or a rule for finding headers, that a flag turns on or off, where the compiler's macros
/// do not show it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// `-fms-extensions`: a struct with a tag or a typedef may be an anonymous member. Unless the compiler is GCC,
    /// there are also `__int64`, `__try` and the like.
    Microsoft,
    /// `-ffixed-point`: `_Fract`, `_Accum` and `_Sat`.
    FixedPoint,
    /// `-fasm`: `asm` and `typeof` are keywords.
    GnuKeywords,
    /// `-fshort-enums`
    ShortEnums,
    /// `-trigraphs`
    Trigraphs,
    /// `#include "…"` looks in the folder of its own file first. GCC's `-I-` turns that off.
    OwnFolder,
    /// It then looks in those of the files that include that one, innermost first, as Microsoft's compiler does.
    IncludersFolders,
}

/// What is read before a unit's own text.
pub(crate) enum Preamble {
    Text(Source),
    Macros(String),
    Include(String),
}

impl Options {
    /// No compiler, no folders and the default dialect.
    pub fn new() -> Options {
        Options::default()
    }

    /// Takes the predefined macros, the target and the dialect from a compiler.
    #[must_use]
    pub fn with_compiler(self, compiler: Compiler) -> Options {
        Options { compiler, ..self }
    }

    /// `-std=`. With a compiler, give it the same flag, so that its macros agree.
    #[must_use]
    pub fn with_standard(self, standard: Standard) -> Options {
        Options { standard: Some(standard), ..self }
    }

    /// Turns a feature on or off, whatever the standard and the target imply.
    #[must_use]
    pub fn with_feature(mut self, feature: Feature, is_on: bool) -> Options {
        self.features.push((feature, is_on));
        self
    }

    /// Adds a folder to search, after the others of its kind.
    #[must_use]
    pub fn with_folder(mut self, kind: Folder, path: impl Into<String>) -> Options {
        self.folders.push((kind, path.into()));
        self
    }

    /// `-D`: `NAME`, `NAME=body` or `NAME(x)=body`.
    #[must_use]
    pub fn with_define(mut self, definition: &str) -> Options {
        let (head, body) =
            first_line(definition).split_once('=').unwrap_or((first_line(definition), "1"));
        self.definitions.push(format!("#define {head} {body}"));
        self
    }

    /// `-U`
    #[must_use]
    pub fn with_undefine(mut self, name: &str) -> Options {
        self.definitions.push(format!("#undef {}", first_line(name)));
        self
    }

    /// `-include`: reads a header before the unit.
    #[must_use]
    pub fn with_include(mut self, path: impl Into<String>) -> Options {
        self.includes.push(path.into());
        self
    }

    /// `-imacros`: reads a header before the unit, and keeps only its macros.
    #[must_use]
    pub fn with_macros_of(mut self, path: impl Into<String>) -> Options {
        self.macro_files.push(path.into());
        self
    }

    /// `-fpreprocessed`: takes the text as an [`Analyzer`](crate::Analyzer) does, in the dialect of these options.
    #[must_use]
    pub fn preprocessed(self) -> Options {
        Options { is_preprocessed: true, ..self }
    }

    pub(crate) fn feature(&self, feature: Feature) -> Option<bool> {
        self.features.iter().rfind(|set| set.0 == feature).map(|set| set.1)
    }

    pub(crate) fn folders(&self) -> impl Iterator<Item = (Folder, &str)> {
        self.folders.iter().map(|(kind, path)| (*kind, path.as_str()))
    }

    pub(crate) fn preamble(&self, dialect: &Dialect) -> Vec<Preamble> {
        let predefined =
            self.compiler.predefined().map_or_else(|| dialect.standard_macros(), str::to_owned);
        // Each is a text of its own, so that an open comment in one cannot swallow the next.
        let definitions = self.definitions.iter().map(|line| Source::new("<command line>", line));
        let texts = [Source::new("<built-in>", predefined)]
            .into_iter()
            .chain(definitions)
            .map(Preamble::Text);
        let macro_files = self.macro_files.iter().cloned().map(Preamble::Macros);
        texts
            .chain(macro_files)
            .chain(self.includes.iter().cloned().map(Preamble::Include))
            .collect()
    }
}

impl Folder {
    pub(crate) fn rank(self) -> u8 {
        match self {
            Folder::Quoted => 0,
            Folder::User | Folder::Frameworks => 1,
            Folder::System | Folder::SystemFrameworks => 2,
            Folder::After => 3,
        }
    }

    pub(crate) fn is_system(self) -> bool {
        self.rank() >= Folder::System.rank()
    }

    pub(crate) fn is_framework(self) -> bool {
        matches!(self, Folder::Frameworks | Folder::SystemFrameworks)
    }
}

fn first_line(text: &str) -> &str {
    text.split(['\n', '\r']).next().unwrap_or(text)
}

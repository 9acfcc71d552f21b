//! A small language with modules, as a [`FrontEnd`].
//!
//! ```text
//! package shapes;                // shares its public names with the package's other files
//! import "colours.mini";         // all its public names; `pub import` passes them on
//! import "maths.mini" as maths;
//! use maths.pi as half_turn;
//! use circle.*;                  // all the public names of a module
//!
//! pub mod circle {
//!     let turn = half_turn;      // private to the module
//!     pub fn arc(radius) { print(radius, turn); }
//! }
//! circle.arc(2);
//! ```

mod parser;
mod token;

use std::io;

use sympool::diagnostics::Diagnostic;
use sympool::scope::{Binding, Builder, Declaration, Language, TextRange};
use sympool::workspace::{Assists, Binder, Check, FrontEnd, Kind, Locator, Signature};
use sympool::{Pool, Predefined, Trace};

/// The language, with its one setting.
#[derive(Clone, Debug, Default)]
pub struct Mini {
    /// Where to look for an import that is not beside its file.
    pub library: Option<String>,
}

/// What opened a scope.
#[derive(Clone, Copy, Debug, PartialEq, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum ScopeKind {
    File,
    Package,
    Module,
    Function,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, Hash, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Meaning {
    Module,
    Function { parameters: u32 },
    Parameter,
    Value,
}

/// What the check needs of a call.
#[derive(Debug, Trace)]
pub struct Call {
    /// Where its function is named.
    callee: TextRange,
    arguments: u32,
}

impl Language for Mini {
    type Namespace = ();
    type ScopeKind = ScopeKind;
    type Data = Meaning;
}

impl FrontEnd for Mini {
    type Language = Mini;
    type Tree = Vec<Call>;
    const NAME: &str = "mini";
    const EXTENSIONS: &[&str] = &["mini"];
    const ROOT: ScopeKind = ScopeKind::File;
    const KEYWORDS: Predefined =
        Predefined::new(&["as", "fn", "import", "let", "mod", "package", "pub", "use"]);

    fn bind(&self, file: Binder<'_, Mini>) -> Self::Tree {
        parser::parse(file)
    }

    fn locate(&self, path: &str, files: &mut Locator<'_>) -> io::Result<Option<String>> {
        let near = files.beside(path)?;
        match &self.library {
            Some(library) if !files.exists(&near) => files.under(library, path).map(Some),
            _ => Ok(Some(near)),
        }
    }

    fn builtins(&self, names: &mut Builder<'_, Mini>, pool: &mut Pool) {
        let print =
            Declaration::new((), pool.intern("print"), TextRange::default(), Meaning::Value);
        names.declare(print.exported()).expect("it is the only builtin");
    }

    fn check(&self, check: &mut Check<'_, Mini>) {
        check.defaults();
        let file = check.file();
        for &Call { callee, arguments } in check.tree() {
            if let Some(reference) = file.symbols().reference_at(callee.start())
                && let Ok(binding) = reference.binding()
                && let Meaning::Function { parameters } = *binding.data()
                && parameters != arguments
            {
                let message =
                    format!("the number of arguments is {arguments}, and should be {parameters}");
                let error = Diagnostic::error("argument-count", message);
                check.report(error.with_primary(file.source().span(callee), ""));
            }
        }
    }

    fn assists(&self) -> Assists<Mini> {
        let mut assists = Assists::default();
        assists.write_import = Some(|_, _, path| Some(format!("import \"{path}\";")));
        assists.signatures = Some(Signature::at);
        assists
    }

    fn kind(&self, binding: Binding<'_, Mini>) -> Kind {
        match binding.data() {
            Meaning::Module => Kind::Module,
            Meaning::Function { .. } => Kind::Function,
            Meaning::Parameter => Kind::Parameter,
            Meaning::Value => Kind::Constant,
        }
    }
}

//! `check`, `symbols` and `lsp` for JavaScript.

use sympool::scope::{Builder, Declaration, TextRange};
use sympool::workspace::{Binder, FrontEnd, Locator};
use sympool_languages::javascript::binder::{self, JavaScript, Kind, Namespace, range};

const GLOBALS: &str = include_str!("../javascript/globals.txt");

struct Modules;

impl FrontEnd for Modules {
    type Language = JavaScript;
    type Tree = ();
    const NAME: &str = "javascript";
    const EXTENSIONS: &[&str] = &["js", "mjs"];
    const SKIPPED_FOLDERS: &[&str] = &["node_modules"];
    const ROOT: Kind = Kind::Function;

    fn bind(&self, mut file: Binder<'_, Self>) {
        let (memory, kind) = (Default::default(), oxc_span::SourceType::mjs());
        let parsed = oxc_parser::Parser::new(&memory, file.source.text(), kind).parse();
        for error in &parsed.diagnostics {
            let at = error.labels.first().map_or(0, |label| label.offset());
            file.syntax_error(TextRange::empty(at.into()), error.message.clone());
        }
        let mut locate = |path: &str, span| file.imports.add(path, range(span));
        binder::bind(file.names, |name| file.pool.intern(name), &mut locate, &parsed.program);
    }

    fn locate(&self, path: &str, files: &mut Locator<'_>) -> std::io::Result<Option<String>> {
        path.starts_with(['.', '/']).then(|| files.beside(path)).transpose()
    }

    fn builtins(&self, names: &mut Builder<'_, JavaScript>, pool: &mut sympool::Pool) {
        for name in GLOBALS.split_whitespace().map(|name| pool.intern(name)) {
            let global = Declaration::new(Namespace::Value, name, TextRange::default(), ());
            let _ = names.declare(global.exported());
        }
    }
}

fn main() -> std::process::ExitCode {
    sympool::tool::main(Modules)
}

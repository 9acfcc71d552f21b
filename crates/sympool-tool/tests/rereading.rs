//! What is worked out late must not be misled by a file that has changed meanwhile, nor wait for itself.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_scope::Language;
use sympool_tool::clap::{self, Parser};
use sympool_tool::{Command, Console, OutputFlags};
use sympool_workspace::{Binder, Check, FrontEnd, SourceFile, Workspace};

/// A file is one name, which nothing declares.
#[derive(Default)]
struct Word {
    /// A file that is written anew whenever a file is bound.
    rewritten: Option<PathBuf>,
    /// The texts that the check of programs was given.
    texts: Arc<Mutex<Vec<String>>>,
}

impl Language for Word {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for Word {
    type Language = Word;
    type Tree = ();
    const NAME: &str = "word";
    const EXTENSIONS: &[&str] = &["word"];
    const ROOT: () = ();

    fn bind(&self, mut file: Binder<'_, Word>) {
        let name = file.pool.intern(file.source.text());
        file.names.refer_later((), name, TextRange::default());
        if let Some(path) = &self.rewritten {
            fs::write(path, "new").unwrap();
        }
    }

    fn check(&self, check: &mut Check<'_, Word>) {
        check.file().diagnostics();
        check.defaults();
    }

    fn check_programs(&self, roots: &[SourceFile<'_, Word>]) -> Vec<Diagnostic> {
        self.texts.lock().unwrap().push(roots[0].source().text().to_owned());
        Vec::new()
    }
}

#[derive(clap::Args)]
struct Flags {}

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Command<Flags>,
    #[command(flatten)]
    output: OutputFlags,
}

#[test]
fn check_starts_again_if_a_file_changes_before_it_is_quoted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.word");
    fs::write(&path, "old").unwrap();
    let texts = Arc::default();
    let word = Word { rewritten: Some(path.clone()), texts: Arc::clone(&texts) };

    let arguments = Arguments::parse_from(["word", "check", path.to_str().unwrap()]);
    arguments.command.run(word, &mut Console::new(&arguments.output, true)).unwrap();
    assert_eq!(texts.lock().unwrap().last().unwrap(), "new");
}

#[test]
fn a_check_may_ask_for_the_diagnostics_of_its_own_file() {
    let mut workspace = Workspace::new(Word::default());
    for number in 0..40 {
        workspace.open(Source::new(number.to_string(), "missing"));
    }
    workspace.update(&std::collections::HashMap::new());
    assert_eq!(workspace.file("7").unwrap().diagnostics().len(), 1);
}

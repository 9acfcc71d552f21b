//! The C that `cargo xtask corpus` gathered.

use std::fs;
use std::path::PathBuf;

use logos::Logos;
use sympool::c::Kind;
use walkdir::WalkDir;

/// The path of a file or folder of the corpus, such as `sqlite/sqlite3.c`.
pub fn path(part: &str) -> PathBuf {
    crate::root().join("target/corpus").join(part)
}

/// The Linux tree, or a note that it was not gathered.
pub fn linux() -> Option<PathBuf> {
    let tree = Some(path("linux")).filter(|tree| tree.exists());
    if tree.is_none() {
        println!("skipping Linux: run `cargo xtask corpus --linux` first");
    }
    tree
}

pub const SQLITE: &str = "sqlite3.c";
pub const DRIVERS: &str = "drivers/net";

/// A body of C source.
pub struct Corpus {
    pub name: &'static str,
    pub files: Vec<String>,
    /// How many rounds give a steady median in reasonable time.
    pub rounds: usize,
}

impl Corpus {
    /// sqlite3.c, and Linux's drivers/net if it was gathered.
    pub fn all() -> Vec<Corpus> {
        [Some(Corpus::sqlite()), linux().map(|_| Corpus::drivers())].into_iter().flatten().collect()
    }

    pub fn sqlite() -> Corpus {
        Corpus::read(SQLITE, "sqlite/sqlite3.c", 31)
    }

    pub fn preprocessed_sqlite() -> Corpus {
        let text = fs::read_to_string(crate::preprocessed::sqlite()).expect("it was just written");
        Corpus { name: "preprocessed SQLite", files: vec![text], rounds: 31 }
    }

    pub fn drivers() -> Corpus {
        Corpus::read(DRIVERS, "linux/drivers/net", 7)
    }

    /// All of a folder, to be checked and not timed.
    pub fn folder(name: &'static str) -> Corpus {
        Corpus::read(name, name, 1)
    }

    pub fn bytes(&self) -> usize {
        self.files.iter().map(String::len).sum()
    }

    /// The identifiers and keywords in source order, as slices of the source.
    pub fn identifiers(&self) -> Vec<&str> {
        let tokens = self
            .files
            .iter()
            .flat_map(|text| Kind::lexer(text).spanned().map(move |token| (text, token)));
        tokens
            .filter(|(_, (kind, _))| *kind == Ok(Kind::Identifier))
            .map(|(text, (_, span))| &text[span])
            .collect()
    }

    fn read(name: &'static str, part: &str, rounds: usize) -> Corpus {
        let entries = WalkDir::new(path(part)).sort_by_file_name().into_iter();
        let files = entries
            .map(|entry| entry.expect("the corpus is there: run `cargo xtask corpus`").into_path())
            .filter(|path| {
                path.extension().is_some_and(|extension| extension == "c" || extension == "h")
            })
            .map(|path| {
                String::from_utf8_lossy(&fs::read(path).expect("the corpus is readable"))
                    .into_owned()
            });
        Corpus { name, files: files.collect(), rounds }
    }
}

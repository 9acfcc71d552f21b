//! The C that `cargo xtask corpus` gathered.

use std::fs;
use std::path::PathBuf;

use walkdir::WalkDir;

/// The path of a file or folder of the corpus, such as `sqlite/sqlite3.c`.
pub fn path(part: &str) -> PathBuf {
    crate::root().join("target/corpus").join(part)
}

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
        let mut all = vec![Corpus::read("sqlite3.c", "sqlite/sqlite3.c", 31)];
        if path("linux").exists() {
            all.push(Corpus::read("drivers/net", "linux/drivers/net", 5));
        } else {
            println!("skipping Linux drivers/net: run `cargo xtask corpus --linux` first");
        }
        all
    }

    pub fn bytes(&self) -> usize {
        self.files.iter().map(String::len).sum()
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

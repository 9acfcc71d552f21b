//! What the `.gitignore` files in and around a folder leave out.

use std::path::Path;
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::read_source;

pub(crate) const FILE_NAME: &str = ".gitignore";

/// These mark the top of a checkout. They hold old copies of files, in their own formats.
pub(crate) const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

/// A longer file of rules is passed over, like one that cannot be read.
const MAX_LEN: usize = 1 << 20;

/// The rules that hold in one folder.
#[derive(Clone, Default)]
pub(crate) struct Ignores {
    /// Those of the outermost folder come first.
    rules: Vec<Arc<Gitignore>>,
    pub(crate) is_in_checkout: bool,
}

impl Ignores {
    /// The rules of the folders around a real one, up to the top of its checkout. It gives `None` if they leave that
    /// folder out.
    pub(crate) fn around(folder: &Path) -> Option<Ignores> {
        let mut ignores = Ignores::default();
        let ancestors: Vec<&Path> = folder.ancestors().collect();
        let Some(top) = ancestors.iter().position(|it| is_checkout(it)) else {
            return Some(ignores);
        };
        ignores.is_in_checkout = true;
        for depth in (1..=top).rev() {
            ignores.add_rules_of(ancestors[depth]);
            if ignores.leaves_out(ancestors[depth - 1], true) {
                return None;
            }
        }
        Some(ignores)
    }

    /// No rule from outside a checkout holds in it.
    pub(crate) fn at_top_of_checkout() -> Ignores {
        Ignores { rules: Vec::new(), is_in_checkout: true }
    }

    /// Git passes over the lines that it cannot make sense of, and so does this.
    pub(crate) fn add_rules_of(&mut self, folder: &Path) {
        let path = folder.join(FILE_NAME);
        // Reading a pipe would hang.
        let Some(Ok(source)) = path.is_file().then(|| read_source(&path, MAX_LEN)) else { return };
        let mut builder = GitignoreBuilder::new(folder);
        for line in source.text().lines() {
            let _ = builder.add_line(None, line);
        }
        self.rules.extend(builder.build().ok().map(Arc::new));
    }

    /// The nearest rule decides.
    pub(crate) fn leaves_out(&self, path: &Path, is_folder: bool) -> bool {
        let mut matches = self.rules.iter().rev().map(|rules| rules.matched(path, is_folder));
        matches!(matches.find(|found| !found.is_none()), Some(Match::Ignore(_)))
    }
}

pub(crate) fn is_checkout(folder: &Path) -> bool {
    VERSION_CONTROL.iter().any(|name| folder.join(name).exists())
}

//! Between the real path of a file, which is its identity, and the path by which a person knows it.

use std::fs;
use std::path::{self, Component, Path, PathBuf};

use rustc_hash::FxHashMap;
use sympool_workspace::path_to_name;

/// Whether the real path of a file has its name as it was spelled. Elsewhere the system may put right its case.
pub(crate) const KEEPS_CASE: bool = cfg!(target_os = "linux");

/// A longer path is not resolved a step at a time, which recurses.
const MAX_STEPPED_LEN: usize = 512;

/// How a person has spelled some folders, by their real paths.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Spellings(FxHashMap<PathBuf, PathBuf>);

impl Spellings {
    /// A folder keeps its first spelling. It tells whether this is the first.
    pub(crate) fn add(&mut self, real: PathBuf, spelled: &Path) -> bool {
        let before = self.0.len();
        self.0.entry(real).or_insert_with(|| spelled.to_owned());
        self.0.len() > before
    }

    /// A real path, from the nearest folder around it that has a spelling.
    pub(crate) fn spell(&self, real: &Path) -> PathBuf {
        let from = |folder: &Path| Some(self.0.get(folder)?.join(real.strip_prefix(folder).ok()?));
        real.ancestors().skip(1).find_map(from).unwrap_or_else(|| real.to_owned())
    }
}

/// Follows links as far as the path exists, so that a file keeps its name once it is created.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    let path = path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let resolved = path.ancestors().find_map(|ancestor| {
        Some(fs::canonicalize(ancestor).ok()?.join(path.strip_prefix(ancestor).ok()?))
    });
    let real = without_dots(resolved.as_deref().unwrap_or(&path));
    if cfg!(windows) && real.to_str().is_some() {
        // A name lacks the prefix that Windows gives a real path.
        return path_to_name(&real).replace('/', r"\").into();
    }
    real
}

/// The same, by way of the real path of its folder. The last step is no link if `is_real` says so.
pub(crate) fn real_path_by(
    path: &Path,
    real_folder: impl FnOnce(&Path) -> PathBuf,
    is_real: impl FnOnce(&Path) -> bool,
) -> PathBuf {
    let is_simple = KEEPS_CASE && path.as_os_str().len() <= MAX_STEPPED_LEN;
    let Some(folder) = path.parent().filter(|_| is_simple) else { return real_path(path) };
    match path.components().next_back() {
        Some(Component::Normal(name)) => {
            let real = real_folder(folder).join(name);
            if is_real(&real) || !real.is_symlink() { real } else { real_path(path) }
        }
        Some(Component::ParentDir) => {
            let mut real = real_folder(folder);
            real.pop();
            real
        }
        _ => real_path(path),
    }
}

pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for component in path.components().filter(|&component| component != Component::CurDir) {
        match (component, short.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = short.pop(),
            (Component::ParentDir, Some(Component::RootDir)) => {}
            _ => short.push(component),
        }
    }
    short
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_step_up_leaves_the_folder_that_a_link_leads_to() {
        let top = tempfile::tempdir().unwrap();
        let top = real_path(top.path());
        fs::create_dir_all(top.join("outer/inner")).unwrap();
        std::os::unix::fs::symlink("outer/inner", top.join("link")).unwrap();
        for (path, real) in
            [("link/..", "outer"), ("link/../..", ""), ("outer/missing/..", "outer")]
        {
            assert_eq!(real_path_by(&top.join(path), real_path, |_| false), top.join(real));
        }
        assert_eq!(real_path_by("/..".as_ref(), real_path, |_| false), Path::new("/"));
    }

    #[test]
    fn dots_go_unless_they_lead_out() {
        for (path, short) in [("./a/../b/./c", "b/c"), ("a/../../b", "../b"), ("/../a", "/a")] {
            assert_eq!(without_dots(path.as_ref()), Path::new(short));
        }
    }
}

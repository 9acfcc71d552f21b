//! The paths that an import might write for a file.

use std::borrow::Cow;
use std::path::Path;

/// A path as the name of a file. That has `/` on every system, so a language needs to know no other separator.
///
/// ```
/// let path = std::path::Path::new("art").join("main.ops");
/// assert_eq!(sympool_workspace::path_to_name(&path), "art/main.ops");
/// ```
pub fn path_to_name(path: &Path) -> String {
    with_slashes(&path.to_string_lossy()).into_owned()
}

/// The last segment, then the last two, and so on.
pub(crate) fn tails(name: &str) -> impl Iterator<Item = &str> {
    name.rmatch_indices('/').map(|(slash, _)| &name[slash + 1..]).chain([name])
}

pub(crate) fn relative_path(importer: &str, target: &str) -> String {
    let mut folders: Vec<&str> = importer.split('/').collect();
    folders.pop();
    let segments: Vec<&str> = target.split('/').collect();
    let shared = folders.iter().zip(&segments[..segments.len() - 1]).take_while(|(a, b)| a == b);
    let shared = shared.count();
    "../".repeat(folders.len() - shared) + &segments[shared..].join("/")
}

pub(crate) fn with_slashes(name: &str) -> Cow<'_, str> {
    if cfg!(windows) { from_windows(name).into() } else { name.into() }
}

/// Windows gives real paths with a prefix that no editor shows, and after which `/` and `..` mean nothing.
fn from_windows(path: &str) -> String {
    let plain = match path.strip_prefix(r"\\?\UNC\") {
        Some(share) => &format!("//{share}"),
        None => path.strip_prefix(r"\\?\").unwrap_or(path),
    };
    plain.replace('\\', "/")
}

pub(crate) fn last_segment(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}

/// The last segment, without its extension.
pub(crate) fn stem(path: &str) -> &str {
    let name = last_segment(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

#[test]
fn a_path_of_windows_loses_its_verbatim_prefix() {
    let names = [r"\\?\C:\a", r"\\?\UNC\host\share\a", r"C:\a"].map(from_windows);
    assert_eq!(names, ["C:/a", "//host/share/a", "C:/a"]);
}

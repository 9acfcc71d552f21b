//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The path that a URI names on this machine. `untitled:` and other schemes name none.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    let rest = rest.split(['?', '#']).next().filter(|_| scheme.eq_ignore_ascii_case("file"))?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    path.starts_with('/').then(|| from_bytes(percent_decode_str(path).collect()))?
}

pub(crate) fn from_path(path: &Path) -> String {
    format!("file://{}", percent_encode(&to_bytes(path), ESCAPED))
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(unix)]
fn to_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_vec()
}

/// A URI has a `/` before the drive letter.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    Some(String::from_utf8(bytes).ok()?[1..].into())
}

#[cfg(not(unix))]
fn to_bytes(path: &Path) -> Vec<u8> {
    format!("/{}", path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/"))
        .into_bytes()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_local_file_gives_its_path() {
        for uri in
            ["file:///a%20b/%C3%a9+", "FILE://localhost/a%20b/%c3%a9%2B", "file:/a%20b/%C3%A9+#x"]
        {
            assert_eq!(to_path(uri), Some("/a b/é+".into()));
        }
        assert_eq!([to_path("untitled:/a"), to_path("file://elsewhere/a")], [None, None]);
        assert_eq!(from_path(&to_path("file:///%FF%23").unwrap()), "file:///%FF%23");
    }
}

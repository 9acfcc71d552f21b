//! Between URIs and paths.
//!
//! A URI stays the string that the client sent. Editors leave brackets, spaces and accents unescaped, which a strict
//! parser refuses.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// How paths are written. It is a value so that each kind can be tested on any system.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Unix,
    Windows,
}

const HERE: Style = if cfg!(windows) { Style::Windows } else { Style::Unix };

/// The scheme in lower case, and the path if the rest names one on this machine.
pub(crate) fn parse(uri: &str) -> (String, Option<PathBuf>) {
    let (scheme, rest) = uri.split_once(':').unwrap_or_default();
    (scheme.to_ascii_lowercase(), decode(scheme, rest, HERE).and_then(from_bytes))
}

/// The path of a `file:` URI.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, path) = parse(uri);
    path.filter(|_| scheme == "file")
}

/// The `file:` URI of an absolute path.
pub fn path_to_uri(path: &Path) -> String {
    encode(path.as_os_str().as_encoded_bytes(), HERE)
}

/// The path in what follows a scheme.
fn decode(scheme: &str, rest: &str, style: Style) -> Option<Vec<u8>> {
    let rest: Vec<u8> = percent_decode_str(rest.split(['?', '#']).next()?).collect();
    let (host, path) = match rest.strip_prefix(b"//") {
        Some(rest) => rest.split_at(rest.iter().position(|&byte| byte == b'/')?),
        None => (&[][..], &rest[..]),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case(b"localhost");
    if style == Style::Unix {
        return (is_local && path.starts_with(b"/")).then(|| path.to_vec());
    }
    let whole = match (host, path) {
        // Editors disagree on the case of the drive, and on how many slashes come before it.
        (_, [b'/', drive, b':', rest @ ..] | [drive, b':', rest @ ..]) if is_local => {
            [&[drive.to_ascii_uppercase(), b':'], rest].concat()
        }
        ([drive, b':'], rest) => [&[drive.to_ascii_uppercase(), b':'], rest].concat(),
        (_, [b'/', ..]) if is_local => path.to_vec(),
        _ if is_local => return None,
        _ => [b"//", host, path].concat(),
    };
    // To look at a share is to connect to its host, and that of `vscode-vfs://github/` is none.
    if whole.starts_with(b"//") && !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    Some(whole.into_iter().map(|byte| if byte == b'/' { b'\\' } else { byte }).collect())
}

fn encode(path: &[u8], style: Style) -> String {
    if style == Style::Unix {
        return format!("file://{}", percent_encode(path, ESCAPED));
    }
    let path: Vec<u8> = path.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect();
    match &path[..] {
        [drive, b':', rest @ ..] => {
            format!("file:///{}:{}", char::from(*drive), percent_encode(rest, ESCAPED))
        }
        [b'/', b'/', ..] => format!("file:{}", percent_encode(&path, ESCAPED)),
        _ => format!("file://{}", percent_encode(&path, ESCAPED)),
    }
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    String::from_utf8(bytes).ok().map(PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str, style: Style) -> Option<String> {
        let (scheme, rest) = uri.split_once(':').unwrap();
        decode(scheme, rest, style).map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn every_spelling_of_a_unix_file_gives_its_path() {
        for uri in [
            "file:///a%20b/%5B%C3%a9+%25%5D",
            "FILE://localhost/a%20b/[%c3%a9%2B%25]",
            "file:/a b/[é+%]#x",
            "git:/a%20b/[é+%25]?%7B%22ref%22%3A%22~%22%7D",
        ] {
            assert_eq!(path(uri, Style::Unix).unwrap(), "/a b/[é+%]", "{uri}");
        }
        assert_eq!(
            ["untitled:a", "file://elsewhere/a"].map(|it| path(it, Style::Unix)),
            [None, None]
        );
        assert_eq!(
            encode(&decode("file", "///%FF%23", Style::Unix).unwrap(), Style::Unix),
            "file:///%FF%23"
        );
    }

    #[test]
    fn every_spelling_of_a_drive_or_a_share_gives_its_path() {
        for uri in [
            "file:///c%3A/a%20b/c",
            "file:///C:/a%20b/c",
            "file://c:/a b/c",
            "file:/c:/a%20b/c",
            "file:c:/a%20b/c",
            r"file:///C:\a b\c",
            "file://localhost/c%3a/a%20b/c",
        ] {
            assert_eq!(path(uri, Style::Windows).unwrap(), r"C:\a b\c", "{uri}");
        }
        for uri in ["file://host/share/a", "file:////host/share/a"] {
            assert_eq!(path(uri, Style::Windows).unwrap(), r"\\host\share\a", "{uri}");
        }
        assert_eq!(
            ["untitled:Untitled-1", "vscode-vfs://github/a/b"].map(|it| path(it, Style::Windows)),
            [None, None]
        );
        assert_eq!(path("file:///a/b", Style::Windows).unwrap(), r"\a\b");
        assert_eq!(encode(br"\a\b", Style::Windows), "file:///a/b");
        assert_eq!(encode(br"C:\a b\c", Style::Windows), "file:///C:/a%20b/c");
        assert_eq!(encode(br"\\host\share\a", Style::Windows), "file://host/share/a");
    }
}

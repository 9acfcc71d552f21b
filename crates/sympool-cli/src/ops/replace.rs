//! Giving a file new content, and changing nothing else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// The whole new content is on the disk before the old is touched, so no failure loses the text.
///
/// A copy that can be given all that the file has takes its place in one step. If the file has other hard links, or an
/// owner or attributes that we cannot give, it is overwritten instead, and the copy stays until that has worked.
///
/// It fails if the file no longer holds `old`, as when an editor has saved it since it was read.
pub(super) fn replace(path: &Path, old: &[u8], content: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let metadata = target.metadata()?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or not a regular file"));
    }
    let mut original = File::options().write(true).open(&target)?;
    let mut copy =
        NamedTempFile::with_prefix_in(".sympool-fmt-", target.parent().unwrap_or(&target))?;
    copy.write_all(content)?;
    let is_alike = make_alike(copy.as_file(), &original, &metadata).is_ok();
    copy.as_file().sync_all()?;
    if fs::read(&target)? != old {
        return Err(io::Error::other("it has changed since it was read"));
    }
    if is_alike {
        return copy.persist(&target).map(drop).map_err(|failed| failed.error);
    }
    let written = original.write_all(content).and_then(|()| original.set_len(content.len() as u64));
    written.and_then(|()| original.sync_all()).or_else(|error| {
        let (_, kept) = copy.keep()?;
        Err(io::Error::other(format!("{error}; its whole text is in {}", kept.display())))
    })
}

#[cfg(target_os = "linux")]
fn make_alike(copy: &File, original: &File, metadata: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    if metadata.nlink() > 1 {
        return Err(io::ErrorKind::Unsupported.into());
    }
    // The copy may have inherited an access control list from its folder.
    copy.list_xattr()?.try_for_each(|name| match original.get_xattr(&name)? {
        Some(_) => Ok(()),
        None => copy.remove_xattr(name),
    })?;
    for name in original.list_xattr()? {
        copy.set_xattr(&name, &original.get_xattr(&name)?.unwrap_or_default())?;
    }
    // A change of owner clears some of the permissions.
    fchown(copy, Some(metadata.uid()), Some(metadata.gid()))?;
    copy.set_permissions(metadata.permissions())
}

/// Other systems have access control lists and streams that are not among the extended attributes.
#[cfg(not(target_os = "linux"))]
fn make_alike(_: &File, _: &File, _: &Metadata) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_since_it_was_read_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ops");
        fs::write(&path, "saved meanwhile").unwrap();
        let error = replace(&path, b"as it was read", b"formatted").unwrap_err();
        assert_eq!(error.to_string(), "it has changed since it was read");
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved meanwhile");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

//! Writing files that must not be there yet.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::Failure;

/// Creates files, given by their paths in a folder and their texts, and any folders on the way. It writes over nothing.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// use sympool_tool::create_files;
///
/// create_files(folder, &[("src/main.tiny", "fn main() {}")])?;
/// assert!(create_files(folder, &[("README.md", ""), ("src/main.tiny", "")]).is_err());
/// assert!(!folder.join("README.md").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// When something is at one of the paths, and then it writes no file. Or when writing fails.
pub fn create_files(
    folder: &Path,
    files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
) -> Result<(), Failure> {
    for (name, _) in files {
        ensure_absent(&folder.join(name))?;
    }
    for (name, _) in files {
        if let Some(parent) = folder.join(name).parent() {
            fs::create_dir_all(parent).map_err(|error| Failure::file("create", parent, error))?;
        }
    }
    for (name, text) in files {
        let path = folder.join(name);
        create(&path, text.as_ref()).map_err(|error| Failure::file("create", &path, error))?;
    }
    Ok(())
}

/// A link counts as there, even if it leads nowhere.
pub(crate) fn ensure_absent(path: &Path) -> Result<(), Failure> {
    if path.symlink_metadata().is_ok() {
        return Err(Failure::file("create", path, "it is there already"));
    }
    Ok(())
}

fn create(path: &Path, text: &[u8]) -> io::Result<()> {
    File::create_new(path)?.write_all(text)
}

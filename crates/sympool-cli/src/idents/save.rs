//! Saving an image without losing a file.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use sympool::{ImageError, Pool};

/// More than it takes to tell an image from any other file.
const START_LEN: u64 = 64;

/// `is_whole` says that every input could be read, and `has_input` that there was any.
pub(super) fn save(pool: &Pool, path: &Path, is_whole: bool, has_input: bool) -> io::Result<()> {
    // An empty file, a device and a pipe have nothing to lose.
    if let Some(old) = fs::metadata(path).ok().filter(|old| old.is_file() && old.len() > 0) {
        if !is_image(path)? {
            return Err(io::Error::other("a file is there that is no image of a pool"));
        }
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        if !is_whole {
            return Err(io::Error::other("not every file could be read, so the old image is kept"));
        }
        if !has_input {
            return Err(io::Error::other("no file was found, so the old image is kept"));
        }
    }
    pool.save(path)
}

/// One that is damaged or of another version counts.
fn is_image(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(START_LEN).read_to_end(&mut start)?;
    Ok(!matches!(Pool::builder().load_image(&start), Err(ImageError::NotAnImage)))
}

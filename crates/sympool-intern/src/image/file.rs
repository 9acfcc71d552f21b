//! Images on disk.

use alloc::format;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use std::fs::{self, File};
use std::hash::RandomState;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{HEADER_BYTES, Header, ImageError};
use crate::{Pool, PoolBuilder};

impl Pool {
    /// Writes the pool's [image](Pool::to_image) to a file, atomically: a reader finds the old file or the new one,
    /// even after a crash. An old file's permissions are kept, and a symbolic link is followed. Like
    /// `fs::write`, it replaces a file of any kind.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("names.pool");
    /// let mut pool = Pool::new();
    /// let alpha = pool.intern("alpha");
    /// pool.save(&path)?;
    /// assert_eq!(Pool::builder().load(&path)?.resolve(alpha), "alpha");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be written. The old one is then untouched.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        replace_file(path.as_ref(), &self.to_image())
    }
}

impl PoolBuilder {
    /// Makes a pool with these settings and the names of a [saved](Pool::save) one.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`load_image`](PoolBuilder::load_image).
    pub fn load(self, path: impl AsRef<Path>) -> Result<Pool, ImageError> {
        self.load_image(&read_image(path.as_ref())?)
    }
}

/// Reads the header first, so that a huge or endless file of another kind is refused at once.
fn read_image(path: &Path) -> Result<Vec<u8>, ImageError> {
    let mut file = File::open(path)?;
    let mut image = Vec::new();
    (&mut file).take(HEADER_BYTES as u64).read_to_end(&mut image)?;
    // One byte more than is left shows whether the file goes on.
    let wanted = Header::read(&image)?.image_bytes() - HEADER_BYTES as u64 + 1;
    let size = usize::try_from(wanted.min(file.metadata()?.len())).unwrap_or(usize::MAX);
    image.try_reserve_exact(size).map_err(io::Error::from)?;
    file.take(wanted).read_to_end(&mut image)?;
    Ok(image)
}

fn replace_file(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        // Renaming over a device or a pipe would destroy it.
        Ok(old) if !old.is_file() => return fs::write(path, content),
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let temporary =
        target.with_file_name(format!(".sympool-{:016x}.tmp", RandomState::new().hash_one(())));
    let file = File::create_new(&temporary)?;
    let result = write_durably(file, content, old).and_then(|()| fs::rename(&temporary, &target));
    if result.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    result
}

/// The file gets the permissions of the one that it is to replace, and is closed.
fn write_durably(mut file: File, content: &[u8], old: Option<fs::Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    file.write_all(content)?;
    file.sync_all()
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    core::iter::successors(Some(path.to_path_buf()), next)
        .take(MAX_LINKS + 1)
        .last()
        .unwrap_or_default()
}

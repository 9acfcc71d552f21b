//! Numbered blobs in SQLite, which gives each reader a view that no writer changes.
//!
//! Nothing that is read is trusted until its hash has been checked. So there is no need to wait for the disk: what a
//! loss of power spoils is found to be damaged.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub(super) use xxhash_rust::xxh3::xxh3_64 as hash;

/// The database, and what SQLite keeps beside it. One that is damaged is removed, so no other file may have its name.
const FILES: [&str; 4] = [
    "sympool-index.db",
    "sympool-index.db-wal",
    "sympool-index.db-shm",
    "sympool-index.db-journal",
];
const LOCK: &str = "sympool-index.lock";
const IGNORE: &str = ".gitignore";

/// The id of the blob that names all others.
const ROOT: i64 = 0;

/// A reader waits only while another process opens, closes or mends the database.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) struct Database(Connection);

/// What it takes to read a blob.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Blob {
    pub(super) id: i64,
    hash: u64,
}

/// The right to write. The system takes it back from a process that is killed.
pub(super) struct Lock {
    _file: File,
}

pub(super) fn damage() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "it is damaged")
}

pub(super) fn is_damage(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::InvalidData
}

impl Lock {
    /// It makes the folder if need be, and calls `before_waiting` if another has the lock.
    pub(super) fn take(folder: &Path, before_waiting: impl FnOnce()) -> io::Result<Lock> {
        refuse_links(folder)?;
        if !folder.exists() {
            fs::create_dir_all(folder)?;
            fs::write(folder.join(IGNORE), "*\n")?;
        }
        let file = File::options().create(true).append(true).read(true).open(folder.join(LOCK))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) => {
                before_waiting();
                file.lock()?;
            }
        }
        Ok(Lock { _file: file })
    }
}

impl Database {
    /// A view of it as it is now, if there is one.
    pub(super) fn open_to_read(folder: &Path) -> io::Result<Option<Database>> {
        refuse_links(folder)?;
        if !folder.join(FILES[0]).exists() {
            return Ok(None);
        }
        Database::open(folder, OpenFlags::empty(), "BEGIN").map(Some)
    }

    /// The caller has the [`Lock`].
    pub(super) fn open_to_write(folder: &Path) -> io::Result<Database> {
        let setup = "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; \
                     CREATE TABLE IF NOT EXISTS blobs (id INTEGER PRIMARY KEY, data BLOB NOT NULL)";
        Database::open(folder, OpenFlags::SQLITE_OPEN_CREATE, setup)
    }

    fn open(folder: &Path, more: OpenFlags, setup: &str) -> io::Result<Database> {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX | more;
        let connection =
            Connection::open_with_flags(std::path::absolute(folder.join(FILES[0]))?, flags)
                .map_err(translate)?;
        connection.busy_timeout(PATIENCE).map_err(translate)?;
        // The file may have come with a project, so it may not run anything.
        for code in
            [DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW]
        {
            connection.set_db_config(code, false).map_err(translate)?;
        }
        connection.execute_batch("PRAGMA synchronous = OFF").map_err(translate)?;
        connection.execute_batch(setup).map_err(translate)?;
        Ok(Database(connection))
    }

    /// The caller has the [`Lock`].
    pub(super) fn remove(folder: &Path) -> io::Result<()> {
        for name in FILES {
            match fs::remove_file(folder.join(name)) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => {}
            }
        }
        Ok(())
    }

    /// The root and its hash, once one was written.
    pub(super) fn root(&self) -> io::Result<Option<(Vec<u8>, u64)>> {
        let Some(mut bytes) = self.row(ROOT, <[u8]>::to_vec)? else { return Ok(None) };
        let stored = u64::from_le_bytes(*bytes.last_chunk().ok_or_else(damage)?);
        bytes.truncate(bytes.len() - size_of::<u64>());
        if hash(&bytes) == stored { Ok(Some((bytes, stored))) } else { Err(damage()) }
    }

    /// Lends a blob's bytes to `read`.
    pub(super) fn read<T>(
        &self,
        blob: Blob,
        read: impl FnOnce(&[u8]) -> Option<T>,
    ) -> io::Result<T> {
        let checked = |bytes: &[u8]| if hash(bytes) == blob.hash { read(bytes) } else { None };
        self.row(blob.id, checked)?.flatten().ok_or_else(damage)
    }

    pub(super) fn read_value<T: DeserializeOwned>(&self, blob: Blob) -> io::Result<T> {
        self.read(blob, |bytes| postcard::from_bytes(bytes).ok())
    }

    /// No reader sees it before a root names it.
    pub(super) fn add(&self, bytes: &[u8]) -> io::Result<Blob> {
        let mut insert =
            self.0.prepare_cached("INSERT INTO blobs (data) VALUES (?)").map_err(translate)?;
        Ok(Blob { id: insert.insert([bytes]).map_err(translate)?, hash: hash(bytes) })
    }

    /// Many small writes are quicker as one.
    pub(super) fn together<T>(&self, write: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let transaction = self.0.unchecked_transaction().map_err(translate)?;
        let result = write()?;
        transaction.commit().map_err(translate)?;
        Ok(result)
    }

    /// Removes what an update has added that never came to its end.
    pub(super) fn remove_after(&self, last: i64) -> io::Result<()> {
        self.0.execute("DELETE FROM blobs WHERE id > ?", [last]).map(drop).map_err(translate)
    }

    /// Writes the root, and removes the blobs that it no longer names, as one step.
    pub(super) fn commit(
        &self,
        mut root: Vec<u8>,
        unused: impl Iterator<Item = i64>,
    ) -> io::Result<()> {
        root.extend(hash(&root).to_le_bytes());
        self.together(|| {
            let mut delete = self.0.prepare("DELETE FROM blobs WHERE id = ?").map_err(translate)?;
            for id in unused {
                delete.execute([id]).map_err(translate)?;
            }
            self.0
                .execute("REPLACE INTO blobs VALUES (?, ?)", (ROOT, root))
                .map(drop)
                .map_err(translate)
        })
    }

    fn row<T>(&self, id: i64, read: impl FnOnce(&[u8]) -> T) -> io::Result<Option<T>> {
        let mut select =
            self.0.prepare_cached("SELECT data FROM blobs WHERE id = ?").map_err(translate)?;
        select
            .query_row([id], |row| Ok(read(row.get_ref(0)?.as_blob().unwrap_or_default())))
            .optional()
            .map_err(translate)
    }
}

/// Our statements are right, so one that is refused has met another table than ours.
fn translate(error: rusqlite::Error) -> io::Error {
    use ErrorCode::*;
    match error.sqlite_error_code() {
        Some(
            DatabaseCorrupt | NotADatabase | Unknown | ConstraintViolation | TypeMismatch | TooBig,
        )
        | None => damage(),
        Some(_) => io::Error::other(error),
    }
}

/// A project could bring links with it, to have some other file written.
fn refuse_links(folder: &Path) -> io::Result<()> {
    for name in FILES.into_iter().chain([LOCK]) {
        if folder.join(name).symlink_metadata().is_ok_and(|it| !it.is_file()) {
            return Err(io::Error::other(format!("{name} is not a regular file")));
        }
    }
    Ok(())
}

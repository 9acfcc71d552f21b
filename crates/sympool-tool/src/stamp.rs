//! Telling that a file or a folder has changed, without reading it.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    modified: Option<SystemTime>,
    len: u64,
    pub(crate) is_read_only: bool,
    /// On Unix: the device and the inode, when that was changed, and its links.
    node: (u64, u64),
    node_changed: (i64, i64),
    links: u64,
}

impl Stamp {
    pub(crate) fn at(path: &Path) -> Option<Stamp> {
        path.metadata().ok().as_ref().map(Stamp::of)
    }

    /// Whether any later change must show in the stamp. A write in the same tick of the file system's clock as the last
    /// leaves the time as it is. Where times have no fraction, a tick can be two seconds.
    pub(crate) fn is_settled(self, now: SystemTime) -> bool {
        self.modified.is_some_and(|modified| {
            let since_1970 = modified.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
            let tick = Duration::from_millis(if since_1970.subsec_nanos() > 0 { 20 } else { 2000 });
            now.duration_since(modified).unwrap_or_else(|ahead| ahead.duration()) >= tick
        })
    }

    /// What all the hard links to the file at a path have in common, if it has several.
    #[cfg(not(windows))]
    pub(crate) fn shared_node(self, _: &Path) -> Option<(u64, u64)> {
        (self.links > 1).then_some(self.node)
    }

    /// Windows tells this only of a file that is open, which takes too long for each stamp.
    #[cfg(windows)]
    pub(crate) fn shared_node(self, path: &Path) -> Option<(u64, u64)> {
        let file = winapi_util::file::information(std::fs::File::open(path).ok()?).ok()?;
        (file.number_of_links() > 1).then(|| (file.volume_serial_number(), file.file_index()))
    }

    pub(crate) fn of(metadata: &Metadata) -> Stamp {
        #[cfg(unix)]
        let (node, node_changed, links) = {
            use std::os::unix::fs::MetadataExt;
            (
                (metadata.dev(), metadata.ino()),
                (metadata.ctime(), metadata.ctime_nsec()),
                metadata.nlink(),
            )
        };
        #[cfg(not(unix))]
        let (node, node_changed, links) = Default::default();
        Stamp {
            modified: metadata.modified().ok(),
            len: metadata.len(),
            is_read_only: metadata.permissions().readonly(),
            node,
            node_changed,
            links,
        }
    }
}

//! A loader that keeps no text, and reads a file again if a check or a diagnostic needs it.

use std::hash::BuildHasher;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxBuildHasher;
use sympool_diagnostics::Source;
use sympool_workspace::Loader;

use crate::Disk;

/// A file may change before it is read again. Its text is then blank, and all that came of this loader is void. So
/// nothing may be shown before [`has_lost_text`](Forgetful::has_lost_text) is asked, and no text be read after that.
#[derive(Debug)]
pub(crate) struct Forgetful {
    disk: Arc<Disk>,
    has_lost_text: Arc<AtomicBool>,
}

impl Forgetful {
    pub(crate) fn new(disk: Arc<Disk>) -> Forgetful {
        Forgetful { disk, has_lost_text: Arc::default() }
    }

    pub(crate) fn has_lost_text(&self) -> bool {
        self.has_lost_text.load(Ordering::Relaxed)
    }
}

impl Loader for Forgetful {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.disk.locate(importer, path)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        self.disk.load(name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.disk.load_bytes(name)
    }

    fn exists(&self, name: &str) -> bool {
        self.disk.exists(name)
    }

    fn set_aside(&self, source: &mut Source) {
        let (disk, has_lost_text) = (Arc::clone(&self.disk), Arc::clone(&self.has_lost_text));
        let name = source.name().to_owned();
        let (len, hash) = (source.text().len(), FxBuildHasher.hash_one(source.text()));
        source.forget_text(move || match disk.load(&name) {
            Ok(again) if FxBuildHasher.hash_one(again.text()) == hash => again.text().to_owned(),
            _ => {
                has_lost_text.store(true, Ordering::Relaxed);
                " ".repeat(len)
            }
        });
    }
}

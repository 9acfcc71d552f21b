//! The loader for a program that must stand alone.

use std::io;

use sympool_diagnostics::Source;
use sympool_workspace::Loader;

/// The loader that loads nothing, so that a program cannot reach outside its own text.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoImports;

impl Loader for NoImports {
    fn load(&self, _: &str) -> io::Result<Source> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "the host allows no imports"))
    }
}

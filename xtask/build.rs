//! Lists the manual's pages for src/manual.rs, so that a new page cannot go untested.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pages = vec![root.join("README.md")];
    // A packaged copy of this crate has no manual beside it.
    if let Ok(entries) = fs::read_dir(root.join("docs")) {
        println!("cargo::rerun-if-changed=../docs");
        for entry in entries {
            pages.push(entry?.path());
        }
    }
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    let modules = pages.iter().filter_map(|page| {
        let name = page.file_stem()?.to_str()?.to_lowercase().replace('-', "_");
        Some(format!("#[cfg(doctest)]\n#[doc = include_str!({page:?})]\nmod {name} {{}}\n"))
    });
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("pages.rs"), modules.collect::<String>())
}

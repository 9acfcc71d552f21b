//! Lists the manual's pages for src/manual.rs, so that a new page cannot go untested.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../docs");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pages = vec![PathBuf::from("README.md")];
    for entry in fs::read_dir(root.join("crates"))? {
        pages.push(Path::new("crates").join(entry?.file_name()).join("README.md"));
    }
    let mut folders = vec![PathBuf::from("docs")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder))? {
            let path = folder.join(entry?.file_name());
            if root.join(&path).is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(path);
            }
        }
    }
    let mut code = format!("#[cfg(test)]\nconst PAGES: &[&str] = &{pages:?};\n");
    for page in pages {
        let name = page.with_extension("").to_string_lossy().to_lowercase();
        let (name, page) = (name.replace(['/', '\\', '-'], "_"), root.join(page));
        code += &format!("#[cfg(doctest)]\n#[doc = include_str!({page:?})]\nmod {name} {{}}\n");
    }
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("pages.rs"), code)
}

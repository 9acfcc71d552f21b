//! Each folder of the source uses only those that `lib.rs` lists before it.

use std::fs;
use std::path::{Path, PathBuf};

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(source_files(&path));
        } else {
            files.push(path);
        }
    }
    files
}

#[test]
fn no_floor_imports_from_above() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let floors: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut imports = 0;
    for (height, floor) in floors.iter().enumerate() {
        let mut files = source_files(&source.join(floor));
        files.push(source.join(format!("{floor}.rs")));
        for file in files {
            let text = fs::read_to_string(&file).unwrap();
            // The docs may link to anything.
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                for path in line.split("crate::").skip(1) {
                    let used = path.split([':', ')']).next().unwrap();
                    assert!(floors[..=height].contains(&used), "{}: {line}", file.display());
                    imports += 1;
                }
            }
        }
    }
    assert!(imports > 100, "{imports}");
}

//! The JavaScript that `cargo xtask languages` fetches from npm.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use oxc_allocator::Allocator;
use oxc_parser::{Parser, ParserReturn};
use oxc_span::SourceType;
use walkdir::WalkDir;

pub struct Script {
    pub path: PathBuf,
    pub text: String,
    pub is_module: bool,
    /// The index among its set of each file that it imports.
    pub imports: HashMap<String, usize>,
}

impl Script {
    pub fn new(path: PathBuf, text: String, is_module: bool) -> Script {
        Script { path, text, is_module, imports: HashMap::new() }
    }

    pub fn parse<'a>(&'a self, allocator: &'a Allocator) -> ParserReturn<'a> {
        let kind = if self.is_module { SourceType::mjs() } else { SourceType::cjs() };
        let parsed = Parser::new(allocator, &self.text, kind).parse();
        assert!(parsed.diagnostics.is_empty(), "oxc cannot parse {}", self.path.display());
        parsed
    }

    pub fn place(&self, offset: u32) -> String {
        format!("{}:{}", self.path.display(), self.text[..offset as usize].split('\n').count())
    }
}

pub fn typescript() -> Result<Script> {
    read("typescript/lib/typescript.js", false)
}

/// Files that each hold a whole library.
pub fn bundles() -> Result<[Script; 3]> {
    Ok([typescript()?, read("three/build/three.module.js", true)?, read("vue/dist/vue.js", false)?])
}

/// The modules of lodash-es and three, which import one another.
pub fn modules() -> Result<Vec<Script>> {
    let mut scripts = Vec::new();
    for package in ["lodash-es", "three/src"] {
        for entry in WalkDir::new(folder().join(package)).sort_by_file_name() {
            let path = entry?.into_path();
            if path.extension().is_some_and(|extension| extension == "js") {
                scripts.push(read(path, true)?);
            }
        }
    }
    let indices: HashMap<PathBuf, usize> =
        scripts.iter().map(|script| script.path.clone()).zip(0..).collect();
    for script in &mut scripts {
        let allocator = Allocator::default();
        let requests = script.parse(&allocator).module_record.requested_modules;
        let imports = requests.keys().filter_map(|request| {
            let path = script.path.with_file_name(request.as_str()).canonicalize().ok()?;
            Some((request.to_string(), *indices.get(&path)?))
        });
        script.imports = imports.collect();
    }
    Ok(scripts)
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/corpus/npm")
}

fn read(path: impl AsRef<Path>, is_module: bool) -> Result<Script> {
    let path = folder().join(path);
    let text =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(Script::new(path.canonicalize()?, text, is_module))
}

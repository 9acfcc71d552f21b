//! `sympool new`. The doc comments of the flags are the help text.

use std::path::{self, Path, PathBuf};

use clap::Args;
use serde_json::json;
use sympool::tool::{Console, Failure, create_files};

/// The language's name in the template, in the names of files too.
const PLACEHOLDER: &str = "mylang";

macro_rules! template {
    ($name:literal) => {
        ($name, include_str!(concat!("../template/", $name)))
    };
}

const FILES: [(&str, &str); 10] = [
    (".gitignore", include_str!("../template/gitignore")),
    template!("README.md"),
    template!("sample/main.mylang"),
    template!("sample/shapes.mylang"),
    template!("src/main.rs"),
    template!("src/mylang.grammar"),
    template!("tests/editor/completion.mylang"),
    template!("tests/editor/completion.mylang.snap"),
    template!("tests/projects/names.mylang"),
    template!("tests/projects/names.mylang.snap"),
];

/// As for a crate.
const MAX_NAME_LEN: usize = 64;

#[derive(Debug, Args)]
pub(crate) struct NewOptions {
    /// The folder to write. Its last part names the crate, the program, the language and its extension
    #[arg(value_name = "NAME")]
    folder: PathBuf,
    /// Depend on this version of sympool [default: that of this program]
    #[arg(long, conflicts_with_all = ["path", "git"])]
    version: Option<String>,
    /// Depend on the checkout of sympool in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// Depend on the git repository of sympool at this URL
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// The commit or tag of that repository
    #[arg(long, requires = "git")]
    rev: Option<String>,
}

pub(crate) fn run(options: &NewOptions, console: &mut Console) -> Result<(), Failure> {
    let name = language_name(&options.folder)?;
    // Under its own name, cargo would leave the template out of our package.
    let manifest = format!(
        include_str!("../template/Cargo.toml.in"),
        name = name,
        sympool = options.source_of("sympool")?,
        snapshot = options.source_of("sympool-snapshot")?,
    );
    let mut files = vec![("Cargo.toml".to_owned(), manifest)];
    for (path, text) in FILES {
        files.push((path.replace(PLACEHOLDER, &name), text.replace(PLACEHOLDER, &name)));
    }
    create_files(&options.folder, &files)?;
    console.note(&format!("in {}, try `cargo run -- check sample`", options.folder.display()));
    Ok(())
}

impl NewOptions {
    /// The keys of a dependency that say where it comes from. A string of JSON is one of TOML too.
    fn source_of(&self, package: &str) -> Result<String, Failure> {
        if let Some(checkout) = &self.path {
            let refuse = |cause: &str| Failure::file("depend on", checkout, cause);
            let checkout = path::absolute(checkout).map_err(|error| refuse(&error.to_string()))?;
            let folder = checkout.join("crates").join(package);
            if !folder.join("Cargo.toml").is_file() {
                return Err(refuse("it is not the top of a checkout of sympool"));
            }
            let folder = folder.to_str().ok_or_else(|| refuse("its path is not Unicode"))?;
            return Ok(format!("path = {}", json!(folder)));
        }
        Ok(match (&self.git, &self.rev) {
            (Some(url), Some(rev)) => format!("git = {}, rev = {}", json!(url), json!(rev)),
            (Some(url), None) => format!("git = {}", json!(url)),
            (None, _) => {
                let version = self.version.as_deref().unwrap_or(env!("CARGO_PKG_VERSION"));
                format!("version = {}", json!(version))
            }
        })
    }
}

fn language_name(folder: &Path) -> Result<String, Failure> {
    let whole = path::absolute(folder).map_err(|error| Failure::file("create", folder, error))?;
    let name = whole.file_name().unwrap_or_default().to_string_lossy().into_owned();
    match fault_in(&name) {
        Some(cause) => Err(Failure::new(format!("`{name}` cannot name a language: {cause}"))),
        None => Ok(name),
    }
}

fn fault_in(name: &str) -> Option<&'static str> {
    let is_allowed = |each: char| matches!(each, 'a'..='z' | '0'..='9' | '-' | '_');
    if !name.starts_with(|first: char| first.is_ascii_lowercase()) || !name.chars().all(is_allowed)
    {
        return Some("start with one of a to z, and go on with those, digits, `-` and `_`");
    }
    if name.len() > MAX_NAME_LEN {
        return Some("a crate's name has at most 64 characters");
    }
    let is_port = name.len() == 4
        && (name.starts_with("com") || name.starts_with("lpt"))
        && name.ends_with(|last: char| last.is_ascii_digit());
    if is_port || matches!(name, "con" | "prn" | "aux" | "nul") {
        return Some("Windows has a device of that name");
    }
    match name {
        "build" | "deps" | "examples" | "incremental" => Some("cargo has a folder of that name"),
        "snap" => Some("that is the extension of snapshots"),
        _ if name == "sympool" || name.starts_with("sympool-") => {
            Some("sympool's crates have such names")
        }
        _ => None,
    }
}

//! An extension for VS Code. All that comes from the language goes into JSON, and the client reads it from there.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde_json::{Value, json};

use super::profile::Profile;
use super::textmate;
use crate::Failure;
use crate::new_files::{create_files, ensure_absent};

const GRAMMAR: &str = "syntax.tmLanguage.json";
const CONFIGURATION: &str = "language-configuration.json";

pub(super) fn create(profile: &Profile, folder: &Path, bundles: bool) -> Result<(), Failure> {
    let mut files = vec![
        ("package.json", pretty(&manifest(profile))),
        ("extension.js", include_str!("vscode/extension.js").to_owned()),
        ("README.md", include_str!("vscode/README.md").replace("LANGUAGE", &profile.id)),
        (".gitignore", "node_modules/\nserver/\n*.vsix\n".to_owned()),
        (".vscodeignore", ".gitignore\n*.vsix\n".to_owned()),
    ];
    files.extend(lexical_files(profile)?);
    let server = bundled_server(profile, folder);
    if bundles {
        ensure_absent(&server)?;
    }
    create_files(folder, &files)?;
    if bundles { copy_program(&server) } else { Ok(()) }
}

/// The other files are the author's by now.
pub(super) fn update(profile: &Profile, folder: &Path, bundles: bool) -> Result<(), Failure> {
    if !folder.join(GRAMMAR).is_file() {
        return Err(Failure::file("update", folder, "it has no extension that this command wrote"));
    }
    for (name, text) in lexical_files(profile)? {
        let path = folder.join(name);
        fs::write(&path, text).map_err(|error| Failure::file("write", &path, error))?;
    }
    let server = bundled_server(profile, folder);
    if bundles || server.exists() { copy_program(&server) } else { Ok(()) }
}

fn lexical_files(profile: &Profile) -> Result<[(&'static str, String); 2], Failure> {
    let grammar = textmate::grammar(profile)?;
    Ok([(GRAMMAR, pretty(&grammar)), (CONFIGURATION, pretty(&configuration(profile)))])
}

fn bundled_server(profile: &Profile, folder: &Path) -> PathBuf {
    folder.join("server").join(format!("{}{}", profile.program, env::consts::EXE_SUFFIX))
}

fn copy_program(to: &Path) -> Result<(), Failure> {
    let copy = || -> io::Result<()> {
        let from = env::current_exe()?;
        // Copying a file onto itself would empty it.
        if fs::canonicalize(to).ok() != Some(fs::canonicalize(&from)?) {
            fs::create_dir_all(to.parent().unwrap_or(to))?;
            fs::copy(from, to)?;
        }
        Ok(())
    };
    copy().map_err(|error| Failure::file("copy this program to", to, error))
}

fn manifest(profile: &Profile) -> Value {
    let id = &profile.id;
    let extensions: Vec<String> = profile.extensions.iter().map(|it| format!(".{it}")).collect();
    json!({
        "name": id,
        "displayName": profile.name,
        "description": format!("Colours, errors, completion and rename for {}", profile.name),
        "version": "0.1.0",
        "publisher": id,
        "categories": ["Programming Languages"],
        "engines": { "vscode": "^1.82.0" },
        "main": "extension.js",
        "extensionKind": ["workspace"],
        "activationEvents": [],
        "capabilities": {
            "untrustedWorkspaces": {
                "supported": "limited",
                "description": "The server starts once you trust the folder, whose settings can name any program.",
            },
            "virtualWorkspaces": { "supported": "limited", "description": "The server reads imports from the disk." },
        },
        "contributes": {
            "languages": [
                { "id": id, "aliases": [profile.name], "extensions": extensions, "configuration": CONFIGURATION },
            ],
            "grammars": [{ "language": id, "scopeName": format!("source.{id}"), "path": GRAMMAR }],
            "commands": [
                { "command": format!("{id}-server.restart"), "category": id, "title": "Restart the Server" },
            ],
            "configuration": { "title": profile.name, "properties": settings(profile) },
        },
        "server": { "program": profile.program, "command": profile.command },
        "scripts": { "package": "vsce package --allow-missing-repository --skip-license" },
        "dependencies": { "vscode-languageclient": "^9.0.1" },
        "devDependencies": { "@vscode/vsce": "^3.6.0" },
    })
}

/// They have a section of their own, since the server is sent all of the language's.
fn settings(profile: &Profile) -> Value {
    let key = |name: &str| format!("{}-server.{name}", profile.id);
    json!({
        key("path"): {
            "type": "string",
            "default": "",
            "scope": "machine-overridable",
            "description": "The server's program. By default it is the one in the extension, or else the one on the PATH.",
        },
        key("flags"): {
            "type": "array",
            "items": { "type": "string" },
            "default": profile.flags,
            "description": "Flags with which to start the server.",
        },
        key("trace.server"): {
            "type": "string",
            "enum": ["off", "messages", "verbose"],
            "default": "off",
            "description": "How much of the traffic with the server to show in the Output view.",
        },
    })
}

fn configuration(profile: &Profile) -> Value {
    let brackets = profile.brackets();
    let (mut closing, mut surrounding) = (Vec::new(), Vec::new());
    for (open, close) in &brackets {
        closing.push(json!({ "open": open, "close": close }));
        surrounding.push(json!([open, close]));
    }
    for quote in profile.quotes.chars() {
        closing.push(json!({ "open": quote, "close": quote, "notIn": ["string", "comment"] }));
        surrounding.push(json!([quote, quote]));
    }
    let mut comments = json!({});
    if let Some(start) = profile.line_comment {
        comments["lineComment"] = json!(start);
    }
    if let Some(ends) = profile.block_comment {
        comments["blockComment"] = json!(ends);
    }
    // JavaScript refuses most other escapes of signs.
    let signs: String =
        profile.signs_in_names.bytes().map(|sign| format!("\\x{sign:02X}")).collect();
    json!({
        "comments": comments,
        "brackets": brackets,
        "autoClosingPairs": closing,
        "surroundingPairs": surrounding,
        "wordPattern": { "pattern": format!(r"[\p{{L}}\p{{N}}{signs}]+"), "flags": "u" },
    })
}

fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}

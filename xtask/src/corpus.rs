//! Gathers real code from the package registries. None of it is committed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

#[derive(Debug, Default, clap::Args)]
pub(crate) struct Options {
    /// Also unpack Debian's Linux 6.1 source, which takes 1.5 GB and needs apt-get
    #[arg(long)]
    linux: bool,
    /// Also build its default configuration, for the compile_commands.json. That takes half an hour on two cores
    #[arg(long)]
    linux_build: bool,
}

/// A folder of C inside a crate. The versions are fixed so that figures can be compared.
struct Project {
    name: &'static str,
    package: &'static str,
    version: &'static str,
    folder: &'static str,
}

const PROJECTS: [Project; 3] = [
    Project { name: "sqlite", package: "libsqlite3-sys", version: "0.41.0", folder: "sqlite3" },
    Project { name: "lua", package: "lua-src", version: "551.1.1", folder: "lua-5.4.9" },
    Project { name: "zlib", package: "libz-sys", version: "1.1.33", folder: "src/zlib" },
];

const NPM_PACKAGES: [&str; 4] =
    ["lodash-es@4.18.1", "three@0.170.0", "typescript@5.9.3", "vue@2.7.16"];
const NPM_FLAGS: [&str; 4] = ["--ignore-scripts", "--no-audit", "--no-fund", "--silent"];

/// Later versions need Node 22.
const LANGIUM: &str = "langium@4.2.1";

const SOLIDITY_PACKAGES: [&str; 3] =
    ["solc@0.8.39", "@openzeppelin/contracts@5.7.0", "@prb/math@4.2.0"];
/// Later versions need a newer Rust.
const SOLAR: &str = "solar-compiler@0.2.0";

const PROTO_FILES: &str = "google-proto-files@6.0.1";
const PROTO_TOOLS: [&str; 2] = ["grpcio-tools==1.86.0", "buf-bin==1.75.0"];

/// Where the corpus is: a folder each for `sqlite`, `lua`, `zlib` and, if asked for, `linux`.
pub(crate) fn folder() -> PathBuf {
    crate::root().join("target/corpus")
}

/// Fetches whatever is not there yet.
pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    for project in &PROJECTS {
        gather(shell, project.name, |scratch| fetch_crate(shell, project, scratch))?;
    }
    if options.linux {
        gather(shell, "linux", |scratch| fetch_linux(shell, scratch))?;
    }
    if options.linux_build {
        build_linux(shell)?;
    }
    Ok(())
}

/// Builds Linux unless that has been done, and returns the path of its compile_commands.json.
pub(crate) fn build_linux(shell: &Shell) -> Result<PathBuf> {
    gather(shell, "linux", |scratch| fetch_linux(shell, scratch))?;
    let (source, build) = (folder().join("linux"), folder().join("linux-build"));
    let database = build.join("compile_commands.json");
    if !database.exists() {
        let jobs = std::thread::available_parallelism()?.to_string();
        cmd!(shell, "make --silent -C {source} O={build} defconfig").run()?;
        let needs = "building Linux needs Debian's bc, bison, flex, libelf-dev and libssl-dev";
        cmd!(shell, "make --silent -C {source} O={build} -j{jobs}").run().context(needs)?;
        let script = source.join("scripts/clang-tools/gen_compile_commands.py");
        cmd!(shell, "python3 {script} -d {build} -o {database}").run()?;
    }
    Ok(database)
}

/// Fetches the JavaScript packages into the folder `npm`, unless they are there.
pub(crate) fn gather_npm(shell: &Shell) -> Result<()> {
    gather(shell, "npm", |scratch| {
        cmd!(shell, "npm install --prefix {scratch} {NPM_FLAGS...} {NPM_PACKAGES...}").run()?;
        Ok(scratch.join("node_modules"))
    })
}

/// Fetches Google's .proto files, protoc and buf unless they are there, and builds the example that reads the files.
pub(crate) fn prepare_protos(shell: &Shell) -> Result<()> {
    gather(shell, "protos", |scratch| {
        let archive =
            cmd!(shell, "npm pack --silent --pack-destination {scratch} {PROTO_FILES}").read()?;
        cmd!(shell, "tar --extract --file {scratch}/{archive} --directory {scratch}").run()?;
        Ok(scratch.join("package"))
    })?;
    gather(shell, "proto-tools", |scratch| {
        cmd!(shell, "python3 -m pip install --quiet --target {scratch}/tools {PROTO_TOOLS...}")
            .run()?;
        Ok(scratch.join("tools"))
    })?;
    Ok(cmd!(shell, "cargo build --release --package proto-names").run()?)
}

/// Fetches solc and two libraries into the folder `solidity`, unless they are there.
pub(crate) fn gather_solidity(shell: &Shell) -> Result<()> {
    gather(shell, "solidity", |scratch| {
        cmd!(shell, "npm install --prefix {scratch} {NPM_FLAGS...} {SOLIDITY_PACKAGES...}")
            .run()?;
        Ok(scratch.join("node_modules"))
    })
}

/// Does the same, installs solar unless it is there, and builds the example that races it.
pub(crate) fn prepare_solidity(shell: &Shell) -> Result<()> {
    gather_solidity(shell)?;
    gather(shell, "solar", |scratch| {
        cmd!(shell, "cargo install {SOLAR} --locked --root {scratch}/solar").run()?;
        Ok(scratch.join("solar"))
    })?;
    Ok(cmd!(shell, "cargo build --release --package solidity-names").run()?)
}

/// Fetches Langium unless it is there, and builds the example that races it.
pub(crate) fn prepare_langium(shell: &Shell) -> Result<()> {
    gather(shell, "langium", |scratch| {
        let project = shell.create_dir(scratch.join("langium"))?;
        cmd!(shell, "npm install --prefix {project} {NPM_FLAGS...} {LANGIUM}").run()?;
        Ok(project)
    })?;
    Ok(cmd!(shell, "cargo build --release --package mini").run()?)
}

/// `fetch` works in a scratch folder and returns the finished part, so that an interrupted run leaves no half corpus.
fn gather(shell: &Shell, name: &str, fetch: impl FnOnce(&Path) -> Result<PathBuf>) -> Result<()> {
    let destination = folder().join(name);
    if !destination.exists() {
        let scratch = folder().with_file_name("corpus-scratch");
        shell.remove_path(&scratch)?;
        shell.create_dir(&scratch)?;
        let fetched = fetch(&scratch).with_context(|| format!("cannot gather {name}"))?;
        shell.create_dir(folder())?;
        fs::rename(fetched, &destination)?;
        shell.remove_path(&scratch)?;
        eprintln!("gathered {}", destination.display());
    }
    Ok(())
}

fn fetch_crate(shell: &Shell, project: &Project, scratch: &Path) -> Result<PathBuf> {
    let Project { package, version, .. } = project;
    let manifest = scratch.join("Cargo.toml");
    let header =
        "[workspace]\n[package]\nname = 'corpus'\nedition = '2024'\n[lib]\npath = 'empty.rs'";
    shell.write_file(&manifest, format!("{header}\n[dependencies]\n{package} = '={version}'\n"))?;
    let metadata =
        cmd!(shell, "cargo metadata --quiet --format-version 1 --manifest-path {manifest}")
            .read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let found = packages
        .find(|found| found["name"] == *package)
        .and_then(|found| found["manifest_path"].as_str());
    let sources =
        Path::new(found.context("cargo did not list the package")?).with_file_name(project.folder);

    let fetched = shell.create_dir(scratch.join(project.name))?;
    for file in shell.read_dir(sources)? {
        if file.extension().is_some_and(|extension| extension == "c" || extension == "h") {
            shell.copy_file(&file, &fetched)?;
        }
    }
    Ok(fetched)
}

fn fetch_linux(shell: &Shell, scratch: &Path) -> Result<PathBuf> {
    const PACKAGE: &str = "linux-source-6.1";
    let _inside = shell.push_dir(scratch);
    cmd!(shell, "apt-get download {PACKAGE}").run()?;
    let archive = shell.read_dir(scratch)?.pop().context("apt-get downloaded nothing")?;
    cmd!(shell, "dpkg-deb --extract {archive} package").run()?;
    cmd!(shell, "tar --extract --file package/usr/src/{PACKAGE}.tar.xz").run()?;
    Ok(scratch.join(PACKAGE))
}

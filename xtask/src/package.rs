//! Packages the crates, and uses them from outside the checkout as a user would.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{PushDir, Shell, cmd};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The macros that the tutorial does not use.
const OUTSIDE_TEST: &str = r#"
sympool::predefined! { mod keyword { IF = "if" } }

#[derive(sympool::Trace)]
struct Roots(Vec<sympool::Symbol>);

#[test]
fn macros() {
    let mut pool = sympool::Pool::with_predefined(keyword::ALL);
    let roots = Roots(vec![pool.intern("kept")]);
    pool.intern("freed");
    assert_eq!(pool.purge(&roots).freed, 1);
    assert_eq!(&pool[keyword::IF], sympool::quark!("if").as_str());
}
"#;

pub(crate) fn run(shell: &Shell) -> Result<()> {
    let root = crate::root();
    // Cargo would verify against what it unpacked on an earlier run, if the version is the same. All is built below.
    cmd!(shell, "cargo package --no-verify").run()?;

    let outside = shell.create_temp_dir()?;
    let _outside = shell.push_dir(outside.path());
    // What was built from an earlier package of the same version could be taken for current.
    shell.remove_path(root.join("target/outside"))?;
    let _target = shell.push_env("CARGO_TARGET_DIR", root.join("target/outside"));
    shell.copy_file(root.join("rust-toolchain.toml"), ".")?;
    shell.copy_file(root.join("test_data/ops/shapes.json"), ".")?;

    let url = format!("file://{}", root.display());
    cmd!(shell, "cargo install --git {url} sympool-cli --debug --root from-git").run()?;
    check_binary(shell, &outside.path().join("from-git"))?;
    check_new_language(shell, &outside.path().join("from-git"), "by-git", &["--git", &url])?;

    unpack_as_registry(shell, &root)?;
    cmd!(shell, "cargo install --path sympool-cli-{VERSION} --debug --root from-package").run()?;
    check_binary(shell, &outside.path().join("from-package"))?;
    check_new_language(shell, &outside.path().join("from-package"), "by-version", &[])?;
    check_tutorial(shell, &root)?;
    check_protocol_buffers(shell, &root)
}

/// Makes the packaged crates stand in for the published ones.
fn unpack_as_registry(shell: &Shell, root: &Path) -> Result<()> {
    let mut patches = String::from("[patch.crates-io]\n");
    for folder in shell.read_dir(root.join("crates"))? {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let archive = root.join(format!("target/package/{name}-{VERSION}.crate"));
        cmd!(shell, "tar --extract --file {archive}").run()?;
        writeln!(patches, "{name}.path = '{name}-{VERSION}'")?;
    }
    Ok(shell.write_file(".cargo/config.toml", patches)?)
}

fn check_binary(shell: &Shell, prefix: &Path) -> Result<()> {
    let calls = cmd!(shell, "{prefix}/bin/sympool run shapes.json").read()?;
    ensure!(calls.contains("circle("), "the installed binary printed {calls:?}");
    let explanation = cmd!(shell, "{prefix}/bin/sympool explain unknown-value").read()?;
    ensure!(explanation.contains("unknown-value"), "the installed binary printed {explanation:?}");
    Ok(())
}

fn check_new_language(shell: &Shell, prefix: &Path, name: &str, flags: &[&str]) -> Result<()> {
    cmd!(shell, "{prefix}/bin/sympool new {name} {flags...}").run()?;
    let _inside = shell.push_dir(name);
    let tests = cmd!(shell, "cargo test --quiet").env("INSTA_UPDATE", "no").read()?;
    ensure!(tests.contains(" 1 passed"), "the tests of a new language printed {tests:?}");
    let warnings = cmd!(shell, "cargo run --quiet -- check sample").read_stderr()?;
    ensure!(warnings.is_empty(), "a new language and its sample gave {warnings:?}");
    Ok(())
}

/// Starts a crate as the tutorial says, and moves the shell there.
fn new_crate<'a>(shell: &'a Shell, name: &str) -> Result<PushDir<'a>> {
    let inside = shell.push_dir(shell.create_dir(name)?);
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n\
         [dependencies]\nserde = {{ version = '1', features = ['derive'] }}\n\
         sympool = {{ version = '{VERSION}', features = ['grammar', 'tool'] }}\n\
         [dev-dependencies]\nsympool-snapshot = '{VERSION}'\n"
    );
    shell.write_file("Cargo.toml", manifest)?;
    Ok(inside)
}

fn check_protocol_buffers(shell: &Shell, root: &Path) -> Result<()> {
    let _inside = new_crate(shell, "proto-names")?;
    copy_folder(shell, &root.join("examples/proto-names/src"), Path::new("src"))?;
    shell.write_file("item.proto", "syntax = 'proto3'; package shop; message Item {}")?;
    let order = "syntax = 'proto3'; import 'item.proto'; message Order { shop.Itme item = 1; }";
    shell.write_file("order.proto", order)?;
    let errors =
        cmd!(shell, "cargo run --quiet -- check order.proto").ignore_status().read_stderr()?;
    ensure!(errors.contains("a similar name exists: `Item`"), "proto-names printed {errors:?}");
    Ok(())
}

fn copy_folder(shell: &Shell, from: &Path, to: &Path) -> Result<()> {
    shell.create_dir(to)?;
    for path in shell.read_dir(from)? {
        if path.is_dir() {
            copy_folder(shell, &path, &to.join(path.strip_prefix(from)?))?;
        } else {
            shell.copy_file(path, to)?;
        }
    }
    Ok(())
}

fn check_tutorial(shell: &Shell, root: &Path) -> Result<()> {
    let _inside = new_crate(shell, "tiny")?;
    copy_folder(shell, &root.join("examples/tiny/src"), Path::new("src"))?;
    shell.write_file("tests/outside.rs", OUTSIDE_TEST)?;
    let fixture = "//- a.tiny\nfn f(width) { widht; } //~ ERROR unresolved-name\n";
    shell.write_file("tests/projects/typo.tiny", fixture)?;
    shell.write_file("tests/editor/hover.tiny", "fn <|>f() {} //~ HOVER\n")?;
    shell.write_file("sound.tiny", "fn f(width) { f(width); }")?;
    cmd!(shell, "cargo run --quiet -- check sound.tiny").run()?;

    let test = |update: &str| cmd!(shell, "cargo test --quiet").env("INSTA_UPDATE", update);
    ensure!(
        test("no").ignore_stdout().ignore_stderr().run().is_err(),
        "the test passed with no snapshot"
    );
    test("always").run()?;
    let snapshot = shell.read_file("tests/projects/typo.tiny.snap")?;
    ensure!(snapshot.contains("cannot find `widht`"), "the snapshot is {snapshot:?}");
    test("no").run()?;

    let grammar = shell.read_file("src/tiny.grammar")?;
    shell.write_file("src/tiny.grammar", grammar.replace("Statement*", "Statment*"))?;
    let errors = cmd!(shell, "cargo build --quiet").ignore_status().read_stderr()?;
    ensure!(errors.contains("src/tiny.grammar:12:8"), "a fault in the grammar gave {errors:?}");
    Ok(())
}

//! Lists the public API of each library in xtask/api, so that any change to it shows in a diff.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

/// `sympool-derive` is listed through `sympool`.
const LIBRARIES: [&str; 12] = [
    "sympool",
    "sympool-c",
    "sympool-diagnostics",
    "sympool-intern",
    "sympool-lex",
    "sympool-lsp",
    "sympool-ops",
    "sympool-scope",
    "sympool-snapshot",
    "sympool-syntax",
    "sympool-tool",
    "sympool-workspace",
];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Fail if a listing is out of date, in place of rewriting it
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    let _unstable = crate::allow_unstable_flags(shell);
    let _flags = shell.push_env("RUSTDOCFLAGS", "-Zunstable-options --output-format json");
    let packages = LIBRARIES.iter().flat_map(|library| ["--package", library]);
    cmd!(
        shell,
        "cargo doc --quiet --lib --no-deps --all-features --target-dir target/api {packages...}"
    )
    .run()?;

    let mut is_current = true;
    for library in LIBRARIES {
        let json = crate::root().join(format!("target/api/doc/{}.json", library.replace('-', "_")));
        let listing = public_api::Builder::from_rustdoc_json(json)
            .omit_blanket_impls(true)
            .build()?
            .to_string();
        let path = format!("xtask/api/{library}.txt");
        if options.check {
            is_current &= cmd!(shell, "git diff --no-index --exit-code {path} -")
                .stdin(listing)
                .quiet()
                .run()
                .is_ok();
        } else {
            shell.write_file(path, listing)?;
        }
    }
    ensure!(
        is_current,
        "the public API has changed. If that is meant, and breaks no user, run `cargo xtask api`"
    );
    Ok(())
}

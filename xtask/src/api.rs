//! Lists the public API of each library in xtask/api, so that any change to it shows in a diff, and fails if it has
//! lost anything that was released.

mod promises;
mod wording;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use self::wording::Wording;
use crate::features::Package;

/// The promises of all releases.
const RELEASED: &str = "xtask/api/released/promises.txt";

/// The two crates of macros are listed through `sympool`.
const LIBRARIES: [&str; 14] = [
    "sympool",
    "sympool-c",
    "sympool-diagnostics",
    "sympool-grammar",
    "sympool-intern",
    "sympool-lex",
    "sympool-lsp",
    "sympool-ops",
    "sympool-scope",
    "sympool-server",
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
    /// Record today's API as released, so that no later commit can take any of it away
    #[arg(long, conflicts_with = "check")]
    release: bool,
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

    let (mut is_current, mut promised) = (true, BTreeSet::new());
    for library in LIBRARIES {
        let json = crate::root().join(format!("target/api/doc/{}.json", library.replace('-', "_")));
        let api = public_api::Builder::from_rustdoc_json(&json).omit_blanket_impls(true).build()?;
        promised.extend(promises::of(&api, &serde_json::from_str(&shell.read_file(json)?)?));
        let (listing, path) = (api.to_string(), format!("xtask/api/{library}.txt"));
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
    for Package { name, features, .. } in crate::features::published(shell)? {
        promised.extend(features.keys().map(|feature| format!("feature {name}/{feature}")));
    }

    let released = shell.read_file(RELEASED)?;
    let wording = Wording::for_promises(promised.iter().map(String::as_str));
    let kept: BTreeSet<String> = promised.iter().map(|line| wording.of(line)).collect();
    let is_kept = |promise: &str| {
        // An impl that has lost its `where` clause still holds wherever it did.
        let wider = promise.split_once(" where ").filter(|_| promise.starts_with("impl"));
        kept.contains(&wording.of(promise))
            || wider.is_some_and(|(head, _)| kept.contains(&wording.of(head)))
    };
    let broken: Vec<&str> = released.lines().filter(|promise| !is_kept(promise)).collect();
    ensure!(broken.is_empty(), "this was released, and is gone or changed:\n{}", broken.join("\n"));
    ensure!(is_current, "the public API has changed, and breaks no user. Run `cargo xtask api`");
    if options.release {
        shell.write_file(RELEASED, with_new_promises(&released, &promised, &wording))?;
    }
    Ok(())
}

/// A released line stays word for word, so that a release's diff shows only what it adds.
fn with_new_promises(released: &str, promised: &BTreeSet<String>, wording: &Wording<'_>) -> String {
    let mut lines: BTreeSet<&str> = released.lines().collect();
    let known: BTreeSet<String> = lines.iter().map(|line| wording.of(line)).collect();
    for promise in promised {
        if !known.contains(&wording.of(promise)) {
            lines.insert(promise);
        }
    }
    lines.into_iter().flat_map(|line| [line, "\n"]).collect()
}

#[test]
fn a_release_adds_what_is_new_and_rewords_nothing() {
    let released = "impl Copy for B<T> where T: Copy\npub struct A<'a>\n";
    let promised = ["impl Copy for B<T>", "pub struct A<'t>", "pub struct C"].map(str::to_owned);
    let wording = Wording::for_promises(released.lines());
    assert_eq!(
        with_new_promises(released, &promised.into(), &wording),
        "impl Copy for B<T>\nimpl Copy for B<T> where T: Copy\npub struct A<'a>\npub struct C\n"
    );
}

//! Who calls whom directly, as `sympool callers` has it from an index of one unit.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::Tally;
use super::clang::{CLANG, Clang};
use super::outside::output;
use super::unit::Unit;

#[derive(Deserialize)]
struct Call {
    name: String,
    kind: String,
    within: Option<String>,
}

/// Builtins are left out, since Clang gives many of them other names, or no node of a call.
pub(super) fn compare(unit: &Unit, clang: &Clang, tally: &mut Tally) -> Result<()> {
    let Some(expected) = clang.calls(unit)? else { return Ok(()) };
    let arguments =
        ["callers", "*", "--kind=function", "--kind=builtin", "--certain", "--format=json"];
    let run = output(&mut unit.ours(CLANG, &arguments), "")?;
    ensure!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let (mut ours, mut builtins) = (BTreeSet::new(), HashSet::new());
    for line in String::from_utf8(run.stdout)?.lines() {
        let Call { name, kind, within } = serde_json::from_str(line)?;
        if kind == "builtin" {
            builtins.insert(name);
        } else if let Some(caller) = within {
            ours.insert((caller, name));
        }
    }

    let pairs = expected.lines().filter_map(|line| line.split_once(' '));
    let pairs =
        pairs.filter(|(_, callee)| !builtins.contains(*callee) && !callee.starts_with("__sync_"));
    let theirs: BTreeSet<(String, String)> =
        pairs.map(|(caller, callee)| (caller.into(), callee.into())).collect();
    tally.calls += theirs.len();
    for (caller, callee) in theirs.difference(&ours) {
        tally.disagree(
            unit.file.display(),
            format_args!("only Clang has a call of {callee} in {caller}"),
        );
    }
    for (caller, callee) in ours.difference(&theirs) {
        tally.disagree(
            unit.file.display(),
            format_args!("only we have a call of {callee} in {caller}"),
        );
    }
    Ok(())
}

//! Runs the proofs that are named, or all, and fails on any disagreement.

use anyhow::{Result, ensure};
use sympool_languages::{Tally, cpp, javascript, probes, proto, python, recovery, rust, solidity};

type Proof = fn() -> Result<Vec<Tally>>;

const PROOFS: [(&str, Proof); 10] = [
    ("javascript", javascript::agree),
    ("python", python::agree),
    ("probes", probes::agree),
    ("rust", rust::agree),
    ("c++", cpp::agree),
    ("proto", proto::agree),
    ("proto-renames", proto::rename),
    ("solidity", solidity::agree),
    ("solidity-renames", solidity::rename),
    ("recovery", recovery::agree),
];

fn main() -> Result<()> {
    let (wanted, known) = (Vec::from_iter(std::env::args().skip(1)), PROOFS.map(|proof| proof.0));
    for name in &wanted {
        ensure!(
            known.contains(&name.as_str()),
            "there is no proof `{name}`; they are {}",
            known.join(", ")
        );
    }
    let mut tallies = Vec::new();
    for (name, proof) in PROOFS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            tallies.extend(proof()?);
        }
    }
    println!();
    for tally in &tallies {
        println!("{tally}");
    }
    ensure!(tallies.iter().all(Tally::passed), "there are disagreements");
    Ok(())
}

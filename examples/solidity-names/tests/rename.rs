//! Renames whose results solc accepts, and refusals of those that it would not.

use std::collections::HashMap;

use solidity_names::Solidity;
use sympool::diagnostics::{Source, TextSize};
use sympool::workspace::{Edit, Workspace};

/// Renames what follows the `|` in one of some files, which are named `0.sol`, `1.sol` and so on.
fn rename(files: &[&str], new_name: &str) -> Result<Vec<String>, String> {
    let mut workspace = Workspace::new(Solidity::default());
    let mut cursor = None;
    for (number, text) in files.iter().enumerate() {
        let name = format!("{number}.sol");
        workspace.open(Source::new(&name, text.replace('|', "")));
        if let Some(offset) = text.find('|') {
            cursor = Some((name, TextSize::new(offset as u32)));
        }
    }
    let (name, offset) = cursor.unwrap();
    let edits = workspace.rename(&name, offset, new_name, &HashMap::new());
    let edited = Edit::apply(&edits.map_err(|refusal| refusal.to_string())?);
    Ok(edited.iter().map(|source| source.text().to_owned()).collect())
}

/// Each `#` stands for the name, and all must be renamed, from whichever of them.
fn assert_renamed_together(files: &[&str]) {
    let wanted =
        files.iter().filter(|text| text.contains('#')).map(|text| text.replace('#', "fresh"));
    let wanted: Vec<String> = wanted.collect();
    let whole = files.join("\0");
    for (cursor, _) in whole.match_indices('#') {
        let texts = format!("{}|{}", &whole[..cursor], &whole[cursor..]).replace('#', "f");
        assert_eq!(
            rename(&texts.split('\0').collect::<Vec<_>>(), "fresh").as_ref(),
            Ok(&wanted),
            "{texts}"
        );
    }
}

#[test]
fn overrides_are_renamed_together() {
    assert_renamed_together(&[
        "interface I { function #() external view returns (uint); function f(uint) external; }",
        "interface J { function #() external view returns (uint); }",
        "import './0.sol'; import './1.sol';
         abstract contract C is I, J { function #() external view override(I, J) returns (uint) {} }",
        "import './0.sol'; abstract contract D is I { uint public #; }",
        "import './1.sol'; function g(J j) view { j.#(); } contract E { function f() external {} }",
    ]);
}

#[test]
fn overloads_are_renamed_together_only_if_an_import_carries_them() {
    assert_renamed_together(&[
        "function #(uint) pure {} function #(address) pure {}",
        "import {# as g} from './0.sol'; function run() pure { g(1); }",
        "import {#} from './0.sol'; function run() pure { #(1); }",
    ]);
    assert_renamed_together(&[
        "function #(uint) pure {}",
        "function #(address) pure {}",
        "import './0.sol'; import './1.sol';",
        "import {#} from './2.sol'; function run() pure { #(1); }",
    ]);
    assert_renamed_together(&[
        "function #(uint) pure {} function f(address) pure {}",
        "import './0.sol'; function run() pure { #(1); f(address(1)); }",
    ]);
    assert_renamed_together(&[
        "function f(uint) pure {} function #(address) pure {} function run() pure { f(1); #(address(1)); }",
    ]);
}

#[test]
fn labels_assembly_and_documentation_are_edited() {
    assert_renamed_together(&[
        "contract A {
            /// @param # How much.
            /// @return f is no name here.
            function pay(uint #) public pure returns (uint) { assembly { pop(#) } return pay({#: 1}); }
            /** @return f The rest. */
            // A plain comment.
            function rest() public pure returns (uint) {}
        }",
    ]);
    assert_renamed_together(&[
        "contract A { /** @return # The rest. */ function g() public returns (uint #) {} }",
    ]);
    assert_renamed_together(&[
        "interface # { function g() external; }",
        "import './0.sol' as m; contract B is m.# { /// @inheritdoc m.#\n function g() external {} }",
    ]);
}

#[test]
fn a_member_does_not_capture_another() {
    for (text, new_name, refusal) in [
        (
            "contract A { function foo() external {} } contract B is A { function |bar() external {} }",
            "foo",
            "`bar` would change its meaning, at 0.sol:1:70",
        ),
        (
            "contract A { function |f(uint) internal {} function f(address) internal {} function run() external { uint g; f(g); } }",
            "g",
            "another declaration of the name would hide this one, at 0.sol:1:106",
        ),
        (
            "struct S { uint |price; } function cost(S memory) {} using {cost} for S; function g(S memory s) { s.cost(); }",
            "cost",
            "there would be an error at 0.sol:1:100: `cost` could mean more than one thing",
        ),
    ] {
        assert_eq!(rename(&[text], new_name), Err(refusal.to_owned()));
    }
}

#[test]
fn what_only_solc_checks_is_refused() {
    for (files, new_name, cause) in [
        (
            &["contract A { uint a; } contract B { uint |b; } contract C is A, B {}"][..],
            "a",
            "several members",
        ),
        (
            &["contract A { function |f() external {} }"],
            "A",
            "this contract and one of its functions",
        ),
        (
            &["struct |S { uint a; }", "import './0.sol'; contract T {}"],
            "T",
            "this file and its imports",
        ),
        (
            &["function |f(uint) {}", "import './0.sol'; function g(uint) {}"],
            "g",
            "this file and its imports",
        ),
        (&["function f(uint |a) { assembly { let b := 1 } }"], "b", "hides another name"),
        (&["function f() { assembly { let |a := 1 function g() {} } }"], "g", "hides another name"),
        (&["function f() { assembly { let |a := 1 } }"], "add", "hides another name"),
        (&["function f(uint |a) { assembly { pop(a) } }"], "number", "is an instruction"),
        (&["struct |S { uint a; } function f(S memory s) {}"], "s", "hidden by a variable"),
        (
            &["contract A { modifier |m() { _; } function f(uint a) public m {} }"],
            "a",
            "hidden by a variable",
        ),
        (
            &[
                "interface |I { function f(uint) external; } contract A is I { /// @inheritdoc I\n function f(uint a) external {} }",
            ],
            "a",
            "would hide this one",
        ),
        (&["function f(uint |a) {}"], "this", "not a valid name"),
        (
            &["struct S { uint |a; } contract A { /// @return a It.\n S public s; }"],
            "b",
            "not understood",
        ),
        (
            &["struct S { uint |a; } function f() { unknown().a; }"],
            "b",
            "cannot be resolved, at 0.sol:1:47",
        ),
    ] {
        let refusal = rename(files, new_name).unwrap_err();
        assert!(refusal.contains(cause), "{files:?}: {refusal}");
    }
}

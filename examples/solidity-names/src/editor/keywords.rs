//! The keywords that fit a place.

use sympool::scope::TextSize;
use sympool::workspace::Completion;

use super::File;
use crate::syntax;

/// The commonest of the elementary types, which the grammar does not list.
const TYPES: [&str; 6] = ["bool", "bytes", "bytes32", "int256", "string", "uint256"];

pub(super) fn at(file: File<'_>, word: TextSize) -> Vec<Completion> {
    let before = &file.source().text()[..word.into()];
    let fitting = syntax::words_after(before, &[syntax::KEYWORDS, &TYPES].concat());
    // Where one of these can stand, so can a declaration of a function, or a statement of Solidity.
    let is_declaration = fitting.contains(&"struct");
    let is_statement = fitting.contains(&"emit");
    let mut items = Vec::new();
    for keyword in fitting {
        items.push(match keyword {
            "contract" => Completion::snippet(keyword, "contract ${1:Name} {\n\t$0\n}"),
            "function" if is_declaration => {
                Completion::snippet(keyword, "function ${1:name}($2) $3 {\n\t$0\n}")
            }
            "for" if is_statement => {
                Completion::snippet(keyword, "for (uint256 ${1:i} = 0; $1 < $2; ++$1) {\n\t$0\n}")
            }
            _ => Completion::keyword(keyword),
        });
    }
    items
}

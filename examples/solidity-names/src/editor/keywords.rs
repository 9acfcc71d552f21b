//! The keywords that fit a place.

use sympool::scope::TextSize;
use sympool::workspace::Completion;

use super::File;
use crate::ScopeKind;

const TYPES: &str = "address bool bytes bytes32 int256 mapping string uint256";
const VALUES: &str = "false new payable true type";
const LOCATIONS: &str = "calldata memory storage";

const IN_FILE: &str = "abstract enum error event import interface library pragma struct type using";
const IN_CONTRACT: &str =
    "constructor enum error event fallback modifier receive struct type using";
const IN_BLOCK: &str =
    "assembly break continue delete do else emit if return revert try unchecked while";

const AFTER_STATE_TYPE: &str = "constant immutable internal override private public";
const IN_HEADER: &str =
    "external indexed internal override payable private public pure returns view virtual";

pub(super) fn at(file: File<'_>, word: TextSize) -> Vec<Completion> {
    let before = file.source().text()[..word.into()].trim_end_matches([' ', '\t']);
    let starts_statement = before.is_empty() || before.ends_with(['\n', '\r', ';', '{', '}']);
    let scope = file.symbols().scope_at(word);
    let is_in_body = file.source().text()[scope.range().start().into()..word.into()].contains('{');
    let mut items = Vec::new();
    let lists: &[&str] = match (scope.kind(), starts_statement) {
        (ScopeKind::Contract | ScopeKind::Members, _) if !is_in_body => &[],
        (ScopeKind::File, true) => {
            items.push(Completion::snippet("contract", "contract ${1:Name} {\n\t$0\n}"));
            items.push(Completion::snippet("function", "function ${1:name}($2) {\n\t$0\n}"));
            &[IN_FILE, TYPES]
        }
        (ScopeKind::Contract, true) => {
            items.push(Completion::snippet(
                "function",
                "function ${1:name}($2) ${3:public} {\n\t$0\n}",
            ));
            &[IN_CONTRACT, TYPES]
        }
        (ScopeKind::Block, true) => {
            items.push(Completion::snippet(
                "for",
                "for (uint256 ${1:i} = 0; $1 < $2; ++$1) {\n\t$0\n}",
            ));
            &[IN_BLOCK, TYPES]
        }
        (ScopeKind::Members, true) => &[TYPES],
        (ScopeKind::Contract, false) => &[AFTER_STATE_TYPE, TYPES],
        (ScopeKind::Parameters, _) => &[IN_HEADER, LOCATIONS, TYPES],
        (ScopeKind::Block, false) => &[VALUES, LOCATIONS, TYPES],
        _ => &[],
    };
    for list in lists {
        items.extend(list.split(' ').map(Completion::keyword));
    }
    items
}

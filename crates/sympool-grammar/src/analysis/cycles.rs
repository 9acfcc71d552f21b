//! Orders rules by their calls, and reports the calls that go round in a circle.

use sympool_diagnostics::{Diagnostic, TextRange};

use crate::faults::Faults;
use crate::model::{Grammar, RuleId};

/// How many calls of a cycle are pointed at.
const MAX_SHOWN: usize = 5;

/// A rule, and where it is named.
pub(super) type Call = (RuleId, TextRange);

/// How a cycle of some sort of calls is reported.
pub(super) struct Wording {
    pub(super) code: &'static str,
    /// What a rule does by such a call.
    pub(super) verb: &'static str,
    pub(super) help: &'static str,
}

/// The rules, each after those that it calls, unless there is a cycle. `calls` is by rule.
pub(super) fn order(
    grammar: &Grammar,
    calls: &[Vec<Call>],
    Wording { code, verb, help }: Wording,
    faults: &mut Faults<'_>,
) -> Option<Vec<RuleId>> {
    let cycle = match in_order(calls) {
        Ok(order) => return Some(order),
        Err(cycle) => cycle,
    };
    let (&(first, last_call), others) = cycle.split_last()?;
    let error = Diagnostic::error(code, format!("`{}` {verb} itself", grammar.rules[first].name));
    let mut error = error.with_primary(faults.span(last_call), "").with_help(help);
    let mut caller = first;
    for &(id, range) in others.iter().take(MAX_SHOWN) {
        error = error.with_secondary(
            faults.span(range),
            format!("`{}` {verb} this", grammar.rules[caller].name),
        );
        caller = id;
    }
    faults.push(error);
    None
}

/// The error is the calls of a cycle.
fn in_order(calls: &[Vec<Call>]) -> Result<Vec<RuleId>, Vec<Call>> {
    let (mut order, mut is_done, mut is_open) =
        (Vec::new(), vec![false; calls.len()], vec![false; calls.len()]);
    for root in 0..calls.len() {
        // Each call that is under way, and how many of its rule's own calls were followed.
        let mut path: Vec<(Call, usize)> = vec![((root, TextRange::default()), 0)];
        while let Some(((id, _), followed)) = path.last_mut().filter(|((id, _), _)| !is_done[*id]) {
            let id = *id;
            is_open[id] = true;
            *followed += 1;
            match calls[id].get(*followed - 1) {
                Some(&(callee, _)) if is_done[callee] => {}
                Some(&call) if is_open[call.0] => {
                    let inner =
                        path.iter().map(|&(call, _)| call).skip_while(|&(id, _)| id != call.0);
                    return Err(inner.skip(1).chain([call]).collect());
                }
                Some(&call) => path.push((call, 0)),
                None => {
                    is_done[id] = true;
                    order.push(id);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}

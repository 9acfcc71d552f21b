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

/// A call that is under way.
struct Frame {
    rule: RuleId,
    range: TextRange,
    /// How many of the rule's own calls were followed.
    followed: usize,
}

/// The error is the calls of a cycle.
fn in_order(calls: &[Vec<Call>]) -> Result<Vec<RuleId>, Vec<Call>> {
    let mut order = Vec::new();
    let (mut is_open, mut is_done) = (vec![false; calls.len()], vec![false; calls.len()]);
    for root in 0..calls.len() {
        if is_done[root] {
            continue;
        }
        let mut path = vec![Frame { rule: root, range: TextRange::default(), followed: 0 }];
        while let Some(frame) = path.last_mut() {
            is_open[frame.rule] = true;
            let Some(&(callee, range)) = calls[frame.rule].get(frame.followed) else {
                is_done[frame.rule] = true;
                order.push(frame.rule);
                path.pop();
                continue;
            };
            frame.followed += 1;
            if is_done[callee] {
                continue;
            }
            if is_open[callee] {
                let inner = path.iter().skip_while(|frame| frame.rule != callee).skip(1);
                let mut cycle: Vec<Call> = inner.map(|frame| (frame.rule, frame.range)).collect();
                cycle.push((callee, range));
                return Err(cycle);
            }
            path.push(Frame { rule: callee, range, followed: 0 });
        }
    }
    Ok(order)
}

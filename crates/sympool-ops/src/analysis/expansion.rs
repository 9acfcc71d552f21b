//! Finds the `def`s that reach themselves, and works out how far the others expand.

use sympool_diagnostics::{Diagnostic, Source, TextRange};

use super::module::{Callable, Module, Step};
use super::report;
use crate::codes::DiagnosticList;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NotStarted,
    /// It is at this position on the path. A cycle back to it is reported once.
    OnPath {
        position: usize,
        is_reported: bool,
    },
    Measured,
}

/// Sets the size of each `def`, callees first. A path of calls can be any length, so this keeps its
/// own stack.
pub(super) fn measure_defs(module: &mut Module, source: &Source, diagnostics: &mut DiagnosticList) {
    let mut progress = vec![Progress::NotStarted; module.callables.len()];
    // Each callable, and how many of its steps were followed.
    let mut path: Vec<(usize, usize)> = Vec::new();
    for root in 0..module.callables.len() {
        let mut callee = Some(root);
        loop {
            match callee.map(|callee| (callee, &mut progress[callee])) {
                Some((callee, state @ Progress::NotStarted)) => {
                    *state = Progress::OnPath { position: path.len(), is_reported: false };
                    path.push((callee, 0));
                }
                Some((_, Progress::OnPath { position, is_reported: is_reported @ false })) => {
                    *is_reported = true;
                    diagnostics.push(|| describe_cycle(module, source, &path[*position..]));
                }
                _ => {}
            }
            let Some((index, followed)) = path.last_mut() else { break };
            callee = body(module, *index).get(*followed).map(|step| step.callable as usize);
            *followed += 1;
            if callee.is_none() {
                let sizes = body(module, *index).iter().map(|step| module.step_size(step));
                let total = sizes.fold(0, u64::saturating_add);
                if let Callable::Def { size, .. } = &mut module.callables[*index] {
                    *size = total;
                }
                progress[*index] = Progress::Measured;
                path.pop();
            }
        }
    }
}

/// An error at the call with which a file's expansion passes `limit`, if it does.
pub(super) fn check_limit(module: &Module, source: &Source, limit: u64) -> Option<Diagnostic> {
    let mut total: u64 = 0;
    let culprit = module.main.iter().find(|step| {
        total = total.saturating_add(module.step_size(step));
        total > limit
    })?;
    Some(report::expansion_too_large(source.span(culprit.range), module.step_size(culprit), limit))
}

fn body(module: &Module, index: usize) -> &[Step] {
    match &module.callables[index] {
        Callable::Def { body, .. } => body,
        Callable::Operation { .. } | Callable::Imported { .. } => &[],
    }
}

fn describe_cycle(module: &Module, source: &Source, cycle: &[(usize, usize)]) -> Diagnostic {
    let link = |&(index, followed): &(usize, usize)| {
        let caller = match module.callables[index] {
            Callable::Def { name, .. } => name,
            Callable::Operation { .. } | Callable::Imported { .. } => TextRange::default(),
        };
        (&source.text()[caller], source.span(body(module, index)[followed - 1].range))
    };
    report::recursive_def(cycle.iter().map(link))
}

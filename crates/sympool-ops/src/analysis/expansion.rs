//! Finds the `def`s that reach themselves, and works out how far the others expand.

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Diagnostic, DiagnosticList, Severity, Source, TextRange};
use sympool_scope::FileId;

use super::module::{Callable, Module, Step};
use super::report;

/// What the body of each of a module's callables expands to, if it is a `def`.
#[derive(Default)]
pub(crate) struct Sizes(Vec<Option<u64>>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NotStarted,
    /// It is at this position on the path. A cycle back to it is reported once.
    OnPath {
        position: usize,
        is_reported: bool,
    },
    Listed,
}

/// Lists the `def`s, callees first. A path of calls can be any length, so this keeps its
/// own stack.
pub(super) fn order_defs(module: &mut Module, source: &Source, diagnostics: &mut DiagnosticList) {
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
                    diagnostics.push_with(Severity::Error, || {
                        describe_cycle(module, source, &path[*position..])
                    });
                }
                _ => {}
            }
            let Some((index, followed)) = path.last_mut() else { break };
            callee = module.body(*index).get(*followed).map(|step| step.callable as usize);
            *followed += 1;
            if callee.is_none() {
                if matches!(module.callables[*index], Callable::Def { .. }) {
                    module.defs.push(*index as u32);
                }
                progress[*index] = Progress::Listed;
                path.pop();
            }
        }
    }
}

impl Sizes {
    /// Measures the modules of a program, each of which comes after those that it imports.
    pub(crate) fn of_all(modules: &[(FileId, &Module)]) -> FxHashMap<FileId, Sizes> {
        let mut all: FxHashMap<FileId, Sizes> = FxHashMap::default();
        for &(file, module) in modules {
            let known = module.callables.iter().map(|callable| match *callable {
                Callable::Operation { .. } => None,
                Callable::Def { .. } => Some(0),
                Callable::Imported { file, index } => all.get(&file?)?.0[index as usize],
            });
            let mut sizes = Sizes(known.collect());
            for &def in &module.defs {
                let steps = module.body(def as usize).iter().map(|step| sizes.of_step(step));
                sizes.0[def as usize] = Some(steps.fold(0, u64::saturating_add));
            }
            all.insert(file, sizes);
        }
        all
    }

    /// The work of running a step: one for each call and each argument, those inside a `def`
    /// included. A `def` that never reaches an operation is not run at all, and costs nothing.
    pub(crate) fn of_step(&self, step: &Step) -> u64 {
        match self.0[step.callable as usize] {
            Some(0) => 0,
            body => body.unwrap_or(0).saturating_add(1 + step.operands.len() as u64),
        }
    }

    /// An error at the call with which a file's expansion passes `limit`, if it does.
    pub(super) fn check_limit(
        &self,
        module: &Module,
        source: &Source,
        limit: u64,
    ) -> Option<Diagnostic> {
        let mut total: u64 = 0;
        let culprit = module.main.iter().find(|step| {
            total = total.saturating_add(self.of_step(step));
            total > limit
        })?;
        Some(report::expansion_too_large(source.span(culprit.range), self.of_step(culprit), limit))
    }
}

fn describe_cycle(module: &Module, source: &Source, cycle: &[(usize, usize)]) -> Diagnostic {
    let link = |&(index, followed): &(usize, usize)| {
        let caller = match module.callables[index] {
            Callable::Def { name, .. } => name,
            Callable::Operation { .. } | Callable::Imported { .. } => TextRange::default(),
        };
        (&source.text()[caller], source.span(module.body(index)[followed - 1].range))
    };
    report::recursive_def(cycle.iter().map(link))
}

//! Fixtures that hold several files, and what was found in them.

use std::collections::HashMap;

use sympool_diagnostics::{Diagnostic, Source, Span};
use sympool_scope::Role;
use sympool_workspace::{FrontEnd, Workspace};

/// What a front end makes of the files of one fixture, for [`assert_projects!`](crate::assert_projects).
#[derive(Clone, Debug)]
pub struct Findings {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) links: Vec<(Span, Span)>,
}

impl Findings {
    /// Checks the files together in a workspace, where there are no others.
    pub fn of<F: FrontEnd>(front_end: F, files: &[Source]) -> Findings {
        let mut workspace = Workspace::new(front_end);
        for file in files {
            workspace.open(file.clone());
        }
        workspace.update_here(&HashMap::<String, String>::new());

        let files: Vec<_> = files.iter().filter_map(|file| workspace.file(file.name())).collect();
        let mut findings = Findings::new(workspace.diagnostics(&files).into_iter().flatten(), []);
        for file in files {
            for used in file.occurrences().into_iter().filter(|it| it.role == Role::Reference) {
                let parts = used.binding.into_iter().flat_map(|binding| binding.target().parts());
                let declarations = parts.filter_map(|part| workspace.declaration(part));
                findings.links.extend(declarations.map(|to| (file.source().span(used.range), to)));
            }
        }
        findings
    }

    /// The findings of a front end that has no workspace. Each link is a name where it is used and where it is
    /// declared.
    pub fn new(
        diagnostics: impl IntoIterator<Item = Diagnostic>,
        links: impl IntoIterator<Item = (Span, Span)>,
    ) -> Findings {
        Findings { diagnostics: Vec::from_iter(diagnostics), links: Vec::from_iter(links) }
    }
}

/// The files of a fixture. A line such as `//- name` starts each. What comes before the first, if anything does, is a
/// file that has the fixture's own name.
pub(crate) fn split(fixture: &Source, marker: &str) -> Result<Vec<Source>, String> {
    let (text, opener) = (fixture.text(), format!("{marker}- "));
    let mut files: Vec<Source> = Vec::new();
    let (mut name, mut start) = (fixture.name(), 0);
    let lines = (1..).map_while(|line| Some((line, fixture.line_range(line)?)));
    for (line, range) in lines {
        let Some(next) = text[range].strip_prefix(&opener).map(str::trim) else { continue };
        let before = &text[start..range.start().into()];
        if start > 0 || !before.trim().is_empty() {
            files.push(Source::new(name, before));
        }
        if next.is_empty() || files.iter().any(|file| file.name() == next) {
            return Err(format!("the file on line {line} needs a name of its own"));
        }
        (name, start) =
            (next, fixture.line_range(line + 1).map_or(text.len(), |it| it.start().into()));
    }
    files.push(if start == 0 { fixture.clone() } else { Source::new(name, &text[start..]) });
    Ok(files)
}

//! What the default checks find, and how they word it.

use std::fmt;

use sympool_diagnostics::{Diagnostic, Span, TextRange};
use sympool_scope::{Binding, Language, Reference};

use crate::{Check, FrontEnd, Workspace};

/// How many candidates of an ambiguous name are shown.
const MAX_SHOWN: usize = 8;

/// What a default check has found in a file, for [`FrontEnd::describe`]. Each says its code in the default wording.
#[non_exhaustive]
pub enum Problem<'w, L: Language> {
    /// `import-failed`: a file could not be located or read.
    ImportFailed {
        /// Where the import's path is written.
        range: TextRange,
        /// Why it failed.
        cause: &'w str,
    },
    /// `import-cycle`: an import leads back to this file.
    ImportCycle {
        /// Where the import's path is written.
        range: TextRange,
        /// The names of the first few files in the cycle.
        files: Vec<&'w str>,
        /// How many files it has.
        length: usize,
    },
    /// `unresolved-name`: nothing that is visible has the name.
    Undeclared(Reference<'w, L>),
    /// `ambiguous-name`: several bindings have it. They are in the order of the imports, and then of their files'
    /// names. At most 256 are listed.
    Ambiguous(Reference<'w, L>, Vec<Binding<'w, L>>),
    /// `private-name`: this binding has it, but cannot be seen from here.
    Private(Reference<'w, L>, Binding<'w, L>),
    /// `cyclic-name`: it leads into a cycle of aliases.
    Cyclic(Reference<'w, L>),
    /// `duplicate-name`: a scope has the name of this binding again, at this range. In a package, the binding may be
    /// another file's.
    Duplicate(Binding<'w, L>, TextRange),
    /// `unused-name`, or for an alias `unused-import`: nothing reads this binding.
    Unused(Binding<'w, L>),
    /// `unused-import`: no name resolves through the import or edge that is written at this range.
    UnusedImport(TextRange),
}

impl<'w, F: FrontEnd> Check<'w, F> {
    /// The default wording of a problem.
    pub fn word(&mut self, problem: Problem<'w, F::Language>) -> Diagnostic {
        let (source, workspace) = (self.file().source(), self.file().workspace());
        let text = |name| workspace.pool().resolve(name);
        let error = |code: &'static str, range: TextRange, message: String| {
            Diagnostic::error(code, message).with_primary(source.span(range), "")
        };
        let pointing =
            |error: Diagnostic, binding: Binding<'w, F::Language>, label: &str| match workspace
                .declaration(binding)
            {
                Some(span) => error.with_secondary(span, label),
                None => error,
            };
        match problem {
            Problem::ImportFailed { range, cause } => {
                let message = format!("cannot import {}: {cause}", source.span(range).text());
                error("import-failed", range, message)
            }
            Problem::ImportCycle { range, files, length } => {
                let message = format!("importing {} makes a cycle", source.span(range).text());
                let mut ring: Vec<String> = files.iter().map(|&name| name.to_owned()).collect();
                if length > files.len() {
                    ring.push(format!("({} more)", length - files.len()));
                }
                ring.extend(ring.first().cloned());
                let note = format!("the cycle is {}", ring.join(" → "));
                error("import-cycle", range, message).with_note(note)
            }
            Problem::Undeclared(reference) => {
                let (name, range) = (text(reference.name()), reference.range());
                let owner =
                    reference.qualifier().map(|owner| format!(" in `{}`", text(owner.name())));
                let message = format!("cannot find `{name}`{}", owner.unwrap_or_default());
                let error = error("unresolved-name", range, message);
                // An implied name, like the `default` of an import, has no text to put right.
                match self.similar(reference).filter(|_| source.span(range).text() == name) {
                    Some(similar) => {
                        error.with_suggestion(source.span(range), similar, "a similar name exists")
                    }
                    None => error,
                }
            }
            Problem::Ambiguous(reference, candidates) => {
                let message =
                    format!("`{}` could mean more than one thing", text(reference.name()));
                let mut error = error("ambiguous-name", reference.range(), message);
                for candidate in candidates.into_iter().take(MAX_SHOWN) {
                    error = pointing(error, candidate, "it could be this");
                }
                error
            }
            Problem::Private(reference, binding) => {
                let message = format!("`{}` is private", text(reference.name()));
                pointing(
                    error("private-name", reference.range(), message),
                    binding,
                    "declared here",
                )
            }
            Problem::Cyclic(reference) => {
                let message = format!("`{}` is defined in terms of itself", text(reference.name()));
                error("cyclic-name", reference.range(), message)
            }
            Problem::Duplicate(other, range) => workspace.word_duplicate(other, source.span(range)),
            Problem::Unused(binding) => self.word_unused(binding),
            Problem::UnusedImport(range) => {
                Diagnostic::warning("unused-import", "nothing from this import is used")
                    .with_primary(source.span(range), "")
            }
        }
    }

    fn word_unused(&mut self, binding: Binding<'w, F::Language>) -> Diagnostic {
        let file = self.file();
        let name = file.workspace().pool().resolve(binding.name());
        let place = file.source().span(binding.range());
        if binding.alias_of().is_some() {
            let message = format!("`{name}` is imported but never used");
            return Diagnostic::warning("unused-import", message).with_primary(place, "");
        }
        let noun = file.front_end().noun(binding.namespace(), Some(binding));
        let message = format!("the {noun} `{name}` is never used");
        let warning = Diagnostic::warning("unused-name", message).with_primary(place.clone(), "");
        // Writes and recursive calls would still have the old name.
        if self.is_mentioned(binding.name()) {
            return warning;
        }
        warning.with_suggestion(place, format!("_{name}"), "if that is intended, name it")
    }
}

impl<F: FrontEnd> Workspace<F> {
    pub(crate) fn word_duplicate(
        &self,
        other: Binding<'_, F::Language>,
        again: Span,
    ) -> Diagnostic {
        let message = format!("`{}` is declared twice in one scope", &self.pool[other.name()]);
        let error = Diagnostic::error("duplicate-name", message).with_primary(again, "");
        let label =
            if other.range().is_empty() { "also implied here" } else { "also declared here" };
        match self.span(other.file().id(), other.range()) {
            Some(first) => error.with_secondary(first, label),
            None => error,
        }
    }
}

impl<L: Language> fmt::Debug for Problem<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, range) = match self {
            Problem::ImportFailed { range, .. } => ("ImportFailed", *range),
            Problem::ImportCycle { range, .. } => ("ImportCycle", *range),
            Problem::Undeclared(reference) => ("Undeclared", reference.range()),
            Problem::Ambiguous(reference, _) => ("Ambiguous", reference.range()),
            Problem::Private(reference, _) => ("Private", reference.range()),
            Problem::Cyclic(reference) => ("Cyclic", reference.range()),
            Problem::Duplicate(_, range) => ("Duplicate", *range),
            Problem::Unused(binding) => ("Unused", binding.range()),
            Problem::UnusedImport(range) => ("UnusedImport", *range),
        };
        write!(f, "{name} at {range:?}")
    }
}

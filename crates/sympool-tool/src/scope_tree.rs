//! The scope tree that `symbols` prints, in any language.

use std::io::{self, Write};

use sympool_diagnostics::{Location, Span, TextSize, escape};
use sympool_scope::{Binding, File, Language, Scope};

/// Deeper scopes are indented no further, so that the listing stays linear in the input.
const DEEPEST_INDENT: usize = 32;

enum Entry<'t, L: Language> {
    Scope(Scope<'t, L>),
    Binding(Binding<'t, L>),
}

impl<L: Language> Entry<'_, L> {
    fn start(&self) -> TextSize {
        match self {
            Entry::Scope(scope) => scope.range().start(),
            Entry::Binding(binding) => binding.range().start(),
        }
    }
}

/// Prints a file's scopes with their bindings, nested and in the order of the text. `describe` gives
/// the words before a binding's place, and `locate` the place at which a binding or a scope starts. Either leaves
/// it out with `None`. A kind of scope is named as `Debug` has it, in lower case and with `-` between words.
///
/// ```
/// # use sympool_diagnostics::{Source, TextRange};
/// # use sympool_scope::{Language, SymbolTable};
/// # #[derive(Clone, Copy, Debug)]
/// # enum Kind { File, ForLoop }
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = Kind; type Data = (); }
/// let (source, mut table, mut text) = (Source::new("a", "for {}"), SymbolTable::<Toy>::new(), Vec::new());
/// let file = table.add_file(Kind::File);
/// table.build(file).enter_scope(Kind::ForLoop, 4.into());
///
/// let locate = |start| Some(source.span(TextRange::empty(start)));
/// sympool_tool::print_scope_tree(table.file(file), "a", |_| None, locate, &mut text)?;
/// assert_eq!(text, b"file a\n  for-loop scope at 1:5\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// When writing fails.
pub fn print_scope_tree<L: Language>(
    file: File<'_, L>,
    name: &str,
    describe: impl Fn(Binding<'_, L>) -> Option<String>,
    locate: impl Fn(TextSize) -> Option<Span>,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "{} {}", kind_of(file.root()), escape(name))?;
    let mut pending = Vec::new();
    push_contents(file.root(), &mut pending);
    while let Some(entry) = pending.pop() {
        let (depth, words) = match entry {
            Entry::Scope(scope) => {
                push_contents(scope, &mut pending);
                (scope.depth(), Some(format!("{} scope", kind_of(scope))))
            }
            Entry::Binding(binding) => (binding.scope().depth() + 1, describe(binding)),
        };
        let Some((words, place)) = words.zip(locate(entry.start())) else { continue };
        write!(out, "{:1$}{2} at ", "", 2 * depth.min(DEEPEST_INDENT), escape(&words))?;
        let Location { file, line, column, .. } = place.location();
        if file != name {
            write!(out, "{}:", escape(file))?;
        }
        writeln!(out, "{line}:{column}")?;
    }
    Ok(())
}

fn kind_of<L: Language>(scope: Scope<'_, L>) -> String {
    let mut words = String::new();
    for letter in format!("{:?}", scope.kind()).chars().filter(|&letter| letter != '"') {
        if letter.is_uppercase() && words.ends_with(char::is_alphanumeric) {
            words.push('-');
        }
        words.extend(letter.to_lowercase());
    }
    words
}

/// Adds what is directly in a scope, so that the first in the text is popped first.
fn push_contents<'t, L: Language>(scope: Scope<'t, L>, pending: &mut Vec<Entry<'t, L>>) {
    let first = pending.len();
    pending.extend(scope.bindings().map(Entry::Binding).chain(scope.children().map(Entry::Scope)));
    pending[first..].sort_by_key(Entry::start);
    pending[first..].reverse();
}

//! Calls and signatures, as most languages write them: a name, and then a list in round brackets.

use std::fmt;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_scope::{Binding, Reference};

use crate::pieces::{self, Piece};
use crate::{FrontEnd, SourceFile};

/// How many overloads are shown.
const MAX_SIGNATURES: usize = 50;

/// A use of a name with a `(` after it. It is found in the text, so it need not parse or be closed.
#[non_exhaustive]
pub struct Call<'w, F: FrontEnd> {
    /// What is called.
    pub callee: Reference<'w, F::Language>,
    /// What stands between the brackets and the commas, without white space around it.
    pub arguments: Vec<TextRange>,
    file: SourceFile<'w, F>,
}

/// How something is called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// Its declaration, on one line.
    pub label: String,
    /// Where each parameter is in that.
    pub parameters: Vec<TextRange>,
    /// The index of the parameter that is being written. It may be past the last.
    pub active: usize,
    /// Plain text, or nothing.
    pub documentation: String,
}

/// What stands in a pair of brackets, or after one that is still open.
struct List {
    bracket: u8,
    start: TextSize,
    /// Where each item starts, and where the next would.
    items: Vec<TextSize>,
}

impl Signature {
    /// A signature with no documentation, whose first parameter is being written.
    pub fn new(label: impl Into<String>, parameters: Vec<TextRange>) -> Signature {
        Signature { label: label.into(), parameters, active: 0, documentation: String::new() }
    }

    /// The [signatures](Call::signatures) of the [call around](SourceFile::call_around) an offset.
    pub fn at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Vec<Signature> {
        file.call_around(offset).map(|call| call.signatures(0)).unwrap_or_default()
    }
}

impl<'w, F: FrontEnd> Call<'w, F> {
    /// The declarations of what it calls, and then of that one's overloads, if they have a list in round brackets after
    /// their names. The last argument is the active one. `implied` is how many come before those that are written,
    /// as the `a` of `a.f(b)` does in some languages.
    pub fn signatures(&self, implied: usize) -> Vec<Signature> {
        let table = self.file.workspace.table();
        let mut bindings: Vec<Binding<'w, F::Language>> =
            self.callee.binding().into_iter().collect();
        let looked_up = table.without_answers(|| self.callee.binding().ok());
        let newest = bindings.first().and_then(|it| it.scope().get(it.namespace(), it.name()));
        bindings.extend(
            newest.into_iter().chain(looked_up).flat_map(Binding::overloads).take(MAX_SIGNATURES),
        );
        if let Some(tied) = self.callee.candidates() {
            bindings.extend(tied.iter().take(MAX_SIGNATURES).map(|&id| table.binding(id)));
        }
        let mut signatures: Vec<Signature> = Vec::new();
        for binding in bindings {
            let Some(mut signature) = self.signature(binding.target()) else { continue };
            signature.active += implied;
            if signatures.iter().all(|other| other.label != signature.label) {
                signatures.push(signature);
            }
        }
        // One that has room for the arguments so far is better.
        signatures.sort_by_key(|it| it.active >= it.parameters.len().max(1));
        signatures
    }

    fn signature(&self, binding: Binding<'w, F::Language>) -> Option<Signature> {
        let workspace = self.file.workspace;
        let label = one_line(self.file.front_end(), &workspace.header(binding)?);
        let name = &workspace.pool[binding.name()];
        let is_own = |list: &List| {
            list.bracket == b'(' && label[..list.start.into()].trim_end().ends_with(name)
        };
        let mut parameters: Option<Vec<TextRange>> = None;
        lists(self.file.front_end(), &label, TextSize::of(&label), |list| {
            if parameters.is_none() && is_own(&list) {
                parameters = Some(list.items(&label));
            }
        });
        let parameters = parameters?.into_iter().filter(|range| !range.is_empty()).collect();
        let active = self.arguments.len().saturating_sub(1);
        let documentation = workspace.documentation(binding);
        Some(Signature { label, parameters, active, documentation })
    }
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The innermost call that is open at an offset. Its last argument is the one that is being written, as far as that
    /// offset, and may be empty.
    pub fn call_around(self, offset: TextSize) -> Option<Call<'w, F>> {
        let offset = self.source().span(TextRange::empty(offset)).range().start();
        let open = lists(self.front_end(), self.source().text(), offset, |_| {});
        open.into_iter().rev().find_map(|mut list| {
            list.items.push(offset + TextSize::of(','));
            self.call(&list)
        })
    }

    /// The closed calls that reach into a range, in the order of their ends.
    pub fn calls(self, range: TextRange) -> Vec<Call<'w, F>> {
        let (text, mut calls) = (self.source().text(), Vec::new());
        lists(self.front_end(), text, TextSize::of(text), |list| {
            if list.start <= range.end()
                && list.items.last().is_some_and(|&end| range.start() < end)
            {
                calls.extend(self.call(&list));
            }
        });
        for call in &mut calls {
            call.arguments.pop_if(|last| last.is_empty());
        }
        calls
    }

    fn call(self, list: &List) -> Option<Call<'w, F>> {
        let text = self.source().text();
        let end = TextSize::of(text[..list.start.into()].trim_end());
        let callee = self.symbols().reference_at(end).filter(|it| it.range().end() == end);
        let callee = callee.filter(|_| list.bracket == b'(')?;
        Some(Call { callee, arguments: list.items(text), file: self })
    }
}

impl List {
    fn items(&self, text: &str) -> Vec<TextRange> {
        let trimmed = |pair: &[TextSize]| {
            let item = &text[TextRange::new(pair[0], pair[1] - TextSize::of(','))];
            let start = pair[0] + TextSize::of(item) - TextSize::of(item.trim_start());
            TextRange::at(start, TextSize::of(item.trim()))
        };
        self.items.windows(2).map(trimmed).collect()
    }
}

/// Gives `closed` each list that ends before an offset, and returns those that are open there, outermost first.
fn lists<F: FrontEnd>(
    front_end: &F,
    text: &str,
    end: TextSize,
    mut closed: impl FnMut(List),
) -> Vec<List> {
    let mut open: Vec<List> = Vec::new();
    for (piece, at) in pieces::within(front_end, text, TextRange::up_to(end)) {
        match piece {
            Piece::Open(bracket) => {
                open.push(List { bracket, start: at.start(), items: vec![at.end()] })
            }
            Piece::Comma | Piece::Close => {
                let Some(list) = open.last_mut() else { continue };
                list.items.push(at.end());
                if let Some(list) = open.pop_if(|_| piece == Piece::Close) {
                    closed(list);
                }
            }
            // A call that was left open does not take in the statements after it.
            Piece::Semicolon => while open.pop_if(|list| list.bracket != b'{').is_some() {},
            _ => {}
        }
    }
    open
}

/// Some code with no comments, line breaks or runs of spaces.
pub(super) fn one_line<F: FrontEnd>(front_end: &F, code: &str) -> String {
    let (mut bare, mut end) = (String::new(), TextSize::new(0));
    for (piece, at) in pieces::within(front_end, code, TextRange::up_to(TextSize::of(code))) {
        if matches!(piece, Piece::Comment { .. }) {
            bare += &code[TextRange::new(end, at.start())];
            end = at.end();
        }
    }
    bare += &code[end.into()..];
    let mut line = String::new();
    for word in bare.split_whitespace() {
        if !line.is_empty() && !line.ends_with('(') && !word.starts_with([')', ',']) {
            line.push(' ');
        }
        line += word;
    }
    line.trim_end_matches(';').to_owned()
}

impl<F: FrontEnd> fmt::Debug for Call<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("callee", &self.callee)
            .field("arguments", &self.arguments)
            .finish()
    }
}

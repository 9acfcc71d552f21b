//! A language with inferred types. Its statements end in `;`, and its words stand between spaces.
//!
//! | statement | means |
//! | --- | --- |
//! | `import FILE`, `export FILE` | see the names of a file; and pass them on |
//! | `package` | share the outermost scope with all files that say so |
//! | `type T a A b B` | a type with the fields `a` and `b`, which are not exported, of the types `A` and `B` |
//! | `let x a.b c.d` | `x` has the type of the first of these values whose type is known |
//! | `lazy x a.b c.d` | the same, but the values are kept in the tree, and not in the binding |
//! | `use a.b` | a value in a body |

use std::collections::HashMap;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::{Symbol, Trace, Tracer};
use sympool_scope::{
    Binding, BindingId, Declaration, Edge, Language, ReferenceId, Relation, Sharing, Unresolved,
    Use,
};
use sympool_workspace::{Answers, Binder, FrontEnd, Inferred};

pub(crate) struct Typed;

/// A name, and the members after it.
type Value = Vec<ReferenceId>;

#[derive(Hash)]
pub(crate) enum Meaning {
    Type,
    Field(ReferenceId),
    Let(Vec<Value>),
    Lazy,
}

#[derive(Default)]
pub(crate) struct Values {
    all: Vec<Value>,
    lazy: HashMap<BindingId, Vec<Value>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Type(pub(crate) Option<BindingId>);

impl Trace for Meaning {
    fn trace(&self, _: &mut Tracer<'_>) {}
}

impl Trace for Values {
    fn trace(&self, _: &mut Tracer<'_>) {}
}

impl Language for Typed {
    type Namespace = ();
    type ScopeKind = ();
    type Data = Meaning;
}

impl FrontEnd for Typed {
    type Language = Typed;
    type Tree = Values;
    const NAME: &str = "typed";
    const EXTENSIONS: &[&str] = &[];
    const ROOT: () = ();
    const ANSWER: Option<fn(&mut Answers<'_, Typed>)> = Some(answer);

    fn bind(&self, mut file: Binder<'_, Typed>) -> Values {
        let mut values = Values::default();
        for statement in file.source.text().split(';') {
            match statement.split_whitespace().collect::<Vec<_>>()[..] {
                [] => {}
                ["package"] => file.names.share_scope(Sharing::Everywhere),
                [verb @ ("import" | "export"), path] => {
                    let range = word(&mut file, path).1;
                    let edge = Edge::new(file.imports.add(path, range), range);
                    file.names.add_edge(if verb == "export" { edge.exported() } else { edge });
                }
                ["type", name, ref fields @ ..] => {
                    let (name, range) = word(&mut file, name);
                    let owner = file.declare(
                        Declaration::new((), name, range, Meaning::Type).hoisted().exported(),
                    );
                    let types: Vec<_> =
                        fields.chunks_exact(2).map(|it| value(&mut file, it[1])[0]).collect();
                    file.names.enter_scope_of(owner, (), range.end());
                    for (field, written) in fields.chunks_exact(2).zip(types) {
                        let (name, range) = word(&mut file, field[0]);
                        file.declare(Declaration::new((), name, range, Meaning::Field(written)));
                    }
                    file.names.leave_scope(range.end());
                }
                [verb @ ("let" | "lazy"), name, ref choices @ ..] => {
                    let (name, range) = word(&mut file, name);
                    let choices: Vec<Value> =
                        choices.iter().map(|text| value(&mut file, text)).collect();
                    values.all.extend(choices.clone());
                    let meaning =
                        if verb == "let" { Meaning::Let(choices.clone()) } else { Meaning::Lazy };
                    let binding = file
                        .declare(Declaration::new((), name, range, meaning).hoisted().exported());
                    values.lazy.insert(binding, choices);
                }
                ["use", text] => values.all.push(value(&mut file, text)),
                [first, ..] => {
                    let range = word(&mut file, first).1;
                    file.syntax_error(range, "this starts no statement");
                }
            }
        }
        values
    }
}

/// `text` is a slice of the file's.
fn word(file: &mut Binder<'_, Typed>, text: &str) -> (Symbol, TextRange) {
    let start = text.as_ptr().addr() - file.source.text().as_ptr().addr();
    (file.pool.intern(text), TextRange::at(TextSize::new(start as u32), TextSize::of(text)))
}

fn value(file: &mut Binder<'_, Typed>, text: &str) -> Value {
    let mut uses = Vec::new();
    for segment in text.split('.').filter(|segment| !segment.is_empty()) {
        let (name, range) = word(file, segment);
        let usage = Use::new((), name, range);
        uses.push(file.names.record(if uses.is_empty() { usage } else { usage.open() }));
    }
    uses
}

fn answer(answers: &mut Answers<'_, Typed>) {
    for value in &answers.tree().all {
        type_of(value, answers);
    }
    for binding in answers.file().symbols().bindings() {
        if let Some(Type(Some(of))) = answers.infer(binding) {
            answers.relate(binding, Relation::HasType, answers.table().binding(of));
        }
    }
}

fn type_of(value: &Value, answers: &mut Answers<'_, Typed>) -> Option<BindingId> {
    let table = answers.table();
    let mut of = answers.infer::<Type>(table.reference(value[0]).binding().ok()?)?.0?;
    for &member in &value[1..] {
        let fields = table.binding(of).owned_scope().unwrap();
        answers.offer(member, fields.bindings().map(|field| (field.name(), field)));
        let field = fields.get((), table.reference(member).name());
        answers.set(member, field.ok_or(Unresolved::Undeclared));
        of = answers.infer::<Type>(field?)?.0?;
    }
    Some(of)
}

impl Inferred<Typed> for Type {
    fn infer<'w>(binding: Binding<'w, Typed>, answers: &mut Answers<'w, Typed>) -> Type {
        let choices = match binding.data() {
            Meaning::Type => return Type(Some(binding.id())),
            Meaning::Field(written) => return Type(type_of(&vec![*written], answers)),
            Meaning::Let(choices) => choices,
            Meaning::Lazy => &answers.tree().lazy[&binding.id()],
        };
        Type(choices.iter().find_map(|choice| type_of(choice, answers)))
    }
}

//! A language with inferred types, generics and overloads. The manual's page on members and types walks through it.

use std::collections::HashMap;

use sympool::Trace;
use sympool::diagnostics::Source;
use sympool::lex::TokenKind;
use sympool::scope::{
    Binding, BindingId, Declaration, Edge, Language, ReferenceId, Relation, Unresolved, Use,
};
use sympool::syntax::{Element, Parser, Tree, kinds};
use sympool::workspace::{Answers, Binder, FrontEnd, Inferred, Workspace};

const LIBRARY: &str = "
type Number {}
type Text { length: Number }
type Point { x: Number, label: Text }
type Box<T> { item: T }

fn open(Number): Box<Point>;
fn open(Text): Box<Text>;
fn zero(Number): Number;
";

const MAIN: &str = "
import library;
let point = open(count).item;
let count = zero(Number);
let size = open(point.label).item.length;
let typo = point.lable;
";

fn main() {
    let files = HashMap::from([("library".to_owned(), LIBRARY.to_owned())]);
    let mut workspace = Workspace::new(Typed);
    workspace.open(Source::new("main", MAIN));
    workspace.update(&files);

    let file = workspace.file("main").unwrap();
    let definition = |text: &str| {
        let offset = u32::try_from(MAIN.find(text).unwrap()).unwrap();
        file.definitions(offset.into())[0].location().to_string()
    };
    assert_eq!(definition("open(count)"), "library:7:4");
    assert_eq!(definition("open(point.label)"), "library:8:4");
    assert_eq!(definition("length"), "library:3:13");

    let [error] = file.diagnostics()[..] else { panic!("only the last line is wrong") };
    assert_eq!(error.message(), "cannot find `lable`");
    assert_eq!(error.suggestions()[0].replacement(), "label");
}

// The language.

struct Typed;

#[derive(Hash, Trace)]
enum Meaning {
    Type,
    /// The type parameter at this position.
    Parameter(usize),
    Field(Written),
    Function {
        parameter: Written,
        result: Written,
    },
    Let(Value),
}

/// A type as it is written: `Box<Point>`.
#[derive(Hash, Trace)]
struct Written {
    name: ReferenceId,
    arguments: Vec<Written>,
}

#[derive(Hash, Trace)]
enum Value {
    Name(ReferenceId),
    Member(Box<Value>, ReferenceId),
    Call(ReferenceId, Box<Value>),
}

impl Language for Typed {
    type Namespace = ();
    type ScopeKind = ();
    type Data = Meaning;
}

impl FrontEnd for Typed {
    type Language = Typed;
    type Tree = ();
    const NAME: &str = "typed";
    const EXTENSIONS: &[&str] = &["typed"];
    const ROOT: () = ();
    const ANSWER: Option<fn(&mut Answers<'_, Typed>)> = Some(answer);

    fn bind(&self, mut file: Binder<'_, Typed>) {
        let tree = Tree::parse(file.source, &mut file.pool, statements);
        file.diagnostics.append(tree.diagnostics());
        for statement in tree.root().children() {
            bind_statement(&mut file, statement);
        }
    }
}

// Answering.

#[derive(Clone, PartialEq)]
struct Type {
    declaration: BindingId,
    arguments: Vec<Type>,
}

fn answer(answers: &mut Answers<'_, Typed>) {
    for binding in answers.file().symbols().bindings() {
        if let Meaning::Let(value) = binding.data()
            && let Some(found) = type_of(value, answers)
        {
            answers.relate(binding, Relation::HasType, answers.table().binding(found.declaration));
        }
    }
}

/// `None` is for a type that is not known, because of a fault that is reported elsewhere.
fn type_of(value: &Value, answers: &mut Answers<'_, Typed>) -> Option<Type> {
    match value {
        Value::Name(name) => {
            let binding = answers.table().reference(*name).binding().ok()?;
            answers.infer::<TypeOfName>(binding)?.0
        }
        Value::Member(receiver, member) => {
            let receiver = type_of(receiver, answers)?;
            type_of_member(&receiver, *member, answers)
        }
        Value::Call(function, argument) => {
            let argument = type_of(argument, answers)?;
            type_of_call(*function, &argument, answers)
        }
    }
}

#[derive(Clone)]
struct TypeOfName(Option<Type>);

impl Inferred<Typed> for TypeOfName {
    fn infer<'w>(binding: Binding<'w, Typed>, answers: &mut Answers<'w, Typed>) -> TypeOfName {
        TypeOfName(match binding.data() {
            Meaning::Let(value) => type_of(value, answers),
            // The name of a type stands for some value of it.
            Meaning::Type => Some(Type { declaration: binding.id(), arguments: Vec::new() }),
            _ => None,
        })
    }
}

fn type_of_member(
    receiver: &Type,
    member: ReferenceId,
    answers: &mut Answers<'_, Typed>,
) -> Option<Type> {
    let owner = answers.table().binding(receiver.declaration);
    let usage = answers.table().reference(member);
    if answers.wants_offer(member) {
        answers.offer(member, usage.scope().members_of(owner, ()));
    }
    let field = usage.scope().member_of(owner, (), usage.name());
    answers.set(member, field.clone());
    let Meaning::Field(written) = field.ok()?.data() else { return None };
    resolve(written, &receiver.arguments, answers)
}

/// `outer` are the arguments of the type in whose declaration this one is written.
fn resolve(written: &Written, outer: &[Type], answers: &Answers<'_, Typed>) -> Option<Type> {
    let declaration = answers.table().reference(written.name).binding().ok()?;
    if let Meaning::Parameter(position) = declaration.data() {
        return outer.get(*position).cloned();
    }
    let mut arguments = Vec::new();
    for argument in &written.arguments {
        arguments.push(resolve(argument, outer, answers)?);
    }
    Some(Type { declaration: declaration.id(), arguments })
}

fn type_of_call(
    function: ReferenceId,
    argument: &Type,
    answers: &mut Answers<'_, Typed>,
) -> Option<Type> {
    let newest = answers.table().reference(function).binding().ok()?;
    for overload in newest.overloads() {
        if let Meaning::Function { parameter, result } = overload.data()
            && resolve(parameter, &[], answers).as_ref() == Some(argument)
        {
            answers.set(function, Ok(overload));
            return resolve(result, &[], answers);
        }
    }
    answers.set(function, Err(Unresolved::Undeclared));
    None
}

// Binding.

type Node<'t> = Element<'t, Kind>;

fn bind_statement(file: &mut Binder<'_, Typed>, statement: Node<'_>) -> Option<()> {
    let name = statement.child(Kind::Name)?;
    let mut parts = statement.children().filter(|child| !child.is_token());
    match statement.kind() {
        Kind::Import => {
            let source = file.imports.add(name.text(), name.range());
            file.names.add_edge(Edge::new(source, name.range()));
        }
        Kind::Type => bind_type(file, name, statement)?,
        Kind::Function => {
            let parameter = bind_written(file, parts.next()?)?;
            let result = bind_written(file, parts.next()?)?;
            let function = declaration(name, Meaning::Function { parameter, result })?.exported();
            file.declare_or_overload(function, |earlier, _| {
                matches!(earlier, Meaning::Function { .. })
            });
        }
        Kind::Let => {
            let value = bind_value(file, parts.next()?)?;
            file.declare(declaration(name, Meaning::Let(value))?.exported());
        }
        _ => {}
    }
    Some(())
}

fn bind_type(file: &mut Binder<'_, Typed>, name: Node<'_>, node: Node<'_>) -> Option<()> {
    let owner = file.declare(declaration(name, Meaning::Type)?.exported());
    file.names.enter_scope_of(owner, (), node.range().start());
    let parameters = node.children().filter(|child| child.kind() == Kind::Name).skip(1);
    for (position, parameter) in parameters.enumerate() {
        if let Some(parameter) = declaration(parameter, Meaning::Parameter(position)) {
            file.declare(parameter);
        }
    }
    for field in node.children().filter(|child| child.kind() == Kind::Field) {
        bind_field(file, field);
    }
    file.names.leave_scope(node.range().end());
    Some(())
}

fn bind_field(file: &mut Binder<'_, Typed>, field: Node<'_>) -> Option<BindingId> {
    let written = bind_written(file, field.child(Kind::Written)?)?;
    Some(file.declare(declaration(field.child(Kind::Name)?, Meaning::Field(written))?.exported()))
}

fn bind_written(file: &mut Binder<'_, Typed>, node: Node<'_>) -> Option<Written> {
    let name = file.names.record(usage(node)?);
    let mut arguments = Vec::new();
    for argument in node.children().filter(|child| child.kind() == Kind::Written) {
        arguments.push(bind_written(file, argument)?);
    }
    Some(Written { name, arguments })
}

fn bind_value(file: &mut Binder<'_, Typed>, node: Node<'_>) -> Option<Value> {
    let inner = match node.children().find(|child| !child.is_token()) {
        Some(inner) => Box::new(bind_value(file, inner)?),
        None => return Some(Value::Name(file.names.record(usage(node)?))),
    };
    if node.kind() == Kind::Member {
        Some(Value::Member(inner, file.names.record(usage(node)?.open())))
    } else {
        Some(Value::Call(file.names.record(usage(node)?), inner))
    }
}

fn declaration(name: Node<'_>, meaning: Meaning) -> Option<Declaration<Typed>> {
    Some(Declaration::new((), name.symbol()?, name.range(), meaning).hoisted())
}

/// A use of the name that stands directly in a node.
fn usage(node: Node<'_>) -> Option<Use<Typed>> {
    let name = node.child(Kind::Name)?;
    Some(Use::new((), name.symbol()?, name.range()))
}

// Parsing.

kinds! {
    #[logos(skip r"[ \t\r\n]+")]
    enum Kind {
        #[regex("import|type|fn|let")] Keyword,
        #[regex("[A-Za-z]+", priority = 1)] Name,
        #[regex("[.,:;=(){}<>]")] Sign,
        Import, Type, Field, Function, Let, Written, Operand, Member,
    }
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Unknown;

    fn is_name(self) -> bool {
        self == Kind::Name
    }
}

fn statements(p: &mut Parser<'_, Kind>) {
    p.statements(";", Kind::Keyword, |p| match p.text() {
        "import" => p.node(Kind::Import, |p| {
            keyword_and_name(p);
            p.expect(";");
        }),
        "type" => p.node(Kind::Type, |p| {
            keyword_and_name(p);
            if p.at("<") {
                p.list("<", ",", ">", name);
            }
            p.list("{", ",", "}", field);
        }),
        "fn" => p.node(Kind::Function, |p| {
            keyword_and_name(p);
            p.delimited("(", ")", written);
            p.expect(":");
            written(p);
            p.expect(";");
        }),
        "let" => p.node(Kind::Let, |p| {
            keyword_and_name(p);
            p.expect("=");
            value(p);
            p.expect(";");
        }),
        _ => p.expected("a statement"),
    });
}

fn keyword_and_name(p: &mut Parser<'_, Kind>) {
    p.bump();
    name(p);
}

fn name(p: &mut Parser<'_, Kind>) {
    p.expect(Kind::Name);
}

fn field(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Field, |p| {
        name(p);
        p.expect(":");
        written(p);
    });
}

fn written(p: &mut Parser<'_, Kind>) {
    p.node(Kind::Written, |p| {
        name(p);
        if p.at("<") {
            p.list("<", ",", ">", written);
        }
    });
}

fn value(p: &mut Parser<'_, Kind>) {
    let start = p.mark();
    name(p);
    if p.at("(") {
        p.delimited("(", ")", value);
    }
    p.close(start, Kind::Operand);
    while p.eat(".") {
        name(p);
        p.close(start, Kind::Member);
    }
}

#[test]
fn members_generics_and_overloads_resolve() {
    main();
}

#[test]
fn the_manual_quotes_this_program() {
    let page = include_str!("../../../docs/framework/types.md");
    let program = include_str!("types.rs");
    let quotes: Vec<&str> = page.split("```rust,ignore\n").skip(1).collect();
    assert!(!quotes.is_empty());
    for quote in quotes {
        let quote = quote.split_once("```").unwrap().0;
        assert!(program.contains(quote), "{quote}");
    }
}

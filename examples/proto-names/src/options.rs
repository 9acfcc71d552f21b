//! Answers the names in options: `(rule).low`, `{ low: 1 }`, `[ext]`, the values of enums, and the built-in options.

use sympool::Trace;
use sympool::scope::{FileId, ReferenceId, Unresolved};
use sympool::workspace::Answers;

use crate::binder::NO_MEMBERS;
use crate::{Link, Meaning, Proto};

type Binding<'w> = sympool::scope::Binding<'w, Proto>;
type Reference<'w> = sympool::scope::Reference<'w, Proto>;
type Answer<'w> = Result<Binding<'w>, Unresolved>;

/// The built-in options that protoc 21 lacks, which is the one that some systems still install.
#[rustfmt::skip]
const RECENT: [&str; 9] = [
    "features", "feature_support", "edition_defaults", "retention", "targets", "debug_redact", "declaration",
    "verification", "deprecated_legacy_json_field_conflicts",
];

/// All the others, of any place. They stand in for descriptor.proto if that is not found.
#[rustfmt::skip]
const OLDER: [&str; 31] = [
    "allow_alias", "cc_enable_arenas", "cc_generic_services", "csharp_namespace", "ctype", "deprecated", "go_package",
    "idempotency_level", "java_generate_equals_and_hash", "java_generic_services", "java_multiple_files",
    "java_outer_classname", "java_package", "java_string_check_utf8", "jstype", "lazy", "map_entry",
    "message_set_wire_format", "no_standard_descriptor_accessor", "objc_class_prefix", "optimize_for", "packed",
    "php_class_prefix", "php_generic_services", "php_metadata_namespace", "php_namespace", "py_generic_services",
    "ruby_package", "swift_prefix", "unverified_lazy", "weak",
];

/// The names in the options of one file.
#[derive(Debug, Default, Trace)]
pub struct Options {
    /// Each comes after the one that it is within.
    #[trace(skip)]
    pub(crate) steps: Vec<Step>,
    /// The file that declares the built-in options, if any is used.
    pub(crate) descriptor: Option<FileId>,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) usage: ReferenceId,
    pub(crate) role: Role,
    pub(crate) within: Within,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The table resolves it.
    Resolved,
    Field,
    Value,
    // Of the path in `[a.b]`.
    FirstSegment,
    Segment,
}

/// The type in which a name is looked for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Within {
    Nothing,
    /// The message of this name in descriptor.proto.
    Options(&'static str),
    /// That of the step with this index.
    Step(usize),
}

#[derive(Clone, Copy)]
enum Type<'w> {
    /// The cause is reported elsewhere.
    Unknown,
    Scalar,
    /// A message or an enum, or in a path a package.
    Declared(Binding<'w>),
    /// An entry of a map. Its `key` and its `value` are declared nowhere.
    Entry(Option<ReferenceId>),
}

pub(crate) fn answer(answers: &mut Answers<'_, Proto>) {
    let options = answers.tree();
    let package = options.descriptor.and_then(|file| protobuf_package(answers, file));
    let mut types: Vec<Type<'_>> = Vec::with_capacity(options.steps.len());
    for step in &options.steps {
        let within = match step.within {
            Within::Nothing => Type::Unknown,
            Within::Options(name) => match package.and_then(|it| named(answers, it, name)) {
                Some(message) => Type::Declared(message),
                None => Type::Unknown,
            },
            Within::Step(index) => types[index],
        };
        types.push(answer_step(answers, step, within));
    }
}

/// Gives the type of what it names.
fn answer_step<'w>(answers: &mut Answers<'w, Proto>, step: &Step, within: Type<'w>) -> Type<'w> {
    let usage = answers.table().reference(step.usage);
    let answer = match (step.role, within) {
        (Role::Resolved, _) => {
            return usage.binding().map_or(Type::Unknown, |it| type_of(answers, it));
        }
        (Role::Field, Type::Entry(value)) => match &answers.pool()[usage.name()] {
            "key" => return Type::Scalar,
            "value" => return value.map_or(Type::Scalar, |path| written(answers, path)),
            _ => Err(Unresolved::Undeclared),
        },
        (Role::Field, Type::Unknown) if matches!(step.within, Within::Options(_)) => {
            let name = &answers.pool()[usage.name()];
            if OLDER.contains(&name) || RECENT.contains(&name) {
                return Type::Unknown;
            }
            Err(Unresolved::Undeclared)
        }
        (Role::Field, Type::Scalar) => Err(Unresolved::Undeclared),
        (Role::Field | Role::Value, Type::Declared(owner)) => member(answers, step, owner),
        (Role::FirstSegment, Type::Declared(message)) => first_segment(usage, message),
        (Role::Segment, Type::Declared(owner)) => usage.scope().member_of(owner, (), usage.name()),
        // As the value of a scalar, a name such as `inf` is a literal.
        _ => return Type::Unknown,
    };
    let found = answer.as_ref().map_or(Type::Unknown, |&binding| type_of(answers, binding));
    answers.set(step.usage, answer);
    found
}

/// A field of a message, or a value of an enum.
fn member<'w>(answers: &mut Answers<'w, Proto>, step: &Step, owner: Binding<'w>) -> Answer<'w> {
    let name = answers.table().reference(step.usage).name();
    let scope = owner.owned_scope().unwrap_or(owner.scope());
    let fits =
        |binding: &Binding<'w>| match (step.role, binding.data().meaning, binding.data().link) {
            (Role::Value, Meaning::Value, Link::Declared(of)) => of == owner.id(),
            // The text format calls a group by the name of its message.
            (Role::Field, Meaning::Field, _) | (Role::Field, _, Link::Group) => {
                owner.data().meaning == Meaning::Message
            }
            _ => false,
        };
    if answers.wants_offer(step.usage) {
        answers.offer(step.usage, scope.bindings().filter(fits).map(|it| (it.name(), it)));
    }
    if let Some(found) = scope.get((), name).filter(fits) {
        return Ok(found);
    }
    let is_built_in = matches!(step.within, Within::Options(_));
    if is_built_in && RECENT.contains(&answers.pool().resolve(name)) {
        // The descriptor.proto that was found is too old to have it.
        return Err(Unresolved::Unknowable);
    }
    Err(Unresolved::Undeclared)
}

/// It is looked for around the message, but among what the file of the option can see.
fn first_segment<'w>(usage: Reference<'w>, message: Binding<'w>) -> Answer<'w> {
    let is_last = usage.tag() != 0;
    for owner in message.scope().ancestors().filter_map(|scope| scope.owner()) {
        if let Ok(found) = usage.scope().member_of(owner, (), usage.name())
            && (is_last || found.marks() & NO_MEMBERS == 0)
        {
            return Ok(found);
        }
    }
    usage.file().root().lookup((), usage.name())
}

fn type_of<'w>(answers: &Answers<'w, Proto>, binding: Binding<'w>) -> Type<'w> {
    match (binding.data().meaning, binding.data().link) {
        (Meaning::Package | Meaning::Message | Meaning::Enum, _) => Type::Declared(binding),
        (Meaning::Field | Meaning::Extension, Link::None) => Type::Scalar,
        (Meaning::Field | Meaning::Extension, Link::Declared(group)) => {
            Type::Declared(answers.table().binding(group))
        }
        (_, Link::Written(path)) => written(answers, path),
        (_, Link::Map(value)) => Type::Entry(value),
        _ => Type::Unknown,
    }
}

fn written<'w>(answers: &Answers<'w, Proto>, path: ReferenceId) -> Type<'w> {
    match answers.table().reference(path).binding() {
        Ok(binding) if matches!(binding.data().meaning, Meaning::Message | Meaning::Enum) => {
            Type::Declared(binding)
        }
        _ => Type::Unknown,
    }
}

fn protobuf_package<'w>(answers: &Answers<'w, Proto>, descriptor: FileId) -> Option<Binding<'w>> {
    let google = answers.table().file(descriptor).root().get((), answers.pool().get("google")?)?;
    named(answers, google, "protobuf")
}

fn named<'w>(answers: &Answers<'w, Proto>, owner: Binding<'w>, name: &str) -> Option<Binding<'w>> {
    owner.owned_scope()?.get((), answers.pool().get(name)?)
}

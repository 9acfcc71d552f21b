//! The wording of each diagnostic about names.

use sympool_diagnostics::{Diagnostic, Span, boundary};
use sympool_intern::InternError;

use super::entity::{Arity, EntityKind, Namespace};
use crate::syntax::literal::{Quoted, quoted_character};
use crate::table::Meaning;
use crate::{Value, codes};

/// How many members of a cycle, or candidates for a name, are shown.
const MAX_SHOWN: usize = 8;

/// How many bytes are quoted of text from outside a diagnostic's own place.
const MAX_QUOTED_LEN: usize = 100;

/// What may explain an unknown name.
pub(super) enum Hint<'a> {
    None,
    Similar(&'a str),
    /// The name starts with a known value and a `-`.
    Subtraction,
    DeclaredLater(Span),
    OtherKind(EntityKind, Option<Span>),
}

pub(super) fn unknown_name(namespace: Namespace, place: Span, hint: Hint<'_>) -> Diagnostic {
    let name = place.text();
    let (code, noun) = match namespace {
        Namespace::Callable => (&codes::UNKNOWN_OPERATION, "operation"),
        _ => (&codes::UNKNOWN_VALUE, "value"),
    };
    let error =
        code.at(place.clone(), format!("cannot find the {noun} `{name}`"), "not declared here");
    let error = match hint {
        Hint::Similar(similar) => {
            error.with_suggestion(place.clone(), similar, "a similar name exists")
        }
        Hint::Subtraction => {
            error.with_note("this is one name with a `-` in it: the language has no arithmetic")
        }
        Hint::DeclaredLater(later) => error
            .with_secondary(later, "declared only here")
            .with_note("a `let` is visible from the end of its statement"),
        Hint::OtherKind(kind, declared) => {
            let rule =
                if namespace == Namespace::Callable { "called" } else { "passed as a value" };
            let error = error.with_note(format!("the {kind} `{name}` cannot be {rule}"));
            with_declaration(error, declared, "declared here")
        }
        Hint::None => match name.to_ascii_lowercase() {
            lower
                if namespace == Namespace::Value
                    && ["true", "false", "null"].contains(&&*lower) =>
            {
                error.with_suggestion(place.clone(), lower, "JSON writes it in lower case")
            }
            lower
                if namespace == Namespace::Value
                    && ["none", "nil", "undefined"].contains(&&*lower) =>
            {
                error.with_suggestion(
                    place.clone(),
                    "null",
                    "JSON writes the absence of a value as",
                )
            }
            _ => error,
        },
    };
    match namespace {
        Namespace::Callable => {
            error.with_help("declare it with `op`, or pass `--infer` to have it declared")
        }
        _ => error,
    }
}

pub(super) fn unknown_character(place: Span, name: &str) -> Diagnostic {
    let character = quoted_character(name.chars().next().unwrap_or_default());
    let message = format!("the character {character} stands for nothing");
    let error = codes::UNKNOWN_CHARACTER.at(place.clone(), message, "not declared");
    if name.trim().is_empty() {
        let error = error.with_note("white space counts in an operation string");
        return error.with_suggestion(place, "", "remove it");
    }
    error.with_help(format!("declare it with `as {character}` on an `op` or a `let`"))
}

pub(super) fn missing_operation(place: Span, declared: Option<Span>) -> Diagnostic {
    let message = "the string does not start with an operation";
    let error = codes::MISSING_OPERATION.at(place, message, "this stands for a value");
    with_declaration(error, declared, "declared here")
}

pub(super) fn ambiguous(place: Span, offers: impl Iterator<Item = Span>) -> Diagnostic {
    let message = format!("more than one import offers `{}`", place.text());
    let mut error = codes::AMBIGUOUS_NAME.at(place, message, "");
    for offer in offers.take(MAX_SHOWN) {
        error = error.with_secondary(offer, "it could be this");
    }
    error.with_help("rename one of them, or declare the name in this file")
}

pub(super) fn duplicate(kind: EntityKind, first: Span, again: Span) -> Diagnostic {
    let message = match kind {
        EntityKind::Character => format!("the character '{}' is declared twice", again.text()),
        _ => format!("`{}` is declared twice in one scope", again.text()),
    };
    let error = codes::DUPLICATE_DECLARATION.at(again, message, "declared again here");
    error.with_secondary(first, "first declared here")
}

pub(super) fn character_conflict(
    character: char,
    [(first, first_meaning), (again, meaning)]: [(Span, &Meaning); 2],
) -> Diagnostic {
    let describe = |meaning: &Meaning| match meaning {
        Meaning::Operation(name) => format!("here it stands for the operation `{}`", abridge(name)),
        Meaning::Value(Value::Array(_)) => "here it stands for this array".to_owned(),
        Meaning::Value(Value::Object(_)) => "here it stands for this object".to_owned(),
        Meaning::Value(Value::String(text)) => {
            format!("here it stands for {}", Quoted::string(&abridge(text)))
        }
        Meaning::Value(value) => format!("here it stands for {value}"),
    };
    let message = format!("the character {} has two meanings", quoted_character(character));
    codes::CHARACTER_CONFLICT
        .at(again, message, describe(meaning))
        .with_secondary(first, describe(first_meaning))
        .with_note("a character has one meaning in the whole program")
}

pub(super) fn argument_count(
    name: &str,
    arity: Arity,
    count: u32,
    place: Span,
    declared: Option<Span>,
) -> Diagnostic {
    let arguments = |count: u32| format!("{count} argument{}", if count == 1 { "" } else { "s" });
    let wanted =
        [if arity.allows_more { "at least " } else { "" }, &arguments(arity.required)].concat();
    let message = format!("`{}` takes {wanted}, but is given {count}", abridge(name));
    let error =
        codes::ARGUMENT_COUNT.at(place, message, format!("called with {}", arguments(count)));
    with_declaration(error, declared, &format!("declared with {wanted}"))
}

/// `cycle` has each `def`'s name, and the call in it of the next.
pub(super) fn recursive_def<'a>(
    cycle: impl ExactSizeIterator<Item = (&'a str, Span)>,
) -> Diagnostic {
    let length = cycle.len();
    let links: Vec<(&str, Span)> = cycle.take(MAX_SHOWN).collect();
    let label = |(caller, call): &(&str, Span)| format!("`{caller}` calls `{}`", call.text());
    let message = format!("`{}` calls itself", links[0].0);
    let mut error = codes::RECURSIVE_DEF.at(links[0].1.clone(), message, label(&links[0]));
    for link in &links[1..] {
        error = error.with_secondary(link.1.clone(), label(link));
    }
    error.with_note(describe_cycle(links.iter().map(|&(caller, _)| caller), length))
}

pub(super) fn expansion_too_large(place: Span, size: u64, limit: u64) -> Diagnostic {
    let at_least = if size == u64::MAX { "more than " } else { "" };
    let message =
        format!("the program expands to more than the limit of {limit} calls and arguments");
    codes::EXPANSION_TOO_LARGE.at(place, message, format!("this call adds {at_least}{size}"))
}

pub(super) fn unused_binding(kind: EntityKind, place: Span) -> Diagnostic {
    let code =
        if kind == EntityKind::Parameter { &codes::UNUSED_PARAMETER } else { &codes::UNUSED_LOCAL };
    let name = place.text();
    code.at(place.clone(), format!("the {kind} `{name}` is never used"), "").with_suggestion(
        place.clone(),
        format!("_{name}"),
        "if that is intended, name it",
    )
}

pub(super) fn refused_character(place: Span, cause: InternError) -> Diagnostic {
    codes::LIMIT_EXCEEDED.at(place, format!("the pool refuses this character: {cause}"), "")
}

/// One character can stand for a huge name or value, and can be used any number of times.
fn abridge(text: &str) -> String {
    let end = boundary::floor(text, MAX_QUOTED_LEN);
    [&text[..end], if end < text.len() { "…" } else { "" }].concat()
}

fn with_declaration(error: Diagnostic, declared: Option<Span>, label: &str) -> Diagnostic {
    match declared {
        Some(span) => error.with_secondary(span, label),
        None => error,
    }
}

fn describe_cycle<'a>(members: impl Iterator<Item = &'a str>, length: usize) -> String {
    let mut shown: Vec<String> = members.take(MAX_SHOWN).map(str::to_owned).collect();
    if length > shown.len() {
        shown.push(format!("({} more)", length - shown.len()));
    }
    format!("the cycle is {} → {}", shown.join(" → "), shown[0])
}

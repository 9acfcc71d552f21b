//! What a grammar says about names: their kinds, and what each rule declares and uses.

use sympool_diagnostics::TextRange;

use crate::model::{LabelId, RuleId};

pub(crate) type KindId = usize;
pub(crate) type NamespaceId = usize;

pub(crate) struct NameKind {
    pub(crate) name: String,
    pub(crate) namespace: NamespaceId,
    pub(crate) is_hoisted: bool,
    pub(crate) is_exported: bool,
    pub(crate) again: Again,
    /// A variant of the workspace's `Kind`.
    pub(crate) icon: &'static str,
    /// Its mark in the symbol table, or 0 if no use skips it.
    pub(crate) bit: u8,
    pub(crate) builtins: Vec<String>,
}

/// What a second declaration of a name in one scope does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Again {
    Refuse,
    Overload,
    Shadow,
    Merge,
}

pub(crate) struct Namespace {
    pub(crate) name: String,
}

/// One step in the binding of a node.
pub(crate) struct Mark {
    pub(crate) verb: Verb,
    pub(crate) options: Vec<MarkOption>,
    pub(crate) condition: Option<Condition>,
    pub(crate) range: TextRange,
}

pub(crate) enum Verb {
    Declare(KindId, Subject),
    Use(Vec<KindId>, Subject),
    Alias(Subject),
    /// With the part whose declaration owns it.
    Scope(Option<Subject>),
    Import(Subject),
    Include(Subject),
    Package(KindId, Subject),
    Bind(Subject),
    Rust(String),
}

/// The children of a node that have a label.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) label: LabelId,
    pub(crate) range: TextRange,
}

/// `if part`, or `unless part`.
#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub(crate) part: Subject,
    pub(crate) is_present: bool,
}

pub(crate) struct MarkOption {
    pub(crate) effect: Effect,
    pub(crate) condition: Option<Condition>,
}

pub(crate) enum Effect {
    Exported,
    ExportedOnly,
    Private,
    Afterwards,
    /// Declares into the nearest scope that this rule has opened.
    InScopeOf(RuleId),
    MembersOf(Subject),
    /// Looks among the members of what a part leads to.
    In(Subject),
    InFile,
    Open,
    Through(Vec<KindId>),
    Skipping(Vec<KindId>),
    /// A variant of the table's `Access`.
    Access(&'static str),
    As(Subject),
    /// A variant of the table's `Rule`, for one namespace or for all.
    Rule(&'static str, Option<NamespaceId>),
    Rank(u8),
    /// A variant of the table's `Tie`.
    Tie(&'static str),
    Lifted,
    InOrder,
    Except(Subject),
    ByImport,
}

impl NameKind {
    /// With no options, in the first namespace.
    pub(crate) fn new(name: &str) -> NameKind {
        NameKind {
            name: name.to_owned(),
            namespace: 0,
            is_hoisted: false,
            is_exported: false,
            again: Again::Refuse,
            icon: "Variable",
            bit: 0,
            builtins: Vec::new(),
        }
    }
}

impl Mark {
    pub(crate) fn effects(&self) -> impl Iterator<Item = &Effect> {
        self.options.iter().map(|option| &option.effect)
    }

    pub(crate) fn is_afterwards(&self) -> bool {
        self.effects().any(|effect| matches!(effect, Effect::Afterwards))
    }

    pub(crate) fn is_by_import(&self) -> bool {
        self.effects().any(|effect| matches!(effect, Effect::ByImport))
    }

    /// The kinds of the segments before the last, if the subject is a path.
    pub(crate) fn through(&self) -> Option<&[KindId]> {
        self.effects().find_map(|effect| match effect {
            Effect::Through(kinds) => Some(kinds.as_slice()),
            _ => None,
        })
    }

    /// The part of which it tells where that leads.
    pub(crate) fn leads(&self) -> Option<LabelId> {
        match self.verb {
            Verb::Use(_, part) | Verb::Import(part) | Verb::Bind(part) => Some(part.label),
            _ => None,
        }
    }

    /// The part that it is about.
    pub(crate) fn subject(&self) -> Option<Subject> {
        match self.verb {
            Verb::Declare(_, part) | Verb::Use(_, part) | Verb::Package(_, part) => Some(part),
            Verb::Alias(part) | Verb::Import(part) | Verb::Include(part) | Verb::Bind(part) => {
                Some(part)
            }
            Verb::Scope(owner) => owner,
            Verb::Rust(_) => None,
        }
    }

    /// The parts that it deals with, which are then not bound with the other children.
    pub(crate) fn bound_parts(&self) -> Vec<Subject> {
        let mut parts: Vec<Subject> = self.subject().into_iter().chain(self.places()).collect();
        for effect in self.effects() {
            if let Effect::As(part) | Effect::Except(part) = *effect {
                parts.push(part);
            }
        }
        parts
    }

    pub(crate) fn binds(&self, label: LabelId) -> bool {
        self.bound_parts().iter().any(|part| part.label == label)
    }

    /// All the parts that it names.
    pub(crate) fn subjects(&self) -> Vec<Subject> {
        let conditions = self.options.iter().map(|option| option.condition).chain([self.condition]);
        let mut parts = self.bound_parts();
        parts.extend(conditions.flatten().map(|condition| condition.part));
        parts.dedup_by_key(|part| part.range);
        parts
    }

    /// The parts of which it needs to know where they lead.
    pub(crate) fn places(&self) -> Vec<Subject> {
        let mut places = Vec::new();
        if let Verb::Include(part) = self.verb {
            places.push(part);
        }
        for effect in self.effects() {
            if let Effect::MembersOf(part) | Effect::In(part) = *effect {
                places.push(part);
            }
        }
        places
    }
}

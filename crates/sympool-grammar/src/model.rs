//! What a grammar file says, with its names resolved. Each id is an index into one of [`Grammar`]'s lists.

use fixedbitset::FixedBitSet;
use sympool_diagnostics::TextRange;

use crate::marks::{Mark, NameKind, Namespace, Verb};

pub(crate) type TokenId = usize;
pub(crate) type RuleId = usize;
pub(crate) type LabelId = usize;
pub(crate) type TokenSet = FixedBitSet;

/// The token that stands for the end of the text.
pub(crate) const END: TokenId = 0;
/// The rule for a whole file.
pub(crate) const START: RuleId = 0;

/// The labels that operators give. In the nodes that they make, the first two are one.
pub(crate) const OPERATOR_LABELS: [&str; 4] = ["operand", "left", "operator", "right"];
pub(crate) const OPERAND: LabelId = 0;
pub(crate) const LEFT: LabelId = 1;
pub(crate) const OPERATOR: LabelId = 2;
pub(crate) const RIGHT: LabelId = 3;

#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) name: String,
    pub(crate) extensions: Vec<String>,
    pub(crate) tokens: Vec<Token>,
    /// In the order of their priority.
    pub(crate) scanners: Vec<Scanner>,
    pub(crate) case: Case,
    pub(crate) rules: Vec<Rule>,
    pub(crate) labels: Vec<String>,
    /// How many [`Choice`]s there are.
    pub(crate) choice_count: usize,
    pub(crate) kinds: Vec<NameKind>,
    pub(crate) namespaces: Vec<Namespace>,
    pub(crate) hooks: Vec<Hook>,
}

/// Where upper and lower case are alike. Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    #[default]
    Nowhere,
    InKeywords,
    InKeywordsAndNames,
}

pub(crate) struct Token {
    /// As the grammar names it, or for a sign or a keyword, its text.
    pub(crate) name: String,
    /// Where it is first written.
    pub(crate) range: TextRange,
    pub(crate) form: Form,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Form {
    End,
    Sign,
    /// A text that would otherwise be a token of the kind `name`.
    Keyword {
        name: TokenId,
        is_reserved: bool,
    },
    /// One that has scanners, and is interned.
    Name,
    /// Any other that has scanners.
    Pattern,
    /// Those tokens of the kind `name` that a Rust function picks.
    Picked {
        name: TokenId,
        function: String,
    },
}

/// One way to lex something.
pub(crate) struct Scanner {
    pub(crate) gives: Lexeme,
    /// A regular expression for all of it, or for its start.
    pub(crate) pattern: String,
    /// What `pattern` was made from, if it was written as a text.
    pub(crate) text: Option<String>,
    pub(crate) rest: Rest,
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lexeme {
    Token(TokenId),
    Comment,
    Space,
}

/// What a scanner takes after its pattern.
#[derive(PartialEq)]
pub(crate) enum Rest {
    Nothing,
    Line,
    Quoted,
    Through(String),
    Rust(String),
}

pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) range: TextRange,
    /// The whole of its definition.
    pub(crate) extent: TextRange,
    pub(crate) role: Role,
    pub(crate) body: Part,
    /// From the loosest to the tightest.
    pub(crate) operators: Vec<Operator>,
    pub(crate) marks: Vec<Mark>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It makes a node.
    Node,
    /// It only chooses among nodes and tokens, and is an enum in the typed tree.
    Enum,
    /// Its parts belong to the node of whichever rule uses it.
    Fragment,
    /// It is the node that some operators make. It has no body, and no rule can use it.
    Operation,
}

pub(crate) struct Operator {
    pub(crate) fixity: Fixity,
    pub(crate) level: usize,
    pub(crate) node: RuleId,
    /// All of it but the operands.
    pub(crate) syntax: Alternative,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

pub(crate) enum Part {
    Token(TokenId),
    /// A token of this kind of name, or any keyword that would otherwise be one.
    AnyName(TokenId),
    Rule(RuleId, TextRange),
    Rust(String),
    Labelled(LabelId, Box<Part>),
    Sequence(Vec<Part>),
    Choice(Choice),
}

/// Any place at which the parser decides: a `|`, a `?`, a `*` or a `+`.
pub(crate) struct Choice {
    pub(crate) id: usize,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) times: Times,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Times {
    Once,
    AtMostOnce,
    Any,
    AtLeastOnce,
}

pub(crate) struct Alternative {
    pub(crate) guard: Guard,
    pub(crate) part: Part,
    pub(crate) range: TextRange,
}

/// What decides for an alternative, once its first token is there.
pub(crate) enum Guard {
    /// The next few tokens, as far as is needed.
    Lookahead,
    /// The same, and if those do not tell, nothing more. It is that of a list that goes on after its separator.
    Greedy,
    /// Nothing more.
    Prefer,
    LooksLike(Box<Part>),
    Rust(String),
}

/// A Rust function that the grammar calls.
pub(crate) struct Hook {
    pub(crate) name: String,
    pub(crate) duty: Duty,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Duty {
    Scan,
    Pick,
    Parse,
    Decide,
    Bind(RuleId),
}

impl Grammar {
    pub(crate) fn no_tokens(&self) -> TokenSet {
        TokenSet::with_capacity(self.tokens.len())
    }

    /// The kinds that can stand where a token is asked for. For a name, those are the keywords that are not reserved,
    /// or with `takes_any`, all.
    pub(crate) fn tokens_for(&self, wanted: TokenId, takes_any: bool) -> TokenSet {
        let mut set = self.no_tokens();
        set.insert(wanted);
        if self.tokens[wanted].form != Form::Name {
            return set;
        }
        for (id, token) in self.tokens.iter().enumerate() {
            let fits = match token.form {
                Form::Keyword { name, is_reserved } => {
                    name == wanted && (takes_any || !is_reserved)
                }
                Form::Picked { name, .. } => name == wanted && takes_any,
                _ => false,
            };
            if fits {
                set.insert(id);
            }
        }
        set
    }

    pub(crate) fn has_rust_rules(&self) -> bool {
        self.hooks.iter().any(|hook| hook.duty == Duty::Parse)
    }

    /// Whether a token is a sign with letters, such as `#if`, that are taken in any case.
    pub(crate) fn is_caseless_sign(&self, token: &Token) -> bool {
        self.case != Case::Nowhere
            && token.form == Form::Sign
            && token.name.contains(|each: char| each.is_ascii_alphabetic())
    }

    /// The text of a part that is one sign.
    pub(crate) fn sign(&self, part: &Part) -> Option<&str> {
        match *part {
            Part::Token(id) if self.tokens[id].form == Form::Sign => Some(&self.tokens[id].name),
            _ => None,
        }
    }
}

impl Token {
    /// Whether it is always written the same.
    pub(crate) fn is_fixed(&self) -> bool {
        matches!(self.form, Form::Sign | Form::Keyword { .. })
    }

    pub(crate) fn is_keyword(&self) -> bool {
        matches!(self.form, Form::Keyword { .. })
    }
}

impl Rule {
    pub(crate) fn opens_scope(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark.verb, Verb::Scope(_)))
    }

    /// Whether it has `scope of` a part.
    pub(crate) fn gives_scope_to(&self, label: LabelId) -> bool {
        self.marks
            .iter()
            .any(|mark| matches!(mark.verb, Verb::Scope(Some(owner)) if owner.label == label))
    }

    /// Its body, and the syntax and the tests of its operators.
    pub(crate) fn parts(&self) -> Vec<&Part> {
        let mut parts = vec![&self.body];
        for operator in &self.operators {
            parts.extend(operator.syntax.parts());
        }
        parts
    }
}

impl Times {
    pub(crate) fn may_skip(self) -> bool {
        matches!(self, Times::AtMostOnce | Times::Any)
    }

    pub(crate) fn repeats(self) -> bool {
        matches!(self, Times::Any | Times::AtLeastOnce)
    }
}

impl Alternative {
    pub(crate) fn has_guard(&self) -> bool {
        !matches!(self.guard, Guard::Lookahead | Guard::Greedy)
    }

    /// Its test, if it has one, and itself.
    pub(crate) fn parts(&self) -> Vec<&Part> {
        match &self.guard {
            Guard::LooksLike(test) => vec![test, &self.part],
            _ => vec![&self.part],
        }
    }
}

impl Part {
    pub(crate) const NOTHING: Part = Part::Sequence(Vec::new());

    /// Calls `visit` for itself and for each part within it, those of tests too.
    pub(crate) fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Part)) {
        visit(self);
        match self {
            Part::Labelled(_, inner) => inner.walk(visit),
            Part::Sequence(parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Part::Choice(choice) => {
                for part in choice.alternatives.iter().flat_map(Alternative::parts) {
                    part.walk(visit);
                }
            }
            Part::Token(_) | Part::AnyName(_) | Part::Rule(..) | Part::Rust(_) => {}
        }
    }

    /// The parts that follow one another in it.
    pub(crate) fn in_sequence(&self) -> &[Part] {
        match self {
            Part::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn unlabelled(&self) -> &Part {
        match self {
            Part::Labelled(_, inner) => inner.unlabelled(),
            _ => self,
        }
    }

    /// Whether it is one token, with a label or without.
    pub(crate) fn is_token(&self) -> bool {
        matches!(self.unlabelled(), Part::Token(_) | Part::AnyName(_))
    }

    /// The single tokens and rules among which it chooses, if that is all that it does.
    pub(crate) fn plain_choices(&self) -> Option<Vec<&Part>> {
        match self {
            Part::Token(_) | Part::Rule(..) => Some(vec![self]),
            Part::Choice(choice) if choice.times == Times::Once => {
                let mut all = Vec::new();
                for alternative in &choice.alternatives {
                    all.extend(alternative.part.plain_choices()?);
                }
                Some(all)
            }
            _ => None,
        }
    }
}

//! What one unit knows of its names, in terms that hold in any other.

use std::fmt;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Source, TextRange, TextSize};
use sympool_intern::Symbol;

use crate::analysis::occurrences;
use crate::text::token_at;
use crate::unit::{Input, Unit};
use crate::{Entity, Kind, NameKind, Occurrence, Role, ScopeKind};

/// The names of one [`Unit`], ready for an [`Index`](crate::Index). They take far less memory than the unit, and can be
/// made on its thread.
pub struct Mentions {
    /// What the `file` of a spot or a record counts in.
    pub(super) files: Vec<Source>,
    /// The `entity` of each is an index into `things`.
    pub(super) records: Vec<Record>,
    pub(super) things: Vec<Thing>,
}

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) file: u32,
    pub(super) range: TextRange,
    pub(super) name: Symbol,
    pub(super) entity: Option<u32>,
    pub(super) kind: NameKind,
    pub(super) role: Role,
    pub(super) is_definition: bool,
    pub(super) is_pasted: bool,
}

/// An entity of one unit.
pub(super) struct Thing {
    pub(super) name: Symbol,
    pub(super) kind: NameKind,
    pub(super) identity: Identity,
    /// The declarations that [`Identity`] speaks of.
    pub(super) spots: Vec<Spot>,
}

/// When two units speak of one thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Identity {
    /// Whenever its name is the same: it has external linkage, or the compiler provides it.
    Name,
    /// When they share a declaration of it: it has no linkage.
    AnyDeclaration,
    /// When they share its definition, or for want of one its first declaration: it has internal linkage, or is a tag.
    Definition,
    /// The same for a tag of the file's scope, which another unit may leave incomplete.
    Tag { is_complete: bool },
}

/// One declaration, as any unit that reads the same text finds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    /// A file and an offset: where the name is written, and where the outermost macro that led to it is used.
    pub(super) written: (u32, TextSize),
    pub(super) outermost: (u32, TextSize),
    /// How many such declarations of the name came before it, as when a macro repeats its argument.
    pub(super) turn: u32,
}

#[derive(Default)]
struct Files<'u> {
    sources: Vec<Source>,
    by_name: FxHashMap<&'u str, u32>,
    by_reading: Vec<Option<u32>>,
}

impl Mentions {
    pub(crate) fn of(unit: &Unit, only: Option<Symbol>) -> Mentions {
        let (mut things, numbers, in_prototypes) = things(unit, only);
        let (mut files, mut records) = (Files::default(), Vec::new());
        let mut turns: FxHashMap<(Spot, Symbol, NameKind), u32> = FxHashMap::default();
        let mut defined = vec![false; things.len()];
        for Occurrence { name, range, role, kind, entity } in
            occurrences(unit.file(), &unit.outcome, only)
        {
            let (written, outermost, is_pasted) = files.locate(&unit.input, range);
            let entity = entity.map(|entity| numbers[&entity]);
            let is_definition = role == Role::Declaration
                && !unit.outcome.mere_declarations.contains(&range.start())
                && entity.is_some_and(|number| !in_prototypes[number as usize]);
            records.push(Record {
                file: written.0,
                range: written.1,
                name,
                entity,
                kind,
                role,
                is_definition,
                is_pasted,
            });

            let Some(number) = entity.filter(|_| role == Role::Declaration) else { continue };
            let thing = &mut things[number as usize];
            let is_first_definition =
                is_definition && !std::mem::replace(&mut defined[number as usize], true);
            match thing.identity {
                Identity::Name => continue,
                Identity::AnyDeclaration => {}
                _ if is_first_definition => thing.spots.clear(),
                _ if thing.spots.is_empty() => {}
                _ => continue,
            }
            let spot = Spot { written: (written.0, written.1.start()), outermost, turn: 0 };
            let turn = turns.entry((spot, name, kind)).and_modify(|turn| *turn += 1).or_default();
            thing.spots.push(Spot { turn: *turn, ..spot });
        }
        Mentions { files: files.sources, records, things }
    }
}

/// The entities of a unit, the index of each, and whether each is a parameter of a mere prototype.
fn things(unit: &Unit, only: Option<Symbol>) -> (Vec<Thing>, FxHashMap<Entity, u32>, Vec<bool>) {
    let (mut things, mut numbers, mut in_prototypes) =
        (Vec::new(), FxHashMap::default(), Vec::new());
    for binding in
        unit.file().bindings().filter(|binding| only.is_none_or(|only| only == binding.name()))
    {
        let (meaning, scope) = (binding.data(), binding.scope().kind());
        numbers.entry(meaning.entity).or_insert_with(|| {
            let is_tag =
                matches!(meaning.kind, NameKind::Struct | NameKind::Union | NameKind::Enum);
            let identity = match scope {
                ScopeKind::File if is_tag => Identity::Tag { is_complete: meaning.defined },
                _ if is_tag || unit.outcome.internal.contains(&meaning.entity) => {
                    Identity::Definition
                }
                _ if meaning.enabled().is_some() => Identity::AnyDeclaration,
                _ if meaning.linked || binding.range().is_empty() => Identity::Name,
                _ => Identity::AnyDeclaration,
            };
            things.push(Thing {
                name: binding.name(),
                kind: meaning.kind,
                identity,
                spots: Vec::new(),
            });
            in_prototypes
                .push(scope == ScopeKind::Prototype && meaning.kind == NameKind::Parameter);
            things.len() as u32 - 1
        });
    }
    (things, numbers, in_prototypes)
}

impl<'u> Files<'u> {
    /// Where a token is written, where its outermost use starts, and whether it is pasted.
    fn locate(
        &mut self,
        input: &'u Input,
        range: TextRange,
    ) -> ((u32, TextRange), (u32, TextSize), bool) {
        let expansion = match input {
            Input::Plain(source) => {
                let file = self.number(0, source);
                return ((file, range), (file, range.start()), false);
            }
            Input::Expanded(expansion) => expansion,
        };
        let token = token_at(expansion, range.start()).expect("an occurrence is a token");
        let (origins, mut site) = (&expansion.origins, expansion.site(token));
        if token.kind == Kind::String && !expansion.is_unwritten(token) {
            let quote = TextSize::new(1);
            site.range = TextRange::new(site.range.start() + quote, site.range.end() - quote);
        }
        let [written, outermost] = [site, origins.outermost(site)].map(|site| {
            (self.number(origins.reading(site.origin), origins.source(site.origin)), site.range)
        });
        (written, (outermost.0, outermost.1.start()), expansion.is_unwritten(token))
    }

    #[inline]
    fn number(&mut self, reading: usize, source: &'u Source) -> u32 {
        if reading >= self.by_reading.len() {
            self.by_reading.resize(reading + 1, None);
        }
        *self.by_reading[reading].get_or_insert_with(|| {
            *self.by_name.entry(source.name()).or_insert_with(|| {
                self.sources.push(source.clone());
                self.sources.len() as u32 - 1
            })
        })
    }
}

impl fmt::Debug for Mentions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mentions").field("len", &self.records.len()).finish_non_exhaustive()
    }
}

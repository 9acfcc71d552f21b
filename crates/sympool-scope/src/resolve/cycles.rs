//! Answers for circular references, which do not depend on which was asked first.
//!
//! They are solved in rounds. All start as cyclic, and each round sees only the answers of the round before, until none
//! changes. A reference's course depends only on those that it needs, so only they take part. The whole course is
//! remembered, round by round, and one that is solved later reads it as if both had been solved together.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::paths::Standing;
use super::{Answer, Resolver};
use crate::describe::{Language, ReferenceId};
use crate::remember::{Change, Failure, Kept, PathState};
use crate::table::Reference;

/// A reference whose answer changes more often than this has no stable one, and is cyclic.
const MOST_CHANGES: u32 = 16;

const FIRST_ROUND: u32 = 1;

impl<'t, L: Language> Resolver<'t, '_, L> {
    pub(super) fn circular_answer(self, reference: Reference<'t, L>) -> Answer<'t, L> {
        let answer = self.last_answer(reference);
        // Now that no answer depends on it, a broken path is reported at its first fault alone.
        if matches!(answer, Err(Failure::Undeclared))
            && let Some(before) = reference.qualifier()
            && self.unless_circular(before).unwrap_or_else(|| self.last_answer(before)).is_err()
        {
            return Err(Failure::Unknowable);
        }
        answer
    }

    fn last_answer(self, circular: Reference<'t, L>) -> Answer<'t, L> {
        let course = match self.state(circular) {
            Some(PathState::Solved(course)) => course,
            _ => self.solve(circular.id()),
        };
        self.table.restore(answer_before(&course, u32::MAX))
    }

    /// Solves a reference with all the unsolved ones that it needs, and gives its course.
    fn solve(self, wanted: ReferenceId) -> Arc<[Change]> {
        let mut rounds = Rounds::play(self, [wanted]);
        while rounds.has_latecomers {
            rounds = Rounds::play(self, rounds.players.into_keys());
        }
        for (&id, player) in &rounds.players {
            self.set_state(self.table.reference(id), PathState::Solved(player.course[..].into()));
        }
        rounds.players[&wanted].course[..].into()
    }
}

struct Rounds<'t, 'r, L: Language> {
    resolver: Resolver<'t, 'r, L>,
    players: FxHashMap<ReferenceId, Player>,
    /// Who must search again in each round to come.
    due: BTreeMap<u32, FxHashSet<ReferenceId>>,
    /// Whether a reference turned out to be needed after the first round. It has missed those before, so all is played
    /// again with it.
    has_latecomers: bool,
}

#[derive(Default)]
struct Player {
    course: Vec<Change>,
    /// How often a search has given it another answer.
    changes: u32,
    /// Those that have read its latest answer.
    readers: Vec<ReferenceId>,
}

impl<'t, 'r, L: Language> Rounds<'t, 'r, L> {
    fn play(resolver: Resolver<'t, 'r, L>, players: impl IntoIterator<Item = ReferenceId>) -> Self {
        let mut rounds = Rounds {
            resolver,
            players: FxHashMap::default(),
            due: BTreeMap::new(),
            has_latecomers: false,
        };
        for id in players {
            rounds.join(id, FIRST_ROUND);
        }
        while let Some((round, due)) = rounds.due.pop_first() {
            for id in due {
                rounds.take_turn(id, round);
            }
        }
        rounds
    }

    fn join(&mut self, id: ReferenceId, round: u32) {
        self.players.insert(id, Player::default());
        self.due.entry(round).or_default().insert(id);
        self.has_latecomers |= round > FIRST_ROUND;
    }

    fn take_turn(&mut self, id: ReferenceId, round: u32) {
        let (resolver, table) = (self.resolver, self.resolver.table);
        let answer = resolver.search(table.reference(id), Standing::Circular, &mut |needed| {
            resolver
                .unless_circular(needed)
                .unwrap_or_else(|| table.restore(&self.read(needed, id, round)))
        });
        let mut answer = table.keep(&answer);
        let player = self.players.get_mut(&id).expect("only players are due");
        let before = answer_before(&player.course, round);
        if answer != *before {
            player.changes += 1;
        }
        if player.changes > MOST_CHANGES {
            answer = Err(Failure::Cyclic);
        }
        if answer != *before {
            player.course.push(Change { round, answer });
            self.due.entry(round + 1).or_default().extend(player.readers.drain(..));
        }
    }

    /// What a circular reference was in the round before. The reader is due again after its next change.
    fn read(&mut self, needed: Reference<'t, L>, reader: ReferenceId, round: u32) -> Kept {
        let id = needed.id();
        let mut solved = None;
        if !self.players.contains_key(&id) {
            match self.resolver.state(needed) {
                Some(PathState::Solved(course)) => solved = Some(course),
                _ => self.join(id, round),
            }
        }
        let course = solved.as_deref().unwrap_or_else(|| &self.players[&id].course);
        let answer = answer_before(course, round).clone();
        if let Some(next) = course.iter().find(|change| change.round >= round) {
            self.due.entry(next.round + 1).or_default().insert(reader);
        } else if let Some(player) = self.players.get_mut(&id) {
            player.readers.push(reader);
        }
        answer
    }
}

fn answer_before(course: &[Change], round: u32) -> &Kept {
    const AT_FIRST: &Kept = &Err(Failure::Cyclic);
    let last = course.iter().rfind(|change| change.round < round);
    last.map_or(AT_FIRST, |change| &change.answer)
}

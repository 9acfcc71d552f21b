//! Flags that give way to a language's own.

use clap::{ArgMatches, Args, Command, FromArgMatches};

/// Flatten it after the language's flags. One whose name is taken by then is hidden under another, so a language that
/// had such a flag first keeps it. The ids of `A` must be unlike any that a field could have.
#[derive(Clone, Debug)]
pub(crate) struct Yielding<A>(pub(crate) A);

impl<A: Args> Args for Yielding<A> {
    fn augment_args(mut command: Command) -> Command {
        for ours in A::augment_args(Command::new("")).get_arguments() {
            let is_taken = ours.get_long().is_some_and(|long| {
                command.get_arguments().any(|theirs| {
                    theirs.get_long() == Some(long)
                        || theirs.get_all_aliases().is_some_and(|all| all.contains(&long))
                })
            });
            command = command.arg(match is_taken {
                true => ours.clone().long(ours.get_id().clone()).hide(true),
                false => ours.clone(),
            });
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<A: FromArgMatches> FromArgMatches for Yielding<A> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Yielding<A>, clap::Error> {
        A::from_arg_matches(matches).map(Yielding)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.update_from_arg_matches(matches)
    }
}

//! Flags that give way to a language's own.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

/// Flatten it after the language's flags. One whose name is taken by then is hidden under another, so a language that
/// had such a flag first keeps it. The ids of `A` must be unlike any that a field could have.
#[derive(Clone, Debug)]
pub(crate) struct Yielding<A>(pub(crate) A);

impl<A: Args> Args for Yielding<A> {
    fn augment_args(mut command: Command) -> Command {
        for ours in A::augment_args(Command::new("")).get_arguments() {
            command = add_flag(command, ours.clone());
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

/// Adds one such flag.
pub(crate) fn add_flag(command: Command, flag: Arg) -> Command {
    let long = flag.get_long().expect("only a flag with a name can yield it");
    let has_name = |other: &Arg| {
        other.get_long() == Some(long)
            || other.get_all_aliases().is_some_and(|aliases| aliases.contains(&long))
    };
    if command.get_arguments().any(has_name) {
        let id = flag.get_id().clone();
        return command.arg(flag.long(id).hide(true));
    }
    command.arg(flag)
}

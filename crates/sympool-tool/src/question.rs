//! The commands that ask about names. The doc comments of their flags are the help text.

mod answer;
mod rows;
#[cfg(feature = "scip")]
mod scip;
mod selection;
mod unused;

use std::fmt::Display;
use std::path::PathBuf;

use clap::{ArgMatches, Args, FromArgMatches, Subcommand};

pub(crate) use self::rows::Naming;
use crate::yielding::Yielding;

/// The commands `definition`, `references`, `callers`, `callees` and `unused`, and with that feature `scip`. `Inputs`
/// are your own arguments, which say where the program is. [`Project::answer`](crate::Project::answer) runs one.
///
/// ```
/// use sympool_tool::clap::{self, Parser};
///
/// #[derive(clap::Args)]
/// struct Inputs {
///     paths: Vec<String>,
/// }
///
/// #[derive(Parser)]
/// enum Mine {
///     Build,
///     #[command(flatten)]
///     Question(sympool_tool::Question<Inputs>),
/// }
///
/// let Mine::Question(question) = Mine::parse_from(["mine", "callers", "area", "src"]) else { panic!() };
/// assert_eq!(question.inputs().paths, ["src"]);
/// ```
#[derive(Debug)]
pub struct Question<Inputs: Args>(Verb<Inputs>);

#[derive(Debug, Subcommand)]
#[command(about = None::<&str>, long_about = None)]
enum Verb<Inputs: Args> {
    /// Print where something is defined
    Definition(About<Inputs>),
    /// Print where something is declared and used
    References {
        #[command(flatten)]
        about: About<Inputs>,
        #[command(flatten)]
        only: Yielding<WritesFlag>,
    },
    /// Print where something is called
    Callers(About<Inputs>),
    /// Print what a function calls, or which functions are stored in a member
    Callees(About<Inputs>),
    /// Print what is defined and never used
    Unused {
        /// List only what has this name, qualified name or pattern
        #[arg(id = "sympool-name", long = "name", value_name = "N", default_value = "*")]
        name: String,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        filter: Yielding<Filter>,
    },
    /// Write an index in SCIP, the format of Sourcegraph, to standard output
    #[cfg(feature = "scip")]
    Scip {
        #[command(flatten)]
        inputs: Inputs,
    },
}

#[derive(Debug, Args)]
#[group(skip)]
struct About<Inputs: Args> {
    /// A name, a qualified name such as point.x, a pattern with * and ?, or FILE:LINE:COLUMN
    #[arg(id = "sympool-what", value_name = "WHAT")]
    what: String,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    filter: Yielding<Filter>,
}

#[derive(Debug, Args)]
#[group(skip)]
struct Filter {
    /// Take only things of this kind, as the answers call it. Repeat it for more
    #[arg(id = "sympool-kind", long = "kind", value_name = "KIND")]
    kinds: Vec<String>,
    /// List only the places in this file or folder. Repeat it for more
    #[arg(id = "sympool-in", long = "in", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Leave out the places that have the same spelling and are unexamined or unresolved
    #[arg(id = "sympool-certain", long = "certain")]
    is_certain: bool,
}

#[derive(Debug, Args)]
#[group(skip)]
struct WritesFlag {
    /// List only the places where it is assigned or changed
    #[arg(id = "sympool-writes", long = "writes")]
    writes: bool,
}

impl<Inputs: Args> Question<Inputs> {
    /// Your own arguments.
    pub fn inputs(&self) -> &Inputs {
        match &self.0 {
            Verb::Definition(about)
            | Verb::References { about, .. }
            | Verb::Callers(about)
            | Verb::Callees(about) => &about.inputs,
            Verb::Unused { inputs, .. } => inputs,
            #[cfg(feature = "scip")]
            Verb::Scip { inputs } => inputs,
        }
    }
}

/// Says that a program has errors, or with a `share` such as "2 of 5 units have", that some parts have.
pub(crate) fn note_on_errors(share: Option<&str>, first: impl Display) -> String {
    let share = share.unwrap_or("there are");
    format!("answers may be incomplete, since {share} errors, such as {first}")
}

impl<Inputs: Args> Subcommand for Question<Inputs> {
    fn augment_subcommands(command: clap::Command) -> clap::Command {
        Verb::<Inputs>::augment_subcommands(command)
    }

    fn augment_subcommands_for_update(command: clap::Command) -> clap::Command {
        Verb::<Inputs>::augment_subcommands_for_update(command)
    }

    fn has_subcommand(name: &str) -> bool {
        Verb::<Inputs>::has_subcommand(name)
    }
}

impl<Inputs: Args> FromArgMatches for Question<Inputs> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Question<Inputs>, clap::Error> {
        Verb::from_arg_matches(matches).map(Question)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.update_from_arg_matches(matches)
    }
}

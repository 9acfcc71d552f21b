//! The flags that leave files out of a search.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches, Id};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::ignores::{Ignores, is_checkout};
use crate::paths::{real_path, without_dots};
use crate::yielding::add_flag;

/// The ids are unlike any that a field of a language's own flags could have.
const GROUP: &str = "sympool-search";
const EXCLUDE: &str = "sympool-exclude";
const GITIGNORE: &str = "sympool-gitignore";

/// `--exclude` and `--gitignore`, for [`Search::with_flags`](crate::Search::with_flags). Flatten them into a clap program
/// after its own flags: one whose name is taken by then is left out.
///
/// ```
/// use sympool_tool::clap::{self, Parser};
/// use sympool_tool::{Search, SearchFlags};
///
/// #[derive(Parser)]
/// struct Mine {
///     #[command(flatten)]
///     search: SearchFlags,
/// }
///
/// let mine = Mine::parse_from(["mine", "--exclude", "server/"]);
/// let found: Vec<_> = Search::new(&["rs"]).with_flags(&mine.search).in_folder("src".as_ref()).flatten().collect();
/// assert!(found.contains(&"src/server.rs".into()) && !found.contains(&"src/server/host.rs".into()));
/// ```
#[derive(Clone, Debug, Default)]
pub struct SearchFlags {
    /// As in a `.gitignore` in the working folder.
    excluded: Vec<String>,
    honours_gitignore: bool,
}

/// What the flags leave out of one folder's search.
pub(super) struct Filter {
    folder: PathBuf,
    real_folder: PathBuf,
    excluded: Gitignore,
    /// For each folder on the way to the present entry. It is empty unless `.gitignore` is honoured.
    ignores: Vec<Ignores>,
}

impl Filter {
    /// Gives `None` if no flag is set.
    pub(super) fn new(flags: &SearchFlags, folder: &Path) -> Option<Filter> {
        if flags.excluded.is_empty() && !flags.honours_gitignore {
            return None;
        }
        let real_folder = real_path(folder);
        let mut ignores = Vec::new();
        if flags.honours_gitignore {
            // A folder that the user names is searched, whatever is said of it.
            let mut outermost = Ignores::around(&real_folder).unwrap_or_default();
            outermost.add_rules_of(&real_folder);
            ignores.push(outermost);
        }
        let excluded = compile(&flags.excluded).unwrap_or_else(|_| Gitignore::empty());
        Some(Filter { folder: folder.to_owned(), real_folder, excluded, ignores })
    }

    /// It must be asked in the order of a walk, with the `depth` of the folder's own entries as 1.
    pub(super) fn leaves_out(&mut self, path: &Path, depth: usize, is_folder: bool) -> bool {
        if self.excluded.matched(without_dots(path), is_folder).is_ignore() {
            return true;
        }
        self.ignores.truncate(depth);
        let Some(ignores) = self.ignores.last() else { return false };
        let real = self.real_folder.join(path.strip_prefix(&self.folder).unwrap_or(path));
        if ignores.leaves_out(&real, is_folder) {
            return true;
        }
        if is_folder {
            let mut inner =
                if is_checkout(&real) { Ignores::at_top_of_checkout() } else { ignores.clone() };
            inner.add_rules_of(&real);
            self.ignores.push(inner);
        }
        false
    }
}

fn compile(patterns: &[String]) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(std::env::current_dir().unwrap_or_default());
    for pattern in patterns {
        builder.add_line(None, pattern)?;
    }
    builder.build()
}

/// A shell completes a path with `./`, which `.gitignore` writes as `/`.
fn parse_pattern(text: &str) -> Result<String, ignore::Error> {
    let pattern = text.strip_prefix("./").map_or(text.to_owned(), |rest| format!("/{rest}"));
    compile(std::slice::from_ref(&pattern))?;
    Ok(pattern)
}

impl Args for SearchFlags {
    fn group_id() -> Option<Id> {
        Some(GROUP.into())
    }

    fn augment_args(mut command: Command) -> Command {
        let exclude = Arg::new(EXCLUDE)
            .long("exclude")
            .value_name("GLOB")
            .action(ArgAction::Append)
            .value_parser(parse_pattern)
            .help("Leave the files and folders that match out of a search, as a line of .gitignore would");
        let gitignore = Arg::new(GITIGNORE)
            .long("gitignore")
            .action(ArgAction::SetTrue)
            .help("Leave out of a search what .gitignore files do");
        for flag in [exclude, gitignore] {
            command = add_flag(command, flag.group(GROUP));
        }
        command.group(ArgGroup::new(GROUP).multiple(true))
    }

    fn augment_args_for_update(command: Command) -> Command {
        SearchFlags::augment_args(command)
    }
}

impl FromArgMatches for SearchFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<SearchFlags, clap::Error> {
        let mut flags = SearchFlags::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        if let Ok(Some(patterns)) = matches.try_get_many::<String>(EXCLUDE) {
            self.excluded = patterns.cloned().collect();
        }
        self.honours_gitignore |= matches!(matches.try_get_one(GITIGNORE), Ok(Some(&true)));
        Ok(())
    }
}

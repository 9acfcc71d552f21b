//! The command `editor`. The doc comments of its flags are the help text.

mod oniguruma;
mod profile;
mod recipes;
mod textmate;
mod vscode;

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use serde_json::json;
use sympool_workspace::FrontEnd;

use self::profile::Profile;
use crate::{Console, Failure};

/// The arguments of `editor`, which writes a language's support for VS Code, Neovim or Helix. [`main`](crate::main)
/// has that command already.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// use sympool_tool::clap::{self, Parser};
/// use sympool_tool::{Console, Editor, OutputFlags};
///
/// #[derive(Parser)]
/// struct Arguments {
///     #[command(flatten)]
///     editor: Editor,
///     #[command(flatten)]
///     output: OutputFlags,
/// }
///
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// let Arguments { editor, output } = Arguments::parse_from(["mine", "vscode", folder.to_str().unwrap()]);
/// editor.run(&my_language, &["serve"], &mut Console::new(&output, false))?;
/// assert!(std::fs::read_to_string(folder.join("package.json"))?.contains("\"serve\""));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Args)]
#[command(about = None::<&str>, long_about = None)]
pub struct Editor {
    #[command(subcommand)]
    target: Target,
}

#[derive(Debug, Subcommand)]
enum Target {
    /// Write an extension for VS Code, ready to package
    Vscode {
        /// Where to write it
        folder: PathBuf,
        /// Put a copy of this program into it, so that its users need to install nothing else
        #[arg(long)]
        bundle: bool,
        /// In an extension that is there, replace the colours, comments and brackets, and any copy of this program
        #[arg(long, conflicts_with = "arguments")]
        update: bool,
        #[command(flatten)]
        server: ServerArguments,
    },
    /// Print the lines for Neovim's init.lua
    Neovim(ServerArguments),
    /// Print the lines for Helix's languages.toml
    Helix(ServerArguments),
}

#[derive(Debug, Args)]
struct ServerArguments {
    /// Flags with which the editor is to start the server
    #[arg(last = true, value_name = "FLAGS")]
    arguments: Vec<String>,
}

impl Editor {
    /// What was given after `--`, for the editor to add to the server's command.
    pub fn server_arguments(&self) -> &[String] {
        let (Target::Vscode { server, .. } | Target::Neovim(server) | Target::Helix(server)) =
            &self.target;
        &server.arguments
    }

    /// Runs the command. The editor will start the server as the name of this program, and then `server_command`.
    ///
    /// # Errors
    ///
    /// When a file is in the way or cannot be written, or a pattern among the language's
    /// [tokens](sympool_workspace::Assists::tokens) is not valid.
    pub fn run<F: FrontEnd>(
        &self,
        front_end: &F,
        server_command: &[&str],
        console: &mut Console,
    ) -> Result<(), Failure> {
        let profile = Profile::of(front_end, server_command, self.server_arguments());
        let text = match &self.target {
            Target::Vscode { folder, bundle, update: false, .. } => {
                vscode::create(&profile, folder, *bundle)?;
                console.note("in that folder, `npm install` and `npm run package` make the .vsix");
                return Ok(());
            }
            Target::Vscode { folder, bundle, update: true, .. } => {
                return vscode::update(&profile, folder, *bundle);
            }
            Target::Neovim(_) => recipes::neovim(&profile),
            Target::Helix(_) => recipes::helix(&profile),
        };
        if console.is_json() {
            return console.print_json(&json!({ "text": text }));
        }
        console.print(|output| output.write_all(text.as_bytes()))
    }
}

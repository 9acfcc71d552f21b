//! `sympool lsp`: one server for `.ops` and C. The doc comments of the flags are the help text.

mod languages;

use std::path::PathBuf;

use clap::Args;
use sympool::ops::analysis::OpsFrontEnd;
use sympool::server::Core;
use sympool::tool::{Console, Failure, Search, ServerFlags, serve_questions};
use sympool::workspace::{FrontEnd, Workspace};

use self::languages::Languages;
use crate::c::{self, CServer};
use crate::language::Language;
use crate::ops::HostFlags;

#[derive(Debug, Args)]
pub(crate) struct LspOptions {
    #[command(flatten)]
    host: HostFlags,
    /// Never purge the pool, to measure what purging saves
    #[arg(long)]
    no_purge: bool,
    /// For C: a compile_commands.json, or its folder [default: the nearest above the first C file that is opened]
    #[arg(long, value_name = "FILE")]
    project: Option<PathBuf>,
    /// For C: keep the index in this folder [default: .sympool beside the project's database]
    #[arg(long, value_name = "FOLDER")]
    index: Option<PathBuf>,
    #[command(flatten)]
    c: c::BuildFlags,
    #[command(flatten)]
    server: ServerFlags,
}

pub(crate) fn serve(
    options: &LspOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let LspOptions { host, project, index, server, .. } = options;
    let Some(host_options) = host.options(console)? else { return Ok(()) };
    let ops = Workspace::new(OpsFrontEnd::new(host_options))
        .with_purging(!options.no_purge)
        .with_jobs(server.jobs());
    let c = CServer::new(project.as_deref(), index.clone(), options.c.for_units(), server.jobs())?;
    let adjust = |core: Core<'static, Languages>| {
        let host = host.clone();
        let core =
            core.with_name("sympool", Some(env!("CARGO_PKG_VERSION"))).with_errors_at_imports(true);
        core.with_setup(move |setup, languages| {
            languages.c.set_folders(setup.folders());
            if let Some(table) = &host.table {
                setup.watch(&std::path::absolute(table)?.to_string_lossy())?;
                languages.ops.set_front_end(OpsFrontEnd::new(host.options_now()?));
            }
            Ok(())
        })
    };
    // The index, and not the search, knows which C files there are.
    serve_questions(
        Languages { ops, c, asked },
        Search::new(OpsFrontEnd::EXTENSIONS),
        adjust,
        server,
        console,
    )
}

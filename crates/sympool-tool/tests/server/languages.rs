//! Editors that are connected to the servers of real languages.

use std::io::BufReader;

use mini::Mini;
use serde_json::Value;
use sympool_ops::Options;
use sympool_ops::analysis::OpsFrontEnd;
use sympool_tool::{Exit, Server};
use sympool_workspace::FrontEnd;

use crate::support::client::Client;

pub(crate) fn connect_to_mini() -> Client {
    connect(|| Server::new(Mini::default()))
}

pub(crate) fn connect_to_ops() -> Client {
    connect(|| Server::new(OpsFrontEnd::new(Options::new())).with_errors_at_imports(true))
}

/// Connects and initializes.
pub(crate) fn start_ops(capabilities: Value) -> Client {
    let mut client = connect_to_ops();
    client.initialize("", capabilities);
    client
}

fn connect<F: FrontEnd + 'static>(server: fn() -> Server<F>) -> Client {
    Client::connect(move |input, output| {
        match server().serve(BufReader::new(input), output).unwrap() {
            Exit::AfterShutdown => 0,
            Exit::WithoutShutdown => 1,
        }
    })
}

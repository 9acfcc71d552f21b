//! The tutorial's language server, for a page. Its only files are those that the page opens.

use std::collections::HashMap;

use sympool::server::Core;
use sympool::workspace::{FrontEnd, Workspace};
use wasm_bindgen::prelude::wasm_bindgen;

struct Tiny;

#[sympool::grammar("../tiny/src/tiny.grammar")]
impl FrontEnd for Tiny {}

#[wasm_bindgen]
pub struct Server {
    core: Core<'static, Workspace<Tiny>>,
}

#[wasm_bindgen]
impl Server {
    pub fn start() -> Server {
        // A library could go here, as texts by their absolute paths.
        let files: HashMap<String, String> = HashMap::new();
        Server { core: Core::new(Workspace::new(Tiny), files) }
    }

    /// Takes the JSON of one message from the editor, and gives that of each message for it.
    pub fn handle(&mut self, message: &str) -> Vec<String> {
        self.core.handle(message)
    }
}

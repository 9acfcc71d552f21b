//! What the client has announced. Nothing is used that it has not.

use serde_json::Value;
use sympool_workspace::Kind;

use crate::protocol::Units;
use crate::protocol::numbers::{completion, symbol, tag};

#[derive(Default)]
pub(crate) struct Client {
    /// Each is read where it is needed, so that one from a newer protocol cannot make anything fail.
    pub(crate) capabilities: Value,
    pub(crate) units: Units,
    pub(crate) takes_related_information: bool,
    pub(crate) fades_unnecessary: bool,
}

/// The numbers for kinds that a client knows in one kind of reply.
pub(crate) struct Kinds(Vec<u8>);

impl Client {
    pub(crate) fn new(capabilities: Value) -> Client {
        let mut client = Client { capabilities, ..Client::default() };
        if client.lists("/general/positionEncodings", "utf-8") {
            client.units = Units::Utf8;
        }
        client.takes_related_information =
            client.has("/textDocument/publishDiagnostics/relatedInformation");
        client.fades_unnecessary =
            client.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", tag::UNNECESSARY);
        client
    }

    /// A capability, by its JSON pointer. It is null if it is not there.
    pub(crate) fn get(&self, pointer: &str) -> &Value {
        self.capabilities.pointer(pointer).unwrap_or(&Value::Null)
    }

    pub(crate) fn has(&self, pointer: &str) -> bool {
        *self.get(pointer) == true
    }

    pub(crate) fn lists(&self, pointer: &str, item: impl Into<Value>) -> bool {
        self.get(pointer).as_array().is_some_and(|list| list.contains(&item.into()))
    }

    /// Whether Markdown comes first in a list of formats.
    pub(crate) fn prefers_markdown(&self, pointer: &str) -> bool {
        self.get(pointer)[0] == "markdown"
    }

    pub(crate) fn kinds(&self, pointer: &str) -> Kinds {
        let listed = self.get(pointer)["valueSet"].as_array().into_iter().flatten();
        Kinds(listed.filter_map(|kind| kind.as_u64()?.try_into().ok()).collect())
    }
}

impl Kinds {
    pub(crate) fn completion(&self, kind: Kind) -> u8 {
        match kind {
            Kind::Module => completion::MODULE,
            Kind::Type => completion::CLASS,
            Kind::Enum => completion::ENUM,
            Kind::Interface => completion::INTERFACE,
            Kind::Function | Kind::Macro => completion::FUNCTION,
            Kind::Method => completion::METHOD,
            Kind::Constant => self.if_known(completion::CONSTANT, completion::VALUE),
            Kind::Field => completion::FIELD,
            Kind::Variant => self.if_known(completion::ENUM_MEMBER, completion::VALUE),
            Kind::Label => completion::REFERENCE,
            Kind::Operator => self.if_known(completion::OPERATOR, completion::VALUE),
            Kind::Keyword => completion::KEYWORD,
            Kind::Snippet => completion::SNIPPET,
            Kind::File => completion::FILE,
            Kind::Folder => self.if_known(completion::FOLDER, completion::MODULE),
            _ => completion::VARIABLE,
        }
    }

    pub(crate) fn symbol(&self, kind: Kind) -> u8 {
        match kind {
            Kind::Module => symbol::MODULE,
            Kind::Type => symbol::CLASS,
            Kind::Enum => symbol::ENUM,
            Kind::Interface => symbol::INTERFACE,
            Kind::Function | Kind::Macro => symbol::FUNCTION,
            Kind::Method => symbol::METHOD,
            Kind::Constant => symbol::CONSTANT,
            Kind::Field => symbol::FIELD,
            Kind::Variant => self.if_known(symbol::ENUM_MEMBER, symbol::CONSTANT),
            Kind::Label => self.if_known(symbol::KEY, symbol::VARIABLE),
            Kind::Operator => self.if_known(symbol::OPERATOR, symbol::CONSTANT),
            Kind::File => symbol::FILE,
            _ => symbol::VARIABLE,
        }
    }

    /// Every client knows the kinds of the protocol's first version, such as `plain`.
    fn if_known(&self, best: u8, plain: u8) -> u8 {
        if self.0.contains(&best) { best } else { plain }
    }
}

//! The protocol's numbers, under the names that it gives them.

/// `ErrorCodes` and `LSPErrorCodes`
pub(crate) mod error {
    pub(crate) const PARSE_ERROR: i32 = -32700;
    pub(crate) const INVALID_REQUEST: i32 = -32600;
    pub(crate) const METHOD_NOT_FOUND: i32 = -32601;
    pub(crate) const INVALID_PARAMS: i32 = -32602;
    pub(crate) const INTERNAL_ERROR: i32 = -32603;
    pub(crate) const SERVER_NOT_INITIALIZED: i32 = -32002;
    pub(crate) const REQUEST_CANCELLED: i32 = -32800;
    pub(crate) const REQUEST_FAILED: i32 = -32803;
}

/// `CompletionItemKind`
pub(crate) mod completion {
    pub(crate) const METHOD: u8 = 2;
    pub(crate) const FUNCTION: u8 = 3;
    pub(crate) const FIELD: u8 = 5;
    pub(crate) const VARIABLE: u8 = 6;
    pub(crate) const CLASS: u8 = 7;
    pub(crate) const INTERFACE: u8 = 8;
    pub(crate) const MODULE: u8 = 9;
    pub(crate) const VALUE: u8 = 12;
    pub(crate) const ENUM: u8 = 13;
    pub(crate) const KEYWORD: u8 = 14;
    pub(crate) const SNIPPET: u8 = 15;
    pub(crate) const FILE: u8 = 17;
    pub(crate) const REFERENCE: u8 = 18;
    pub(crate) const FOLDER: u8 = 19;
    pub(crate) const ENUM_MEMBER: u8 = 20;
    pub(crate) const CONSTANT: u8 = 21;
    pub(crate) const OPERATOR: u8 = 24;
}

/// `SymbolKind`
pub(crate) mod symbol {
    pub(crate) const FILE: u8 = 1;
    pub(crate) const MODULE: u8 = 2;
    pub(crate) const CLASS: u8 = 5;
    pub(crate) const METHOD: u8 = 6;
    pub(crate) const FIELD: u8 = 8;
    pub(crate) const ENUM: u8 = 10;
    pub(crate) const INTERFACE: u8 = 11;
    pub(crate) const FUNCTION: u8 = 12;
    pub(crate) const VARIABLE: u8 = 13;
    pub(crate) const CONSTANT: u8 = 14;
    pub(crate) const KEY: u8 = 20;
    pub(crate) const ENUM_MEMBER: u8 = 22;
    pub(crate) const OPERATOR: u8 = 25;
}

/// `DiagnosticSeverity`
pub(crate) mod severity {
    pub(crate) const ERROR: u8 = 1;
    pub(crate) const WARNING: u8 = 2;
    pub(crate) const INFORMATION: u8 = 3;
}

/// `DiagnosticTag`
pub(crate) mod tag {
    pub(crate) const UNNECESSARY: u8 = 1;
}

/// `DocumentHighlightKind`
pub(crate) mod highlight {
    pub(crate) const READ: u8 = 2;
    pub(crate) const WRITE: u8 = 3;
}

/// `MessageType`
pub(crate) mod message {
    pub(crate) const ERROR: u8 = 1;
    pub(crate) const WARNING: u8 = 2;
}

/// `TextDocumentSyncKind`
pub(crate) mod sync {
    pub(crate) const INCREMENTAL: u8 = 2;
}

/// `InsertTextFormat`
pub(crate) mod insert_format {
    pub(crate) const SNIPPET: u8 = 2;
}

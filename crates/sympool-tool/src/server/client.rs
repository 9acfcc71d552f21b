//! What the client has announced, and what the server announces in turn.

use serde_json::{Value, json};
use sympool_workspace::{FrontEnd, Kind};

use super::position::Units;

/// The kinds of completions and symbols that every client knows.
const FIRST_KINDS: std::ops::RangeInclusive<u64> = 1..=18;

const TOKEN_TYPES: [&str; 13] = [
    "namespace",
    "type",
    "enum",
    "interface",
    "function",
    "method",
    "macro",
    "variable",
    "property",
    "enumMember",
    "parameter",
    "label",
    "operator",
];
const TOKEN_MODIFIERS: [&str; 4] = ["declaration", "readonly", "defaultLibrary", "modification"];

/// Nothing is used that the client has not announced.
#[derive(Default)]
pub(super) struct Client {
    pub(super) units: Units,
    pub(super) watches_files: bool,
    pub(super) shows_progress: bool,
    pub(super) prefers_markdown: bool,
    pub(super) nests_symbols: bool,
    pub(super) takes_code_actions: bool,
    pub(super) takes_versioned_edits: bool,
    pub(super) takes_replace_ranges: bool,
    pub(super) takes_related_information: bool,
    pub(super) fades_unnecessary: bool,
    pub(super) max_folds: Option<usize>,
    pub(super) token_types: Vec<&'static str>,
    pub(super) token_modifiers: Vec<&'static str>,
    prepares_renames: bool,
    completion_kinds: Vec<u64>,
    outline_kinds: Vec<u64>,
    search_kinds: Vec<u64>,
}

/// How the protocol names a kind. Where there are two numbers, the second is for a client that does not know the first.
struct Names {
    completion: [u64; 2],
    symbol: [u64; 2],
    token: &'static str,
}

impl Client {
    /// Reads only what it needs, so that a capability from a newer protocol cannot make it fail.
    pub(super) fn new(capabilities: &Value) -> Client {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let has =
            |list: &Value, item: Value| list.as_array().is_some_and(|list| list.contains(&item));
        let kinds = |kinds: &Value| match kinds["valueSet"].as_array() {
            Some(known) => known.iter().filter_map(Value::as_u64).collect(),
            None => FIRST_KINDS.collect(),
        };
        let shared = |ours: &[&'static str], theirs: &Value| {
            ours.iter().copied().filter(|&it| theirs.is_null() || has(theirs, it.into())).collect()
        };
        let offers_utf8 = has(&capabilities["general"]["positionEncodings"], "utf-8".into());
        let (diagnostics, tokens) = (&document["publishDiagnostics"], &document["semanticTokens"]);
        Client {
            units: if offers_utf8 { Units::Utf8 } else { Units::Utf16 },
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            shows_progress: capabilities["window"]["workDoneProgress"] == true,
            prefers_markdown: document["hover"]["contentFormat"][0] == "markdown",
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_code_actions: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            takes_versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            takes_replace_ranges: document["completion"]["completionItem"]["insertReplaceSupport"]
                == true,
            takes_related_information: diagnostics["relatedInformation"] == true,
            fades_unnecessary: has(&diagnostics["tagSupport"]["valueSet"], 1.into()),
            max_folds: document["foldingRange"]["rangeLimit"].as_u64().map(|limit| limit as usize),
            token_types: shared(&TOKEN_TYPES, &tokens["tokenTypes"]),
            token_modifiers: shared(&TOKEN_MODIFIERS, &tokens["tokenModifiers"]),
            prepares_renames: document["rename"]["prepareSupport"] == true,
            completion_kinds: kinds(&document["completion"]["completionItemKind"]),
            outline_kinds: kinds(&document["documentSymbol"]["symbolKind"]),
            search_kinds: kinds(&workspace["symbol"]["symbolKind"]),
        }
    }

    pub(super) fn server_capabilities<F: FrontEnd>(&self, has_formatter: bool) -> Value {
        let triggers = F::SEPARATORS.iter().filter_map(|separator| separator.chars().next_back());
        let filter = |glob: String, kind: &str| {
            let pattern =
                json!({ "glob": glob, "matches": kind, "options": { "ignoreCase": true } });
            json!({ "scheme": "file", "pattern": pattern })
        };
        let files = F::EXTENSIONS.iter().map(|it| filter(format!("**/*.{it}"), "file"));
        let moved: Vec<Value> = files.chain([filter("**".to_owned(), "folder")]).collect();
        json!({
            "positionEncoding": if self.units == Units::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": 2 },
            "definitionProvider": true,
            "typeDefinitionProvider": true,
            "implementationProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "hoverProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "foldingRangeProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": self.token_types, "tokenModifiers": self.token_modifiers },
                "full": true,
            },
            "completionProvider": { "triggerCharacters": triggers.collect::<Vec<char>>() },
            "renameProvider": if self.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) },
            "codeActionProvider": self.takes_code_actions,
            "documentFormattingProvider": has_formatter,
            "workspace": {
                "workspaceFolders": { "supported": true, "changeNotifications": true },
                "fileOperations": { "willRename": { "filters": moved } },
            },
        })
    }

    pub(super) fn completion_kind(&self, kind: Kind) -> u64 {
        known(names(kind).completion, &self.completion_kinds)
    }

    pub(super) fn outline_kind(&self, kind: Kind) -> u64 {
        known(names(kind).symbol, &self.outline_kinds)
    }

    pub(super) fn search_kind(&self, kind: Kind) -> u64 {
        known(names(kind).symbol, &self.search_kinds)
    }

    /// The position of a kind's token type in the legend.
    pub(super) fn token_type(&self, kind: Kind) -> Option<usize> {
        self.token_types.iter().position(|&known| known == names(kind).token)
    }
}

fn known([best, plain]: [u64; 2], kinds: &[u64]) -> u64 {
    if kinds.contains(&best) { best } else { plain }
}

fn names(kind: Kind) -> Names {
    let (completion, symbol, token) = match kind {
        Kind::Module => ([9, 9], [2, 2], "namespace"),
        Kind::Type => ([7, 7], [5, 5], "type"),
        Kind::Enum => ([13, 13], [10, 10], "enum"),
        Kind::Interface => ([8, 8], [11, 11], "interface"),
        Kind::Function => ([3, 3], [12, 12], "function"),
        Kind::Method => ([2, 2], [6, 6], "method"),
        Kind::Macro => ([3, 3], [12, 12], "macro"),
        Kind::Constant => ([21, 12], [14, 14], "variable"),
        Kind::Field => ([5, 5], [8, 8], "property"),
        Kind::Variant => ([20, 12], [22, 14], "enumMember"),
        Kind::Parameter => ([6, 6], [13, 13], "parameter"),
        Kind::Label => ([18, 18], [20, 13], "label"),
        Kind::Operator => ([24, 12], [25, 14], "operator"),
        _ => ([6, 6], [13, 13], "variable"),
    };
    Names { completion, symbol, token }
}

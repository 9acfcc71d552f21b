//! Writing all records as an index in SCIP.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use protobuf::{Message, MessageField};
use rustc_hash::FxHashMap;
use scip::types::descriptor::Suffix;
use scip::types::{self, SymbolRole, symbol_information};
use sympool_diagnostics::{Span, TextSize};
use sympool_intern::Symbol;
use sympool_server::path_to_uri;
use sympool_workspace::{Kind, Record, Thing, Usage, Wanted, path_to_name};

use super::rows::Asking;
use super::selection::segments;
use crate::paths::real_path;
use crate::{Console, Failure};

/// A symbol in SCIP's words, and one record of its thing.
type Entry<'a> = (&'a str, &'a Record);

impl Asking<'_> {
    /// It has a document for each file in and below the working folder.
    pub(super) fn write_scip(&mut self, console: &mut Console) -> Result<(), Failure> {
        if io::stdout().is_terminal() {
            return Err(Failure::new(
                "an index in SCIP is no text; send it to a file, as with `> index.scip`",
            ));
        }
        let things = self.inquiry.things(Wanted::Matching(&|_| true)).map_err(Failure::new)?.things;
        let (root, symbols) = (real_path(Path::new("")), self.symbols(&things));
        let mut by_file: FxHashMap<Symbol, Vec<Entry<'_>>> = FxHashMap::default();
        for (thing, symbol) in things.iter().zip(&symbols) {
            for record in &thing.places {
                by_file.entry(record.place.file).or_default().push((symbol, record));
            }
        }
        let mut documents: BTreeMap<String, (Span, Vec<Entry<'_>>)> = BTreeMap::new();
        for (file, entries) in by_file {
            if let Ok(relative) = real_path(self.inquiry.pool()[file].as_ref()).strip_prefix(&root)
            {
                documents.insert(path_to_name(relative), (self.site_of(entries[0].1)?, entries));
            }
        }

        // Messages that follow one another are read as one, so no more than a document is ever held.
        write(
            &types::Index {
                metadata: MessageField::some(self.metadata(&root)),
                ..Default::default()
            },
            console,
        )?;
        for (path, (span, entries)) in documents {
            write(
                &types::Index {
                    documents: vec![self.document(path, &span, entries)],
                    ..Default::default()
                },
                console,
            )?;
        }
        Ok(())
    }

    fn metadata(&self, root: &Path) -> types::Metadata {
        let tool = types::ToolInfo {
            name: "sympool".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            ..Default::default()
        };
        types::Metadata {
            tool_info: MessageField::some(tool),
            project_root: path_to_uri(root),
            text_document_encoding: types::TextEncoding::UTF8.into(),
            ..Default::default()
        }
    }

    fn document(
        &self,
        relative_path: String,
        file: &Span,
        mut entries: Vec<Entry<'_>>,
    ) -> types::Document {
        let mut document = types::Document {
            language: self.questions.language_of(file.source().name()).into(),
            relative_path,
            // These columns are the same whichever encoding the file was saved in.
            position_encoding: types::PositionEncoding::UTF16CodeUnitOffsetFromLineStart.into(),
            ..Default::default()
        };
        let position = |offset: TextSize| {
            let position = file.source().position(offset);
            (position.line as i32 - 1, position.utf16_column as i32 - 1)
        };
        entries.sort_by_key(|&(symbol, record)| (record.place.range.start(), symbol));
        let mut defined: BTreeMap<&str, &Record> = BTreeMap::new();
        for (symbol, record) in entries {
            let start = position(record.place.range.start());
            let end = position(record.place.range.end());
            document.occurrences.push(types::Occurrence {
                range: if start.0 == end.0 {
                    vec![start.0, start.1, end.1]
                } else {
                    vec![start.0, start.1, end.0, end.1]
                },
                symbol: symbol.into(),
                symbol_roles: roles(record),
                ..Default::default()
            });
            if record.usage.declares() {
                defined.entry(symbol).or_insert(record);
            }
        }
        for (symbol, record) in defined {
            document.symbols.push(types::SymbolInformation {
                symbol: symbol.into(),
                display_name: self.inquiry.pool()[record.name].into(),
                kind: kind(record.kind).into(),
                ..Default::default()
            });
        }
        document
    }

    /// A symbol is a qualified name. Where things share one, a number tells the later ones from the first.
    fn symbols(&self, things: &[Thing]) -> Vec<String> {
        let (pool, mut counts) = (self.inquiry.pool(), FxHashMap::<String, usize>::default());
        let descriptor = |name: &str, suffix: Suffix| types::Descriptor {
            name: name.into(),
            suffix: suffix.into(),
            ..Default::default()
        };
        let mut symbols = Vec::with_capacity(things.len());
        for (number, thing) in things.iter().enumerate() {
            let head = thing.head();
            if head.is_local && thing.places.iter().all(|it| it.place.file == head.place.file) {
                symbols.push(format!("local {number}"));
                continue;
            }
            let owners = segments(head.container.map_or("", |it| &pool[it]), self.separators);
            let mut descriptors: Vec<_> =
                owners.into_iter().map(|it| descriptor(it, Suffix::Namespace)).collect();
            descriptors.push(descriptor(&pool[thing.id.name], suffix(head.kind)));
            let mut symbol = types::Symbol {
                scheme: "sympool".into(),
                package: MessageField::some(Default::default()),
                descriptors,
                ..Default::default()
            };
            let earlier = counts.entry(scip::symbol::format_symbol(symbol.clone())).or_default();
            if *earlier > 0 {
                symbol.descriptors.push(descriptor(&earlier.to_string(), Suffix::Meta));
            }
            *earlier += 1;
            symbols.push(scip::symbol::format_symbol(symbol));
        }
        symbols
    }
}

fn write(index: &types::Index, console: &mut Console) -> Result<(), Failure> {
    let bytes = index.write_to_bytes().map_err(Failure::new)?;
    console.print(|out| out.write_all(&bytes))
}

fn roles(record: &Record) -> i32 {
    let [read, write] = [SymbolRole::ReadAccess as i32, SymbolRole::WriteAccess as i32];
    let role = match record.usage {
        Usage::Definition => SymbolRole::Definition as i32,
        Usage::Declaration => SymbolRole::ForwardDefinition as i32,
        Usage::Read => read,
        Usage::Write => write,
        Usage::Update => read | write,
        _ => 0,
    };
    role | if record.is_pasted { SymbolRole::Generated as i32 } else { 0 }
}

fn suffix(kind: Kind) -> Suffix {
    match kind {
        Kind::Module => Suffix::Namespace,
        Kind::Type | Kind::Enum | Kind::Interface => Suffix::Type,
        Kind::Function | Kind::Method => Suffix::Method,
        Kind::Macro => Suffix::Macro,
        Kind::Parameter => Suffix::Parameter,
        _ => Suffix::Term,
    }
}

fn kind(kind: Kind) -> symbol_information::Kind {
    use symbol_information::Kind as Theirs;
    match kind {
        Kind::Module => Theirs::Module,
        Kind::Type => Theirs::Type,
        Kind::Enum => Theirs::Enum,
        Kind::Interface => Theirs::Interface,
        Kind::Function => Theirs::Function,
        Kind::Method => Theirs::Method,
        Kind::Macro => Theirs::Macro,
        Kind::Variable => Theirs::Variable,
        Kind::Constant => Theirs::Constant,
        Kind::Field => Theirs::Field,
        Kind::Variant => Theirs::EnumMember,
        Kind::Parameter => Theirs::Parameter,
        Kind::Operator => Theirs::Operator,
        _ => Theirs::UnspecifiedKind,
    }
}

//! Compares each reference with oxc_semantic's, and each import with what oxc's module records lead to.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use oxc_allocator::Allocator;
use oxc_ast::ast::IdentifierReference;
use oxc_ast_visit::Visit;
use oxc_parser::ParserReturn;
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_syntax::module_record::{
    ExportExportName, ExportImportName, ExportLocalName, ImportImportName,
};
use sympool::Pool;
use sympool::scope::{Binding, File, FileId, SymbolTable};

use super::binder::{JavaScript, Kind, Namespace, bind};
use super::corpus::{self, Script};
use crate::Tally;

/// Where a name's binding is declared, and whether the use reads and writes.
type Meaning = (Option<u32>, bool, bool);

pub fn agree() -> Result<Vec<Tally>> {
    let mut references = Tally::new("JavaScript references with oxc_semantic's binding and flags");
    let mut lookups = Tally::new("JavaScript references where a lookup by offset agrees");
    let mut imports = Tally::new("JavaScript imports that lead where oxc's module records do");
    let scripts: Vec<Script> = corpus::modules()?.into_iter().chain(corpus::bundles()?).collect();
    let allocator = Allocator::default();
    let parsed: Vec<_> = scripts.iter().map(|script| script.parse(&allocator)).collect();
    let scopings =
        parsed.iter().map(|it| SemanticBuilder::new().build(&it.program).semantic.into_scoping());
    let oracle = Oracle { scripts: &scripts, parsed: &parsed, scopings: scopings.collect() };

    let (mut pool, mut table) = (Pool::new(), SymbolTable::<JavaScript>::new());
    let ids: Vec<FileId> = scripts.iter().map(|_| table.add_file(Kind::Function)).collect();
    for (index, script) in scripts.iter().enumerate() {
        let mut locate = |source: &str, _| script.imports.get(source).map(|&index| ids[index]);
        bind(
            table.build(ids[index]),
            |name| pool.intern(name),
            &mut locate,
            &parsed[index].program,
        );
    }

    let indices: HashMap<FileId, usize> = ids.iter().copied().zip(0..).collect();
    for (index, script) in scripts.iter().enumerate() {
        let file = table.file(ids[index]);
        let mut theirs = Meanings(&oracle.scopings[index], BTreeMap::new());
        theirs.visit_program(&parsed[index].program);
        for (&offset, &meaning) in &theirs.1 {
            references.compare(our_meaning(file, offset), Some(meaning), || script.place(offset));
            if let Some(used) = file.reference_at(offset.into()) {
                let looked_up = file.lookup_at(offset.into(), Namespace::Value, used.name());
                lookups.compare(looked_up, used.binding(), || script.place(offset));
            }
        }
        for entry in &parsed[index].module_record.import_entries {
            let offset = entry.local_name.span.start;
            let ours = file.binding_at(offset.into()).map(Binding::target);
            let ours = ours.map(|target| (indices[&target.file().id()], start(target)));
            imports.compare(ours, oracle.local(index, &entry.local_name.name), || {
                script.place(offset)
            });
        }
    }
    Ok(vec![references, lookups, imports])
}

fn start(binding: Binding<'_, JavaScript>) -> u32 {
    binding.range().start().into()
}

fn our_meaning(file: File<'_, JavaScript>, offset: u32) -> Option<Meaning> {
    let used =
        file.reference_at(offset.into()).filter(|used| used.range().start() == offset.into())?;
    Some((used.direct_binding().ok().map(start), used.access().reads(), used.access().writes()))
}

struct Meanings<'s>(&'s Scoping, BTreeMap<u32, Meaning>);

impl<'a> Visit<'a> for Meanings<'_> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let used = self.0.get_reference(it.reference_id());
        let declared = used.symbol_id().map(|symbol| self.0.symbol_span(symbol).start);
        self.1.insert(it.span.start, (declared, used.is_read(), used.is_write()));
    }
}

/// oxc resolves one file at a time. This follows its records as the standard's ResolveExport does, to a file and an
/// offset. The corpus has no cycle of re-exports.
struct Oracle<'a> {
    scripts: &'a [Script],
    parsed: &'a [ParserReturn<'a>],
    scopings: Vec<Scoping>,
}

impl Oracle<'_> {
    fn local(&self, file: usize, name: &str) -> Option<(usize, u32)> {
        let mut imports = self.parsed[file].module_record.import_entries.iter();
        let import = imports.find(|entry| entry.local_name.name == name);
        // If the file is not in the corpus, the import itself is all that is known.
        let import = import
            .filter(|entry| self.scripts[file].imports.contains_key(&*entry.module_request.name));
        match import.map(|entry| (&entry.import_name, &entry.module_request.name)) {
            Some((ImportImportName::Name(it), source)) => self.import(file, source, &it.name),
            Some((ImportImportName::Default(_), source)) => self.import(file, source, "default"),
            _ => {
                let symbol = self.scopings[file].get_root_binding(name.into())?;
                Some((file, self.scopings[file].symbol_span(symbol).start))
            }
        }
    }

    fn import(&self, importer: usize, source: &str, name: &str) -> Option<(usize, u32)> {
        let file = *self.scripts[importer].imports.get(source)?;
        let record = &self.parsed[file].module_record;
        let mut entries = record.local_export_entries.iter().chain(&record.indirect_export_entries);
        let entry = entries.find(|entry| match &entry.export_name {
            ExportExportName::Name(exported) => exported.name == name,
            other => other.is_default() && name == "default",
        });
        let Some(entry) = entry else {
            let mut stars = record.star_export_entries.iter().filter(|_| name != "default");
            return stars
                .find_map(|star| self.import(file, &star.module_request.as_ref()?.name, name));
        };
        match (&entry.module_request, &entry.import_name, &entry.local_name) {
            // oxc gives the re-export of a default import the import's local name.
            (Some(source), ExportImportName::Name(it), _) => {
                let is_local =
                    record.import_entries.iter().any(|entry| entry.local_name.span == it.span);
                if is_local {
                    self.local(file, &it.name)
                } else {
                    self.import(file, &source.name, &it.name)
                }
            }
            (Some(_), ..) => Some((file, entry.export_name.span()?.start)),
            (None, _, ExportLocalName::Name(it) | ExportLocalName::Default(it)) => {
                self.local(file, &it.name)
            }
            (None, ..) => Some((file, entry.statement_span.start)),
        }
    }
}

//! From records to the lines of an answer.

use std::path::Path;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Span, boundary};
use sympool_intern::Symbol;
use sympool_scope::Role;
use sympool_workspace::{Inquiry, Loader, Questions, Record, ThingId, Usage, path_to_name};

use super::Filter;
use crate::symbols::Details;
use crate::{Console, Disk, Failure, SymbolRecord};

/// Of a longer line, so many bytes before and after the start of the name are quoted.
const QUOTED: usize = 160;

/// How the questions name files.
#[derive(Clone, Copy)]
pub(crate) struct Naming<'a> {
    pub(crate) disk: &'a Disk,
    /// What is left out at the start of a name when it is shown.
    pub(crate) prefix: &'a str,
}

/// One question under way.
pub(super) struct Asking<'a> {
    pub(super) questions: &'a dyn Questions,
    pub(super) inquiry: Inquiry<'a, dyn Questions + 'a>,
    pub(super) naming: Naming<'a>,
    pub(super) separators: &'static [&'static str],
}

/// Each record with its site, in the order of those.
pub(super) type Rows = Vec<(Record, Span)>;

impl Naming<'_> {
    pub(super) fn name_of(self, path: &Path) -> String {
        let given = path_to_name(path);
        self.disk.locate("", &given).unwrap_or(given)
    }
}

impl<'a> Asking<'a> {
    pub(super) fn new(questions: &'a dyn Questions, naming: Naming<'a>) -> Asking<'a> {
        Asking {
            questions,
            inquiry: Inquiry::new(questions),
            naming,
            separators: questions.traits().separators,
        }
    }

    pub(super) fn rows(
        &mut self,
        mut records: Vec<Record>,
        filter: &Filter,
    ) -> Result<Rows, Failure> {
        if !filter.paths.is_empty() {
            let folders: Vec<_> =
                filter.paths.iter().map(|path| crate::paths::real_path(path)).collect();
            let mut known: FxHashMap<Symbol, bool> = FxHashMap::default();
            records.retain(|record| {
                *known.entry(record.site().file).or_insert_with_key(|&file| {
                    let real = crate::paths::real_path(self.inquiry.pool()[file].as_ref());
                    folders.iter().any(|folder| real.starts_with(folder))
                })
            });
        }
        self.inquiry.sort(&mut records, Record::site);
        records.dedup_by(|next, last| {
            let row = |it: &Record| (it.site(), it.name, it.thing, it.within, it.stored_in);
            let is_same = row(next) == row(last);
            if is_same {
                last.usage = last.usage.and(next.usage);
            }
            is_same
        });
        records.into_iter().map(|record| Ok((record, self.site_of(&record)?))).collect()
    }

    pub(super) fn site_of(&mut self, record: &Record) -> Result<Span, Failure> {
        let site = record.site();
        if let Some(span) = self.inquiry.span(site) {
            return Ok(span);
        }
        let file = Path::new(&self.inquiry.pool()[site.file]);
        Err(Failure::file("quote", file, "it keeps changing, or cannot be read"))
    }

    /// Things are numbered from 1 as they come.
    pub(super) fn print(&self, rows: &Rows, console: &mut Console) -> Result<(), Failure> {
        let (pool, mut numbers) = (self.inquiry.pool(), FxHashMap::<ThingId, usize>::default());
        for (record, span) in rows {
            let next = numbers.len() + 1;
            let entity = record.thing.map(|thing| *numbers.entry(thing).or_insert(next));
            let role = if record.usage.declares() { Role::Declaration } else { Role::Reference };
            let details = Details {
                access: access(record.usage),
                within: record.within.map(|it| &pool[it.name]),
                stored_in: record.stored_in.map(|it| &pool[it.name]),
                through: record.via.map(|_| span.text()),
                text: quoted_line(span),
            };
            SymbolRecord::new(
                &pool[record.name],
                role,
                &pool[record.noun],
                span.source(),
                span.range().start(),
                entity,
            )
            .with_definition(record.usage == Usage::Definition)
            .with_pasted(record.is_pasted)
            .with_details(details, record.usage == Usage::Unexamined, self.naming.prefix)
            .print(console)?;
        }
        Ok(())
    }
}

fn access(usage: Usage) -> Option<&'static str> {
    match usage {
        Usage::Read => Some("read"),
        Usage::Address => Some("address"),
        Usage::Write => Some("write"),
        Usage::Update => Some("update"),
        Usage::Call => Some("call"),
        _ => None,
    }
}

fn quoted_line(span: &Span) -> &str {
    let (text, start) = (span.source().text(), usize::from(span.range().start()));
    let before = &text[boundary::ceil(text, start.saturating_sub(QUOTED))..start];
    let after = &text[start..boundary::floor(text, start + QUOTED)];
    let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let after = after.split(['\n', '\r']).next().unwrap_or_default();
    text[start - before.len()..start + after.len()].trim()
}

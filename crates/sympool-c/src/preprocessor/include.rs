//! `#include` and its kin.

use std::borrow::Cow;
use std::mem;
use std::sync::Arc;

use sympool_diagnostics::{Site, TextRange, TextSize};

use super::budget::STEPS_OF_A_SEARCH;
use super::directive::Verb;
use super::file::File;
use super::search::{Found, Way, folder_of, joined};
use super::token::Token;
use super::{Preprocessor, Provenance, Reader, Within};
use crate::{Kind, codes};

/// As in GCC and Clang.
const DEEPEST_INCLUDE: usize = 200;

/// The name of a header.
pub(super) struct Named<'a> {
    pub(super) name: Cow<'a, str>,
    is_angled: bool,
    pub(super) site: Site,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn include(&mut self, verb: Verb, line: &[Token]) -> Within {
        let Some((named, _)) = self.name_in_line(line)? else { return Ok(()) };
        match self.find(&named, verb == Verb::IncludeNext)? {
            Some(found) => self.open(found, &named.name, Some(named.site), verb == Verb::Import),
            None => self.missing(&named),
        }
    }

    /// `-include`, which looks in the working folder first.
    pub(super) fn include_first(&mut self, path: &str) -> Within {
        self.blame(Site { origin: self.reader.origin, range: TextRange::default() });
        match self.search.find(path, Some(""), 0) {
            Some(found) => self.open(found, path, None, false),
            None => {
                let message = format!("cannot find the file `{path}`, which a flag includes");
                self.lack(self.culprit, message, None)
            }
        }
    }

    pub(super) fn has_include(&mut self, operator: Token, is_next: bool) -> Within<bool> {
        let Some(operand) = self.operand(operator, true)? else { return Ok(false) };
        let Some((named, _)) = self.name_in(&operand)? else { return Ok(false) };
        Ok(self.find(&named, is_next)?.is_some())
    }

    pub(super) fn enter(
        &mut self,
        file: &'a Arc<File>,
        at: Option<Site>,
        provenance: Provenance,
        path: String,
        next_folder: Option<usize>,
    ) -> Within {
        if self.includers.len() >= DEEPEST_INCLUDE {
            return Err(
                self.refuse(format!("includes are nested more than {DEEPEST_INCLUDE} deep"))
            );
        }
        let origin = self.out.read(file, at, provenance);
        self.includers
            .push(mem::replace(&mut self.reader, Reader::new(file, origin, path, next_folder)));
        self.meet(file)
    }

    /// The name that a directive starts with, and the tokens after it.
    pub(super) fn name_in_line(
        &mut self,
        line: &[Token],
    ) -> Within<Option<(Named<'a>, Vec<Token>)>> {
        let Some((name, range)) =
            line.first().and_then(|&first| literal_name(first, self.reader.file))
        else {
            let tokens = self.expand_line(line)?;
            return Ok(self.name_in(&tokens)?.map(|(named, rest)| (named, rest.to_vec())));
        };
        let origin = self.reader.origin;
        let rest = line
            .iter()
            .filter(|token| token.range().start() >= range.end())
            .map(|token| token.from(origin));
        let is_angled = line[0].kind != Kind::String;
        Ok(Some((
            Named { name: name.into(), is_angled, site: Site { origin, range } },
            rest.collect(),
        )))
    }

    /// The same for tokens that may have come from macros.
    pub(super) fn name_in<'t>(
        &mut self,
        tokens: &'t [Token],
    ) -> Within<Option<(Named<'a>, &'t [Token])>> {
        let close = tokens.iter().position(|token| token.kind == Kind::Greater);
        let (name, end) = match (tokens.first(), close) {
            (Some(&first), _) if first.kind == Kind::String => {
                let text = self.out.spelling(first);
                (
                    text.strip_prefix('"')
                        .and_then(|rest| rest.strip_suffix('"'))
                        .map(str::to_owned),
                    1,
                )
            }
            (Some(first), Some(close)) if first.kind == Kind::Less => {
                (Some(self.out.join(&tokens[1..close])), close + 1)
            }
            _ => (None, 0),
        };
        let Some(name) = name else {
            // The macro that would have given the name may be in a header that is missing.
            let is_reported = self.out.doubt.is_some();
            self.out.doubt.get_or_insert(self.out.now());
            let message = "expected the name of a header, as `\"file\"` or `<file>`";
            return if is_reported { Ok(None) } else { self.error_here(message).map(|()| None) };
        };
        let (is_angled, site) = (tokens[0].kind == Kind::Less, self.culprit);
        Ok(Some((Named { name: name.into(), is_angled, site }, &tokens[end..])))
    }

    pub(super) fn find(&mut self, named: &Named<'_>, is_next: bool) -> Within<Option<Found>> {
        self.spend(STEPS_OF_A_SEARCH + named.name.len())?;
        let Reader { path, next_folder, file, .. } = &self.reader;
        Ok(match next_folder.filter(|_| is_next) {
            Some(next) => self.search.find(&named.name, None, next),
            None if named.is_angled => {
                self.search.find(&named.name, None, self.search.first_angled)
            }
            // A path that is not Unicode has lost something, and only the loader knows where the file is.
            None if path.contains(char::REPLACEMENT_CHARACTER) => {
                let header = self.setting.headers.at(file.source.name(), &named.name);
                let beside = || joined(folder_of(path), &named.name);
                let found = header.map(|header| Found {
                    header,
                    way: Way::Beside(beside()),
                    is_system: false,
                });
                found.or_else(|| self.search.find(&named.name, None, 0))
            }
            None if !self.setting.dialect.searches_own_folder => {
                self.search.find(&named.name, None, 0)
            }
            None if self.setting.dialect.searches_includers_folders => {
                let mut open = [&self.reader].into_iter().chain(self.includers.iter().rev());
                let beside = open.find_map(|it| {
                    self.search.find(&named.name, Some(folder_of(&it.path)), usize::MAX)
                });
                beside.or_else(|| self.search.find(&named.name, None, 0))
            }
            None => self.search.find(&named.name, Some(folder_of(path)), 0),
        })
    }

    pub(super) fn missing(&mut self, named: &Named<'_>) -> Within {
        self.lack(
            named.site,
            format!("cannot find the file `{}`", named.name),
            Some("name its folder with `-I`"),
        )
    }

    /// Reports a file that could not be read, and from here on doubts whatever it might have explained.
    pub(super) fn lack(&mut self, site: Site, message: String, help: Option<&str>) -> Within {
        self.out.doubt.get_or_insert(self.out.now());
        let error = codes::PREPROCESSOR.at(self.out.origins.span(site), message, "");
        let mut error = error.with_note("errors that it might have prevented are not shown");
        if let Some(help) = help {
            error = error.with_help(help);
        }
        self.report(error, site.origin)
    }

    /// `#pragma once`
    pub(super) fn read_only_once(&mut self, file: &'a File) {
        if self.once.insert(file.source.name()) {
            self.once_by_text.entry(file.hash()).or_default().push(file.source.name());
        }
    }

    /// Whether a file may not be read again, under this name or as a hard link.
    fn is_read_once(&self, file: &File) -> bool {
        /// So many copies of one header are compared. More could take quadratic time.
        const MOST_COPIES: usize = 64;
        let (name, loader) = (file.source.name(), &self.setting.headers.loader);
        let copies = || self.once_by_text.get(&file.hash()).into_iter().flatten().take(MOST_COPIES);
        !self.once.is_empty()
            && (self.once.contains(name) || copies().any(|other| loader.is_same_file(name, other)))
    }

    fn open(&mut self, found: Found, name: &str, at: Option<Site>, is_once: bool) -> Within {
        let setting = self.setting;
        let header = &**self.kept.alloc(found.header.clone());
        let file = match setting.headers.read(header, setting.dialect.has_trigraphs, setting.pool) {
            Ok(file) => file,
            Err(cause) => {
                let message = format!("cannot read `{}`: {cause}", header.name);
                return self.lack(at.unwrap_or(self.culprit), message, None);
            }
        };
        if self.macros.defined(file.guard).is_some() && self.read.contains(&*header.name) {
            return Ok(());
        }
        if is_once && self.read.contains(&*header.name) || self.is_read_once(file) {
            return Ok(());
        }
        if is_once {
            self.read_only_once(file);
        }
        let is_system =
            found.is_system || self.out.provenance(self.reader.origin) == Provenance::System;
        let provenance = if is_system { Provenance::System } else { Provenance::User };
        let (path, next_folder) = match found.way {
            Way::Folder(index) => (self.search.path(index, name), Some(index + 1)),
            // GCC goes on from the first folder after a header that was found beside its includer.
            Way::Beside(path) => (path, (!setting.dialect.is_clang).then_some(0)),
        };
        self.enter(file, at, provenance, path, next_folder)
    }
}

/// A name that is written in its directive, and its range. No escapes and no comments count in it.
fn literal_name(first: Token, file: &File) -> Option<(&str, TextRange)> {
    let start = first.range().start();
    let text = &file.lexed().text()[start.into()..];
    let close = match text.as_bytes()[0] {
        b'<' => '>',
        b'"' => '"',
        _ => return None,
    };
    let end = 1 + text[1..].find([close, '\n', '\r'])?;
    text[end..]
        .starts_with(close)
        .then(|| (&text[1..end], TextRange::at(start, TextSize::new(end as u32 + 1))))
}

//! `#embed` and `__has_embed`.

use super::include::Named;
use super::token::{LINE, SPACE, Token, parenthesized};
use super::{Preprocessor, Purpose, Within};
use crate::Kind;

/// No name depends on the bytes, so the parser is given no more of them than this.
const MOST_PARSED_BYTES: usize = 1 << 16;

/// What may follow the name of the file.
#[derive(Default)]
struct Parameters<'t> {
    limit: Option<usize>,
    offset: usize,
    prefix: &'t [Token],
    suffix: &'t [Token],
    if_empty: &'t [Token],
}

impl Preprocessor<'_> {
    pub(super) fn embed(&mut self, line: &[Token]) -> Within {
        let Some((named, mut rest)) = self.name_in_line(line)? else { return Ok(()) };
        let (all, mut expanded) = (0..rest.len(), Vec::new());
        self.expand_apart(&mut rest, all, &mut expanded)?;
        self.spend_on_result(&expanded)?;
        let parameters = match self.embed_parameters(&expanded)? {
            Ok(parameters) => parameters,
            Err(wrong) => return self.error(wrong, "`#embed` has no such parameter"),
        };
        let mut bytes = match self.resource(&named, &parameters)? {
            Some(Ok(bytes)) => bytes,
            Some(Err(cause)) => {
                return self.lack(
                    named.site,
                    format!("cannot read `{}`: {cause}", named.name),
                    None,
                );
            }
            None => return self.missing(&named),
        };
        if self.setting.purpose != Purpose::Print {
            bytes.truncate(MOST_PARSED_BYTES);
        }
        self.spend(2 * bytes.len())?;

        let first = self.out.tokens.len();
        self.out.tokens.extend(if bytes.is_empty() {
            parameters.if_empty
        } else {
            parameters.prefix
        });
        let written = line[0].from(self.reader.origin);
        let origin = self.out.expand(written.origin, written, written);
        let comma = self.out.make(Kind::Comma, ",", None, origin);
        for (index, byte) in bytes.iter().enumerate() {
            let number = self.out.make(Kind::Number, &byte.to_string(), None, origin);
            if index > 0 {
                self.out.tokens.push(comma);
            }
            self.out.tokens.push(number);
        }
        self.out.tokens.extend(if bytes.is_empty() { &[] } else { parameters.suffix });
        self.space |= SPACE | LINE;
        self.space_out(first);
        Ok(())
    }

    /// 0 if the file cannot be embedded, 2 if it is empty, and else 1.
    pub(super) fn has_embed(&mut self, operator: Token) -> Within<i64> {
        let Some(operand) = self.operand(operator, true)? else { return Ok(0) };
        let Some((named, rest)) = self.name_in(&operand)? else { return Ok(0) };
        let Ok(parameters) = self.embed_parameters(rest)? else { return Ok(0) };
        let bytes = self.resource(&named, &parameters)?.and_then(Result::ok);
        Ok(bytes.map_or(0, |bytes| 1 + i64::from(bytes.is_empty())))
    }

    /// The error is a token that starts no parameter.
    fn embed_parameters<'t>(
        &mut self,
        mut rest: &'t [Token],
    ) -> Within<Result<Parameters<'t>, Token>> {
        let mut found = Parameters::default();
        while let Some(&first) = rest.first() {
            let words =
                if rest.get(1).is_some_and(|next| next.kind == Kind::ColonColon) { 3 } else { 1 };
            let Some(length) = rest.get(words..).and_then(parenthesized) else {
                return Ok(Err(first));
            };
            let inside = &rest[words + 1..words + length - 1];
            let word = self.out.spelling(rest[words - 1]).trim_matches('_').to_owned();
            let mut count = || Ok(usize::try_from(self.evaluate(inside)?).unwrap_or(0));
            match (words, &*word) {
                (1, "limit") => found.limit = Some(count()?),
                (1, "prefix") => found.prefix = inside,
                (1, "suffix") => found.suffix = inside,
                (1, "if_empty") => found.if_empty = inside,
                (3, "offset") => found.offset = count()?,
                _ => return Ok(Err(first)),
            }
            rest = &rest[words + length..];
        }
        Ok(Ok(found))
    }

    /// The bytes that are asked for, if the file is found.
    fn resource(
        &mut self,
        named: &Named<'_>,
        parameters: &Parameters<'_>,
    ) -> Within<Option<std::io::Result<Vec<u8>>>> {
        let Some(found) = self.find(named, false)? else { return Ok(None) };
        let bytes = self.setting.headers.loader.load_bytes(&found.header.name);
        // Reading is far cheaper than moving tokens, but must not be free.
        self.spend(bytes.as_ref().map_or(0, |bytes| bytes.len() / 64))?;
        let limit = parameters.limit.unwrap_or(usize::MAX);
        Ok(Some(bytes.map(|mut bytes| {
            bytes.drain(..parameters.offset.min(bytes.len()));
            bytes.truncate(limit);
            bytes
        })))
    }
}

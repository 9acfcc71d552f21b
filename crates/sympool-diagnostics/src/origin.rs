//! Where the tokens of a language with includes or macros come from.

use std::iter::successors;

use text_size::TextRange;

use crate::{Diagnostic, Source, Span};

/// How many links of a chain of macros, or of includes, a diagnostic shows.
const MOST_LINKS: usize = 8;
/// A macro with a longer name is not named again in each label.
const LONGEST_NAME: usize = 100;

/// One reading of a file, or one expansion of a macro, among some [`Origins`]. The default is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin(u32);

impl Origin {
    /// How many origins were made before it: an index for what you know of each.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a token is written, and how it came to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The reading of its file, or the expansion of the macro in whose body it is.
    pub origin: Origin,
    /// Its range in the [source](Origins::source) of that origin.
    pub range: TextRange,
}

/// The includes and expansions of one run over a program.
///
/// Give each token the [`Origin`] of the file or the expansion that it was read from. A macro's arguments keep the
/// origins that they had. Four bytes then lead to the token's text, and to the chain that a diagnostic shows.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, Origins, Site, Source, TextRange};
///
/// let at = |origin, start: u32, len: u32| Site { origin, range: TextRange::at(start.into(), len.into()) };
/// let mut origins = Origins::default();
/// let main = origins.read(Source::new("main", "use lib; twice!"), None);
/// let lib = origins.read(Source::new("lib", "macro twice = x + x"), Some(at(main, 4, 3)));
/// let x = at(origins.expand(lib, at(main, 9, 5)), 14, 1);
/// assert_eq!(origins.span(origins.outermost(x)).text(), "twice");
///
/// let error = Diagnostic::error("unknown", "what is `x`?").with_primary(origins.span(x), "");
/// let error = origins.explain(error, x.origin);
/// assert_eq!(error.to_string(), "lib:1:15: error[unknown]: what is `x`?");
/// assert_eq!(error.labels()[1].message(), "in this use of the macro `twice`");
/// ```
///
/// # Panics
///
/// Methods may panic when given an origin of other `Origins`, and past 2^32 origins.
#[derive(Clone, Debug, Default)]
#[doc(alias("include stack", "macro backtrace", "source map"))]
pub struct Origins {
    readings: Vec<Reading>,
    links: Vec<Link>,
}

#[derive(Clone, Debug)]
struct Reading {
    source: Source,
    included_at: Option<Site>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    /// The reading in which the text is written.
    reading: u32,
    /// Where the macro is used. A reading has its own origin here.
    used_at: Site,
    /// The expansion, this or one around it, whose macro is used outside any macro's body.
    outermost: Origin,
}

impl Origins {
    /// Notes that a file is read, because of an include or because the program starts there.
    pub fn read(&mut self, source: Source, included_at: Option<Site>) -> Origin {
        let (origin, reading) = (self.next_origin(), self.readings.len() as u32);
        self.readings.push(Reading { source, included_at });
        let used_at = Site { origin, range: TextRange::default() };
        self.links.push(Link { reading, used_at, outermost: origin });
        origin
    }

    /// Notes that a macro is expanded. Its body is written in the source of `definition`, and its name at `used_at`.
    #[inline]
    pub fn expand(&mut self, definition: Origin, used_at: Site) -> Origin {
        let origin = self.next_origin();
        let outermost = match self.used_at(used_at.origin) {
            Some(_) => self.link(used_at.origin).outermost,
            None => origin,
        };
        self.links.push(Link { reading: self.link(definition).reading, used_at, outermost });
        origin
    }

    /// The file in which an origin's text is written.
    #[inline]
    pub fn source(&self, origin: Origin) -> &Source {
        &self.readings[self.reading(origin)].source
    }

    /// Which call of [`read`](Self::read) gave that file, counted from 0: an index for what you know of each file.
    #[inline]
    pub fn reading(&self, origin: Origin) -> usize {
        self.link(origin).reading as usize
    }

    /// The written text of a site.
    pub fn span(&self, site: Site) -> Span {
        self.source(site.origin).span(site.range)
    }

    /// Where the macro of an expansion is named. A file's origin gives `None`.
    #[inline]
    pub fn used_at(&self, origin: Origin) -> Option<Site> {
        Some(self.link(origin).used_at).filter(|site| site.origin != origin)
    }

    /// For a site in a macro's body, the use outside any macro's body that led there. Any other site is its own.
    #[inline]
    pub fn outermost(&self, site: Site) -> Site {
        self.used_at(self.link(site.origin).outermost).unwrap_or(site)
    }

    /// Adds a label for each macro through which text of this origin came, and a note for each include. Of a long
    /// chain it shows the innermost links, and always the outermost use.
    pub fn explain(&self, mut diagnostic: Diagnostic, origin: Origin) -> Diagnostic {
        let last = self.used_at(self.link(origin).outermost);
        let uses = successors(self.used_at(origin), |site| self.used_at(site.origin));
        let inner = uses.take(MOST_LINKS - 1).take_while(|&site| Some(site) != last);
        for span in inner.chain(last).map(|site| self.span(site)) {
            let message = match span.text() {
                name if name.len() <= LONGEST_NAME => format!("in this use of the macro `{name}`"),
                _ => "in this use of a macro".to_owned(),
            };
            diagnostic = diagnostic.with_secondary(span, message);
        }

        let includer = |origin: Origin| self.readings[self.reading(origin)].included_at;
        let first = includer(last.map_or(origin, |site| site.origin));
        let mut includes = successors(first, |site| includer(site.origin));
        for site in includes.by_ref().take(MOST_LINKS) {
            diagnostic = diagnostic.with_note(self.included_from(site));
        }
        match includes.last() {
            Some(site) => diagnostic.with_note(format!("… {}", self.included_from(site))),
            None => diagnostic,
        }
    }

    fn included_from(&self, site: Site) -> String {
        let location = self.source(site.origin).location(site.range.start());
        format!("included from {}:{}", location.file, location.line)
    }

    #[inline]
    fn link(&self, origin: Origin) -> &Link {
        &self.links[origin.index()]
    }

    #[inline]
    fn next_origin(&self) -> Origin {
        Origin(self.links.len().try_into().expect("there are fewer than 2^32 origins"))
    }
}

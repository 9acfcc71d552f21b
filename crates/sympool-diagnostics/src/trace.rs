//! `Trace` for the types of this crate. They hold no symbols, but sit in syntax trees that do.

use sympool_intern::{Trace, Tracer};

use crate::{
    Code, DecodeError, Diagnostic, Encoding, Format, Label, LineMarker, Location, Position,
    Severity, Source, Span, Suggestion,
};

macro_rules! holds_no_symbols {
    ($($type:ty),*) => {$(
        impl Trace for $type {
            #[inline]
            fn trace(&self, _tracer: &mut Tracer<'_>) {}
        }
    )*};
}

holds_no_symbols!(Source, Span, Position, Location<'_>, LineMarker, Encoding, DecodeError);
holds_no_symbols!(Diagnostic, Label, Suggestion, Severity, Code, Format);

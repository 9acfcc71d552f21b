//! The language that one unit is written in, as its standard, its compiler and its flags decide.

use crate::keyword::{Basic, Keyword, Qualifier};
use crate::types::{Scalar, Target};
use crate::{Compiler, Feature, Options, Standard};

#[derive(Clone)]
pub(crate) struct Dialect {
    pub(crate) standard: Standard,
    pub(crate) target: Target,
    pub(crate) has_gnu_keywords: bool,
    /// `__int64`, `__try` and the like.
    pub(crate) has_microsoft_words: bool,
    /// A struct with a tag or a typedef may be an anonymous member.
    pub(crate) has_microsoft_members: bool,
    pub(crate) has_fixed_point: bool,
    /// The keywords of its target alone, such as AVR's `__flash`.
    pub(crate) target_words: Vec<(Keyword, &'static str)>,
    /// `vector` starts a type wherever it is not declared, as on PowerPC.
    pub(crate) has_vector_word: bool,
    pub(crate) has_trigraphs: bool,
    /// `, ## __VA_ARGS__` loses its comma in `f()` where `...` is the only parameter.
    pub(crate) drops_lone_comma: bool,
    pub(crate) searches_own_folder: bool,
    pub(crate) searches_includers_folders: bool,
    pub(crate) is_clang: bool,
    /// The compiler is Microsoft's, or acts as if it were.
    pub(crate) is_msvc: bool,
}

const QUALIFIER: Keyword = Keyword::Qualifier(Qualifier::Other);
const TYPE: Keyword = Keyword::Basic(Basic::Other);

/// A macro, and the keywords of a compiler that defines it.
const TARGET_WORDS: [(&str, Keyword, &str); 8] = [
    ("__FLASH", QUALIFIER, "__flash __flash1 __flash2 __flash3 __flash4 __flash5"),
    ("__FLASHX", QUALIFIER, "__flashx"),
    ("__MEMX", QUALIFIER, "__memx"),
    ("__INT24_MAX__", TYPE, "__int24 __uint24"),
    ("__MSP430__", TYPE, "__int20 __int20__"),
    ("__RL78__", QUALIFIER, "__far __near"),
    ("__VEC__", TYPE, "__vector __pixel __bool"),
    ("__PRU__", QUALIFIER, "__regio_symbol"),
];

impl Dialect {
    pub(crate) fn new(options: &Options) -> Dialect {
        let compiler = &options.compiler;
        let has = |name: &str| compiler.body(name).is_some();
        let standard = options.standard.or_else(|| standard_of(compiler)).unwrap_or_default();
        let (is_clang, is_gcc) = (has("__clang__"), has("__GNUC__") && !has("__clang__"));
        let is_microsoft = has("_MSC_EXTENSIONS") || is_gcc && has("__MINGW32__");
        let is_microsoft = options.feature(Feature::Microsoft).unwrap_or(is_microsoft);
        let has_short_enums = compiler.body("__ARM_SIZEOF_MINIMAL_ENUM") == Some("1");
        let target_words =
            TARGET_WORDS.iter().filter(|words| has(words.0)).map(|words| (words.1, words.2));
        Dialect {
            standard,
            target: Target {
                has_short_enums: options.feature(Feature::ShortEnums).unwrap_or(has_short_enums),
                ..target_of(compiler)
            },
            has_gnu_keywords: options.feature(Feature::GnuKeywords).unwrap_or(standard.is_gnu()),
            has_microsoft_words: is_microsoft && (!is_gcc || has("_MSC_VER")),
            has_microsoft_members: is_microsoft,
            has_fixed_point: options.feature(Feature::FixedPoint).unwrap_or(has("__FRACT_FBIT__")),
            target_words: target_words.collect(),
            has_vector_word: has("__VEC__"),
            has_trigraphs: options
                .feature(Feature::Trigraphs)
                .unwrap_or(!standard.is_gnu() && standard.year() < 2023),
            drops_lone_comma: standard.is_gnu() || is_clang && standard.year() < 1999,
            searches_own_folder: options.feature(Feature::OwnFolder).unwrap_or(true),
            searches_includers_folders: options
                .feature(Feature::IncludersFolders)
                .unwrap_or(has("_MSC_VER")),
            is_clang,
            is_msvc: has("_MSC_VER"),
        }
    }

    /// What is predefined when there is no compiler.
    pub(crate) fn standard_macros(&self) -> String {
        let version = match self.standard.year() {
            1989 => None,
            1999 => Some("__STDC_VERSION__ 199901L"),
            2011 => Some("__STDC_VERSION__ 201112L"),
            2017 => Some("__STDC_VERSION__ 201710L"),
            _ => Some("__STDC_VERSION__ 202311L"),
        };
        let strict = (!self.standard.is_gnu()).then_some("__STRICT_ANSI__ 1");
        let embed =
            ["__STDC_EMBED_NOT_FOUND__ 0", "__STDC_EMBED_FOUND__ 1", "__STDC_EMBED_EMPTY__ 2"];
        let all = ["__STDC__ 1", "__STDC_HOSTED__ 1"]
            .into_iter()
            .chain(version)
            .chain(strict)
            .chain(embed);
        all.map(|definition| format!("#define {definition}\n")).collect()
    }
}

fn standard_of(compiler: &Compiler) -> Option<Standard> {
    compiler.predefined()?;
    let version =
        compiler.body("__STDC_VERSION__").and_then(|body| body.trim_end_matches('L').parse().ok());
    let year = match version.unwrap_or(0_u32) {
        ..199901 => "89",
        199901..201112 => "99",
        201112..201710 => "11",
        201710 => "17",
        _ => "23",
    };
    let family = if compiler.body("__STRICT_ANSI__").is_some() { "c" } else { "gnu" };
    [family, year].concat().parse().ok()
}

fn target_of(compiler: &Compiler) -> Target {
    let has = |name: &str| compiler.body(name).is_some();
    // Microsoft's compiler has no macros for sizes.
    let usual = match (has("_MSC_VER"), has("_WIN64")) {
        (false, _) => Target::default(),
        (true, is_wide) => Target {
            long: 4,
            pointer: if is_wide { 8 } else { 4 },
            long_double: 8,
            size: if is_wide { Scalar::UnsignedLongLong } else { Scalar::UnsignedInt },
            difference: if is_wide { Scalar::LongLong } else { Scalar::Int },
            wide: Scalar::UnsignedShort,
            ..Target::default()
        },
    };
    let size = |name: &str, usual: u8| {
        compiler
            .body(name)
            .and_then(|body| body.parse().ok())
            .filter(|size| (1..=16).contains(size))
            .unwrap_or(usual)
    };
    let integer = |name: &str, usual: Scalar| compiler.body(name).map_or(usual, integer_named);
    // The 32-bit x86 of Unix has vectors that ask for more, but aligns no scalar to more than 4.
    let is_old_x86 = has("__i386__") && !has("_WIN32");
    Target {
        int: size("__SIZEOF_INT__", usual.int),
        long: size("__SIZEOF_LONG__", usual.long),
        pointer: size("__SIZEOF_POINTER__", usual.pointer),
        double: size("__SIZEOF_DOUBLE__", usual.double),
        long_double: size("__SIZEOF_LONG_DOUBLE__", usual.long_double),
        most_alignment: if is_old_x86 {
            4
        } else {
            size("__BIGGEST_ALIGNMENT__", usual.most_alignment)
        },
        size: integer("__SIZE_TYPE__", usual.size),
        difference: integer("__PTRDIFF_TYPE__", usual.difference),
        wide: integer("__WCHAR_TYPE__", usual.wide),
        is_char_signed: !has("__CHAR_UNSIGNED__") && !has("_CHAR_UNSIGNED"),
        has_usual_bit_fields: !has("_WIN32") && !has("__AVR__"),
        ..usual
    }
}

/// The type of words such as `long unsigned int`.
fn integer_named(words: &str) -> Scalar {
    let signed = match words.matches("long").count() {
        0 if words.contains("short") => Scalar::Short,
        0 => Scalar::Int,
        1 => Scalar::Long,
        _ => Scalar::LongLong,
    };
    if words.contains("unsigned") { signed.to_unsigned() } else { signed }
}

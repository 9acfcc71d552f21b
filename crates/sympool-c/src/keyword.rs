//! The keywords of each dialect. Those that mean the same for names share a variant.

use std::sync::LazyLock;

use sympool_intern::{LentPool, Symbol, SymbolMap};

use crate::Standard;
use crate::dialect::Dialect;
use crate::types::Qualifiers;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keyword {
    Storage(Storage),
    Qualifier(Qualifier),
    Basic(Basic),
    /// A specifier with no bearing on names or types, such as `_Noreturn`.
    Inert,
    Inline,
    Alignas,
    Atomic,
    AutoType,
    BitInt,
    Enum,
    Struct,
    Union,
    Typeof,
    TypeofUnqual,
    Attribute,
    Declspec,
    Extension,
    Asm,
    StaticAssert,
    LocalLabel,
    /// `break`, `continue` or `__leave`.
    Jump,
    Case,
    Default,
    Do,
    Else,
    For,
    Goto,
    If,
    Return,
    /// `switch` has the syntax and the scopes of `while`.
    Switch,
    While,
    Sizeof,
    Alignof,
    /// `__real__` or `__imag__`.
    ComplexPart,
    Generic,
    True,
    False,
    Nullptr,
    /// `__func__` and the like.
    FunctionName,
    Offsetof,
    ChooseExpr,
    TypesCompatible,
    HasAttribute,
    Available,
    /// Microsoft's `__try`, `__except` and `__finally`.
    Try,
    Except,
    Finally,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    Typedef,
    Extern,
    Auto,
    Constexpr,
    Static,
    /// `register` or `_Thread_local`: neither changes which entity a name means.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Qualifier {
    Const,
    Volatile,
    Restrict,
    /// Nullability, an address space or a calling convention.
    Other,
}

/// A word of an arithmetic type, or `void`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basic {
    Void,
    Bool,
    Char,
    Short,
    Int,
    Long,
    Int128,
    Float,
    Double,
    Signed,
    Unsigned,
    Complex,
    /// Microsoft's `__int64`.
    LongLong,
    /// A word of a type that is not modelled, such as `_Fract`.
    Other,
}

impl Keyword {
    /// Whether a type name can start with this keyword.
    pub(crate) fn starts_type(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Qualifier(_)
                | Basic(_)
                | Alignas
                | Atomic
                | AutoType
                | BitInt
                | Enum
                | Struct
                | Union
                | Typeof
                | TypeofUnqual
                | Attribute
        )
    }

    pub(crate) fn starts_declaration(self) -> bool {
        use Keyword::*;
        self.starts_type() || matches!(self, Storage(_) | Inert | Inline | Declspec)
    }
}

impl Qualifier {
    pub(crate) fn bits(self) -> Qualifiers {
        match self {
            Qualifier::Const => Qualifiers::CONST,
            Qualifier::Volatile => Qualifiers::VOLATILE,
            Qualifier::Restrict => Qualifiers::RESTRICT,
            Qualifier::Other => Qualifiers::NONE,
        }
    }
}

const ALWAYS: &[(Keyword, &str)] = &[
    (Keyword::Storage(Storage::Typedef), "typedef"),
    (Keyword::Storage(Storage::Extern), "extern __private_extern__"),
    (Keyword::Storage(Storage::Auto), "auto"),
    (Keyword::Storage(Storage::Static), "static"),
    (Keyword::Storage(Storage::Other), "register _Thread_local __thread"),
    (Keyword::Qualifier(Qualifier::Const), "const __const __const__"),
    (Keyword::Qualifier(Qualifier::Volatile), "volatile __volatile __volatile__"),
    (Keyword::Qualifier(Qualifier::Restrict), "__restrict __restrict__"),
    (
        Keyword::Qualifier(Qualifier::Other),
        "_Nonnull _Nullable _Nullable_result _Null_unspecified __seg_fs __seg_gs \
         __cdecl __stdcall __fastcall __thiscall __vectorcall __regcall",
    ),
    (Keyword::Basic(Basic::Void), "void"),
    (Keyword::Basic(Basic::Bool), "_Bool"),
    (Keyword::Basic(Basic::Char), "char"),
    (Keyword::Basic(Basic::Short), "short"),
    (Keyword::Basic(Basic::Int), "int"),
    (Keyword::Basic(Basic::Long), "long"),
    (Keyword::Basic(Basic::Int128), "__int128 __int128__"),
    (Keyword::Basic(Basic::Float), "float"),
    (Keyword::Basic(Basic::Double), "double"),
    (Keyword::Basic(Basic::Signed), "signed __signed __signed__"),
    (Keyword::Basic(Basic::Unsigned), "unsigned"),
    (Keyword::Basic(Basic::Complex), "_Complex __complex __complex__ _Imaginary"),
    (Keyword::Inert, "_Noreturn"),
    (Keyword::Inline, "__inline __inline__"),
    (Keyword::Alignas, "_Alignas"),
    (Keyword::Atomic, "_Atomic"),
    (Keyword::AutoType, "__auto_type"),
    (Keyword::BitInt, "_BitInt _ExtInt"),
    (Keyword::Enum, "enum"),
    (Keyword::Struct, "struct"),
    (Keyword::Union, "union"),
    (Keyword::Typeof, "__typeof __typeof__"),
    (Keyword::TypeofUnqual, "__typeof_unqual __typeof_unqual__"),
    (Keyword::Attribute, "__attribute __attribute__"),
    (Keyword::Declspec, "__declspec"),
    (Keyword::Extension, "__extension__"),
    (Keyword::Asm, "__asm __asm__"),
    (Keyword::StaticAssert, "_Static_assert"),
    (Keyword::LocalLabel, "__label__"),
    (Keyword::Jump, "break continue"),
    (Keyword::Case, "case"),
    (Keyword::Default, "default"),
    (Keyword::Do, "do"),
    (Keyword::Else, "else"),
    (Keyword::For, "for"),
    (Keyword::Goto, "goto"),
    (Keyword::If, "if"),
    (Keyword::Return, "return"),
    (Keyword::Switch, "switch"),
    (Keyword::While, "while"),
    (Keyword::Sizeof, "sizeof"),
    (Keyword::Alignof, "_Alignof __alignof __alignof__"),
    (Keyword::ComplexPart, "__real __real__ __imag __imag__"),
    (Keyword::Generic, "_Generic"),
    (Keyword::FunctionName, "__func__ __FUNCTION__ __PRETTY_FUNCTION__"),
    (Keyword::Offsetof, "__builtin_offsetof"),
    (Keyword::ChooseExpr, "__builtin_choose_expr"),
    (Keyword::TypesCompatible, "__builtin_types_compatible_p"),
    (Keyword::HasAttribute, "__builtin_has_attribute"),
    (Keyword::Available, "__builtin_available"),
];

const GNU: &[(Keyword, &str)] =
    &[(Keyword::Asm, "asm"), (Keyword::Inline, "inline"), (Keyword::Typeof, "typeof")];

const SINCE_C99: &[(Keyword, &str)] =
    &[(Keyword::Inline, "inline"), (Keyword::Qualifier(Qualifier::Restrict), "restrict")];

const SINCE_C23: &[(Keyword, &str)] = &[
    (Keyword::Alignas, "alignas"),
    (Keyword::Alignof, "alignof"),
    (Keyword::Basic(Basic::Bool), "bool"),
    (Keyword::Storage(Storage::Constexpr), "constexpr"),
    (Keyword::Storage(Storage::Other), "thread_local"),
    (Keyword::False, "false"),
    (Keyword::True, "true"),
    (Keyword::Nullptr, "nullptr"),
    (Keyword::StaticAssert, "static_assert"),
    (Keyword::Typeof, "typeof"),
    (Keyword::TypeofUnqual, "typeof_unqual"),
];

const MICROSOFT: &[(Keyword, &str)] = &[
    (Keyword::Basic(Basic::Char), "__int8 _int8"),
    (Keyword::Basic(Basic::Short), "__int16 _int16 __wchar_t"),
    (Keyword::Basic(Basic::Int), "__int32 _int32"),
    (Keyword::Basic(Basic::LongLong), "__int64 _int64"),
    (Keyword::Inline, "__forceinline _inline"),
    (
        Keyword::Qualifier(Qualifier::Other),
        "__ptr32 __ptr64 __sptr __uptr __unaligned __w64 _cdecl _stdcall _fastcall _thiscall _vectorcall",
    ),
    (Keyword::Declspec, "_declspec"),
    (Keyword::Asm, "_asm"),
    (Keyword::Alignof, "_alignof __builtin_alignof"),
    (Keyword::FunctionName, "__FUNCDNAME__ __FUNCSIG__ L__FUNCTION__ L__FUNCSIG__"),
    (Keyword::Try, "__try"),
    (Keyword::Except, "__except"),
    (Keyword::Finally, "__finally"),
    (Keyword::Jump, "__leave"),
];

const MSVC: &[(Keyword, &str)] = &[(Keyword::StaticAssert, "static_assert")];

const FIXED_POINT: &[(Keyword, &str)] = &[(Keyword::Basic(Basic::Other), "_Fract _Accum _Sat")];

/// The keywords of all dialects, but for those of one target.
pub(crate) fn all_spellings() -> impl Iterator<Item = &'static str> {
    let groups = [ALWAYS, GNU, SINCE_C99, SINCE_C23, MICROSOFT, FIXED_POINT];
    groups.into_iter().flatten().flat_map(|entry| entry.1.split(' '))
}

/// Whether a symbol of a project's pool, which starts with [`all_spellings`], is a keyword in every dialect.
pub(crate) fn is_always_keyword(symbol: Symbol) -> bool {
    static COUNT: LazyLock<usize> =
        LazyLock::new(|| ALWAYS.iter().flat_map(|entry| entry.1.split(' ')).count());
    symbol.index() < *COUNT
}

/// The keywords of one dialect, by their symbols in one pool.
pub(crate) struct Keywords {
    /// By index, for the symbols of a young pool. The last entry stands for any other token.
    near: Vec<Option<Keyword>>,
    far: SymbolMap<Keyword>,
}

impl Keywords {
    /// A keyword that the pool refuses is left out: the lexer reports the same refusal where it is used.
    pub(crate) fn new(dialect: &Dialect, pool: &mut LentPool<'_>) -> Keywords {
        let groups = [
            (ALWAYS, true),
            (GNU, dialect.has_gnu_keywords),
            (SINCE_C99, dialect.standard.year() >= 1999),
            (SINCE_C23, dialect.standard.year() >= 2023),
            (MICROSOFT, dialect.has_microsoft_words),
            (MSVC, dialect.is_msvc),
            (FIXED_POINT, dialect.has_fixed_point),
        ];
        const NEAR: usize = 1 << 16;
        let (mut near, mut far) = (Vec::new(), SymbolMap::new());
        let listed = groups.iter().filter(|group| group.1).flat_map(|group| group.0).copied();
        for (keyword, spellings) in listed.chain(dialect.target_words.iter().copied()) {
            for symbol in spellings.split(' ').filter_map(|spelling| pool.try_intern(spelling).ok())
            {
                if symbol.index() < NEAR {
                    near.resize(near.len().max(symbol.index() + 1), None);
                    near[symbol.index()] = Some(keyword);
                } else {
                    far.insert(symbol, keyword);
                }
            }
        }
        near.push(None);
        Keywords { near, far }
    }

    /// Whether a token is a name follows no pattern, so this does not branch on it.
    #[inline]
    pub(crate) fn get(&self, symbol: Option<Symbol>) -> Option<Keyword> {
        let near = self.near[symbol.map_or(usize::MAX, Symbol::index).min(self.near.len() - 1)];
        if self.far.is_empty() { near } else { near.or_else(|| self.far.get(symbol?).copied()) }
    }
}

/// A dialect in which a name is a keyword, for one that is not a keyword in every dialect.
pub(crate) fn dialect_with_keyword(name: &str) -> Option<Standard> {
    let groups =
        [(SINCE_C99, Standard::Gnu17), (GNU, Standard::Gnu17), (SINCE_C23, Standard::Gnu23)];
    let group = groups.into_iter().find(|group| group.0.iter().any(|entry| entry.1 == name))?;
    Some(group.1)
}

//! The names that GCC and Clang provide without a declaration.

use sympool_intern::Symbol;

use crate::types::{Scalar, Type};

/// Where the type of a call to a builtin comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Yields {
    /// The argument that is a type, as in `__builtin_va_arg`.
    NamedType,
    FirstArgument,
    /// What the first argument points to, as in an atomic load.
    FirstTarget,
    /// Whether the argument is a constant.
    Constancy,
    /// The number for the kind of the argument's type.
    Class,
    /// A pointer to the first argument.
    Address,
    Scalar(Scalar),
    Size,
    Unknown,
}

const FUNCTION_PREFIXES: [&str; 9] = [
    "__builtin_",
    "__sync_",
    "__atomic_",
    "__c11_atomic_",
    "__scoped_atomic_",
    "__opencl_atomic_",
    "__hip_atomic_",
    "__nvvm_",
    "__arithmetic_fence",
];

/// Intrinsics that Clang's x86 headers use and leave undeclared.
const INTRINSICS: [&str; 10] = [
    "__rdtsc",
    "_mm_clflush",
    "_mm_getcsr",
    "_mm_lfence",
    "_mm_mfence",
    "_mm_pause",
    "_mm_prefetch",
    "_mm_setcsr",
    "_mm_sfence",
    "__warn_memset_zero_len",
];

/// The starts of the names of ARM's and RISC-V's vector types, which end in `_t`.
const VECTOR_PREFIXES: [&str; 9] = [
    "__SV",
    "__Int",
    "__Uint",
    "__Float",
    "__Poly",
    "__Bfloat",
    "__Mfloat",
    "__clang_sv",
    "__rvv_",
];

pub(crate) fn is_function(name: &str) -> bool {
    FUNCTION_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) || INTRINSICS.contains(&name)
}

/// Clang provides Microsoft's intrinsics, and the headers for its compiler declare only some of them.
pub(crate) fn is_microsoft_function(name: &str) -> bool {
    let prefixes = [
        "_Interlocked",
        "_interlocked",
        "_BitScan",
        "_bittest",
        "_byteswap_",
        "__iso_volatile_",
        "_rot",
    ];
    let words = "__assume __noop __debugbreak __annotation __fastfail __va_start __ud2 __int2c _alloca _ReturnAddress \
        _AddressOfReturnAddress _ReadBarrier _WriteBarrier _ReadWriteBarrier _exception_code _exception_info \
        __exception_code __exception_info _abnormal_termination __abnormal_termination";
    prefixes.iter().any(|prefix| name.starts_with(prefix))
        || words.split(' ').any(|word| word == name)
}

/// Whether a name is a type in some compiler. These are no keywords here, because where a compiler
/// lacks one, the C library declares it as a typedef.
pub(crate) fn is_type(name: &str) -> bool {
    matches!(
        name,
        "__int128_t"
            | "__uint128_t"
            | "__float128"
            | "__float80"
            | "__ibm128"
            | "__ieee128"
            | "__fp16"
            | "__bf16"
            | "__mfp8"
            | "_Float16"
            | "_Float32"
            | "_Float64"
            | "_Float128"
            | "_Float32x"
            | "_Float64x"
            | "_Float128x"
            | "_Decimal32"
            | "_Decimal64"
            | "_Decimal128"
            | "__builtin_va_list"
            | "__builtin_ms_va_list"
            | "__builtin_sysv_va_list"
    ) || name.ends_with("_t") && VECTOR_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

/// The type that a builtin type name stands for.
pub(crate) fn type_of(name: &str, symbol: Symbol) -> Type {
    match name {
        "__int128_t" => Type::Scalar(Scalar::Int128),
        "__uint128_t" => Type::Scalar(Scalar::UnsignedInt128),
        // A pointer, a record or an array, by the target.
        _ if name.ends_with("va_list") || name.ends_with("_t") => Type::Unknown,
        _ => Type::Builtin(symbol),
    }
}

pub(crate) fn yields(name: &str) -> Yields {
    let Some(builtin) = name.strip_prefix("__builtin_") else {
        let reads = ["load", "exchange", "fetch", "val_compare_and_swap", "test_and_set"];
        let tests = name.contains("compare_exchange") || name.ends_with("atomic_test_and_set");
        let reads = !tests && reads.iter().any(|word| name.contains(word));
        return if reads { Yields::FirstTarget } else { Yields::Unknown };
    };
    match builtin {
        "va_arg" | "convertvector" | "bit_cast" => Yields::NamedType,
        "align_up"
        | "align_down"
        | "assoc_barrier"
        | "launder"
        | "preserve_access_index"
        | "speculation_safe_value"
        | "call_with_static_chain" => Yields::FirstArgument,
        "nontemporal_load" => Yields::FirstTarget,
        "constant_p" => Yields::Constancy,
        "expect" | "expect_with_probability" => Yields::Scalar(Scalar::Long),
        "classify_type" => Yields::Class,
        "addressof" => Yields::Address,
        "strlen" | "object_size" | "dynamic_object_size" => Yields::Size,
        "abs" | "memcmp" | "strcmp" | "strncmp" | "isnan" | "isinf" | "isfinite" | "signbit" => {
            Yields::Scalar(Scalar::Int)
        }
        _ if matches!(
            builtin.trim_end_matches('l'),
            "clz" | "ctz" | "ffs" | "popcount" | "parity"
        ) =>
        {
            Yields::Scalar(Scalar::Int)
        }
        _ if builtin.ends_with("_overflow") => Yields::Scalar(Scalar::Bool),
        _ => Yields::Unknown,
    }
}

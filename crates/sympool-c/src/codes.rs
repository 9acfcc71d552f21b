//! The one source of every code, its explanation and its example, which is the fixture of its name.

use sympool_diagnostics::{Code, Severity};

macro_rules! catalog {
    ($($constant:ident: $severity:ident $name:literal $explanation:literal)*) => {
        $(pub(crate) static $constant: Code = Code::new($name, Severity::$severity, $explanation)
            .with_example("c", include_bytes!(concat!("../fixtures/codes/", $name, ".c")));)*

        /// Every code that this crate reports. In their examples, comments that start with `//~` mark where.
        pub static CODES: &[&Code] = &[$(&$constant),*];
    };
}

catalog! {
    SYNTAX: Error "c-syntax"
    "C's grammar does not allow this token here. The rest of the statement or declaration is
    skipped, so names in it are not resolved."

    BAD_TOKEN: Error "c-bad-token"
    "This text is no token of C: a stray character, an empty character constant, or a quote or a
    comment that is not closed."

    UNDECLARED: Error "c-undeclared"
    "No declaration of this name is in scope. A name is in scope from the end of its declarator to
    the end of its block. Each name is reported once in a function."

    IMPLICIT_FUNCTION: Warning "c-implicit-function"
    "This function is called, and no declaration of it is in scope. C89 declares it on the spot, and
    later standards forbid that. Include its header. The call is the same entity as any other
    declaration of the function in the translation unit."

    CONFLICTING_KIND: Error "c-conflicting-kind"
    "Variables, functions, typedefs and enumerators share one namespace, and the tags of structs,
    unions and enums share another. Within a scope, a name can be only one of these. An inner scope
    may declare it anew, unless both declarations have linkage."

    REDEFINITION: Error "c-redefinition"
    "A parameter, an enumerator or a local variable is declared once in its scope. A function, a tag
    or a variable with linkage may be declared many times, but has one body or initializer. A
    function's parameters are in the same scope as its outermost block."

    DUPLICATE_MEMBER: Error "c-duplicate-member"
    "The members of a struct or union need different names. Those of an anonymous struct or union
    inside it count as its own."

    NO_SUCH_MEMBER: Error "c-no-such-member"
    "The struct or union has no member of this name, has not been defined at this point, or is not a
    struct or union at all."

    MEMBER_OPERATOR: Error "c-member-operator"
    "`.` takes a struct or union, and `->` takes a pointer to one."

    DUPLICATE_LABEL: Error "c-duplicate-label"
    "A label is visible in its whole function, so two in one function cannot share a name, even in
    different blocks. GNU C's `__label__` confines one to a block."

    UNDEFINED_LABEL: Error "c-undefined-label"
    "`goto` and `&&` need a label that is defined in the same function, before or after them."

    NOT_PREPROCESSED: Warning "c-not-preprocessed"
    "The text was taken as the output of a preprocessor, but has an `#include` or an `#if`.
    Directives are skipped and macros are not expanded, so other diagnostics may be wrong. The command
    line preprocesses `.c` and `.h` files, and not `.i` files."

    PREPROCESSOR: Error "c-preprocessor"
    "A directive or the use of a macro is wrong, or an `#error` was reached. For a header that is not
    found, pass the flags of your build after `--`, as in `sympool check a.c -- -Iinclude`, or use
    `--project`. After such a header, errors that it might have prevented are not shown."

    MACRO_REDEFINED: Warning "c-macro-redefined"
    "A macro may be defined again only in the same words, with space in the same places. The new
    definition counts from here on. If that is meant, `#undef` the macro first."

    WARNING_DIRECTIVE: Warning "c-warning-directive"
    "The program itself asks for this warning, with `#warning` or `#pragma GCC warning`."

    LIMIT: Error "c-limit"
    "The input is past a limit, and the rest of it is not checked. Brackets, statements and
    declarations may nest 4,096 levels deep, counted together. Flat chains, such as a long sum or
    `else if`, do not count. Includes may nest 200 deep, and macros in arguments 1,024. One use of a
    macro may take 16 million steps, each about one token copied, and a unit 33 million and more
    for each token in its files. A translation unit may have 250,000 diagnostics. A pool that was
    given limits may also refuse a name."
}

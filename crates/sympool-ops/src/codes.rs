//! The one source of every code, its explanation and its example.
//!
//! The example is the fixture named after the code. `docs/ops/diagnostics.md` is generated from here.

use sympool_diagnostics::{Code, Severity};

macro_rules! catalog {
    ($($constant:ident: $severity:ident $name:literal in $language:literal $explanation:literal)*) => {
        $(pub(crate) static $constant: Code = Code::new($name, Severity::$severity, $explanation)
            .with_example($language, include_bytes!(concat!("../fixtures/codes/", $name, ".", $language)));)*

        /// Every code that this crate reports. In their examples, comments that start with `//~` mark where. The
        /// problems of a lenient table's sequence are only warnings.
        pub static CODES: &[&Code] = &[$(&$constant),*];
    };
}

catalog! {
    UNEXPECTED_TOKEN: Error "unexpected-token" in "ops"
    "The grammar does not allow this token here. The message says what it allows."

    STRAY_CHARACTER: Error "stray-character" in "ops"
    "This character starts no token. Outside strings and comments there are only names, JSON values
    and the punctuation `( ) { } , ; = ..`."

    CURLY_QUOTE: Error "curly-quote" in "ops"
    "Word processors and chat programs turn straight quotes into curly ones, which quote nothing.
    Type the quotes again in a code editor."

    MISSING_SEMICOLON: Error "missing-semicolon" in "ops"
    "A statement ends with `;`, which may be left out only before `}` or the end of the file."

    UNCLOSED_DELIMITER: Error "unclosed-delimiter" in "ops"
    "A `(`, `[` or `{` has no partner, or is closed by a bracket of another kind."

    UNTERMINATED: Error "unterminated" in "ops"
    "A string, character or operation string must close on the line where it opens. Write a line
    break inside one as `\\n`. A `/*` comment must reach a `*/`."

    INVALID_ESCAPE: Error "invalid-escape" in "ops"
    "The escapes are JSON's (`\\\"`, `\\\\`, `\\/`, `\\b`, `\\f`, `\\n`, `\\r`, `\\t`, `\\u00e9`), `\\u{1F600}`,
    and the enclosing quote. A surrogate must be one of a pair."

    INVALID_CHARACTER: Error "invalid-character" in "ops"
    "A character is exactly one Unicode scalar. In a packed table, it can also be a code in decimal
    digits, so the character `5` is written as `\"53\"` there."

    INVALID_NUMBER: Error "invalid-number" in "ops"
    "Numbers are JSON's: decimal, with no `+` and no leading zero, and with digits on both sides of
    a point."

    NUMBER_OUT_OF_RANGE: Error "number-out-of-range" in "ops"
    "A number is held as a 64-bit float, as in JavaScript. One that would overflow, or be written
    back with other digits, is refused rather than changed. Use the nearest number, or a string."

    DUPLICATE_KEY: Error "duplicate-key" in "ops"
    "An object has the same key twice, so one of the values would be lost."

    MISPLACED_DECLARATION: Error "misplaced-declaration" in "ops"
    "`import`, `op`, `def` and `as` concern the whole file, so they cannot be inside a block."

    NESTING_TOO_DEEP: Error "nesting-too-deep" in "ops"
    "Blocks nest at most 256 levels deep, and so do the arrays and objects of one value."

    UNKNOWN_OPERATION: Error "unknown-operation" in "ops"
    "No `op` or `def` of this name is in the file, its direct imports or the host's table. Declare
    it, give a table with `--table`, or pass `--infer` to take each unknown name for an operation
    with any number of arguments."

    UNKNOWN_VALUE: Error "unknown-value" in "ops"
    "No `let` or parameter of this name is visible. A `let` is visible from the end of its statement
    to the end of its block, and a top-level one also in the files that import its file."

    UNKNOWN_CHARACTER: Error "unknown-character" in "ops"
    "A character in an operation string stands for no operation and no value. In source this is an
    error. In a lenient table's sequence it is a warning, and the argument is missing (`null`)."

    MISSING_OPERATION: Error "missing-operation" in "ops"
    "An operation string must start with the character of an operation. In source this is an error.
    In a lenient table's sequence it is a warning, and all before the first operation is skipped."

    ARGUMENT_COUNT: Error "argument-count" in "ops"
    "A call needs one argument for each parameter. An `op` whose parameters end in `..` takes any
    number more. The calls in an operation string are checked alike."

    DUPLICATE_DECLARATION: Error "duplicate-declaration" in "ops"
    "One scope declares a name or a character twice. Callables, values and characters do not clash
    with each other, and an inner block may shadow a value."

    CHARACTER_CONFLICT: Error "character-conflict" in "ops"
    "A character has one meaning in a whole program, even among files that do not import each other.
    A packed table lists each character once, by itself or by its code."

    AMBIGUOUS_NAME: Error "ambiguous-name" in "ops"
    "Two imports offer different declarations of this name. That is an error only where the name is
    used. A declaration in the importing file shadows both."

    RECURSIVE_DEF: Error "recursive-def" in "ops"
    "A `def` is expanded where it is called, and there are no conditions, so one that reaches itself
    would never end."

    EXPANSION_TOO_LARGE: Error "expansion-too-large" in "ops"
    "`def`s that call each other repeatedly can stand for more calls than could ever run. The size
    is worked out beforehand, as one for each call and each argument, and is limited to 50,000,000
    unless the host sets another limit."

    IMPORT_FAILED: Error "import-failed" in "ops"
    "The file could not be read, or the host allows no imports. A path is relative to the importing
    file. Unknown names in that file are not reported until the import works."

    IMPORT_CYCLE: Error "import-cycle" in "ops"
    "A file imports itself, directly or through others. Move what they share into a file of its own."

    UNUSED_LOCAL: Warning "unused-local" in "ops"
    "Nothing uses this `let` in a block. Remove it, or start its name with `_`."

    UNUSED_PARAMETER: Warning "unused-parameter" in "ops"
    "The body of the `def` does not use this parameter. Remove it, or start its name with `_`."

    UNUSED_IMPORT: Warning "unused-import" in "ops"
    "The file uses no name and no character from this import. An import does not run the imported
    file's calls."

    LEGACY_ENCODING: Warning "legacy-encoding" in "ops"
    "The file has no byte order mark and is not valid UTF-8, so it was read as Windows-1252. If it
    was saved in another encoding, its letters are now wrong. Save it as UTF-8."

    UNFORMATTED: Error "unformatted" in "ops"
    "`sympool fmt --check` found a file that is not in the standard layout. `sympool fmt` rewrites it."

    WIDE_CHARACTER: Warning "wide-character" in "ops"
    "`sympool pack` kept a character beyond U+FFFF. sympool runs the table, but to the JavaScript module
    OpString a character is one UTF-16 unit, so it cannot register this one."

    UNKNOWN_KEY: Error "unknown-key" in "json"
    "The keys of a packed table are `sequence`, `operations`, `values`, `labels`,
    `maxSequenceLength`, `strictMode` and `ignoreWarnings`. All are optional."

    WRONG_TYPE: Error "wrong-type" in "json"
    "A part of a packed table is not of the JSON type that its key calls for."

    SEQUENCE_TOO_LONG: Error "sequence-too-long" in "json"
    "The sequence has more characters than `maxSequenceLength` or `--max-length` allows. A strict
    table runs nothing. A lenient one gives a warning, and runs all of it."

    INVALID_NAME: Error "invalid-name" in "json"
    "A packed table may give an operation any name, but `unpack` needs one that source can hold: a
    Unicode identifier in NFC, perhaps with `-` between two characters, and not a reserved word."

    LIMIT_EXCEEDED: Error "limit-exceeded" in "ops"
    "The input is past a limit that the message names: the size of a file or of what `fmt`, `pack`
    or `unpack` would make of it, the diagnostics kept for one file, the characters that `pack` can
    pick, or a limit that the host set on its pool."
}

//! Which flags are which. A list is words with one space between them.

use sympool::c::Folder;

/// The `-f` and `-fno-` flags that are passed on, with any `=value`.
pub(super) const PASSED_FEATURES: &str = "\
    PIC PIE apple-kext building-libgcc char8_t constant-cfstrings cx-fortran-rules define-target-os-macros gnu-tm \
    non-call-exceptions pascal-strings seh-exceptions sjlj-exceptions altivec zvector \
    asm associative-math asynchronous-unwind-tables blocks builtin cf-protection cx-limited-range declspec \
    dwarf2-cfi-asm exceptions excess-precision fast-math finite-math-only fixed-point fp-contract fp-model \
    freestanding gnu-keywords gnu89-inline gnuc-version hosted inline leading-underscore math-errno ms-compatibility \
    ms-compatibility-version ms-extensions msc-version openacc openmp openmp-simd pic pie reciprocal-math ropi \
    rounding-math rwpi sanitize short-enums short-wchar signaling-nans signed-char signed-zeros \
    single-precision-constant stack-protector stack-protector-all stack-protector-explicit stack-protector-strong \
    trapping-math unsafe-math-optimizations unsigned-char unwind-tables";

pub(super) const PASSED_ALONE: &str = "-nobuiltininc -nostdinc -nostdlibinc -pthread -undef";

/// Flags of no use here whose value is the next word.
pub(super) const SKIPPED_WITH_VALUE: &str = "\
    --output --param --serialize-diagnostics -G -L -MF -MJ -MQ -MT -T -Xanalyzer -Xassembler -Xlinker \
    -allowable_client -aux-info -bundle_loader -compatibility_version -current_version -dependency-file -dumpbase \
    -dumpbase-ext -dumpdir -e -exported_symbols_list -fdebug-compilation-dir -filelist -force_load -framework \
    -index-store-path -install_name -l -meabi -mllvm -mmlir -mthread-model -o -rpath -u -undefined -weak_framework -z";

/// The starts of the flags that change how the text is read, in a way that we do not follow.
pub(super) const NOT_FOLLOWED: &str = "\
    -A -ObjC -fborland-extensions -fbounds-safety -fdirectives-only -fenable-matrix -fexec-charset -fgimple -fmodules \
    -fno-digraphs -fno-dollars-in-identifiers -fno-extended-identifiers -fpack-struct -fpreprocessed \
    -fprofile-instr-generate -fwide-exec-charset -imultiarch -imultilib -ivfsoverlay -remap";

/// Those of them whose value is the next word.
pub(super) const NOT_FOLLOWED_WITH_VALUE: &str = "-A -imultiarch -imultilib -ivfsoverlay";

pub(super) const UNKNOWN: &str = "it is not known";

/// The starts of flags that would have the compiler load a program, or a file that names one.
pub(super) const LOADING: &str = "--config --specs -B -fpass-plugin -fplugin -load -specs -wrapper";

pub(super) const LOADS: &str = "it would have the compiler load a program";

/// The machines and systems, in a target's name, that are those of a GPU.
pub(super) const GPU_WORDS: &str = "amdgcn amdhsa amdpal cuda mesa3d nvcl nvptx r600";

pub(super) const ROOTS: [&str; 3] = ["--sysroot", "-isysroot", "--gcc-toolchain"];

/// The starts of the other flags that builds are full of, which are dropped without a word.
pub(super) const USUAL: &str = "\
    --coverage --output --param --pedantic --save-temps -E -L -M -Q -S -T -W -c -d -emit -f -g -l -m -no -o -p \
    -r -s -v -w";

pub(super) const LONG_FORMS: [(&str, &str); 12] = [
    ("--ansi", "-ansi"),
    ("--define-macro", "-D"),
    ("--imacros", "-imacros"),
    ("--include", "-include"),
    ("--include-directory", "-I"),
    ("--include-directory-after", "-idirafter"),
    ("--language", "-x"),
    ("--no-standard-includes", "-nostdinc"),
    ("--optimize", "-O"),
    ("--std", "-std="),
    ("--trigraphs", "-trigraphs"),
    ("--undefine-macro", "-U"),
];

pub(super) const FOLDERS: [(&str, Folder); 7] = [
    ("-I", Folder::User),
    ("-iquote", Folder::Quoted),
    ("-idirafter", Folder::After),
    ("-isystem-after", Folder::After),
    ("-isystem", Folder::System),
    ("-F", Folder::Frameworks),
    ("-iframework", Folder::SystemFrameworks),
];

/// Whether a word can hold no path and no `@file`.
pub(super) fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_+=.,:".contains(&byte))
}

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn starts_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|start| word.starts_with(start))
}

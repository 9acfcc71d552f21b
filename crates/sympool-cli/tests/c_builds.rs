//! The flags and the compilation databases of real builds, and what they may not make us do.

#![cfg(unix)]

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::json;
use support::{Run, Scratch};

/// Writes a compiler that adds its arguments to the file `log`, and then acts as `cc`.
fn spy(scratch: &Scratch, name: &str) {
    scratch.write(
        name,
        format!("#!/bin/sh\necho \"$@\" >> '{}'\nexec cc \"$@\"\n", scratch.path("log").display()),
    );
    fs::set_permissions(scratch.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

fn take_log(scratch: &Scratch) -> Vec<String> {
    let log = fs::read_to_string(scratch.path("log")).unwrap_or_default();
    scratch.write("log", "");
    log.lines().map(str::to_owned).collect()
}

fn words(command: &str) -> Vec<&str> {
    command.split_whitespace().collect()
}

#[test]
fn each_usual_spelling_of_a_flag_works_on_the_command_line_and_in_cc() {
    let scratch = Scratch::new();
    scratch.write(
        "a.c",
        "#if __has_include(<h.h>) || N == 1 || __OPTIMIZE__ || __STRICT_ANSI__\nint yes;\n#endif\n",
    );
    scratch.write("i/h.h", "#define N 1\n").write("flags.txt", "-c\r'-DN=(2 - 1)'\r\n");
    let holds = |run: Run| {
        assert!(run.status == 0 && run.stderr.is_empty(), "{run:?}");
        run.stdout.contains("yes")
    };
    let spellings = "-Ii, -I i, --include-directory=i, --include-directory i, -isystem i, -idirafteri, -DN, -D N=1, \
        --define-macro=N, -Wp,-MD,a.d,-DN, -Xpreprocessor -DN, @flags.txt, -include i/h.h, --include=i/h.h, \
        -Xclang -include -Xclang i/h.h, -iquote i -imacros h.h, --sysroot . -I=/i, -iprefix ./ -iwithprefix i, -O2, \
        -ansi, --std c99, -std=c11";
    for flags in spellings.split(", ") {
        assert!(holds(scratch.run(&words(&format!("preprocess a.c -- {flags}")))), "{flags}");
        assert!(
            holds(Run::of(
                scratch.command(&["preprocess", "a.c"]).env("CC", format!("env cc {flags}")),
                b""
            )),
            "{flags}"
        );
    }
    for flags in [
        "-Wall -Werror -g -pipe -c a.c -MD -MF -DN",
        "-DN -UN",
        "-iquote i",
        "-Ii -I-",
        "-Xlinker -O1 -o -Ii",
    ] {
        assert!(!holds(scratch.run(&words(&format!("preprocess a.c -- {flags}")))), "{flags}");
    }
}

#[test]
fn the_environment_may_name_a_relative_folder_and_no_temporary_one() {
    let scratch = Scratch::new();
    scratch.write("a.c", "#include <h.h>\n").write("i/h.h", "int a;\n");
    let run = Run::of(
        scratch.command(&["preprocess", "a.c"]).env("CPATH", "i").env("TMPDIR", "absent"),
        b"",
    );
    assert_eq!((&*run.stdout, &*run.stderr), ("int a;\n", ""));
}

#[test]
fn a_compiler_that_lists_no_folders_is_asked_for_them_as_tcc_is() {
    let scratch = Scratch::new();
    let answer =
        format!("install: /\ninclude:\n  {}\nlibraries:\n  /lib", scratch.path("i").display());
    scratch.write("tcc", format!("[ \"$*\" = -print-search-dirs ] && echo '{answer}'; exit 0"));
    scratch.write("a.c", "#include <h.h>\n").write("i/h.h", "int a;\n");
    let run = Run::of(scratch.command(&["preprocess", "a.c"]).env("CC", "sh ./tcc"), b"");
    assert_eq!((&*run.stdout, &*run.stderr), ("int a;\n", ""));
}

#[test]
fn no_flag_that_writes_or_loads_reaches_the_compiler() {
    let scratch = Scratch::new();
    spy(&scratch, "spy");
    scratch
        .write("a.c", "int a = b;\n")
        .write("x.o", "kept")
        .write("x.rsp", "-o x.o -fplugin=./x.so");
    let flags = "-c -o x.o -ox.o --output=x.o -MD -MF x.d -MJ x.json -Wp,-MMD,x.d -save-temps -fdump-tree-all=x.txt \
        -ftime-trace=x.json -fplugin=./x.so -Xclang -load -Xclang x.so -B x.bin -specs=x.specs --config x.cfg -wrapper x.sh \
        -mllvm -load=x.so -mmcu=../x.specs -fsanitize=../x.txt -D@x.rsp -arch @x.rsp @x.rsp -aux-info x.txt";
    for way in ["", "--external-preprocessor"] {
        for (in_cc, given) in [("", flags), (flags, "")] {
            let mut command = scratch.command(&words(&format!("check a.c {way} -- {given}")));
            let run = Run::of(
                command
                    .env("CC", format!("./spy {in_cc}"))
                    .env("DEPENDENCIES_OUTPUT", scratch.path("x.d")),
                b"",
            );
            assert!(run.status == 1 && run.stderr.contains("`b` is not declared"), "{run:?}");
            assert!(run.stderr.contains(
                "note: `-fplugin=./x.so` is ignored: it would have the compiler load a program"
            ));
            let log = take_log(&scratch);
            assert!(!log.is_empty() && log.iter().all(|line| !line.contains("x.")), "{log:?}");
        }
    }
    assert_eq!(
        (scratch.read("x.o"), fs::read_dir(scratch.path("")).unwrap().count()),
        (b"kept".to_vec(), 5)
    );
}

#[test]
fn a_flag_of_another_compiler_is_dropped_with_a_note() {
    let run = Scratch::new()
        .write("a.c", "int a;")
        .run(&words("check a.c -- -mno-such-thing --no-such-option"));
    let expected = "note: `--no-such-option` is ignored: it is not known\n\
                    note: `-mno-such-thing` is ignored: `cc` does not take it\n";
    assert_eq!((run.status, &*run.stderr), (0, expected));
}

#[test]
fn the_flags_for_another_machine_are_dropped_together() {
    let run = Scratch::new()
        .write("a.c", "int a;")
        .run(&words("check a.c -- -march=no-such -Xclang -target-feature"));
    assert!(run.status == 0 && run.stderr.contains("`-march=no-such` is ignored"), "{run:?}");
}

#[test]
fn a_compiler_for_a_gpu_is_given_no_root_to_find_programs_in() {
    let scratch = Scratch::new();
    spy(scratch.write("a.c", ""), "spy");
    Run::of(
        scratch
            .command(&words("check a.c -- --sysroot=. -target x86_64-nvidia-cuda"))
            .env("CC", "./spy"),
        b"",
    );
    let log = take_log(&scratch);
    assert_eq!(log[0], "-E --target=x86_64-nvidia-cuda -P -dD -v -x c -");
    assert!(log.iter().all(|line| !line.contains("sysroot")), "{log:?}");
}

#[test]
fn a_file_of_flags_that_names_itself_is_refused() {
    let run = Scratch::new().write("a.c", "").write("f", "@f @f").run(&words("check a.c -- @f"));
    assert_eq!(
        (run.status, &*run.stderr),
        (2, "error: cannot read f: the flags name more than 64 files of flags\n")
    );
}

/// Twelve units that share a header with an error in it, and two files that are not C.
fn project(compiler: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "include/all.h",
        "extern int total;\nstatic int get(void) { return total + lost; }\n",
    );
    let mut entries = vec![
        json!({"directory": ".", "file": "../boot.S", "command": "cc -c ../boot.S"}),
        json!({"directory": ".", "file": "../x.c", "command": "cc -x c++ -c ../x.c"}),
    ];
    for n in 0..12 {
        let padding = "int pad(void);\n".repeat(n % 3 * 2000);
        scratch.write(
            format!("src/{n}.c"),
            format!("#include <all.h>\nint NAME(void) {{ return get(); }}\n{padding}"),
        );
        let (file, level) = (format!("../src/{n}.c"), n % 2);
        entries.push(match n % 3 {
            0 => json!({"directory": scratch.path("build"), "file": file, "arguments": [compiler, "-I../include", format!("-O{level}"), format!("-DNAME=f{n}")]}),
            _ => json!({"directory": ".", "file": file, "command": format!("ccache {compiler} -I ../include -O{level} '-DNAME=f{n}' -o {n}.o")}),
        });
    }
    scratch.write("build/compile_commands.json", format!("\u{FEFF}{}", json!(entries)));
    scratch
}

#[test]
fn a_project_reports_a_header_once_and_the_same_on_any_number_of_threads() {
    let scratch = project("cc");
    let run = scratch.run(&words("check --project build --format short"));
    assert_eq!(
        (run.status, &*run.stderr),
        (1, "include/all.h:2:39: error[c-undeclared]: `lost` is not declared\n")
    );
    let run = scratch
        .run(&words("symbols --project build/compile_commands.json --name get src/1.c ./src/10.c"));
    let expected = "include/all.h:2:12: declaration function get (#1) definition\n\
                    src/1.c:2:25: reference function get (#1)\nsrc/10.c:2:25: reference function get (#1)\n";
    assert_eq!(run.stdout, expected);
    for command in [
        "symbols --project build --format json",
        "symbols --project build",
        "check src -- -Iinclude",
    ] {
        let with = |jobs: &str| {
            let words = words(command);
            scratch.run(&[&words[..1], &["--jobs", jobs], &words[1..]].concat())
        };
        assert_eq!(with("1"), with("5"), "{command}");
    }
}

#[test]
fn a_project_runs_no_program_of_its_own_unless_that_is_allowed() {
    for name in ["../tools/gcc", "gcc-99", "spy"] {
        let scratch = project(name);
        for path in ["tools/gcc", "gcc-99", "build/gcc-99", "bin/spy"] {
            spy(&scratch, path);
        }
        let path =
            format!(".:{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
        let run = Run::of(
            scratch.command(&words("check --project build --format short")).env("PATH", path),
            b"",
        );
        assert!(
            run.status == 1 && run.stderr.starts_with(&format!("note: the project names `{name}`")),
            "{run:?}"
        );
        assert_eq!((run.stderr.lines().count(), take_log(&scratch)), (2, Vec::new()));
    }

    let scratch = project("../tools/gcc");
    spy(&scratch, "tools/gcc");
    let run =
        scratch.run(&words("check --project build --format short --allow-compiler tools/gcc"));
    assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    assert_eq!(
        take_log(&scratch),
        ["-E -O0 -P -dD -v -x c -", "-E -O1 -P -dD -v -x c -"],
        "once for each set of flags"
    );
}

#[test]
fn the_flags_of_microsofts_compiler_are_understood() {
    let scratch = Scratch::new();
    scratch
        .write("i/h.h", "struct s { int m; };\n")
        .write("a.c", "#include <h.h>\nstruct { struct s; } v; int N = v.m, n2 = n;\n");
    let entry = json!([{"directory": ".", "file": "a.c", "arguments": ["C:\\VC\\cl.exe", "/nologo", "/I", "i", "-DN=n", "-MD", "/Foa.obj"]}]);
    let run =
        scratch.write("compile_commands.json", entry.to_string()).run(&words("check --project ."));
    assert_eq!((run.status, run.stderr.lines().count()), (0, 1), "{run:?}");
}

/// Checks a.c by one command, with `X` to be defined. It gives what is said.
fn check_with_x(command: &str, more: &[(&str, &[u8])]) -> String {
    let scratch = Scratch::new();
    scratch.write("a.c", "#ifndef X\n#error no X\n#endif\n").write("x.h", "#define X\n");
    for (name, text) in more {
        scratch.write(name, text);
    }
    let entry = json!([{"directory": ".", "file": "a.c", "command": command}]);
    scratch.write("compile_commands.json", entry.to_string());
    let run = Run::of(
        scratch.command(&words("check --project . --format short")).env_remove("INCLUDE"),
        b"",
    );
    assert_eq!(run.status, 0, "{command}: {run:?}");
    run.stderr
}

#[test]
fn a_command_is_read_as_its_launcher_and_its_compiler_would() {
    let from_folder: (&str, &[u8]) = ("a.c", b"#include <y.h>\n");
    for (command, more) in [
        ("/usr/bin/ccache -DX -c a.c", &[][..]),
        ("nice -n 5 env -u A B=1 cmake -E env ccache cc -DX a.c", &[]),
        ("env CPATH=i cc a.c", &[from_folder, ("i/y.h", b"")]),
        ("CPATH=j env CPATH=i cc a.c", &[from_folder, ("i/y.h", b""), ("j/y.h", b"#error")]),
        ("CPATH= cc -idirafter i a.c", &[from_folder, ("i/y.h", b""), ("y.h", b"#error")]),
        ("cc -Io'brien a.c", &[from_folder, ("o'brien/y.h", b"")]),
        ("cc -I #gen -DX a.c", &[]),
        ("cc -I @f a.c", &[("f", b"#gen -D'\\X")]),
        ("cc -rpath @loader_path/lib -DX a.c", &[]),
        ("cc -DX -x c a.c -x assembler s.S", &[]),
        ("cc -Wp,-DX -UX a.c", &[]),
        ("cc -Xarch_host -DX -Xarch_arm64 -UX a.c", &[]),
        ("cc -include-pch x.h.pch a.c", &[]),
        ("cc -Ii -I- a.c", &[("a.c", b"#include \"y.h\"\n"), ("i/y.h", b""), ("y.h", b"#error")]),
        ("cc -finput-charset=CP932 a.c", &[("a.c", b"// \x94\x5c\nint w;\nint *p = &w;\n")]),
    ] {
        assert_eq!(check_with_x(command, more), "", "{command}");
    }
}

#[test]
fn paths_start_from_the_folder_that_a_launcher_enters() {
    let files: [(&str, &[u8]); 3] =
        [("a.c", b"#include <y.h>\n"), ("b/c/flags", b"-Ii"), ("b/c/i/y.h", b"")];
    for launcher in [
        "env -C b/c",
        "env -Cb/c",
        "env -iC b/c A=1",
        "env --chdir b/c",
        "env --chdir=b/c",
        "env -C other -C b/c",
        "env -C b nice env -C c",
        "cmake -E chdir b/c",
    ] {
        let command = format!("{launcher} cc @flags ../../a.c");
        assert_eq!(check_with_x(&command, &files), "", "{command}");
    }
}

#[test]
fn a_flag_that_changes_meaning_is_not_dropped_without_a_note() {
    for flag in [
        "-fpack-struct",
        "-fno-dollars-in-identifiers",
        "-ivfsoverlay o.yaml",
        "-include-pch p.pch",
        "-finput-charset=EBCDIC",
    ] {
        assert!(check_with_x(&format!("cc -DX {flag} a.c"), &[]).contains("is ignored"), "{flag}");
    }
    let said =
        check_with_x("cc -arch arm64 -arch x86_64 -Xarch_arm64 -DX -Xarch_x86_64 -UX a.c", &[]);
    assert!(said.starts_with(
        "note: `-arch x86_64` is ignored: a unit is read for its first machine alone"
    ));
}

#[test]
fn cl_has_its_spellings_its_macros_and_its_order_of_search() {
    let needs =
        |condition: &str| format!("#if !({condition})\n#error\n#endif\n__int64 n;\n").into_bytes();
    let debug = needs("_DEBUG && _DLL && _MT && _WIN64 && __STDC_VERSION__ == 201112L && N == 2");
    let old = needs("_MSC_VER == 1929 && _M_IX86 && !_WIN64");
    let plain = needs("!__GNUC__ && !_DLL && !X");
    let unsigned = needs(r"_CHAR_UNSIGNED && '\377' > 0");
    for (command, more) in [
        (r"CL.EXE /nologo /c /D X /Fo: a.obj a.c /link /UX", &[][..]),
        (r"clang-cl-99 -clang:-DX -- a.c", &[]),
        (r"gcc-99 --driver-mode=cl /FI .\x.h a.c", &[]),
        (r"cl @f a.c", &[("f", &b"\xFF\xFE/\0D\0X\0"[..])]),
        (r"cl /MT /MDd /std:c11 /DN#2 a.c", &[("a.c", &debug[..])]),
        (r#""C:\Program Files\MSVC\14.29.30133\bin\Hostx64\x86\cl.exe" a.c"#, &[("a.c", &old[..])]),
        (r"cl /X /MD /MT a.c", &[("a.c", &plain[..])]),
        (r"cl /X /J a.c", &[("a.c", &unsigned[..])]),
        (
            r"cl /Ii\j a.c",
            &[("a.c", b"#include <y.h>\n#include <stdio.h>\n"), ("i/j/y.h", b"#include \"x.h\"\n")],
        ),
    ] {
        let said = check_with_x(command, more);
        assert!(said.lines().count() == 1 && said.contains("is not run"), "{command}: {said}");
    }
}

#[test]
fn clang_cl_is_given_only_what_clang_would_be_and_only_a_target_of_windows() {
    let scratch = Scratch::new();
    spy(scratch.write("a.c", ""), "clang-cl");
    for (flags, machine) in [
        ("--target=aarch64-pc-win32", "aarch64"),
        ("--target=../x -Xclang -load -Xclang x.so /clang:-B.", "x86_64"),
    ] {
        let entry = json!([{"directory": ".", "file": "a.c", "command": format!("./clang-cl {flags} /Foa.obj /MD a.c")}]);
        scratch
            .write("compile_commands.json", entry.to_string())
            .run(&words("check --project . --allow-compiler clang-cl"));
        let expected = format!(
            "--driver-mode=gcc --target={machine}-pc-windows-msvc -E -fms-extensions -P -dD -v -x c -"
        );
        assert_eq!(take_log(&scratch)[0], expected);
    }
}

#[test]
fn a_file_that_is_no_unit_is_checked_through_one_that_includes_it() {
    let scratch = project("cc");
    scratch
        .write("src/7.c", "typedef int size;\n#include \"part.c\"\n")
        .write("src/part.c", "size n = m;")
        .write("src/idle.h", "");
    let run = scratch.run(&words("check --project build src/part.c --format short"));
    assert_eq!(run.stderr, "src/part.c:1:10: error[c-undeclared]: `m` is not declared\n");
    assert_eq!(scratch.run(&words("check --project build src/idle.h")).status, 2);
}

#[test]
fn pragma_once_holds_for_a_hard_link_and_not_for_a_copy() {
    let scratch = Scratch::new();
    scratch.write("a.c", "#include \"one.h\"\n#include \"link.h\"\n#include \"copy.h\"\n");
    scratch.write("one.h", "#pragma once\nint n;\n").write("copy.h", scratch.read("one.h"));
    fs::hard_link(scratch.path("one.h"), scratch.path("link.h")).unwrap();
    assert_eq!(scratch.run(&words("preprocess a.c")).stdout, "int n;\nint n;\n");
}

#[test]
fn a_bad_database_is_named_with_the_cause() {
    let scratch = Scratch::new();
    for (database, more, cause) in [
        (
            "[{\"file\": 1}]",
            "",
            "db.json: invalid type: integer `1`, expected path string at line 1 column 11",
        ),
        (
            "[{\"directory\": \".\", \"file\": \"a.c\"}]",
            "",
            "db.json: the entry for a.c has neither `arguments` nor `command`",
        ),
        (
            "[{\"directory\": \".\", \"file\": \"a.c\", \"command\": \"cc \\\"a\"}]",
            "",
            "db.json: the entry for a.c has a quote that is not closed",
        ),
        ("[]", "", "db.json: it compiles no C"),
        ("[]", "a.c", "a.c: the project compiles no C there"),
        (
            "[{\"directory\": \".\", \"file\": \"/dev/zero\", \"command\": \"cc -xc\"}]",
            "",
            "/dev/zero: it is not a regular file",
        ),
    ] {
        let run = scratch
            .write("db.json", database)
            .run(&words(&format!("check --project db.json {more}")));
        assert_eq!(
            (run.status, run.stderr.lines().next()),
            (2, Some(&*format!("error: cannot read {cause}")))
        );
    }
}

#[test]
fn a_database_in_shift_jis_is_refused_for_its_encoding() {
    let run = Scratch::new()
        .write("db.json", b"[{\"file\": \"\x95\x5c.c\"}]")
        .run(&words("check --project db.json"));
    assert_eq!(run.status, 2);
    assert!(
        run.stderr.contains("invalid escape at line 1 column 16, and the file is not in UTF-8"),
        "{run:?}"
    );
}

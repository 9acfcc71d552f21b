//! The renames that protoc would refuse are refused.

use std::collections::HashMap;

use proto_names::Proto;
use sympool::diagnostics::{Source, TextSize};
use sympool::workspace::{Edit, Workspace};

/// Renames what follows the `|`, in a proto2 file that may import protoc's own `google/protobuf/any.proto`.
fn rename(text: &str, new_name: &str) -> Result<String, String> {
    let any = (
        "include/google/protobuf/any.proto".into(),
        "package google.protobuf; message Any {}".into(),
    );
    let proto = Proto { folders: vec![".".into()], protoc_folder: Some("include".into()) };
    let mut workspace = Workspace::new(proto);
    workspace.open(Source::new("a.proto", text.replace('|', "")));
    let offset = TextSize::new(text.find('|').unwrap() as u32);
    let edits = workspace.rename("a.proto", offset, new_name, &HashMap::from([any]));
    Ok(Edit::apply(&edits.map_err(|refusal| refusal.to_string())?)[0].text().to_owned())
}

#[test]
fn a_name_that_a_map_or_a_group_implies_counts() {
    for (text, new_name, cause) in [
        (
            "message A { message TagsEntry {} map<int32, A> |m = 1; }",
            "tags",
            "`TagsEntry` is declared twice",
        ),
        (
            "message TagsEntry {} message A { optional TagsEntry t = 2; map<int32, A> |m = 1; }",
            "tags",
            "a.proto:1:43",
        ),
        (
            "message A { optional group |G = 1 {} optional int32 row = 2; }",
            "Row",
            "`row` is declared twice",
        ),
        ("message A { optional group |G = 1 {} }", "row", "starts with a capital letter"),
    ] {
        let refusal = rename(text, new_name).unwrap_err();
        assert!(refusal.contains(cause), "{text}: {refusal}");
        assert_eq!(rename(text, "Fresh").map(|text| text.matches("Fresh").count()), Ok(1));
    }
}

#[test]
fn reserved_names_and_those_that_are_too_alike_are_refused() {
    for (text, new_name, cause) in [
        (
            "message A { reserved 'x', 'old'; optional A |a = 1; }",
            "old",
            "the name `old` is reserved",
        ),
        (
            "message A { reserved 'old'; optional group |G = 1 {} }",
            "Old",
            "the name `old` is reserved",
        ),
        ("enum E { reserved 'OLD'; |A = 1; }", "OLD", "the name `OLD` is reserved"),
        (
            "message A { optional A a_b = 2; oneof o { A |a = 1; } }",
            "aB",
            "`aB` and `a_b` are alike in JSON",
        ),
        (
            "message A { optional A b = 2 [json_name = 'c']; optional A |a = 1; }",
            "c",
            "alike in JSON",
        ),
        ("enum Kind { KIND_ONE = 0; |TWO = 1; }", "ONE", "alike once the enum's name is taken off"),
        ("enum |E { KIND_ONE = 0; ONE = 1; }", "Kind", "alike once the enum's name is taken off"),
    ] {
        let refusal = rename(text, new_name).unwrap_err();
        assert!(refusal.contains(cause), "{text}: {refusal}");
        assert!(rename(text, "Fresh").is_ok(), "{text}");
    }
}

#[test]
fn protocs_own_files_are_not_edited() {
    let text = "package google.mine; import 'google/protobuf/any.proto'; message A { optional protobuf.Any a = 1; }";
    for place in ["Any a", "google.mine"] {
        let refusal = rename(&text.replace(place, &format!("|{place}")), "Fresh").unwrap_err();
        assert!(
            refusal.starts_with("it would edit a library, at include/google/protobuf/any.proto"),
            "{refusal}"
        );
    }
    assert_eq!(rename(&text.replace("mine", "|mine"), "ours"), Ok(text.replace("mine", "ours")));
}

//! The manual's way to make the files that are in no package one without a name.

use std::collections::HashMap;

use sympool::diagnostics::Source;
use sympool::scope::Sharing;
use sympool::workspace::{Binder, FrontEnd, Workspace};

struct Packages;

#[sympool::grammar("tests/grammars/unnamed_package.grammar")]
impl FrontEnd for Packages {
    fn bind(&self, mut file: Binder<'_, Packages>) {
        file.names.share_scope(Sharing::Everywhere);
        syntax::bind_file(&mut file);
    }
}

#[test]
fn a_file_in_no_package_sees_the_others_and_any_package_by_its_full_name() {
    let mut workspace = Workspace::new(Packages);
    workspace.open(Source::new("item", "package shop.stock; class item;"));
    workspace.open(Source::new("helper", "class helper;"));
    workspace.open(Source::new("main", "new helper; new shop.stock.item;\nnew item;"));
    workspace.update_here(&HashMap::<String, String>::new());

    let diagnostics = workspace.files().flat_map(|file| file.diagnostics());
    let errors: Vec<String> = diagnostics.map(ToString::to_string).collect();
    assert_eq!(errors, ["main:2:5: error[unresolved-name]: cannot find `item`"]);
}

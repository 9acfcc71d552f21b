//! The READMEs and the pages under docs/, so that `cargo test` compiles and runs their Rust blocks, and follows
//! their links.

include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches(['#', ' ']).chars();
        let kept = kept.filter(|&each| each.is_alphanumeric() || " -_".contains(each));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for page in PAGES {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (path, heading) = link.split_once('#').unwrap_or((link, ""));
            let here = root.join(page);
            let target = if path.is_empty() { here } else { here.with_file_name(path) };
            let has_heading = |text: String| {
                text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            let is_there = match heading {
                "" => target.exists(),
                _ => std::fs::read_to_string(target).is_ok_and(has_heading),
            };
            if !is_there {
                broken.push(format!("{page}: {link}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

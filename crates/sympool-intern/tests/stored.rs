//! Images and serde: what users have stored keeps loading, and nothing damaged does.

use std::fs;

use serde_json::json;
use sympool_intern::{ImageError, Pool, Predefined, Symbol, predefined};

predefined! { mod keyword { IF = "if", ELSE = "else" } }

/// Version 1 as the first release writes it. Never regenerate these: every later release must open them.
const VERSION_1_IMAGE: &[u8] = include_bytes!("stored/version-1.pool");
const VERSION_1_JSON: &str = include_str!("stored/version-1.json");

fn load(image: &[u8]) -> Result<Pool, ImageError> {
    Pool::builder().predefined(keyword::ALL).load_image(image)
}

/// Edits an image and repairs its checksums, as a faulty writer would.
fn resealed(edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut image = VERSION_1_IMAGE.to_vec();
    edit(&mut image);
    for (start, end) in [(0, 28), (32, image.len() - 4)] {
        let checksum = crc32fast::hash(&image[start..end]);
        image[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
    }
    image
}

#[test]
fn version_1_opens_whole() {
    let symbol = |index: u32, generation: u32| Symbol::from_bits(index << 6 | generation).unwrap();
    for mut pool in [load(VERSION_1_IMAGE).unwrap(), serde_json::from_str(VERSION_1_JSON).unwrap()]
    {
        let names = [
            (keyword::IF, "if"),
            (keyword::ELSE, "else"),
            (symbol(3, 2), "größe"),
            (symbol(5, 1), ""),
            (symbol(6, 1), "of"),
        ];
        assert!(pool.iter().eq(names) && pool.has_predefined(keyword::ALL));
        assert!(names.iter().all(|&(symbol, name)| pool.get(name) == Some(symbol)));
        assert_eq!(pool.to_image(), VERSION_1_IMAGE);
        assert_eq!(serde_json::to_string(&pool).unwrap(), VERSION_1_JSON.trim_end());
        // Slot 2 is retired, and slots 4 and 7 are vacant.
        assert_eq!(
            ["x", "y", "z"].map(|name| pool.intern(name)),
            [symbol(4, 6), symbol(7, 2), symbol(8, 1)]
        );
    }
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused_with_its_cause() {
    for length in 1..VERSION_1_IMAGE.len() {
        assert!(
            matches!(load(&VERSION_1_IMAGE[..length]), Err(ImageError::Truncated { .. })),
            "cut at {length}"
        );
    }
    for bit in 0..8 * VERSION_1_IMAGE.len() {
        let mut image = VERSION_1_IMAGE.to_vec();
        image[bit / 8] ^= 1 << (bit % 8);
        match (bit / 8, load(&image)) {
            (0..8, Err(ImageError::NotAnImage))
            | (8..12, Err(ImageError::UnknownVersion { .. })) => {}
            (12.., Err(ImageError::Altered)) => {}
            (byte, other) => panic!("byte {byte}: {other:?}"),
        }
    }
    assert!(matches!(
        load(&[VERSION_1_IMAGE, b"\n"].concat()),
        Err(ImageError::TrailingBytes { .. })
    ));
    assert!(matches!(load(b""), Err(ImageError::NotAnImage)));
}

#[test]
fn an_image_with_good_checksums_is_still_validated() {
    let cause = |edit: fn(&mut Vec<u8>)| load(&resealed(edit)).unwrap_err().to_string();
    assert!(cause(|image| image[8] = 2).contains("version 2, newer"));
    assert!(cause(|image| image[16..28].fill(0xFF)).contains("truncated"));
    assert!(
        cause(|image| image[12..16].fill(0xFF))
            .contains("slot 2 does not hold its predefined name")
    );
    assert!(cause(|image| image[40..44].fill(0)).contains("slot 2 has an impossible generation"));
    assert!(cause(|image| image[64] = 0xFF).contains("invalid utf-8"));
    assert!(cause(|image| image[77] = b'i').contains("slot 6 repeats an earlier name"));
    // Three bytes of "größe" in place of seven end inside a character.
    assert!(cause(|image| image[44..46].copy_from_slice(&[3 << 6 | 2, 0])).contains("lengths"));
}

#[test]
fn other_predefined_names_are_refused() {
    let cause = |names| {
        Pool::builder().predefined(Predefined::new(names)).load_image(VERSION_1_IMAGE).unwrap_err()
    };
    assert!(
        cause(&["if", "elif"])
            .to_string()
            .ends_with(r#"position 1 it has "else" in place of "elif""#)
    );
    assert!(
        cause(&["if"]).to_string().ends_with(r#"position 1 it has "else", where none is expected"#)
    );
    assert!(
        cause(&["if", "else", "of"])
            .to_string()
            .ends_with(r#"position 2 it has none in place of "of""#)
    );
}

#[test]
fn serde_validates() {
    let cause = |version: u32, predefined: u32, slots| {
        let saved = json!({ "version": version, "predefined": predefined, "slots": slots });
        serde_json::from_value::<Pool>(saved).unwrap_err().to_string()
    };
    assert!(cause(2, 0, json!([])).contains("version 2"));
    assert!(cause(1, 1, json!([[2, "a"]])).contains("predefined"));
    assert!(cause(1, 0, json!([[64, null]])).contains("generation 64"));
    assert!(cause(1, 0, json!([[1, "a"], [1, "a"]])).contains("repeats"));
    assert!(serde_json::from_str::<Symbol>("64").is_err());
}

#[test]
fn saving_replaces_the_file_and_leaves_nothing_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("names.pool");
    Pool::from_iter(["old"]).save(&path).unwrap();
    let old_link = folder.path().join("old.pool");
    fs::hard_link(&path, &old_link).unwrap();
    Pool::from_iter(["new"]).save(&path).unwrap();

    assert!(Pool::builder().load(&path).unwrap().get("new").is_some());
    assert!(
        Pool::builder().load(&old_link).unwrap().get("old").is_some(),
        "the old file was written in place"
    );
    assert!(
        Pool::new().save(folder.path()).is_err() && Pool::new().save(path.join("below")).is_err()
    );
    assert!(matches!(Pool::builder().load(folder.path().join("missing")), Err(ImageError::Io(_))));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, target) = (folder.path().join("link"), folder.path().join("target"));
    symlink("target", &link).unwrap();
    Pool::new().save(&link).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    Pool::from_iter(["new"]).save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(Pool::builder().load(&target).unwrap().len(), 1);
}

//! Images and serde: what users have stored keeps loading, and nothing damaged does.

use std::fs;
use std::hash::RandomState;

use serde_json::json;
use sympool_intern::{
    BytePool, FrozenPool, ImageError, Pool, Predefined, SharedPool, Symbol, SymbolMap, ValuePool,
    predefined,
};

predefined! { mod keyword { IF = "if", ELSE = "else" } }

/// Each version as its first release writes it. Never regenerate these: every later release must open them.
const VERSION_1_IMAGE: &[u8] = include_bytes!("stored/version-1.pool");
const VERSION_1_JSON: &str = include_str!("stored/version-1.json");
const VERSION_2_IMAGE: &[u8] = include_bytes!("stored/version-2.pool");
const VERSION_2_JSON: &str = include_str!("stored/version-2.json");
const BYTES_JSON: &str = include_str!("stored/bytes-version-1.json");
const VALUES_JSON: &str = include_str!("stored/values-version-1.json");

fn symbol(index: u32, generation: u32) -> Symbol {
    Symbol::from_bits(index << 6 | generation).unwrap()
}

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
fn version_2_opens_whole() {
    for mut pool in [load(VERSION_2_IMAGE).unwrap(), serde_json::from_str(VERSION_2_JSON).unwrap()]
    {
        let names = [(keyword::IF, "if"), (keyword::ELSE, "else"), (symbol(3_000_002, 7), "größe")];
        assert!(pool.iter().eq(names) && pool.has_predefined(keyword::ALL));
        assert!(names.iter().all(|&(symbol, name)| pool.get(name) == Some(symbol)));
        assert_eq!(pool.to_image(), VERSION_2_IMAGE);
        assert_eq!(serde_json::to_string(&pool).unwrap(), VERSION_2_JSON.trim_end());
        // Three million slots before the last name are retired, and two after it are vacant.
        assert_eq!(
            ["x", "y", "z"].map(|name| pool.intern(name)),
            [symbol(3_000_003, 6), symbol(3_000_004, 6), symbol(3_000_005, 1)]
        );
    }
}

#[test]
fn pools_of_bytes_and_of_values_open_whole() {
    let mut bytes: BytePool = serde_json::from_str(BYTES_JSON).unwrap();
    assert_eq!(serde_json::to_string(&bytes).unwrap(), BYTES_JSON.trim_end());
    let ids = [&b"\xFF\0"[..], b"new"].map(|entry| bytes.intern(entry));
    assert_eq!(serde_json::to_value(ids).unwrap(), json!([1 << 6 | 2, 5]));

    let mut values: ValuePool<Option<u8>> = serde_json::from_str(VALUES_JSON).unwrap();
    assert_eq!(serde_json::to_string(&values).unwrap(), VALUES_JSON.trim_end());
    assert!(values.iter().map(|(_, value)| value).eq([&None, &Some(7)]));
    let ids = [None, Some(7), Some(8)].map(|value| values.intern(value));
    assert_eq!(serde_json::to_value(ids).unwrap(), json!([5001 << 6 | 1, 2, 5002 << 6 | 1]));
    assert_eq!(values.purge(&()).freed_bytes, 3 * 2 + 900);
}

#[test]
fn shared_and_frozen_pools_are_stored_as_pools() {
    let shared: SharedPool = serde_json::from_str(VERSION_2_JSON).unwrap();
    let recent = shared.intern("recent");
    let frozen: FrozenPool =
        postcard::from_bytes(&postcard::to_allocvec(&shared).unwrap()).unwrap();
    assert_eq!(frozen.resolve(recent), "recent");
    assert_eq!(
        serde_json::to_value(&frozen).unwrap(),
        serde_json::to_value(Pool::from(shared)).unwrap()
    );
}

#[test]
fn a_loaded_name_of_any_length_is_found_wherever_it_lies() {
    let text = "abcdefghij".repeat(7);
    let rising: Vec<&str> = (0..=text.len()).map(|length| &text[..length]).collect();
    let falling: Vec<&str> = rising.iter().rev().copied().collect();
    for names in [rising, falling] {
        let pool = Pool::from_iter(&names);
        for builder in [Pool::builder(), Pool::builder().hasher(RandomState::new())] {
            let loaded = builder.load_image(&pool.to_image()).unwrap();
            for name in &names {
                assert_eq!(loaded.get(name), Some(pool.get(name).unwrap()), "{name}");
            }
        }
    }
}

#[test]
fn impossible_runs_values_and_keys_are_refused() {
    fn cause<T: serde::de::DeserializeOwned + std::fmt::Debug>(saved: serde_json::Value) -> String {
        serde_json::from_value::<T>(saved).unwrap_err().to_string()
    }
    let pool = |runs| cause::<Pool>(json!({ "version": 2, "predefined": 0, "runs": runs }));
    assert!(pool(json!([[1, 0, null]])).contains("slot 0 starts a run of the impossible length 0"));
    assert!(pool(json!([[1, 2, "a"]])).contains("length 2"));
    assert!(pool(json!([[1, 1 << 26, null], [1, 1, "a"]])).contains("slot 67108864 starts a run"));
    assert!(
        cause::<Pool>(json!({ "version": 2, "predefined": 0, "slots": [] })).contains("`runs`")
    );

    let values =
        |version, runs| cause::<ValuePool<u8>>(json!({ "version": version, "runs": runs }));
    assert!(values(2, json!([])).contains("version 2"));
    assert!(values(1, json!([[1, 1, [0, 0, 9]], [1, 1, [1, 0, 9]]])).contains("slot 1 repeats"));
    assert!(values(1, json!([[1, 1, [0, u32::MAX, 9]]])).contains("above the maximum"));
    assert!(cause::<SymbolMap<u8>>(json!({ "2": 0, "1": 0 })).contains("share an index"));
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
    assert!(cause(|image| image[8] = 3).contains("version 3, newer"));
    assert!(cause(|image| image[16..28].fill(0xFF)).contains("truncated"));
    assert!(
        cause(|image| image[12..16].fill(0xFF))
            .contains("slot 2 does not hold its predefined name")
    );
    assert!(cause(|image| image[40..44].fill(0)).contains("slot 2 has an impossible generation"));
    // Only version 2 lets a word stand for many slots, and not for more than a pool has.
    assert!(cause(|image| image[42] = 1).contains("slot 2 has an impossible generation"));
    let too_many = |image: &mut Vec<u8>| {
        (image[8], image[16]) = (2, image[16] + 64);
        image.splice(40..40, (!63_u32).to_le_bytes().repeat(64));
    };
    assert!(cause(too_many).contains("built-in limits"));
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
    assert!(cause(3, 0, json!([])).contains("version 3"));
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

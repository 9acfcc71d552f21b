//! Any bytes, as an image or as a pool in JSON, are refused or give a sound pool.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sympool::{Pool, Symbol, ValuePool, predefined};

predefined! { mod keyword { IF = "if", ELSE = "else" } }

/// A fuzzer never guesses a checksum, so these are repaired to let it past them.
fn reseal(image: &mut [u8]) {
    if image.len() >= 36 {
        for (start, end) in [(0, 28), (32, image.len() - 4)] {
            let checksum = crc32fast::hash(&image[start..end]);
            image[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
        }
    }
}

fn check(mut pool: Pool) {
    assert!(pool.iter().all(|(symbol, name)| pool.get(name) == Some(symbol)));
    assert!(pool.iter().all(|(_, name)| str::from_utf8(name.as_bytes()).is_ok()));
    assert_eq!(pool.iter().count(), pool.stats().names);
    let mut roots: Vec<Symbol> = pool.iter().map(|(symbol, _)| symbol).step_by(2).collect();
    roots.extend(pool.try_intern("new"));
    pool.purge(&roots);
    assert!(roots.iter().all(|&symbol| pool.get(&pool[symbol]) == Some(symbol)));
}

fuzz_target!(|bytes: &[u8]| {
    let mut resealed = bytes.to_vec();
    reseal(&mut resealed);
    for image in [bytes, &resealed] {
        for builder in [Pool::builder(), Pool::builder().predefined(keyword::ALL)] {
            match builder.clone().load_image(image) {
                Ok(pool) => {
                    let copy = builder.load_image(&pool.to_image()).unwrap();
                    assert!(copy.iter().eq(&pool));
                    assert_eq!(copy.stats().names_left, pool.stats().names_left);
                    check(pool);
                }
                Err(error) => assert!(!error.to_string().is_empty()),
            }
        }
    }
    if let Ok(pool) = serde_json::from_slice(bytes) {
        check(pool);
    }
    if let Ok(mut values) = serde_json::from_slice::<ValuePool<u8>>(bytes) {
        assert!(values.iter().all(|(id, value)| values.get(value) == Some(id)));
        let kept = values.try_intern(0).ok();
        assert_eq!(values.purge(&kept).kept, kept.iter().len());
    }
});

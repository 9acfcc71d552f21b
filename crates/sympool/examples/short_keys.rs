//! Shrinks the keys of JSON records to short codes, and expands them again from the saved pool.

use std::error::Error;

use serde_json::{Map, Value, json};
use sympool::{Pool, Symbol};

/// The same value with every key, at any depth, replaced by what `rename` gives for it.
fn rename_keys(
    value: Value,
    rename: &mut impl FnMut(&str) -> Result<String, Box<dyn Error>>,
) -> Result<Value, Box<dyn Error>> {
    Ok(match value {
        Value::Array(items) => {
            items.into_iter().map(|item| rename_keys(item, rename)).collect::<Result<_, _>>()?
        }
        Value::Object(fields) => {
            let mut renamed = Map::new();
            for (key, field) in fields {
                renamed.insert(rename(&key)?, rename_keys(field, rename)?);
            }
            Value::Object(renamed)
        }
        other => other,
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let records = json!([
        { "identifier": "main", "location": { "line_number": 3, "column_number": 5 } },
        { "identifier": "argc", "location": { "line_number": 3, "column_number": 14 } },
    ]);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("keys.pool");

    let mut pool = Pool::new();
    let short = rename_keys(records.clone(), &mut |key| {
        Ok(pool.try_intern(key)?.to_short_code().to_string())
    })?;
    pool.save(&path)?;
    println!("{} bytes: {records}", records.to_string().len());
    println!("{} bytes: {short}", short.to_string().len());
    assert_eq!(short[0]["0"], "main");

    let saved = Pool::builder().load(&path)?;
    let expanded = rename_keys(short, &mut |code| {
        let key = Symbol::from_short_code(code).and_then(|symbol| saved.try_resolve(symbol));
        Ok(key.ok_or_else(|| format!("`{code}` is not the code of a key"))?.to_owned())
    })?;
    assert_eq!(expanded, records);
    Ok(())
}

#[test]
fn keys_shrink_and_expand() -> Result<(), Box<dyn Error>> {
    main()
}

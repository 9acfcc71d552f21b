//! Loading a saved pool, beside string-interner through serde. Both read from memory.

use std::hash::BuildHasher;

use string_interner::StringInterner;
use string_interner::backend::{Backend, BufferBackend, StringBackend};
use sympool::Pool;
use sympool_bench::names::NameList;
use sympool_bench::{Race, report_at_least};

const COUNT: usize = 500_000;

fn add_peer<B: Backend + 'static, H: BuildHasher + Default + 'static>(
    race: &mut Race<'_>,
    name: &str,
    names: &[&str],
) {
    // An interner is stored as the sequence of its names.
    let bincode = bincode::serialize(names).expect("names serialize");
    let postcard = postcard::to_stdvec(names).expect("names serialize");
    let whole = |interner: &StringInterner<B, H>| assert_eq!(interner.len(), COUNT);
    race.add(format!("{name}, bincode"), move || {
        bincode::deserialize(&bincode).inspect(whole).expect("it loads")
    });
    race.add(format!("{name}, postcard"), move || {
        postcard::from_bytes(&postcard).inspect(whole).expect("it loads")
    });
}

fn main() {
    type Fold = foldhash::fast::RandomState;
    type Fx = rustc_hash::FxBuildHasher;
    let list = NameList::usual(COUNT);
    let names = list.slices();
    let image = Pool::from_iter(&names).to_image();

    let mut race = Race::new();
    race.add("sympool", || Pool::builder().load_image(&image).expect("the image is whole"));
    add_peer::<StringBackend, Fold>(&mut race, "string-interner string, foldhash", &names);
    add_peer::<StringBackend, Fx>(&mut race, "string-interner string, Fx", &names);
    add_peer::<BufferBackend, Fold>(&mut race, "string-interner buffer, foldhash", &names);
    add_peer::<BufferBackend, Fx>(&mut race, "string-interner buffer, Fx", &names);
    let timings = race.run(21);
    println!("\nloading {COUNT} names; the image has {} bytes", image.len());
    timings.print(COUNT, "name");
    let peer = timings.fastest_peer();
    report_at_least(
        &format!("sympool against {}", peer.name),
        peer.seconds / timings.seconds("sympool"),
        3.0,
    );
}

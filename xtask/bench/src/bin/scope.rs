//! The symbol table beside a stack of hash maps, at any depth, and on a large pool.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use logos::Logos;
use rustc_hash::FxHashMap;
use sympool::c::{Analyzer, Kind, Namespace, ScopeKind};
use sympool::diagnostics::Source;
use sympool::scope::{Builder, Declaration, Language, SymbolTable, TextRange, TextSize};
use sympool::{Pool, Symbol};
use sympool_bench::{Race, preprocessed, report_at_least, report_at_most};

struct Numbered;

impl Language for Numbered {
    type Namespace = ();
    type ScopeKind = ();
    type Data = u32;
}

#[derive(Clone, Copy)]
enum Event {
    Leave,
    Enter,
    Declare(Symbol),
    Lookup(Symbol),
}

fn main() {
    against_maps("SQLite", &sqlite_trace());
    for deepest in [8, 16] {
        against_maps(&format!("made up, at most {deepest} deep"), &nested_trace(deepest));
    }
    at_depth();
    on_a_large_pool();
}

/// What a C compiler does with the ordinary names of SQLite. Functions, prototypes that name a
/// parameter, and blocks are scopes.
fn sqlite_trace() -> Vec<Event> {
    let text = fs::read_to_string(preprocessed::sqlite()).expect("SQLite is UTF-8");
    let analysis = Analyzer::new().analyze(&Source::new("sqlite3.i", &*text), &mut Pool::new());
    let file = analysis.file();
    let mut events: Vec<(TextSize, Event)> = Vec::new();
    for scope in file.scopes() {
        if matches!(scope.kind(), ScopeKind::Function | ScopeKind::Prototype) {
            events.push((scope.range().start(), Event::Enter));
            events.push((scope.range().end() - TextSize::new(1), Event::Leave));
        }
    }
    // The analysis leaves out the blocks that declare nothing, so blocks come from the tokens.
    let (mut braces, mut previous) = (Vec::new(), Kind::Semicolon);
    for (kind, span) in Kind::lexer(&text).spanned() {
        let (kind, offset) = (kind.unwrap_or(Kind::Error), TextSize::new(span.start as u32));
        if kind == Kind::LeftBrace {
            let holds_statements =
                previous != Kind::Equal && file.scope_at(offset).kind() != ScopeKind::Members;
            let in_block = braces.last().map(|&(_, holds_statements)| holds_statements);
            let is_block = holds_statements && in_block == Some(true);
            braces.push((is_block, holds_statements && in_block != Some(false)));
            events.extend(is_block.then_some((offset, Event::Enter)));
        } else if kind == Kind::RightBrace && braces.pop().is_some_and(|(is_block, _)| is_block) {
            events.push((offset, Event::Leave));
        }
        previous = if kind == Kind::Whitespace { previous } else { kind };
    }
    let bindings = file.bindings().filter(|binding| binding.namespace() == Namespace::Ordinary);
    events.extend(bindings.map(|new| (new.range().start(), Event::Declare(new.name()))));
    let uses = file.references().filter(|used| used.namespace() == Namespace::Ordinary);
    events.extend(uses.map(|used| (used.range().start(), Event::Lookup(used.name()))));
    events.sort_by_key(|event| event.0);
    events.into_iter().map(|event| event.1).collect()
}

/// Scopes that wander between depth 1 and `deepest`, as with closures and `let`. Each declares two
/// names and looks up six: a third are among 2,000 globals, and the rest are any visible locals.
fn nested_trace(deepest: usize) -> Vec<Event> {
    let (mut pool, mut random) = (Pool::new(), fastrand::Rng::with_seed(1));
    let names: Vec<Symbol> = (0..3000).map(|n| pool.intern(&format!("name{n}"))).collect();
    let (globals, locals) = names.split_at(2000);
    let mut trace: Vec<Event> = globals.iter().map(|&name| Event::Declare(name)).collect();
    let mut visible: Vec<Symbol> = Vec::new();
    while trace.len() < 180_000 {
        if visible.len() == 2 * deepest || !visible.is_empty() && random.bool() {
            visible.truncate(visible.len() - 2);
            trace.push(Event::Leave);
            continue;
        }
        let declared = &locals[random.usize(..locals.len() - 1)..][..2];
        visible.extend(declared);
        trace.extend([Event::Enter, Event::Declare(declared[0]), Event::Declare(declared[1])]);
        for _ in 0..6 {
            let among = if random.u8(..3) == 0 { globals } else { &visible };
            trace.push(Event::Lookup(among[random.usize(..among.len())]));
        }
    }
    trace
}

#[inline(always)]
fn declare(builder: &mut Builder<'_, Numbered>, name: Symbol, number: u32) {
    let declaration = Declaration::new((), name, TextRange::default(), number);
    builder.declare(declaration).unwrap_or_else(|again| again.shadow());
}

/// Returns the sum of the numbers of the declarations that the lookups found.
fn replay_on_table<const KEEP: bool>(table: &mut SymbolTable<Numbered>, trace: &[Event]) -> u64 {
    let file = table.add_file(());
    let (mut builder, mut sum) = (table.build(file), 0);
    for (number, &event) in (0..).zip(trace) {
        match event {
            Event::Enter => _ = builder.enter_scope((), 0.into()),
            Event::Leave if KEEP => builder.leave_scope(0.into()),
            Event::Leave => builder.discard_scope(),
            Event::Declare(name) => declare(&mut builder, name, number),
            Event::Lookup(name) => {
                sum += builder.lookup((), name).map_or(0, |found| u64::from(*found.data()));
            }
        }
    }
    sum
}

fn replay_on_maps<const REUSE: bool>(trace: &[Event]) -> u64 {
    let (mut stack, mut spare) = (vec![FxHashMap::<Symbol, u32>::default()], Vec::new());
    let mut sum = 0;
    for (number, &event) in (0..).zip(trace) {
        match event {
            Event::Enter => stack.push(spare.pop().unwrap_or_default()),
            Event::Leave => {
                if let Some(mut map) = stack.pop().filter(|_| REUSE) {
                    map.clear();
                    spare.push(map);
                }
            }
            Event::Declare(name) => _ = stack.last_mut().map(|map| map.insert(name, number)),
            Event::Lookup(name) => {
                let found = stack.iter().rev().find_map(|map| map.get(&name));
                sum += found.map_or(0, |&number| u64::from(number));
            }
        }
    }
    sum
}

fn against_maps(name: &str, trace: &[Event]) {
    const DISCARDING: &str = "sympool, discarding each scope";
    const KEEPING: &str = "sympool, keeping every scope";
    let count = |is: fn(&Event) -> bool| trace.iter().copied().filter(is).count();
    println!(
        "\n{name}: {} scopes, {} declarations, {} lookups",
        count(|event| matches!(event, Event::Enter)),
        count(|event| matches!(event, Event::Declare(_))),
        count(|event| matches!(event, Event::Lookup(_))),
    );
    let expected = replay_on_maps::<false>(trace);
    let check = |sum: u64| assert_eq!(sum, expected);
    let timings = Race::new()
        .add(DISCARDING, || check(replay_on_table::<false>(&mut SymbolTable::new(), trace)))
        .add(KEEPING, || check(replay_on_table::<true>(&mut SymbolTable::new(), trace)))
        .add("a stack of FxHashMap", || check(replay_on_maps::<false>(trace)))
        .add("a stack of FxHashMap, used again", || check(replay_on_maps::<true>(trace)))
        .run(51);
    timings.print(trace.len(), "event");
    let peer = timings.fastest_peer().seconds;
    report_at_least("against the fastest stack of maps", peer / timings.seconds(DISCARDING), 2.0);
    println!("the same, keeping every scope: {:.2}", peer / timings.seconds(KEEPING));
}

/// Looks up names of the outermost scope from inside scopes that each declare a name of their own.
fn at_depth() {
    const LOOKUPS: usize = 1_000_000;
    let mut pool = Pool::new();
    let names: Vec<Symbol> = (0..2000).map(|n| pool.intern(&format!("name{n}"))).collect();
    let (outer, inner) = names.split_at(1000);
    let mut random = fastrand::Rng::with_seed(1);
    let wanted: Vec<Symbol> = (0..LOOKUPS).map(|_| outer[random.usize(..outer.len())]).collect();

    let mut race = Race::new();
    for depth in [1, 10, 100, 1000] {
        let wanted = &wanted;
        race.add_self_timed(format!("depth {depth}"), move || {
            let mut table = SymbolTable::<Numbered>::new();
            let file = table.add_file(());
            let mut builder = table.build(file);
            for &name in outer {
                declare(&mut builder, name, 1);
            }
            for &name in &inner[..depth] {
                builder.enter_scope((), 0.into());
                declare(&mut builder, name, 0);
            }
            let (builder, start) = (black_box(&builder), Instant::now());
            let found = wanted.iter().filter_map(|&name| builder.lookup((), name).ok());
            assert_eq!(found.map(|binding| *binding.data() as usize).sum::<usize>(), LOOKUPS);
            start.elapsed()
        });
    }
    println!("\nlookups by depth");
    let timings = race.run(31);
    timings.print(LOOKUPS, "lookup");
    let ratio = timings.seconds("depth 1000") / timings.seconds("depth 1");
    report_at_most("depth 1,000 against depth 1", ratio, 1.2);
}

/// Builds small files, from interning on. Half of a file's names are its own, and half are shared.
fn on_a_large_pool() {
    const FILES: usize = 10_000;
    let name = |file: usize, n: usize| match n % 2 {
        0 => format!("shared_{}", (file + n) % 200),
        _ => format!("file{file}_{n}"),
    };
    let files: Vec<Vec<String>> =
        (0..FILES).map(|file| (0..20).map(|n| name(file, n)).collect()).collect();
    let build_all = |pool: &mut Pool| {
        let mut table = SymbolTable::<Numbered>::new();
        for names in &files {
            let file = table.add_file(());
            let mut builder = table.build(file);
            for group in names.chunks(5) {
                builder.enter_scope((), 0.into());
                for name in group {
                    declare(&mut builder, pool.intern(name), 0);
                }
                for name in group.iter().cycle().take(15) {
                    assert!(builder.refer((), pool.intern(name), TextRange::default()).is_ok());
                }
                builder.leave_scope(0.into());
            }
        }
        table
    };
    let others: Vec<String> = (0..1_000_000).map(|n| format!("other_{n}")).collect();
    let large = || {
        let mut pool = Pool::new();
        for name in &others {
            pool.intern(name);
        }
        pool
    };

    println!("\n{FILES} small files");
    let timings = Race::new()
        .add_prepared("on an empty pool", Pool::new, build_all)
        .add_prepared("on a pool of a million names", large, build_all)
        .run(15);
    timings.print(FILES, "file");
    let ratio =
        timings.seconds("on a pool of a million names") / timings.seconds("on an empty pool");
    report_at_most("the large pool against the empty one", ratio, 1.5);
}

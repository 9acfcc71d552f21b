//! The single-threaded interners behind one trait, so that each runs the same code.

use std::hash::BuildHasher;

use string_interner::StringInterner;
use string_interner::backend::{Backend, BucketBackend, BufferBackend, StringBackend};
use sympool::{Pool, Symbol};

use crate::Race;

pub trait Interner: 'static {
    type Symbol: Copy;
    fn empty() -> Self;
    fn intern(&mut self, name: &str) -> Self::Symbol;
    fn resolve(&self, symbol: Self::Symbol) -> &str;
}

/// Something to do with each type of interner.
pub trait Visitor {
    fn visit<I: Interner>(&mut self, name: &str);
}

pub const SYMPOOL: &str = "sympool";
pub const BATCHED: &str = "sympool intern_all";
/// What `string_interner::DefaultStringInterner` is.
pub const BASELINE: &str = "string-interner string, foldhash";

/// Visits sympool, and every peer under each of three hashers.
pub fn visit_all(visitor: &mut impl Visitor) {
    visitor.visit::<Pool>(SYMPOOL);
    visit_peers::<foldhash::fast::RandomState>(visitor, "foldhash");
    visit_peers::<rustc_hash::FxBuildHasher>(visitor, "Fx");
    visit_peers::<ahash::RandomState>(visitor, "ahash");
}

pub fn visit_peers<H: BuildHasher + Default + Clone + 'static>(
    visitor: &mut impl Visitor,
    hasher: &str,
) {
    visitor.visit::<StringInterner<StringBackend, H>>(&format!("string-interner string, {hasher}"));
    visitor.visit::<StringInterner<BufferBackend, H>>(&format!("string-interner buffer, {hasher}"));
    visitor.visit::<StringInterner<BucketBackend, H>>(&format!("string-interner bucket, {hasher}"));
    visitor.visit::<lasso::Rodeo<lasso::Spur, H>>(&format!("lasso, {hasher}"));
    visitor.visit::<inturn::unsync::Interner<inturn::Symbol, H>>(&format!("inturn, {hasher}"));
}

/// A race to intern these names from empty, which each interner that is visited enters.
pub struct Filling<'a>(pub Race<'a>, pub &'a [&'a str]);

impl Visitor for Filling<'_> {
    fn visit<I: Interner>(&mut self, name: &str) {
        let names = self.1;
        self.0.add_prepared(
            name,
            || warm_buffer::<I>(names.len()),
            |symbols| fill::<I>(names, symbols),
        );
    }
}

impl Filling<'_> {
    /// Enters `Pool::intern_all`.
    pub fn add_batched(&mut self) {
        let names = self.1;
        self.0.add_prepared(
            BATCHED,
            || warm_buffer::<Pool>(names.len()),
            |symbols| {
                let mut pool = Pool::new();
                pool.intern_all(names, symbols);
                pool
            },
        );
    }
}

/// Interns `names` into a new interner, and appends their symbols.
#[inline(never)]
pub fn fill<I: Interner>(names: &[&str], symbols: &mut Vec<I::Symbol>) -> I {
    let mut interner = I::empty();
    symbols.extend(names.iter().map(|name| interner.intern(name)));
    interner
}

/// An empty vector whose pages are already mapped, so that filling it times no page faults.
fn warm_buffer<I: Interner>(length: usize) -> Vec<I::Symbol> {
    let mut symbols = vec![I::empty().intern("warm"); length];
    std::hint::black_box(&mut symbols).clear();
    symbols
}

impl Interner for Pool {
    type Symbol = Symbol;
    fn empty() -> Self {
        Pool::new()
    }
    #[inline(always)]
    fn intern(&mut self, name: &str) -> Symbol {
        Pool::intern(self, name)
    }
    #[inline(always)]
    fn resolve(&self, symbol: Symbol) -> &str {
        Pool::resolve(self, symbol)
    }
}

impl<B: Backend + 'static, H: BuildHasher + Default + 'static> Interner for StringInterner<B, H> {
    type Symbol = B::Symbol;
    fn empty() -> Self {
        StringInterner::new()
    }
    #[inline(always)]
    fn intern(&mut self, name: &str) -> B::Symbol {
        self.get_or_intern(name)
    }
    #[inline(always)]
    fn resolve(&self, symbol: B::Symbol) -> &str {
        StringInterner::resolve(self, symbol).expect("the symbol is from this interner")
    }
}

impl<H: BuildHasher + Default + Clone + 'static> Interner for lasso::Rodeo<lasso::Spur, H> {
    type Symbol = lasso::Spur;
    fn empty() -> Self {
        lasso::Rodeo::with_hasher(H::default())
    }
    #[inline(always)]
    fn intern(&mut self, name: &str) -> lasso::Spur {
        self.get_or_intern(name)
    }
    #[inline(always)]
    fn resolve(&self, symbol: lasso::Spur) -> &str {
        lasso::Rodeo::resolve(self, &symbol)
    }
}

impl<H: BuildHasher + Default + 'static> Interner for inturn::unsync::Interner<inturn::Symbol, H> {
    type Symbol = inturn::Symbol;
    fn empty() -> Self {
        Self::with_hasher(H::default())
    }
    #[inline(always)]
    fn intern(&mut self, name: &str) -> inturn::Symbol {
        self.intern_mut(name)
    }
    #[inline(always)]
    fn resolve(&self, symbol: inturn::Symbol) -> &str {
        Self::resolve(self, symbol)
    }
}

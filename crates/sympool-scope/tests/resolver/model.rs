//! Random programs, built in the table and in a naive stack of maps.

use std::collections::{BTreeSet, HashMap};

use sympool_intern::Symbol;
use sympool_scope::{BindingId, Builder, Declaration, ReferenceId, ScopeId, SymbolTable};

use crate::at;
use crate::language::Toy;

type Name = (u8, Symbol);

#[derive(Clone)]
struct Frame {
    id: ScopeId,
    names: HashMap<Name, BindingId>,
    waiting: Vec<(Name, ReferenceId)>,
    closed_children: Vec<Frame>,
}

impl Frame {
    fn new(id: ScopeId) -> Frame {
        Frame { id, names: HashMap::new(), waiting: Vec::new(), closed_children: Vec::new() }
    }

    fn each(&self, visit: &mut impl FnMut(&Frame)) {
        visit(self);
        for child in &self.closed_children {
            child.each(visit);
        }
    }
}

#[derive(Default)]
struct Model {
    stack: Vec<Frame>,
    /// Each binding, with its scope and data.
    bindings: Vec<(BindingId, ScopeId, u32)>,
    deferred: Vec<(ReferenceId, Option<BindingId>)>,
    used: BTreeSet<BindingId>,
    discarded: BTreeSet<ScopeId>,
    /// What each name meant at each step.
    history: Vec<(u32, ScopeId, HashMap<Name, BindingId>)>,
}

impl Model {
    fn visible(&self) -> HashMap<Name, BindingId> {
        self.stack.iter().flat_map(|frame| frame.names.clone()).collect()
    }

    fn close(&mut self) -> Frame {
        let mut frame = self.stack.pop().unwrap();
        for (name, reference) in std::mem::take(&mut frame.waiting) {
            match (frame.names.get(&name), self.stack.last_mut()) {
                (None, Some(parent)) => parent.waiting.push((name, reference)),
                (binding, _) => {
                    self.used.extend(binding);
                    self.deferred.push((reference, binding.copied()));
                }
            }
        }
        frame
    }

    fn declare(
        &mut self,
        builder: &mut Builder<'_, Toy>,
        rng: &mut fastrand::Rng,
        name: Name,
        step: u32,
        reopen: bool,
    ) {
        let top = self.stack.len() - 1;
        let mut frame = &mut self.stack[if rng.u8(..4) == 0 { rng.usize(..=top) } else { top }];
        if reopen && rng.u8(..8) == 0 && !frame.closed_children.is_empty() {
            frame = frame.closed_children.last_mut().unwrap();
        }
        let earlier = frame.names.get(&name).copied();
        let declaration = Declaration::new(name.0, name.1, at(step), step).in_scope(frame.id);
        let id = match builder.declare(declaration) {
            Ok(id) => {
                assert_eq!(earlier, None);
                id
            }
            Err(again) => {
                assert_eq!(earlier, Some(again.earlier().id()));
                match rng.u8(..4) {
                    0 => return assert_eq!(Some(again.merge()), earlier),
                    1 => return assert_eq!(Some(again.refuse()), earlier),
                    2 => again.shadow(),
                    _ => again.overload(),
                }
            }
        };
        frame.names.insert(name, id);
        self.bindings.push((id, frame.id, step));
    }
}

/// With `reopen`, scopes are also entered again, filled while closed and discarded.
fn run(seed: u64, reopen: bool, table: &mut SymbolTable<Toy>, symbols: &[Symbol]) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let symbols = &symbols[..rng.usize(1..=symbols.len())];
    let file = table.add_file(0);
    let mut builder = table.build(file);
    let mut model = Model { stack: vec![Frame::new(builder.scope().id())], ..Model::default() };

    for step in 0..250 {
        let name = (rng.u8(..2), symbols[rng.usize(..symbols.len())]);
        let nested = model.stack.len() > 1;
        match rng.u8(..20) {
            0..=1 => model.stack.push(Frame::new(builder.enter_scope(1, at(step).start()))),
            2 if reopen && nested => {
                builder.discard_scope();
                model.close().each(&mut |frame| _ = model.discarded.insert(frame.id));
            }
            2..=3 if nested => {
                builder.leave_scope(at(step).start());
                let frame = model.close();
                model.stack.last_mut().unwrap().closed_children.push(frame);
            }
            4 if reopen => {
                let closed = &mut model.stack.last_mut().unwrap().closed_children;
                if !closed.is_empty() {
                    let frame = closed.remove(rng.usize(..closed.len()));
                    builder.reenter_scope(frame.id);
                    model.stack.push(frame);
                }
            }
            5..=13 => model.declare(&mut builder, &mut rng, name, step, reopen),
            14..=15 => {
                let reference = builder.refer_later(name.0, name.1, at(step));
                model.stack.last_mut().unwrap().waiting.push((name, reference));
            }
            _ => {
                let expected = model.visible().get(&name).copied();
                assert_eq!(builder.refer(name.0, name.1, at(step)).ok(), expected, "seed {seed}");
                model.used.extend(expected);
            }
        }
        let visible = model.visible();
        for name in symbols.iter().flat_map(|&symbol| [(0, symbol), (1, symbol)]) {
            let expected = visible.get(&name).copied();
            assert_eq!(
                builder.lookup(name.0, name.1).ok().map(|found| found.id()),
                expected,
                "seed {seed}, step {step}"
            );
        }
        let from_scope = builder.scope().lookup(name.0, name.1).ok().map(|binding| binding.id());
        assert_eq!(from_scope, visible.get(&name).copied(), "seed {seed}, step {step}");
        model.history.push((step, builder.scope().id(), visible));
    }
    builder.finish();
    let frames: Vec<Frame> = (0..model.stack.len()).map(|_| model.close()).collect();

    for frame in &frames {
        frame.each(&mut |frame| {
            for name in symbols.iter().flat_map(|&symbol| [(0, symbol), (1, symbol)]) {
                let found = table.scope(frame.id).get(name.0, name.1).map(|binding| binding.id());
                assert_eq!(found, frame.names.get(&name).copied(), "seed {seed}");
            }
        });
    }
    let mut unused = Vec::new();
    for &(id, scope, data) in &model.bindings {
        let expected = (!model.discarded.contains(&scope)).then_some(data);
        assert_eq!(table.try_binding(id).map(|binding| *binding.data()), expected, "seed {seed}");
        unused.extend(expected.filter(|_| !model.used.contains(&id)));
    }
    let file = table.file(file);
    assert_eq!(
        file.unused_bindings().map(|b| *b.data()).collect::<Vec<_>>(),
        unused,
        "seed {seed}"
    );
    assert!(model.discarded.iter().all(|&scope| table.try_scope(scope).is_none()));
    for &(reference, expected) in &model.deferred {
        match table.try_reference(reference) {
            Some(found) => {
                assert_eq!(found.binding().ok().map(|b| b.id()), expected, "seed {seed}")
            }
            None => assert!(reopen, "seed {seed}"),
        }
    }
    for binding in file.bindings() {
        let expected = file.references().filter(|reference| reference.binding() == Ok(binding));
        assert!(binding.references().eq(expected), "seed {seed}");
    }
    for (step, scope, visible) in model.history.iter().filter(|_| !reopen) {
        let offset = at(*step).start();
        assert_eq!(file.scope_at(offset).id(), *scope, "seed {seed}, step {step}");
        let found = |ns| file.visible_at(offset, ns).map(move |(name, b)| ((ns, name), b.id()));
        assert_eq!(&found(0).chain(found(1)).collect::<HashMap<_, _>>(), visible, "seed {seed}");
    }
}

fn run_seeds(reopen: bool) {
    // The indices of a young pool, and of ever older ones.
    let symbols: Vec<Symbol> =
        (0..14).map(|n| Symbol::from_bits((n * n) << (n + 4).max(6) | 1).unwrap()).collect();
    // One table for all, so that what a file leaves in the chains would show in the next.
    let mut table = SymbolTable::new();
    for seed in 0..80 {
        run(seed, reopen, &mut table, &symbols);
    }
}

#[test]
fn agrees_with_a_stack_of_maps_while_building_and_afterwards() {
    run_seeds(false);
}

#[test]
fn agrees_when_scopes_are_reopened_and_discarded() {
    run_seeds(true);
}

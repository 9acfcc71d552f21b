//! What can follow a `.`.

use sympool::Symbol;

use super::overloads::Candidate;
use super::types::{Type, Value};
use super::{Binding, Typer, declared_in};
use crate::builtins::{self, Builtin};
use crate::elementary::Elementary;
use crate::meaning::{CallableKind, EXTERNAL, Length, Location, PRIVATE, PUBLIC, Using};
use crate::{Meaning, Namespace};

/// The members of one value: all of them, or those with one name.
pub(super) struct Members<'w> {
    name: Option<Symbol>,
    pub(super) candidates: Vec<Candidate<'w>>,
    /// If not, a fault elsewhere may hide more.
    pub(super) is_complete: bool,
}

impl<'w> Typer<'_, 'w> {
    pub(super) fn members(&mut self, receiver: &Value<'w>, name: Option<Symbol>) -> Members<'w> {
        let mut members = Members { name, candidates: Vec::new(), is_complete: true };
        match &receiver.of {
            Type::Unknown => members.is_complete = false,
            Type::Static(named) => self.add_static_members(&mut members, receiver, named),
            Type::Super(contract) => {
                let lineage = self.lineage(*contract);
                members.is_complete = lineage.is_complete;
                for function in self.inherited(&lineage.contracts[1..], name, is_callable_by_super)
                {
                    members.candidates.push(Candidate::new(function, self.value_of(function)));
                }
            }
            Type::Group(group) => self.add_builtins_in(&mut members, receiver, *group),
            Type::Metadata(of) => {
                let is_contract =
                    matches!(**of, Type::Declared(it) if matches!(it.data(), Meaning::Contract(_)));
                members.is_complete = **of != Type::Unknown;
                let group =
                    if is_contract { builtins::CONTRACT_METADATA } else { builtins::LIMITS };
                self.add_builtins(&mut members, receiver, group);
            }
            _ => {
                self.add_own_members(&mut members, receiver);
                self.add_attached_functions(&mut members, receiver);
            }
        }
        members
    }

    /// The type of a builtin, which may be a member of `receiver`.
    pub(super) fn builtin(
        &self,
        binding: Binding<'w>,
        builtin: Builtin,
        receiver: &Value<'w>,
    ) -> Value<'w> {
        let elementary = |elementary: &Elementary| Type::Elementary(*elementary).in_memory();
        let of = match (builtin, &receiver.of) {
            // This is `msg.data`.
            (Builtin::Value(Elementary::Bytes), Type::Group(_)) => {
                return Value {
                    of: Type::Elementary(Elementary::Bytes),
                    location: Location::Calldata,
                };
            }
            (Builtin::Value(of), _) => Type::Elementary(of),
            (Builtin::Function(returns), _) => {
                Type::returning(returns.iter().map(elementary).collect())
            }
            (Builtin::Group, _) => Type::Group(binding),
            (Builtin::This, _) => self.contract.map_or(Type::Unknown, Type::Declared),
            (Builtin::Super, _) => self.contract.map_or(Type::Unknown, Type::Super),
            (Builtin::Push, _) => Type::returning(vec![receiver.clone().element()]),
            (Builtin::Wrap, Type::Static(of)) => Type::returning(vec![(**of).clone().in_memory()]),
            (Builtin::Unwrap, Type::Static(of)) => match **of {
                Type::Declared(it) => match it.data() {
                    Meaning::ValueType(_, underlying) => {
                        Type::returning(vec![elementary(underlying)])
                    }
                    _ => Type::Unknown,
                },
                _ => Type::Unknown,
            },
            (Builtin::Limit, Type::Metadata(of)) => (**of).clone(),
            _ => Type::Unknown,
        };
        of.in_memory()
    }

    /// Those of `Library.f`, `Enum.Variant` and `bytes.concat`.
    fn add_static_members(
        &mut self,
        members: &mut Members<'w>,
        receiver: &Value<'w>,
        named: &Type<'w>,
    ) {
        match named {
            Type::Elementary(Elementary::Bytes) => {
                self.add_builtins(members, receiver, builtins::BYTES_TYPE)
            }
            Type::Elementary(Elementary::String) => {
                self.add_builtins(members, receiver, builtins::STRING_TYPE)
            }
            Type::Declared(owner) => match owner.data() {
                Meaning::ValueType(..) => {
                    self.add_builtins(members, receiver, builtins::VALUE_TYPE)
                }
                // What a contract inherits is not found by its name.
                Meaning::Contract(_) | Meaning::Enum(_) => {
                    for member in declared_in(*owner, members.name) {
                        let is_hidden = member.marks() & PRIVATE != 0
                            || member.data().is(CallableKind::Modifier)
                            || member.data().is(CallableKind::Special);
                        if !is_hidden {
                            members.candidates.push(Candidate::new(member, self.value_of(member)));
                        }
                    }
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn add_own_members(&mut self, members: &mut Members<'w>, receiver: &Value<'w>) {
        match &receiver.of {
            Type::Declared(owner) if matches!(owner.data(), Meaning::Struct(_)) => {
                for field in declared_in(*owner, members.name) {
                    let value = Value { location: receiver.location, ..self.value_of(field) };
                    members.candidates.push(Candidate::new(field, value));
                }
            }
            Type::Declared(owner) if matches!(owner.data(), Meaning::Contract(_)) => {
                let lineage = self.lineage(*owner);
                members.is_complete = lineage.is_complete;
                for member in
                    self.inherited(&lineage.contracts, members.name, |it| it.marks() & PUBLIC != 0)
                {
                    let mut function = self.outer_type(member);
                    // What passes between contracts is copied.
                    for value in function.parameters.iter_mut().chain(&mut function.returns) {
                        value.location = Location::Memory;
                    }
                    members
                        .candidates
                        .push(Candidate::new(member, Type::Function(function).in_memory()));
                }
            }
            Type::Array(_, Length::Dynamic) | Type::Elementary(Elementary::Bytes) => {
                self.add_builtins(members, receiver, builtins::SEQUENCE);
                if receiver.location == Location::Storage {
                    self.add_builtins(members, receiver, builtins::STORED_ARRAY);
                }
            }
            Type::Array(..) | Type::Elementary(Elementary::FixedBytes { .. }) => {
                self.add_builtins(members, receiver, builtins::SEQUENCE);
            }
            Type::Elementary(Elementary::Address) => {
                self.add_builtins(members, receiver, builtins::ADDRESS)
            }
            Type::Function(_) => self.add_builtins(members, receiver, builtins::FUNCTION),
            _ => {}
        }
    }

    fn add_builtins(&mut self, members: &mut Members<'w>, receiver: &Value<'w>, group: &str) {
        let name = self.answers.pool().get(group).expect("the builtins are declared");
        let group = self
            .answers
            .builtins()
            .root()
            .get(Namespace::Hidden, name)
            .expect("the builtins are declared");
        self.add_builtins_in(members, receiver, group);
    }

    fn add_builtins_in(&self, members: &mut Members<'w>, receiver: &Value<'w>, group: Binding<'w>) {
        for member in declared_in(group, members.name) {
            if let Meaning::Builtin(builtin) = member.data() {
                members
                    .candidates
                    .push(Candidate::new(member, self.builtin(member, *builtin, receiver)));
            }
        }
    }

    /// Those that `using` gives to the type.
    fn add_attached_functions(&mut self, members: &mut Members<'w>, receiver: &Value<'w>) {
        for using in self.usings.clone().into_iter().chain(global_usings(&receiver.of)) {
            let target = using.target.as_ref().map(|written| self.resolve(written));
            if using.operator.is_some()
                || target.is_some_and(|target| !target.is_same(&receiver.of))
            {
                continue;
            }
            let path = self.reference(using.path);
            let functions = match path.binding() {
                Ok(library) if matches!(library.data(), Meaning::Contract(_)) => {
                    let mut visible = Vec::new();
                    for function in declared_in(library, members.name) {
                        if function.marks() & PRIVATE == 0 {
                            visible.push(Candidate::new(function, self.value_of(function)));
                        }
                    }
                    visible
                }
                Ok(function) if function.data().is(CallableKind::Function) => {
                    if members.name.is_none_or(|name| name == path.name()) {
                        self.overloads(path)
                    } else {
                        Vec::new()
                    }
                }
                _ => {
                    members.is_complete = false;
                    continue;
                }
            };
            for function in functions {
                self.attach(members, receiver, function);
            }
        }
    }

    /// The receiver is the function's first argument.
    fn attach(
        &mut self,
        members: &mut Members<'w>,
        receiver: &Value<'w>,
        mut candidate: Candidate<'w>,
    ) {
        let Type::Function(function) = &mut candidate.value.of else { return };
        let is_new = members.candidates.iter().all(|known| known.binding != candidate.binding);
        if is_new
            && candidate.binding.data().is(CallableKind::Function)
            && function.parameters.first().is_some_and(|first| self.fits(receiver, first))
        {
            function.parameters.remove(0);
            members.candidates.push(Candidate { is_attached: true, ..candidate });
        }
    }
}

pub(super) fn global_usings<'w>(of: &Type<'w>) -> &'w [Using] {
    let Type::Declared(binding) = of else { return &[] };
    match binding.data() {
        Meaning::Struct(usings) | Meaning::Enum(usings) | Meaning::ValueType(usings, _) => usings,
        _ => &[],
    }
}

fn is_callable_by_super(member: Binding<'_>) -> bool {
    let Meaning::Callable(callable) = member.data() else { return false };
    callable.kind == CallableKind::Function
        && callable.has_body
        && member.marks() & (PRIVATE | EXTERNAL) == 0
}

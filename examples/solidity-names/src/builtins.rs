//! The names that need no declaration.

use sympool::Pool;
use sympool::scope::{BindingId, Builder, Declaration, TextRange};
use sympool::workspace::Kind;

use self::Builtin::{Function, Value};
use crate::elementary::Elementary;
use crate::elementary::Elementary::{Address, Bool, Bytes};
use crate::meaning::VARIABLE;
use crate::{Meaning, Namespace, ScopeKind, Solidity};

/// The operators that a type can give a function.
pub(crate) const DEFINABLE: [&str; 15] =
    ["+", "-", "*", "/", "%", "&", "|", "^", "~", "==", "!=", "<", "<=", ">", ">="];

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Builtin {
    Value(Elementary),
    /// It has these results. Its parameters are left out, since no builtin is picked by them.
    Function(&'static [Elementary]),
    /// It has members, and nothing else.
    Group,
    Operator,
    // The types of these depend on where they stand.
    This,
    Super,
    Decode,
    Push,
    Wrap,
    Unwrap,
    Limit,
}

type Names = &'static [(&'static str, Builtin)];

const UINT: Elementary = Elementary::UINT;
const BYTES4: Elementary = Elementary::FixedBytes { length: 4 };
const BYTES20: Elementary = Elementary::FixedBytes { length: 20 };
const BYTES32: Elementary = Elementary::FixedBytes { length: 32 };

#[rustfmt::skip]
const GLOBALS: Names = &[
    ("this", Builtin::This), ("super", Builtin::Super), ("_", Value(Bool)),
    ("assert", Function(&[])), ("require", Function(&[])), ("revert", Function(&[])), ("selfdestruct", Function(&[])),
    ("addmod", Function(&[UINT])), ("mulmod", Function(&[UINT])), ("gasleft", Function(&[UINT])),
    ("erc7201", Function(&[UINT])), ("blockhash", Function(&[BYTES32])), ("blobhash", Function(&[BYTES32])),
    ("keccak256", Function(&[BYTES32])), ("sha256", Function(&[BYTES32])), ("ripemd160", Function(&[BYTES20])),
    ("ecrecover", Function(&[Address])),
];

#[rustfmt::skip]
const GROUPS: &[(&str, Names)] = &[
    ("msg", &[("data", Value(Bytes)), ("sender", Value(Address)), ("sig", Value(BYTES4)), ("value", Value(UINT))]),
    ("tx", &[("gasprice", Value(UINT)), ("origin", Value(Address))]),
    ("block", &[
        ("basefee", Value(UINT)), ("blobbasefee", Value(UINT)), ("chainid", Value(UINT)), ("coinbase", Value(Address)),
        ("difficulty", Value(UINT)), ("gaslimit", Value(UINT)), ("number", Value(UINT)), ("prevrandao", Value(UINT)),
        ("slotnum", Value(UINT)), ("timestamp", Value(UINT)),
    ]),
    ("abi", &[
        ("decode", Builtin::Decode), ("encode", Function(&[Bytes])), ("encodeCall", Function(&[Bytes])),
        ("encodePacked", Function(&[Bytes])), ("encodeWithSelector", Function(&[Bytes])),
        ("encodeWithSignature", Function(&[Bytes])),
    ]),
];

// What holds the members of each built-in type.
pub(crate) const ADDRESS: &str = "an address";
pub(crate) const SEQUENCE: &str = "a sequence";
pub(crate) const STORED_ARRAY: &str = "an array in storage";
pub(crate) const FUNCTION: &str = "a function";
pub(crate) const BYTES_TYPE: &str = "the type bytes";
pub(crate) const STRING_TYPE: &str = "the type string";
pub(crate) const VALUE_TYPE: &str = "a value type";
pub(crate) const CONTRACT_METADATA: &str = "type(contract)";
pub(crate) const LIMITS: &str = "type(number)";

#[rustfmt::skip]
const HIDDEN_GROUPS: &[(&str, Names)] = &[
    (ADDRESS, &[
        ("balance", Value(UINT)), ("code", Value(Bytes)), ("codehash", Value(BYTES32)), ("transfer", Function(&[])),
        ("send", Function(&[Bool])), ("call", Function(&[Bool, Bytes])), ("delegatecall", Function(&[Bool, Bytes])),
        ("staticcall", Function(&[Bool, Bytes])),
    ]),
    (SEQUENCE, &[("length", Value(UINT))]),
    (STORED_ARRAY, &[("push", Builtin::Push), ("pop", Function(&[]))]),
    (FUNCTION, &[("selector", Value(BYTES4)), ("address", Value(Address))]),
    (BYTES_TYPE, &[("concat", Function(&[Bytes]))]),
    (STRING_TYPE, &[("concat", Function(&[Elementary::String]))]),
    (VALUE_TYPE, &[("wrap", Builtin::Wrap), ("unwrap", Builtin::Unwrap)]),
    (CONTRACT_METADATA, &[
        ("name", Value(Elementary::String)), ("creationCode", Value(Bytes)), ("runtimeCode", Value(Bytes)),
        ("interfaceId", Value(BYTES4)),
    ]),
    (LIMITS, &[("min", Builtin::Limit), ("max", Builtin::Limit)]),
];

const INSTRUCTIONS: &str = "\
    add addmod address and balance basefee blobbasefee blobhash blockhash byte call callcode calldatacopy calldataload \
    calldatasize caller callvalue chainid clz codecopy codesize coinbase create create2 delegatecall difficulty div eq \
    exp extcodecopy extcodehash extcodesize gas gaslimit gasprice gt invalid iszero keccak256 log0 log1 log2 log3 log4 \
    lt mcopy mload mod msize mstore mstore8 mul mulmod not number or origin pop prevrandao return returndatacopy \
    returndatasize revert sar sdiv selfbalance selfdestruct sgt shl shr signextend sload slotnum slt smod sstore \
    staticcall stop sub timestamp tload tstore xor";

pub(crate) fn declare(names: &mut Builder<'_, Solidity>, pool: &mut Pool) {
    for &(name, builtin) in GLOBALS {
        declare_one(names, pool, Namespace::Ordinary, name, builtin);
    }
    for (namespace, groups) in [(Namespace::Ordinary, GROUPS), (Namespace::Hidden, HIDDEN_GROUPS)] {
        for &(name, members) in groups {
            let group = declare_one(names, pool, namespace, name, Builtin::Group);
            names.enter_scope_of(group, ScopeKind::Members, 0.into());
            for &(name, builtin) in members {
                declare_one(names, pool, Namespace::Ordinary, name, builtin);
            }
            names.leave_scope(0.into());
        }
    }
    for name in INSTRUCTIONS.split(' ') {
        declare_one(names, pool, Namespace::Assembly, name, Function(&[]));
    }
    for sign in DEFINABLE {
        declare_one(names, pool, Namespace::Operator, sign, Builtin::Operator);
    }
}

pub(crate) fn is_instruction(name: &str) -> bool {
    INSTRUCTIONS.split(' ').any(|instruction| instruction == name)
}

fn declare_one(
    names: &mut Builder<'_, Solidity>,
    pool: &mut Pool,
    namespace: Namespace,
    name: &str,
    builtin: Builtin,
) -> BindingId {
    let declaration = Declaration::new(
        namespace,
        pool.intern(name),
        TextRange::default(),
        Meaning::Builtin(builtin),
    );
    names.declare(declaration.exported().marked(VARIABLE)).expect("each builtin is listed once")
}

impl Builtin {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Value(_) | Builtin::Group | Builtin::This | Builtin::Super | Builtin::Limit => {
                Kind::Variable
            }
            Function(_) | Builtin::Decode | Builtin::Push | Builtin::Wrap | Builtin::Unwrap => {
                Kind::Function
            }
            Builtin::Operator => Kind::Operator,
        }
    }
}

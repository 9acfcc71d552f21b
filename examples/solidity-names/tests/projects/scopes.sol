//- main.sol
error error(uint from); //~ DEF from

contract Scopes {
    uint transient global;
    uint total; //~ DEF total: state
    function(uint) external returns (uint) internal hook;

    function run(uint[] calldata values) external returns (uint sum) { //~ DEF sum
        //~| DEF values
        sum = total + LATER; //~ USE total: state
        //~| USE LATER
        uint total = total + 1; //~ DEF total: local
        //~| USE total #2: state
        for (uint i; i < total; i++) sum += i; //~ USE total: local
        (uint a, , Scopes.Kind[2] memory b) = (1, 2, [Kind.One, Kind.One]); //~ USE Kind
        if (a > b.length) revert error({from: a}); else if (a == 0) revert("none"); //~ USE from
        assembly ("memory-safe") {
            let days := twice(values.length) //~ USE values
            //~| USE twice
            //~| DEF days
            function twice(x) -> y { y := add(x, x) } //~ DEF twice
            for { let i := 0 } lt(i, days) { i := add(i, 1) } { sum := add(sum, sload(global.slot)) } //~ USE days
            //~| USE sum
            switch byte(0, total) case 0 { return(0, LATER) } default {} //~ USE total: local
        }
    }

    enum Kind { One } //~ DEF Kind
    uint constant LATER = 1; //~ DEF LATER
}

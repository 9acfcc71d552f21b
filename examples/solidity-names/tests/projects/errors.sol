//- main.sol
import {Item, Absent} from "./items.sol"; //~ ERROR unresolved-name: `Absent`
import {Item} from "./other.sol"; //~ ERROR duplicate-name
import {Lost} from "./missing.sol"; //~ ERROR import-failed
import * as Items from "./items.sol";

contract Loop is Loop {} //~ ERROR bad-inheritance: its own bases
contract Base { function secret() private {} function outer() external {} }
contract Middle is Base {}
contract Backwards is Middle, Base {} //~ ERROR bad-inheritance: no order
contract Odd is Items.Item {} //~ ERROR wrong-kind

contract Shop is Base {
    Items.Item[] items;
    uint items; //~ ERROR duplicate-name

    function buy(uint amount) internal {
        items[0].pirce; //~ ERROR unresolved-name: `pirce`
        buy({amonut: 1}); //~ ERROR unresolved-name: `amonut`
        this.buy(1); //~ ERROR unresolved-name: `buy`
        secret(); //~ ERROR unresolved-name: `secret`
        outer(); //~ ERROR unresolved-name: `outer`
        msg.sneder; //~ ERROR unresolved-name: `sneder`
        assembly { pop(amuont) mstroe(0, 0) } //~ ERROR unresolved-name: `amuont`
        //~| ERROR unresolved-name: `mstroe`
        uint idle; //~ WARNING unused-name
    }
}

// What follows from a failed import is not reported.
contract Heir is Lost {
    using Lost for uint;
    function run(Absent a, uint n) external { inherited(); this.any(); super.any(); a.b.c({d: 1}); n.attached(); }
}
//- items.sol
struct Item { uint price; }
//- other.sol
struct Item { bool other; }
//- syntax.sol
contract A {
    function one(uint a) external returns (uint) {
        if (a > 1 { return 1; } //~ ERROR unclosed-delimiter
        uint b = a //~ ERROR unexpected-token
        return b + ; //~ ERROR unexpected-token
    }
    function two() external { this.one(1); }
}

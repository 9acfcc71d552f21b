//- main.sol
import {Fixed} from "./fixed.sol";
import {twice as double} from "./functions.sol";

using {double} for uint;

struct Item { uint price; } //~ DEF price

library Narrow { function half(uint8 value) internal pure returns (uint8) { return value / 2; } } //~ DEF half: narrow

library Wide {
    using {hidden} for uint;
    function half(uint value) internal pure returns (uint) { return value.hidden(); } //~ DEF half: wide
    //~| USE hidden
    function scale(Item storage item, uint by) internal { item.price *= by; } //~ DEF by
    //~| USE price
    function push(Item[] memory, uint) internal pure {} //~ DEF push
    function transfer(address, uint) internal {} //~ DEF transfer
    function hidden(uint value) private pure returns (uint) { return value; } //~ DEF hidden
}

contract Shop {
    using Narrow for uint8;
    using Wide for uint;
    using Wide for Item;
    using Wide for Item[];
    using Wide for address;

    Item[] items;

    function run(uint8 small, Fixed a, Fixed b, Item[] memory copies) external returns (bool) {
        small.half(); //~ USE half: narrow
        (small + 300 + uint(1)).half().double(); //~ USE half: wide
        //~| USE double: twice
        items.push(Item({price: 1})); //~ USE price
        items[0].scale({by: 2}); //~ USE by
        copies.push(1); //~ USE push
        msg.sender.transfer(1); //~ USE transfer
        return (-a - b).unwrap() > 0; //~ USE unwrap
    }
}
//- fixed.sol
import "./functions.sol" as Functions;
type Fixed is int;
using {Functions.unwrap, Functions.subtract as -, Functions.negate as -} for Fixed global;
//- functions.sol
import {Fixed} from "./fixed.sol";
function twice(uint value) pure returns (uint) { return 2 * value; } //~ DEF twice: twice
function unwrap(Fixed x) pure returns (int) { return Fixed.unwrap(x); } //~ DEF unwrap
function subtract(Fixed x, Fixed y) pure returns (Fixed) { return Fixed.wrap(x.unwrap() - y.unwrap()); } //~ USE unwrap
function negate(Fixed x) pure returns (Fixed) { return Fixed.wrap(0) - x; }

//- main.sol
import "./numbers.sol";
import "./text.sol" as Text;
import * as All from "./barrel.sol";
import {show as print, Pair} from "./barrel.sol";

function show(bool) pure {} //~ DEF show: bool

function run(Pair memory pair, All.Pair memory other) pure { //~ USE Pair
    // The overloads of one name are in this file, in two imports, and behind aliases.
    show(true); //~ USE show: bool
    show(200); //~ USE show: unsigned
    show(-1); //~ USE show: signed
    print("a"); //~ USE print: text
    print(pair.left); //~ USE print: unsigned
    Text.show("a"); //~ USE show: text
    All.show(other.right); //~ USE show: signed
    All.Inner.show({words: "a"}); //~ USE words
}
//- numbers.sol
struct Pair { uint8 left; int8 right; } //~ DEF Pair
function show(uint8) pure {} //~ DEF show: unsigned
function show(int8) pure {} //~ DEF show: signed
//- text.sol
function show(string memory words) pure {} //~ DEF show: text
//~| DEF words
//- barrel.sol
import "./numbers.sol";
import {show} from "./text.sol";
import * as Inner from "./text.sol";

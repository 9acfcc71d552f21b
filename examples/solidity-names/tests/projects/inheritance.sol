//- main.sol
import {Root, Left, Right, Sized} from "./bases.sol";

function secret() pure {} //~ DEF secret: free secret
function outer() pure {} //~ DEF outer: free outer

contract Both is Left, Right, Sized layout at 2 ** 8 {
    mapping(address owner => Entry[]) public entries; //~ DEF entries
    uint public override size; //~ DEF size: variable size

    constructor(uint first) Root(first) {}

    function step() internal override(Left, Right) { //~ DEF step #1: both step
        super.step(); //~ USE step: right step
        Left.step(); //~ USE step: left step
    }

    function run(Both other) external guarded { //~ USE guarded: left guarded
        step(); //~ USE step: both step
        // The overloads are in different bases.
        only(); //~ USE only: left only
        only(1); //~ USE only: root only
        super.only(); //~ USE only: left only
        secret(); //~ USE secret: free secret
        outer(); //~ USE outer: free outer
        this.outer(); //~ USE outer: external outer
        emit Moved(address(this)); //~ USE Moved: address Moved
        emit Moved({by: 1}); //~ USE Moved: number Moved
        other.size(); //~ USE size: variable size
        other.entries(msg.sender, 0).outer(); //~ USE entries
        //~| USE outer: external outer
        new Maker{value: 1}({seed: 2}).make(other); //~ USE seed
        //~| USE make: root make
        try other.size() returns (uint size) { size; } catch Error(string memory why) { why; } //~ DEF size #2: local size
        //~| USE size #3: local size
    }
}

contract Maker {
    constructor(uint seed) payable {} //~ DEF seed
    function make(Root) external {} //~ DEF make: root make
    function make(Maker, bool) external {}
}
//- bases.sol
interface Sized { function size() external view returns (uint); }

abstract contract Root {
    struct Entry { Root holder; uint[] history; }
    event Moved(uint by); //~ DEF Moved: number Moved
    constructor(uint) { secret(); }
    modifier guarded() virtual { _; }
    function step() internal virtual {}
    function only() internal virtual {}
    function only(uint) internal {} //~ DEF only: root only
    function secret() private {}
    function outer() external {} //~ DEF outer: external outer
}

abstract contract Left is Root {
    event Moved(address to); //~ DEF Moved: address Moved
    modifier guarded() override virtual { _; } //~ DEF guarded: left guarded
    function step() internal virtual override {} //~ DEF step: left step
    function only() internal virtual override {} //~ DEF only: left only
}

abstract contract Right is Left {
    function step() internal virtual override {} //~ DEF step: right step
}

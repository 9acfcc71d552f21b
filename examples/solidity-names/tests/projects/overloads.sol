//- main.sol
struct Box { uint[] items; }
enum Side { Low, High }
uint constant COUNT = 2;

contract Overloads {
    Box box;

    function size(uint8) internal {}
    function size(int16) internal {} //~ DEF size: int16 size
    function size(bytes2) internal {} //~ DEF size: bytes2 size
    function size(address) internal {} //~ DEF size: address size
    function size(Side) internal {} //~ DEF size: side size
    function text(bytes4) internal {}
    function text(string memory) internal {} //~ DEF text: string text
    function wide(uint) internal {} //~ DEF wide: unsigned wide
    function wide(int) internal {} //~ DEF wide: signed wide
    function place(uint[] storage) internal {} //~ DEF place: storage place
    function place(uint[] calldata) internal {} //~ DEF place: calldata place
    function count(uint8[COUNT] memory) internal {} //~ DEF count: fixed count
    function count(uint8[] memory) internal {} //~ DEF count: dynamic count
    function label(uint left, bool right) internal {} //~ DEF label: first label
    function label(bool left, uint right) internal {} //~ DEF label: second label
    function call(function(Side) internal) internal {} //~ DEF call: side call
    function call(function() internal returns (int16)) internal {} //~ DEF call: number call
    function small() internal returns (int16) {}
    function flip(Side) internal {}

    function run(Box calldata given, bytes calldata data, bool test) external {
        size(300); //~ USE size: int16 size
        size(1 - 2); //~ USE size: int16 size
        size(5 minutes); //~ USE size: int16 size
        size(small() + 1); //~ USE size: int16 size
        size(hex"0102"); //~ USE size: bytes2 size
        size(data[0]); //~ USE size: bytes2 size
        size(0x0000000000000000000000000000000000000001); //~ USE size: address size
        size(payable(msg.sender)); //~ USE size: address size
        size(type(Side).max); //~ USE size: side size
        size(abi.decode(data[4:], (Side))); //~ USE size: side size
        text("five" "!"); //~ USE text: string text
        wide(2 ** 256 - 1); //~ USE wide: unsigned wide
        wide(test ? 1 : 2); //~ USE wide: unsigned wide
        wide(1 << data.length); //~ USE wide: unsigned wide
        wide(-1 << data.length); //~ USE wide: signed wide
        wide(box.items.push()); //~ USE wide: unsigned wide
        place(box.items); //~ USE place: storage place
        place(given.items); //~ USE place: calldata place
        count([1, 2]); //~ USE count: fixed count
        count(new uint8[](2)); //~ USE count: dynamic count
        label({right: true, left: 1}); //~ USE label: first label
        label({right: 1, left: true}); //~ USE label: second label
        call(flip); //~ USE call: side call
        call(small); //~ USE call: number call
    }
}

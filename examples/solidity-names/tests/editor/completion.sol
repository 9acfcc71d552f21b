//- token.sol
/// A coin.
contract Token { function send(address to, uint amount) public {} function burn() private {} }
contract Total {}
//- main.sol
import {Token} from "./token.sol";
import {T<|>} from "./token.sol"; //~ COMPLETE
contract Shop is To<|> { //~ COMPLETE
    Token token;
    function buy(uint id) public {
        token.se<|> //~ COMPLETE
        id = 1;
        token.<|>; //~ COMPLETE
        token.send({<|>}); //~ COMPLETE
        token.send(msg.sender, <|> //~ SIGNATURE
    }
}

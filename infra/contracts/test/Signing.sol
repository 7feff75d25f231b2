// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {VM} from "./Harness.sol";

/// @dev EIP-712 as a client does it, sharing no code with the contracts under test.
library Signing {
    uint256 private constant CURVE_ORDER =
        0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;

    function digest(
        string memory name,
        string memory version,
        address verifier,
        bytes memory message
    ) internal view returns (bytes32) {
        bytes32 typeHash = keccak256(
            "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
        );
        bytes32 domain =
            keccak256(abi.encode(typeHash, hash(name), hash(version), block.chainid, verifier));
        return keccak256(abi.encodePacked(hex"1901", domain, keccak256(message)));
    }

    function hash(string memory text) internal pure returns (bytes32) {
        return keccak256(bytes(text));
    }

    function sign(uint256 key, bytes32 signed) internal pure returns (bytes memory) {
        (uint8 v, bytes32 r, bytes32 s) = VM.sign(key, signed);
        return abi.encodePacked(r, s, v);
    }

    /// @dev What anyone can derive from a signature without the key: its high-`s` twin, the
    /// EIP-2098 form, `v` as a parity, and a padded copy.
    function otherForms(uint256 key, bytes32 signed) internal pure returns (bytes[4] memory) {
        (uint8 v, bytes32 r, bytes32 s) = VM.sign(key, signed);
        return [
            abi.encodePacked(r, CURVE_ORDER - uint256(s), 55 - v),
            abi.encodePacked(r, uint256(s) | uint256(v - 27) << 255),
            abi.encodePacked(r, s, v - 27),
            abi.encodePacked(r, s, v, hex"00")
        ];
    }
}

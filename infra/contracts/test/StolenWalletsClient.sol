// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {StolenWallets} from "../src/StolenWallets.sol";
import {VM} from "./Harness.sol";
import {Signing} from "./Signing.sol";

abstract contract StolenWalletsClient {
    bytes32 internal constant ACKNOWLEDGEMENT =
        0x5d29f5466c65723821dcc0b8c03d313c167487cda1efe0d5381d304f61bb85d2;
    bytes32 internal constant REGISTRATION =
        0x84a9e85d406e54d479a4c4f1ec22065370770f384a4b1e9f49d3dcf5ab26ad49;
    uint64 internal constant START = 1_800_000_000;
    uint256 internal constant NEVER = type(uint256).max;

    StolenWallets internal registry = new StolenWallets();

    function _digest(
        bytes32 phase,
        address owner,
        address forwarder,
        uint256 nonce,
        uint256 deadline
    ) internal view returns (bytes32) {
        bytes memory message = abi.encode(phase, owner, forwarder, nonce, deadline);
        return Signing.digest("StolenWalletRegistry", "4", address(registry), message);
    }

    function _sign(bytes32 phase, uint256 key, address forwarder, uint256 nonce)
        internal
        view
        returns (bytes memory)
    {
        return Signing.sign(key, _digest(phase, VM.addr(key), forwarder, nonce, NEVER));
    }

    function _attempt(address owner, address forwarder)
        internal
        view
        returns (StolenWallets.Attempt memory attempt)
    {
        (attempt.opensAt, attempt.closesAt, attempt.nonce) = registry.attemptOf(owner, forwarder);
    }

    function _nextBlock(uint256 time, bytes32 parentHash) internal {
        VM.roll(block.number + 1);
        VM.setBlockhash(block.number - 1, parentHash);
        VM.warp(time);
    }
}

// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {StolenWallets} from "../src/StolenWallets.sol";
import {VM} from "./Harness.sol";
import {StolenWalletsClient} from "./StolenWalletsClient.sol";

/// @dev Takes steps in any order for a few wallets and forwarders, and holds each outcome to a
/// model: a step must succeed exactly when the rules allow it.
contract Reporters is StolenWalletsClient {
    uint256 private constant WALLETS = 3;

    mapping(address owner => mapping(address forwarder => StolenWallets.Attempt)) private attempts;
    mapping(address owner => uint256) private nonces;
    mapping(address owner => uint256) private times;
    address[] private reported;
    bytes[] private accepted;

    function wait(uint16 time, bytes32 parentHash) external {
        _nextBlock(block.timestamp + time % 600, parentHash);
    }

    function acknowledge(uint256 seed) external {
        (uint256 key, address owner, address forwarder) = _pick(seed);
        bytes memory signature = _sign(ACKNOWLEDGEMENT, key, forwarder, nonces[owner]);
        bytes memory input = abi.encodeCall(registry.acknowledge, (owner, NEVER, signature));
        if (!_step(forwarder, input, times[owner] == 0)) return;

        ++nonces[owner];
        accepted.push(input);
        if (block.timestamp < attempts[owner][forwarder].closesAt) return;

        StolenWallets.Attempt memory fresh = _attempt(owner, forwarder);
        uint256 grace = fresh.opensAt - block.timestamp;
        uint256 length = fresh.closesAt - fresh.opensAt;
        VM.assertTrue(grace >= 60 && grace <= 240 && length >= 15 minutes && length <= 30 minutes);
        VM.assertEq(fresh.nonce, 0);
        attempts[owner][forwarder] = fresh;
    }

    function open(uint256 seed) external {
        (, address owner, address forwarder) = _pick(seed);
        bool allowed = _inWindow(owner, forwarder) && attempts[owner][forwarder].nonce == 0;
        if (!_step(forwarder, abi.encodeCall(registry.open, (owner)), allowed)) return;

        attempts[owner][forwarder].nonce = _attempt(owner, forwarder).nonce;
        VM.assertNotEq(attempts[owner][forwarder].nonce, 0);
    }

    function register(uint256 seed) external {
        (uint256 key, address owner, address forwarder) = _pick(seed);
        uint256 nonce = attempts[owner][forwarder].nonce;
        bytes memory input = abi.encodeCall(
            registry.register, (owner, NEVER, _sign(REGISTRATION, key, forwarder, nonce))
        );
        if (!_step(forwarder, input, _inWindow(owner, forwarder) && nonce != 0)) return;

        delete attempts[owner][forwarder];
        times[owner] = block.timestamp;
        reported.push(owner);
        accepted.push(input);
    }

    function replay(uint256 which, uint256 seed) external {
        (,, address forwarder) = _pick(seed);
        if (accepted.length > 0) _step(forwarder, accepted[which % accepted.length], false);
    }

    function compare() external view {
        for (uint256 seed = 0; seed < 2 * WALLETS; ++seed) {
            (, address owner, address forwarder) = _pick(seed);
            VM.assertEq(
                abi.encode(_attempt(owner, forwarder)), abi.encode(attempts[owner][forwarder])
            );
            VM.assertEq(registry.nonces(owner), nonces[owner]);
            VM.assertEq(registry.reportedAt(owner), times[owner]);
        }
        (address[] memory wallets,) = registry.reports(0, NEVER);
        VM.assertEq(abi.encode(wallets), abi.encode(reported));
        VM.assertEq(registry.count(), reported.length);
    }

    function _step(address forwarder, bytes memory input, bool allowed)
        private
        returns (bool succeeded)
    {
        VM.prank(forwarder);
        (succeeded,) = address(registry).call(input);
        VM.assertTrue(succeeded == allowed);
    }

    function _inWindow(address owner, address forwarder) private view returns (bool) {
        StolenWallets.Attempt memory attempt = attempts[owner][forwarder];
        return times[owner] == 0 && attempt.opensAt <= block.timestamp
            && block.timestamp < attempt.closesAt;
    }

    function _pick(uint256 seed)
        private
        pure
        returns (uint256 key, address owner, address forwarder)
    {
        key = 1 + seed % WALLETS;
        owner = VM.addr(key);
        forwarder = seed / WALLETS % 2 == 0 ? owner : address(0xF001);
    }
}

contract StolenWalletsInvariants {
    Reporters private reporters;

    function setUp() public {
        reporters = new Reporters();
    }

    function targetContracts() public view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(reporters);
    }

    function invariant_the_registry_matches_its_model() public view {
        reporters.compare();
    }
}

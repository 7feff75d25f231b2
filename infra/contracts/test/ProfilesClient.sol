// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Profiles} from "../src/Profiles.sol";
import {VM} from "./Harness.sol";
import {Signing} from "./Signing.sol";

abstract contract ProfilesClient {
    enum Kind {
        Attestation,
        Registration,
        Slash
    }

    /// @dev Any of the three authorisations. `values` also holds the wallet to register (as its
    /// subject) and an attestation's evidence (as its metadata).
    struct Request {
        Kind kind;
        uint256 profileId;
        uint256 randValue;
        uint256 deadline;
        Profiles.Slash values;
    }

    address internal constant OWNER = address(0xA001);
    uint256 internal constant KEY = 0x5E12;

    Profiles internal profiles = new Profiles(OWNER, VM.addr(KEY));
    uint256 private requests;

    function _request(Kind kind, uint256 profileId, address wallet, string memory account)
        internal
        returns (Request memory)
    {
        return Request({
            kind: kind,
            profileId: profileId,
            randValue: ++requests,
            deadline: block.timestamp + 600,
            values: Profiles.Slash({
                subject: wallet,
                amount: requests,
                comment: unicode"Não pagou",
                metadata: "{}",
                service: "x.com",
                account: account
            })
        });
    }

    function _digest(Request memory it) internal view returns (bytes32) {
        Profiles.Slash memory values = it.values;
        bytes memory account =
            abi.encode(Signing.hash(values.service), Signing.hash(values.account));
        bytes32 typeHash;
        bytes memory rest;
        if (it.kind == Kind.Attestation) {
            typeHash = keccak256(
                "CreateAttestation(uint256 profileId,uint256 randValue,uint256 deadline,string service,string account,string evidence)"
            );
            rest = bytes.concat(account, Signing.hash(values.metadata));
        } else if (it.kind == Kind.Registration) {
            typeHash = keccak256(
                "RegisterAddress(uint256 profileId,uint256 randValue,uint256 deadline,address wallet)"
            );
            rest = abi.encode(values.subject);
        } else {
            typeHash = keccak256(
                "CreateSlash(uint256 profileId,uint256 randValue,uint256 deadline,address subject,uint256 amount,string comment,string metadata,string service,string account)"
            );
            rest = bytes.concat(
                abi.encode(values.subject, values.amount),
                Signing.hash(values.comment),
                Signing.hash(values.metadata),
                account
            );
        }
        bytes memory message =
            bytes.concat(abi.encode(typeHash, it.profileId, it.randValue, it.deadline), rest);
        return Signing.digest("RubricaProfiles", "1", address(profiles), message);
    }

    function _sign(Request memory it) internal view returns (bytes memory) {
        return Signing.sign(KEY, _digest(it));
    }

    /// @dev The call must revert with `refusal`, or succeed if that is zero.
    function _send(address caller, Request memory it, bytes memory signature, bytes4 refusal)
        internal
    {
        Profiles.Slash memory values = it.values;
        if (refusal != 0) VM.expectRevert(refusal);
        VM.prank(caller);
        if (it.kind == Kind.Attestation) {
            profiles.createAttestation(
                it.profileId,
                it.randValue,
                it.deadline,
                values.service,
                values.account,
                values.metadata,
                signature
            );
        } else if (it.kind == Kind.Registration) {
            profiles.registerAddress(
                it.profileId, it.randValue, it.deadline, values.subject, signature
            );
        } else {
            profiles.createSlash(it.profileId, it.randValue, it.deadline, values, signature);
        }
    }

    function _submit(address caller, Request memory it, bytes4 refusal) internal {
        _send(caller, it, _sign(it), refusal);
    }

    function _standing(address wallet) internal view returns (Profiles.Standing memory) {
        address[] memory wallets = new address[](1);
        wallets[0] = wallet;
        return _standingAt(wallets, 0);
    }

    /// @dev Decodes one element, because the compiler's decoder for the whole array is too deep
    /// for the stack.
    function _standingAt(address[] memory wallets, uint256 index)
        internal
        view
        returns (Profiles.Standing memory)
    {
        bytes memory answer = Address.functionStaticCall(
            address(profiles), abi.encodeCall(profiles.standingOf, (wallets))
        );
        (, uint256 length) = abi.decode(answer, (uint256, uint256));
        VM.assertEq(length, wallets.length);
        uint256 offset = abi.decode(Bytes.slice(answer, 64 + 32 * index), (uint256));
        return abi.decode(
            bytes.concat(abi.encode(32), Bytes.slice(answer, 64 + offset)), (Profiles.Standing)
        );
    }
}

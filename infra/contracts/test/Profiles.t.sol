// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";
import {Dispute} from "../src/Disputes.sol";
import {Profiles} from "../src/Profiles.sol";
import {VM} from "./Harness.sol";
import {ProfilesClient} from "./ProfilesClient.sol";
import {Signing} from "./Signing.sol";
import {ApprovalWallet} from "./fixtures/Wallets.sol";

contract ProfilesTest is ProfilesClient {
    address private constant ANA = address(0xB001);
    address private constant BIA = address(0xB002);
    address private constant WALLET = address(0xB003);
    uint64 private constant START = 1_800_000_000;

    function setUp() public {
        VM.warp(START);
        VM.prank(ANA);
        VM.assertEq(profiles.createProfile(), 1);
        VM.prank(BIA);
        VM.assertEq(profiles.createProfile(), 2);
    }

    function test_an_address_has_one_profile_at_most() public {
        VM.expectEmit();
        emit Profiles.AddressRegistered(1, WALLET);
        _submit(ANA, _request(Kind.Registration, 1, WALLET, ""), 0);
        VM.assertEq(profiles.profileIdOf(WALLET), 1);

        bytes4 taken = Profiles.AlreadyHasProfile.selector;
        _submit(ANA, _request(Kind.Registration, 1, WALLET, ""), taken);
        _submit(ANA, _request(Kind.Registration, 1, BIA, ""), taken);
        VM.expectRevert(taken);
        VM.prank(WALLET);
        profiles.createProfile();
    }

    function test_only_the_owner_replaces_the_authoriser() public {
        address next = VM.addr(KEY + 1);
        VM.expectRevert(
            abi.encodeWithSelector(Ownable.OwnableUnauthorizedAccount.selector, address(this))
        );
        profiles.setAuthoriser(next);
        VM.prank(OWNER);
        profiles.setAuthoriser(next);
        VM.assertEq(profiles.authoriser(), next);

        Request memory it = _any(0);
        _submit(ANA, it, Profiles.WrongSignature.selector);
        _send(ANA, it, Signing.sign(KEY + 1, _digest(it)), 0);
    }

    function test_ownership_moves_in_two_steps_and_is_never_given_up() public {
        VM.prank(OWNER);
        profiles.transferOwnership(address(this));
        VM.assertEq(profiles.owner(), OWNER);
        profiles.acceptOwnership();
        VM.assertEq(profiles.owner(), address(this));
        VM.expectRevert(Profiles.RenouncingDisabled.selector);
        profiles.renounceOwnership();
    }

    function test_missing_values_are_refused() public {
        _submit(ANA, _request(Kind.Registration, 1, address(0), ""), Profiles.ZeroAddress.selector);
        _submit(ANA, _request(Kind.Slash, 1, address(0), ""), Profiles.EmptyAccount.selector);
        Request memory it = _any(0);
        it.values.service = "";
        _submit(ANA, it, Profiles.EmptyAccount.selector);
        VM.expectRevert(Profiles.ZeroAddress.selector);
        new Profiles(OWNER, address(0));
    }

    function testFuzz_an_authorisation_works_once_in_any_form(uint8 kind, uint256 randValue)
        public
    {
        Request memory it = _any(kind);
        it.randValue = randValue;
        bytes[4] memory forms = Signing.otherForms(KEY, _digest(it));
        for (uint256 i = 0; i < forms.length; ++i) {
            _send(ANA, it, forms[i], Profiles.WrongSignature.selector);
        }
        _submit(ANA, it, 0);
        _submit(ANA, it, Profiles.AlreadyUsed.selector);
        for (uint256 i = 0; i < forms.length; ++i) {
            _send(ANA, it, forms[i], Profiles.AlreadyUsed.selector);
        }
    }

    function test_a_second_valid_signature_is_no_second_use() public {
        Request memory it = _any(2);
        _submit(ANA, it, 0);
        ApprovalWallet next = new ApprovalWallet();
        VM.prank(OWNER);
        profiles.setAuthoriser(address(next));
        next.approve(_digest(it), "again");
        _send(ANA, it, "again", Profiles.AlreadyUsed.selector);

        ++it.randValue;
        next.approve(_digest(it), "again");
        _send(ANA, it, "again", 0);
    }

    function testFuzz_an_authorisation_lasts_through_its_deadline(uint8 kind, uint32 late) public {
        Request memory it = _any(kind);
        VM.warp(it.deadline + 1 + late);
        _submit(ANA, it, Profiles.DeadlinePassed.selector);
        VM.warp(it.deadline);
        _submit(ANA, it, 0);
    }

    function testFuzz_only_an_address_of_the_profile_may_call(uint8 kind, address stranger) public {
        VM.assume(stranger != ANA);
        Request memory it = _any(kind);
        _submit(stranger, it, Profiles.NotProfileAddress.selector);
        _submit(BIA, it, Profiles.NotProfileAddress.selector);
        it.profileId = 0;
        _submit(WALLET, it, Profiles.NotProfileAddress.selector);
    }

    function testFuzz_no_replay_across_kinds_profiles_contracts_or_chains(
        uint8 kind,
        address elsewhere,
        uint32 chainId
    ) public {
        Profiles here = profiles;
        VM.assume(elsewhere != address(here) && chainId != block.chainid);
        Request memory it = _any(kind);
        bytes memory signature = _sign(it);
        bytes4 wrong = Profiles.WrongSignature.selector;

        Kind signedKind = it.kind;
        it.kind = Kind((uint256(kind) + 1) % 3);
        _send(ANA, it, signature, wrong);
        (it.kind, it.profileId) = (signedKind, 2);
        _send(BIA, it, signature, wrong);
        it.profileId = 1;

        profiles = Profiles(elsewhere);
        bytes memory foreign = _sign(it);
        profiles = here;
        _send(ANA, it, foreign, wrong);

        VM.chainId(chainId);
        _send(ANA, it, signature, wrong);
    }

    function test_every_value_is_signed() public {
        // For each kind, a bit for each of the changes below that touches one of its values.
        uint8[3] memory signed = [0xe3, 0x07, 0xff];
        for (uint8 kind = 0; kind < 3; ++kind) {
            for (uint8 field = 0; field < 8; ++field) {
                if (signed[kind] >> field & 1 == 0) continue;
                Request memory it = _any(kind);
                bytes memory signature = _sign(it);
                if (field == 0) ++it.randValue;
                if (field == 1) ++it.deadline;
                if (field == 2) it.values.subject = OWNER;
                if (field == 3) ++it.values.amount;
                if (field == 4) it.values.comment = "other";
                if (field == 5) it.values.metadata = "other";
                if (field == 6) it.values.service = "other";
                if (field == 7) it.values.account = "other";
                _send(ANA, it, signature, Profiles.WrongSignature.selector);
            }
        }
    }

    function test_an_account_moves_with_its_disputes() public {
        _submit(BIA, _request(Kind.Slash, 2, address(0), "7"), 0);
        Request memory first = _request(Kind.Attestation, 1, address(0), "7");
        _submit(ANA, first, 0);
        _submit(
            ANA, _request(Kind.Attestation, 1, address(0), "7"), Profiles.AlreadyAttested.selector
        );
        VM.assertEq(_standing(ANA).disputeCount, 1);
        VM.assertEq(profiles.profileIdOfAccount("x.co", "m7"), 0);

        VM.warp(START + 5);
        VM.expectEmit();
        emit Profiles.AttestationCreated(2, 1, "x.com", "7", "{}");
        _submit(BIA, _request(Kind.Attestation, 2, address(0), "7"), 0);
        _submit(ANA, first, Profiles.AlreadyUsed.selector);

        VM.assertEq(profiles.profileIdOfAccount("x.com", "7"), 2);
        VM.assertEq(_standing(ANA).attestations.length, 0);
        VM.assertEq(_standing(ANA).disputeCount, 0);
        VM.assertEq(_standing(BIA).disputeCount, 1);
        VM.assertEq(
            abi.encode(_standing(BIA).attestations[0]),
            abi.encode(Profiles.Attestation({service: "x.com", account: "7", at: START + 5}))
        );
    }

    function test_a_subject_is_the_only_target_and_needs_no_profile() public {
        _submit(ANA, _request(Kind.Attestation, 1, address(0), "7"), 0);
        Request memory it = _request(Kind.Slash, 2, WALLET, "7");
        VM.expectEmit();
        emit Profiles.SlashCreated(2, WALLET, it.values);
        _submit(BIA, it, 0);

        address[] memory wallets = new address[](3);
        (wallets[0], wallets[1]) = (ANA, WALLET);
        VM.assertEq(_standingAt(wallets, 0).disputeCount + _standingAt(wallets, 2).disputeCount, 0);
        VM.assertEq(_standingAt(wallets, 1).profileId, 0);
        VM.assertEq(
            abi.encode(_standingAt(wallets, 1).disputes[0]),
            abi.encode(
                Dispute({
                    authorProfileId: 2,
                    amount: it.values.amount,
                    comment: it.values.comment,
                    at: START
                })
            )
        );
    }

    function test_a_profile_holds_sixteen_addresses_and_sixteen_accounts() public {
        _fill();
        _submit(ANA, _any(0), Profiles.TooManyAccounts.selector);
        _submit(ANA, _any(1), Profiles.TooManyAddresses.selector);

        _submit(BIA, _request(Kind.Attestation, 2, address(0), "3"), 0);
        _submit(ANA, _any(0), 0);
    }

    function test_the_cost_of_a_standing_does_not_grow_with_its_disputes() public {
        _fill();
        uint256 cost = _costAfterDisputes(64);
        VM.assertLe(cost, 2_000_000);
        VM.assertLe(_costAfterDisputes(128), cost + 1000);
        VM.assertEq(_standing(ANA).disputeCount, 192);
    }

    function _any(uint8 kind) private returns (Request memory) {
        return _request(Kind(kind % 3), 1, WALLET, "1234567890");
    }

    function _fill() private {
        for (uint160 i = 0; i < 16; ++i) {
            _submit(ANA, _request(Kind.Attestation, 1, address(0), Strings.toString(i)), 0);
            if (i > 0) _submit(ANA, _request(Kind.Registration, 1, address(i), ""), 0);
        }
    }

    /// @dev Spread over a full profile, and ending in ten of the longest comment that the service
    /// authorises: 500 characters of four bytes.
    function _costAfterDisputes(uint160 more) private returns (uint256) {
        for (uint160 i = 0; i < more; ++i) {
            address subject = address(i % 32 < 16 ? i % 16 : 0);
            Request memory it = _request(Kind.Slash, 2, subject, Strings.toString(i % 16));
            if (i + 10 >= more) it.values.comment = string(new bytes(2000));
            _submit(BIA, it, 0);
        }
        VM.cool(address(profiles));
        address[] memory wallets = new address[](1);
        wallets[0] = ANA;
        (bool answered,) =
            address(profiles).staticcall(abi.encodeCall(profiles.standingOf, (wallets)));
        uint256 cost = VM.lastCallGas().gasTotalUsed;
        VM.assertTrue(answered);
        return cost;
    }
}

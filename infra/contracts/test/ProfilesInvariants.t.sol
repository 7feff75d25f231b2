// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";
import {Profiles} from "../src/Profiles.sol";
import {VM} from "./Harness.sol";
import {ProfilesClient} from "./ProfilesClient.sol";

/// @dev Acts at random for a few wallets and accounts, and keeps a model that answers by plain
/// search of everything that happened.
contract Members is ProfilesClient {
    uint8 private constant WALLETS = 5;
    uint8 private constant ACCOUNTS = 4;

    struct Slashed {
        address subject;
        uint8 account;
        uint256 amount;
    }

    uint256 private lastId;
    mapping(address wallet => uint256) private ids;
    uint256[ACCOUNTS] private holders;
    uint256[ACCOUNTS] private turns;
    Slashed[] private slashes;
    Request[] private used;
    address[] private callers;

    function create(uint8 who) external {
        address wallet = _wallet(who);
        if (ids[wallet] != 0) return;
        VM.prank(wallet);
        ids[wallet] = ++lastId;
        VM.assertEq(profiles.createProfile(), lastId);
    }

    function register(uint8 who, uint8 whom) external {
        address wallet = _wallet(whom);
        bytes4 refusal = ids[wallet] == 0 ? bytes4(0) : Profiles.AlreadyHasProfile.selector;
        if (_act(who, Kind.Registration, wallet, 0, refusal)) ids[wallet] = ids[_wallet(who)];
    }

    function attest(uint8 who, uint8 account) external {
        account %= ACCOUNTS;
        uint256 id = ids[_wallet(who)];
        bytes4 refusal = holders[account] == id ? Profiles.AlreadyAttested.selector : bytes4(0);
        if (_act(who, Kind.Attestation, address(0), account, refusal)) {
            (holders[account], turns[account]) = (id, used.length);
        }
    }

    function slash(uint8 who, uint8 whom, uint8 account) public {
        account %= ACCOUNTS;
        address subject = whom % 2 == 0 ? _wallet(whom) : address(0);
        if (!_act(who, Kind.Slash, subject, account, 0)) return;
        uint256 amount = used[used.length - 1].values.amount;
        slashes.push(Slashed({subject: subject, account: account, amount: amount}));
    }

    function slashTwice(uint8 who, uint8 whom, uint8 account) external {
        slash(who, whom, account);
        slash(who, account, whom);
    }

    function replay(uint256 which) external {
        if (used.length == 0) return;
        which %= used.length;
        _submit(callers[which], used[which], Profiles.AlreadyUsed.selector);
    }

    function compare() external view {
        for (uint8 who = 0; who < WALLETS; ++who) {
            address wallet = _wallet(who);
            Profiles.Standing memory standing = _standing(wallet);
            VM.assertEq(standing.profileId, ids[wallet]);
            _compareAttestations(standing);
            _compareDisputes(wallet, standing);
        }
    }

    function _compareAttestations(Profiles.Standing memory standing) private view {
        uint256 held = 0;
        for (uint8 account = 0; account < ACCOUNTS; ++account) {
            if (standing.profileId == 0 || holders[account] != standing.profileId) continue;
            ++held;
            uint256 older = 0;
            for (uint8 other = 0; other < ACCOUNTS; ++other) {
                if (holders[other] == holders[account] && turns[other] < turns[account]) ++older;
            }
            VM.assertEq(standing.attestations[older].account, Strings.toString(account));
        }
        VM.assertEq(standing.attestations.length, held);
    }

    function _compareDisputes(address wallet, Profiles.Standing memory standing) private view {
        uint256 found = 0;
        for (uint256 i = slashes.length; i > 0; --i) {
            Slashed memory it = slashes[i - 1];
            uint256 id = it.subject == address(0) ? holders[it.account] : ids[it.subject];
            if (it.subject != wallet && (id == 0 || id != ids[wallet])) continue;
            if (found < 10) VM.assertEq(standing.disputes[found].amount, it.amount);
            ++found;
        }
        VM.assertEq(standing.disputeCount, found);
        VM.assertEq(standing.disputes.length, found < 10 ? found : 10);
    }

    function _act(uint8 who, Kind kind, address wallet, uint8 account, bytes4 refusal)
        private
        returns (bool)
    {
        address caller = _wallet(who);
        if (ids[caller] == 0) refusal = Profiles.NotProfileAddress.selector;
        Request memory it = _request(kind, ids[caller], wallet, Strings.toString(account));
        _submit(caller, it, refusal);
        if (refusal != 0) return false;

        used.push(it);
        callers.push(caller);
        return true;
    }

    function _wallet(uint8 who) private pure returns (address) {
        return address(0xB000 + uint160(who % WALLETS));
    }
}

contract ProfilesInvariants {
    Members private members;

    function setUp() public {
        members = new Members();
    }

    function targetContracts() public view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(members);
    }

    function invariant_standings_match_their_model() public view {
        members.compare();
    }
}

// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {StolenWallets} from "../src/StolenWallets.sol";
import {VM} from "./Harness.sol";
import {Signing} from "./Signing.sol";
import {StolenWalletsClient} from "./StolenWalletsClient.sol";
import {PlainDelegate} from "./fixtures/PlainDelegate.sol";
import {ApprovalWallet} from "./fixtures/Wallets.sol";

contract StolenWalletsTest is StolenWalletsClient {
    uint256 private constant KEY = 0xA11CE;
    address private constant FORWARDER = address(0xF001);
    address private constant OTHER = address(0xF002);

    address private owner = VM.addr(KEY);

    function setUp() public {
        VM.warp(START);
    }

    function test_type_hashes_are_the_published_ones() public view {
        VM.assertEq(registry.ACKNOWLEDGEMENT_TYPEHASH(), ACKNOWLEDGEMENT);
        VM.assertEq(registry.REGISTRATION_TYPEHASH(), REGISTRATION);
    }

    function testFuzz_a_report_is_recorded_at_any_time_in_the_window(
        address forwarder,
        uint256 wait
    ) public {
        StolenWallets.Attempt memory attempt = _opened(KEY, forwarder);
        VM.assertEq(registry.nonces(owner), 1);
        VM.assertEq(registry.reportedAt(owner), 0);
        uint256 time = attempt.opensAt + wait % (attempt.closesAt - attempt.opensAt);
        VM.warp(time);

        VM.expectEmit();
        emit StolenWallets.Reported(owner, forwarder);
        _register(KEY, forwarder, attempt.nonce);

        VM.assertEq(registry.reportedAt(owner), time);
        VM.assertEq(abi.encode(_attempt(owner, forwarder)), abi.encode(0, 0, 0));
    }

    function test_windows_spread_over_their_whole_range() public {
        bool[4] memory graces;
        bool[4] memory lengths;
        for (uint256 i = 0; i < 64; ++i) {
            _nextBlock(START + i * 1 hours, bytes32(i));
            StolenWallets.Attempt memory attempt = _acknowledged(KEY, FORWARDER);
            // A value outside the range underflows or falls off the array.
            graces[(attempt.opensAt - (START + i * 1 hours) - 60) * 4 / 181] = true;
            lengths[uint256(attempt.closesAt - attempt.opensAt - 900) * 4 / 901] = true;
        }
        for (uint256 i = 0; i < 4; ++i) {
            VM.assertTrue(graces[i] && lengths[i]);
        }
    }

    function testFuzz_too_early_however_many_blocks_pass(uint256 early, uint32 blocks) public {
        uint256 opensAt = _acknowledged(KEY, FORWARDER).opensAt;
        VM.roll(block.number + blocks);
        VM.warp(opensAt - 1 - early % (opensAt - START));
        _expectNeitherStep(FORWARDER, 0, StolenWallets.TooEarly.selector);
    }

    function testFuzz_too_late(uint32 late, bool opened) public {
        StolenWallets.Attempt memory attempt =
            opened ? _opened(KEY, FORWARDER) : _acknowledged(KEY, FORWARDER);
        VM.warp(attempt.closesAt + late);
        _expectNeitherStep(FORWARDER, attempt.nonce, StolenWallets.TooLate.selector);
    }

    function test_the_window_is_opened_once_and_before_registering() public {
        VM.warp(_acknowledged(KEY, FORWARDER).closesAt - 1);
        VM.expectRevert(StolenWallets.NotOpened.selector);
        _register(KEY, FORWARDER, 0);

        _open(owner, FORWARDER);
        VM.expectRevert(StolenWallets.AlreadyOpened.selector);
        _open(owner, FORWARDER);
    }

    function test_a_signature_lasts_through_its_deadline() public {
        bytes memory signature =
            Signing.sign(KEY, _digest(ACKNOWLEDGEMENT, owner, address(this), 0, START));
        VM.warp(START + 1);
        VM.expectRevert(StolenWallets.DeadlinePassed.selector);
        registry.acknowledge(owner, START, signature);
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        registry.acknowledge(owner, START + 1, signature);
        VM.warp(START);
        registry.acknowledge(owner, START, signature);

        uint256 deadline = _attempt(owner, address(this)).opensAt;
        VM.warp(deadline);
        registry.open(owner);
        uint256 nonce = _attempt(owner, address(this)).nonce;
        signature = Signing.sign(KEY, _digest(REGISTRATION, owner, address(this), nonce, deadline));
        VM.warp(deadline + 1);
        VM.expectRevert(StolenWallets.DeadlinePassed.selector);
        registry.register(owner, deadline, signature);
        VM.warp(deadline);
        registry.register(owner, deadline, signature);
    }

    function testFuzz_another_forwarder_can_take_no_step(address stranger) public {
        VM.assume(stranger != FORWARDER);
        uint256 nonce = _opened(KEY, FORWARDER).nonce;
        _expectNeitherStep(stranger, nonce, StolenWallets.NoAttempt.selector);

        uint256 own = _opened(KEY, stranger).nonce;
        _expectBothRefused(
            stranger,
            _sign(ACKNOWLEDGEMENT, KEY, FORWARDER, 2),
            _sign(REGISTRATION, KEY, FORWARDER, own)
        );
    }

    function testFuzz_another_key_signs_for_nothing(uint128 key) public {
        VM.assume(key != 0 && key != KEY);
        (bytes32 first, bytes32 second) = _bothDigests();
        _expectBothRefused(FORWARDER, Signing.sign(key, first), Signing.sign(key, second));
    }

    function test_an_acknowledgement_works_once() public {
        VM.warp(_acknowledged(KEY, FORWARDER).closesAt);
        bytes memory signature = _sign(ACKNOWLEDGEMENT, KEY, FORWARDER, 0);
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        VM.prank(FORWARDER);
        registry.acknowledge(owner, NEVER, signature);
    }

    function testFuzz_no_replay_across_phases(bytes32 parentHash) public {
        _nextBlock(START, parentHash);
        uint256 nonce = _opened(KEY, FORWARDER).nonce;
        _expectBothRefused(
            FORWARDER,
            _sign(REGISTRATION, KEY, FORWARDER, 1),
            _sign(ACKNOWLEDGEMENT, KEY, FORWARDER, nonce)
        );
    }

    function testFuzz_no_replay_across_chains(uint32 chainId) public {
        VM.assume(chainId != block.chainid);
        (bytes32 first, bytes32 second) = _bothDigests();
        VM.chainId(chainId);
        _expectBothRefused(FORWARDER, Signing.sign(KEY, first), Signing.sign(KEY, second));
    }

    function testFuzz_no_replay_across_contracts(address elsewhere) public {
        StolenWallets here = registry;
        VM.assume(elsewhere != address(here));
        uint256 nonce = _opened(KEY, FORWARDER).nonce;
        registry = StolenWallets(elsewhere);
        bytes memory first = _sign(ACKNOWLEDGEMENT, KEY, FORWARDER, 1);
        bytes memory second = _sign(REGISTRATION, KEY, FORWARDER, nonce);
        registry = here;
        _expectBothRefused(FORWARDER, first, second);
    }

    function testFuzz_malleated_and_re_encoded_signatures_are_refused(bytes32 parentHash) public {
        _nextBlock(START, parentHash);
        (bytes32 first, bytes32 second) = _bothDigests();
        bytes[4] memory firsts = Signing.otherForms(KEY, first);
        bytes[4] memory laters = Signing.otherForms(KEY, second);
        for (uint256 i = 0; i < firsts.length; ++i) {
            _expectBothRefused(FORWARDER, firsts[i], laters[i]);
        }
    }

    function testFuzz_junk_reports_neither_the_zero_address_nor_a_precompile(
        uint8 low,
        bytes calldata junk
    ) public {
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        registry.acknowledge(address(uint160(low % 5)), NEVER, junk);
    }

    /// @dev The phisher rehearses the whole attempt, and gets everything right (the time, the block
    /// number, `prevrandao`) but the hash of a block that does not exist yet.
    function testFuzz_a_phisher_cannot_collect_both_signatures_at_once(
        bytes32 guessed,
        bytes32 actual
    ) public {
        VM.assume(guessed != actual);
        uint256 sitting = VM.snapshotState();
        _nextBlock(_acknowledged(KEY, FORWARDER).opensAt, guessed);
        _open(owner, FORWARDER);
        uint256[3] memory guesses = [0, 1, _attempt(owner, FORWARDER).nonce];
        VM.revertToState(sitting);

        _nextBlock(_acknowledged(KEY, FORWARDER).opensAt, actual);
        _open(owner, FORWARDER);
        for (uint256 i = 0; i < guesses.length; ++i) {
            VM.expectRevert(StolenWallets.WrongSignature.selector);
            _register(KEY, FORWARDER, guesses[i]);
        }
    }

    function test_a_new_attempt_waits_again_and_forgets_the_lapsed_nonce() public {
        StolenWallets.Attempt memory lapsed = _opened(KEY, FORWARDER);
        VM.warp(lapsed.closesAt);
        StolenWallets.Attempt memory fresh = _acknowledged(KEY, FORWARDER);
        _expectNeitherStep(FORWARDER, lapsed.nonce, StolenWallets.TooEarly.selector);

        VM.warp(fresh.opensAt);
        _open(owner, FORWARDER);
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        _register(KEY, FORWARDER, lapsed.nonce);
        _register(KEY, FORWARDER, _attempt(owner, FORWARDER).nonce);
    }

    function test_a_thief_with_the_key_cannot_disturb_an_attempt() public {
        StolenWallets.Attempt memory attempt = _opened(KEY, FORWARDER);
        _opened(KEY, OTHER);
        _acknowledged(KEY, FORWARDER);

        VM.assertEq(abi.encode(_attempt(owner, FORWARDER)), abi.encode(attempt));
        _register(KEY, FORWARDER, attempt.nonce);
    }

    function test_a_report_is_final() public {
        uint256 nonce = _opened(KEY, OTHER).nonce;
        _register(KEY, FORWARDER, _opened(KEY, FORWARDER).nonce);

        _expectNeitherStep(FORWARDER, nonce, StolenWallets.AlreadyReported.selector);
        _expectNeitherStep(OTHER, nonce, StolenWallets.AlreadyReported.selector);
        bytes memory signature = _sign(ACKNOWLEDGEMENT, KEY, address(this), 2);
        VM.expectRevert(StolenWallets.AlreadyReported.selector);
        registry.acknowledge(owner, NEVER, signature);
    }

    function test_a_key_counts_even_when_its_account_has_code() public {
        VM.etch(owner, abi.encodePacked(hex"ef0100", new PlainDelegate()));
        _register(KEY, FORWARDER, _opened(KEY, FORWARDER).nonce);
        VM.assertEq(registry.count(), 1);
    }

    function test_a_contract_wallet_reports_itself() public {
        ApprovalWallet wallet = new ApprovalWallet();
        owner = address(wallet);
        wallet.approve(_digest(ACKNOWLEDGEMENT, owner, address(this), 0, NEVER), "first");
        registry.acknowledge(owner, NEVER, "first");
        VM.warp(_attempt(owner, address(this)).opensAt);
        registry.open(owner);
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        registry.register(owner, NEVER, "first");

        uint256 nonce = _attempt(owner, address(this)).nonce;
        wallet.approve(_digest(REGISTRATION, owner, address(this), nonce, NEVER), "second");
        registry.register(owner, NEVER, "second");
        VM.assertGt(registry.reportedAt(owner), START);
    }

    function test_reports_are_read_in_pages_and_by_wallet() public {
        address[] memory wallets = new address[](4);
        uint64[] memory times = new uint64[](4);
        for (uint256 i = 0; i < 3; ++i) {
            StolenWallets.Attempt memory attempt = _opened(KEY + i, FORWARDER);
            _register(KEY + i, FORWARDER, attempt.nonce);
            (wallets[i], times[i]) = (VM.addr(KEY + i), attempt.opensAt);
        }
        wallets[3] = OTHER;
        VM.assertEq(abi.encode(registry.reportedAtEach(wallets)), abi.encode(times));

        uint256[3][6] memory pages = [
            [0, NEVER, 3],
            [uint256(1), 1, 1],
            [1, NEVER, 2],
            [uint256(0), 0, 0],
            [uint256(3), 1, 0],
            [NEVER, NEVER, 0]
        ];
        for (uint256 p = 0; p < pages.length; ++p) {
            (address[] memory found, uint64[] memory when) =
                registry.reports(pages[p][0], pages[p][1]);
            VM.assertEq(found.length, pages[p][2]);
            VM.assertEq(when.length, pages[p][2]);
            for (uint256 i = 0; i < found.length; ++i) {
                VM.assertEq(found[i], wallets[pages[p][0] + i]);
                VM.assertEq(when[i], times[pages[p][0] + i]);
            }
        }
    }

    function _acknowledged(uint256 key, address forwarder)
        private
        returns (StolenWallets.Attempt memory)
    {
        address wallet = VM.addr(key);
        bytes memory signature = _sign(ACKNOWLEDGEMENT, key, forwarder, registry.nonces(wallet));
        VM.prank(forwarder);
        registry.acknowledge(wallet, NEVER, signature);
        return _attempt(wallet, forwarder);
    }

    function _opened(uint256 key, address forwarder)
        private
        returns (StolenWallets.Attempt memory)
    {
        VM.warp(_acknowledged(key, forwarder).opensAt);
        _open(VM.addr(key), forwarder);
        return _attempt(VM.addr(key), forwarder);
    }

    function _open(address wallet, address forwarder) private {
        VM.prank(forwarder);
        registry.open(wallet);
    }

    function _register(uint256 key, address forwarder, uint256 nonce) private {
        (address wallet, bytes memory signature) =
            (VM.addr(key), _sign(REGISTRATION, key, forwarder, nonce));
        VM.prank(forwarder);
        registry.register(wallet, NEVER, signature);
    }

    /// @dev Opens an attempt, after which a signature of either digest would be accepted.
    function _bothDigests() private returns (bytes32 first, bytes32 second) {
        uint256 nonce = _opened(KEY, FORWARDER).nonce;
        first = _digest(ACKNOWLEDGEMENT, owner, FORWARDER, 1, NEVER);
        second = _digest(REGISTRATION, owner, FORWARDER, nonce, NEVER);
    }

    function _expectBothRefused(address forwarder, bytes memory first, bytes memory second)
        private
    {
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        VM.prank(forwarder);
        registry.acknowledge(owner, NEVER, first);
        VM.expectRevert(StolenWallets.WrongSignature.selector);
        VM.prank(forwarder);
        registry.register(owner, NEVER, second);
    }

    function _expectNeitherStep(address forwarder, uint256 nonce, bytes4 refusal) private {
        VM.expectRevert(refusal);
        _open(owner, forwarder);
        VM.expectRevert(refusal);
        _register(KEY, forwarder, nonce);
    }
}

// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Nonces} from "@openzeppelin/contracts/utils/Nonces.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Signatures} from "./Signatures.sol";

/// @title The stolen-wallet registry
/// @notice A wallet reports itself stolen, for good, with two signatures that cannot be given in
/// one sitting. The forwarder, whom both signatures name, pays for `acknowledge`, `open` and
/// `register`, so the wallet needs no funds. Nobody owns this contract or can undo a report.
/// @dev Times are block timestamps in Unix seconds, because the length of a block varies by chain.
contract StolenWallets is EIP712, Nonces {
    struct Attempt {
        uint64 opensAt;
        uint64 closesAt;
        uint256 nonce;
    }

    bytes32 public constant ACKNOWLEDGEMENT_TYPEHASH = keccak256(
        "AcknowledgementOfRegistry(address owner,address forwarder,uint256 nonce,uint256 deadline)"
    );
    bytes32 public constant REGISTRATION_TYPEHASH =
        keccak256("Registration(address owner,address forwarder,uint256 nonce,uint256 deadline)");

    uint256 private constant SHORTEST_GRACE = 60 seconds;
    uint256 private constant LONGEST_GRACE = 240 seconds;
    uint256 private constant SHORTEST_WINDOW = 15 minutes;
    uint256 private constant LONGEST_WINDOW = 30 minutes;

    /// @notice A forwarder's latest attempt, or zeros. Its window includes `opensAt` and excludes
    /// `closesAt`; its `nonce` is 0 until it is opened. A lapsed attempt stays until replaced.
    /// @dev Kept per forwarder, so that a thief who also has the key cannot displace the owner's.
    mapping(address owner => mapping(address forwarder => Attempt)) public attemptOf;

    /// @notice When a wallet was reported, or 0 if it never was.
    mapping(address wallet => uint64 time) public reportedAt;

    address[] private _reported;

    /// @notice The owner declared the intent to report, and this is the forwarder's window.
    event Acknowledged(
        address indexed owner, address indexed forwarder, uint64 opensAt, uint64 closesAt
    );

    /// @notice The registration must be signed over this nonce.
    event Opened(address indexed owner, address indexed forwarder, uint256 nonce);

    /// @notice The wallet is stolen, by its own word.
    event Reported(address indexed owner, address indexed forwarder);

    /// @notice The signature's deadline lies before this block.
    error DeadlinePassed();

    /// @notice The owner did not sign this step for this caller, nonce and deadline.
    error WrongSignature();

    /// @notice The wallet was reported before.
    error AlreadyReported();

    /// @notice The caller has handed in no acknowledgement for this wallet.
    error NoAttempt();

    /// @notice The grace period is still running.
    error TooEarly();

    /// @notice The window has closed; start again with a new acknowledgement.
    error TooLate();

    /// @notice `open` must come first.
    error NotOpened();

    /// @notice The nonce is fixed already.
    error AlreadyOpened();

    constructor() EIP712("StolenWalletRegistry", "4") {}

    /// @notice Hands in the first signature, over `nonces(owner)`, and starts the grace period.
    /// If the caller's earlier attempt has not lapsed, that one goes on unchanged.
    function acknowledge(address owner, uint256 deadline, bytes calldata signature) external {
        if (reportedAt[owner] != 0) revert AlreadyReported();
        uint256 nonce = _useNonce(owner);
        _checkSignature(ACKNOWLEDGEMENT_TYPEHASH, owner, nonce, deadline, signature);

        // A thief can act through the same forwarder, when that is the wallet itself or a public
        // relayer, and would otherwise restart the wait for ever.
        Attempt storage attempt = attemptOf[owner][msg.sender];
        if (block.timestamp >= attempt.closesAt) {
            uint256 draw = _draw(owner, nonce);
            uint256 opensAt = block.timestamp + _between(SHORTEST_GRACE, LONGEST_GRACE, draw);
            uint256 closesAt = opensAt + _between(SHORTEST_WINDOW, LONGEST_WINDOW, draw >> 128);
            attempt.opensAt = SafeCast.toUint64(opensAt);
            attempt.closesAt = SafeCast.toUint64(closesAt);
            attempt.nonce = 0;
        }
        emit Acknowledged(owner, msg.sender, attempt.opensAt, attempt.closesAt);
    }

    /// @notice Fixes the nonce of the second signature, once the grace period has passed.
    /// @dev A call of its own, because the nonce must neither exist earlier nor change later: on
    /// Base `prevrandao` repeats over several blocks, and `blockhash` forgets a block long before
    /// the window closes.
    function open(address owner) external {
        Attempt storage attempt = _attemptInWindow(owner);
        if (attempt.nonce != 0) revert AlreadyOpened();

        // Zero stands for "not opened".
        uint256 nonce = Math.max(_draw(owner, attempt.opensAt), 1);
        attempt.nonce = nonce;
        emit Opened(owner, msg.sender, nonce);
    }

    /// @notice Hands in the second signature, over the attempt's nonce, and records the report.
    function register(address owner, uint256 deadline, bytes calldata signature) external {
        uint256 nonce = _attemptInWindow(owner).nonce;
        if (nonce == 0) revert NotOpened();
        _checkSignature(REGISTRATION_TYPEHASH, owner, nonce, deadline, signature);

        delete attemptOf[owner][msg.sender];
        reportedAt[owner] = SafeCast.toUint64(block.timestamp);
        _reported.push(owner);
        emit Reported(owner, msg.sender);
    }

    /// @notice `reportedAt` for each wallet, in the order given.
    function reportedAtEach(address[] calldata wallets)
        external
        view
        returns (uint64[] memory times)
    {
        times = new uint64[](wallets.length);
        for (uint256 i = 0; i < wallets.length; ++i) {
            times[i] = reportedAt[wallets[i]];
        }
    }

    /// @notice How many wallets have been reported.
    function count() external view returns (uint256) {
        return _reported.length;
    }

    /// @notice Up to `limit` reports, oldest first, after skipping `from`.
    /// @dev Lets a follower catch up from storage, because nodes prune logs and limit their range.
    function reports(uint256 from, uint256 limit)
        external
        view
        returns (address[] memory wallets, uint64[] memory times)
    {
        uint256 length = Math.min(limit, Math.saturatingSub(_reported.length, from));
        wallets = new address[](length);
        times = new uint64[](length);
        for (uint256 i = 0; i < length; ++i) {
            wallets[i] = _reported[from + i];
            times[i] = reportedAt[wallets[i]];
        }
    }

    function _attemptInWindow(address owner) private view returns (Attempt storage attempt) {
        if (reportedAt[owner] != 0) revert AlreadyReported();

        attempt = attemptOf[owner][msg.sender];
        if (attempt.closesAt == 0) revert NoAttempt();
        if (block.timestamp < attempt.opensAt) revert TooEarly();
        if (block.timestamp >= attempt.closesAt) revert TooLate();
    }

    function _checkSignature(
        bytes32 typeHash,
        address owner,
        uint256 nonce,
        uint256 deadline,
        bytes calldata signature
    ) private view {
        if (block.timestamp > deadline) revert DeadlinePassed();

        bytes32 message = keccak256(abi.encode(typeHash, owner, msg.sender, nonce, deadline));
        if (!Signatures.signed(owner, _hashTypedDataV4(message), signature)) {
            revert WrongSignature();
        }
    }

    /// @dev Unknown until the parent block exists. A caller can choose among blocks, which gains
    /// at most the shortest grace period, and never a nonce that was signed beforehand.
    function _draw(address owner, uint256 salt) private view returns (uint256) {
        bytes memory chain =
            abi.encode(blockhash(block.number - 1), block.prevrandao, block.timestamp);
        return uint256(keccak256(abi.encode(chain, _domainSeparatorV4(), owner, msg.sender, salt)));
    }

    function _between(uint256 least, uint256 most, uint256 draw) private pure returns (uint256) {
        return least + draw % (most - least + 1);
    }
}

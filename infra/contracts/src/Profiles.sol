// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Dispute, Disputes} from "./Disputes.sol";
import {Signatures} from "./Signatures.sol";

/// @title Signers' public profiles
/// @notice Ties wallets and outside accounts to a profile, and records disputes against either.
/// Each such change needs both a call from an address of the profile and an authorisation signed
/// by the service. No funds move, and no dispute can be removed.
contract Profiles is Ownable2Step, EIP712 {
    using Disputes for Disputes.Log;

    /// @notice Aimed at `subject`, or at the account if `subject` is zero.
    struct Slash {
        address subject;
        uint256 amount;
        string comment;
        string metadata;
        string service;
        string account;
    }

    struct Attestation {
        string service;
        string account;
        uint64 at;
    }

    /// @notice Attestations come oldest first, and disputes newest first.
    struct Standing {
        uint256 profileId;
        Attestation[] attestations;
        uint256 disputeCount;
        Dispute[] disputes;
    }

    struct Profile {
        address[] wallets;
        bytes32[] accounts;
    }

    bytes32 public constant CREATE_ATTESTATION_TYPEHASH = keccak256(
        "CreateAttestation(uint256 profileId,uint256 randValue,uint256 deadline,"
        "string service,string account,string evidence)"
    );
    bytes32 public constant REGISTER_ADDRESS_TYPEHASH = keccak256(
        "RegisterAddress(uint256 profileId,uint256 randValue,uint256 deadline,address wallet)"
    );
    bytes32 public constant CREATE_SLASH_TYPEHASH = keccak256(
        "CreateSlash(uint256 profileId,uint256 randValue,uint256 deadline,"
        "address subject,uint256 amount,string comment,string metadata,string service,string account)"
    );

    // These bound the cost of `standingOf`, given that the authoriser limits the length of texts.
    uint256 private constant MOST_ADDRESSES = 16;
    uint256 private constant MOST_ACCOUNTS = 16;
    uint256 private constant MOST_DISPUTES_SHOWN = 10;

    /// @notice The service's key, which signs authorisations.
    address public authoriser;

    /// @notice The profile that an address belongs to, or 0.
    mapping(address wallet => uint256 profileId) public profileIdOf;

    uint256 private _lastProfileId;
    mapping(uint256 profileId => Profile) private _profiles;
    mapping(bytes32 accountKey => uint256 profileId) private _holders;
    mapping(bytes32 accountKey => Attestation) private _attestations;
    mapping(bytes32 digest => bool) private _used;
    Disputes.Log private _disputes;

    /// @notice From now on, only this key's authorisations count.
    event AuthoriserSet(address indexed authoriser);

    /// @notice A profile was created, with `wallet` as its first address.
    event ProfileCreated(uint256 indexed profileId, address indexed wallet);

    /// @notice A further address may act for the profile.
    event AddressRegistered(uint256 indexed profileId, address indexed wallet);

    /// @notice The account belongs to the profile, and no longer to `formerProfileId` (0 if new).
    event AttestationCreated(
        uint256 indexed profileId,
        uint256 indexed formerProfileId,
        string service,
        string account,
        string evidence
    );

    /// @notice A dispute was recorded.
    event SlashCreated(uint256 indexed authorProfileId, address indexed subject, Slash slash);

    /// @notice The caller is not an address of the profile.
    error NotProfileAddress();

    /// @notice The authorisation's deadline lies before this block.
    error DeadlinePassed();

    /// @notice The authoriser did not sign exactly these values.
    error WrongSignature();

    /// @notice The authorisation was used before.
    error AlreadyUsed();

    /// @notice The address belongs to a profile already.
    error AlreadyHasProfile();

    /// @notice The account belongs to this profile already.
    error AlreadyAttested();

    /// @notice The profile has as many addresses as it may.
    error TooManyAddresses();

    /// @notice The profile has as many accounts as it may.
    error TooManyAccounts();

    /// @notice The service or the account is empty.
    error EmptyAccount();

    /// @notice The wallet or the authoriser is the zero address, which points to a missing value.
    error ZeroAddress();

    /// @notice Ownership can be transferred but not given up.
    error RenouncingDisabled();

    /// @param initialOwner Can replace the authoriser, and nothing else.
    /// @param initialAuthoriser The service's key.
    constructor(address initialOwner, address initialAuthoriser)
        Ownable(initialOwner)
        EIP712("RubricaProfiles", "1")
    {
        _setAuthoriser(initialAuthoriser);
    }

    /// @notice Replaces the service's key, which voids the old one's unused authorisations.
    function setAuthoriser(address newAuthoriser) external onlyOwner {
        _setAuthoriser(newAuthoriser);
    }

    /// @notice Creates a profile for the caller, who must have none. Ids count up from 1.
    function createProfile() external returns (uint256 id) {
        id = ++_lastProfileId;
        _addWallet(id, msg.sender);
        emit ProfileCreated(id, msg.sender);
    }

    /// @notice Links an outside account to the profile, taking it from any other that has it.
    function createAttestation(
        uint256 profileId,
        uint256 randValue,
        uint256 deadline,
        string memory service,
        string memory account,
        string memory evidence,
        bytes calldata signature
    ) external {
        bytes memory fields = abi.encode(_hash(service), _hash(account), _hash(evidence));
        _consume(CREATE_ATTESTATION_TYPEHASH, profileId, randValue, deadline, fields, signature);

        uint256 formerProfileId = _addAccount(profileId, service, account);
        emit AttestationCreated(profileId, formerProfileId, service, account, evidence);
    }

    /// @notice Adds a wallet that has no profile to this one, for good.
    function registerAddress(
        uint256 profileId,
        uint256 randValue,
        uint256 deadline,
        address wallet,
        bytes calldata signature
    ) external {
        bytes memory fields = abi.encode(wallet);
        _consume(REGISTER_ADDRESS_TYPEHASH, profileId, randValue, deadline, fields, signature);

        _addWallet(profileId, wallet);
        emit AddressRegistered(profileId, wallet);
    }

    /// @notice Records the profile's dispute with a wallet or an account, which needs no profile.
    function createSlash(
        uint256 profileId,
        uint256 randValue,
        uint256 deadline,
        Slash memory slash,
        bytes calldata signature
    ) external {
        _consume(CREATE_SLASH_TYPEHASH, profileId, randValue, deadline, _fields(slash), signature);

        bytes32 target = slash.subject != address(0)
            ? _walletKey(slash.subject)
            : _checkedAccountKey(slash.service, slash.account);
        _disputes.add(
            target,
            Dispute({
                authorProfileId: profileId,
                amount: slash.amount,
                comment: slash.comment,
                at: SafeCast.toUint64(block.timestamp)
            })
        );
        emit SlashCreated(profileId, slash.subject, slash);
    }

    /// @notice The profile that an account belongs to, or 0. Texts are compared byte for byte.
    function profileIdOfAccount(string calldata service, string calldata account)
        external
        view
        returns (uint256)
    {
        return _holders[_accountKey(service, account)];
    }

    /// @notice For each wallet, its profile's attestations, and the disputes against the wallet,
    /// the profile's other addresses and its accounts: how many there are, and the newest ten.
    function standingOf(address[] calldata wallets)
        external
        view
        returns (Standing[] memory standings)
    {
        standings = new Standing[](wallets.length);
        for (uint256 i = 0; i < wallets.length; ++i) {
            standings[i] = _standing(wallets[i]);
        }
    }

    /// @notice Always reverts: without an owner, a leaked key could never be replaced.
    function renounceOwnership() public pure override {
        revert RenouncingDisabled();
    }

    function _setAuthoriser(address newAuthoriser) private {
        if (newAuthoriser == address(0)) revert ZeroAddress();

        authoriser = newAuthoriser;
        emit AuthoriserSet(newAuthoriser);
    }

    /// @dev Every type starts with the same three members, and `fields` encodes the rest. Use is
    /// keyed by the digest, because one message has many valid signatures.
    function _consume(
        bytes32 typeHash,
        uint256 profileId,
        uint256 randValue,
        uint256 deadline,
        bytes memory fields,
        bytes calldata signature
    ) private {
        if (profileId == 0 || profileIdOf[msg.sender] != profileId) {
            revert NotProfileAddress();
        }
        if (block.timestamp > deadline) revert DeadlinePassed();

        bytes32 digest = _hashTypedDataV4(
            keccak256(bytes.concat(abi.encode(typeHash, profileId, randValue, deadline), fields))
        );
        if (_used[digest]) revert AlreadyUsed();
        if (!Signatures.signed(authoriser, digest, signature)) revert WrongSignature();
        _used[digest] = true;
    }

    function _addWallet(uint256 profileId, address wallet) private {
        if (wallet == address(0)) revert ZeroAddress();
        if (profileIdOf[wallet] != 0) revert AlreadyHasProfile();
        address[] storage wallets = _profiles[profileId].wallets;
        if (wallets.length == MOST_ADDRESSES) revert TooManyAddresses();

        profileIdOf[wallet] = profileId;
        wallets.push(wallet);
    }

    function _addAccount(uint256 profileId, string memory service, string memory account)
        private
        returns (uint256 formerProfileId)
    {
        bytes32 key = _checkedAccountKey(service, account);
        formerProfileId = _holders[key];
        if (formerProfileId == profileId) revert AlreadyAttested();
        bytes32[] storage accounts = _profiles[profileId].accounts;
        if (accounts.length == MOST_ACCOUNTS) revert TooManyAccounts();

        if (formerProfileId != 0) _remove(_profiles[formerProfileId].accounts, key);
        accounts.push(key);
        _holders[key] = profileId;
        _attestations[key] = Attestation({
            service: service, account: account, at: SafeCast.toUint64(block.timestamp)
        });
    }

    /// @dev Keeps the order of the rest. `key` must be present.
    function _remove(bytes32[] storage keys, bytes32 key) private {
        uint256 i = 0;
        while (keys[i] != key) ++i;
        for (; i + 1 < keys.length; ++i) {
            keys[i] = keys[i + 1];
        }
        keys.pop();
    }

    function _standing(address wallet) private view returns (Standing memory standing) {
        standing.profileId = profileIdOf[wallet];
        Profile memory profile = _profiles[standing.profileId];
        if (standing.profileId == 0) {
            profile.wallets = new address[](1);
            profile.wallets[0] = wallet;
        }

        bytes32[] memory targets = new bytes32[](profile.accounts.length + profile.wallets.length);
        standing.attestations = new Attestation[](profile.accounts.length);
        for (uint256 i = 0; i < profile.accounts.length; ++i) {
            targets[i] = profile.accounts[i];
            standing.attestations[i] = _attestations[profile.accounts[i]];
        }
        for (uint256 i = 0; i < profile.wallets.length; ++i) {
            targets[profile.accounts.length + i] = _walletKey(profile.wallets[i]);
        }
        (standing.disputeCount, standing.disputes) = _disputes.newest(targets, MOST_DISPUTES_SHOWN);
    }

    function _fields(Slash memory slash) private pure returns (bytes memory) {
        return abi.encode(
            slash.subject,
            slash.amount,
            _hash(slash.comment),
            _hash(slash.metadata),
            _hash(slash.service),
            _hash(slash.account)
        );
    }

    function _checkedAccountKey(string memory service, string memory account)
        private
        pure
        returns (bytes32)
    {
        if (bytes(service).length == 0 || bytes(account).length == 0) revert EmptyAccount();
        return _accountKey(service, account);
    }

    function _accountKey(string memory service, string memory account)
        private
        pure
        returns (bytes32)
    {
        return keccak256(abi.encode(service, account));
    }

    function _walletKey(address wallet) private pure returns (bytes32) {
        return keccak256(abi.encode(wallet));
    }

    function _hash(string memory text) private pure returns (bytes32) {
        return keccak256(bytes(text));
    }
}

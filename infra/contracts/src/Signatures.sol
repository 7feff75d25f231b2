// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";

/// @title Whether a key or a contract wallet signed a digest
library Signatures {
    /// @dev A key's signature is 65 bytes, with a low `s` and a `v` of 27 or 28. Recovery comes
    /// first because an EIP-7702 account has both code and a key: `SignatureChecker` would ask only
    /// the code, which a thief can replace.
    function signed(address signer, bytes32 digest, bytes calldata signature)
        internal
        view
        returns (bool)
    {
        (address recovered, ECDSA.RecoverError fault,) = ECDSA.tryRecoverCalldata(digest, signature);
        if (fault == ECDSA.RecoverError.NoError && recovered == signer) return true;

        return SignatureChecker.isValidERC1271SignatureNowCalldata(signer, digest, signature);
    }
}

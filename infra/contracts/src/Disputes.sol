// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

struct Dispute {
    uint256 authorProfileId;
    uint256 amount;
    string comment;
    uint64 at;
}

/// @title A log of disputes that can be read by target, newest first
/// @dev Filed under the target and not under its profile, so that a dispute follows a wallet that
/// joins a profile later, and an account that moves.
library Disputes {
    struct Log {
        Dispute[] entries;
        mapping(bytes32 target => uint256[] positions) against;
    }

    function add(Log storage log, bytes32 target, Dispute memory dispute) internal {
        log.against[target].push(log.entries.length);
        log.entries.push(dispute);
    }

    /// @dev Merges the targets' lists from their ends, so the cost does not grow with their
    /// lengths. No target may be given twice.
    function newest(Log storage log, bytes32[] memory targets, uint256 limit)
        internal
        view
        returns (uint256 total, Dispute[] memory found)
    {
        uint256[] memory unread = new uint256[](targets.length);
        uint256[] memory heads = new uint256[](targets.length);
        for (uint256 i = 0; i < targets.length; ++i) {
            unread[i] = log.against[targets[i]].length;
            heads[i] = _head(log.against[targets[i]], unread[i]);
            total += unread[i];
        }

        found = new Dispute[](Math.min(total, limit));
        for (uint256 n = 0; n < found.length; ++n) {
            uint256 latest = _indexOfGreatest(heads);
            found[n] = log.entries[heads[latest] - 1];
            heads[latest] = _head(log.against[targets[latest]], --unread[latest]);
        }
    }

    /// @dev One more than the newest unread position, which leaves 0 for "none".
    function _head(uint256[] storage positions, uint256 unread) private view returns (uint256) {
        return unread == 0 ? 0 : positions[unread - 1] + 1;
    }

    function _indexOfGreatest(uint256[] memory values) private pure returns (uint256 index) {
        for (uint256 i = 1; i < values.length; ++i) {
            if (values[i] > values[index]) index = i;
        }
    }
}

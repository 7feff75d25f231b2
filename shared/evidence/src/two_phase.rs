//! Signing in two phases: an intent, and after a wait a confirmation that covers a challenge. Each has an EIP-712
//! type of its own, so neither serves as the other or as a plain signature.

use std::time::Duration;

use alloy_primitives::{B256, U256};
use alloy_sol_types::{SolStruct, sol};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    SignerId, Timestamp,
    canonical::Digest,
    eip712::{Domain, SignedMessage, TypedData},
    signature::{BlockRef, SignatureBytes},
};

pub const SHORTEST_WAIT: Duration = Duration::from_secs(60);

sol! {
    struct SigningIntent {
        bytes32 documentHash;
        string documentId;
        uint256 timestamp;
        string signerRole;
    }

    struct SigningConfirmation {
        bytes32 documentHash;
        string documentId;
        uint256 timestamp;
        string signerRole;
        bytes32 challenge;
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Intent,
    Confirmation { challenge: B256 },
}

impl Phase {
    /// The 32 bytes that the wallet's signature covers.
    pub fn digest(self, message: &SignedMessage, domain: &Domain) -> B256 {
        let (hash, id, role) =
            (message.document_hash.0, message.document_id.to_string(), message.signer_role.to_string());
        let timestamp = U256::from(message.timestamp);
        match self {
            Self::Intent => {
                domain.digest(&SigningIntent { documentHash: hash, documentId: id, timestamp, signerRole: role })
            }
            Self::Confirmation { challenge } => domain.digest(&SigningConfirmation {
                documentHash: hash,
                documentId: id,
                timestamp,
                signerRole: role,
                challenge,
            }),
        }
    }

    /// `plain` with this phase's type. A confirmation's message also needs its challenge.
    pub fn typed(self, mut plain: TypedData) -> TypedData {
        let mut fields = plain.types[&plain.primary_type].as_array().cloned().unwrap_or_default();
        fields.extend((self != Self::Intent).then(|| json!({ "name": "challenge", "type": "bytes32" })));
        let name = if self == Self::Intent { SigningIntent::NAME } else { SigningConfirmation::NAME };
        TypedData {
            types: json!({ "EIP712Domain": plain.types["EIP712Domain"].take(), name: fields }),
            primary_type: name.into(),
            ..plain
        }
    }
}

/// The first phase, as it is recorded.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Intent {
    pub signer_id: SignerId,
    pub signature: SignatureBytes,
    pub signed_message: SignedMessage,
    /// Where a contract wallet accepted it.
    pub block: Option<BlockRef>,
    pub opens_at: Timestamp,
    pub closes_at: Timestamp,
    /// The SHA-256 of the challenge's 32 bytes, which nobody is told before `opens_at`.
    pub challenge_hash: Digest,
}

impl Intent {
    /// Whether a confirmation of `message` with `challenge`, arriving `at`, completes this intent.
    pub fn is_completed_by(&self, message: &SignedMessage, challenge: B256, at: Timestamp) -> bool {
        (self.opens_at..self.closes_at).contains(&at)
            && Digest::of_bytes(challenge) == self.challenge_hash
            && message.document_hash == self.signed_message.document_hash
    }
}

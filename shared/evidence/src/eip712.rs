//! What a wallet signs.

use alloy_primitives::{B256, U256};
use alloy_sol_types::{Eip712Domain, SolStruct, sol};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::{DocumentHash, DocumentId, SignerRole, WalletAddress, values::lenient_integer};

sol! {
    struct DocumentSignature {
        bytes32 documentHash;
        string documentId;
        uint256 timestamp;
        string signerRole;
    }
}

/// The EIP-712 domain. A document keeps the one that it was created under.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Domain {
    pub name: String,
    pub version: String,
    pub chain_id: u64,
    /// The registry in which the document is anchored.
    pub verifying_contract: WalletAddress,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SignedMessage {
    pub document_hash: DocumentHash,
    pub document_id: DocumentId,
    /// Unix time in seconds.
    #[serde(deserialize_with = "lenient_integer")]
    pub timestamp: u64,
    pub signer_role: SignerRole,
}

impl SignedMessage {
    /// The 32 bytes that the wallet's signature covers.
    pub fn digest(&self, domain: &Domain) -> B256 {
        let message = DocumentSignature {
            documentHash: self.document_hash.0,
            documentId: self.document_id.to_string(),
            timestamp: U256::from(self.timestamp),
            signerRole: self.signer_role.to_string(),
        };
        domain.digest(&message)
    }
}

impl Domain {
    /// The 32 bytes that a wallet signs for `message`.
    pub fn digest(&self, message: &impl SolStruct) -> B256 {
        message.eip712_signing_hash(&Eip712Domain::new(
            Some(self.name.clone().into()),
            Some(self.version.clone().into()),
            Some(U256::from(self.chain_id)),
            Some(self.verifying_contract.0),
            None,
        ))
    }
}

/// The argument of `eth_signTypedData_v4`.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TypedData {
    pub domain: Domain,
    /// Includes `EIP712Domain`, without which some wallets sign over an empty domain. With ethers, remove it.
    #[schema(value_type = Object)]
    pub types: Value,
    pub primary_type: String,
    pub message: SignedMessage,
}

impl TypedData {
    pub fn new(domain: Domain, message: SignedMessage) -> Self {
        let types = json!({
            "EIP712Domain": [
                { "name": "name", "type": "string" },
                { "name": "version", "type": "string" },
                { "name": "chainId", "type": "uint256" },
                { "name": "verifyingContract", "type": "address" },
            ],
            "DocumentSignature": [
                { "name": "documentHash", "type": "bytes32" },
                { "name": "documentId", "type": "string" },
                { "name": "timestamp", "type": "uint256" },
                { "name": "signerRole", "type": "string" },
            ],
        });
        Self { domain, types, primary_type: DocumentSignature::NAME.to_owned(), message }
    }
}

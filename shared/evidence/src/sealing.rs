//! What a signer signs when they seal their own copy of a document that the service never saw.

use alloy_primitives::B256;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{
    DocumentHash, DocumentId, Invalid, SignerId,
    eip712::Domain,
    event::Head,
    named_enum,
    signature::{BlockRef, SignatureBytes},
};

mod typed {
    alloy_sol_types::sol! {
        struct PdfSeal {
            string documentId;
            bytes32 byteRangeDigest;
        }

        struct FinalFile {
            bytes32 documentHash;
            string documentId;
            bytes32 finalHash;
            bytes32 auditHead;
        }
    }
}

named_enum!(
    /// In whose name a seal is: the signer's, or that of the organisation that runs the service.
    SealKind, Invalid::Kind, { Signer = "SIGNER", Platform = "PLATFORM" }
);

/// What a wallet signs to ask for a seal. A link alone must not get one in its owner's name.
pub fn seal_request(domain: &Domain, document: DocumentId, byte_range_digest: DocumentHash) -> B256 {
    domain.digest(&typed::PdfSeal { documentId: document.to_string(), byteRangeDigest: byte_range_digest.0 })
}

/// A signer's word for the hash of their finished file, and for the events so far.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FinalFile {
    pub signer_id: SignerId,
    pub final_hash: DocumentHash,
    pub audit_head: Head,
    /// By the wallet, or r and s by the key that signed the payload.
    pub signature: SignatureBytes,
    /// Where a contract wallet accepted it.
    pub block: Option<BlockRef>,
}

impl FinalFile {
    /// What a wallet signs.
    pub fn digest(&self, domain: &Domain, document: DocumentId, hash: DocumentHash) -> B256 {
        let (final_hash, head) = (self.final_hash.0, self.audit_head.hash.0);
        domain.digest(&typed::FinalFile {
            documentHash: hash.0,
            documentId: document.to_string(),
            finalHash: final_hash,
            auditHead: head,
        })
    }

    /// What a browser's key signs, in its RFC 8785 form.
    pub fn payload(&self, document: DocumentId, hash: DocumentHash) -> Value {
        json!({
            "format": "rubrica-final/1",
            "documentId": document,
            "documentHash": hash,
            "signerId": self.signer_id,
            "finalHash": self.final_hash,
            "auditHead": self.audit_head,
        })
    }
}

//! What sealing keeps outside the document.

use rubrica_evidence::{
    DocumentHash, DocumentId, Invalid, SignerId, Timestamp, canonical::Digest, event::Head, jwk::Base64, named_enum,
    sealing::SealKind,
};
use serde::{Deserialize, Serialize};

named_enum!(
    /// Whether a document's file takes a seal, and if not, why.
    Sealability, Invalid::Kind, {
        Sealable = "SEALABLE",
        NeedsPassword = "NEEDS_PASSWORD",
        Certified = "CERTIFICATION_FORBIDS_CHANGES",
        Damaged = "DAMAGED",
        NotPdf = "NOT_A_PDF",
        HashOnly = "HASH_ONLY",
    }
);

/// Says that a document's sealed copy is stored or, where it can have none, its certificate.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SealedCopy {
    pub document_id: DocumentId,
    pub sealability: Sealability,
    pub version: u64,
}

/// The CMS that a signer got for a digest.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DigestSeal {
    pub signer_id: SignerId,
    pub kind: SealKind,
    pub byte_range_digest: DocumentHash,
    pub cms: Base64,
    pub certificate: Base64,
    pub time_stamped: bool,
    pub sealed_at: Timestamp,
    /// The event that records it.
    pub event: Head,
    pub version: u64,
}

/// A digest on its way into Bitcoin, through OpenTimestamps.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Stamp {
    pub document_id: DocumentId,
    pub digest: Digest,
    /// The `.ots` file, once a calendar has answered.
    pub proof: Option<Base64>,
    pub created_at: Timestamp,
    pub version: u64,
}

/// A CA's certificate. KMS signs differently each time, so the first one made is kept.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct CaCertificate {
    /// The hash of its public key.
    pub key: Digest,
    pub der: Base64,
    pub version: u64,
}

//! What a signer without a wallet signs.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    DocumentHash, DocumentId, SignerId, SignerRole, Timestamp,
    canonical::{self, Digest},
    event::Head,
    jwk::{Base64, Jwk},
    passkey::PasskeyProof,
};

pub const FORMAT: &str = "rubrica-signature/1";

/// It is signed in its RFC 8785 form. The signer's name and address are bound through `auditHead`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Payload {
    pub format: String,
    pub document_id: DocumentId,
    pub document_hash: DocumentHash,
    pub signer_id: SignerId,
    pub role: SignerRole,
    /// The RFC 7638 thumbprint of the key that signs.
    pub key: Digest,
    pub consent: Consent,
    pub identity: Identity,
    /// The latest event that the signer saw. Others may have signed since.
    pub audit_head: Head,
    pub signed_at: Timestamp,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Consent {
    pub version: String,
    pub locale: String,
    pub text: String,
}

/// The one proof of who signs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", deny_unknown_fields)]
#[schema(as = IdentityProof)]
pub enum Identity {
    #[serde(rename = "EMAIL_CODE", rename_all = "camelCase")]
    Code { code_id: Uuid, verified_at: Timestamp },
    #[serde(rename = "PASSKEY", rename_all = "camelCase")]
    Passkey { rp_id: String },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SignedPayload {
    pub payload: Payload,
    pub public_key: Jwk,
    pub signature: Base64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub passkey: Option<PasskeyProof>,
}

impl SignedPayload {
    /// Whether the key that the payload names has signed it.
    pub fn key_signed(&self) -> bool {
        self.payload.format == FORMAT
            && self.payload.key == self.public_key.thumbprint()
            && self.public_key.signed(&canonical::text(&self.payload), &self.signature)
    }

    /// Whether that is so, and there is exactly one proof of identity, which holds as far as it can be checked.
    pub fn holds(&self) -> bool {
        self.key_signed()
            && match (&self.payload.identity, &self.passkey) {
                (Identity::Code { .. }, None) => true,
                (Identity::Passkey { rp_id }, Some(passkey)) => passkey.holds(rp_id, Digest::of(&self.payload)),
                _ => false,
            }
    }
}

/// What the browser's key signs with each call, in its RFC 8785 form.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SignedCall<'a> {
    pub action: &'a str,
    pub request: SignerId,
    pub nonce: &'a str,
    pub timestamp: &'a str,
    /// Of the body's bytes as they are sent, which may be none.
    pub body_hash: Digest,
}

//! A WebAuthn assertion, with all that checking it again needs.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Timestamp,
    canonical::Digest,
    json,
    jwk::{Base64, Jwk},
};

const USER_PRESENT_AND_VERIFIED: u8 = 0b101;

/// The `response` of `navigator.credentials.get()`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Assertion {
    pub authenticator_data: Base64,
    #[serde(rename = "clientDataJSON")]
    pub client_data_json: Base64,
    pub signature: Base64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PasskeyProof {
    pub public_key: Jwk,
    /// When the holder of the mail address enrolled it.
    pub enrolled_at: Timestamp,
    pub assertion: Assertion,
}

impl PasskeyProof {
    /// Whether the passkey signed `challenge` for a page of `rp_id`, after verifying its user.
    pub fn holds(&self, rp_id: &str, challenge: Digest) -> bool {
        let Assertion { authenticator_data: Base64(data), client_data_json: Base64(client), signature } =
            &self.assertion;
        let Ok(said) = json::parse(client) else { return false };
        said["type"] == "webauthn.get"
            && said["challenge"] == Base64(challenge.0.to_vec()).to_string()
            && data.len() >= 37
            && data[..32] == Digest::of_bytes(rp_id).0[..]
            && data[32] & USER_PRESENT_AND_VERIFIED == USER_PRESENT_AND_VERIFIED
            && self.public_key.asserted(&[data, &Digest::of_bytes(client).0[..]].concat(), &signature.0)
    }
}

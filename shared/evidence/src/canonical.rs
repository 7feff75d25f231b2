//! RFC 8785 canonical JSON, and the hash over it.

use std::{fmt, str::FromStr};

use alloy_primitives::{B256, hex};
use serde::Serialize;
use serde_json::Value;
use sha2::{Digest as _, Sha256};
use utoipa::ToSchema;

use crate::{Invalid, text_serde};

/// The RFC 8785 form of a value.
pub fn text(value: &impl Serialize) -> String {
    serde_json_canonicalizer::to_string(value).expect("our formats have text keys and finite numbers")
}

/// One of our own formats as a JSON value.
pub fn value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).expect("our formats have text keys")
}

/// Whether `found` says what `ours` does, in the same spelling. Members that a later release adds are passed over, and
/// so is a proof of a type that we do not know.
pub(crate) fn spelt_as(found: &Value, ours: &Value) -> bool {
    match ours {
        Value::Object(_) if ours["type"] == "UNKNOWN" => true,
        Value::Object(members) => {
            members.iter().all(|(name, ours)| found.get(name).is_some_and(|it| spelt_as(it, ours)))
        }
        Value::Array(items) => found.as_array().is_some_and(|found| {
            found.len() == items.len() && found.iter().zip(items).all(|(it, ours)| spelt_as(it, ours))
        }),
        _ => found == ours,
    }
}

/// A SHA-256, as 64 lowercase hex digits and in no other spelling.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ToSchema)]
#[schema(value_type = String, pattern = "^[0-9a-f]{64}$")]
pub struct Digest(pub B256);

impl Digest {
    pub fn of_bytes(bytes: impl AsRef<[u8]>) -> Self {
        Self(B256::new(Sha256::digest(bytes).into()))
    }

    /// The hash of a value's canonical form.
    pub fn of(value: &impl Serialize) -> Self {
        Self::of_bytes(text(value))
    }

    /// The first 16 bytes, with the version and variant of a random UUID.
    pub fn uuid(self) -> uuid::Uuid {
        uuid::Builder::from_random_bytes(std::array::from_fn(|at| self.0[at])).into_uuid()
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode(self.0))
    }
}

impl FromStr for Digest {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        text.parse().ok().map(Self).filter(|digest| digest.to_string() == text).ok_or(Invalid::Hash)
    }
}

text_serde!(Digest);

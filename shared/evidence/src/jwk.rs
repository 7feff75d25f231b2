//! The public keys of browsers and passkeys.

use std::{fmt, str::FromStr};

use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_ASN1, ECDSA_P256_SHA256_FIXED, ParsedPublicKey, RSA_PKCS1_2048_8192_SHA256,
    RsaPublicKeyComponents, UnparsedPublicKey,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Invalid, canonical::Digest, text_serde};

/// Bytes in unpadded base64url. Padding and the standard alphabet are read too.
#[derive(Debug, Clone, PartialEq, Eq, ToSchema)]
#[schema(value_type = String, pattern = "^[A-Za-z0-9+/_-]*={0,2}$")]
pub struct Base64(pub Vec<u8>);

impl fmt::Display for Base64 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&BASE64.encode(&self.0))
    }
}

impl FromStr for Base64 {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = text.trim().trim_end_matches('=').replace('+', "-").replace('/', "_");
        BASE64.decode(text).map(Self).map_err(|_| Invalid::Base64)
    }
}

text_serde!(Base64);

/// A key with the members that RFC 7638 hashes, and no others.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kty")]
pub enum Jwk {
    #[serde(rename = "EC")]
    Ec { crv: String, x: Base64, y: Base64 },
    #[serde(rename = "RSA")]
    Rsa { n: Base64, e: Base64 },
}

impl Jwk {
    /// `None` unless the coordinates are a point of the curve.
    pub fn p256(x: &[u8], y: &[u8]) -> Option<Self> {
        let key = Self::Ec { crv: "P-256".into(), x: Base64(x.to_vec()), y: Base64(y.to_vec()) };
        ParsedPublicKey::new(&ECDSA_P256_SHA256_FIXED, key.point()?).is_ok().then_some(key)
    }

    /// The RFC 7638 thumbprint.
    pub fn thumbprint(&self) -> Digest {
        Digest::of(self)
    }

    fn point(&self) -> Option<Vec<u8>> {
        match self {
            Self::Ec { crv, x, y } if crv == "P-256" && x.0.len() == 32 && y.0.len() == 32 => {
                Some([&[4], &x.0[..], &y.0[..]].concat())
            }
            _ => None,
        }
    }

    /// Whether this is a P-256 key, and `signature` its r and s over `text`, as WebCrypto gives them.
    pub fn signed(&self, text: &str, signature: &Base64) -> bool {
        let key = self.point().map(|point| UnparsedPublicKey::new(&ECDSA_P256_SHA256_FIXED, point));
        key.is_some_and(|key| key.verify(text.as_bytes(), &signature.0).is_ok())
    }

    /// Whether `signature` is this key's in WebAuthn's form: ES256 or RS256.
    pub fn asserted(&self, message: &[u8], signature: &[u8]) -> bool {
        match (self, self.point()) {
            (_, Some(point)) => {
                UnparsedPublicKey::new(&ECDSA_P256_SHA256_ASN1, point).verify(message, signature).is_ok()
            }
            (Self::Rsa { n, e }, _) => RsaPublicKeyComponents { n: &n.0, e: &e.0 }
                .verify(&RSA_PKCS1_2048_8192_SHA256, message, signature)
                .is_ok(),
            _ => false,
        }
    }
}

impl Base64 {
    /// A P-256 signature as r and s. Node, OpenSSL and Python give DER instead, which is unpacked.
    pub fn as_p256_signature(&self) -> Self {
        fn integer(bytes: &[u8]) -> Option<(Vec<u8>, &[u8])> {
            let [2, length, rest @ ..] = bytes else { return None };
            let (digits, rest) = rest.split_at_checked(usize::from(*length))?;
            let digits = digits.strip_prefix(&[0]).unwrap_or(digits);
            Some(([&vec![0; 32usize.checked_sub(digits.len())?], digits].concat(), rest))
        }
        let unpacked = || {
            let [0x30, _, rest @ ..] = &self.0[..] else { return None };
            let (r, rest) = integer(rest).filter(|_| self.0.len() != 64)?;
            integer(rest).filter(|(_, rest)| rest.is_empty()).map(|(s, _)| Self([r, s].concat()))
        };
        unpacked().unwrap_or_else(|| self.clone())
    }
}

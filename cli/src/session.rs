//! The key of a signer without a wallet. It never leaves this machine, as a browser's never leaves the browser.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use anyhow::{Context, Result};
use aws_lc_rs::{
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair},
};
use rubrica_evidence::{
    SignerId, Timestamp,
    canonical::{self, Digest},
    jwk::{Base64, Jwk},
    payload::SignedCall,
};
use serde::Serialize;

#[derive(Debug)]
pub struct SessionKey {
    pair: EcdsaKeyPair,
    pub public: Jwk,
    pub request: SignerId,
    /// How far the service's clock is ahead of ours, in seconds.
    drift: AtomicI64,
}

impl SessionKey {
    pub fn generate(request: SignerId) -> Result<Self> {
        Self::of(
            EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING).ok().context("could not make a key")?,
            request,
        )
    }

    pub(crate) fn from_pkcs8(Base64(der): &Base64, request: SignerId) -> Result<Self> {
        Self::of(
            EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, der).ok().context("a damaged key")?,
            request,
        )
    }

    pub(crate) fn to_pkcs8(&self) -> Result<Base64> {
        Ok(Base64(self.pair.to_pkcs8v1().ok().context("could not save the key")?.as_ref().to_vec()))
    }

    fn of(pair: EcdsaKeyPair, request: SignerId) -> Result<Self> {
        let (x, y) = pair.public_key().as_ref()[1..].split_at(32);
        Ok(Self { public: Jwk::p256(x, y).context("could not make a key")?, pair, request, drift: AtomicI64::new(0) })
    }

    pub fn set_clock(&self, server_time: Timestamp) {
        self.drift.store(server_time.seconds() as i64 - Timestamp::now().seconds() as i64, Relaxed);
    }

    /// Over the value's RFC 8785 form.
    pub fn sign(&self, value: &impl Serialize) -> Base64 {
        let signature = self.pair.sign(&SystemRandom::new(), canonical::text(value).as_bytes());
        Base64(signature.expect("a P-256 key signs any bytes").as_ref().to_vec())
    }

    pub fn headers(&self, action: &str, body: &[u8]) -> [(&'static str, String); 3] {
        let now = Timestamp::from_seconds(Timestamp::now().seconds().saturating_add_signed(self.drift.load(Relaxed)));
        let (nonce, timestamp, body_hash) = (rubrica_domain::random_salt(), now.to_string(), Digest::of_bytes(body));
        let signature =
            self.sign(&SignedCall { action, request: self.request, nonce: &nonce, timestamp: &timestamp, body_hash });
        [("x-session-nonce", nonce), ("x-session-timestamp", timestamp), ("x-session-signature", signature.to_string())]
    }
}

//! A signer's link token. None is stored: its MAC covers random values of the signer and the document, and replacing
//! either ends every link made before.

use std::{fmt, str::FromStr};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use hmac::{Hmac, Mac};
use rubrica_domain::{Document, Signer};
use rubrica_evidence::{DocumentId, SignerId, Timestamp, UserId, canonical::Digest};
use sha2::Sha256;
use uuid::Uuid;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Sign = 1,
    Read = 2,
}

/// `rbl_{key id}_`, then in base64url: document, signer, user, expiry in seconds, purpose, and the MAC.
#[derive(Clone)]
pub struct LinkToken {
    key_id: String,
    pub document_id: DocumentId,
    pub signer_id: SignerId,
    /// Lets signing read the member along with the signer, not after it.
    pub user_id: UserId,
    expires: u64,
    pub purpose: Purpose,
    mac: [u8; 32],
}

impl fmt::Debug for LinkToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LinkToken").field("signer_id", &self.signer_id).finish_non_exhaustive()
    }
}

impl LinkToken {
    pub(crate) const PREFIX: &str = "rbl_";

    pub fn parse(text: &str) -> Option<Self> {
        let (key_id, encoded) = text.strip_prefix(Self::PREFIX)?.split_once('_')?;
        let bytes = BASE64.decode(encoded).ok()?;
        let (ids, rest) = bytes.split_first_chunk::<48>()?;
        let ([document, signer, user], _) = ids.as_chunks::<16>() else { return None };
        let (expires, rest) = rest.split_first_chunk::<8>()?;
        let (purpose, mac) = rest.split_first()?;
        Some(Self {
            key_id: key_id.to_owned(),
            document_id: DocumentId(Uuid::from_bytes(*document)),
            signer_id: SignerId(Uuid::from_bytes(*signer)),
            user_id: UserId(Uuid::from_bytes(*user)),
            expires: u64::from_be_bytes(*expires),
            purpose: [Purpose::Sign, Purpose::Read].into_iter().find(|known| *known as u8 == *purpose)?,
            mac: mac.try_into().ok()?,
        })
    }

    pub fn is_expired(&self, now: Timestamp) -> bool {
        now.seconds() > self.expires
    }

    fn claims(&self) -> Vec<u8> {
        let ids = [self.document_id.0, self.signer_id.0, self.user_id.0].map(Uuid::into_bytes);
        [ids.as_flattened(), &self.expires.to_be_bytes(), &[self.purpose as u8]].concat()
    }

    fn mac_under(&self, secret: &str, document: &Document, signer: &Signer) -> Hmac<Sha256> {
        let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes()).expect("HMAC takes a key of any length");
        let salts = format!("{}:{}:{}", self.key_id, document.link_salt, signer.link_salt);
        mac.chain_update("rubrica-link/1:").chain_update(self.claims()).chain_update(salts)
    }
}

/// `id:secret` pairs, separated by commas. The first makes new links; all are accepted.
#[derive(Clone)]
pub struct LinkKeys(Vec<(String, String)>);

impl fmt::Debug for LinkKeys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|(id, _)| id)).finish()
    }
}

impl FromStr for LinkKeys {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let pair = |pair: &str| {
            let (id, secret) = pair.trim().split_once(':')?;
            let sound = !id.is_empty() && id.chars().all(|c| c.is_ascii_alphanumeric()) && secret.len() >= 32;
            sound.then(|| (id.to_owned(), secret.to_owned()))
        };
        let keys = text.split(',').map(pair).collect::<Option<_>>();
        keys.map(Self)
            .ok_or("must be id:secret pairs, each with an alphanumeric id and a secret of 32 characters or more")
    }
}

impl LinkKeys {
    /// The same secrets seal events, under another label.
    pub fn seal_keys(&self) -> rubrica_store::SealKeys {
        rubrica_store::SealKeys(self.0.iter().map(|(_, secret)| secret.clone()).collect())
    }

    /// A keyed hash of `text` under each key, the present one first. `label` keeps one use from serving as another.
    pub fn macs(&self, label: &'static str, text: String) -> impl Iterator<Item = Digest> {
        self.0.iter().map(move |(_, secret)| {
            let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes()).expect("HMAC takes a key of any length");
            Digest(
                <[u8; 32]>::from(mac.chain_update(format!("rubrica-{label}/1:{text}")).finalize().into_bytes()).into(),
            )
        })
    }

    pub fn mac(&self, label: &'static str, text: String) -> Digest {
        self.macs(label, text).next().expect("there is a key")
    }

    pub fn issue(&self, document: &Document, signer: &Signer, purpose: Purpose, expires_at: Timestamp) -> String {
        let (key_id, secret) = &self.0[0];
        let token = LinkToken {
            key_id: key_id.clone(),
            document_id: document.id,
            signer_id: signer.id,
            user_id: signer.user_id,
            expires: expires_at.seconds(),
            purpose,
            mac: [0; 32],
        };
        let mac = token.mac_under(secret, document, signer).finalize().into_bytes();
        format!("{}{key_id}_{}", LinkToken::PREFIX, BASE64.encode([&token.claims()[..], &mac[..]].concat()))
    }

    /// Whether we made `token` for this signer's present request. Its expiry is the caller's to check.
    pub fn made(&self, token: &LinkToken, document: &Document, signer: &Signer) -> bool {
        let key = self.0.iter().find(|(id, _)| *id == token.key_id);
        (token.document_id, token.signer_id) == (document.id, signer.id)
            && key.is_some_and(|(_, secret)| token.mac_under(secret, document, signer).verify_slice(&token.mac).is_ok())
    }
}

//! What signing without a wallet keeps outside the document: the browser's key, mailed codes, and passkeys.

use std::time::Duration;

use rubrica_evidence::{
    DocumentHash, DocumentId, EnvelopeId, SignerId, Timestamp,
    canonical::Digest,
    jwk::{Base64, Jwk},
    payload::Identity,
};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{CodeProblem, Locale, Signer};

const fn minutes(count: u64) -> Duration {
    Duration::from_secs(60 * count)
}

pub const CODE_LIFETIME: Duration = minutes(10);
pub const CODE_COOLDOWN: Duration = Duration::from_secs(30);
const CODE_TRIES: u32 = 5;
/// How long a checked code serves as proof of identity.
const PROOF_LIFETIME: Duration = minutes(60);
/// How many codes may be sent within each time. With five tries a code, a day's guesses succeed once in 10,000.
const CODE_LIMITS: [(usize, Duration); 3] = [(1, CODE_COOLDOWN), (5, minutes(15)), (20, minutes(24 * 60))];
const MAX_PASSKEYS: usize = 10;

/// One browser's attempt at one request.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Session {
    pub signer_id: SignerId,
    /// The signer's at the time. A resend, which may go to another address, replaces it and so ends the session.
    pub link_salt: String,
    pub key: Jwk,
    pub bound_at: Timestamp,
    pub code: Option<MailedCode>,
    /// The WebAuthn library's state, between the two calls of an enrolment.
    pub enrolment: Option<String>,
    pub version: u64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct MailedCode {
    pub id: Uuid,
    /// Under a key that is not in the table: a million guesses would undo a plain hash.
    pub mac: Digest,
    pub expires_at: Timestamp,
    pub wrong_tries: u32,
    pub verified_at: Option<Timestamp>,
    /// The service's keyed hash of what the check proved, so that a writer of the table cannot claim one.
    pub vouch: Option<Digest>,
}

impl MailedCode {
    /// Whether it waits to be typed.
    pub fn is_open(&self, now: Timestamp) -> bool {
        self.verified_at.is_none() && now < self.expires_at && self.wrong_tries < CODE_TRIES
    }
}

impl Session {
    /// Takes the place of `former`, and of whatever was proved there.
    pub fn bind(former: Option<&Self>, signer: &Signer, key: Jwk, now: Timestamp) -> Self {
        let (signer_id, link_salt, version) =
            (signer.id, signer.link_salt.clone(), former.map_or(0, |it| it.version) + 1);
        Self { signer_id, link_salt, key, bound_at: now, code: None, enrolment: None, version }
    }

    pub fn is_for(&self, signer: &Signer) -> bool {
        (self.signer_id, &self.link_salt) == (signer.id, &signer.link_salt)
    }

    pub fn next(&self) -> Self {
        Self { version: self.version + 1, ..self.clone() }
    }

    pub fn with_code(&self, id: Uuid, mac: Digest, now: Timestamp) -> Self {
        let code =
            MailedCode { id, mac, expires_at: now + CODE_LIFETIME, wrong_tries: 0, verified_at: None, vouch: None };
        Self { code: Some(code), ..self.next() }
    }

    /// The result of one try, and the session to store before that result is told.
    pub fn try_code(
        &self,
        is_right: impl Fn(&MailedCode) -> bool,
        now: Timestamp,
    ) -> (Option<Self>, Result<Identity, CodeProblem>) {
        let mut next = self.next();
        let Some(code) = &mut next.code else { return (None, Err(CodeProblem::Expired)) };
        let result = if code.wrong_tries >= CODE_TRIES {
            return (None, Err(CodeProblem::Locked));
        } else if code.verified_at.is_none() && now >= code.expires_at {
            return (None, Err(CodeProblem::Expired));
        } else if is_right(code) {
            Ok(Identity::Code { code_id: code.id, verified_at: *code.verified_at.get_or_insert(now) })
        } else {
            code.wrong_tries += 1;
            Err(CodeProblem::Wrong { tries_left: CODE_TRIES - code.wrong_tries })
        };
        (Some(next), result)
    }

    /// The proof of identity that a checked code gives, while it lasts.
    pub fn identity(&self, now: Timestamp) -> Option<Identity> {
        let code = self.code.as_ref()?;
        let verified_at = code.verified_at.filter(|at| now < *at + PROOF_LIFETIME)?;
        Some(Identity::Code { code_id: code.id, verified_at })
    }
}

/// When codes were sent for one request or, in self-service, to one address.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct CodeLog {
    pub scope: Digest,
    pub sent: Vec<Timestamp>,
    pub version: u64,
}

impl CodeLog {
    /// The log with one more code or, if a limit forbids that, when it ends and how many it allows.
    pub fn after_sending(former: Option<Self>, scope: Digest, now: Timestamp) -> Result<Self, (Timestamp, u64)> {
        let Self { mut sent, version, .. } = former.unwrap_or(Self { scope, sent: Vec::new(), version: 0 });
        let free_at = |(limit, span): (usize, Duration)| Some((*sent.get(limit - 1)? + span, limit as u64));
        if let Some((until, limit)) =
            CODE_LIMITS.into_iter().filter_map(free_at).max().filter(|(until, _)| now < *until)
        {
            return Err((until, limit));
        }
        sent.insert(0, now);
        sent.truncate(CODE_LIMITS[2].0);
        Ok(Self { scope, sent, version: version + 1 })
    }
}

/// The passkeys of one mail address, which serve with every company.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Passkeys {
    pub address: Digest,
    pub keys: Vec<Passkey>,
    pub version: u64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Passkey {
    pub id: Base64,
    pub public_key: Jwk,
    /// The WebAuthn library's record of it.
    pub credential: String,
    pub enrolled_at: Timestamp,
    /// The service's keyed hash of the enrolment, so that a writer of the table cannot plant one.
    pub vouch: Digest,
}

impl Passkeys {
    pub fn none(address: Digest) -> Self {
        Self { address, keys: Vec::new(), version: 0 }
    }

    /// With `key` in place of the one that has its id. The one that was used longest ago makes room.
    pub fn with(mut self, key: Passkey) -> Self {
        self.keys.retain(|other| other.id != key.id);
        self.keys.insert(0, key);
        self.keys.truncate(MAX_PASSKEYS);
        Self { version: self.version + 1, ..self }
    }
}

/// A hash that waits for the person who will sign it. It becomes a document when a browser takes it over.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Envelope {
    pub id: EnvelopeId,
    pub document_hash: DocumentHash,
    pub title: Option<String>,
    pub locale: Locale,
    pub expires_at: Timestamp,
    pub taken: Option<Takeover>,
    pub version: u64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Takeover {
    /// The thumbprint of the browser's key.
    pub key: Digest,
    pub document_id: DocumentId,
    pub signer_id: SignerId,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_limited_by_the_half_minute_the_quarter_hour_and_the_day() {
        let (start, scope) = (Timestamp::from_seconds(1_800_000_000), Digest::of_bytes(""));
        let (mut log, mut sent) = (None, Vec::new());
        for second in 0..86_401 {
            if let Ok(next) = CodeLog::after_sending(log.clone(), scope, start + Duration::from_secs(second)) {
                log = Some(next);
                sent.push(second);
            }
        }
        assert_eq!(sent[..7], [0, 30, 60, 90, 120, 900, 930]);
        assert_eq!(sent[19..], [2820, 86_400]);
    }
}

//! A company's subscriptions to its documents' events.

mod delivery;
mod targets;

use std::{fmt, time::Duration};

pub use delivery::{Attempt, Delivery, DeliveryState, Failure};
use rubrica_evidence::{CompanyId, Invalid, Timestamp, WebhookId, named_enum};
use serde::{Deserialize, Serialize};
pub use targets::Targets;

pub const MAX_WEBHOOKS: usize = 10;
/// How long a replaced secret still signs, beside the new one.
const OVERLAP: Duration = Duration::from_secs(24 * 3600);

named_enum!(EventType, Invalid::EventType, {
    Created = "DOCUMENT_CREATED",
    Updated = "DOCUMENT_UPDATED",
    UploadConfirmed = "DOCUMENT_UPLOAD_CONFIRMED",
    Requested = "DOCUMENT_SIGNATURE_REQUESTED",
    Signed = "DOCUMENT_SIGNED",
    Declined = "DOCUMENT_SIGNATURE_DECLINED",
    Resent = "DOCUMENT_SIGNATURE_RESENT",
    Expired = "DOCUMENT_SIGNATURE_EXPIRED",
    Reminded = "DOCUMENT_SIGNERS_REMINDED",
    Removed = "DOCUMENT_SIGNER_REMOVED",
    Erased = "DOCUMENT_SIGNER_ERASED",
    Cancelled = "DOCUMENT_CANCELLED",
    FullySigned = "DOCUMENT_FULLY_SIGNED",
    Anchored = "DOCUMENT_ANCHORED",
    Reanchored = "DOCUMENT_REANCHORED",
    GroupOpened = "DOCUMENT_GROUP_OPENED",
    Invited = "DOCUMENT_SIGNERS_INVITED",
    ReadersExpected = "DOCUMENT_READERS_EXPECTED",
    Acknowledged = "DOCUMENT_ACKNOWLEDGED",
    RoundClosed = "ROUND_CLOSED",
    DigestSealed = "DOCUMENT_DIGEST_SEALED",
    Finalized = "DOCUMENT_FINALIZED",
    IntentSigned = "DOCUMENT_INTENT_SIGNED",
    IntentStopped = "DOCUMENT_INTENT_STOPPED",
    WalletReported = "DOCUMENT_WALLET_REPORTED",
});

/// All of a company's in one item, so that an event costs one read.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Webhooks {
    pub company_id: CompanyId,
    pub version: u64,
    pub list: Vec<Webhook>,
}

impl Webhooks {
    /// What is stored, as it will be written next.
    pub fn next(stored: Option<Self>, company_id: CompanyId) -> Self {
        let stored = stored.unwrap_or(Self { company_id, version: 0, list: Vec::new() });
        Self { version: stored.version + 1, ..stored }
    }

    pub fn find(&mut self, id: WebhookId) -> Option<&mut Webhook> {
        self.list.iter_mut().find(|webhook| webhook.id == id)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Webhook {
    pub id: WebhookId,
    pub url: String,
    pub description: Option<String>,
    /// `None` is every type, those of later releases too.
    pub events: Option<Vec<EventType>>,
    pub enabled: bool,
    pub secret: Secret,
    pub former_secret: Option<(Secret, Timestamp)>,
    pub created_at: Timestamp,
}

impl Webhook {
    pub fn wants(&self, event: EventType) -> bool {
        self.enabled && self.events.as_ref().is_none_or(|events| events.contains(&event))
    }

    /// With `at_once`, as after a leak, the replaced secret signs nothing more.
    pub fn rotate(&mut self, at_once: bool, now: Timestamp) {
        let former = std::mem::replace(&mut self.secret, Secret::random());
        self.former_secret = (!at_once).then_some((former, now + OVERLAP));
    }

    pub fn former_secret(&self, now: Timestamp) -> Option<&(Secret, Timestamp)> {
        self.former_secret.as_ref().filter(|(_, until)| now < *until)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Secret(pub alloy_primitives::B256);

impl Secret {
    pub fn random() -> Self {
        Self(rand::random::<[u8; 32]>().into())
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(..)")
    }
}

#[cfg(test)]
mod tests {
    use rubrica_evidence::fact::Fact;
    use serde::de::value::{Error, MapDeserializer};

    use super::*;

    #[test]
    fn every_type_of_event_can_be_subscribed_to() {
        // serde names all the variants when it meets an unknown one.
        let unknown = MapDeserializer::<_, Error>::new([("type", "?")].into_iter());
        let message = Fact::deserialize(unknown).unwrap_err().to_string();
        let facts: Vec<_> = message.split('`').skip(3).step_by(2).collect();
        assert_eq!(facts, EventType::ALL.iter().map(|it| it.as_str()).collect::<Vec<_>>());
    }
}

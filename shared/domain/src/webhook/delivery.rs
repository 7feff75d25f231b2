//! One event on its way to one webhook, and when it is tried again.

use std::time::Duration;

use rubrica_evidence::{
    CompanyId, DeliveryId, DocumentId, Invalid, Timestamp, WebhookId, canonical::Digest, event::Event, named_enum,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::EventType;

/// Ten attempts in a little over three days.
const MINUTES_BEFORE_RETRY: [u64; 9] = [1, 5, 30, 120, 300, 600, 840, 1200, 1440];
const ATTEMPTS_LOGGED: usize = 20;
const GONE: u16 = 410;

named_enum!(DeliveryState, Invalid::Kind, { Pending = "PENDING", Delivered = "DELIVERED", Failed = "FAILED" });
named_enum!(
    /// Why an attempt got no answer.
    Failure, Invalid::Kind, {
        Timeout = "TIMEOUT", Unreachable = "UNREACHABLE", NotAllowed = "TARGET_NOT_ALLOWED", Disabled = "WEBHOOK_DISABLED"
    }
);

#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Attempt {
    pub at: Timestamp,
    /// The HTTP status. The answer's body is not read.
    pub status: Option<u16>,
    #[schema(inline)]
    pub failure: Option<Failure>,
}

impl Attempt {
    /// The receiver asks for no more deliveries.
    pub fn is_gone(self) -> bool {
        self.status == Some(GONE)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Delivery {
    pub webhook_id: WebhookId,
    pub id: DeliveryId,
    pub version: u64,
    pub company_id: CompanyId,
    pub document_id: DocumentId,
    pub seq: u64,
    pub event_type: EventType,
    pub state: DeliveryState,
    pub attempts: Vec<Attempt>,
    /// Since it was last asked for.
    pub failures: usize,
    /// While it is pending, the time of the next attempt; then, of the last.
    pub due_at: Timestamp,
    pub created_at: Timestamp,
}

impl Delivery {
    /// The same for each repeat of an event, and in the order of the events' times.
    pub fn id_of(webhook: WebhookId, event: &Event) -> DeliveryId {
        let seconds = event.body.at.parse::<Timestamp>().map_or(0, Timestamp::seconds);
        let (place, rest) = (event.body.seq.min(999), Digest::of(&(webhook, event.hash)).0);
        let rest = rest.first_chunk().expect("a digest has 32 bytes");
        DeliveryId(uuid::Builder::from_unix_timestamp_millis(seconds * 1000 + place, rest).into_uuid())
    }

    pub fn is_due(&self, now: Timestamp) -> bool {
        self.state == DeliveryState::Pending && self.due_at <= now
    }

    pub fn after(mut self, attempt: Attempt) -> Self {
        let last = attempt.is_gone() || attempt.failure == Some(Failure::Disabled);
        let wait = MINUTES_BEFORE_RETRY.get(self.failures).filter(|_| !last).map(|minutes| minutes * 60);
        (self.state, self.due_at) = match (attempt.status, wait) {
            (Some(200..300), _) => (DeliveryState::Delivered, attempt.at),
            // Spread out, so that a receiver that comes back is not met by everything at once.
            (_, Some(wait)) => {
                (DeliveryState::Pending, attempt.at + Duration::from_secs(wait + rand::random_range(0..=wait / 10)))
            }
            (_, None) => (DeliveryState::Failed, attempt.at),
        };
        self.attempts.push(attempt);
        self.attempts.drain(..self.attempts.len().saturating_sub(ATTEMPTS_LOGGED));
        Self { version: self.version + 1, failures: self.failures + 1, ..self }
    }

    pub fn again(self, now: Timestamp) -> Self {
        Self { version: self.version + 1, state: DeliveryState::Pending, failures: 0, due_at: now, ..self }
    }
}

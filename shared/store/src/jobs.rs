//! Background work on a document that stays due until it is done, so that a lost message loses nothing.

use std::{fmt, str::FromStr};

use rubrica_evidence::{DeliveryId, DocumentId, Invalid, Timestamp, WebhookId, canonical::Digest, text_serde};

use crate::{
    StoreError, Table, Transaction, due,
    key::{Key, document_partition},
    transaction::Condition,
};

pub(crate) const JOB_PREFIX: &str = "JOB#";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// Make the sealed copy, or the certificate.
    Seal,
    /// Take this digest to the OpenTimestamps calendars, and on to Bitcoin.
    Stamp(Digest),
    /// Post an event to a webhook.
    Deliver(WebhookId, DeliveryId),
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Seal => f.write_str("seal"),
            Self::Stamp(digest) => write!(f, "stamp {digest}"),
            Self::Deliver(webhook, delivery) => write!(f, "deliver {webhook} {delivery}"),
        }
    }
}

impl FromStr for Job {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match text.split_once(' ').unwrap_or((text, "")) {
            ("seal", "") => Ok(Self::Seal),
            ("stamp", digest) => digest.parse().map(Self::Stamp),
            ("deliver", ids) => {
                let (webhook, delivery) = ids.split_once(' ').ok_or(Invalid::Uuid)?;
                Ok(Self::Deliver(webhook.parse()?, delivery.parse()?))
            }
            _ => Err(Invalid::Kind),
        }
    }
}

text_serde!(Job);

fn key(document: DocumentId, job: Job) -> Key {
    Key::new(document_partition(document), format!("{JOB_PREFIX}{job}"))
}

impl Transaction {
    /// Has `sweep` take the job up at `due_at`, unless it ends or is moved before.
    pub fn job(self, document: DocumentId, job: Job, due_at: Timestamp) -> Self {
        let mut item = key(document, job).item(&serde_json::json!({}));
        due::mark(&mut item, document, due_at);
        self.put(item, Condition::Always)
    }

    pub fn without_job(self, document: DocumentId, job: Job) -> Self {
        self.delete(key(document, job), Condition::Always)
    }
}

impl Table {
    pub async fn has_job(&self, document: DocumentId, job: Job) -> Result<bool, StoreError> {
        Ok(self.item(&key(document, job)).await?.is_some())
    }
}

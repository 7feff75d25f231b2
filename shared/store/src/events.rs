//! Audit events. An event's item is also its outbox entry: it stays due until its consequences are done.

use std::{collections::BTreeMap, time::Duration};

use rubrica_domain::Document;
use rubrica_evidence::{
    DocumentId, canonical,
    canonical::Digest,
    event::{Event, PersonalValue, Receipt},
};
use serde::{Deserialize, Serialize};

use crate::{
    StoreError, Table, Transaction, due,
    key::{Item, Key, document_partition, read, text_of},
    retrying,
    table::written,
};

pub(crate) const EVENT_PREFIX: &str = "EVENT#";

pub(crate) const SEAL: &str = "seal";

/// How long the stream and the queues have before `sweep` takes an event up again.
const OUTBOX_GRACE: Duration = Duration::from_secs(120);

pub(crate) fn event_key(document: DocumentId, seq: u64) -> Key {
    Key::new(document_partition(document), format!("{EVENT_PREFIX}{seq:010}"))
}

#[derive(Serialize, Deserialize)]
struct EventItem {
    /// The very text that was hashed, so that no database's idea of numbers or order can touch it.
    body: String,
    hash: Digest,
    personal: BTreeMap<String, PersonalValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    receipt: Option<Receipt>,
}

pub(crate) fn read_event(item: Item) -> Result<Event, StoreError> {
    let key = Key::of(&item);
    let EventItem { body, hash, personal, receipt } = read(item)?;
    Ok(Event { body: serde_json::from_str(&body).map_err(|_| key.unreadable())?, hash, personal, receipt })
}

/// An event on its way out of the outbox.
#[derive(Debug)]
pub struct Committed {
    pub document_id: DocumentId,
    pub event: Event,
    /// This service wrote it, as it is.
    pub ours: bool,
}

impl Transaction {
    pub(crate) fn event(mut self, document: &Document, event: &Event) -> Self {
        let body = canonical::text(&event.body);
        let value = EventItem { body, hash: event.hash, personal: event.personal.clone(), receipt: None };
        let mut item = event_key(document.id, event.body.seq).item(&value);
        due::mark(&mut item, document.id, document.updated_at + OUTBOX_GRACE);
        self.events.push((item, event.hash));
        self
    }
}

impl Table {
    /// The event in a stream record's new image, or `None` for any other kind of item.
    pub fn inserted_event(&self, image: serde_dynamo::Item) -> Option<Result<Committed, StoreError>> {
        let item: Item = image.into();
        Key::of(&item).sort.starts_with(EVENT_PREFIX).then(|| self.committed(item))
    }

    pub async fn committed_event(&self, document: DocumentId, seq: u64) -> Result<Option<Committed>, StoreError> {
        self.item(&event_key(document, seq)).await?.map(|item| self.committed(item)).transpose()
    }

    pub(crate) fn committed(&self, item: Item) -> Result<Committed, StoreError> {
        let (key, seal) = (Key::of(&item), text_of(&item, SEAL).to_owned());
        let (document_id, event) = (key.document_id().ok_or_else(|| key.unreadable())?, read_event(item)?);
        let ours = self.seal_keys.sealed(event.hash, &seal) && Digest::of(&event.body) == event.hash;
        Ok(Committed { document_id, event, ours })
    }

    pub async fn event(&self, document: DocumentId, seq: u64) -> Result<Option<Event>, StoreError> {
        self.item(&event_key(document, seq)).await?.map(read_event).transpose()
    }

    /// Adds a receipt, unless the event has one or no longer has the hash that was signed.
    pub async fn add_receipt(&self, document: DocumentId, event: &Event, receipt: &Receipt) -> Result<(), StoreError> {
        let request = self
            .update(&event_key(document, event.body.seq), "SET receipt = :receipt")
            .condition_expression("#hash = :hash AND attribute_not_exists(receipt)")
            .expression_attribute_names("#hash", "hash")
            .expression_attribute_values(":hash", crate::key::text(event.hash))
            .expression_attribute_values(":receipt", serde_dynamo::to_attribute_value(receipt).expect("two texts"));
        retrying(|| async { written(request.clone().send().await) }).await.map(drop)
    }

    /// Takes an event out of the outbox. One without a receipt stays, so that `sweep` gets it one.
    pub async fn settle_event(&self, document: DocumentId, seq: u64) -> Result<(), StoreError> {
        let request =
            self.update(&event_key(document, seq), due::UNMARK).condition_expression("attribute_exists(receipt)");
        retrying(|| async { written(request.clone().send().await) }).await.map(drop)
    }
}

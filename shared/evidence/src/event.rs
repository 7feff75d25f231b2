//! One link of a document's audit chain.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, de::value::MapDeserializer};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use crate::{DocumentId, Timestamp, canonical, canonical::Digest, fact::Fact, keys::ServiceKey};

pub const VERSION: u64 = 1;

/// The hashed part of an event. Its fields keep the text that was hashed, so reading and writing it loses nothing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EventBody {
    pub v: u64,
    pub document_id: String,
    pub seq: u64,
    #[serde(rename = "type")]
    pub kind: String,
    pub at: String,
    /// `user:{id}`, `key:{id}`, `signer:{id}` or `system`.
    pub actor: String,
    #[schema(value_type = Object)]
    pub data: Value,
    pub commitments: BTreeMap<String, Digest>,
    #[serde(deserialize_with = "Option::deserialize")]
    pub prev_hash: Option<Digest>,
    /// Members that a later release adds are hashed like the rest.
    #[serde(flatten)]
    #[schema(ignore, value_type = Object)]
    pub other: Map<String, Value>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Event {
    #[serde(flatten)]
    pub body: EventBody,
    pub hash: Digest,
    /// The values behind `commitments` that this reader may see and that were not erased.
    #[serde(default)]
    pub personal: BTreeMap<String, PersonalValue>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub receipt: Option<Receipt>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct PersonalValue {
    pub salt: String,
    pub value: String,
}

/// The service's Ed25519 signature over an event's hash.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    pub kid: String,
    pub signature: String,
}

/// The end of a chain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Head {
    pub seq: u64,
    pub hash: Digest,
}

impl Event {
    /// The event that follows `previous`.
    pub fn after(
        previous: Option<Head>,
        document_id: DocumentId,
        at: Timestamp,
        actor: String,
        fact: &Fact,
        personal: BTreeMap<String, PersonalValue>,
    ) -> Self {
        let mut tagged = canonical::value(fact);
        let body = EventBody {
            v: VERSION,
            document_id: document_id.to_string(),
            seq: previous.map_or(1, |head| head.seq + 1),
            kind: tagged["type"].as_str().unwrap_or_default().to_owned(),
            at: at.to_string(),
            actor,
            data: tagged["data"].take(),
            commitments: personal.iter().map(|(name, entry)| (name.clone(), Digest::of(entry))).collect(),
            prev_hash: previous.map(|head| head.hash),
            other: Map::new(),
        };
        Self { hash: Digest::of(&body), body, personal, receipt: None }
    }

    pub fn head(&self) -> Head {
        Head { seq: self.body.seq, hash: self.hash }
    }

    pub fn fact(&self) -> Result<Fact, serde_json::Error> {
        // The type goes first, so that serde need not copy the data to look for it.
        let kind = Value::from(&*self.body.kind);
        Fact::deserialize(MapDeserializer::new([("type", &kind), ("data", &self.body.data)].into_iter()))
    }

    /// The personal value of that name, unless it was withheld or erased.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.personal.get(name).map(|entry| entry.value.as_str())
    }

    /// The one of `keys` that made this event's receipt.
    pub fn vouching_key<'a>(&self, keys: &'a [ServiceKey]) -> Option<&'a ServiceKey> {
        let receipt = self.receipt.as_ref()?;
        let key = keys.iter().find(|key| key.kid == receipt.kid)?;
        key.signed(&self.receipt_text(), &receipt.signature).then_some(key)
    }

    /// Whether every personal value is the one that was committed to.
    pub fn keeps_its_commitments(&self) -> bool {
        self.personal.iter().all(|(name, entry)| self.body.commitments.get(name) == Some(&Digest::of(entry)))
    }

    /// The text that a receipt signs.
    pub fn receipt_text(&self) -> String {
        format!("rubrica-receipt/1:{}", self.hash)
    }
}

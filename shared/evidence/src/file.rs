//! The evidence file: a document's events, a summary of them, the service's keys, and a manifest over it all.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::{
    Timestamp, WalletAddress,
    canonical::{self, Digest},
    event::{Event, Head},
    fact::{Fact, Origin},
    history::{History, PartyState},
    inspect::Inspection,
    json::{self, JsonError},
    keys::ServiceKey,
    report::{CheckName, Outcome},
};

pub const FORMAT: &str = "rubrica-evidence/1";

/// Room for a thousand signatures of the largest size, saved as UTF-16 and indented.
pub const MAX_BYTES: u64 = 128 * 1024 * 1024;

const SEAL_AUTHORITY: &str = "sealAuthority";

/// Why a file is not evidence at all, as opposed to evidence that fails.
#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("it is larger than 128 MiB")]
    TooLarge,
    #[error("it is a PDF without a seal of Rubrica's")]
    Pdf,
    #[error("it is not JSON: {0}")]
    Json(#[from] JsonError),
    #[error("its \"format\" is not \"{FORMAT}\"")]
    Format,
    #[error("it lacks the form of {FORMAT}: {0}")]
    Shape(#[from] serde_json::Error),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    issued_at: Timestamp,
    head: Digest,
    event_count: u64,
    /// `{seq}:{name}` of each commitment whose value is not in this copy.
    withheld: Vec<String>,
    /// The hash of the file without its manifest.
    content_hash: Digest,
    kid: String,
}

fn manifest_text(manifest: &impl Serialize) -> String {
    format!("rubrica-manifest/1:{}", Digest::of(manifest))
}

/// Where a verifier can read what has been said of a wallet. Both are on the document's chain.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Contracts {
    pub stolen_wallets: Option<WalletAddress>,
    pub profiles: Option<WalletAddress>,
}

/// An evidence file that waits for the service's signature.
#[derive(Debug)]
pub struct Draft {
    content: Value,
    /// Its `content_hash` is not set; [`Draft::manifest`] has it.
    manifest: Manifest,
    /// Made when first needed, since the content can be tens of megabytes.
    content_hash: OnceLock<Digest>,
}

impl Draft {
    /// `events` hold only the personal values that the reader may see; `kid` names the key that will sign.
    pub fn new(
        history: &History,
        events: &[Event],
        head: Head,
        keys: &[ServiceKey],
        kid: &str,
        now: Timestamp,
    ) -> Self {
        let content = json!({ "format": FORMAT, "summary": summary(history), "events": events, "keys": keys });
        let manifest = Manifest {
            issued_at: now,
            head: head.hash,
            event_count: head.seq,
            withheld: withheld(events),
            content_hash: Digest(Default::default()),
            kid: kid.to_owned(),
        };
        Self { content, manifest, content_hash: OnceLock::new() }
    }

    /// Names the authority under which the PDF that holds this file is sealed, so that the manifest vouches for it.
    pub fn sealed_under(self, authority: Digest) -> Self {
        self.with(SEAL_AUTHORITY, json!(authority))
    }

    /// Names the issuer's other contracts, if it has any.
    pub fn with_contracts(self, contracts: Contracts) -> Self {
        if contracts == Contracts::default() { self } else { self.with("contracts", json!(contracts)) }
    }

    fn with(mut self, name: &str, value: Value) -> Self {
        self.content[name] = value;
        Self { content_hash: OnceLock::new(), ..self }
    }

    fn manifest(&self) -> Manifest {
        Manifest { content_hash: *self.content_hash.get_or_init(|| Digest::of(&self.content)), ..self.manifest.clone() }
    }

    pub fn text_to_sign(&self) -> String {
        manifest_text(&self.manifest())
    }

    /// The finished file, given the signature in unpadded base64url.
    pub fn signed(mut self, signature: &str) -> Value {
        self.content["manifest"] = canonical::value(&self.manifest());
        self.content["manifest"]["signature"] = signature.into();
        self.content
    }
}

/// An evidence file that was read but not yet checked.
#[derive(Debug)]
pub struct EvidenceFile {
    content: Value,
    events: Vec<Event>,
    keys: Vec<ServiceKey>,
    manifest: Manifest,
    manifest_text: String,
    signature: String,
}

impl EvidenceFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, Unreadable> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Unreadable::TooLarge);
        }
        if bytes.starts_with(b"%PDF-") {
            return Err(Unreadable::Pdf);
        }
        let Value::Object(mut content) = json::parse(bytes)? else { return Err(Unreadable::Format) };
        if content.get("format").and_then(Value::as_str) != Some(FORMAT) {
            return Err(Unreadable::Format);
        }
        let mut manifest = Map::deserialize(content.remove("manifest").unwrap_or_default())?;
        let signature = String::deserialize(manifest.remove("signature").unwrap_or_default())?;
        let content = Value::Object(content);
        Ok(Self {
            events: Vec::deserialize(&content["events"])?,
            keys: Vec::deserialize(&content["keys"])?,
            manifest_text: manifest_text(&manifest),
            manifest: Manifest::deserialize(manifest)?,
            signature,
            content,
        })
    }

    pub fn contracts(&self) -> Contracts {
        Contracts::deserialize(&self.content["contracts"]).unwrap_or_default()
    }

    /// The size of the stored file, as the events state it.
    pub fn file_size(&self) -> Option<u64> {
        let stated = |event: &Event| match event.fact() {
            Ok(Fact::Created(Origin { file, .. }) | Fact::Updated { file, .. }) => Some(file),
            _ => None,
        };
        self.events.iter().rev().find_map(stated)?.map(|file| file.size)
    }

    /// The SHA-256 of the CA certificate that [`Draft::sealed_under`] named.
    pub fn seal_authority(&self) -> Option<Digest> {
        self.content[SEAL_AUTHORITY].as_str()?.parse().ok()
    }

    /// Makes every check that needs neither the document nor a node.
    pub fn inspect(&self) -> Inspection {
        let head = Head { seq: self.manifest.event_count, hash: self.manifest.head };
        let mut inspection = Inspection::of(&self.events, head, &self.keys);
        let check = match self.manifest_key(inspection.history.as_ref()) {
            Ok(key) => {
                inspection.rely_on(key);
                CheckName::Manifest.found(Outcome::Pass, format!("unchanged since {}", self.manifest.issued_at))
            }
            Err(problem) => CheckName::Manifest.found(Outcome::Fail, problem),
        };
        inspection.add(check);
        inspection
    }

    fn manifest_key(&self, history: Option<&History>) -> Result<&ServiceKey, &'static str> {
        let key = self.keys.iter().find(|key| key.kid == self.manifest.kid);
        let key = key.filter(|key| key.signed(&self.manifest_text, &self.signature)).ok_or("its signature is false")?;
        if Digest::of(&self.content) != self.manifest.content_hash {
            Err("the file was changed after it was issued")
        } else if withheld(&self.events) != self.manifest.withheld {
            Err("it misstates which values are withheld")
        } else if history.is_some_and(|history| !canonical::spelt_as(&self.content["summary"], &summary(history))) {
            Err("the summary differs from the events")
        } else {
            Ok(key)
        }
    }
}

fn withheld(events: &[Event]) -> Vec<String> {
    let of_event = |event: &Event| {
        let absent = event.body.commitments.keys().filter(|name| !event.personal.contains_key(*name));
        absent.map(|name| format!("{}:{name}", event.body.seq)).collect::<Vec<_>>()
    };
    events.iter().flat_map(of_event).collect()
}

/// The facts that a reader looks for first, repeated from the events.
fn summary(history: &History) -> Value {
    let signatures = history.parties.iter().filter_map(|party| match &party.state {
        PartyState::Signed { at, proof, wallet_binding } if !history.is_round() => Some(json!({
            "signerId": party.invitee.id,
            "name": party.name,
            "role": party.invitee.role,
            "walletAddress": party.invitee.wallet_address.known(),
            "walletBinding": wallet_binding,
            "signedAt": at,
            "proof": proof,
        })),
        _ => None,
    });
    let mut summary = json!({
        "documentId": history.document_id,
        "documentHash": history.document_hash,
        "domain": history.origin.domain,
        "signatures": signatures.collect::<Vec<_>>(),
        "anchor": history.inclusion,
    });
    if history.is_round() {
        summary["acknowledgements"] = history.parties.iter().filter(|party| party.proof().is_some()).count().into();
    }
    summary
}

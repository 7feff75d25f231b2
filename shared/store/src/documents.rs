//! Documents and their signers.

use rubrica_domain::{Change, Document, Signer, SignerState};
use rubrica_evidence::{CompanyId, DocumentHash, DocumentId, SignerId, Timestamp, canonical::Digest};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    AnchorJob, Page, StoreError, Table, Transaction, due,
    key::{Item, Key, company_partition, document_partition, read},
    lists,
    signer_item::DocumentSigner,
    table::{converted, values},
    transaction::Condition,
};

pub(crate) const DOCUMENT_SORT_KEY: &str = "DOC";
pub(crate) const SIGNER_PREFIX: &str = "SIGNER#";

pub(crate) fn document_key(id: DocumentId) -> Key {
    Key::new(document_partition(id), DOCUMENT_SORT_KEY)
}

fn signer_key(document: DocumentId, signer: SignerId) -> Key {
    Key::new(document_partition(document), format!("{SIGNER_PREFIX}{signer}"))
}

fn external_key(company: CompanyId, external_id: &str) -> Key {
    Key::new(company_partition(company), format!("EXTERNAL#{}", Digest::of_bytes(external_id)))
}

fn hash_partition(hash: DocumentHash) -> String {
    format!("HASH#{hash}")
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct ExternalId {
    document_id: DocumentId,
}

/// An anchored document, as anyone may see it.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Anchored {
    pub document_id: DocumentId,
    pub blockchain_tx_hash: String,
    pub anchored_at: Timestamp,
}

pub(crate) fn read_signer(item: Item) -> Result<Signer, StoreError> {
    let key = Key::of(&item);
    let signer = read::<DocumentSigner>(item)?.signer();
    signer.filter(|signer| signer_key(signer.document_id, signer.id) == key).ok_or_else(|| key.unreadable())
}

impl Transaction {
    /// Writes a change with its events, and all that follows from it, if nobody changed the document meanwhile.
    ///
    /// A signer has a version too: it and its document are read apart, so one may be older than the other.
    pub fn change(mut self, change: &Change) -> Self {
        let document = &change.document;
        let mut item = document_key(document.id).item(document);
        lists::index_document(&mut item, document);
        if let Some(remind_at) = document.round.and_then(|round| round.remind_at) {
            due::mark(&mut item, document.id, remind_at);
        }
        self = self.put(item, Condition::before(document.version));
        for signer in &change.signers {
            let mut item = signer_key(document.id, signer.id).item(&DocumentSigner::from(signer));
            lists::index_signer(&mut item, document, signer);
            if let SignerState::Pending { due_at: Some(due_at) } = signer.state {
                due::mark(&mut item, document.id, due_at);
            }
            self = self.put(item, Condition::before(signer.version)).waiting_for_wallet(signer);
        }
        self = change.events.iter().fold(self, |transaction, event| transaction.event(document, event));
        if let (1, Some(external_id)) = (document.version, &document.external_id) {
            let key = external_key(document.company_id, external_id);
            self = self.put(key.item(&ExternalId { document_id: document.id }), Condition::Absent);
        }
        if change.completes() {
            self = self.anchor_job(&AnchorJob::new(document.id, document.updated_at));
        }
        self.lookup_entry(document)
    }

    fn lookup_entry(self, document: &Document) -> Self {
        let Some(inclusion) = &document.anchor.inclusion else { return self };
        let key = Key::new(hash_partition(document.document_hash), document_partition(document.id));
        if document.anchor.current().is_none() {
            return self.delete(key, Condition::Always);
        }
        let blockchain_tx_hash = inclusion.tx_hash.to_string();
        let entry = Anchored { document_id: document.id, blockchain_tx_hash, anchored_at: inclusion.anchored_at };
        self.put(key.item(&entry), Condition::Always)
    }
}

impl Table {
    /// Commits one change and nothing else.
    pub async fn save(&self, change: &Change) -> Result<(), StoreError> {
        self.commit(Transaction::new().change(change)).await
    }

    pub async fn document(&self, id: DocumentId) -> Result<Option<Document>, StoreError> {
        let key = document_key(id);
        match self.get::<Document>(&key).await? {
            Some(document) if document.id != id => Err(key.unreadable()),
            found => Ok(found),
        }
    }

    pub async fn document_with_external_id(
        &self,
        company: CompanyId,
        external_id: &str,
    ) -> Result<Option<DocumentId>, StoreError> {
        Ok(self.get::<ExternalId>(&external_key(company, external_id)).await?.map(|it| it.document_id))
    }

    pub async fn signer(&self, document: DocumentId, signer: SignerId) -> Result<Option<Signer>, StoreError> {
        self.item(&signer_key(document, signer)).await?.map(read_signer).transpose()
    }

    /// The signers with these distinct ids.
    pub async fn signers_among(&self, document: DocumentId, ids: &[SignerId]) -> Result<Vec<Signer>, StoreError> {
        let keys: Vec<_> = ids.iter().map(|id| signer_key(document, *id)).collect();
        let items: Vec<DocumentSigner> = self.get_all(&keys).await?;
        Ok(items.iter().filter_map(DocumentSigner::signer).collect())
    }

    /// Every signer, removed ones too, in the order asked. A list that has fewer than `document` counts saw half a
    /// transaction, and is a `Conflict`.
    pub async fn signers(&self, document: &Document) -> Result<Vec<Signer>, StoreError> {
        let items = self.paging_for(document).signer_items(document.id).await?;
        let mut signers = items.into_iter().collect::<Result<Vec<_>, _>>()?;
        if signers.len() < document.counts.invited() as usize {
            return Err(StoreError::Conflict);
        }
        signers.sort_unstable_by_key(|signer| signer.position);
        Ok(signers)
    }

    /// One page of the signers that are `wanted`, by id. It may be short: no more than 2,000 are looked at.
    pub async fn signers_after(
        &self,
        document: DocumentId,
        mut after: Option<SignerId>,
        limit: usize,
        wanted: impl Fn(&Signer) -> bool,
    ) -> Result<Page<Signer, SignerId>, StoreError> {
        const STEP: usize = 125;
        let mut found = Vec::new();
        for _ in 0..16 {
            let from = after.map_or_else(|| SIGNER_PREFIX.to_owned(), |id| format!("{SIGNER_PREFIX}{id}#"));
            let query = self.range(&document_partition(document), &from, &format!("{SIGNER_PREFIX}~"));
            let read: Vec<_> =
                converted(query, Some(STEP), read_signer).await?.into_iter().collect::<Result<_, _>>()?;
            after = read.get(STEP - 1).map(|last| last.id);
            found.extend(read.into_iter().filter(&wanted));
            if after.is_none() || found.len() > limit {
                return Ok(Page::cut(found, limit, |last| Some(last.id)));
            }
        }
        Ok(Page { items: found, next: after })
    }

    /// The signer items as they are, for a verifier that has to report a damaged one.
    pub async fn signer_items(&self, document: DocumentId) -> Result<Vec<Result<Signer, StoreError>>, StoreError> {
        let query = self.with_prefix(&document_partition(document), SIGNER_PREFIX);
        converted(query, None, read_signer).await
    }

    /// The anchored documents that have this hash, oldest first.
    pub async fn anchored_with_hash(&self, hash: DocumentHash) -> Result<Vec<Anchored>, StoreError> {
        let mut found: Vec<Anchored> = values(self.with_prefix(&hash_partition(hash), "DOC#")).await?;
        found.sort_by_key(|entry| entry.anchored_at);
        Ok(found)
    }
}

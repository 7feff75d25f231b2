//! The sparse index of work that falls due.

use futures::future::try_join_all;
use rubrica_evidence::{DocumentId, SignerId, Timestamp};

use crate::{
    StoreError, Table,
    anchoring::JOB_SORT_KEY,
    documents::{DOCUMENT_SORT_KEY, SIGNER_PREFIX},
    events::EVENT_PREFIX,
    jobs::{JOB_PREFIX, Job},
    key::{Item, Key, text, text_of},
    schema::DUE,
    table::{items, written},
};

/// Every event passes through this index, and one partition takes 1,000 writes a second. Stored items name their
/// shard, so this number may grow but never shrink.
const SHARDS: u8 = 8;

pub(crate) const UNMARK: &str = "REMOVE dueShard, dueAt";

pub(crate) fn mark(item: &mut Item, document: DocumentId, at: Timestamp) {
    item.insert(DUE.partition_key.into(), text(document.0.as_bytes()[0] % SHARDS));
    item.insert(DUE.sort_key.into(), text(at));
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum DueWork {
    /// An event whose receipt or mails are not known to be done.
    Event(u64),
    /// A request to remind of or to expire.
    Signer(SignerId),
    /// An anchor that is not final.
    Anchor,
    /// A round whose readers are to be reminded.
    Round,
    Job(Job),
}

#[derive(Debug, Clone)]
pub struct Due {
    pub document_id: DocumentId,
    pub work: DueWork,
    pub at: Timestamp,
    key: Key,
}

fn read_due(item: &Item) -> Option<Due> {
    let key = Key::of(item);
    let work = if let Some(seq) = key.sort.strip_prefix(EVENT_PREFIX) {
        DueWork::Event(seq.parse().ok()?)
    } else if let Some(signer) = key.sort.strip_prefix(SIGNER_PREFIX) {
        DueWork::Signer(signer.parse().ok()?)
    } else if let Some(job) = key.sort.strip_prefix(JOB_PREFIX) {
        DueWork::Job(job.parse().ok()?)
    } else if key.sort == DOCUMENT_SORT_KEY {
        DueWork::Round
    } else {
        (key.sort == JOB_SORT_KEY).then_some(DueWork::Anchor)?
    };
    Some(Due { document_id: key.document_id()?, work, at: text_of(item, DUE.sort_key).parse().ok()?, key })
}

impl Table {
    /// What is due by `until`, longest overdue first, up to `limit_per_shard` from each shard.
    pub async fn due(&self, until: Timestamp, limit_per_shard: Option<usize>) -> Result<Vec<Due>, StoreError> {
        let shard = |shard: u8| {
            let query = self
                .query()
                .index_name(DUE.name)
                .key_condition_expression("dueShard = :shard AND dueAt <= :until")
                .expression_attribute_values(":shard", text(shard))
                .expression_attribute_values(":until", text(until));
            items(query, limit_per_shard)
        };
        let mut due: Vec<_> =
            try_join_all((0..SHARDS).map(shard)).await?.iter().flatten().filter_map(read_due).collect();
        due.sort_by_key(|due| due.at);
        Ok(due)
    }

    /// Moves due work to `until`. False when it was finished or moved meanwhile, since the index lags.
    pub async fn postpone(&self, due: &Due, until: Timestamp) -> Result<bool, StoreError> {
        let request = self
            .update(&due.key, "SET dueAt = :until")
            .condition_expression("dueAt IN (:was, :until)")
            .expression_attribute_values(":was", text(due.at))
            .expression_attribute_values(":until", text(until));
        written(request.send().await)
    }
}

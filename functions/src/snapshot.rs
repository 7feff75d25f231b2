//! All that the table holds on one document, as of one version. A verdict on a torn read would be a false alarm.

use std::{collections::HashSet, time::Duration};

use rubrica_domain::{Counts, Document, Signer};
use rubrica_evidence::{DocumentId, SignerId, event::Event, fact::Fact, inspect::Inspection, keys::ServiceKey};
use rubrica_store::{StoreError, Table, Trail};
use tokio::time::{Instant, sleep};

/// How long a receipt that is on its way is waited for. After that its check is `UNKNOWN`.
const RECEIPT_WAIT: Duration = Duration::from_secs(3);
/// Like that wait, it counts from the end of the first read.
const TIME_TO_CATCH_UP: Duration = Duration::from_secs(15);
/// A transaction's items appear within milliseconds of each other. What disagrees for longer is damage.
const SETTLING_TIME: Duration = Duration::from_millis(200);
const PAUSE: Duration = Duration::from_millis(70);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Events,
    EventsAndSigners,
}

pub(crate) struct Snapshot {
    pub(crate) document: Document,
    pub(crate) trail: Trail,
    /// In the order asked. Empty unless the scope has them.
    pub(crate) signers: Vec<Signer>,
    /// Signer items that could not be read.
    pub(crate) damaged_signers: usize,
    pub(crate) keys: Vec<ServiceKey>,
    scope: Scope,
}

impl Snapshot {
    pub(crate) async fn take(table: &Table, mut document: Document, scope: Scope) -> Result<Self, StoreError> {
        let (mut first_read, mut torn_since) = (None, None);
        loop {
            let version = document.version;
            let snapshot = Self::read(&table.paging_for(&document), document, scope).await?;
            let since = *first_read.get_or_insert_with(Instant::now);
            let snapshot = snapshot.caught_up(table, since).await?.with_late_receipts(table, since).await?;
            if snapshot.document.version != version {
                torn_since = None;
            }
            if snapshot.is_whole() || torn_since.get_or_insert_with(Instant::now).elapsed() >= SETTLING_TIME {
                return Ok(snapshot);
            }
            document = snapshot.document;
            sleep(PAUSE).await;
        }
    }

    /// Has at least what `document` had, and perhaps part of what came later.
    async fn read(table: &Table, document: Document, scope: Scope) -> Result<Self, StoreError> {
        let (trail, (signers, damaged_signers)) =
            tokio::try_join!(table.trail(document.id), all_signers(table, document.id, scope))?;
        Ok(Self { document, trail, signers, damaged_signers, keys: Vec::new(), scope })
    }

    /// Reads what has changed until nothing has. A busy round never stands still for as long as reading it all takes.
    async fn caught_up(mut self, table: &Table, since: Instant) -> Result<Self, StoreError> {
        let id = self.document.id;
        loop {
            // The keys come after the events: a key is published before its first receipt.
            let (after, keys) = tokio::try_join!(table.document(id), table.published_keys())?;
            let after = after.ok_or_else(|| StoreError::Unreadable("of a document that vanished".into()))?;
            let before = std::mem::replace(&mut self.document, after);
            if self.document.version == before.version {
                self.signers.sort_unstable_by_key(|signer| signer.position);
                return Ok(Self { keys, ..self });
            }
            if since.elapsed() > TIME_TO_CATCH_UP {
                return Err(StoreError::Conflict);
            }
            table.extend_trail(&mut self.trail, &before, &self.document).await?;
            if self.scope == Scope::EventsAndSigners && self.document.round.is_some() {
                let news = self.trail.events.iter().rev().take_while(|event| event.body.seq > before.head.seq);
                let changed: HashSet<_> = news.flat_map(changed_readers).collect();
                self.signers.retain(|reader| !changed.contains(&reader.id));
                self.signers.extend(table.signers_among(id, &Vec::from_iter(changed)).await?);
            } else {
                (self.signers, self.damaged_signers) = all_signers(table, id, self.scope).await?;
            }
        }
    }

    async fn with_late_receipts(mut self, table: &Table, since: Instant) -> Result<Self, StoreError> {
        while self.trail.receipts_pending && since.elapsed() < RECEIPT_WAIT {
            sleep(PAUSE).await;
            table.collect_receipts(self.document.id, &mut self.trail).await?;
            // An erasure during the wait must not be missed by a sealed copy. A round's has no names, and on a busy
            // round each new event would be waited for in turn.
            match self.document.round {
                None => self = self.caught_up(table, since).await?,
                Some(_) => self.keys = table.published_keys().await?,
            }
        }
        Ok(self)
    }

    fn is_whole(&self) -> bool {
        self.trail.events.iter().map(|event| event.body.seq).eq(1..=self.document.head.seq)
            && (self.scope == Scope::Events || Counts::of(&self.signers) == self.document.counts)
    }

    pub(crate) fn inspect(&self) -> Inspection {
        let mut inspection = Inspection::of(&self.trail.events, self.document.head, &self.keys);
        if let Some(seq) = self.trail.foreign {
            inspection.disown(seq);
        }
        inspection
    }
}

/// The signers in `scope`, and how many more are damaged.
async fn all_signers(table: &Table, document: DocumentId, scope: Scope) -> Result<(Vec<Signer>, usize), StoreError> {
    let items = if scope == Scope::Events { Vec::new() } else { table.signer_items(document).await? };
    let damaged = items.iter().filter(|item| item.is_err()).count();
    Ok((items.into_iter().filter_map(Result::ok).collect(), damaged))
}

/// Whose records an event of a round was committed with.
fn changed_readers(event: &Event) -> Vec<SignerId> {
    match event.fact() {
        Ok(Fact::ReadersExpected { readers }) => readers.iter().map(|reader| reader.id).collect(),
        Ok(Fact::Acknowledged { signer_id, .. } | Fact::Removed { signer_id } | Fact::Erased { signer_id }) => {
            vec![signer_id]
        }
        _ => Vec::new(),
    }
}

//! All of a document's events together. A round has tens of thousands, so a reader that waits asks only for what is new.

use std::collections::{HashMap, HashSet};

use aws_sdk_dynamodb::operation::query::builders::QueryFluentBuilder;
use rubrica_domain::{Document, reconcile};
use rubrica_evidence::{DocumentId, event::Event};

use crate::{
    Committed, StoreError, Table,
    events::{EVENT_PREFIX, event_key, read_event},
    key::{Item, Key, document_partition},
    schema,
    table::converted,
};

/// Far more than one document gains during a read. It bounds what a damaged head or a stopped `dispatch` can cost.
const MOST_BY_KEY: usize = 3000;

/// A document's events as the table has them.
#[derive(Debug, Default)]
pub struct Trail {
    /// Without any item that is not an event any more, which a verifier then finds missing.
    pub events: Vec<Event>,
    /// Some event was committed a moment ago and has no receipt yet.
    pub receipts_pending: bool,
    /// The first event that has neither a receipt nor our seal.
    pub foreign: Option<u64>,
}

impl Trail {
    fn take(&mut self, table: &Table, item: Item) {
        if item.contains_key("receipt") {
            self.events.extend(read_event(item));
        } else if let (due, Ok(Committed { event, ours, .. })) =
            (item.contains_key(schema::DUE.sort_key), table.committed(item))
        {
            self.receipts_pending |= due && ours;
            self.foreign = self.foreign.or((!ours).then_some(event.body.seq));
            self.events.push(event);
        }
    }

    fn withhold_erased(&mut self) {
        let erasures = reconcile::erasures(&self.events);
        for event in self.events.iter_mut().filter(|_| !erasures.is_empty()) {
            event.personal.retain(|name, _| !reconcile::is_erased(&erasures, event.body.seq, name));
        }
    }
}

impl Table {
    /// Every event of a document, without the personal values that were erased but not yet stripped.
    pub async fn trail(&self, document: DocumentId) -> Result<Trail, StoreError> {
        let mut trail = Trail::default();
        converted(self.all_events(document), None, |item| trail.take(self, item)).await?;
        trail.withhold_erased();
        Ok(trail)
    }

    /// Adds to `trail` what it lacks of the events between two versions of its document.
    pub async fn extend_trail(&self, trail: &mut Trail, before: &Document, after: &Document) -> Result<(), StoreError> {
        let settled = trail.events.iter().take_while(|event| event.body.seq <= before.head.seq).count();
        let known: HashSet<_> = trail.events[settled..].iter().map(|event| event.body.seq).collect();
        let news = (before.head.seq.saturating_add(1)..=after.head.seq).filter(|seq| !known.contains(seq));
        self.add_events(after.id, trail, news).await?;
        trail.events[settled..].sort_by_key(|event| event.body.seq);
        trail.withhold_erased();
        Ok(())
    }

    /// Gives the events of `trail` the receipts that came since they were read.
    pub async fn collect_receipts(&self, document: DocumentId, trail: &mut Trail) -> Result<(), StoreError> {
        let lacking: Vec<_> = trail.events.iter_mut().filter(|event| event.receipt.is_none()).collect();
        let (seqs, mut now) = (lacking.iter().map(|event| event.body.seq).collect::<HashSet<_>>(), Trail::default());
        self.add_events(document, &mut now, seqs.into_iter()).await?;
        let mut receipts: HashMap<_, _> = now.events.into_iter().map(|event| (event.hash, event.receipt)).collect();
        for event in lacking {
            event.receipt = receipts.remove(&event.hash).flatten();
        }
        trail.receipts_pending = now.receipts_pending;
        Ok(())
    }

    async fn add_events(
        &self,
        document: DocumentId,
        trail: &mut Trail,
        seqs: impl Iterator<Item = u64>,
    ) -> Result<(), StoreError> {
        let keys: Vec<_> = seqs.take(MOST_BY_KEY).map(|seq| event_key(document, seq)).collect();
        self.items_among(&keys).await?.into_iter().for_each(|item| trail.take(self, item));
        Ok(())
    }

    fn all_events(&self, document: DocumentId) -> QueryFluentBuilder {
        self.with_prefix(&document_partition(document), EVENT_PREFIX)
    }

    /// Deletes from the stored events the personal values of every signer whom a later event erased. It goes by the
    /// items' own attributes, so that a damaged event is stripped too.
    pub async fn strip_erased(&self, document: DocumentId) -> Result<(), StoreError> {
        let mut erasures = HashMap::new();
        let names_in = |item: Item| {
            let values = item.get("personal").and_then(|values| values.as_m().ok());
            let found = (Key::of(&item), values.into_iter().flat_map(HashMap::keys).cloned().collect::<Vec<_>>());
            erasures.extend(reconcile::erasures(read_event(item).ok().as_slice()));
            found
        };
        for (key, names) in converted(self.all_events(document), None, names_in).await? {
            let seq = key.sort.trim_start_matches(EVENT_PREFIX).parse().unwrap_or(0);
            let erased = names.into_iter().filter(|name| reconcile::is_erased(&erasures, seq, name));
            let names: Vec<_> = erased.enumerate().map(|(i, name)| (format!("#n{i}"), name)).collect();
            if !names.is_empty() {
                let paths: Vec<_> = names.iter().map(|(alias, _)| format!("personal.{alias}")).collect();
                let request = self.update(&key, format!("REMOVE {}", paths.join(", ")));
                request.set_expression_attribute_names(Some(names.into_iter().collect())).send().await?;
            }
        }
        Ok(())
    }
}

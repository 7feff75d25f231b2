//! All of a document's events together. A round has tens of thousands, so a reader that waits asks only for what is new.

use std::collections::HashMap;

use aws_sdk_dynamodb::operation::query::builders::QueryFluentBuilder;
use rubrica_domain::reconcile;
use rubrica_evidence::{DocumentId, event::Event};

use crate::{
    Committed, StoreError, Table,
    events::{EVENT_PREFIX, event_key, read_event},
    key::{Item, Key, document_partition},
    schema,
    table::converted,
};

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
    fn withhold_erased(mut self) -> Self {
        let erasures = reconcile::erasures(&self.events);
        for event in self.events.iter_mut().filter(|_| !erasures.is_empty()) {
            event.personal.retain(|name, _| !reconcile::is_erased(&erasures, event.body.seq, name));
        }
        self
    }
}

impl Table {
    /// Every event of a document, without the personal values that were erased but not yet stripped.
    pub async fn trail(&self, document: DocumentId) -> Result<Trail, StoreError> {
        Ok(self.read_onto(Trail::default(), self.all_events(document)).await?.withhold_erased())
    }

    /// `trail` up to event `seq`, and then whatever follows that event now.
    pub async fn trail_after(&self, document: DocumentId, mut trail: Trail, seq: u64) -> Result<Trail, StoreError> {
        trail.events.truncate(trail.events.iter().take_while(|event| event.body.seq <= seq).count());
        trail.foreign = trail.foreign.filter(|foreign| *foreign <= seq);
        trail.receipts_pending &= trail.events.iter().any(|event| event.receipt.is_none());
        let from = event_key(document, seq.saturating_add(1));
        let rest = self.range(&from.partition, &from.sort, &format!("{EVENT_PREFIX}~"));
        Ok(self.read_onto(trail, rest).await?.withhold_erased())
    }

    /// Gives the events of `trail` the receipts that came since they were read.
    pub async fn collect_receipts(&self, document: DocumentId, trail: &mut Trail) -> Result<(), StoreError> {
        let lacking: Vec<_> = trail.events.iter_mut().filter(|event| event.receipt.is_none()).collect();
        let keys = || lacking.iter().map(|event| event_key(document, event.body.seq).sort);
        let mut now = Trail::default();
        if let Some((first, last)) = keys().min().zip(keys().max()) {
            now = self.read_onto(now, self.range(&document_partition(document), &first, &last)).await?;
        }
        let mut receipts: HashMap<_, _> = now.events.into_iter().map(|event| (event.hash, event.receipt)).collect();
        for event in lacking {
            event.receipt = receipts.remove(&event.hash).flatten();
        }
        trail.receipts_pending = now.receipts_pending;
        Ok(())
    }

    async fn read_onto(&self, mut trail: Trail, query: QueryFluentBuilder) -> Result<Trail, StoreError> {
        let take = |item: Item| {
            if item.contains_key("receipt") {
                trail.events.extend(read_event(item));
            } else if let (due, Ok(Committed { event, ours, .. })) =
                (item.contains_key(schema::DUE.sort_key), self.committed(item))
            {
                trail.receipts_pending |= due && ours;
                trail.foreign = trail.foreign.or((!ours).then_some(event.body.seq));
                trail.events.push(event);
            }
        };
        converted(query, None, take).await?;
        Ok(trail)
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

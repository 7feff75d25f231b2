//! A webhook's deliveries.

use rubrica_domain::webhook::{Delivery, DeliveryState};
use rubrica_evidence::{DeliveryId, Timestamp, WebhookId};

use crate::{Job, Page, Record, StoreError, Table, Transaction, key::read, table::converted};

impl Transaction {
    /// Writes `delivery`. While it is pending, `sweep` takes it up at `sweep_at`.
    pub fn delivery(self, delivery: &Delivery, sweep_at: Timestamp) -> Self {
        let (document, job) = (delivery.document_id, Job::Deliver(delivery.webhook_id, delivery.id));
        match delivery.state {
            DeliveryState::Pending => self.job(document, job, sweep_at),
            _ => self.without_job(document, job),
        }
        .record(delivery)
    }
}

impl Table {
    /// Newest first.
    pub async fn webhook_deliveries(
        &self,
        webhook: WebhookId,
        before: Option<DeliveryId>,
        limit: usize,
    ) -> Result<Page<Delivery, DeliveryId>, StoreError> {
        let (partition, last) = Delivery::place((webhook, before.unwrap_or(DeliveryId(uuid::Uuid::max()))));
        let query = self.range(&partition, "0", &last).scan_index_forward(false);
        let found = converted(query, Some(limit + 2), read::<Delivery>).await?;
        let mut found = found.into_iter().collect::<Result<Vec<_>, _>>()?;
        found.retain(|delivery| Some(delivery.id) != before);
        Ok(Page::cut(found, limit, |last| Some(last.id)))
    }
}

//! From an event to a delivery for each webhook that wants it.

use futures::future::try_join_all;
use rubrica_domain::webhook::{Delivery, DeliveryState, EventType, Webhook, Webhooks};
use rubrica_evidence::{DocumentId, event::Event};
use rubrica_store::{Job, StoreError, Transaction, retrying};

use crate::{Service, jobs};

pub(crate) async fn of_document(service: &Service, id: DocumentId) -> Result<Option<Webhooks>, StoreError> {
    if service.settings.optional.webhooks.is_none() {
        return Ok(None);
    }
    match service.table.document(id).await? {
        Some(document) => service.table.record(document.company_id).await,
        None => Ok(None),
    }
}

/// Safe to repeat.
pub(crate) async fn fan_out(
    service: &Service,
    document_id: DocumentId,
    event: &Event,
    webhooks: Option<Webhooks>,
) -> Result<(), StoreError> {
    let (Some(webhooks), Ok(event_type)) = (webhooks, event.body.kind.parse::<EventType>()) else { return Ok(()) };
    let delivery = |webhook: &Webhook| Delivery {
        webhook_id: webhook.id,
        id: Delivery::id_of(webhook.id, event),
        version: 1,
        company_id: webhooks.company_id,
        document_id,
        seq: event.body.seq,
        event_type,
        state: DeliveryState::Pending,
        attempts: Vec::new(),
        failures: 0,
        due_at: service.now(),
        created_at: service.now(),
    };
    let wanted = webhooks.list.iter().filter(|webhook| webhook.wants(event_type)).map(delivery);
    try_join_all(wanted.map(|delivery| async move { retrying(|| start(service, &delivery)).await })).await.map(drop)
}

async fn start(service: &Service, delivery: &Delivery) -> Result<(), StoreError> {
    if service.table.record::<Delivery>((delivery.webhook_id, delivery.id)).await?.is_none() {
        service.table.commit(Transaction::new().delivery(delivery, service.now() + jobs::GRACE)).await?;
        jobs::hasten(service, delivery.document_id, Job::Deliver(delivery.webhook_id, delivery.id)).await;
    }
    Ok(())
}

//! The `webhooks` function: posts events to the addresses that companies gave.

mod fan_out;
mod post;

use aws_lambda_events::sqs::{SqsBatchResponse, SqsEvent};
pub(crate) use fan_out::{fan_out, of_document};
use rubrica_domain::webhook::{Attempt, Delivery, Failure, Webhook, Webhooks};
use rubrica_evidence::{DeliveryId, DocumentId, WebhookId, canonical, event::Event};
use rubrica_store::{Job, Transaction, retrying};
use serde_json::json;

use self::post::Poster;
use crate::{Service, WorkError, jobs, queues::JobMessage};

/// A whole batch, so that a slow receiver holds up no other.
const AT_ONCE: usize = 10;

pub async fn handle(service: Service, batch: SqsEvent) -> Result<SqsBatchResponse, WorkError> {
    let targets = service.settings.optional.webhooks.as_ref().map(|it| it.targets).unwrap_or_default();
    let (service, poster) = (&service, &Poster::new(targets).map_err(|error| WorkError::Other(error.to_string()))?);
    let work = |JobMessage { document_id, job }| async move {
        let Job::Deliver(webhook, delivery) = job else { return Err(jobs::misplaced()) };
        deliver(service, poster, document_id, (webhook, delivery)).await
    };
    Ok(jobs::run(batch, AT_ONCE, work).await)
}

async fn deliver(
    service: &Service,
    poster: &Poster,
    document: DocumentId,
    id: (WebhookId, DeliveryId),
) -> Result<(), WorkError> {
    let table = &service.table;
    let forget = || table.commit(Transaction::new().without_job(document, Job::Deliver(id.0, id.1)));
    let Some(delivery) = table.record::<Delivery>(id).await? else { return Ok(forget().await?) };
    if !delivery.is_due(service.now()) {
        return Ok(());
    }
    let webhooks = table.record::<Webhooks>(delivery.company_id).await?;
    let Some(webhook) = webhooks.and_then(|mut it| it.find(id.0).cloned()) else { return Ok(forget().await?) };
    let attempt = attempt(service, poster, &webhook, &delivery).await?;
    retrying(|| log(service, id, &webhook, attempt)).await
}

async fn attempt(
    service: &Service,
    poster: &Poster,
    webhook: &Webhook,
    delivery: &Delivery,
) -> Result<Attempt, WorkError> {
    let outcome = if webhook.enabled {
        poster.post(webhook, delivery.id, body(service, delivery).await?, service.now()).await
    } else {
        Err(Failure::Disabled)
    };
    Ok(Attempt { at: service.now(), status: outcome.ok(), failure: outcome.err() })
}

/// The event as the audit trail has it, without its personal values: those could not be erased from a receiver.
async fn body(service: &Service, delivery: &Delivery) -> Result<String, WorkError> {
    let (table, id) = (&service.table, delivery.document_id);
    let (event, document) = tokio::try_join!(table.event(id, delivery.seq), table.document(id))?;
    let same = |event: &Event| {
        Delivery::id_of(delivery.webhook_id, event) == delivery.id && canonical::Digest::of(&event.body) == event.hash
    };
    let (mut event, document) =
        event.filter(same).zip(document).ok_or_else(|| WorkError::Other("the event is not as it was".into()))?;
    event.personal.clear();
    let data = json!({ "companyId": delivery.company_id, "documentId": id, "externalId": document.external_id, "event": event });
    Ok(json!({ "type": event.body.kind, "timestamp": event.body.at, "data": data }).to_string())
}

async fn log(
    service: &Service,
    id: (WebhookId, DeliveryId),
    used: &Webhook,
    attempt: Attempt,
) -> Result<(), WorkError> {
    let Some(delivery) = service.table.record::<Delivery>(id).await? else { return Ok(()) };
    let (company, delivery) = (delivery.company_id, delivery.after(attempt));
    let mut transaction = Transaction::new().delivery(&delivery, delivery.due_at);
    if attempt.is_gone() {
        let mut webhooks = Webhooks::next(service.table.record(company).await?, company);
        if let Some(webhook) = webhooks.find(id.0).filter(|it| it.enabled && it.url == used.url) {
            webhook.enabled = false;
            transaction = transaction.record(&webhooks);
        }
    }
    Ok(service.table.commit(transaction).await?)
}

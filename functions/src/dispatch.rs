//! The `dispatch` function: from each committed event to its receipt, its mails, its webhooks and its anchor.

use std::time::Duration;

use aws_lambda_events::{dynamodb, streams::DynamoDbBatchItemFailure, streams::DynamoDbEventResponse};
use futures::{StreamExt, stream};
use rubrica_domain::rules;
use rubrica_evidence::{DocumentId, event::Event, fact::Fact};
use rubrica_store::{Committed, Job, StoreError, retrying};

use crate::{
    Service, WorkError, jobs, notify,
    queues::{AnchorMessage, NotifyMessage},
    receipts, webhooks,
};

/// How long the anchor function follows a new anchor closely.
const FOLLOW: Duration = Duration::from_secs(45);
const AT_ONCE: usize = 16;

/// Reports the first record that failed; Lambda delivers it again with all that follow, which is harmless.
pub async fn handle(service: Service, batch: dynamodb::Event) -> Result<DynamoDbEventResponse, WorkError> {
    let mut events = Vec::new();
    for record in batch.records.into_iter().filter(|record| record.event_name == "INSERT") {
        match service.table.inserted_event(record.change.new_image) {
            Some(Ok(Committed { document_id, event, ours: true })) => {
                events.push((record.change.sequence_number, document_id, event))
            }
            Some(Ok(Committed { document_id, event, .. })) => {
                tracing::error!(document = %document_id, seq = event.body.seq, "skipped an event that lacks our seal");
            }
            // Trying again cannot help, and would hold up the shard.
            Some(Err(error)) => tracing::error!(%error, "skipped a stream record"),
            None => {}
        }
    }
    let service = &service;
    let outcomes = stream::iter(events).map(|(sequence_number, document, event)| async move {
        let error = forward(service, document, &event).await.err()?;
        tracing::warn!(%error, %document, seq = event.body.seq, "could not dispatch an event");
        Some(sequence_number)
    });
    let mut response = DynamoDbEventResponse::default();
    if let Some(sequence_number) = outcomes.buffered(AT_ONCE).collect::<Vec<_>>().await.into_iter().flatten().next() {
        let mut failure = DynamoDbBatchItemFailure::default();
        failure.item_identifier = sequence_number;
        response.batch_item_failures.push(failure);
    }
    Ok(response)
}

/// Sets going all that follows from `event`, which must be ours. Safe to repeat.
pub(crate) async fn forward(service: &Service, document_id: DocumentId, event: &Event) -> Result<(), WorkError> {
    let (fact, seq) = (event.fact().ok(), event.body.seq);
    let consequence = async {
        match fact {
            Some(Fact::FullySigned { .. } | Fact::RoundClosed { .. }) => {
                let anchor = service.queues().anchor(AnchorMessage::following(document_id, service.now(), FOLLOW));
                let (anchor, stamp) = tokio::join!(anchor, stamp(service, document_id, event));
                anchor.and(stamp)
            }
            Some(Fact::Erased { .. }) => Ok(service.table.strip_erased(document_id).await?),
            Some(Fact::GroupOpened { .. }) => Ok(invite_group(service, document_id).await?),
            _ => Ok(()),
        }
    };
    let (consequence, receipt, subscribed) = tokio::join!(
        consequence,
        receipts::add(service, document_id, event),
        webhooks::of_document(service, document_id)
    );
    // `notify` takes an event out of the outbox, so it gets none whose consequence is still to come.
    consequence?;
    // These come after the receipt, which a delivery and a sealed copy carry.
    if matches!(fact, Some(Fact::Anchored(_))) {
        seal(service, document_id).await?;
    }
    webhooks::fan_out(service, document_id, event, subscribed?).await?;
    if fact.as_ref().is_some_and(notify::concerns) {
        service.queues().notify(NotifyMessage { document_id, seq }).await?;
    } else {
        service.table.settle_event(document_id, seq).await?;
    }
    receipt.map(drop)
}

async fn stamp(service: &Service, document: DocumentId, root: &Event) -> Result<(), WorkError> {
    let wanted = service.settings.optional.sealing.as_ref().is_some_and(|sealing| !sealing.calendars.is_empty());
    if wanted { jobs::start(service, document, Job::Stamp(root.hash)).await } else { Ok(()) }
}

/// The certificate of a document that is a hash alone is made when someone asks for it.
async fn seal(service: &Service, id: DocumentId) -> Result<(), WorkError> {
    let wanted = service.settings.optional.sealing.is_some()
        && service.table.document(id).await?.is_some_and(|it| it.file.is_some());
    if wanted { jobs::start(service, id, Job::Seal).await } else { Ok(()) }
}

async fn invite_group(service: &Service, id: DocumentId) -> Result<(), StoreError> {
    let (table, reminders) = (&service.table, service.settings.mail.reminders);
    let some_invited = || async {
        let Some(document) = table.document(id).await? else { return Ok(false) };
        match rules::invite_queued(&document, &table.signers(&document).await?, reminders, service.now()) {
            Some(change) => table.save(&change).await.map(|()| true),
            None => Ok(false),
        }
    };
    while retrying(some_invited).await? {}
    Ok(())
}

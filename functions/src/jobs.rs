//! Starting jobs, and taking them off a queue.

use std::time::Duration;

use aws_lambda_events::sqs::{SqsBatchResponse, SqsEvent};
use futures::{StreamExt, stream};
use rubrica_evidence::DocumentId;
use rubrica_store::{Job, Transaction, retrying};

use crate::{Service, WorkError, queues::JobMessage};

/// How long the queue has before `sweep` takes a job up.
pub(crate) const GRACE: Duration = Duration::from_secs(120);

/// Notes the job in the table. A queue that fails then only delays it.
pub(crate) async fn start(service: &Service, document: DocumentId, job: Job) -> Result<(), WorkError> {
    retrying(|| service.table.commit(Transaction::new().job(document, job, service.now() + GRACE))).await?;
    hasten(service, document, job).await;
    Ok(())
}

/// For a job that the table has.
pub(crate) async fn hasten(service: &Service, document: DocumentId, job: Job) {
    if let Err(error) = enqueue(service, document, job).await {
        tracing::warn!(%error, %document, "a job is left to the sweep");
    }
}

/// A job of a feature that was turned off since is dropped.
pub(crate) async fn enqueue(service: &Service, document_id: DocumentId, job: Job) -> Result<(), WorkError> {
    let optional = &service.settings.optional;
    let queue = match job {
        Job::Seal | Job::Stamp(_) => optional.sealing.as_ref().map(|it| &it.queue_url),
        Job::Deliver(..) => optional.webhooks.as_ref().map(|it| &it.queue_url),
    };
    match queue {
        Some(queue) => service.queues().job(queue, JobMessage { document_id, job }).await,
        None => Ok(service.table.commit(Transaction::new().without_job(document_id, job)).await?),
    }
}

pub(crate) fn misplaced() -> WorkError {
    WorkError::Other("the job is for another function; check the queues' settings".into())
}

/// Runs each message's job. None is reported as failed: it stays due in the table, where `sweep` paces its retries.
pub(crate) async fn run<F: Future<Output = Result<(), WorkError>>>(
    batch: SqsEvent,
    at_once: usize,
    work: impl Fn(JobMessage) -> F,
) -> SqsBatchResponse {
    let read = |record: aws_lambda_events::sqs::SqsMessage| {
        let message = serde_json::from_str::<JobMessage>(record.body.as_deref().unwrap_or_default());
        message
            .inspect_err(|_| {
                tracing::error!(message_id = record.message_id, "dropped a message that is not one of ours")
            })
            .ok()
    };
    let (messages, work): (Vec<_>, _) = (batch.records.into_iter().filter_map(read).collect(), &work);
    let one = |message: JobMessage| async move {
        if let Err(error) = work(message).await {
            tracing::error!(%error, document = %message.document_id, job = %message.job, "a job has to wait");
        }
    };
    stream::iter(messages).for_each_concurrent(at_once, one).await;
    SqsBatchResponse::default()
}

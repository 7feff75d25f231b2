//! The `sealer` function: makes sealed copies, and follows OpenTimestamps proofs. It comes after the anchor, and
//! changes no document.

mod certificate;
mod copy;
mod stamp;

use aws_lambda_events::sqs::{SqsBatchResponse, SqsEvent};
use futures::FutureExt;
use rubrica_store::Job;

use crate::{Service, WorkError, jobs, queues::JobMessage};

/// One at a time: a file may take a good part of the function's memory.
pub async fn handle(service: Service, batch: SqsEvent) -> Result<SqsBatchResponse, WorkError> {
    let work = |JobMessage { document_id, job }| match job {
        Job::Seal => copy::make(&service, document_id).boxed(),
        Job::Stamp(digest) => stamp::advance(&service, document_id, digest).boxed(),
        Job::Deliver(..) => std::future::ready(Err(jobs::misplaced())).boxed(),
    };
    Ok(jobs::run(batch, 1, work).await)
}

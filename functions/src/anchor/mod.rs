//! The `anchor` function: takes complete documents to the registry, and follows them to finality.
//!
//! Each invocation looks at the chain afresh and takes one step for each document. Nothing is carried in memory from
//! one to the next, so it may die at any point.

mod lane;
mod progress;
pub(crate) mod relay;

use std::{
    collections::{HashMap, HashSet},
    time::Duration,
};

use aws_lambda_events::sqs::{SqsBatchResponse, SqsEvent};
use futures::{FutureExt, future::join_all};
use rubrica_chain::Call;
use rubrica_evidence::DocumentId;
use rubrica_store::{AnchorJob, LaneId};

use self::{
    lane::Sender,
    progress::{Finding, View},
};
use crate::{Service, WorkError, queues::AnchorMessage};

/// Within the function's timeout, so that slow nodes cost a retry and not the lane's visibility timeout.
const TIME_LIMIT: Duration = Duration::from_secs(20);
const TIME_TO_REQUEUE: Duration = Duration::from_secs(7);
const PAUSES: (Duration, Duration) = (Duration::from_millis(50), Duration::from_secs(1));

/// No message is ever reported as failed: on a FIFO queue that would hold up its lane. What waits is queued again,
/// and its job stays due in the table, so `sweep` covers a message that is lost here.
pub async fn handle(service: Service, batch: SqsEvent) -> Result<SqsBatchResponse, WorkError> {
    let mut messages = Vec::<AnchorMessage>::new();
    for record in &batch.records {
        match serde_json::from_str::<AnchorMessage>(record.body.as_deref().unwrap_or_default()) {
            Ok(message) => match messages.iter_mut().find(|known| known.document_id == message.document_id) {
                Some(known) if known.follow.map(|it| it.until) < message.follow.map(|it| it.until) => *known = message,
                Some(_) => {}
                None => messages.push(message),
            },
            Err(_) => tracing::error!(message_id = record.message_id, "dropped a message that is not one of ours"),
        }
    }
    if messages.is_empty() {
        return Ok(SqsBatchResponse::default());
    }
    let documents: Vec<_> = messages.iter().map(|message| message.document_id).collect();
    let mut pass = Pass::default();
    match tokio::time::timeout(TIME_LIMIT, pass.run(&service, &documents).boxed()).await {
        Ok(Ok(())) => {}
        Ok(Err(error)) => tracing::warn!(%error, "could not look at the chain"),
        Err(_) => tracing::warn!("ran out of time"),
    }
    let now = service.now();
    messages.retain(|it| !pass.at_rest.contains(&it.document_id) && it.follow.is_some_and(|follow| now < follow.until));
    // FIFO queues cannot delay one message, so we wait here: briefly for a new anchor, longer for an old one.
    let youngest = messages.iter().filter_map(|message| message.follow).map(|follow| now.since(follow.from)).min();
    if let Some(age) = youngest.filter(|_| !pass.sent && pass.at_rest.is_empty()) {
        tokio::time::sleep((age / 8).clamp(PAUSES.0, PAUSES.1)).await;
    }
    let requeued = join_all(messages.iter().map(|message| service.queues().anchor(*message)));
    if !tokio::time::timeout(TIME_TO_REQUEUE, requeued).await.is_ok_and(|results| results.iter().all(Result::is_ok)) {
        tracing::warn!("SQS took no message, so an anchor is left to the sweep");
    }
    Ok(SqsBatchResponse::default())
}

#[derive(Default)]
struct Pass {
    /// Documents that need nothing more before the next sweep.
    at_rest: HashSet<DocumentId>,
    sent: bool,
}

/// What one lane has to do in this pass.
#[derive(Default)]
struct LaneWork {
    unsent: Vec<(AnchorJob, Call)>,
    /// Some document's transaction in it is not mined.
    waiting: bool,
}

impl Pass {
    async fn run(&mut self, service: &Service, documents: &[DocumentId]) -> Result<(), WorkError> {
        let (view, mut lanes) = (View::now(service).await?, HashMap::<LaneId, LaneWork>::new());
        for (&document, finding) in documents.iter().zip(join_all(documents.iter().map(|id| view.examine(*id))).await) {
            match finding {
                Ok(Finding::AtRest) => self.at_rest.extend([document]),
                Ok(Finding::Waiting(Some(lane))) => lanes.entry(lane).or_default().waiting = true,
                Ok(Finding::Waiting(None)) => {}
                Ok(Finding::Unsent(job, call)) => {
                    lanes.entry(view.lane_for(document)).or_default().unsent.push((job, call))
                }
                Err(error) => tracing::warn!(%error, %document, "an anchor has to wait"),
            }
        }
        self.sent =
            join_all(lanes.into_iter().map(|(id, work)| work.carry_out(Sender::new(&view, id)))).await.contains(&true);
        Ok(())
    }
}

impl LaneWork {
    /// Whether a new transaction went out.
    async fn carry_out(self, mut sender: Sender<'_>) -> bool {
        let mut sent = false;
        for (job, call) in self.unsent {
            let document = job.document_id;
            sent |= sender
                .send(job, call)
                .await
                .inspect_err(|error| tracing::warn!(%error, %document, "an anchor has to wait"))
                .is_ok();
        }
        if self.waiting
            && let Err(error) = sender.tend().await
        {
            tracing::warn!(%error, sender = %sender.id.sender, "a lane is stuck");
        }
        sent
    }
}

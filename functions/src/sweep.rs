//! The `sweep` function, run each minute: reminders, expiry, finality, and whatever a lost message left undone.
//! It finds those in the index of due work. It also follows the stolen-wallet registry.

use std::time::Duration;

use futures::{FutureExt, StreamExt, future::try_join_all, stream};
use rubrica_domain::{AnchorStatus, rules};
use rubrica_evidence::DocumentId;
use rubrica_store::{Committed, Due, DueWork, StoreError, retrying};
use serde::{Serialize, de::IgnoredAny};
use tokio::time::Instant;

use crate::{
    Service, WorkError, anchor::relay, dispatch, jobs, metrics::Metric, queues::AnchorMessage, receipts,
    reminding::Roll, stolen,
};

/// What is left then is still due at the next sweep.
const TIME_TO_START: Duration = Duration::from_secs(35);
const TIME_FOR_CHORES: Duration = Duration::from_secs(20);
const LIMIT_PER_SHARD: usize = 2000;
const AT_ONCE: usize = 16;
/// Under a minute, so that every sweep sees every anchor that is not included.
const ANCHOR_INTERVAL: Duration = Duration::from_secs(45);
/// Long enough to see a transaction that was sent again get mined.
const ANCHOR_FOLLOW: Duration = Duration::from_secs(12);
const RETRY_INTERVAL: Duration = Duration::from_secs(240);
/// Only an operator can mend such an event, and an alarm that never stops would hide others.
const FOREIGN_INTERVAL: Duration = Duration::from_secs(24 * 3600);

#[derive(Debug, Default, Serialize)]
pub struct Swept {
    pub done: usize,
    pub failed: usize,
}

pub async fn handle(service: Service, _: IgnoredAny) -> Result<Swept, WorkError> {
    let deadline = Instant::now() + TIME_TO_START;
    let due = service.table.due(service.now(), Some(LIMIT_PER_SHARD));
    let (due, (), (), ()) = tokio::join!(
        due,
        chore("read the gas balance", measure_balance(&service)),
        chore("follow the stolen-wallet registry", stolen::follow(&service).boxed()),
        chore("look after relayed transactions", relay::tend(&service).boxed()),
    );
    let service = &service;
    let in_time = stream::iter(due?).take_while(|_| std::future::ready(Instant::now() < deadline));
    let results = in_time.map(|due| async move {
        let result = take_up(service, &due).await;
        result
            .inspect_err(|error| tracing::warn!(%error, document = %due.document_id, work = ?due.work, "still due"))
            .is_ok()
    });
    let results: Vec<bool> = results.buffer_unordered(AT_ONCE).collect().await;
    let done = results.iter().filter(|done| **done).count();
    if done == 0 && !results.is_empty() {
        return Err(WorkError::Other(format!("none of {} pieces of due work could be done", results.len())));
    }
    Ok(Swept { done, failed: results.len() - done })
}

/// Work that needs a node, whose failure must not hold up the rest.
async fn chore(what: &str, work: impl Future<Output = Result<(), WorkError>>) {
    match tokio::time::timeout(TIME_FOR_CHORES, work).await {
        Ok(Ok(())) => {}
        Ok(Err(error)) => tracing::warn!(%error, "could not {what}"),
        Err(_) => tracing::warn!("had no time to {what}"),
    }
}

/// Does one piece of work, or hands it to its queue. Safe at any time, due or not.
pub async fn take_up(service: &Service, due: &Due) -> Result<(), WorkError> {
    let (table, id, now) = (&service.table, due.document_id, service.now());
    match due.work {
        DueWork::Event(seq) => {
            let found = table.committed_event(id, seq).await;
            // One with our receipt was ours when it got that, under a sealing key that may be gone by now.
            let foreign = match &found {
                Ok(Some(Committed { ours: false, event, .. })) => !receipts::is_ours(service, event).await?,
                _ => false,
            };
            let interval = if foreign { FOREIGN_INTERVAL } else { RETRY_INTERVAL };
            if table.postpone(due, now + interval).await?
                && let Some(Committed { event, .. }) = found?
            {
                service.measure(Metric::EventsOverdue, 1.0);
                if foreign {
                    return Err(WorkError::Other("the event lacks our seal".into()));
                }
                dispatch::forward(service, id, &event).await?;
            }
        }
        DueWork::Anchor => {
            service.queues().anchor(AnchorMessage::following(id, now, ANCHOR_FOLLOW)).await?;
            let (document, job) = tokio::try_join!(table.document(id), table.anchor_job(id)).unwrap_or_default();
            let age = job.map(|job| now.since(job.completed_at)).unwrap_or_default();
            let mut interval = ANCHOR_INTERVAL;
            match document.map(|document| document.anchor.status) {
                // Measured here, so that the alarm also sounds when the anchor function does not run at all.
                Some(AnchorStatus::Pending) => service.measure(Metric::AnchorAge, age.as_secs_f64()),
                // Reorgs come early if at all, and finality takes some twenty minutes.
                Some(AnchorStatus::Included) => interval = (age / 2).clamp(ANCHOR_INTERVAL, RETRY_INTERVAL),
                _ => {}
            }
            table.postpone(due, now + interval).await?;
        }
        DueWork::Job(job) => {
            if table.postpone(due, now + RETRY_INTERVAL).await? {
                jobs::enqueue(service, id, job).await?;
            }
        }
        DueWork::Signer(_) | DueWork::Round => {
            let roll = Roll::default();
            if let Err(error) = retrying(|| follow_up(service, id, due.work, &roll)).await {
                // Otherwise a damaged item would lead the list for ever.
                table.postpone(due, now + RETRY_INTERVAL).await?;
                return Err(error.into());
            }
        }
    }
    Ok(())
}

async fn follow_up(service: &Service, id: DocumentId, work: DueWork, roll: &Roll) -> Result<(), StoreError> {
    let (table, reminders) = (&service.table, service.settings.mail.reminders);
    let Some(document) = table.document(id).await? else { return Ok(()) };
    let change = match work {
        DueWork::Signer(signer) => {
            table.signer(id, signer).await?.and_then(|it| rules::follow_up(&document, &it, reminders, service.now()))
        }
        _ => rules::follow_up_round(
            &document,
            &roll.of(table, &document, service.now()).await?,
            reminders,
            service.now(),
        ),
    };
    match change {
        Some(change) => table.save(&change).await,
        None => Ok(()),
    }
}

async fn measure_balance(service: &Service) -> Result<(), WorkError> {
    let balances =
        try_join_all(service.sending_keys().await?.iter().map(|key| service.rpc.balance(key.address()))).await?;
    if let Some(wei) = balances.into_iter().min() {
        service.measure(Metric::GasBalance, f64::from(wei) / 1e18);
    }
    Ok(())
}

//! Work that should have finished. It is found in the table, not the queues: a message only points at it.

use std::time::Duration;

use anyhow::Result;
use futures::{StreamExt, TryStreamExt, stream};
use rubrica_domain::AnchorStatus;
use rubrica_evidence::{DocumentId, Timestamp};
use rubrica_functions::queues::{AnchorMessage, Queues};
use rubrica_store::{Due, DueWork, StoreError};
use serde_json::json;

use super::{Exit, Target};
use crate::output::{self, say};

const OVERDUE_AFTER: Duration = Duration::from_secs(30);
/// A reminder waits for the next sweep, and an included anchor some twenty minutes for finality.
const SWEEP_OVERDUE_AFTER: Duration = Duration::from_secs(180);
const FINALITY_OVERDUE_AFTER: Duration = Duration::from_secs(3 * 3600);
/// `sweep` puts off what it has tried by a few minutes at most.
const HORIZON: Duration = Duration::from_secs(600);

struct Stuck {
    due: Due,
    what: String,
    since: Timestamp,
}

async fn find(target: &Target) -> Result<Vec<Stuck>> {
    let now = Timestamp::now();
    let judged = stream::iter(target.table.due(now + HORIZON, None).await?).map(|due| judge(target, due, now));
    let found: Vec<_> = judged.buffered(16).try_collect().await?;
    Ok(found.into_iter().flatten().collect())
}

async fn judge(target: &Target, due: Due, now: Timestamp) -> Result<Option<Stuck>> {
    let found = match describe(target, due.document_id, due.work, due.at).await {
        Err(StoreError::Unreadable(item)) => Some((format!("unreadable item {item}"), due.at, Duration::ZERO)),
        found => found?,
    };
    Ok(found.filter(|(_, since, limit)| now.since(*since) >= *limit).map(|(what, since, _)| Stuck { due, what, since }))
}

/// What the work is, since when it waits, and how long it may.
async fn describe(
    target: &Target,
    id: DocumentId,
    work: DueWork,
    at: Timestamp,
) -> Result<Option<(String, Timestamp, Duration)>, StoreError> {
    let table = &target.table;
    Ok(match work {
        DueWork::Signer(signer) => Some((format!("reminder or expiry of signer {signer}"), at, SWEEP_OVERDUE_AFTER)),
        DueWork::Job(job) => Some((job.to_string(), at, SWEEP_OVERDUE_AFTER)),
        DueWork::Round => Some(("reminder of readers".to_owned(), at, SWEEP_OVERDUE_AFTER)),
        DueWork::Event(seq) => table.event(id, seq).await?.map(|event| {
            let part = if event.receipt.is_none() { "receipt" } else { "mails" };
            (format!("{part} of event {seq}, {}", event.body.kind), event.body.at.parse().unwrap_or(at), OVERDUE_AFTER)
        }),
        DueWork::Anchor => table.document(id).await?.zip(table.anchor_job(id).await?).map(|(document, job)| {
            let place = job
                .placements
                .last()
                .map_or_else(|| "never sent".to_owned(), |it| format!("nonce {} of {}", it.nonce, it.lane.sender));
            match document.anchor.status {
                AnchorStatus::Pending => (format!("anchor, {place}"), job.completed_at, OVERDUE_AFTER),
                _ => (format!("finality, {place}"), job.completed_at, FINALITY_OVERDUE_AFTER),
            }
        }),
    })
}

pub(super) async fn list(target: &Target) -> Result<Exit> {
    let stuck = find(target).await?;
    let rows: Vec<_> = stuck
        .iter()
        .map(|it| json!({ "documentId": it.due.document_id, "what": it.what, "since": it.since }))
        .collect();
    target.report(&json!(rows), || match stuck.is_empty() {
        true => say("Nothing is stuck."),
        false => output::table(
            ["DOCUMENT", "SINCE", "WHAT"],
            stuck.iter().map(|it| [it.due.document_id.to_string(), it.since.to_string(), it.what.clone()]),
        ),
    });
    Ok(if stuck.is_empty() { Exit::Done } else { Exit::No })
}

/// Anchors go straight to their queue. The rest is made due now, for the next sweep, which has the rights to do it.
pub(super) async fn redrive(target: &Target) -> Result<Exit> {
    let queues = Queues::new(&target.aws, &target.resources, target.chain.anchor_key_ids.len());
    let (stuck, now) = (find(target).await?, Timestamp::now());
    for Stuck { due, .. } in &stuck {
        match due.work {
            DueWork::Anchor => queues.anchor(AnchorMessage::following(due.document_id, now, OVERDUE_AFTER)).await?,
            DueWork::Event(_) | DueWork::Signer(_) | DueWork::Round | DueWork::Job(_) => {
                _ = target.table.postpone(due, due.at.min(now)).await?
            }
        }
    }
    target.report(&json!({ "redriven": stuck.len() }), || {
        say(format_args!("Redrove {}. Look again in a minute.", stuck.len()))
    });
    Ok(Exit::Done)
}

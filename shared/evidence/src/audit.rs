//! Checks that events form one unbroken chain.

use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    canonical::Digest,
    event::{Event, Head},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, ToSchema, thiserror::Error)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum BreakReason {
    #[error("does not have the hash that it states")]
    WrongHash,
    #[error("does not follow the event before it")]
    BrokenLink,
    #[error("is not the start of a chain")]
    BadStart,
    #[error("is missing")]
    Gap,
    #[error("appears twice")]
    Duplicate,
    #[error("has a personal value that differs from its commitment")]
    WrongCommitment,
    #[error("is not the recorded end of the chain")]
    HeadMismatch,
    #[error("is not the root that was anchored")]
    RootMismatch,
    #[error("has a receipt that the service did not sign")]
    FalseReceipt,
}

/// The first place at which a chain is not whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("event {seq} {reason}")]
pub struct Break {
    pub seq: u64,
    pub reason: BreakReason,
}

/// Recomputes every hash, link and commitment, and checks that the chain ends at `head`.
pub fn check(events: &[Event], head: Head) -> Result<(), Break> {
    let mut previous: Option<&Event> = None;
    for event in events {
        follows(event, previous)?;
        previous = Some(event);
    }
    match previous.map(Event::head) {
        None => Err(Break { seq: 1, reason: BreakReason::BadStart }),
        Some(last) if last == head => Ok(()),
        Some(last) if last.seq < head.seq => Err(Break { seq: last.seq + 1, reason: BreakReason::Gap }),
        Some(last) => Err(Break { seq: last.seq, reason: BreakReason::HeadMismatch }),
    }
}

fn follows(event: &Event, previous: Option<&Event>) -> Result<(), Break> {
    let body = &event.body;
    let broken = |seq, reason| Err(Break { seq, reason });
    match previous {
        None if body.seq != 1 || body.prev_hash.is_some() => broken(1, BreakReason::BadStart),
        Some(previous) if body.seq <= previous.body.seq => broken(body.seq, BreakReason::Duplicate),
        Some(previous) if body.seq > previous.body.seq + 1 => broken(previous.body.seq + 1, BreakReason::Gap),
        _ if Digest::of(body) != event.hash => broken(body.seq, BreakReason::WrongHash),
        Some(previous) if body.prev_hash != Some(previous.hash) || body.document_id != previous.body.document_id => {
            broken(body.seq, BreakReason::BrokenLink)
        }
        _ if !event.keeps_its_commitments() => broken(body.seq, BreakReason::WrongCommitment),
        _ => Ok(()),
    }
}

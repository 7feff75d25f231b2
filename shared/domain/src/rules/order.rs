//! The signing order: numbered groups, each of which may sign once those before it have.

use rubrica_evidence::{Invalid, Timestamp, fact::Fact};

use super::{MAX_SIGNERS_PER_CALL, Reminders, requesting::started};
use crate::{Change, Context, Document, Refusal, Signer, SignerStatus};

pub const MAX_ORDER: u32 = 100;

pub(super) fn join(change: &mut Change, order: Option<u32>) -> Result<(), Refusal> {
    let (Some(order), turns) = (order, &mut change.document.turns) else { return Ok(()) };
    if !(1..=MAX_ORDER).contains(&order) {
        return Err(Refusal::Field("signers", Invalid::Order));
    }
    if order < turns.open {
        return Err(Refusal::Field("signers", Invalid::OrderPassed));
    }
    turns.unsigned.resize(turns.unsigned.len().max(order as usize + 1), 0);
    turns.unsigned[order as usize] += 1;
    Ok(())
}

/// The signer has signed, or was removed.
pub(super) fn leave(change: &mut Change, signer: &Signer, now: Timestamp) {
    if let Some(unsigned) = signer.order.and_then(|order| change.document.turns.unsigned.get_mut(order as usize)) {
        *unsigned = unsigned.saturating_sub(1);
        advance(change, now);
    }
}

/// Opens the next group if its time has come. While the list is open, an earlier group may be yet to come.
pub(super) fn advance(change: &mut Change, now: Timestamp) {
    let turns = &change.document.turns;
    let first = turns.unsigned.iter().position(|unsigned| *unsigned > 0).map(|order| order as u32);
    if let Some(order) = first.filter(|order| *order > turns.open && !change.document.list_open) {
        change.document.turns.open = order;
        change.record(Context::system(now), &Fact::GroupOpened { order }, Vec::new());
    }
}

/// Invites some of `signers` whose group has opened. `None` when none is left.
///
/// A group may be larger than a transaction, so this follows the signature that opened it. They can sign meanwhile.
pub fn invite_queued(document: &Document, signers: &[Signer], reminders: Reminders, now: Timestamp) -> Option<Change> {
    document.ensure_open().ok()?;
    let due = |it: &&Signer| it.queued && it.status() == SignerStatus::Pending && document.turns.has_come(it.order);
    let mut change = Change::to(document);
    for signer in signers.iter().filter(due).take(MAX_SIGNERS_PER_CALL) {
        change.put(started(Signer { request_seq: document.head.seq + 1, ..signer.clone() }, document, reminders, now));
    }
    let (expires_at, signer_ids) =
        (change.signers.first()?.expires_at, change.signers.iter().map(|it| it.id).collect());
    change.record(Context::system(now), &Fact::Invited { signer_ids, expires_at }, Vec::new());
    Some(change)
}

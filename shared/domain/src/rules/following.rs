//! Following a request to its end.

use std::time::Duration;

use rubrica_evidence::{Timestamp, WalletAddress, fact::Fact};

use super::order;
use crate::{Change, Context, Document, Refusal, Signer, SignerState, random_salt};

/// What one invocation of `notify` can mail.
const REMINDED_PER_EVENT: usize = 250;

/// How often a waiting signer is reminded, if at all.
#[derive(Debug, Clone, Copy)]
pub struct Reminders(pub Option<Duration>);

impl Reminders {
    pub(super) fn pending(self, now: Timestamp, expires_at: Timestamp) -> SignerState {
        SignerState::Pending { due_at: Some(self.0.map_or(expires_at, |interval| expires_at.min(now + interval))) }
    }
}

/// Takes a signer off, before the first signature only: nobody can finish a contract by dropping a party. A round
/// binds nobody to the others, so a reader can go at any time.
pub fn remove(document: &Document, signer: &Signer, context: Context) -> Result<Change, Refusal> {
    document.ensure_open()?;
    if document.counts.signed > 0 && document.round.is_none() {
        return Err(Refusal::HasSignatures);
    }
    let mut change = Change::to(document);
    withdraw(&mut change, signer)?;
    change.document.counts.total -= 1;
    change.document.counts.removed += 1;
    change.put(Signer { state: SignerState::Removed, link_salt: random_salt(), ..signer.clone() });
    change.record(context, &Fact::Removed { signer_id: signer.id }, Vec::new());
    order::leave(&mut change, signer, context.now);
    Ok(change)
}

/// Reminds those of `signers` who can still sign.
pub fn remind(document: &Document, signers: &[Signer], context: Context) -> Result<Change, Refusal> {
    document.ensure_signable()?;
    let waiting: Vec<_> = signers.iter().filter(|it| it.is_waiting(context.now)).map(|it| it.id).collect();
    if waiting.is_empty() {
        let expired = signers.iter().any(|signer| signer.is_expired(context.now));
        return Err(if expired { Refusal::RequestExpired } else { Refusal::SignerNotPending });
    }
    let mut change = Change::to(document);
    for ids in waiting.chunks(REMINDED_PER_EVENT) {
        change.record(context, &Fact::Reminded { signer_ids: ids.to_vec() }, Vec::new());
    }
    Ok(change)
}

/// Does what has fallen due for a pending request: a reminder, or the notice that it expired.
pub fn follow_up(document: &Document, signer: &Signer, reminders: Reminders, now: Timestamp) -> Option<Change> {
    let SignerState::Pending { due_at: Some(due_at) } = signer.state else { return None };
    if due_at > now {
        return None;
    }
    let at_rest = Signer { state: SignerState::Pending { due_at: None }, ..signer.clone() };
    // Nobody has shown that this name and address are theirs, and no admin could erase them.
    if document.is_self_service() && signer.name.is_some() {
        return erase(document, &at_rest, Context::system(now));
    }
    let mut change = Change::to(document);
    let (signer, fact) = if document.ensure_open().is_err() {
        (at_rest, None)
    } else if signer.is_expired(now) {
        (at_rest, Some(Fact::Expired { signer_id: signer.id }))
    } else {
        let reminder = (document.ensure_signable().is_ok() && signer.is_waiting(now))
            .then(|| Fact::Reminded { signer_ids: vec![signer.id] });
        (Signer { state: reminders.pending(now, signer.expires_at), ..at_rest }, reminder)
    };
    if let Some(fact) = fact {
        change.record(Context::system(now), &fact, Vec::new());
    }
    change.put(signer);
    Some(change)
}

/// Notes that the registry has the wallet of a party who is yet to sign, or who signed before the report reached us.
/// `None` when there is nothing to tell.
pub fn wallet_reported(
    document: &Document,
    signer: &Signer,
    (wallet_address, reported_at): (WalletAddress, Timestamp),
    now: Timestamp,
) -> Option<Change> {
    let matters = match signer.state {
        SignerState::Pending { .. } | SignerState::Declined { .. } => document.ensure_open().is_ok(),
        SignerState::Signed { at, .. } => reported_at < at && document.cancellation.is_none(),
        _ => false,
    };
    if !matters || signer.wallet_address != wallet_address || signer.wallet_reported {
        return None;
    }
    let mut change = Change::to(document);
    change.put(Signer { wallet_reported: true, ..signer.clone() });
    change.record(
        Context::system(now),
        &Fact::WalletReported { signer_id: signer.id, wallet_address, reported_at },
        Vec::new(),
    );
    Some(change)
}

/// Forgets a signer's personal values and ends their links. They stay a party. `None` when that was done before.
pub fn erase(document: &Document, signer: &Signer, context: Context) -> Option<Change> {
    signer.name.as_ref()?;
    let mut erased = Signer { name: None, email: None, link_salt: random_salt(), ..signer.clone() };
    if let SignerState::Declined { reason, .. } = &mut erased.state {
        *reason = None;
    }
    let mut change = Change::to(document);
    change.put(erased);
    change.record(context, &Fact::Erased { signer_id: signer.id }, Vec::new());
    Some(change)
}

/// Ends the signer's present request or decline.
pub(super) fn withdraw(change: &mut Change, signer: &Signer) -> Result<(), Refusal> {
    match signer.state {
        SignerState::Pending { .. } => {}
        SignerState::Declined { .. } => change.document.counts.declined -= 1,
        SignerState::Signed { .. } => return Err(Refusal::AlreadySigned),
        SignerState::Removed => return Err(Refusal::SignerNotPending),
    }
    Ok(())
}

//! The first of two phases, and the wait between them.

use std::time::Duration;

use rubrica_evidence::{
    Timestamp,
    canonical::Digest,
    eip712::SignedMessage,
    fact::Fact,
    signature::{BlockRef, SignatureBytes},
    two_phase::{Intent, SHORTEST_WAIT},
};
use uuid::Uuid;

use super::{Origin, check_message, signing::traces};
use crate::{Actor, Change, Context, Document, Refusal, SignatureProblem, Signer, Window};

const LONGEST_WAIT: Duration = Duration::from_secs(240);
const OPEN_FOR: Duration = Duration::from_secs(15 * 60);
/// A multisig has to gather its owners again.
const OPEN_FOR_A_CONTRACT: Duration = Duration::from_secs(7 * 86_400);

/// Records an intent whose signature the caller has checked, with the challenge's seed and hash.
pub fn intend(
    document: &Document,
    signer: &Signer,
    (signed_message, signature, block): (SignedMessage, SignatureBytes, Option<BlockRef>),
    (seed, challenge_hash): (Uuid, Digest),
    origin: Origin,
    now: Timestamp,
) -> Result<Change, Refusal> {
    check_message(document, signer, &signed_message, now)?;
    if !document.two_phase {
        return Err(Refusal::NotTwoPhase);
    }
    if let Some(window) = signer.live_window(document.document_hash, now) {
        return Err(Refusal::IntentPending(window));
    }
    let SignedMessage { timestamp, document_hash, .. } = signed_message;
    if signer.window.is_some_and(|earlier| timestamp <= earlier.timestamp) {
        return Err(Refusal::InvalidSignature(SignatureProblem::TimestampTooOld));
    }
    let opens_at = now + rand::random_range(SHORTEST_WAIT..=LONGEST_WAIT);
    let closes_at = opens_at + if block.is_some() { OPEN_FOR_A_CONTRACT } else { OPEN_FOR };
    let (mut change, window) = (
        Change::to(document),
        Window { opens_at, closes_at, stopped: false, timestamp, document_hash, seed, challenge_hash },
    );
    change.put(Signer { window: Some(window), ..signer.clone() });
    let intent = Intent { signer_id: signer.id, signature, signed_message, block, opens_at, closes_at, challenge_hash };
    change.record(
        Context { actor: Actor::Signer(signer.id), now },
        &Fact::IntentSigned(intent),
        traces(signer, origin),
    );
    Ok(change)
}

/// The signer's window, if it is open now.
pub fn open_window(document: &Document, signer: &Signer, now: Timestamp) -> Result<Window, Refusal> {
    match signer.live_window(document.document_hash, now) {
        _ if !document.two_phase => Err(Refusal::NotTwoPhase),
        None => Err(Refusal::IntentRequired),
        Some(window) if now < window.opens_at => Err(Refusal::WindowNotOpen(window)),
        Some(window) => Ok(window),
    }
}

/// The request stays open for a new intent. `None` when there is nothing to stop.
pub fn stop_intent(
    document: &Document,
    signer: &Signer,
    origin: Origin,
    now: Timestamp,
) -> Result<Option<Change>, Refusal> {
    document.ensure_open()?;
    if signer.signed_at().is_some() {
        return Err(Refusal::AlreadySigned);
    }
    // Whatever its hash: the document may get that one back.
    let window = signer.window.and_then(|window| signer.live_window(window.document_hash, now));
    Ok(window.map(|window| {
        let mut change = Change::to(document);
        change.put(Signer { window: Some(Window { stopped: true, ..window }), ..signer.clone() });
        change.record(
            Context { actor: Actor::Signer(signer.id), now },
            &Fact::IntentStopped { signer_id: signer.id },
            traces(signer, origin),
        );
        change
    }))
}

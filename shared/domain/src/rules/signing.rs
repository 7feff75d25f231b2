//! A signer's answer.

use rubrica_evidence::{
    Timestamp,
    canonical::Digest,
    eip712::SignedMessage,
    fact::{CredentialKind, DocumentKind, Fact, SigningMethod, WalletBinding, personal},
    signature::Proof,
};

use super::{order, requesting::contact};
use crate::{Actor, Change, Context, Document, Refusal, SignatureProblem, Signer, SignerState, change::Personal};

pub(super) const CLOCK_SKEW_SECONDS: u64 = 300;
/// As seconds this is past the year 5000; as milliseconds it is 1973.
const MILLISECONDS_FROM: u64 = 100_000_000_000;

/// Where an answer came from.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub ip: Option<String>,
    pub user_agent: Option<String>,
}

/// A signature on its way in. A contract wallet's proof has been put to a node by the caller.
#[derive(Debug, Clone)]
pub struct Attempt {
    pub proof: Proof,
    pub credential: CredentialKind,
    pub wallet_binding: WalletBinding,
    pub origin: Origin,
}

pub fn ensure_can_sign(
    document: &Document,
    signer: &Signer,
    method: SigningMethod,
    now: Timestamp,
) -> Result<(), Refusal> {
    document.ensure_signable()?;
    signer.ensure_method(method)?;
    ensure_waiting(document, signer, now)
}

/// The message that `signer` should sign now.
pub fn message_for(document: &Document, signer: &Signer, now: Timestamp) -> Result<SignedMessage, Refusal> {
    ensure_can_sign(document, signer, SigningMethod::Wallet, now)?;
    if signer.wallet_reported {
        return Err(Refusal::WalletStolen(signer.wallet_address));
    }
    Ok(SignedMessage {
        document_hash: document.document_hash,
        document_id: document.id,
        timestamp: signer.window.map_or(0, |window| window.timestamp + 1).max(now.seconds()),
        signer_role: signer.role,
    })
}

/// Checks what the caller says was signed against what is stored.
pub fn check_message(
    document: &Document,
    signer: &Signer,
    message: &SignedMessage,
    now: Timestamp,
) -> Result<(), Refusal> {
    let expected = message_for(document, signer, now)?;
    let problem = if message.document_id != expected.document_id {
        SignatureProblem::WrongDocument
    } else if message.document_hash != expected.document_hash {
        SignatureProblem::WrongHash
    } else if message.signer_role != expected.signer_role {
        SignatureProblem::WrongRole
    } else if message.timestamp >= MILLISECONDS_FROM {
        SignatureProblem::TimestampInMilliseconds
    } else if message.timestamp > expected.timestamp + CLOCK_SKEW_SECONDS {
        SignatureProblem::TimestampInFuture
    } else if message.timestamp + CLOCK_SKEW_SECONDS < signer.not_before.seconds() {
        SignatureProblem::TimestampTooOld
    } else {
        return Ok(());
    };
    Err(Refusal::InvalidSignature(problem))
}

/// Stores a proof that was checked against `signer`'s wallet. With the last one, the document is complete.
pub fn sign(document: &Document, signer: &Signer, attempt: Attempt, now: Timestamp) -> Result<Change, Refusal> {
    let (_, message) = attempt.proof.signed().ok_or(Refusal::InvalidSignature(SignatureProblem::WrongDocument))?;
    check_message(document, signer, message, now)?;
    match (&attempt.proof, document.two_phase) {
        (Proof::TwoPhase { challenge, .. }, _) => {
            if super::open_window(document, signer, now)?.challenge_hash != Digest::of_bytes(challenge) {
                return Err(Refusal::InvalidSignature(SignatureProblem::WrongChallenge));
            }
        }
        (_, true) => return Err(Refusal::IntentRequired),
        (_, false) => {}
    }
    let wallet_binding =
        if signer.wallet_replaced_late { WalletBinding::AdminAsserted } else { attempt.wallet_binding };
    Ok(accept(document, signer, Attempt { wallet_binding, ..attempt }, now))
}

/// Stores a proof of any method, which the caller has checked.
pub(super) fn accept(document: &Document, signer: &Signer, attempt: Attempt, now: Timestamp) -> Change {
    let Attempt { proof, credential, wallet_binding, origin } = attempt;
    let mut change = Change::to(document);
    change.document.counts.signed += 1;
    let state = SignerState::Signed { at: now, proof: proof.clone(), wallet_binding };
    change.put(Signer { state, queued: false, ..signer.clone() });
    let fact = Fact::Signed { signer_id: signer.id, proof, credential, wallet_binding };
    // The address is who signed, so a receipt must not be able to pair this event with an earlier one.
    let named = if signer.method == SigningMethod::Email { contact(signer) } else { Vec::new() };
    change.record(Context { actor: Actor::Signer(signer.id), now }, &fact, [named, traces(signer, origin)].concat());
    order::leave(&mut change, signer, now);
    complete_if_all_signed(&mut change, now);
    change
}

/// Declining holds the document open for a resend or a cancellation.
pub fn decline(
    document: &Document,
    signer: &Signer,
    reason: Option<String>,
    origin: Origin,
    now: Timestamp,
) -> Result<Change, Refusal> {
    document.ensure_open()?;
    document.ensure_kind(DocumentKind::Signature)?;
    ensure_waiting(document, signer, now)?;
    let mut change = Change::to(document);
    change.document.counts.declined += 1;
    let mut values = traces(signer, origin);
    values.push((personal::of(signer.id, personal::DECLINE_REASON), reason.clone()));
    change.put(Signer {
        state: SignerState::Declined { at: now, reason },
        not_before: now,
        queued: false,
        ..signer.clone()
    });
    change.record(Context { actor: Actor::Signer(signer.id), now }, &Fact::Declined { signer_id: signer.id }, values);
    Ok(change)
}

pub(super) fn complete_if_all_signed(change: &mut Change, now: Timestamp) {
    let Document { counts, list_open, document_hash, .. } = change.document;
    if counts.signed > 0 && counts.signed == counts.total && !list_open {
        change.record(
            Context::system(now),
            &Fact::FullySigned { document_hash, signatures: counts.signed },
            Vec::new(),
        );
        change.finish();
    }
}

fn ensure_waiting(document: &Document, signer: &Signer, now: Timestamp) -> Result<(), Refusal> {
    match signer.state {
        SignerState::Signed { .. } => Err(Refusal::AlreadySigned),
        SignerState::Declined { .. } | SignerState::Removed => Err(Refusal::SignerNotPending),
        // Evidence has to say who signed, so an erased party answers only after a resend has named them again.
        SignerState::Pending { .. } if signer.name.is_none() => Err(Refusal::SignerNotPending),
        SignerState::Pending { .. } if signer.is_expired(now) => Err(Refusal::RequestExpired),
        SignerState::Pending { .. } if !document.turns.has_come(signer.order) => Err(Refusal::NotYourTurn),
        SignerState::Pending { .. } => Ok(()),
    }
}

pub(super) fn traces(signer: &Signer, origin: Origin) -> Personal {
    vec![
        (personal::of(signer.id, personal::IP), origin.ip),
        (personal::of(signer.id, personal::USER_AGENT), origin.user_agent),
    ]
}

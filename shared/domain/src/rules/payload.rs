//! The answer of a signer without a wallet.

use rubrica_evidence::{
    Timestamp,
    event::Head,
    fact::{CredentialKind, SigningMethod, WalletBinding},
    payload::{FORMAT, Identity, Payload, SignedPayload},
    signature::Proof,
};

use super::{
    Attempt, Origin, ensure_can_sign,
    signing::{CLOCK_SKEW_SECONDS, accept},
};
use crate::{Change, Document, Locale, Refusal, SignatureProblem, Signer, consent, guest::Session};

/// How long after it was made a payload may arrive.
const PAYLOAD_LIFETIME_SECONDS: u64 = 3600;

/// The payload that `signer` should sign now.
pub fn payload_for(
    document: &Document,
    signer: &Signer,
    session: &Session,
    identity: Option<Identity>,
    locale: Locale,
    now: Timestamp,
) -> Result<Payload, Refusal> {
    ensure_can_sign(document, signer, SigningMethod::Email, now)?;
    Ok(Payload {
        format: FORMAT.into(),
        document_id: document.id,
        document_hash: document.document_hash,
        signer_id: signer.id,
        role: signer.role,
        key: session.key.thumbprint(),
        consent: consent::current(locale),
        identity: identity.ok_or(Refusal::IdentityRequired)?,
        audit_head: document.head,
        signed_at: now,
    })
}

/// Stores a signed payload. `seen` is the stored event at the payload's `auditHead`. A passkey in `signed` is one
/// that the caller found enrolled for the signer's address.
pub fn sign_payload(
    document: &Document,
    signer: &Signer,
    session: &Session,
    (signed, seen): (SignedPayload, Option<Head>),
    origin: Origin,
    now: Timestamp,
) -> Result<Change, Refusal> {
    ensure_can_sign(document, signer, SigningMethod::Email, now)?;
    let payload = &signed.payload;
    match (&payload.identity, &signed.passkey) {
        (Identity::Code { .. }, Some(_)) => return Err(Refusal::IdentityAmbiguous),
        (Identity::Code { .. }, None) if session.identity(now).as_ref() == Some(&payload.identity) => {}
        (Identity::Passkey { .. }, Some(_)) => {}
        (_, None) => return Err(Refusal::IdentityRequired),
    }
    let (head, made) = (payload.audit_head, payload.signed_at.seconds());
    let problems = [
        (payload.document_id != document.id || payload.format != FORMAT, SignatureProblem::WrongDocument),
        (payload.document_hash != document.document_hash, SignatureProblem::WrongHash),
        (payload.signer_id != signer.id, SignatureProblem::WrongSigner),
        (payload.role != signer.role, SignatureProblem::WrongRole),
        (!consent::is_ours(&payload.consent), SignatureProblem::WrongConsent),
        (
            seen != Some(head) || !(signer.request_seq..=document.head.seq).contains(&head.seq),
            SignatureProblem::WrongAuditHead,
        ),
        (made > now.seconds() + CLOCK_SKEW_SECONDS, SignatureProblem::TimestampInFuture),
        (made + PAYLOAD_LIFETIME_SECONDS < now.seconds(), SignatureProblem::TimestampTooOld),
        (signed.public_key != session.key || !signed.holds(), SignatureProblem::WrongKey),
    ];
    if let Some((_, problem)) = problems.into_iter().find(|(found, _)| *found) {
        return Err(Refusal::InvalidSignature(problem));
    }
    let proof = if signed.passkey.is_some() { Proof::Passkey(signed.into()) } else { Proof::Code(signed.into()) };
    let attempt = Attempt { proof, credential: CredentialKind::Link, wallet_binding: WalletBinding::None, origin };
    Ok(accept(document, signer, attempt, now))
}

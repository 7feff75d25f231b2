//! Keeps a proof of identity from resting on the table alone. Whoever can write there could mark a code as checked,
//! plant a passkey or change an address, and the service would then record a false signature.

use rubrica_domain::{Signer, guest::Session};
use rubrica_evidence::{
    Timestamp,
    canonical::{self, Digest},
    event::Event,
    fact::personal,
    jwk::Jwk,
};
use rubrica_http::{ApiError, Code};
use rubrica_store::Committed;

use crate::{Service, receipts};

/// The hash of a code under each link key, for this browser and this address alone.
pub(super) fn code(
    service: &Service,
    (signer, session): (&Signer, &Session),
    (id, digits): (uuid::Uuid, &str),
) -> impl Iterator<Item = Digest> {
    service.gate.links.macs("code", canonical::text(&(signer.id, &signer.email, &session.key, id, digits)))
}

/// That the session's code was checked, likewise.
pub(super) fn check(service: &Service, signer: &Signer, session: &Session) -> impl Iterator<Item = Digest> {
    let code = session.code.as_ref().map(|code| (code.id, code.verified_at));
    service.gate.links.macs("checked", canonical::text(&(signer.id, &signer.email, &session.key, code)))
}

pub(super) fn enrolment(service: &Service, address: Digest, key: &Jwk, at: Timestamp) -> impl Iterator<Item = Digest> {
    service.gate.links.macs("enrolled", canonical::text(&(address, key, at)))
}

/// Holds the signer's address to the event of ours that last named it.
pub(super) async fn ensure_named(service: &Service, signer: &Signer) -> Result<(), ApiError> {
    let (table, id, name) = (&service.table, signer.document_id, personal::of(signer.id, personal::EMAIL));
    let names = |event: &Event| event.body.commitments.contains_key(&name);
    let mut found = table.committed_event(id, signer.request_seq).await?;
    // One who was invited in their turn was named before.
    if !found.as_ref().is_some_and(|it| names(&it.event)) {
        let seq = table.trail(id).await?.events.iter().rfind(|event| names(event)).map_or(0, |event| event.body.seq);
        found = table.committed_event(id, seq).await?;
    }
    let Committed { event, ours, .. } = found.ok_or(Code::RecordsDamaged)?;
    let ours = ours || receipts::is_ours(service, &event).await.map_err(|error| Code::Unavailable.because(error))?;
    let holds = ours && event.keeps_its_commitments() && event.value(&name) == signer.email.as_deref();
    if holds { Ok(()) } else { Err(Code::RecordsDamaged.into()) }
}

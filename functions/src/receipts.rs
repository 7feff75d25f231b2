//! The service's word for an event, and for one signer's signature.

use rubrica_chain::registry::Registry;
use rubrica_domain::{Change, Signer};
use rubrica_evidence::{
    DocumentId,
    canonical::Digest,
    event::{Event, Receipt},
    fact::Fact,
    signature::Proof,
    signer_receipt::SignerReceipt,
};
use rubrica_store::StoreError;

use crate::{Service, WorkError};

/// Gives `event`, which must be ours and committed, its receipt. Ed25519 signs alike each time, so races are harmless.
pub(crate) async fn add(service: &Service, document: DocumentId, event: &Event) -> Result<Receipt, WorkError> {
    if let Some(receipt) = &event.receipt {
        return Ok(receipt.clone());
    }
    let notary = service.notary().await?;
    let receipt = Receipt { kid: notary.key().kid.clone(), signature: notary.sign(&event.receipt_text()).await? };
    service.table.add_receipt(document, event, &receipt).await?;
    Ok(receipt)
}

/// The stored event, with its receipt unless KMS fails: the event stands, and `dispatch` will get it one.
pub(crate) async fn event(service: &Service, document: DocumentId, seq: u64) -> Result<Event, StoreError> {
    let missing = || StoreError::Unreadable(format!("of event {seq} of document {document}"));
    let mut committed = service.table.committed_event(document, seq).await?.ok_or_else(missing)?;
    if committed.ours {
        let added = add(service, document, &committed.event).await;
        committed.event.receipt = added.inspect_err(|error| tracing::warn!(%error, "a receipt has to wait")).ok();
    }
    Ok(committed.event)
}

/// The receipt for the signature that `change` brought. It reads no more for a long list of signers.
pub(crate) async fn of_change(service: &Service, change: &Change) -> Result<SignerReceipt, StoreError> {
    of_events(service, &change.signers[0], change.events[0].body.seq, None).await
}

/// The receipt of `signer`, or `None` if they have not signed. A reader's costs the same in a round of any size.
pub(crate) async fn of_signer(service: &Service, signer: &Signer) -> Result<Option<SignerReceipt>, StoreError> {
    let id = signer.document_id;
    match signer.proof() {
        None => Ok(None),
        Some(Proof::Acknowledgement { seq, .. }) => {
            let mut events: [_; 2] = tokio::try_join!(event(service, id, 1), event(service, id, *seq))?.into();
            withhold_if_erased(&mut events, signer);
            Ok(Some(SignerReceipt::of_reader(events, signer.id, service.table.published_keys().await?)))
        }
        Some(_) => {
            let trail = service.table.trail(id).await?.events;
            let Some(signed) = signed_seq(&trail, signer) else { return Ok(None) };
            of_events(service, signer, signed, Some(trail)).await.map(Some)
        }
    }
}

/// The place of `signer`'s signature in the chain.
pub(crate) fn signed_seq(trail: &[Event], signer: &Signer) -> Option<u64> {
    let theirs = |event: &&Event| matches!(event.fact(), Ok(Fact::Signed { signer_id, .. }) if signer_id == signer.id);
    trail.iter().find(theirs).map(|event| event.body.seq)
}

/// `trail` is read if it is needed and not given.
async fn of_events(
    service: &Service,
    signer: &Signer,
    signed: u64,
    trail: Option<Vec<Event>>,
) -> Result<SignerReceipt, StoreError> {
    let (id, read) = (signer.document_id, |seq| event(service, signer.document_id, seq));
    let (created, latest, signed) = tokio::try_join!(read(1), read(signer.request_seq), read(signed))?;
    let mut events = vec![created];
    if matches!(latest.fact(), Ok(Fact::Requested { .. })) {
        events.push(latest);
    } else {
        // They were asked again, or in their turn, so their first request has to be looked for.
        let trail = match trail {
            Some(trail) => trail,
            None => service.table.trail(id).await?.events,
        };
        let asks = |it: &&Event| matches!(it.fact(), Ok(Fact::Requested { signers, .. }) if signers.iter().any(|it| it.id == signer.id));
        let resends = |it: &&Event| matches!(it.fact(), Ok(Fact::Resent { signer_id, .. }) if signer_id == signer.id);
        for found in trail.iter().find(asks).into_iter().chain(trail.iter().rfind(resends)) {
            events.push(read(found.body.seq).await?);
        }
    }
    events.push(signed);
    withhold_if_erased(&mut events, signer);
    Ok(SignerReceipt::new(events, signer.id, service.table.published_keys().await?))
}

/// The stored events keep an erased signer's values until they are stripped.
fn withhold_if_erased(events: &mut [Event], signer: &Signer) {
    if signer.name.is_none() {
        events.iter_mut().for_each(|event| event.personal.clear());
    }
}

/// Whether the event has a receipt of ours. Whoever can write the table can publish a key there,
/// so the key is held to the registry.
pub(crate) async fn is_ours(service: &Service, event: &Event) -> Result<bool, WorkError> {
    let keys = service.table.published_keys().await?;
    let Some(key) = event.vouching_key(&keys).filter(|_| Digest::of(&event.body) == event.hash) else {
        return Ok(false);
    };
    let registry = Registry { rpc: &service.rpc, address: service.settings.domain.verifying_contract.0 };
    Ok(registry.key_recorded_at(key.fingerprint()).await?.is_some())
}

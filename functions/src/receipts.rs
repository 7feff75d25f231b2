//! The service's word for an event, and for one signer's signature.

use rubrica_chain::registry::Registry;
use rubrica_domain::{Change, Signer};
use rubrica_evidence::{
    DocumentId,
    canonical::Digest,
    event::{Event, Receipt},
    fact::Fact,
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
    let signer = &change.signers[0];
    of_events(service, signer, change.events[0].body.seq).await
}

/// The receipt of `signer`, or `None` if they have not signed.
pub(crate) async fn of_signer(service: &Service, signer: &Signer) -> Result<Option<SignerReceipt>, StoreError> {
    match signed_seq(service, signer).await? {
        Some(signed) => of_events(service, signer, signed).await.map(Some),
        None => Ok(None),
    }
}

/// The place of `signer`'s signature in the chain.
pub(crate) async fn signed_seq(service: &Service, signer: &Signer) -> Result<Option<u64>, StoreError> {
    let theirs = |event: &&Event| matches!(event.fact(), Ok(Fact::Signed { signer_id, .. }) if signer_id == signer.id);
    Ok(service.table.trail(signer.document_id).await?.events.iter().find(theirs).map(|event| event.body.seq))
}

async fn of_events(service: &Service, signer: &Signer, signed: u64) -> Result<SignerReceipt, StoreError> {
    let (id, read) = (signer.document_id, |seq| event(service, signer.document_id, seq));
    let (created, latest, signed) = tokio::try_join!(read(1), read(signer.request_seq), read(signed))?;
    let mut events = vec![created];
    if matches!(latest.fact(), Ok(Fact::Requested { .. })) {
        events.push(latest);
    } else {
        // They were asked again, or in their turn, so their first request has to be looked for.
        let trail = service.table.trail(id).await?.events;
        let asks = |it: &&Event| matches!(it.fact(), Ok(Fact::Requested { signers, .. }) if signers.iter().any(|it| it.id == signer.id));
        let resends = |it: &&Event| matches!(it.fact(), Ok(Fact::Resent { signer_id, .. }) if signer_id == signer.id);
        for found in trail.iter().find(asks).into_iter().chain(trail.iter().rfind(resends)) {
            events.push(read(found.body.seq).await?);
        }
    }
    events.push(signed);
    if signer.name.is_none() {
        events.iter_mut().for_each(|event| event.personal.clear());
    }
    Ok(SignerReceipt::new(events, signer.id, service.table.published_keys().await?))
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

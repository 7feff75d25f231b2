use axum::extract::State;
use rubrica_domain::{directory::Right, reconcile};
use rubrica_evidence::{fact::DocumentKind, file::Draft, history::History, signer_receipt::SignerReceipt};
use rubrica_http::{Call, Code, Data, DocumentPath, Path, Reply, SignerPath};
use rubrica_store::Download;
use serde_json::json;

use crate::{Service, receipts, snapshot::Snapshot};

/// Get a link to the evidence file, good for five minutes.
///
/// A signer's copy has the other parties' names, and not their mail or IP addresses.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/evidence", params(DocumentPath),
    responses((status = 200, body = Data<Download>))
)]
pub(super) async fn get_evidence(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Download> {
    let access = service.gate.document(&call.credential, path, Right::Own).await?;
    let notary = service.notary().await.map_err(|error| Code::Unavailable.because(error))?;
    let snapshot = Snapshot::take(&service.table, access.document).await?;
    // The manifest is our word for the file, and is not given for events that we can see were changed.
    let inspection = snapshot.inspect();
    let damaged = || Code::RecordsDamaged.with(json!({ "seq": inspection.broken.map(|broken| broken.seq) }));
    let whole = inspection
        .vouched_history()
        .filter(|_| reconcile::only_erased_values_are_missing(&snapshot.events))
        .ok_or_else(damaged)?;
    let Snapshot { document, mut events, keys, .. } = snapshot;
    for event in &mut events {
        event.personal.retain(|name, _| access.reader.sees(name, whole));
    }
    let shown = History::replay(&events).map_err(|_| damaged())?;
    let draft = Draft::new(&shown, &events, document.head, &keys, &notary.key().kid, service.now());
    let signature = notary.sign(&draft.text_to_sign()).await.map_err(|error| Code::Unavailable.because(error))?;
    let bytes = format!("{:#}\n", draft.signed(&signature)).into_bytes();
    let filename = format!("evidence-{}.json", document.id);
    Ok(Data::ok(service.files().export(document.company_id, &filename, "application/json", bytes).await?))
}

/// Get one signer's receipt.
///
/// It has all that checking their signature needs. Save `data` as a file for `rubrica verify`.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/receipt", params(SignerPath),
    responses((status = 200, body = Data<SignerReceipt>))
)]
pub(super) async fn get_receipt(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerReceipt> {
    let (access, signer) = service.gate.managed_signer(&call.credential, path, Right::Own).await?;
    if !access.reader.sees_all_of(signer.user_id) {
        return Err(Code::NotYourSignature.into());
    }
    access.document.ensure_kind(DocumentKind::Signature)?;
    Ok(Data::ok(receipts::of_signer(&service, &signer).await?.ok_or(Code::NotSigned)?))
}

use axum::extract::State;
use rubrica_domain::{Signer, directory::Right};
use rubrica_evidence::{event::Event, fact::DocumentKind, signature::Proof};
use rubrica_http::{Call, Code, Data, DocumentPath, Path, Reply};
use rubrica_store::{Download, retrying};

use super::sheet::Sheet;
use crate::Service;

/// Export a round's readers as CSV.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/acknowledgements/export", params(DocumentPath),
    responses((status = 200, body = Data<Download>))
)]
pub(super) async fn export_acknowledgements(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Download> {
    let document = service.gate.document(&call.credential, path, Right::Read).await?.document;
    document.ensure_kind(DocumentKind::Acknowledgement)?;
    let readers = retrying(|| service.table.signers(&document)).await?;
    let bytes = csv(&readers, &service.table.paging_for(&document).trail(document.id).await?.events);
    let bytes = bytes.map_err(|error| Code::Internal.because(error))?;
    let filename = format!("acknowledgements-{}.csv", document.id);
    Ok(Data::ok(service.files().export(document.company_id, &filename, Sheet::CONTENT_TYPE, bytes).await?))
}

fn csv(readers: &[Signer], events: &[Event]) -> Result<Vec<u8>, csv::Error> {
    let mut sheet = Sheet::new();
    sheet.row([
        "name",
        "email",
        "expected",
        "status",
        "acknowledgedAt",
        "userId",
        "seq",
        "nonce",
        "hash",
        "receipt",
    ])?;
    for reader in readers.iter().filter(|reader| reader.is_active()) {
        let (status, seq, nonce) = match reader.proof() {
            Some(Proof::Acknowledgement { seq, nonce }) => ("ACKNOWLEDGED", Some(*seq), &**nonce),
            _ => ("PENDING", None, ""),
        };
        let event = events.binary_search_by_key(&seq, |event| Some(event.body.seq)).ok().map(|index| &events[index]);
        sheet.row([
            reader.name.as_deref().unwrap_or_default(),
            reader.email.as_deref().unwrap_or_default(),
            &(!reader.uninvited).to_string(),
            status,
            &reader.signed_at().map(|at| at.to_string()).unwrap_or_default(),
            &reader.user_id.to_string(),
            &seq.map(|seq| seq.to_string()).unwrap_or_default(),
            nonce,
            &event.map(|event| event.hash.to_string()).unwrap_or_default(),
            event.and_then(|event| event.receipt.as_ref()).map_or("", |receipt| &receipt.signature),
        ])?;
    }
    sheet.finish()
}

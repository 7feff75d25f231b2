use axum::extract::State;
use rubrica_domain::directory::Right;
use rubrica_evidence::signer_receipt::SignerReceipt;
use rubrica_http::{Call, Code, Data, DocumentPath, Path, Reply, SignerPath};
use rubrica_store::Download;

use crate::{
    Service,
    issuing::{self, Issued},
    receipts,
};

/// Get a link to the evidence file, good for five minutes.
///
/// A signer's copy has the other parties' names, and not their mail or IP addresses.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/evidence", params(DocumentPath),
    responses((status = 200, body = Data<Download>))
)]
pub(crate) async fn get_evidence(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Download> {
    let access = service.gate.document(&call.credential, path, Right::Own).await?;
    let Issued { document, bytes, .. } = issuing::evidence(&service, access.document, access.reader, None).await?;
    let filename = format!("evidence-{}.json", document.id);
    Ok(Data::ok(service.files().export(document.company_id, &filename, "application/json", bytes).await?))
}

/// Get one signer's or reader's receipt.
///
/// It has all that checking their signature or acknowledgement needs. Save `data` as a file for `rubrica verify`.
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
    let none_yet = if access.document.round.is_some() { Code::AcknowledgementNotFound } else { Code::NotSigned };
    Ok(Data::ok(receipts::of_signer(&service, &signer).await?.ok_or(none_yet)?))
}

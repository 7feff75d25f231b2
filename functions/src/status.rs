//! The `status` function.

use axum::extract::State;
use rubrica_domain::{DocumentStatus, directory::Right};
use rubrica_evidence::DocumentId;
use rubrica_http::{Call, Data, DocumentAccess, DocumentPath, Path, Reply};
use rubrica_store::retrying;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use crate::{
    Routes, Service,
    views::{AnchorView, Completion, SignerView},
};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(signature_status))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct SignatureStatus {
    document_id: DocumentId,
    total_signers: u32,
    signed: u32,
    pending: u32,
    declined: u32,
    /// Empty for a round, whose readers are listed page by page in `D/acknowledgements`.
    signers: Vec<SignerView>,
    round: Option<Completion>,
    blockchain_tx_hash: Option<String>,
    status: DocumentStatus,
    /// The list of signers is still open.
    more: bool,
    anchor: AnchorView,
}

/// See who has signed.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers", params(DocumentPath),
    responses((status = 200, body = Data<SignatureStatus>))
)]
async fn signature_status(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<SignatureStatus> {
    let DocumentAccess { mut document, reader, context } =
        service.gate.document(&call.credential, path, Right::Own).await?;
    let table = &service.table;
    let (mut signers, mut deliveries) = Default::default();
    if document.round.is_none() {
        (signers, deliveries) = tokio::try_join!(retrying(|| table.signers(&document)), table.deliveries(document.id))?;
        // The list was read after the document and may be ahead of it. The answer has to agree with itself.
        document.counts = rubrica_domain::Counts::of(&signers);
    }
    let active = signers.iter().filter(|signer| signer.is_active());
    let (counts, anchor) = (document.counts, AnchorView::from(&document));
    Ok(Data::ok(SignatureStatus {
        document_id: document.id,
        total_signers: counts.total,
        signed: counts.signed,
        pending: counts.pending(),
        declined: counts.declined,
        signers: active
            .map(|signer| SignerView::new(signer, deliveries.get(&signer.id), reader, context.now))
            .collect(),
        blockchain_tx_hash: anchor.tx_hash.clone(),
        status: document.status(),
        round: Completion::of(&document),
        more: document.list_open,
        anchor,
    }))
}

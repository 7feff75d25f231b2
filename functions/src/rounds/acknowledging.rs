use axum::extract::State;
use rubrica_domain::{Actor, Document, Signer, directory::Right, rules};
use rubrica_evidence::{
    DocumentHash, UserId,
    event::Event,
    fact::{DocumentKind, ExpectedReader},
    signature::Proof,
};
use rubrica_http::{ApiError, Call, Code, Data, DocumentPath, Path, Plan, Reply};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::{Service, receipts};

/// The round, the member who calls, and their record on it.
async fn admit(
    service: &Service,
    call: &Call,
    path: DocumentPath,
) -> Result<(Document, UserId, Option<Signer>), ApiError> {
    let access = service.gate.document(&call.credential, path, Right::Own).await?;
    let Actor::User(user) = access.context.actor else { return Err(Code::Forbidden.into()) };
    access.document.ensure_kind(DocumentKind::Acknowledgement)?;
    let reader = service.table.signer(path.document_id, ExpectedReader::of(path.document_id, user).id).await?;
    Ok((access.document, user, reader))
}

async fn own_seq(service: &Service, call: &Call, path: DocumentPath) -> Result<u64, ApiError> {
    match admit(service, call, path).await?.2.as_ref().and_then(Signer::proof) {
        Some(Proof::Acknowledgement { seq, .. }) => Ok(*seq),
        _ => Err(Code::AcknowledgementNotFound.into()),
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Acknowledgement {
    /// Of the text that was read. If the document has another by now, nothing is acknowledged.
    document_hash: Option<DocumentHash>,
}

/// Acknowledge a document, once.
///
/// For any member who is signed in. The answer is the chained event, with `data.nonce` and the service's receipt.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/acknowledgements", params(DocumentPath),
    request_body = Option<Acknowledgement>, responses((status = 201, body = Data<Event>))
)]
pub(super) async fn acknowledge(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Event> {
    service.gate.count(&format!("acknowledge {}", call.caller), service.settings.sign_rate_limit).await?;
    let decide = || async {
        let (document, user, reader) = admit(&service, &call, path).await?;
        let member = service.table.member(path.company_id, user).await?.ok_or(Code::DocumentNotFound)?;
        let change = rules::acknowledge(&document, &member, reader.as_ref(), call.origin.clone(), service.now())?;
        if call.body::<Acknowledgement>()?.document_hash.is_some_and(|read| read != document.document_hash) {
            return Err(Code::TextChanged.into());
        }
        Ok(Plan::of(&change, change.document.head.seq))
    };
    let seq = call.commit(&service.gate, decide, |_| own_seq(&service, &call, path)).await?;
    Ok(Data::created(receipts::event(&service, path.document_id, seq).await?))
}

/// Get your own acknowledgement.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/acknowledgements/me", params(DocumentPath),
    responses((status = 200, body = Data<Event>))
)]
pub(super) async fn own_acknowledgement(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Event> {
    let seq = own_seq(&service, &call, path).await?;
    Ok(Data::ok(receipts::event(&service, path.document_id, seq).await?))
}

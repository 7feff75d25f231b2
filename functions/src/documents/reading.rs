use axum::extract::State;
use rubrica_domain::{Actor, DocumentStatus, directory::Right};
use rubrica_http::{ApiError, Call, Code, CompanyPath, Data, DocumentPath, Limit, List, Path, Reply};
use rubrica_store::{Download, ListCursor, Page};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::{Service, views::DocumentView};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Filter {
    #[param(inline)]
    status: Option<DocumentStatus>,
    #[serde(default)]
    #[param(value_type = Option<u32>, minimum = 1, maximum = 100, default = 20)]
    limit: Limit,
    #[param(value_type = Option<String>)]
    cursor: Option<ListCursor>,
}

/// List documents, newest first.
///
/// Investors and employees get those that they sign.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents", params(CompanyPath, Filter),
    responses((status = 200, body = List<DocumentView>))
)]
pub(crate) async fn list_documents(
    State(service): State<Service>,
    Path(CompanyPath { company_id }): Path<CompanyPath>,
    call: Call,
) -> Result<List<DocumentView>, ApiError> {
    let (context, role) = service.gate.company(&call.credential, company_id, Right::Own).await?;
    let Filter { status, limit: Limit(limit), cursor } = call.query()?;
    let page = match context.actor {
        _ if role.may(Right::Read) => service.table.company_documents(company_id, status, cursor, limit).await?,
        Actor::User(user) => {
            let Page { items, next } = service.table.requests_of(company_id, user, false, cursor, limit).await?;
            let mut items: Vec<_> =
                items.into_iter().filter(|(_, signer)| signer.is_active()).map(|(it, _)| it).collect();
            items.dedup_by_key(|document| document.id);
            items.retain(|document| status.is_none_or(|status| document.status() == status));
            Page { items, next }
        }
        _ => Page { items: Vec::new(), next: None },
    };
    Ok(List::of(page, DocumentView::from))
}

/// Get a document.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}", params(DocumentPath),
    responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn get_document(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    Ok(Data::ok(service.gate.document(&call.credential, path, Right::Own).await?.document.into()))
}

/// Get a link to the document's file, good for five minutes.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/download", params(DocumentPath),
    responses((status = 200, body = Data<Download>))
)]
pub(super) async fn download_document(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Download> {
    let document = service.gate.document(&call.credential, path, Right::Own).await?.document;
    let file = document.file.as_ref().filter(|file| file.confirmed).ok_or(Code::FileNotFound)?;
    Ok(Data::ok(service.files().download(&document, file).await?))
}

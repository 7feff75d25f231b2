use axum::extract::State;
use rubrica_domain::{
    Document, Locale, Refusal, StoredFile,
    directory::Right,
    rules::{self, Content, Edit, Procedure},
    text::{Name, Reason, Title},
};
use rubrica_evidence::{DocumentHash, DocumentId, Invalid, fact::DocumentKind};
use rubrica_http::{ApiError, Call, Code, CompanyPath, Data, DocumentPath, Integer, Path, Plan, Reply};
use rubrica_store::Transaction;
use serde::Deserialize;
use serde_json::json;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Service, views::DocumentView};

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewDocument {
    title: Title,
    document_hash: DocumentHash,
    /// Your own name for the document, unique in the company.
    external_id: Option<Name>,
    /// The language of mails to members who have none of their own. Default `pt-BR`.
    locale: Option<Locale>,
    /// An earlier version. If it is still open, it is cancelled.
    supersedes: Option<DocumentId>,
    /// Leave it out to sign a hash alone.
    file: Option<NewFile>,
    /// Default `SIGNATURE`.
    kind: Option<DocumentKind>,
    /// Wallets sign an intent, wait one to four minutes, and sign again. Signers by mail are not affected.
    #[serde(default)]
    two_phase: bool,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewFile {
    name: Name,
    /// In bytes, up to 50 MiB.
    size: Integer,
    /// `application/pdf`, `image/png` or `image/jpeg`.
    content_type: String,
}

fn announced(file: Option<NewFile>) -> Result<Option<StoredFile>, Refusal> {
    file.map(|file| StoredFile::announced(file.name.into(), file.size.0, &file.content_type)).transpose()
}

/// The document, with a place to upload to while its file is awaited.
async fn with_upload(service: &Service, document: Document) -> Result<DocumentView, ApiError> {
    let upload = match &document.file {
        Some(file) if !file.confirmed && document.ensure_open().is_ok() => {
            Some(service.files().upload(&document, file).await?)
        }
        _ => None,
    };
    let mut view = DocumentView::from(document);
    view.upload = upload;
    Ok(view)
}

async fn managed(service: &Service, call: &Call, path: DocumentPath) -> Result<Document, ApiError> {
    Ok(service.gate.document(&call.credential, path, Right::Manage).await?.document)
}

/// Create a document.
///
/// With `file`, it is a `DRAFT` until the bytes are sent to `upload` and confirmed.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents", params(CompanyPath), request_body = NewDocument,
    responses((status = 201, body = Data<DocumentView>))
)]
pub(crate) async fn create_document(
    State(service): State<Service>,
    Path(CompanyPath { company_id }): Path<CompanyPath>,
    call: Call,
) -> Reply<DocumentView> {
    let (service, call, table) = (&service, &call, &service.table);
    let decide = || async {
        let (context, _) = service.gate.company(&call.credential, company_id, Right::Manage).await?;
        let body: NewDocument = call.body()?;
        let new = rules::NewDocument {
            id: DocumentId::random(),
            title: body.title.into(),
            content: Content { document_hash: body.document_hash, file: announced(body.file)? },
            external_id: body.external_id.map(String::from),
            locale: body.locale.unwrap_or_default(),
            supersedes: body.supersedes,
        };
        if let Some(external_id) = &new.external_id
            && let Some(existing) = table.document_with_external_id(company_id, external_id).await?
        {
            return Err(Code::AlreadyExists.with(json!({ "documentId": existing })));
        }
        let company = table.company(company_id).await?.ok_or(Code::CompanyNotFound)?;
        let procedure = match (body.kind, body.two_phase) {
            (Some(DocumentKind::Acknowledgement), true) => {
                return Err(ApiError::field("twoPhase", Invalid::NotForRounds));
            }
            (Some(DocumentKind::Acknowledgement), false) => Procedure::Acknowledgements,
            (_, true) => Procedure::TwoPhaseSignatures,
            (_, false) => Procedure::Signatures,
        };
        let created = rules::create_for(procedure, &company, service.settings.domain.clone(), new, context);
        let (id, mut transaction) = (created.document.id, Transaction::new().change(&created));
        if let Some(document_id) = body.supersedes {
            let former = managed(service, call, DocumentPath { company_id, document_id }).await?;
            // One that everyone signed stays complete; the new version merely points at it.
            if let Ok(ended) = rules::cancel(&former, None, Some(id), context) {
                transaction = transaction.change(&ended);
            }
        }
        Ok(Plan::new(transaction, created.document).making([id.0]))
    };
    let recall = |ids: Vec<Uuid>| managed(service, call, DocumentPath { company_id, document_id: DocumentId(ids[0]) });
    let document = call.commit(&service.gate, decide, recall).await?;
    with_upload(service, document).await.map(Data::created)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct DocumentEdit {
    title: Option<Title>,
    locale: Option<Locale>,
    /// A new hash drops the stored file. Give `file` too, to upload the new one.
    document_hash: Option<DocumentHash>,
    /// Alone, it renames a stored file, or gives a new `upload` for one that is awaited.
    file: Option<NewFile>,
}

/// Edit a document that nobody has signed.
#[utoipa::path(
    patch, path = "/api/v1/companies/{companyId}/documents/{documentId}", params(DocumentPath),
    request_body = DocumentEdit, responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn edit_document(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    let decide = || async {
        let access = service.gate.document(&call.credential, path, Right::Manage).await?;
        let DocumentEdit { title, locale, document_hash, file } = call.body()?;
        let edit = Edit { title: title.map(String::from), locale, document_hash, file: announced(file)? };
        let change = rules::edit(&access.document, edit, access.context)?;
        Ok(Plan::of(&change, change.document.clone()))
    };
    let document = call.commit(&service.gate, decide, |_| managed(&service, &call, path)).await?;
    with_upload(&service, document).await.map(Data::ok)
}

#[derive(Deserialize, ToSchema)]
struct Cancellation {
    /// Told to the signers.
    reason: Option<Reason>,
}

/// Cancel a document that not everyone has signed.
///
/// Every link to it ends.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/cancel", params(DocumentPath),
    request_body = Option<Cancellation>, responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn cancel_document(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    let decide = || async {
        let access = service.gate.document(&call.credential, path, Right::Manage).await?;
        let reason = Reason::given(call.body::<Cancellation>()?.reason);
        let change = rules::cancel(&access.document, reason, None, access.context)?;
        Ok(Plan::of(&change, change.document.clone()))
    };
    call.commit(&service.gate, decide, |_| managed(&service, &call, path)).await.map(|it| Data::ok(it.into()))
}

use axum::extract::State;
use rubrica_domain::{directory::Right, rules};
use rubrica_http::{Call, Code, Data, DocumentPath, Path, Plan, Reply};
use rubrica_store::Transaction;
use serde_json::json;

use crate::{Service, sealing, views::DocumentView};

/// Confirm the upload.
///
/// The stored bytes are hashed and compared. Confirming again, or a document without a file, changes nothing.
/// `sealability` says whether the file will have a sealed copy. One that will not can be signed all the same.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/confirm-upload", params(DocumentPath),
    responses((status = 200, body = Data<DocumentView>))
)]
pub(super) async fn confirm_upload(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<DocumentView> {
    let decide = || async {
        let access = service.gate.document(&call.credential, path, Right::Manage).await?;
        let document = access.document;
        let (Some(mut change), Some(file)) = (rules::confirm_upload(&document, access.context)?, &document.file) else {
            return Ok(Plan::new(Transaction::new(), document));
        };
        let stored = service.files().read_through(&document).await?.ok_or(Code::UploadMissing)?;
        if stored.hash != document.document_hash {
            service.files().discard(&document).await?;
        }
        if (stored.hash, stored.size) != (document.document_hash, file.size) {
            return Err(Code::HashMismatch.with(json!({ "storedHash": stored.hash, "storedSize": stored.size })));
        }
        if stored.content_type != Some(&file.content_type) {
            return Err(Code::InvalidFileType.with(json!({ "storedType": stored.content_type })));
        }
        if service.settings.optional.sealing.is_some() {
            change.document.sealability = Some(sealing::judge(&service, &document).await?.0);
        }
        Ok(Plan::of(&change, change.document.clone()))
    };
    let recall = |_| async { Ok(service.gate.document(&call.credential, path, Right::Manage).await?.document) };
    call.commit(&service.gate, decide, recall).await.map(|it| Data::ok(it.into()))
}

//! What the `seal` and `sealer` functions share: the CA, the time-stamp authority and the calendars.

mod ca;
pub(crate) mod calendars;

use std::{sync::Arc, time::Duration};

use rubrica_domain::{Document, sealing::Sealability};
use rubrica_evidence::Timestamp;
use rubrica_seal::{
    certificate::{Certificate, Fonts},
    pdf::{Attachment, Contents, Obstacle, Pdf},
    pki::Validation,
};
use rubrica_store::StoreError;

pub(crate) use self::ca::{Ca, Made};
use crate::Service;

/// Within the gateway's 30 seconds.
const TIME_TO_OPEN: Duration = Duration::from_secs(12);

fn client(timeout: Duration) -> reqwest::Result<reqwest::Client> {
    reqwest::Client::builder().timeout(timeout).user_agent("rubrica").build()
}

/// The body of a good answer, unless it is larger than `limit`.
async fn fetch(request: reqwest::RequestBuilder, limit: usize) -> Result<Vec<u8>, String> {
    let explain = |error: reqwest::Error| error.without_url().to_string();
    let (mut response, mut body) =
        (request.send().await.and_then(|it| it.error_for_status()).map_err(explain)?, Vec::new());
    while let Some(chunk) = response.chunk().await.map_err(explain)? {
        body.extend_from_slice(&chunk);
        if body.len() > limit {
            return Err("the answer is too large".into());
        }
    }
    Ok(body)
}

/// Whether the document's file takes a seal, and its bytes if so.
pub(crate) async fn judge(service: &Service, document: &Document) -> Result<(Sealability, Vec<u8>), StoreError> {
    match &document.file {
        None => return Ok((Sealability::HashOnly, Vec::new())),
        Some(file) if file.content_type != "application/pdf" => return Ok((Sealability::NotPdf, Vec::new())),
        Some(_) => {}
    }
    let bytes = Arc::new(service.files().read(document).await?);
    if rubrica_seal::sha256([&bytes[..]]).0 != document.document_hash.0 {
        return Err(StoreError::Unreadable(format!("of the file of document {}", document.id)));
    }
    // What the upload promised is not taken back because this machine is slow.
    if document.sealability == Some(Sealability::Sealable) {
        return Ok((Sealability::Sealable, Arc::unwrap_or_clone(bytes)));
    }
    let shared = bytes.clone();
    let sealability =
        match tokio::time::timeout(TIME_TO_OPEN, tokio::task::spawn_blocking(move || rehearse(&shared))).await {
            Ok(Ok(Ok(()))) => return Ok((Sealability::Sealable, Arc::unwrap_or_clone(bytes))),
            Ok(Ok(Err(Obstacle::Password))) => Sealability::NeedsPassword,
            Ok(Ok(Err(Obstacle::Certified))) => Sealability::Certified,
            _ => Sealability::Damaged,
        };
    Ok((sealability, Vec::new()))
}

/// Makes an update of the same shape as the real one, so that nothing is left to go wrong after people have signed.
fn rehearse(bytes: &[u8]) -> Result<(), Obstacle> {
    let (fonts, validation) = (Fonts::new([]), Validation { ca: Vec::new(), crl: Vec::new() });
    let (pages, attachments) =
        (Certificate::default().draw(&fonts), [Attachment { name: "-", content_type: "-", bytes: &[] }]);
    let contents = Contents {
        name: "",
        at: Timestamp::now(),
        pages: Some(&pages),
        attachments: &attachments,
        validation: &validation,
    };
    Pdf::open(bytes)?.prepare(&contents).map(drop)
}

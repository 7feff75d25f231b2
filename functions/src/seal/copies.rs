//! What the `sealer` function has made.

use std::time::Duration;

use axum::{extract::State, response::Response};
use rubrica_domain::{
    Document,
    directory::Right,
    sealing::{Sealability, SealedCopy, Stamp},
};
use rubrica_evidence::{DocumentHash, DocumentId, Invalid, canonical::Digest, named_enum};
use rubrica_http::{ApiError, Call, Code, Data, DocumentPath, Path, Reply};
use rubrica_seal::ots;
use rubrica_store::{Download, Job};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::time::{Instant, sleep};
use utoipa::{IntoParams, ToSchema};

use super::{Bytes, failed, settings};
use crate::{Service, jobs};

/// How long a copy that is being made is waited for.
const PATIENCE: Duration = Duration::from_secs(12);

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct SealedDownload {
    #[serde(flatten)]
    download: Download,
    /// False when the link is to the certificate of completion alone.
    sealed: bool,
    sealability: Sealability,
    /// Of the evidence root.
    open_timestamps: Option<StampView>,
}

named_enum!(
    /// `DEFERRED` until a calendar has taken the digest, and `CONFIRMED` once one names a Bitcoin block.
    StampStatus, Invalid::Kind, { Deferred = "DEFERRED", Pending = "PENDING", Confirmed = "CONFIRMED" }
);

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = OpenTimestamps)]
pub(super) struct StampView {
    status: StampStatus,
    bitcoin_height: Option<u64>,
}

impl StampView {
    /// `None` for a digest that is not to be stamped.
    pub(super) async fn of(service: &Service, id: DocumentId, digest: Digest) -> Result<Option<Self>, ApiError> {
        let proof = service.table.record::<Stamp>((id, digest)).await?.and_then(|stamp| stamp.proof);
        let height = proof.and_then(|proof| ots::Proof::read(&proof.0).ok()).map(|proof| proof.bitcoin_height());
        let status = match height {
            Some(Some(_)) => StampStatus::Confirmed,
            Some(None) => StampStatus::Pending,
            None if service.table.has_job(id, Job::Stamp(digest)).await? => StampStatus::Deferred,
            None => return Ok(None),
        };
        Ok(Some(Self { status, bitcoin_height: height.flatten() }))
    }
}

/// Get a link to the sealed copy, good for five minutes.
///
/// For a document that can have none, the link is to its certificate of completion, which is sealed itself and has
/// the evidence attached, and `sealability` says why. 409 means that it is still being made.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/sealed", params(DocumentPath),
    responses((status = 200, body = Data<SealedDownload>))
)]
pub(super) async fn get_sealed(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<SealedDownload> {
    let document = service.gate.document(&call.credential, path, Right::Own).await?.document;
    let SealedCopy { sealability, .. } = made(&service, &document).await?;
    let name = document
        .file
        .as_ref()
        .map_or(&*document.title, |file| file.name.rsplit_once('.').map_or(&file.name, |(stem, _)| stem));
    let sealed = sealability == Sealability::Sealable;
    let kind = if sealed {
        document.locale.pick("selado", "sealed")
    } else {
        document.locale.pick("certificado", "certificate")
    };
    let download = service.files().download_sealed(&document, &format!("{name:.150}-{kind}.pdf")).await?;
    let root = document.root.ok_or(Code::NotComplete)?.hash;
    let open_timestamps = StampView::of(&service, document.id, root).await?;
    Ok(Data::ok(SealedDownload { download, sealed, sealability, open_timestamps }))
}

async fn made(service: &Service, document: &Document) -> Result<SealedCopy, ApiError> {
    let (table, started) = (&service.table, Instant::now());
    if let Some(copy) = table.record(document.id).await? {
        return Ok(copy);
    }
    settings(service)?;
    document.anchor.inclusion.as_ref().ok_or(Code::NotComplete)?;
    // A hash alone, or a document from before sealing was turned on.
    if !table.has_job(document.id, Job::Seal).await? {
        jobs::start(service, document.id, Job::Seal).await.map_err(failed)?;
    }
    while started.elapsed() < PATIENCE {
        sleep(Duration::from_millis(100) + started.elapsed() / 8).await;
        if let Some(copy) = table.record(document.id).await? {
            return Ok(copy);
        }
    }
    Err(Code::SealPending.into())
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Stamped {
    /// The `byteRangeDigest` of a signer's seal. Default the evidence root.
    digest: Option<DocumentHash>,
}

/// Get an OpenTimestamps proof.
///
/// It is pending at first, and reaches Bitcoin within hours.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/proof.ots", params(DocumentPath, Stamped),
    responses((status = 200, body = Bytes, content_type = "application/octet-stream"))
)]
pub(crate) async fn get_ots_proof(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Result<Response, ApiError> {
    let document = service.gate.document(&call.credential, path, Right::Own).await?.document;
    let digest = call.query::<Stamped>()?.digest.map(|it| Digest(it.0)).or(document.root.map(|root| root.hash));
    let to_come = settings(&service).is_ok_and(|settings| !settings.calendars.is_empty());
    let missing = || Code::ProofNotFound.with(json!({ "reason": if to_come { "NOT_YET" } else { "NO_CALENDARS" } }));
    let stamp = service.table.record::<Stamp>((document.id, digest.ok_or_else(missing)?)).await?;
    Ok(Bytes(stamp.and_then(|stamp| stamp.proof).ok_or_else(missing)?.0).of_type("application/octet-stream"))
}

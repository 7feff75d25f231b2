//! The CA, in the forms in which readers take it.

use axum::{extract::State, response::Response};
use rubrica_http::ApiError;

use super::{Bytes, failed, settings};
use crate::{Service, admission::Counted, sealing::Ca};

async fn ca(service: &Service) -> Result<&Ca, ApiError> {
    settings(service)?;
    Ca::of(service).await.map_err(failed)
}

/// Get the certificate of the CA under which PDFs are sealed.
#[utoipa::path(get, path = "/.well-known/rubrica-ca.pem", responses((status = 200, body = String, content_type = "application/x-pem-file")))]
pub(super) async fn ca_certificate(State(service): State<Service>, _: Counted) -> Result<Response, ApiError> {
    Ok(Bytes(ca(&service).await?.authority.pem().map_err(failed)?.into()).of_type("application/x-pem-file"))
}

/// Get the SHA-256 of the CA's certificate, in hex.
#[utoipa::path(get, path = "/.well-known/rubrica-ca.sha256.txt", responses((status = 200, body = String, content_type = "text/plain")))]
pub(super) async fn ca_fingerprint(State(service): State<Service>, _: Counted) -> Result<String, ApiError> {
    Ok(format!("{}\n", ca(&service).await?.authority.fingerprint()))
}

/// Get a file that has Acrobat offer to trust the CA.
#[utoipa::path(get, path = "/.well-known/rubrica-ca.fdf", responses((status = 200, body = Bytes, content_type = "application/vnd.fdf")))]
pub(super) async fn ca_trust_file(State(service): State<Service>, _: Counted) -> Result<Response, ApiError> {
    Ok(Bytes(ca(&service).await?.authority.fdf().into()).of_type("application/vnd.fdf"))
}

/// Get the CA's revocation list, for the DSS of a PDF that you prepare.
#[utoipa::path(get, path = "/.well-known/rubrica-ca.crl", responses((status = 200, body = Bytes, content_type = "application/pkix-crl")))]
pub(super) async fn ca_revocations(State(service): State<Service>, _: Counted) -> Result<Response, ApiError> {
    Ok(Bytes(ca(&service).await?.validation().await.map_err(failed)?.crl).of_type("application/pkix-crl"))
}

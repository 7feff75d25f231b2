//! The `seal` function: every route that reads a PDF or uses the CA, so that no other function links either.

mod authority;
pub(crate) mod copies;
mod digests;
mod finalize;
mod upload;

use rubrica_http::{ApiError, Code};
use utoipa_axum::routes;

use crate::{Routes, Service, WorkError, settings::Sealing};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(upload::confirm_upload))
        .routes(routes!(copies::get_sealed))
        .routes(routes!(copies::get_ots_proof))
        .routes(routes!(digests::seal_digest))
        .routes(routes!(digests::platform_seal))
        .routes(routes!(finalize::finalize))
        .routes(routes!(authority::ca_certificate))
        .routes(routes!(authority::ca_fingerprint))
        .routes(routes!(authority::ca_trust_file))
        .routes(routes!(authority::ca_revocations))
}

fn settings(service: &Service) -> Result<&Sealing, ApiError> {
    service.settings.optional.sealing.as_ref().ok_or_else(|| Code::Disabled.into())
}

fn failed(error: impl Into<WorkError>) -> ApiError {
    match error.into() {
        error @ WorkError::TimeStamp(_) => Code::TimeStampUnavailable.because(error),
        error => Code::Unavailable.because(error),
    }
}

/// An answer that is a file, and so has no envelope.
#[derive(utoipa::ToSchema)]
#[schema(value_type = String, format = Binary)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn of_type(self, content_type: &'static str) -> axum::response::Response {
        axum::response::IntoResponse::into_response(([(axum::http::header::CONTENT_TYPE, content_type)], self.0))
    }
}

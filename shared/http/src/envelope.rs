//! The shape of every answer, and what happens around every request.

use std::time::Instant;

use axum::{
    Json, Router,
    extract::{MatchedPath, Request},
    http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header},
    middleware::{Next, from_fn},
    response::{IntoResponse, Response},
};
use rubrica_domain::Locale;
use rubrica_store::Page;
use serde::Serialize;
use serde_json::{Value, json};
use tracing::Instrument;
use utoipa::ToSchema;

use crate::{ApiError, Code, error::Extra, problems};

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// What a handler gives.
pub type Reply<T> = Result<Data<T>, ApiError>;

#[derive(Debug, Serialize, ToSchema)]
pub struct Data<T> {
    success: bool,
    data: T,
    #[serde(skip)]
    status: StatusCode,
}

impl<T> Data<T> {
    pub fn ok(data: T) -> Self {
        Self { success: true, data, status: StatusCode::OK }
    }

    pub fn created(data: T) -> Self {
        Self { status: StatusCode::CREATED, ..Self::ok(data) }
    }
}

impl<T: Serialize> IntoResponse for Data<T> {
    fn into_response(self) -> Response {
        (self.status, Json(self)).into_response()
    }
}

#[derive(Debug, Serialize, ToSchema)]
pub struct List<T> {
    success: bool,
    data: Vec<T>,
    meta: ListMeta,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListMeta {
    /// Pass it as `cursor` for the next page. Null at the end; a page before the end may be short.
    #[schema(required)]
    pub next_cursor: Option<String>,
}

impl<T> List<T> {
    pub fn of<I>(page: Page<I, impl ToString>, view: impl FnMut(I) -> T) -> Self {
        let meta = ListMeta { next_cursor: page.next.map(|cursor| cursor.to_string()) };
        Self { success: true, data: page.items.into_iter().map(view).collect(), meta }
    }
}

impl<T: Serialize> IntoResponse for List<T> {
    fn into_response(self) -> Response {
        Json(self).into_response()
    }
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Failure {
    success: bool,
    error: ErrorBody,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ErrorBody {
    code: Code,
    /// In pt-BR, or in English by `Accept-Language`.
    message: &'static str,
    message_key: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    details: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    validation_errors: Option<Vec<FieldError>>,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct FieldError {
    /// Such as `signers[1].walletAddress`.
    field: String,
    message: &'static str,
    message_key: String,
}

/// Gives `router` the envelope for errors, unknown routes and methods, a request id, and a log line for each request.
pub fn enveloped(router: Router) -> Router {
    router
        .fallback(async || ApiError::from(Code::RouteNotFound))
        .method_not_allowed_fallback(async || ApiError::from(Code::MethodNotAllowed))
        .layer(from_fn(around))
}

async fn around(request: Request, next: Next) -> Response {
    let started = Instant::now();
    let (locale, id) = (language(request.headers()), request_id(request.headers()));
    // The pattern, not the path: an unknown path may hold anything.
    let route = request.extensions().get::<MatchedPath>().map_or("", MatchedPath::as_str);
    let span = tracing::info_span!("request", id = id.to_str().ok(), method = %request.method(), route);
    // The gateway's catch-all route passes CORS preflights on to us. It adds their headers, but not a good status.
    let mut response = match *request.method() {
        Method::OPTIONS => StatusCode::NO_CONTENT.into_response(),
        _ => next.run(request).instrument(span.clone()).await,
    };
    let _entered = span.enter();
    let error = response.extensions_mut().remove::<ApiError>();
    let (status, code) = (response.status().as_u16(), error.as_ref().map(|error| error.code.as_str()));
    if let Some(error) = error {
        response = failure(error, locale);
    }
    tracing::info!(status, code, ms = started.elapsed().as_millis() as u64, "answered");
    let headers = response.headers_mut();
    headers.insert(REQUEST_ID, id);
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

fn failure(ApiError { code, extra }: ApiError, locale: Locale) -> Response {
    let (message, message_key) = (code.message(locale), code.message_key());
    let mut error = ErrorBody { code, message, message_key, details: None, validation_errors: None };
    let mut headers = HeaderMap::new();
    match extra {
        Extra::None => {}
        Extra::Details(details) => error.details = Some(details),
        Extra::Field { field, problem, details } => {
            let (message, message_key) = (problems::field_message(problem, locale), problems::field_key(problem));
            error.validation_errors = Some(vec![FieldError { field, message, message_key }]);
            error.details = details;
        }
        Extra::Signature(problem) => {
            let details = error.details.insert(json!(problem));
            details["message"] = problems::signature_message(problem, locale).into();
        }
        Extra::RateLimit { limit, reset, retry_after } => {
            headers.insert(header::RETRY_AFTER, retry_after.into());
            headers.insert("x-ratelimit-limit", limit.into());
            headers.insert("x-ratelimit-remaining", 0.into());
            headers.insert("x-ratelimit-reset", reset.into());
        }
        Extra::Cause(cause) => tracing::error!(cause, "request failed"),
        Extra::LostRace => tracing::error!("request lost every race for its write"),
    }
    if code.status() == StatusCode::UNAUTHORIZED {
        headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    (code.status(), headers, Json(Failure { success: false, error })).into_response()
}

fn request_id(headers: &HeaderMap) -> HeaderValue {
    let plain = |id: &&HeaderValue| (1..=128).contains(&id.len()) && id.as_bytes().iter().all(u8::is_ascii_graphic);
    let made = || HeaderValue::from_str(&uuid::Uuid::new_v4().to_string()).expect("a UUID is ASCII");
    headers.get(REQUEST_ID).filter(plain).cloned().unwrap_or_else(made)
}

/// The language of ours that `Accept-Language` weighs highest.
pub(crate) fn language(headers: &HeaderMap) -> Locale {
    let wishes = headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let weighed = |wish: &str| {
        let (tag, weight) = wish.split_once(';').unwrap_or((wish, "q=1"));
        let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
        Some((tag.parse::<Locale>().ok()?, weight)).filter(|_| weight > 0.0)
    };
    let best = wishes.split(',').rev().filter_map(weighed).max_by(|a, b| a.1.total_cmp(&b.1));
    best.map(|(locale, _)| locale).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weightiest_language_that_we_have_wins() {
        for (wishes, expected) in [
            ("en-US,en;q=0.9,pt;q=0.8", Locale::En),
            ("fr, pt;q=0.2, EN;q=0.7", Locale::En),
            ("pt-BR,en", Locale::PtBr),
            ("en;q=0", Locale::PtBr),
            ("*", Locale::PtBr),
        ] {
            let headers = HeaderMap::from_iter([(header::ACCEPT_LANGUAGE, HeaderValue::from_static(wishes))]);
            assert_eq!(language(&headers), expected, "{wishes}");
        }
    }
}

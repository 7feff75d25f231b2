//! Runs a function under the Lambda runtime.

use std::{process::ExitCode, sync::Arc};

use axum::{Router, body::Body, http::Uri};
use base64::{Engine, prelude::BASE64_STANDARD};
use lambda_http::{Adapter, Request, RequestExt, request::LambdaRequest, request::RequestContext, service_fn};
use lambda_runtime::{Context, Error, LambdaEvent};
use rubrica_evidence::Timestamp;
use rubrica_http::SourceIp;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use tower::ServiceExt;
use tracing::Level;
use tracing_subscriber::{filter::Targets, prelude::*};

use crate::{Platform, Routes, Service, api, settings::Settings};

/// The `main` of a function behind API Gateway.
pub fn serve_routes(routes: Routes) -> ExitCode {
    serve(|service| {
        let router = api::router(routes, service);
        move |event| answer(router.clone(), event)
    })
}

/// The `main` of a function that a queue, the stream or the schedule calls.
pub fn serve_events<E, R, F>(handle: impl Fn(Service, E) -> F + Copy) -> ExitCode
where
    E: DeserializeOwned,
    R: Serialize,
    F: Future<Output = Result<R, crate::WorkError>>,
{
    serve(|service| move |event| work(service.clone(), handle, event))
}

fn serve<H: Fn(Value) -> F, F: Future<Output = Result<Value, Error>>>(make: impl FnOnce(Service) -> H) -> ExitCode {
    // The AWS SDK and HTTP crates log URLs and headers below WARN.
    let filter = Targets::new()
        .with_default(Level::WARN)
        .with_targets([("rubrica", Level::INFO), ("lambda_runtime", Level::INFO)]);
    let format = tracing_subscriber::fmt::layer().json().flatten_event(true).with_current_span(false);
    tracing_subscriber::registry().with(format).with(filter).init();
    let run = async {
        let settings = Settings::read(&|name| std::env::var(name).ok())?;
        let table = settings.resources.table.clone();
        let metrics = Arc::new(move |metric: crate::metrics::Metric, value| {
            println!("{}", metric.line(value, &table, Timestamp::now()))
        });
        let platform = Platform { aws: crate::aws::for_lambda().await, clock: Arc::new(Timestamp::now), metrics };
        let handler = make(Service::new(settings, platform));
        lambda_runtime::run(service_fn(|event: LambdaEvent<Value>| handler(event.payload))).await
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    match runtime.map_err(Error::from).and_then(|runtime| runtime.block_on(run)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("cannot run: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Gives an event to a worker's handler.
pub async fn work<E, R, F>(service: Service, handle: impl Fn(Service, E) -> F, event: Value) -> Result<Value, Error>
where
    E: DeserializeOwned,
    R: Serialize,
    F: Future<Output = Result<R, crate::WorkError>>,
{
    // serde's message could quote the payload.
    let event = serde_json::from_value(event).map_err(|_| "the event is not of the kind that this function takes")?;
    Ok(serde_json::to_value(handle(service, event).await?)?)
}

/// Answers an API Gateway event of payload version 1 or 2.
pub async fn answer(router: Router, mut event: Value) -> Result<Value, Error> {
    disarm(&mut event)?;
    let request: LambdaRequest =
        serde_json::from_str(&event.to_string()).map_err(|_| "the event is not an API Gateway request")?;
    let handler = service_fn(|request| router.clone().oneshot(for_router(request)));
    let response = Adapter::from(handler).oneshot(LambdaEvent::new(request, Context::default())).await?;
    Ok(serde_json::to_value(response)?)
}

/// lambda_http panics on a body that is not the base64 that it claims to be, and when the host, scheme, path and
/// query that it joins are no URI. We route by path alone, so the first two can go.
fn disarm(event: &mut Value) -> Result<(), Error> {
    if event["isBase64Encoded"] == true && BASE64_STANDARD.decode(event["body"].as_str().unwrap_or_default()).is_err() {
        return Err("the event's body is not base64".into());
    }
    for headers in ["headers", "multiValueHeaders"] {
        if let Some(Value::Object(headers)) = event.get_mut(headers) {
            headers.retain(|name, _| !name.eq_ignore_ascii_case("host"));
        }
    }
    if let Some(Value::Object(context)) = event.get_mut("requestContext") {
        context.remove("domainName");
    }
    if let Some(Value::String(query)) = event.get_mut("rawQueryString") {
        *query = url::form_urlencoded::Serializer::new(String::new())
            .extend_pairs(url::form_urlencoded::parse(query.as_bytes()))
            .finish();
    }
    for path in ["rawPath", "path"] {
        if let Some(Value::String(path)) = event.get_mut(path)
            && !path.starts_with('/')
        {
            path.insert(0, '/');
        }
    }
    Ok(())
}

/// Takes the stage off the path, and notes who called.
fn for_router(request: Request) -> axum::extract::Request {
    let (source, id) = match request.request_context_ref() {
        Some(RequestContext::ApiGatewayV2(context)) => (context.http.source_ip.clone(), context.request_id.clone()),
        Some(RequestContext::ApiGatewayV1(context)) => (context.identity.source_ip.clone(), context.request_id.clone()),
        _ => (None, None),
    };
    let (mut parts, body) = request.into_parts();
    // Whatever stage or custom domain mapping comes first, every route of ours starts with one of these, or is `/mcp`.
    let path = parts.uri.path();
    let start = ["/api/v1/", "/.well-known/"].iter().filter_map(|prefix| path.find(prefix)).min();
    let start = start.or(path.strip_suffix("/mcp").map(str::len)).unwrap_or(0);
    if let Some(Ok(uri)) = parts.uri.path_and_query().map(|whole| whole.as_str()[start..].parse::<Uri>()) {
        parts.uri = uri;
    }
    if let Some(source) = source {
        parts.extensions.insert(SourceIp(source));
    }
    // The gateway's id, so that its access log and ours can be joined.
    if let Some(Ok(id)) = id.map(|id| id.parse()) {
        parts.headers.entry("x-request-id").or_insert(id);
    }
    axum::extract::Request::from_parts(parts, Body::from(body.to_vec()))
}

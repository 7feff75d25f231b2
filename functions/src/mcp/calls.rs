//! Runs a tool through the API's own handlers, so that rights, limits and errors are the same by either way.

use axum::{
    Router,
    body::{Body, to_bytes},
    http::{HeaderMap, HeaderValue, Method, Request, header, request::Parts},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use rmcp::model::{CallToolResult, JsonObject};
use rubrica_domain::Locale;
use rubrica_evidence::{CompanyId, DocumentId, Invalid};
use rubrica_http::{Code, SourceIp, field_key, field_message};
use serde_json::{Value, json};
use tower::ServiceExt;

use super::tools::{self, DOCUMENT_ID, Operation, Place, Tool};
use crate::{Service, api};

#[derive(Clone)]
pub(super) struct Agent {
    service: Service,
    company: CompanyId,
    headers: HeaderMap,
    source: SourceIp,
}

fn failure(code: Code) -> Value {
    json!({ "success": false, "error": { "code": code, "message": code.message(Locale::En), "messageKey": code.message_key() } })
}

fn invalid(field: &str, problem: Invalid) -> Value {
    let mut failure = failure(Code::InvalidInput);
    failure["error"]["validationErrors"] =
        json!([{ "field": field, "message": field_message(problem, Locale::En), "messageKey": field_key(problem) }]);
    failure
}

impl Agent {
    pub(super) fn new(service: Service, company: CompanyId, request: &Parts) -> Self {
        let mut headers = HeaderMap::from_iter([(header::ACCEPT_LANGUAGE, HeaderValue::from_static("en"))]);
        headers.extend(request.headers.get(header::AUTHORIZATION).map(|it| (header::AUTHORIZATION, it.clone())));
        let source = request.extensions.get().cloned().unwrap_or(SourceIp(String::new()));
        Self { service, company, headers, source }
    }

    pub(super) async fn run(&self, tool: &Tool, arguments: JsonObject) -> CallToolResult {
        self.steps(tool, arguments).await.map_or_else(CallToolResult::structured_error, CallToolResult::structured)
    }

    async fn steps(&self, tool: &Tool, mut given: JsonObject) -> Result<Value, Value> {
        given.retain(|_, value| !value.is_null());
        let arguments = tool.arguments();
        if let Some(unknown) = given.keys().find(|name| arguments.iter().all(|it| it.name != *name)) {
            return Err(invalid(unknown, Invalid::UnknownField));
        }
        if let Some(missing) = arguments.iter().find(|it| it.required && !given.contains_key(it.name)) {
            return Err(invalid(missing.name, Invalid::Required));
        }
        let router = api::router(tools::reachable(), self.service.clone());
        let mut answer = Value::Null;
        for operation in tool.operations() {
            let made = answer["data"].get("id").cloned();
            given.extend(made.clone().map(|id| (DOCUMENT_ID.to_owned(), id)));
            answer = send(router.clone(), self.request(&operation, &given)?).await;
            if let Some(id) = made {
                answer[DOCUMENT_ID] = id;
            }
            if answer["success"] != true {
                return Err(answer);
            }
        }
        Ok(answer)
    }

    fn request(&self, operation: &Operation, given: &JsonObject) -> Result<Request<Body>, Value> {
        let mut path = operation.path.replace("{companyId}", &self.company.to_string());
        let (mut headers, mut body) = (self.headers.clone(), JsonObject::new());
        let mut query = url::form_urlencoded::Serializer::new(String::new());
        for (argument, value) in operation.arguments.iter().filter_map(|it| Some((it, given.get(it.name)?))) {
            let (name, text) = (argument.name, value.as_str().map_or_else(|| value.to_string(), str::to_owned));
            match argument.place {
                Place::Path => {
                    let id: DocumentId = text.parse().map_err(|problem| invalid(name, problem))?;
                    path = path.replace(&format!("{{{name}}}"), &id.to_string());
                }
                Place::Header => {
                    headers
                        .insert("idempotency-key", text.parse().map_err(|_| invalid(name, Invalid::IdempotencyKey))?);
                }
                Place::Query => {
                    query.append_pair(name, &text);
                }
                Place::Body => {
                    body.insert(name.to_owned(), value.clone());
                }
            }
        }
        let request = Request::builder().method(if operation.writes { Method::POST } else { Method::GET });
        let request = request.uri(format!("{path}?{}", query.finish())).extension(self.source.clone());
        let mut request =
            request.body(Value::from(body).to_string().into()).map_err(|_| failure(Code::BodyTooLarge))?;
        *request.headers_mut() = headers;
        Ok(request)
    }
}

/// The answer in its envelope. A file gets one here.
async fn send(router: Router, request: Request<Body>) -> Value {
    let Ok(response) = router.oneshot(request).await;
    let is_json = response.headers().get(header::CONTENT_TYPE).is_some_and(|it| it == "application/json");
    match to_bytes(response.into_body(), usize::MAX).await {
        Ok(bytes) if is_json => serde_json::from_slice(&bytes).unwrap_or_else(|_| failure(Code::Internal)),
        Ok(bytes) => json!({ "success": true, "data": { "base64": BASE64_STANDARD.encode(bytes) } }),
        Err(_) => failure(Code::Internal),
    }
}

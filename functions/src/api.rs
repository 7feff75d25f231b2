//! The table of routes, and the OpenAPI document that comes from it.

use axum::Router;
use rubrica_http::Failure;
use serde_json::{Value, json};
use utoipa::OpenApi;

use crate::{
    Routes, Service, directory, documents, evidence, guest, mcp, public, request_signers, rounds, seal, sign, status,
    verify, wallets,
};

/// Each function behind the gateway, by the name of its binary.
pub fn functions() -> Vec<(&'static str, Routes)> {
    vec![
        ("request-signers", request_signers::routes()),
        ("sign", sign::routes()),
        ("status", status::routes()),
        ("verify", verify::routes()),
        ("documents", documents::routes()),
        ("directory", directory::routes()),
        ("evidence", evidence::routes()),
        ("guest", guest::routes()),
        ("rounds", rounds::routes()),
        ("seal", seal::routes()),
        ("wallets", wallets::routes()),
        ("mcp", mcp::routes()),
        ("public", public::routes()),
    ]
}

/// The routes of every function together, as the local stack serves them.
pub fn all_routes() -> Routes {
    functions().into_iter().fold(Routes::new(), |all, (_, routes)| all.merge(routes))
}

pub fn router(routes: Routes, service: Service) -> Router {
    rubrica_http::enveloped(routes.with_state(service).into())
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    pub path: String,
    /// In upper case.
    pub method: String,
    pub function: &'static str,
    pub operation: String,
}

pub fn route_table() -> Vec<Route> {
    let mut table = Vec::new();
    for (function, routes) in functions() {
        for (path, item) in json!(routes.into_openapi().paths).as_object().into_iter().flatten() {
            for (method, operation) in item.as_object().into_iter().flatten() {
                let operation = operation["operationId"].as_str().unwrap_or_default().to_owned();
                table.push(Route { path: path.clone(), method: method.to_uppercase(), function, operation });
            }
        }
    }
    table
}

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Rubrica",
        description = "Collects signatures and acknowledgements of a document's SHA-256 and anchors them on Base."
    ),
    components(schemas(Failure))
)]
struct Base;

/// `functions/openapi.json` is a copy of this, so that the function that serves it need not link every handler.
pub fn openapi() -> Value {
    let mut document = json!(Routes::with_openapi(Base::openapi()).merge(all_routes()).into_openapi());
    require_every_field_of_answers(&mut document);
    document["components"]["securitySchemes"] = json!({
        "bearer": { "type": "http", "scheme": "bearer", "description": "A JWT, an API key or a signer's link token." }
    });
    for Route { path, method, function, .. } in route_table() {
        let open = function == "public"
            || ["/api/v1/envelopes", "/api/v1/wallets/", "/.well-known/"].iter().any(|it| path.starts_with(it));
        let operation = &mut document["paths"][path][method.to_lowercase()];
        operation["tags"] = json!([function]);
        operation["security"] = if open { json!([]) } else { json!([{ "bearer": [] }]) };
        operation["responses"]["default"] = json!({
            "description": "A failure.",
            "content": { "application/json": { "schema": { "$ref": "#/components/schemas/Failure" } } },
        });
        if method == "POST" && !open && function != "mcp" {
            let mut parameters = operation["parameters"].as_array().cloned().unwrap_or_default();
            parameters.push(json!({
                "name": "Idempotency-Key",
                "in": "header",
                "description": "A repeat with the same key and body takes effect once in 24 hours.",
                "schema": { "type": "string", "minLength": 1, "maxLength": 255 },
            }));
            operation["parameters"] = parameters.into();
        }
    }
    document
}

/// utoipa takes a field that may be null for one that may be missing. In an answer, only a few ever are.
fn require_every_field_of_answers(document: &mut Value) {
    const LEFT_OUT_WHEN_EMPTY: [&str; 6] = ["secret", "upload", "challenge", "receipt", "details", "validationErrors"];

    fn visit(schema: &mut Value, components: &mut Value) {
        if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
            let mut named = components[name].take();
            visit(&mut named, components);
            components[name] = named;
        }
        if let Some(properties) = schema["properties"].as_object() {
            let is_secret =
                |name: &str| name == "key" && properties.contains_key("role") && properties.contains_key("createdAt");
            let always: Vec<_> = properties
                .keys()
                .filter(|name| !LEFT_OUT_WHEN_EMPTY.contains(&name.as_str()) && !is_secret(name))
                .collect();
            schema["required"] = json!(always);
        }
        match schema {
            Value::Object(members) => members.values_mut().for_each(|member| visit(member, components)),
            Value::Array(items) => items.iter_mut().for_each(|item| visit(item, components)),
            _ => {}
        }
    }

    let mut components = document["components"]["schemas"].take();
    for item in document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut()) {
        for operation in item.as_object_mut().into_iter().flat_map(|item| item.values_mut()) {
            visit(&mut operation["responses"], &mut components);
        }
    }
    document["components"]["schemas"] = components;
}

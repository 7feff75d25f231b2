//! The tools. Each is one or two of the API's operations, and takes its arguments from their description.

use std::sync::LazyLock;

use rmcp::model::{self, JsonObject, ToolAnnotations};
use serde_json::{Value, json};
use utoipa_axum::routes;

use crate::{Routes, directory, documents, evidence, public, request_signers, seal, status, verify};

/// All that a tool can reach. No route that signs is among them.
pub(super) fn reachable() -> Routes {
    Routes::new()
        .routes(routes!(documents::drafting::create_document, documents::reading::list_documents))
        .routes(routes!(directory::members::list_signatories))
        .routes(routes!(evidence::file::get_evidence))
        .routes(routes!(evidence::audit::get_audit))
        .routes(routes!(seal::copies::get_ots_proof))
        .routes(routes!(public::look_up))
        .merge(request_signers::routes())
        .merge(status::routes())
        .merge(verify::routes())
}

pub(super) struct Tool {
    pub(super) name: &'static str,
    /// Run in this order. A later one gets the document that the first made.
    operations: &'static [&'static str],
    description: &'static str,
}

pub(super) const TOOLS: &[Tool] = &[
    Tool {
        name: "create_signing_request",
        operations: &["create_document", "request_signers"],
        description: "Create a document from its SHA-256 and mail its signers. The file itself is not sent, so they \
            must get it another way. If only the signers are refused, the error has the documentId for add_signers.",
    },
    Tool {
        name: "add_signers",
        operations: &["request_signers"],
        description: "Ask more people to sign a document, and mail them.",
    },
    Tool {
        name: "list_signatories",
        operations: &["list_signatories"],
        description: "List the company's members with their userId and wallets, which a wallet signer needs.",
    },
    Tool { name: "list_documents", operations: &["list_documents"], description: "List the company's documents." },
    Tool {
        name: "get_status",
        operations: &["signature_status"],
        description: "See who has signed a document, who has not, and whether it is anchored.",
    },
    Tool {
        name: "look_up_hash",
        operations: &["look_up"],
        description: "Find the completed and anchored documents, of any company, that have this SHA-256.",
    },
    Tool {
        name: "get_evidence",
        operations: &["get_evidence"],
        description: "Get a link, good for five minutes, to the evidence file, which anyone can check offline.",
    },
    Tool {
        name: "get_time_stamp_proof",
        operations: &["get_ots_proof"],
        description: "Get a document's OpenTimestamps proof, an .ots file, in base64.",
    },
    Tool {
        name: "check_audit_chain",
        operations: &["get_audit"],
        description: "Read a page of a document's events. meta.chain is the verdict on the whole chain.",
    },
    Tool {
        name: "verify_document",
        operations: &["verify_document"],
        description: "Check a document's signatures, audit chain and anchor afresh.",
    },
];

/// The key names the company. An agent has no file to upload, and cancels nothing.
const NOT_FOR_AGENTS: [&str; 4] = ["companyId", "file", "kind", "supersedes"];
pub(super) const DOCUMENT_ID: &str = "documentId";

static DESCRIPTION: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../openapi.json")).unwrap_or_default());

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Path,
    Query,
    Header,
    Body,
}

pub(super) struct Argument {
    pub(super) name: &'static str,
    pub(super) place: Place,
    pub(super) required: bool,
    schema: Value,
}

pub(super) struct Operation {
    pub(super) writes: bool,
    pub(super) path: &'static str,
    pub(super) arguments: Vec<Argument>,
}

impl Tool {
    pub(super) fn operations(&self) -> impl Iterator<Item = Operation> {
        self.operations.iter().filter_map(|id| operation(id))
    }

    pub(super) fn arguments(&self) -> Vec<Argument> {
        let mut arguments: Vec<_> = self.operations().flat_map(|operation| operation.arguments).collect();
        arguments.retain(|argument| self.operations.len() == 1 || argument.name != DOCUMENT_ID);
        arguments
    }

    pub(super) fn described(&self) -> model::Tool {
        let (arguments, writes) = (self.arguments(), self.operations().any(|it| it.writes));
        let required: Vec<_> = arguments.iter().filter(|it| it.required).map(|it| it.name).collect();
        let properties: JsonObject = arguments.into_iter().map(|it| (it.name.to_owned(), it.schema)).collect();
        let schema =
            json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false });
        model::Tool::new(self.name, self.description, model::object(schema))
            .annotate(ToolAnnotations::new().read_only(!writes).destructive(false).open_world(writes))
    }
}

fn operation(id: &str) -> Option<Operation> {
    let paths = DESCRIPTION["paths"].as_object()?;
    let mut all = paths.iter().flat_map(|(path, item)| ["get", "post"].map(|method| (path, method, &item[method])));
    let (path, method, operation) = all.find(|(.., operation)| operation["operationId"] == id)?;
    let parameter = |parameter: &'static Value| {
        let (name, place) = match parameter["in"].as_str()? {
            "path" => (parameter["name"].as_str()?, Place::Path),
            "query" => (parameter["name"].as_str()?, Place::Query),
            _ => ("idempotencyKey", Place::Header),
        };
        let mut schema = inlined(&parameter["schema"]);
        if let Some(description) = parameter.get("description") {
            schema["description"] = description.clone();
        }
        Some(Argument { name, place, required: parameter["required"] == true, schema })
    };
    let body = named(&operation["requestBody"]["content"]["application/json"]["schema"]);
    let field = |(name, schema): (&'static String, &Value)| {
        let required = body["required"].as_array().is_some_and(|names| names.iter().any(|it| it == name));
        Argument { name, place: Place::Body, required, schema: inlined(schema) }
    };
    let parameters = operation["parameters"].as_array().into_iter().flatten().filter_map(parameter);
    let arguments = parameters.chain(body["properties"].as_object().into_iter().flatten().map(field));
    let arguments = arguments.filter(|it| !NOT_FOR_AGENTS.contains(&it.name)).collect();
    Some(Operation { writes: method == "post", path, arguments })
}

fn named(reference: &Value) -> &'static Value {
    let pointer = reference["$ref"].as_str().and_then(|it| it.strip_prefix('#'));
    pointer.and_then(|pointer| DESCRIPTION.pointer(pointer)).unwrap_or(&Value::Null)
}

/// A tool's schema has to stand alone.
fn inlined(schema: &Value) -> Value {
    match schema {
        Value::Array(items) => items.iter().map(inlined).collect(),
        Value::Object(members) => {
            let mut whole = inlined(named(schema)).as_object().cloned().unwrap_or_default();
            whole.extend(
                members.iter().filter(|(name, _)| *name != "$ref").map(|(name, it)| (name.clone(), inlined(it))),
            );
            whole.into()
        }
        other => other.clone(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_tools_use_exactly_the_routes_that_they_can_reach() {
        let paths = json!(reachable().into_openapi().paths);
        let operations = paths.as_object().unwrap().values().flat_map(|item| item.as_object().unwrap().values());
        let reached: BTreeSet<_> = operations.map(|it| it["operationId"].as_str().unwrap()).collect();
        assert_eq!(reached, TOOLS.iter().flat_map(|tool| tool.operations).copied().collect());
        assert!(TOOLS.iter().all(|tool| tool.operations().count() == tool.operations.len()));
    }
}

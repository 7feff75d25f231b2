//! The MCP server, through the official client.

use rubrica_evidence::{DocumentHash, jwk::Base64};
use rubrica_tests::{App, Calendar, Caller, column, eventually, read, wallets};
use serde_json::{Value, json};

async fn call(agent: &Caller, tool: &str, input: Value) -> Value {
    let url = format!("{}/mcp", agent.url);
    let mut result =
        wallets(json!({ "op": "mcp", "url": url, "key": agent.token, "tool": tool, "input": input })).await;
    assert_eq!(result["isError"], result["structuredContent"]["success"] == false, "{result}");
    result["structuredContent"].take()
}

#[tokio::test(flavor = "multi_thread")]
async fn an_agent_asks_follows_and_checks_with_the_rights_of_its_key() {
    let calendar = Calendar::start().await;
    let app = App::with().sealer().setting("RUBRICA_OTS_CALENDARS", &calendar.url).start().await;
    let company = app.company().await;
    let (agent, ana, hash) = (&company.admin, company.member("Ana", "INVESTOR").await, DocumentHash::of(b"pact"));
    let tools =
        wallets(json!({ "op": "mcp", "url": format!("{}/mcp", agent.url), "key": agent.token })).await["tools"].take();
    let writers = tools.as_array().unwrap().iter().filter(|tool| tool["annotations"]["readOnlyHint"] == false);
    assert_eq!(writers.map(|tool| &tool["name"]).collect::<Vec<_>>(), ["create_signing_request", "add_signers"]);
    assert_eq!(tools[0]["inputSchema"]["required"], json!(["documentHash", "title", "signers"]));
    assert!(!tools.to_string().contains("$ref"));

    assert_eq!(call(agent, "list_signatories", json!({ "limit": 1 })).await["data"].as_array().unwrap().len(), 1);
    let request =
        json!({ "title": "Pact", "documentHash": hash, "signers": [ana.as_signer("DIRECTOR")], "idempotencyKey": "k" });
    let asked = call(agent, "create_signing_request", request.clone()).await;
    assert_eq!(call(agent, "create_signing_request", request.clone()).await["documentId"], asked["documentId"]);
    let (doc, about) =
        (company.doc(&json!({ "id": asked["documentId"] })), json!({ "documentId": asked["documentId"] }));
    let signer = doc.at(&format!("signers/{}", read::<String>(&asked["data"]["signers"][0]["id"])));
    assert_eq!(
        column(&call(agent, "get_status", about.clone()).await["data"]["signers"], "status"),
        json!(["PENDING"])
    );
    let typed_data = app.signed_in(&ana.subject).get(&format!("{signer}/typed-data")).await.ok();
    app.signed_in(&ana.subject).post(&format!("{signer}/sign"), &ana.signature(&typed_data)).await.ok();
    doc.fully_signed().await;

    let found = call(agent, "look_up_hash", json!({ "documentHash": hash })).await;
    assert_eq!(column(&found["data"], "documentId"), json!([doc.id]));
    assert_eq!(call(agent, "check_audit_chain", about.clone()).await["meta"]["chain"]["valid"], true);
    assert_eq!(call(agent, "verify_document", about.clone()).await["data"]["verdict"], "VALID");
    let evidence = rubrica::client::download(&call(agent, "get_evidence", about.clone()).await["data"]).await.unwrap();
    app.verify_offline(evidence, Some(b"pact")).await.exits(0);
    let proof = eventually("the proof", async || agent.file(&doc.at("proof.ots")).await).await;
    assert_eq!(read::<Base64>(&call(agent, "get_time_stamp_proof", about.clone()).await["data"]["base64"]).0, proof);

    let refused =
        call(agent, "create_signing_request", json!({ "title": "T", "documentHash": hash, "signers": [] })).await;
    assert_eq!(refused["error"]["validationErrors"][0]["field"], "signers");
    let mended = json!({ "documentId": refused["documentId"], "signers": [ana.as_signer("WITNESS")] });
    assert_eq!(call(agent, "add_signers", mended).await["data"]["totalSigners"], 1);
    for (input, field) in
        [(json!({ "documentId": "../members" }), "documentId"), (json!({ "companyId": "x" }), "companyId")]
    {
        assert_eq!(call(agent, "get_status", input).await["error"]["validationErrors"][0]["field"], field);
    }
    let reader =
        company.admin.post(&company.at("api-keys"), &json!({ "name": "K", "role": "FINANCE" })).await.created();
    let reader = app.caller(reader["key"].as_str().unwrap());
    assert_eq!(call(&reader, "create_signing_request", request).await["error"]["code"], "AUTH_FORBIDDEN");
    assert_eq!(call(&app.company().await.admin, "get_status", about).await["error"]["code"], "DOC_NOT_FOUND");
    let foreign =
        agent.with("origin", "https://elsewhere.example").with("accept", "application/json, text/event-stream");
    assert_eq!(foreign.post("/mcp", &json!({ "jsonrpc": "2.0", "id": 1, "method": "ping" })).await.status, 403);
}

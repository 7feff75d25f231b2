//! schemathesis holds the API to its description, with real credentials and ids. `RUBRICA_SCHEMA_EXAMPLES` sets how
//! many requests it makes up for each route.

use rubrica::{SAMPLE_PDF, local::OPERATOR};
use rubrica_functions::api::route_table;
use rubrica_tests::{App, Calendar, Saved, eventually, read};
use serde_json::{Value, json};
use tokio::process::Command;

/// What MCP asks for.
const ACCEPT: &str = "application/json, text/event-stream";
const CHECKS: &str = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";

#[tokio::test(flavor = "multi_thread")]
async fn no_request_gets_a_server_error_or_an_answer_off_the_schema() {
    let (examples, calendar) = (std::env::var("RUBRICA_SCHEMA_EXAMPLES").ok(), Calendar::start().await);
    // No worker posts webhooks here, wherever a made-up one points.
    let app = (App::with().sealer().setting("RUBRICA_OTS_CALENDARS", &calendar.url))
        .setting("RUBRICA_PUBLIC_RATE_LIMIT", "0")
        .setting("RUBRICA_SIGN_RATE_LIMIT", "0")
        .setting("RUBRICA_SELF_SERVICE", "true");
    let app = app.start().await;
    let company = app.company().await;
    let made =
        async |rest, body: Value| read::<String>(&company.admin.post(&company.at(rest), &body).await.created()["id"]);
    let webhook = made("webhooks", json!({ "url": calendar.url })).await;
    let spare_webhook = made("webhooks", json!({ "url": calendar.url })).await;
    let (key, people) = (made("api-keys", json!({ "name": "K", "role": "LEGAL" })).await, company.investors(4).await);
    let done = company.uploaded(SAMPLE_PDF).await.asking(&people[..1]).await.completed().await;
    let (open, spare) = (company.document().await.asking(&people[..2]).await, company.requested(2).await);
    let (draft, doomed) = (company.document().await.id, company.document().await.id);
    let round =
        made("documents", json!({ "title": "R", "kind": "ACKNOWLEDGEMENT", "documentHash": "ab".repeat(32) })).await;
    let guest = open.guest("Rui").await;
    let envelope = json!({ "title": "E", "documentHash": "ab".repeat(32) });
    let envelope = app.caller("").post("/api/v1/envelopes", &envelope).await.created()["id"].take();
    let deliveries = company.at(&format!("webhooks/{webhook}/deliveries"));
    let delivery = eventually("a delivery", async || company.admin.get(&deliveries).await.ok().get(0).cloned()).await;
    let (founder, operator) = (app.signed_in(&company.founder.subject).token, app.signed_in(OPERATOR).token);
    let link = open.parties[0].link().await.token;
    let accounts = [json!({ "type": "wallet", "address": people[0].wallet })];
    let identity = app.stack.deployment.tokens.identity_token(OPERATOR, &accounts, app.stack.clock.now()).unwrap();
    people[0].calls(&app, &json!(app.stack.deployment.contracts.profiles), "createProfile", json!([])).await;

    let mut config = String::new();
    for route in route_table() {
        let (guest_id, operation) = (guest.link.signer_id.to_string(), &*route.operation);
        let (token, document, signer) = match (route.function, operation) {
            ("guest", _) => (&guest.link.token, &open.id, &guest_id),
            ("sign", _) | (_, "seal_digest" | "platform_seal" | "finalize") => (&link, &open.id, &open.parties[0].id),
            ("rounds", _) | (_, "export_acknowledgements") => (&founder, &round, &guest_id),
            ("wallets", _) | (_, "create_company") => (&operator, &done.id, &guest_id),
            ("mcp", _) => (&company.admin.token, &done.id, &guest_id),
            (_, "cancel_document") => (&founder, &doomed, &guest_id),
            (_, "edit_document" | "request_signers") => (&founder, &draft, &guest_id),
            (_, "remove_signer" | "erase_signer") => (&founder, &spare.id, &spare.parties[0].id),
            _ if route.method == "GET" => (&founder, &done.id, &done.parties[0].id),
            _ => (&founder, &spare.id, &spare.parties[1].id),
        };
        let ids = json!({
                   "companyId": company.path.rsplit('/').next(), "documentId": document, "signerId": signer, "keyId": key,
                   "userId": people[if ["erase_member", "delete_member"].contains(&operation) { 3 } else { 2 }].user_id,
        "envelopeId": envelope, "walletAddress": people[0].wallet, "deliveryId": delivery["id"],
                   "webhookId": if operation == "delete_webhook" { &spare_webhook } else { &webhook },
               });
        let ids: Vec<_> = ids.as_object().unwrap().iter().map(|(name, id)| format!("'path.{name}' = {id}")).collect();
        config += &format!(
            "[[operations]]\ninclude-operation-id = '{operation}'\nparameters = {{ {} }}\n\
             headers = {{ Authorization = 'Bearer {token}', privy-id-token = '{identity}', Accept = '{ACCEPT}' }}\n",
            ids.join(", ")
        );
    }

    let (config, folder, url) = (Saved::new(config), tempfile::tempdir().unwrap(), &app.stack.url);
    let mut run = Command::new(rubrica_toolbox::SCHEMATHESIS.install().unwrap().join("schemathesis"));
    run.args([
        "--no-color",
        "--config-file",
        config.path(),
        "run",
        &format!("{url}/api/v1/openapi.json"),
        "--url",
        url,
    ])
    .args(["--checks", CHECKS, "--seed", "1", "--continue-on-failure", "--suppress-health-check", "all"])
    .args(["--max-examples", examples.as_deref().unwrap_or("4"), "--request-timeout", "60"])
    .args(["--phases", if examples.is_some() { "coverage,fuzzing" } else { "fuzzing" }]);
    let output = run.current_dir(&folder).output().await.unwrap();
    println!("{}{}", String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success());
}

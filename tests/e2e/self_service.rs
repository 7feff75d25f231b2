//! A person without an account signs their own file.

use axum::{Json, Router, http::StatusCode, routing::post};
use rubrica::{local::Stack, session::SessionKey};
use rubrica_evidence::{DocumentHash, SignerId};
use rubrica_tests::{Answer, App, DAY, Guest, Person, eventually, read};
use serde_json::{Value, json};

const ENVELOPES: &str = "/api/v1/envelopes";

async fn envelope(app: &App) -> String {
    let body = json!({ "documentHash": DocumentHash::of(b"text"), "title": "Visit spam.example", "locale": "en" });
    format!("{ENVELOPES}/{}", read::<String>(&app.caller("").post(ENVELOPES, &body).await.created()["id"]))
}

fn browser() -> SessionKey {
    SessionKey::generate(SignerId::random()).unwrap()
}

async fn take(app: &App, envelope: &str, key: &SessionKey, email: &str, token: &str) -> Answer {
    let body = json!({ "name": "Buy pills", "email": email, "publicKey": key.public, "turnstileToken": token });
    app.caller("").post(&format!("{envelope}/session"), &body).await
}

fn guest<'a>(app: &'a App, taken: &Value, mut key: SessionKey, email: &str) -> Guest<'a> {
    key.request = read(&taken["signerId"]);
    Guest { key, ..Guest::with_link(app, email, read::<String>(&taken["link"]).parse().unwrap()) }
}

#[tokio::test]
async fn it_is_off_by_default() {
    let app = App::with().workers(&[]).start().await;
    app.caller("").post(ENVELOPES, &json!({})).await.refused(404, "SYS_FEATURE_DISABLED");
    assert_eq!(app.caller("").get("/api/v1/features").await.ok()["selfService"], false);
}

#[tokio::test]
async fn a_programs_envelope_is_taken_over_once_and_ends_anchored() {
    let app = App::with().setting("RUBRICA_SELF_SERVICE", "true").start().await;
    let (envelope, key, email, typo) = (envelope(&app).await, browser(), Person::new("").email, Person::new("").email);
    take(&app, &envelope, &key, &typo, "").await.ok();
    take(&app, &envelope, &browser(), &email, "").await.refused(409, "ENVELOPE_TAKEN");
    let taken = take(&app, &envelope, &key, &email, "").await.ok();
    assert_eq!(take(&app, &envelope, &key, &email, "").await.ok(), taken);
    let me = guest(&app, &taken, key, &email);
    Guest::with_link(&app, &email, me.link.clone()).bind().await.refused(409, "ENVELOPE_TAKEN");
    me.sign().await;
    let code_mail = app.mail(&email).await[0].to_string();
    assert!(!code_mail.contains("spam") && !code_mail.contains("pills"), "a stranger's words reach no inbox");
    take(&app, &envelope, &me.key, &email, "").await.refused(409, "ENVELOPE_TAKEN");

    eventually("the last mail", async || (app.subjects(&email).await.len() == 2).then_some(())).await;
    let evidence = me.caller().download(&format!("{}/evidence", me.link.document_path())).await;
    assert_eq!(app.verify_offline(evidence, Some(b"text")).await.json(0)["document"]["companyName"], "Self-service");
    let result = app.caller("").get(&envelope).await.ok()["result"].take();
    assert!(result["status"] == "FULLY_SIGNED" && !result.to_string().contains(&email), "{result}");
    app.verify_offline(result["receipt"].to_string(), Some(b"text")).await.exits(0);
    me.caller().act(&me.at("erase")).await.ok();
    app.advance(31 * DAY).await;
    assert!(app.subjects(&typo).await.is_empty());
    let table = format!("{:?}", app.dump().await);
    assert!(!table.contains(&email) && !table.contains(&typo), "an address that nobody proved is not kept");
}

#[tokio::test]
async fn codes_to_one_address_are_limited_across_envelopes_and_an_envelope_expires() {
    let app = App::with().setting("RUBRICA_SELF_SERVICE", "true").start().await;
    let (email, mut statuses) = (Person::new("").email, Vec::new());
    for _ in 0..2 {
        let key = browser();
        let taken = take(&app, &envelope(&app).await, &key, &email, "").await.ok();
        statuses.push(guest(&app, &taken, key, &email).ask_for_code().await.status);
    }
    assert_eq!(statuses, [200, 429]);
    let old = envelope(&app).await;
    app.stack.clock.advance(7 * DAY);
    take(&app, &old, &browser(), &email, "").await.refused(404, "ENVELOPE_NOT_FOUND");
}

#[tokio::test]
async fn turnstile_fails_closed() {
    let siteverify = async |Json(asked): Json<Value>| match (asked["secret"].as_str(), asked["response"].as_str()) {
        (Some("secret"), Some("human")) => Ok(Json(json!({ "success": true }))),
        (_, Some("outage")) => Err(StatusCode::BAD_GATEWAY),
        (_, Some("odd")) => Ok(Json(json!({ "success": "true" }))),
        _ => Ok(Json(json!({ "success": false, "error-codes": ["invalid-input-response"] }))),
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let _server = Stack::serve(listener, Router::new().route("/", post(siteverify)));
    let app = App::with().workers(&[]).setting("RUBRICA_SELF_SERVICE", "true").setting("RUBRICA_TURNSTILE_URL", &url);
    let app =
        app.setting("RUBRICA_TURNSTILE_SITE_KEY", "site").setting("RUBRICA_TURNSTILE_SECRET", "secret").start().await;
    let (envelope, key) = (envelope(&app).await, browser());
    for (token, status) in [("", 403), ("bot", 403), ("outage", 503), ("odd", 503), ("human", 200)] {
        assert_eq!(take(&app, &envelope, &key, "a@example.com", token).await.status, status, "{token}");
    }
}

//! Deliveries to a receiver on loopback, checked with the Standard Webhooks library.

use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex,
        atomic::{AtomicU16, Ordering::Relaxed},
    },
};

use axum::{
    Router,
    http::{HeaderMap, StatusCode, Uri},
};
use rubrica::local::Worker;
use rubrica_evidence::{canonical::Digest, event::Event};
use rubrica_tests::{App, Company, column, eventually, read, wallets};
use serde_json::{Value, json};
use tokio::{net::TcpListener, task::JoinSet};

struct Receiver {
    url: String,
    status: Arc<AtomicU16>,
    got: Arc<Mutex<Vec<Value>>>,
    _server: JoinSet<std::io::Result<()>>,
}

impl Receiver {
    async fn start(status: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://localhost:{}/hook", listener.local_addr().unwrap().port());
        let (status, got) = (Arc::new(AtomicU16::new(status)), Arc::new(Mutex::new(Vec::new())));
        let (answer, log) = (status.clone(), got.clone());
        let router = Router::new().fallback(async move |uri: Uri, headers: HeaderMap, body: String| {
            let headers: HashMap<_, _> =
                headers.iter().map(|(name, it)| (name.as_str(), it.to_str().unwrap())).collect();
            log.lock().unwrap().push(json!({ "path": uri.path(), "headers": headers, "body": body }));
            (StatusCode::from_u16(answer.load(Relaxed)).unwrap(), [("location", "/elsewhere")])
        });
        Self { url, status, got, _server: JoinSet::from_iter([axum::serve(listener, router).into_future()]) }
    }

    async fn requests(&self, count: usize) -> Vec<Value> {
        eventually("deliveries", async || Some(self.got.lock().unwrap().clone()).filter(|it| it.len() >= count)).await
    }
}

async fn start() -> App {
    App::with().workers(&[Worker::Dispatch, Worker::Anchor, Worker::Notify, Worker::Webhooks]).start().await
}

/// The webhook's path, and its secret.
async fn subscribe(company: &Company<'_>, body: Value) -> (String, Value) {
    let mut created = company.admin.post(&company.at("webhooks"), &body).await.created();
    (company.at(&format!("webhooks/{}", read::<String>(&created["id"]))), created["secret"].take())
}

async fn verifies(request: &Value, secret: &Value) -> bool {
    let question =
        json!({ "op": "verifyWebhook", "secret": secret, "headers": request["headers"], "body": request["body"] });
    wallets(question).await == true
}

/// The newest delivery, once it has had this many attempts.
async fn delivery(company: &Company<'_>, webhook: &str, attempts: usize) -> Value {
    let newest = async || company.admin.get(&format!("{webhook}/deliveries")).await.ok().get(0).cloned();
    eventually("an attempt", async || newest().await.filter(|it| it["attempts"].as_array().unwrap().len() == attempts))
        .await
}

#[tokio::test(flavor = "multi_thread")]
async fn each_event_is_delivered_once_signed_and_without_personal_values() {
    let (app, all, last) = (start().await, Receiver::start(200).await, Receiver::start(204).await);
    let (company, other) = (app.company().await, app.company().await);
    let (webhook, secret) = subscribe(&company, json!({ "url": all.url })).await;
    let (_, last_secret) = subscribe(&company, json!({ "url": last.url, "events": ["document_anchored"] })).await;
    other.document().await;
    let doc = company.doc(&company.create(json!({ "externalId": "deal-7" })).await.created());
    let doc = doc.asking(&company.investors(1).await).await.completed().await;
    let (service, events) = (&app.stack.service, doc.events().await);
    let requests = all.requests(events.len()).await;
    for request in &requests {
        assert!(verifies(request, &secret).await && !verifies(request, &last_secret).await);
        let body: Value = serde_json::from_str(request["body"].as_str().unwrap()).unwrap();
        let event: Event = read(&body["data"]["event"]);
        assert_eq!(
            (Digest::of(&event.body), &body["type"]),
            (events[event.body.seq as usize - 1].hash, &json!(event.body.kind))
        );
        assert!(event.vouching_key(&service.table.published_keys().await.unwrap()).is_some());
        assert!(body["data"]["externalId"] == "deal-7" && event.personal.is_empty());
    }
    let completion = last.requests(1).await;
    assert!(
        completion[0]["body"].as_str().unwrap().contains("DOCUMENT_ANCHORED")
            && verifies(&completion[0], &last_secret).await
    );

    let (mut listed, mut cursor) = (Vec::new(), json!(""));
    while let Some(next) = cursor.as_str() {
        let mut page = company.admin.get(&format!("{webhook}/deliveries?limit=2&cursor={next}")).await.body;
        listed.extend(read::<Vec<u64>>(&column(&page["data"], "seq")));
        cursor = page["meta"]["nextCursor"].take();
    }
    assert_eq!(listed, [5, 4, 3, 2, 1]);
    assert!(!company.admin.get(&company.at("webhooks")).await.body.to_string().contains("whsec_"));

    // Both secrets sign after a rotation, and the new one alone after a leak.
    let again =
        format!("{webhook}/deliveries/{}/redeliver", read::<String>(&delivery(&company, &webhook, 1).await["id"]));
    let mut former = secret;
    for (round, at_once) in [false, true].into_iter().enumerate() {
        let rotated = company.admin.post(&format!("{webhook}/rotate-secret"), &json!({ "atOnce": at_once })).await.ok();
        company.admin.act(&again).await.ok();
        let id = delivery(&company, &webhook, round + 2).await["id"].take();
        let request = all.requests(events.len() + round + 1).await.pop().unwrap();
        assert_eq!((verifies(&request, &rotated["secret"]).await, verifies(&request, &former).await), (true, !at_once));
        assert_eq!(request["headers"]["webhook-id"], id);
        former = rotated["secret"].clone();
    }
    assert_eq!((all.requests(0).await.len(), last.requests(0).await.len()), (events.len() + 2, 1));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_failing_receiver_is_tried_ten_times_over_days_and_no_redirect_is_followed() {
    let (app, receiver) = (start().await, Receiver::start(307).await);
    let company = app.company().await;
    let (webhook, _) = subscribe(&company, json!({ "url": receiver.url })).await;
    company.document().await;
    let mut waits = Vec::new();
    for attempt in 1..10 {
        let pending = delivery(&company, &webhook, attempt).await;
        let at = read(&pending["attempts"][attempt - 1]["at"]);
        waits.push(read::<rubrica_evidence::Timestamp>(&pending["nextAttemptAt"]).since(at).as_secs());
        app.advance(waits[attempt - 1]).await;
    }
    assert!(waits.is_sorted() && waits[0] >= 60 && waits.iter().sum::<u64>() > 3 * 86_400, "{waits:?}");
    let failed = delivery(&company, &webhook, 10).await;
    assert_eq!((&failed["status"], column(&failed["attempts"], "status")), (&json!("FAILED"), json!(vec![307; 10])));
    assert_eq!(column(&json!(receiver.requests(10).await), "path"), json!(vec!["/hook"; 10]));

    let again = format!("{webhook}/deliveries/{}/redeliver", read::<String>(&failed["id"]));
    receiver.status.store(410, Relaxed);
    company.admin.act(&again).await.ok();
    assert_eq!(delivery(&company, &webhook, 11).await["status"], "FAILED");
    company.admin.act(&again).await.refused(422, "COMPANY_WEBHOOK_DISABLED");
    receiver.status.store(200, Relaxed);
    assert_eq!(company.admin.put(&webhook, &json!({ "url": receiver.url })).await.ok()["enabled"], true);
    company.admin.act(&again).await.ok();
    assert_eq!(delivery(&company, &webhook, 12).await["status"], "DELIVERED");
    assert!(app.dump().await.iter().all(|item| !item["sk"].as_str().unwrap().starts_with("JOB#")));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_deployment_keeps_webhooks_off_its_own_machine() {
    let (app, receiver) = (start().await, Receiver::start(200).await);
    let company = app.company().await;
    let (webhook, _) = subscribe(&company, json!({ "url": receiver.url.replace("localhost", "127.0.0.1") })).await;
    for (body, problem) in [
        (json!({ "url": "localhost/hook" }), "url webhookUrl"),
        (json!({ "url": receiver.url, "events": [] }), "events noEvents"),
        (json!({ "url": receiver.url, "events": ["SIGNED"] }), "events[0] eventType"),
    ] {
        assert_eq!(company.admin.put(&webhook, &body).await.invalid(), problem);
    }
    let Company { path, founder, admin, .. } = company;
    let mut app = app.redeployed(&[("RUBRICA_WEBHOOK_TARGETS", "public")]).await;
    app.run_workers(&[Worker::Dispatch, Worker::Webhooks]).await;
    let company = Company { app: &app, path, founder, admin: app.caller(&admin.token) };
    assert_eq!(company.admin.put(&webhook, &json!({ "url": receiver.url })).await.invalid(), "url targetNotAllowed");
    company.document().await;
    assert_eq!(column(&delivery(&company, &webhook, 1).await["attempts"], "failure"), json!(["TARGET_NOT_ALLOWED"]));
    assert!(receiver.requests(0).await.is_empty());
    company.admin.delete(&webhook).await.ok();
    company.admin.delete(&webhook).await.refused(404, "COMPANY_WEBHOOK_NOT_FOUND");
}

//! Lambda events, given to the real binaries through the Runtime API.

use std::{fs, path::Path};

use rubrica::local::seed;
use rubrica_tests::{App, Function, column, eventually, read, samples};
use serde_json::{Value, json};

fn payload(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

fn event(name: &str) -> Value {
    payload(format!("../events/{name}.json"))
}

#[track_caller]
fn data(answer: Result<Value, String>, status: u16) -> Value {
    let answer = answer.unwrap();
    assert_eq!(answer["statusCode"], status, "{answer}");
    serde_json::from_str::<Value>(answer["body"].as_str().unwrap()).unwrap()["data"].take()
}

#[tokio::test(flavor = "multi_thread")]
async fn every_payload_in_events_does_what_it_says_against_the_seeded_stack() {
    // The name decides the registry's address, which the payload's signature covers.
    let app = App::with().workers(&[]).named("rubrica").setting("RUBRICA_SELF_SERVICE", "true").start().await;
    seed::plant(&app.stack).await.unwrap();
    let mut used = Vec::new();
    let mut replay = async |name: &str| {
        used.push(format!("{name}.json"));
        let mut function = Function::start(&app, name.split('.').next().unwrap()).await;
        (function.invoke(event(name)).await, function.log().await)
    };
    let no_failures = Ok(json!({ "batchItemFailures": [] }));

    assert_eq!(data(replay("request-signers").await.0, 201)["totalSigners"], 2);
    let (signed, log) = replay("sign").await;
    assert_eq!(data(signed, 200)["status"], "SIGNED");
    let answered = log.iter().find(|line| line["message"] == "answered").unwrap();
    assert_eq!(answered["spans"][1]["id"], event("sign")["requestContext"]["requestId"]);
    assert!(
        ["rbl_", "203.0.113.7", "Conceição", "example.com"]
            .iter()
            .all(|private| !json!(log).to_string().contains(private))
    );
    let trail = app.stack.service.table.trail(seed::OPEN_DOCUMENT).await.unwrap();
    assert!(
        trail.events.last().unwrap().personal.values().any(|entry| entry.value == "203.0.113.7"),
        "the gateway's address, not the header's"
    );

    for name in ["status", "status.v1", "status.stage"] {
        assert_eq!(
            column(&data(replay(name).await.0, 200)["signers"], "status"),
            json!(["SIGNED", "PENDING"]),
            "{name}"
        );
    }
    assert_eq!(data(replay("documents.v1-base64").await.0, 201)["title"], "Ata de Reunião");
    assert_eq!(data(replay("directory").await.0, 200).as_array().unwrap().len(), 2);
    assert_eq!(data(replay("guest").await.0, 201)["title"], "Declaração");
    assert_eq!(column(&data(replay("rounds").await.0, 200), "status"), json!(["PENDING"]));
    assert_eq!(replay("dispatch").await.0, no_failures);
    assert_eq!(replay("notify").await.0, no_failures);
    assert_eq!(app.mail("joao@example.com").await[0]["subject"], "Acordo de Acionistas precisa da sua assinatura");
    let (answer, log) = replay("notify.bounce").await;
    assert_eq!(
        (answer, &log.iter().find(|line| line["_aws"].is_object()).unwrap()["MailBounces"]),
        (no_failures.clone(), &json!(1.0))
    );

    assert_eq!(replay("anchor").await.0, no_failures);
    eventually("the transaction", async || app.anchored().await.pop()).await;
    assert_eq!(replay("anchor").await.0, no_failures);
    assert_eq!(column(&data(replay("public").await.0, 200), "documentId"), json!([seed::SIGNED_DOCUMENT]));
    let swept = replay("sweep").await.0.unwrap();
    assert!(read::<u64>(&swept["done"]) >= 4 && swept["failed"] == 0, "{swept}");
    app.advance(300).await;
    assert_eq!(data(replay("verify").await.0, 200)["verdict"], "VALID");
    assert_eq!(replay("sealer").await.0, no_failures);
    assert_eq!(data(replay("seal").await.0, 200)["sealability"], "HASH_ONLY");
    assert_eq!(data(replay("wallets").await.0, 200)["step"], "ACKNOWLEDGE");
    assert_eq!(replay("webhooks").await.0, no_failures);
    let called: Value = serde_json::from_str(replay("mcp").await.0.unwrap()["body"].as_str().unwrap()).unwrap();
    assert_eq!(called["result"]["structuredContent"]["data"].as_array().unwrap().len(), 1, "{called}");
    let evidence = rubrica::client::download(&data(replay("evidence").await.0, 200)).await.unwrap();
    rubrica_evidence::file::EvidenceFile::parse(&evidence).unwrap();

    for file in fs::read_dir("../events").unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert!(used.contains(&name), "{name} is not replayed");
    }
    assert!(Function::names().iter().all(|function| used.iter().any(|name| name.starts_with(&format!("{function}.")))));
}

#[tokio::test(flavor = "multi_thread")]
async fn no_event_of_any_kind_makes_a_function_panic() {
    let app = App::with().workers(&[]).start().await;
    let mut events = vec![json!(null), json!({}), json!({ "Records": [{}] })];
    for (pointer, value) in [
        ("/isBase64Encoded", json!(true)),
        ("/rawPath", json!(":9 %")),
        ("/rawQueryString", json!("a=<\" >")),
        ("/headers/host", json!("a b")),
        ("/requestContext/stage", json!("a b")),
    ] {
        let mut spoilt = event("sign");
        *spoilt.pointer_mut(pointer).unwrap() = value;
        events.push(spoilt);
    }
    events.extend(samples("events").unwrap_or_default().iter().map(payload));
    for name in Function::names() {
        let mut function = Function::start(&app, &name).await;
        for event in &events {
            match function.invoke(event.clone()).await {
                Ok(answer) => {
                    assert!(answer["statusCode"].as_u64().is_none_or(|status| status < 500), "{name}: {answer}")
                }
                Err(error) => assert!(error.starts_with("the event"), "{name}: {error} for {event:.200}"),
            }
        }
    }
}

#[tokio::test]
async fn a_function_without_its_settings_names_them_and_stops() {
    let output = tokio::process::Command::new(rubrica_tests::binary("sign")).env_clear().output().await.unwrap();
    let line: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        !output.status.success()
            && read::<String>(&line["message"]).contains("RUBRICA_TABLE is not set; RUBRICA_BUCKET is not set")
    );
}

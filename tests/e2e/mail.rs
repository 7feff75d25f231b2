//! Mail and dispatch under faults, and what became of each mail.

use rubrica::local::Worker;
use rubrica_functions::metrics::Metric;
use rubrica_tests::{App, Doc, Fault, column, eventually, read};
use serde_json::{Value, json};

fn message(doc: &Doc<'_>, seq: u64) -> String {
    json!({ "documentId": doc.id, "seq": seq }).to_string()
}

async fn counts(doc: &Doc<'_>) -> Vec<usize> {
    let mut counts = Vec::new();
    for party in &doc.parties {
        counts.push(doc.app.mail(&party.person.email).await.len());
    }
    counts
}

async fn deliveries(doc: &Doc<'_>) -> Value {
    column(&column(&doc.status().await["signers"], "delivery"), "status")
}

#[tokio::test]
async fn a_request_is_in_the_members_language_with_their_name_right() {
    let app = App::with().proxied().start().await;
    let company = app.company().await;
    let person = company.member("João Conceição", "INVESTOR").await;
    let created =
        company.create(json!({ "title": "Ação <i>1</i>\r\nBcc: x@example.com", "locale": null })).await.created();
    let doc = company.doc(&created).asking(std::slice::from_ref(&person)).await;
    let token = doc.parties[0].link().await.token;
    let [subject, text, html]: [String; 3] = {
        let mail = &app.mail(&person.email).await[0];
        ["subject", "text", "html"].map(|part| read(&mail[part]))
    };
    assert_eq!(subject, "Ação <i>1</i> Bcc: x@example.com precisa da sua assinatura");
    assert!(
        [&text, &html]
            .iter()
            .all(|part| ["Olá, João Conceição.", "Acionista", &token].iter().all(|it| part.contains(it)))
    );
    assert!(!html.contains("<i>"));
    let sent = app.aws.take_calls().into_iter().find(|call| call.service == "ses").unwrap();
    assert!(sent.body.contains(r#""Charset":"UTF-8""#), "{}", sent.body);
}

#[tokio::test]
async fn a_message_that_comes_many_times_at_once_sends_each_mail_once() {
    let app = App::with().workers(&[]).start().await;
    let doc = app.company().await.requested(3).await;
    for _ in 0..2 {
        app.invoke(Worker::Notify, &vec![message(&doc, 2); 5]).await;
    }
    assert_eq!(counts(&doc).await, [1, 1, 1]);
}

#[tokio::test]
async fn only_the_failed_messages_of_a_batch_come_back_and_only_their_unsent_mails_are_sent() {
    let app = App::with().workers(&[]).proxied().start().await;
    let company = app.company().await;
    let (throttled, fine) = (company.requested(3).await, company.requested(1).await);
    let unlucky = throttled.parties[1].person.email.clone();
    app.aws.rule(
        move |seen| if seen.service == "ses" && seen.body.contains(&unlucky) { Fault::Throttle } else { Fault::None },
    );
    let batch = [message(&throttled, 2), "poison".to_owned(), message(&fine, 2), message(&fine, 99)];
    assert_eq!(
        column(&app.invoke(Worker::Notify, &batch).await["batchItemFailures"], "itemIdentifier"),
        json!(["0", "1", "3"])
    );
    assert_eq!((counts(&throttled).await, counts(&fine).await), (vec![1, 0, 1], vec![1]));
    assert_eq!(deliveries(&throttled).await, json!(["SENT", "QUEUED", "SENT"]));
    app.aws.heal();
    assert_eq!(app.invoke(Worker::Notify, &batch[..1]).await["batchItemFailures"], json!([]));
    assert_eq!(counts(&throttled).await, [1, 1, 1]);
}

#[tokio::test]
async fn a_mail_is_doubled_by_a_lost_answer_of_ses_and_not_by_one_of_the_table() {
    let app = App::with().workers(&[]).proxied().start().await;
    let company = app.company().await;
    for (service, copies) in [("dynamodb", 1), ("ses", 2)] {
        let doc = company.requested(1).await;
        let mut bodies = std::collections::HashSet::new();
        app.aws.rule(move |seen| {
            let is_write = ["PutItem", "POST"].contains(&&*seen.operation) && seen.service == service;
            if is_write && bodies.insert(seen.body.clone()) { Fault::LoseAnswer } else { Fault::None }
        });
        assert_eq!(app.invoke(Worker::Notify, &[message(&doc, 2)]).await["batchItemFailures"], json!([]));
        app.aws.heal();
        assert_eq!(counts(&doc).await, [copies], "{service}");
    }
}

#[tokio::test]
async fn a_paused_account_holds_mail_and_a_rejected_mail_is_given_up() {
    let app = App::with().workers(&[]).proxied().start().await;
    let doc = app.company().await.requested(1).await;
    app.aws.spoil("ses", Fault::Refuse("SendingPausedException"));
    assert_ne!(app.invoke(Worker::Notify, &[message(&doc, 2)]).await["batchItemFailures"], json!([]));
    assert_eq!((app.measured(Metric::MailHeld), deliveries(&doc).await), (vec![1.0], json!(["QUEUED"])));
    app.aws.spoil("ses", Fault::Refuse("MessageRejected"));
    assert_eq!(app.invoke(Worker::Notify, &[message(&doc, 2)]).await["batchItemFailures"], json!([]));
    assert_eq!((app.measured(Metric::MailBounces), deliveries(&doc).await), (vec![1.0], json!(["FAILED"])));
}

#[tokio::test]
async fn reports_from_ses_show_in_the_status_in_whatever_order_they_come() {
    let app = App::with().proxied().start().await;
    let doc = app.company().await.requested(1).await;
    app.settle().await;
    let tag = format!("{}_{}_2", doc.id, doc.parties[0].id);
    let report = |kind: &str| {
        let (kind, bounce) = kind.split_once(' ').unwrap_or((kind, "Permanent"));
        json!({ "eventType": kind, "bounce": { "bounceType": bounce }, "mail": { "tags": { "request": [tag] } } })
            .to_string()
    };
    for (kind, shown) in [
        ("Send", "SENT"),
        ("Bounce Transient", "BOUNCED"),
        ("Delivery", "DELIVERED"),
        ("Bounce Transient", "DELIVERED"),
        ("Bounce", "BOUNCED"),
        ("Delivery", "BOUNCED"),
    ] {
        assert_eq!(app.invoke(Worker::Notify, &[report(kind)]).await["batchItemFailures"], json!([]));
        assert_eq!(deliveries(&doc).await, json!([shown]));
    }
    assert_eq!(app.measured(Metric::MailBounces), [1.0]);
    assert!(
        app.aws.take_calls().iter().any(|call| call.service == "ses" && call.body.contains(&tag)),
        "the mail carries the tag"
    );
    doc.admin.act(&doc.parties[0].at("resend")).await.ok();
    app.settle().await;
    app.invoke(Worker::Notify, &[report("Bounce")]).await;
    assert_eq!(deliveries(&doc).await, json!(["SENT"]), "a late report on the earlier mail");
}

#[tokio::test]
async fn the_sweep_finishes_a_document_whose_stream_records_were_all_lost() {
    let app = App::with().workers(&[Worker::Anchor, Worker::Notify]).start().await;
    let doc = app.company().await.requested(2).await.signed_by_all().await;
    let done = async || {
        app.advance(300).await;
        (app.outbox().await == 0 && doc.count("ANCHORED").await == 1 && counts(&doc).await == [2, 2]).then_some(())
    };
    eventually("the sweeps", done).await;
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn dispatch_skips_a_poison_record_and_reports_the_first_that_failed() {
    let app = App::with().workers(&[]).proxied().start().await;
    let doc = app.company().await.requested(1).await;
    let mut events: Vec<_> = app.items().await.into_iter().filter(|item| item.contains_key("body")).collect();
    events.sort_by_key(|item| item["sk"].as_s().unwrap().clone());
    let mut images: Vec<_> = events.into_iter().map(|item| json!(serde_dynamo::Item::from(item))).collect();
    images.insert(0, images[0].clone());
    images[0]["body"] = json!({ "S": "{" });
    let record = |(index, image): (usize, Value)| {
        let change = json!({ "NewImage": image, "SequenceNumber": index.to_string(), "SizeBytes": 1 });
        json!({ "eventID": "e", "eventName": "INSERT", "awsRegion": "us-east-1", "dynamodb": change })
    };
    let batch = json!({ "Records": images.into_iter().enumerate().map(record).collect::<Vec<_>>() });
    let dispatch = async || {
        Worker::Dispatch.invoke(app.stack.service.clone(), batch.clone()).await.unwrap()["batchItemFailures"].take()
    };
    app.aws.spoil("sqs", Fault::Refuse("AccessDenied"));
    assert_eq!(dispatch().await, json!([{ "itemIdentifier": "2" }]));
    app.aws.heal();
    assert_eq!(dispatch().await, json!([]));
    assert!(doc.events().await.iter().all(|event| event.receipt.is_some()));
}

#[tokio::test]
async fn an_event_with_a_made_up_receipt_sets_off_no_mail() {
    let app = App::with().workers(&[rubrica::local::Worker::Notify]).start().await;
    let doc = app.company().await.requested(1).await;
    let mut request = app.dump().await.into_iter().find(|item| item["sk"] == "EVENT#0000000002").unwrap();
    (request["seal"], request["receipt"]) = (json!("00"), json!({ "kid": "k", "signature": "s" }));
    app.put_item(&request).await;
    app.advance(300).await;
    assert_eq!(app.outbox().await, 0, "it is put off for a day");
    assert!(app.mail(&doc.parties[0].person.email).await.is_empty());
}

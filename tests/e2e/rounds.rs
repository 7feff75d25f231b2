//! Rounds of acknowledgements.

use futures::{StreamExt, future::join_all, stream};
use rubrica::local::Worker;
use rubrica_domain::{
    directory::{Member, MemberRole, Profile},
    rules,
};
use rubrica_evidence::{DocumentHash, UserId, event::Event, keys::KeySet};
use rubrica_tests::{Answer, App, Company, DAY, Doc, Person, Saved, column, eventually, read};
use serde_json::{Value, json};

async fn round<'a>(company: &Company<'a>) -> Doc<'a> {
    company.doc(
        &company
            .create(json!({ "kind": "ACKNOWLEDGEMENT", "documentHash": DocumentHash::of(b"policy") }))
            .await
            .created(),
    )
}

async fn expect(doc: &Doc<'_>, people: &[Person]) -> Value {
    let ids: Vec<_> = people.iter().map(|person| person.user_id).collect();
    doc.admin.post(&doc.at("readers"), &json!({ "userIds": ids })).await.ok()["round"].take()
}

async fn acknowledge(doc: &Doc<'_>, person: &Person) -> Answer {
    doc.app.signed_in(&person.subject).act(&doc.at("acknowledgements")).await
}

async fn closed(doc: &Doc<'_>) {
    doc.admin.act(&doc.at("close")).await.ok();
    eventually("CLOSED", async || (doc.status().await["status"] == "CLOSED").then_some(())).await;
}

#[tokio::test]
async fn a_round_is_acknowledged_once_each_followed_up_exported_closed_and_anchored() {
    let app = App::start().await;
    let company = app.company().await;
    let (doc, people, walk_in) =
        (round(&company).await, company.investors(3).await, company.member("=1+1", "EMPLOYEE").await);
    doc.admin.act(&doc.at("close")).await.refused(422, "DOC_ROUND_EMPTY");
    expect(&doc, &people[..2]).await;
    assert_eq!(expect(&doc, &people).await, json!({ "expected": 3, "acknowledged": 0, "others": 0 }));
    let me = app.signed_in(&people[0].subject);
    assert_eq!(column(&me.get("/api/v1/users/me").await.ok()["toAcknowledge"], "documentId"), json!([doc.id]));
    app.settle().await;
    me.post(&doc.at("acknowledgements"), &json!({ "documentHash": DocumentHash::of(b"old") }))
        .await
        .refused(409, "DOC_TEXT_CHANGED");

    let mut answers = join_all((0..4).map(|_| acknowledge(&doc, &people[0]))).await;
    answers.sort_by_key(|answer| answer.status);
    assert_eq!(answers.iter().map(|answer| answer.status).collect::<Vec<_>>(), [201, 409, 409, 409]);
    let event: Event = read(&answers.remove(0).created());
    let keys: KeySet = read(&app.caller("").get("/.well-known/rubrica-keys.json").await.body);
    assert!(
        event.vouching_key(&keys.keys).is_some()
            && event.body.data["nonce"].is_string()
            && event.body.prev_hash.is_some()
    );
    assert_eq!(me.get(&doc.at("acknowledgements/me")).await.ok(), json!(event));
    acknowledge(&doc, &walk_in).await.created();
    assert_eq!(doc.status().await["round"], json!({ "expected": 3, "acknowledged": 1, "others": 1 }));

    let pending = doc.admin.get(&doc.at("acknowledgements?status=pending")).await.ok();
    let gone = pending.as_array().unwrap().iter().find(|it| it["email"] == people[2].email).unwrap();
    doc.admin.delete(&doc.at(&format!("signers/{}", read::<String>(&gone["id"])))).await.ok();
    doc.admin.act(&doc.at("remind")).await.ok();
    for _ in 0..6 {
        app.advance(7 * DAY).await;
        app.settle().await;
    }
    assert_eq!(app.subjects(&people[0].email).await, ["Please read and acknowledge Pact"]);
    assert_eq!(app.subjects(&people[1].email).await.len(), 1 + 1 + 4, "asked, reminded, and then weekly for 30 days");
    acknowledge(&doc, &people[2]).await.created();
    assert_eq!(
        expect(&doc, std::slice::from_ref(&walk_in)).await,
        json!({ "expected": 3, "acknowledged": 2, "others": 1 })
    );
    let export = String::from_utf8(doc.admin.download(&doc.at("acknowledgements/export")).await).unwrap();
    assert!(export.contains("\"'=1+1\"") && export.matches("ACKNOWLEDGED").count() == 3 && export.contains("PENDING"));
    let listed = doc.admin.get(&doc.at("acknowledgements?status=ACKNOWLEDGED")).await.ok();
    let event = &listed[0]["event"];
    assert!(event["data"]["signerId"] == listed[0]["id"] && export.contains(event["hash"].as_str().unwrap()));

    closed(&doc).await;
    acknowledge(&doc, &people[1]).await.refused(422, "DOC_ROUND_CLOSED");
    assert_eq!(doc.verify().await["verdict"], "VALID");
    assert_eq!(doc.admin.get(&doc.at("audit")).await.body["meta"]["chain"]["valid"], true);
    let own = app.signed_in(&people[0].subject).download(&doc.at("evidence")).await;
    assert!(!String::from_utf8_lossy(&own).contains("Investor 2"), "a reader does not learn who else has read");
    app.verify_offline(own, Some(b"policy")).await.exits(0);
    assert_eq!(app.subjects(&company.founder.email).await, ["The acknowledgements of Pact are recorded"]);

    company.admin.act(&company.at(&format!("members/{}/erase", people[0].user_id))).await.ok();
    assert_eq!(doc.verify().await["verdict"], "VALID");
    let mut item = app.dump().await.into_iter().find(|item| item["signerName"] == "=1+1").unwrap();
    (item["signedAt"], item["verifiedAt"]) = (json!("2020-01-01T00:00:00.000Z"), json!("2020-01-01T00:00:00.000Z"));
    app.put_item(&item).await;
    assert_eq!(doc.verify().await["verdict"], "INVALID", "a time that was changed shows");
}

#[tokio::test]
async fn signatures_and_acknowledgements_do_not_serve_as_each_other() {
    let app = App::start().await;
    let company = app.company().await;
    let (doc, contract, person) = (round(&company).await, company.document().await, &company.founder);
    acknowledge(&contract, person).await.refused(422, "DOC_WRONG_KIND");
    doc.request(json!([person.as_signer("DIRECTOR")])).await.refused(422, "DOC_WRONG_KIND");
    doc.admin
        .post(&doc.at("readers"), &json!({ "userIds": [UserId::random()] }))
        .await
        .refused(422, "DOC_SIGNER_NOT_MEMBER");
    expect(&doc, std::slice::from_ref(person)).await;
    let reader =
        doc.at(&format!("signers/{}", read::<String>(&doc.admin.get(&doc.at("acknowledgements")).await.ok()[0]["id"])));
    let caller = app.signed_in(&person.subject);
    caller.get(&format!("{reader}/typed-data")).await.refused(422, "DOC_WRONG_METHOD");
    caller.act(&format!("{reader}/decline")).await.refused(422, "DOC_WRONG_KIND");
    caller.act(&format!("{reader}/resend")).await.refused(422, "DOC_WRONG_KIND");
}

#[tokio::test]
async fn the_command_line_runs_a_round() {
    let app = App::start().await;
    let (company, file) = (app.company().await, Saved::new("policy"));
    let sent = company.run(&["send", file.path(), "--acknowledge", "--everyone", "--json"]).await.json(0);
    let doc = company.doc(&json!({ "id": sent["documentId"] }));
    acknowledge(&doc, &company.founder).await.created();
    company.run(&["close", &doc.id]).await.exits(0);
    assert!(company.run(&["status", &doc.id, "--wait"]).await.exits(0).contains("CLOSED: 1 of 1 acknowledged"));
}

/// Adds acknowledgements by the rules, 40 to a transaction, and gives them their receipts as `dispatch` does.
async fn crowd(doc: &Doc<'_>, count: usize) {
    let service = &doc.app.stack.service;
    let mut document = service.table.document(doc.id.parse().unwrap()).await.unwrap().unwrap();
    for batch in (0..count).collect::<Vec<_>>().chunks(40) {
        let (version, mut signers, mut events) = (document.version + 1, Vec::new(), Vec::new());
        for number in batch {
            let (name, email) = (format!("Funcionária {number} da Conceição"), format!("staff.{number}@example.com"));
            let profile =
                Profile { name, email, role: MemberRole::Employee, subject: None, wallet_address: None, locale: None };
            let member = Member::new(document.company_id, UserId::random(), profile, service.now());
            let origin = rules::Origin { ip: Some("203.0.113.7".into()), user_agent: Some("Mozilla/5.0 ".repeat(10)) };
            let change = rules::acknowledge(&document, &member, None, origin, service.now()).unwrap();
            signers.extend(change.signers);
            events.extend(change.events);
            document = change.document;
        }
        document.version = version;
        service.table.save(&rubrica_domain::Change { document: document.clone(), signers, events }).await.unwrap();
    }
    let due = service.table.due(service.now() + std::time::Duration::from_secs(3600), None).await.unwrap();
    stream::iter(&due)
        .for_each_concurrent(4, async |due| rubrica_functions::sweep::take_up(service, due).await.unwrap())
        .await;
}

/// `RUBRICA_ROUND_SIZE=10000` runs it at full size, which takes minutes on the emulator.
#[tokio::test(flavor = "multi_thread")]
async fn an_acknowledgement_costs_the_same_in_a_large_round_whose_evidence_verifies() {
    let size = std::env::var("RUBRICA_ROUND_SIZE").map_or(300, |size| size.parse().unwrap());
    let app = App::with().proxied().workers(&[]).start().await;
    let company = app.company().await;
    let (doc, people, mut costs) = (round(&company).await, company.investors(2).await, Vec::new());
    for (person, before) in people.iter().zip([9, size - 11]) {
        crowd(&doc, before).await;
        app.aws.take_calls();
        acknowledge(&doc, person).await.created();
        let calls = app.aws.take_calls();
        let mut operations: Vec<_> = calls.iter().map(|call| call.operation.clone()).collect();
        operations.sort();
        costs.push((operations, calls.iter().map(|call| call.body.len()).sum::<usize>()));
    }
    assert_eq!(costs[0].0, costs[1].0);
    assert!(!costs[1].0.contains(&"Query".to_owned()) && costs[0].1.abs_diff(costs[1].1) < 100, "{costs:?}");

    let _workers = app.other_workers(&[Worker::Dispatch, Worker::Anchor]).await;
    closed(&doc).await;
    let (mut listed, mut cursor) = (0, Some(String::new()));
    while let Some(from) = cursor {
        let page = doc.admin.get(&doc.at(&format!("acknowledgements?limit=100&cursor={from}"))).await.body;
        (listed, cursor) = (listed + page["data"].as_array().unwrap().len(), read(&page["meta"]["nextCursor"]));
    }
    let evidence = doc.admin.download(&doc.at("evidence")).await;
    println!("{size} acknowledgements: {} bytes of evidence; each costs {:?}", evidence.len(), costs[1]);
    let report = app.verify_offline(evidence, Some(b"policy")).await.json(0);
    assert_eq!((listed, report["document"]["signers"].as_array().unwrap().len()), (size, size));
}

//! Rounds of acknowledgements.

use futures::future::join_all;
use rubrica_evidence::{DocumentHash, UserId, event::Event, keys::KeySet, signer_receipt};
use rubrica_tests::{Answer, App, Company, DAY, Doc, Person, Saved, column, eventually, read, rubrica};
use serde_json::{Value, json};

pub(crate) async fn round<'a>(company: &Company<'a>) -> Doc<'a> {
    company.doc(
        &company
            .create(json!({ "kind": "ACKNOWLEDGEMENT", "documentHash": DocumentHash::of(b"policy") }))
            .await
            .created(),
    )
}

pub(crate) async fn expect(doc: &Doc<'_>, people: &[Person]) -> Value {
    let ids: Vec<_> = people.iter().map(|person| person.user_id).collect();
    doc.admin.post(&doc.at("readers"), &json!({ "userIds": ids })).await.ok()["round"].take()
}

pub(crate) async fn acknowledge(doc: &Doc<'_>, person: &Person) -> Answer {
    doc.app.signed_in(&person.subject).act(&doc.at("acknowledgements")).await
}

pub(crate) async fn closed(doc: &Doc<'_>) {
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

#[tokio::test]
async fn a_readers_receipt_verifies_by_itself_and_tells_of_nobody_else() {
    let app = App::start().await;
    let company = app.company().await;
    let (doc, people) = (round(&company).await, company.investors(3).await);
    expect(&doc, &people).await;
    let path_of = |id: &Value| doc.at(&format!("signers/{}/receipt", read::<String>(id)));
    let (event, others) =
        (acknowledge(&doc, &people[0]).await.created(), acknowledge(&doc, &people[1]).await.created());
    let (me, own) = (app.signed_in(&people[0].subject), path_of(&event["data"]["signerId"]));
    me.get(&path_of(&others["data"]["signerId"])).await.refused(403, "DOC_NOT_YOUR_SIGNATURE");
    let waiting = doc.admin.get(&doc.at("acknowledgements?status=PENDING")).await.ok();
    doc.admin.get(&path_of(&waiting[0]["id"])).await.refused(404, "DOC_ACKNOWLEDGEMENT_NOT_FOUND");

    let receipt = me.get(&own).await.ok();
    assert_eq!(column(&receipt["events"], "type"), json!(["DOCUMENT_CREATED", "DOCUMENT_ACKNOWLEDGED"]));
    let said = app.verify_offline(receipt.to_string(), Some(b"policy")).await.json(0)["receipt"].take();
    assert_eq!(
        ["signerName", "email", "signedAt", "proof"].map(|field| &said[field]),
        [&json!("Investor 1"), &json!(people[0].email), &event["at"], &json!("ACKNOWLEDGEMENT")]
    );
    let printed = rubrica(&[], &["verify", Saved::new(receipt.to_string()).path()]).await.exits(3);
    assert!(printed.contains("Investor 1 acknowledged at"), "{printed}");
    app.verify_offline(receipt.to_string(), Some(b"another policy")).await.exits(1);

    let (contract, name) = (company.document().await, format!("{}.name", read::<String>(&event["data"]["signerId"])));
    app.settle().await;
    for (pointer, forged, exit) in [
        ("/events/1/at", json!("2020-01-01T00:00:00.000Z"), 1),
        (&format!("/events/1/personal/{name}/value"), json!("Investor 3"), 1),
        ("/events/1/receipt", others["receipt"].clone(), 1),
        ("/events/0", json!(contract.events().await[0]), 1),
        ("/format", json!(signer_receipt::FORMAT), 1),
        ("/events/1/receipt", Value::Null, 3),
    ] {
        let mut receipt = receipt.clone();
        *receipt.pointer_mut(pointer).unwrap() = forged;
        let report = app.verify_offline(receipt.to_string(), Some(b"policy")).await.json(exit);
        assert_ne!(report["checks"][0]["result"], "PASS", "{pointer}");
    }

    company.admin.act(&company.at(&format!("members/{}/erase", people[0].user_id))).await.ok();
    let erased = doc.admin.get(&own).await.ok().to_string();
    assert!(!erased.contains("Investor") && !erased.contains(&people[0].email));
    app.verify_offline(erased, Some(b"policy")).await.exits(0);
}

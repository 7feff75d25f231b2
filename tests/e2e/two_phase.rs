//! Signing in two phases.

use rubrica_evidence::Timestamp;
use rubrica_tests::{App, Party, column, read};
use serde_json::{Value, json};

async fn signed(party: &Party<'_>, typed_data: &Value) -> Value {
    json!({ "signature": party.person.signed_by_viem(typed_data).await, "signedMessage": typed_data["message"] })
}

/// Signs an intent, and gives that body.
async fn intend(party: &Party<'_>) -> Value {
    let typed_data = party.typed_data().await;
    assert_eq!(typed_data["primaryType"], "SigningIntent");
    let intent = signed(party, &typed_data).await;
    party.signed_in().post(&party.at("intent"), &intent).await.ok();
    intent
}

#[tokio::test(flavor = "multi_thread")]
async fn two_signatures_cannot_be_given_in_one_sitting_or_serve_as_each_other() {
    let app = App::start().await;
    let company = app.company().await;
    let doc = company.doc(&company.create(json!({ "twoPhase": true })).await.created());
    let doc = doc.asking(&company.investors(1).await).await;
    let party = &doc.parties[0];
    let plain = party.person.signature(&party.typed_data().await);
    party.submit(&plain).await.refused(422, "DOC_INTENT_REQUIRED");
    party.signed_in().post(&party.at("intent"), &plain).await.refused(422, "DOC_SIGNATURE_INVALID");

    let (started, intent) = (app.stack.clock.now(), intend(party).await);
    let window = party.signed_in().post(&party.at("intent"), &intent).await.ok()["intent"].take();
    let wait = read::<Timestamp>(&window["opensAt"]);
    assert!(wait.since(started).as_secs() >= 60 && wait.since(app.stack.clock.now()).as_secs() <= 240, "{window}");
    party.signed_in().get(&party.at("typed-data")).await.refused(422, "DOC_WINDOW_NOT_OPEN");
    party.submit(&intent).await.refused(422, "DOC_WINDOW_NOT_OPEN");
    assert_eq!((doc.count("INTENT_SIGNED").await, app.subjects(&party.person.email).await.len()), (1, 2));
    let before = json!([app.dump().await, doc.evidence().await, app.mail(&party.person.email).await]).to_string();

    app.advance(240).await;
    let confirmation = party.typed_data().await;
    let challenge = confirmation["message"]["challenge"].as_str().unwrap();
    assert!(!before.contains(challenge.trim_start_matches("0x")), "nothing gave the challenge away");
    for mut other in [intent.clone(), plain] {
        party.submit(&other).await.refused(422, "DOC_SIGNATURE_INVALID");
        other["signedMessage"]["challenge"] = challenge.into();
        party.submit(&other).await.refused(422, "DOC_SIGNATURE_INVALID");
    }
    let mut guessed = confirmation.clone();
    guessed["message"]["challenge"] = format!("0x{}", "11".repeat(32)).into();
    party.submit(&signed(party, &guessed).await).await.refused(422, "DOC_SIGNATURE_INVALID");
    party.submit(&signed(party, &confirmation).await).await.ok();

    doc.fully_signed().await;
    let verification = doc.verify().await;
    assert_eq!(
        json!([verification["verdict"], column(&verification["signers"], "proof")]),
        json!(["VALID", ["TWO_PHASE"]])
    );
    let evidence = doc.evidence().await.to_string();
    assert_eq!(app.verify_offline(&evidence, None).await.json(3)["document"]["signers"][0]["proof"], "TWO_PHASE");
    let receipt = party.signed_in().get(&party.at("receipt")).await.ok();
    let checks = app.verify_offline(receipt.to_string(), None).await.json(3)["checks"].take();
    assert_eq!(column(&checks, "result"), json!(["PASS", "PASS", "PASS", "SKIPPED"]));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stopped_or_lapsed_intent_confirms_nothing_and_the_signer_can_start_again() {
    let app = App::start().await;
    let company = app.company().await;
    let doc = company.doc(&company.create(json!({ "twoPhase": true })).await.created());
    let doc = doc.asking(&company.investors(1).await).await;
    let party = &doc.parties[0];
    for stopped in [true, false] {
        let intent = intend(party).await;
        app.advance(240).await;
        let confirmation = signed(party, &party.typed_data().await).await;
        if stopped {
            party.by_link().await.act(&party.at("intent/stop")).await.ok();
        } else {
            app.advance(15 * 60).await;
        }
        party.submit(&confirmation).await.refused(422, "DOC_INTENT_REQUIRED");
        assert_eq!(party.signed_in().post(&party.at("intent"), &intent).await.status, 422, "an intent works once");
    }
    let told = app.subjects(&company.founder.email).await;
    assert_eq!(told.iter().filter(|subject| subject.contains("Investor 1")).count(), 1, "{told:?}");

    intend(party).await;
    app.advance(240).await;
    party.submit(&signed(party, &party.typed_data().await).await).await.ok();
    doc.fully_signed().await;
    assert_eq!(doc.verify().await["verdict"], "VALID");

    let plain = company.requested(1).await;
    let (party, signature) = (&plain.parties[0], plain.parties[0].signature().await);
    party.signed_in().post(&party.at("intent"), &signature).await.refused(422, "DOC_NOT_TWO_PHASE");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stop_holds_across_edits_and_intents_cannot_flood_the_trail() {
    let app = App::start().await;
    // To the start of a day, so that none ends during the test.
    app.advance(86_400 - app.stack.clock.now().seconds() % 86_400).await;
    let company = app.company().await;
    let created = company.create(json!({ "twoPhase": true })).await.created();
    let doc = company.doc(&created).asking(&company.investors(1).await).await;
    let party = &doc.parties[0];
    intend(party).await;
    doc.admin.patch(&doc.path, &json!({ "documentHash": "ab".repeat(32) })).await.ok();
    party.signed_in().act(&party.at("intent/stop")).await.ok();
    doc.admin.patch(&doc.path, &json!({ "documentHash": created["documentHash"] })).await.ok();
    for _ in 1..10 {
        app.stack.clock.advance(1);
        intend(party).await;
        party.signed_in().act(&party.at("intent/stop")).await.ok();
    }
    app.stack.clock.advance(1);
    let eleventh = signed(party, &party.typed_data().await).await;
    party.signed_in().post(&party.at("intent"), &eleventh).await.refused(429, "SYS_RATE_LIMITED");
    assert_eq!(doc.count("INTENT_STOPPED").await, 10);
}

//! The signing order.

use rubrica::local::Worker;
use rubrica_tests::{App, DAY, Guest, Person, column, read};
use serde_json::{Value, json};

fn in_group(mut signer: Value, order: u32) -> Value {
    signer["order"] = order.into();
    signer
}

#[tokio::test]
async fn each_group_is_invited_when_the_one_before_has_signed_and_gets_its_own_thirty_days() {
    let app = App::with().setting("RUBRICA_REMINDER_DAYS", "0").start().await;
    let company = app.company().await;
    let (doc, first, last, anytime) =
        (company.document().await, Person::new("A"), company.member("C", "INVESTOR").await, Person::new("D"));
    let signers = json!([
        in_group(last.as_signer("DIRECTOR"), 5),
        in_group(first.by_mail("WITNESS"), 1),
        anytime.by_mail("WITNESS")
    ]);
    let asked = doc.request(signers).await.created();
    let (lasts, caller) =
        (doc.at(&format!("signers/{}", read::<String>(&asked["signers"][0]["id"]))), || app.signed_in(&last.subject));
    assert!(app.subjects(&last.email).await.is_empty());
    caller().get(&format!("{lasts}/typed-data")).await.refused(422, "DOC_NOT_YOUR_TURN");
    assert_eq!(caller().get("/api/v1/users/me").await.ok()["pending"], json!([]));
    assert_eq!(column(&doc.status().await["signers"], "queued"), json!([true, false, false]));
    Guest::invited(&app, &anytime.email).await.sign().await;

    app.advance(29 * DAY).await;
    Guest::invited(&app, &first.email).await.sign().await;
    assert_eq!(app.subjects(&last.email).await, ["Pact requires your signature"]);
    assert_eq!(doc.request(json!([in_group(first.by_mail("DIRECTOR"), 2)])).await.invalid(), "signers orderPassed");
    app.advance(29 * DAY).await;
    let typed_data = caller().get(&format!("{lasts}/typed-data")).await.ok();
    caller().post(&format!("{lasts}/sign"), &last.signature(&typed_data)).await.ok();
    doc.fully_signed().await;
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn a_group_larger_than_a_transaction_is_invited_even_if_the_stream_is_lost() {
    let app = App::with().workers(&[Worker::Notify]).start().await;
    let (doc, first) = (app.company().await.document().await, Person::new("First"));
    let people: Vec<_> = (0..30).map(|_| Person::new("Later")).collect();
    let later: Vec<_> = people.iter().map(|person| in_group(person.by_mail("WITNESS"), 2)).collect();
    for signers in later.chunks(25) {
        doc.admin.post(&doc.at("signers"), &json!({ "signers": signers, "more": true })).await.created();
    }
    assert_eq!(doc.count("GROUP_OPENED").await, 0, "an earlier group may be yet to come");
    let asked = doc.request(json!([in_group(first.by_mail("WITNESS"), 1)])).await.created();
    doc.admin.delete(&doc.at(&format!("signers/{}", read::<String>(&asked["signers"][0]["id"])))).await.ok();
    app.advance(300).await;
    app.advance(300).await;
    for person in &people {
        assert_eq!(app.subjects(&person.email).await, ["Pact requires your signature"]);
    }
    assert!(app.subjects(&first.email).await.is_empty());
}

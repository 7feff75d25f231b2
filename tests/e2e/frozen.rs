//! What format 1 stored has to open in every later build. The files in `fixtures` are never made again.

use std::fs;

use rubrica_evidence::{
    DocumentHash,
    file::EvidenceFile,
    keys::KeySet,
    report::{CheckName, Outcome},
};
use rubrica_tests::{App, column, read, rubrica};
use serde_json::{Value, json};

fn fixture(name: &str) -> Vec<u8> {
    fs::read(format!("fixtures/format-1/{name}")).unwrap()
}

fn json(name: &str) -> Value {
    serde_json::from_slice(&fixture(name)).unwrap()
}

#[tokio::test]
async fn a_format_1_evidence_file_verifies() {
    let mut inspection = EvidenceFile::parse(&fixture("evidence.json")).unwrap().inspect();
    inspection.check_file(DocumentHash::of(&fixture("document.pdf")));
    let issuer = rubrica_chain::verify::Issuer { keys: Some(read::<KeySet>(&json("keys.json")).keys), registry: None };
    rubrica_chain::verify::complete(&mut inspection, None, &issuer).await;
    let rest: Vec<_> =
        inspection.checks().into_iter().filter(|check| check.result != Outcome::Pass).map(|check| check.name).collect();
    assert_eq!(rest, [CheckName::Registry, CheckName::Anchor], "only what needs a node");
}

#[tokio::test]
async fn a_rounds_evidence_and_a_readers_receipt_verify() {
    let verify = async |file| {
        let (keys, document) = ("fixtures/round-1/keys.json", "fixtures/format-1/document.pdf");
        rubrica(&[], &["verify", file, "--json", "--keys", keys, "--file", document]).await
    };
    assert_eq!(verify("fixtures/round-1/receipt.json").await.json(0)["receipt"]["signerName"], "João Conceição");
    let report = verify("fixtures/round-1/evidence.json").await.json(3);
    let rest = report["checks"].as_array().unwrap().iter().filter(|check| check["result"] != "PASS");
    assert_eq!(rest.map(|check| &check["name"]).collect::<Vec<_>>(), ["registry", "anchor"], "only what needs a node");
}

#[tokio::test]
async fn a_format_1_table_opens_whole_and_its_open_document_can_be_finished() {
    let facts = json("facts.json");
    let text = |name: &str| read::<String>(&facts[name]);
    let builder = App::with().own_chain().workers(&[]).setting("RUBRICA_REGISTRY", &text("registry"));
    let app = builder.setting("RUBRICA_LINK_KEYS", &text("linkKeys")).start().await;
    for (address, account) in json("chain.json").as_object().unwrap() {
        app.anvil("anvil_setCode", json!([address, account["code"]])).await;
        for (slot, value) in account["storage"].as_object().unwrap() {
            app.anvil("anvil_setStorageAt", json!([address, slot, value])).await;
        }
    }
    app.anvil("anvil_mine", json!([50])).await;
    for item in json("table.json").as_array().unwrap() {
        app.put_item(item).await;
    }
    let upload = app.s3().await.put_object().bucket(&app.stack.deployment.name).key(text("fileKey"));
    upload.body(fixture("document.pdf").into()).send().await.unwrap();

    let (admin, company) = (app.caller(&text("apiKey")), text("companyPath"));
    let documents = admin.get(&format!("{company}/documents")).await.ok();
    assert_eq!(column(&documents, "status"), json!(["PARTIALLY_SIGNED", "CANCELLED", "FULLY_SIGNED"]));
    assert_eq!(admin.get(&format!("{company}/members")).await.ok().as_array().unwrap().len(), 4);
    let path = |index: usize| format!("{company}/documents/{}", read::<String>(&documents[index]["id"]));
    for (index, verdict) in ["UNKNOWN", "UNKNOWN", "VALID"].into_iter().enumerate() {
        let verification = admin.get(&format!("{}/verify", path(index))).await.ok();
        assert_eq!(verification["verdict"], verdict, "{verification}");
        assert_eq!(admin.get(&format!("{}/audit", path(index))).await.body["meta"]["chain"]["valid"], true);
    }
    assert_eq!(admin.get(&format!("{}/audit?limit=100", path(2))).await.ok(), json("evidence.json")["events"]);
    // The link was made for 30 days. "Expired" is said only of one whose MAC holds.
    app.stack.clock.advance(31 * rubrica_tests::DAY);
    app.caller(&text("linkToken")).get(&path(0)).await.refused(401, "AUTH_TOKEN_EXPIRED");

    let signer = format!("{}/signers/{}", path(0), text("signerId"));
    admin.act(&format!("{signer}/resend")).await.ok();
    let person = rubrica_tests::Person { key: text("signerKey").parse().unwrap(), ..rubrica_tests::Person::new("") };
    let caller = app.signed_in(&text("signerSubject"));
    caller
        .post(&format!("{signer}/sign"), &person.signature(&caller.get(&format!("{signer}/typed-data")).await.ok()))
        .await
        .ok();
    assert_eq!(admin.get(&path(0)).await.ok()["anchor"]["status"], "PENDING");
}

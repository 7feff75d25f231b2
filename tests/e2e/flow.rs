//! From a request to the anchor.

use std::time::Duration;

use futures::future::join_all;
use rubrica::SAMPLE_PDF;
use rubrica_evidence::DocumentHash;
use rubrica_tests::{App, Fault, column, read, wallets};
use serde_json::{Value, json};

fn keys(object: &Value) -> String {
    object.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
}

#[tokio::test]
async fn three_shareholders_sign_a_pdf_with_three_different_clients_and_it_is_anchored() {
    let app = App::start().await;
    let company = app.company().await;
    let mut people = Vec::new();
    for name in ["João Conceição", "Maria Co-founder", "Investor ABC"] {
        people.push(company.member(name, "INVESTOR").await);
    }
    let mut doc = company.uploaded(SAMPLE_PDF).await;
    let requested = doc.ask(&people, false).await;
    assert_eq!(keys(&requested), "documentId pending signed signers totalSigners");
    assert_eq!(keys(&requested["signers"][0]), "createdAt id method order role status userId walletAddress");
    assert_eq!([&requested["totalSigners"], &requested["signed"], &requested["pending"]], [3, 0, 3]);
    assert_eq!(doc.status().await["status"], "PENDING_SIGNATURES");

    for (index, (party, client)) in doc.parties.iter().zip(["viem", "ethers", "metamask"]).enumerate() {
        let (link, signer) = (party.link().await, party.by_link().await);
        assert_eq!(link.signer_path(), party.path);
        assert_eq!(signer.download(&doc.at("download")).await, SAMPLE_PDF);
        let typed_data = signer.get(&party.at("typed-data")).await.ok();
        let signature =
            wallets(json!({ "op": "sign", "client": client, "key": party.person.key_hex(), "typedData": typed_data }))
                .await;
        assert!(app.anchored().await.is_empty());
        let signed = signer
            .post(&party.at("sign"), &json!({ "signature": signature, "signedMessage": typed_data["message"] }))
            .await
            .ok();
        assert_eq!(keys(&signed), "documentId id role signedAt status userId verified verifiedAt walletAddress");
        assert_eq!((&signed["status"], &signed["verified"]), (&json!("SIGNED"), &json!(true)));
        assert_eq!(signed["walletAddress"], party.person.key.address().to_checksum(None));
        if index == 0 {
            let status = doc.status().await;
            assert_eq!((&status["status"], &status["blockchainTxHash"]), (&json!("PARTIALLY_SIGNED"), &Value::Null));
            assert_eq!(column(&status["signers"], "verified"), json!([true, false, false]));
        }
    }

    let status = doc.fully_signed().await;
    assert_eq!(column(&status["signers"], "signerName"), json!(["João Conceição", "Maria Co-founder", "Investor ABC"]));
    let [log] = &app.anchored().await[..] else { panic!("not exactly one anchor") };
    let root = doc.events().await.into_iter().find(|event| event.body.kind == "DOCUMENT_FULLY_SIGNED").unwrap().hash;
    assert_eq!(log["transactionHash"], status["blockchainTxHash"]);
    assert_eq!((&log["topics"][2], &log["data"]), (&json!(DocumentHash::of(SAMPLE_PDF)), &json!(root.0)));
    assert!(app.chain.receipt(read(&log["transactionHash"])).await.unwrap().unwrap().gas_used <= 50_000);

    let verification = doc.verify().await;
    assert_eq!(column(&verification["checks"], "result"), json!(vec!["PASS"; 10]));
    assert_eq!(
        [&verification["allSignaturesValid"], &verification["blockchainAnchored"], &verification["complete"]],
        [true; 3]
    );
    assert_eq!(column(&verification["signers"], "signatureValid"), json!([true, true, true]));
    assert_eq!(verification["blockchainTxHash"], status["blockchainTxHash"]);

    assert_eq!(app.subjects(&people[0].email).await, ["Pact is fully signed", "Pact requires your signature"]);
    assert_eq!(
        app.subjects(&company.founder.email).await,
        [
            "Investor ABC signed Pact",
            "João Conceição signed Pact",
            "Maria Co-founder signed Pact",
            "Pact is fully signed"
        ]
    );
    let found = app.caller("").get(&format!("/api/v1/verify?documentHash={}", DocumentHash::of(SAMPLE_PDF))).await.ok();
    assert_eq!(
        found,
        json!([{ "documentId": doc.id, "blockchainTxHash": log["transactionHash"], "anchoredAt": verification["anchoredAt"] }])
    );
}

#[tokio::test]
async fn a_signers_item_has_every_field_of_the_model() {
    let app = App::with().workers(&[]).start().await;
    let doc = app.company().await.requested(2).await;
    let (party, body) = (&doc.parties[0], doc.parties[0].signature().await);
    let signed = party.submit(&body).await.ok();
    let item = app.dump().await.into_iter().find(|item| item["id"] == party.id).unwrap();
    let expected = json!({
        "documentId": doc.id, "userId": party.person.user_id, "walletAddress": party.person.wallet, "signerRole": "SHAREHOLDER",
        "signature": body["signature"], "signatureType": "EIP712", "signedMessage": body["signedMessage"], "status": "SIGNED",
        "signedAt": signed["signedAt"], "declinedAt": null, "declineReason": null, "verified": true, "verifiedAt": signed["signedAt"],
        "createdAt": doc.events().await[1].body.at, "format": 1,
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(item.get(field), Some(value), "{field}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn twenty_who_sign_at_once_all_succeed_and_the_document_finishes_once() {
    let app = App::start().await;
    let doc = app.company().await.requested(20).await;
    let signatures = join_all(doc.parties.iter().map(|party| party.signature())).await;
    for answer in join_all(doc.parties.iter().zip(&signatures).map(|(party, signature)| party.submit(signature))).await
    {
        answer.ok();
    }
    doc.fully_signed().await;
    app.settle().await;
    assert_eq!([doc.count("SIGNED").await, doc.count("FULLY_SIGNED").await, doc.count("ANCHORED").await], [20, 1, 1]);
    assert_eq!(app.chain.nonce(app.sender().await, app.chain.head().await.unwrap().number).await, Ok(1));
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn one_signer_who_clicks_ten_times_signs_once() {
    let app = App::with().workers(&[]).start().await;
    let doc = app.company().await.requested(2).await;
    let signature = doc.parties[0].signature().await;
    let answers = join_all((0..10).map(|_| doc.parties[0].submit(&signature))).await;
    let count = |code| answers.iter().filter(|answer| answer.code() == code).count();
    assert_eq!((count(""), count("DOC_ALREADY_SIGNED"), doc.count("SIGNED").await), (1, 9, 1));
}

#[tokio::test]
async fn an_open_list_holds_the_document_until_it_is_closed() {
    let app = App::start().await;
    let company = app.company().await;
    let mut doc = company.document().await;
    doc.ask(&company.investors(2).await, true).await;
    let mut doc = doc.signed_by_all().await;
    assert_eq!((doc.count("FULLY_SIGNED").await, &doc.status().await["more"]), (0, &json!(true)));
    app.settle().await;
    assert!(json!(app.mail(&company.founder.email).await).to_string().contains("the list of signers is still open"));
    doc.ask(&[], false).await;
    doc.fully_signed().await;
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn between_the_last_signature_and_inclusion_a_document_is_closed_but_not_fully_signed() {
    let app = App::with().workers(&[rubrica::local::Worker::Dispatch]).start().await;
    let doc = app.company().await.requested(1).await.signed_by_all().await;
    let (status, verification) = (doc.status().await, doc.verify().await);
    assert_eq!((&status["status"], &status["anchor"]["status"]), (&json!("PARTIALLY_SIGNED"), &json!("PENDING")));
    assert_eq!(
        [&verification["allSignaturesValid"], &verification["complete"], &verification["blockchainAnchored"]],
        [true, true, false]
    );
    assert_eq!(verification["verdict"], "UNKNOWN");
    doc.admin.act(&doc.at("cancel")).await.refused(422, "DOC_ALL_SIGNATURES_COMPLETE");
    let hash: String = read(&verification["documentHash"]);
    assert_eq!(app.caller("").get(&format!("/api/v1/verify?documentHash={hash}")).await.ok(), json!([]));
}

#[tokio::test]
async fn signing_with_a_key_takes_two_round_trips_and_no_node() {
    let app = App::with().proxied().start().await;
    let doc = app.company().await.requested(3).await;
    let callers = [doc.parties[0].signed_in(), doc.parties[1].by_link().await.with("idempotency-key", "k")];
    let signatures = [doc.parties[0].signature().await, doc.parties[1].signature().await];
    // Calls that are made together all begin before any is answered. The workers' calls would be counted too.
    let (paths, mut app) = ([0, 1].map(|index| doc.parties[index].at("sign")), app);
    app.run_workers(&[]).await;
    app.aws.spoil("dynamodb", Fault::Slow(Duration::from_millis(700)));
    for ((caller, signature), path) in callers.iter().zip(&signatures).zip(&paths) {
        app.aws.take_calls();
        caller.post(path, signature).await.ok();
        let calls = app.aws.take_calls();
        let second: Vec<_> = calls.iter().filter(|call| call.round > 1).map(|call| &call.operation).collect();
        assert_eq!(second, ["TransactWriteItems"]);
        assert!(calls.iter().all(|call| call.operation != "Query"), "the cost would grow with the signers");
    }
    assert!(app.node.take_calls().is_empty());
}

#[tokio::test]
async fn a_document_keeps_its_domain_when_the_settings_change() {
    let app = App::with().setting("RUBRICA_NAME", "Assinatura São João").start().await;
    let (path, party, key) = {
        let doc = app.company().await.requested(1).await;
        (doc.path.clone(), (doc.parties[0].path.clone(), doc.parties[0].person.clone()), doc.admin.token.clone())
    };
    let app = app.redeployed(&[("RUBRICA_NAME", "Other")]).await;
    let signer = app.signed_in(&party.1.subject);
    let typed_data = signer.get(&format!("{}/typed-data", party.0)).await.ok();
    assert_eq!(typed_data["domain"]["name"], "Assinatura São João");
    let signature =
        wallets(json!({ "op": "sign", "client": "metamask", "key": party.1.key_hex(), "typedData": typed_data })).await;
    signer
        .post(&format!("{}/sign", party.0), &json!({ "signature": signature, "signedMessage": typed_data["message"] }))
        .await
        .ok();
    assert_eq!(app.caller(&key).get(&format!("{path}/verify")).await.ok()["allSignaturesValid"], true);
}

#[tokio::test]
async fn a_document_of_another_chain_takes_no_signature_that_could_never_be_anchored() {
    let app = App::with().workers(&[]).start().await;
    let (path, subject, signature) = {
        let doc = app.company().await.requested(1).await;
        (doc.parties[0].at("sign"), doc.parties[0].person.subject.clone(), doc.parties[0].signature().await)
    };
    let app = app.redeployed(&[("RUBRICA_CHAIN_ID", "8453")]).await;
    assert_eq!(
        app.signed_in(&subject).post(&path, &signature).await.refused(422, "DOC_NOT_SIGNABLE")["details"]["reason"],
        "OTHER_CHAIN"
    );
}

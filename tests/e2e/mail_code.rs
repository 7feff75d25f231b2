//! Signing with a mailed code. Passkeys are tested in Chromium, in `web/test/e2e`.

use futures::future::join_all;
use rubrica_evidence::{DocumentHash, canonical::Digest};
use rubrica_tests::{App, Fault, Guest, Person, Saved, column, read};
use serde_json::{Value, json};

fn other_than(code: &str) -> String {
    format!("{:06}", (code.parse::<u32>().unwrap() + 1) % 1_000_000)
}

#[tokio::test]
async fn one_document_mixes_methods_and_every_verdict_says_which_proved_what() {
    let app = App::start().await;
    let company = app.company().await;
    let doc = company.doc(&company.create(json!({ "documentHash": DocumentHash::of(b"text") })).await.created());
    let doc = doc.asking(&company.investors(1).await).await;
    let guest = doc.guest("Rui Lima").await;
    guest.prove_address().await;
    let payload = guest.payload().await.ok();
    // The head that the guest saw is no longer the latest.
    doc.parties[0].sign().await.ok();
    let signed = guest.submit(&guest.signature(&payload)).await.ok();
    assert_eq!(
        [&signed["status"], &signed["userId"], &signed["walletAddress"]],
        [&json!("SIGNED"), &Value::Null, &Value::Null]
    );
    doc.fully_signed().await;

    let online = doc.verify().await;
    let offline = app.verify_offline(doc.evidence().await.to_string(), Some(b"text")).await.json(0);
    assert_eq!(online["verdict"], "VALID");
    for signers in [&online["signers"], &offline["document"]["signers"]] {
        assert_eq!(column(signers, "proof"), json!(["EIP712", "EMAIL_CODE"]));
        assert_eq!(column(signers, "walletBinding"), json!(["ADMIN_ASSERTED", null]));
        assert!(read::<String>(&signers[1]["proves"]).contains("code mailed"));
    }

    let receipt = signed["receipt"].to_string();
    assert_eq!(app.verify_offline(&receipt, Some(b"text")).await.json(0)["receipt"]["signerName"], "Rui Lima");
    app.verify_offline(&receipt, Some(b"other")).await.exits(1);
    app.verify_offline(receipt.replace("Rui Lima", "Rui Lama"), Some(b"text")).await.exits(1);
    assert!(!receipt.contains(&doc.parties[0].person.email));
    assert_eq!(guest.caller().get(&guest.at("receipt")).await.ok(), signed["receipt"]);
    let wallets = doc.parties[0].signed_in().get(&doc.parties[0].at("receipt")).await.ok();
    assert_eq!(app.verify_offline(wallets.to_string(), Some(b"text")).await.json(0)["receipt"]["proof"], "EIP712");

    company.admin.act(&guest.at("erase")).await.ok();
    assert!(!format!("{:?}", app.dump().await).contains(&guest.email));
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn a_call_counts_only_for_its_key_action_body_nonce_and_time() {
    let app = App::start().await;
    let guest = app.company().await.document().await.guest("Rui").await;
    let (path, body) = (guest.at("code/verify"), json!({ "code": "000000" }));
    let bytes = body.to_string();
    let reason = async |caller: &rubrica_tests::Caller| {
        read::<String>(&caller.post(&path, &body).await.refused(401, "AUTH_SESSION_INVALID")["details"]["reason"])
    };
    assert_eq!(reason(&guest.caller()).await, "UNSIGNED");
    assert_eq!(reason(&guest.signing("sign", bytes.as_bytes())).await, "WRONG_SIGNATURE");
    assert_eq!(reason(&guest.signing("code.verify", b"{}")).await, "WRONG_SIGNATURE");
    let stranger = Guest::with_link(&app, &guest.email, guest.link.clone());
    assert_eq!(reason(&stranger.signing("code.verify", bytes.as_bytes())).await, "WRONG_SIGNATURE");
    let (once, late) = (guest.signing("code.verify", bytes.as_bytes()), guest.signing("code.verify", bytes.as_bytes()));
    app.stack.clock.advance(200);
    once.post(&path, &body).await.refused(422, "AUTH_CODE_EXPIRED");
    assert_eq!(reason(&once).await, "WRONG_NONCE");
    app.stack.clock.advance(101);
    assert_eq!(reason(&late).await, "WRONG_TIME");

    let mut key = json!(guest.key.public);
    let bind =
        async |key: &Value| guest.caller().post(&guest.at("session"), &json!({ "publicKey": key })).await.invalid();
    key["y"] = key["x"].clone();
    assert_eq!(bind(&key).await, "publicKey publicKey");
    key["d"] = json!("AA");
    assert_eq!(bind(&key).await, "publicKey privateKey");
    guest.caller().get(&guest.at("typed-data")).await.refused(422, "DOC_WRONG_METHOD");
}

#[tokio::test]
async fn a_code_is_short_lived_limited_in_tries_and_sendings_and_stored_nowhere() {
    let app = App::start().await;
    let guest = app.company().await.document().await.guest("Rui").await;
    guest.ask_for_code().await.ok();
    let too_soon = guest.ask_for_code().await;
    assert!(too_soon.status == 429 && too_soon.headers.contains_key("retry-after"));
    let code = guest.mailed_code().await;
    let table = json!(app.dump().await).to_string();
    assert!(!table.contains(&format!("\"{code}\"")) && !table.contains(&Digest::of_bytes(&code).to_string()));

    let wrong = other_than(&code);
    let tries = join_all((0..8).map(|_| guest.type_code(&wrong))).await;
    assert_eq!(tries.iter().filter(|it| it.code() == "AUTH_CODE_WRONG").count(), 5, "tries made at once all count");
    guest.type_code(&code).await.refused(422, "AUTH_CODE_LOCKED");

    app.stack.clock.advance(30);
    guest.ask_for_code().await.ok();
    app.stack.clock.advance(600);
    guest.type_code(&guest.mailed_code().await).await.refused(422, "AUTH_CODE_EXPIRED");
    guest.payload().await.refused(422, "AUTH_IDENTITY_REQUIRED");

    guest.ask_for_code().await.ok();
    let code = guest.mailed_code().await;
    assert_eq!(guest.type_code("12345").await.invalid(), "code sixDigits");
    let first = guest.type_code(&format!(" {}-{}\n", &code[..3], &code[3..])).await.ok();
    app.stack.clock.advance(700);
    assert_eq!(guest.type_code(&code).await.ok(), first);
    guest.type_code(&other_than(&code)).await.refused(422, "AUTH_CODE_WRONG");
    app.stack.clock.advance(3000);
    guest.payload().await.refused(422, "AUTH_IDENTITY_REQUIRED");
}

#[tokio::test]
async fn another_device_starts_over_and_a_resend_ends_what_was_proved() {
    let app = App::start().await;
    let doc = app.company().await.requested(1).await;
    let phone = doc.guest("Rui").await;
    doc.parties[0].sign().await.ok();
    phone.prove_address().await;
    let laptop = Guest::invited(&app, &phone.email).await;
    phone.payload().await.refused(401, "AUTH_SESSION_INVALID");
    laptop.payload().await.refused(422, "AUTH_IDENTITY_REQUIRED");
    app.stack.clock.advance(30);
    laptop.prove_address().await;

    let moved = Person::new("Rui").email;
    doc.admin.post(&phone.at("resend"), &json!({ "email": moved })).await.ok();
    laptop.payload().await.refused(401, "AUTH_INVALID_TOKEN");
    let guest = Guest { key: laptop.key, ..Guest::invited(&app, &moved).await };
    assert_eq!(guest.bind().await.ok()["verified"], false);
    let receipt = guest.sign().await["receipt"].to_string();
    assert_eq!(app.verify_offline(receipt, None).await.json(3)["receipt"]["email"], moved);
    assert_eq!(column(&doc.verify().await["signers"], "addressReplaced"), json!([false, true]));
    assert!(app.subjects(&phone.email).await.contains(&"The request for Pact went to another address".into()));
    assert!(
        app.subjects(&doc.parties[0].person.email)
            .await
            .contains(&"The mail address of Rui on Pact was replaced".into())
    );
}

#[tokio::test]
async fn a_browser_whose_binding_lands_after_the_signature_cannot_enrol_a_passkey() {
    let app = App::start().await;
    let other = app.company().await.document().await.guest("Rui").await;
    let late_write = app.dump().await.into_iter().find(|item| read::<String>(&item["sk"]).starts_with("SESSION"));
    let signer = Guest::invited(&app, &other.email).await;
    signer.sign().await;
    let enrol = async |guest: &Guest<'_>| guest.post("passkey.options", "passkeys/options", &json!({})).await;
    enrol(&signer).await.ok();
    app.put_item(&late_write.unwrap()).await;
    other.bind().await.ok();
    enrol(&other).await.refused(401, "AUTH_SESSION_INVALID");
}

#[tokio::test]
async fn only_the_right_payload_with_exactly_one_proof_of_identity_is_taken() {
    let app = App::with().proxied().start().await;
    let guest = app.company().await.document().await.guest("Rui").await;
    guest.prove_address().await;
    let payload = guest.payload().await.ok();
    let changed = |pointer: &str, value: Value| {
        let mut payload = payload.clone();
        *payload.pointer_mut(pointer).unwrap() = value;
        guest.signature(&payload)
    };
    for (pointer, value, reason) in [
        ("/documentHash", json!(DocumentHash::of(b"other")), "WRONG_HASH"),
        ("/documentId", payload["signerId"].clone(), "WRONG_DOCUMENT"),
        ("/signerId", payload["documentId"].clone(), "WRONG_SIGNER"),
        ("/role", json!("DIRECTOR"), "WRONG_ROLE"),
        ("/consent/text", json!("I agree to nothing"), "WRONG_CONSENT"),
        ("/auditHead/seq", json!(1), "WRONG_AUDIT_HEAD"),
        ("/auditHead/hash", payload["key"].clone(), "WRONG_AUDIT_HEAD"),
        ("/signedAt", json!("2020-01-01T00:00:00.000Z"), "TIMESTAMP_TOO_OLD"),
        ("/key", payload["auditHead"]["hash"].clone(), "WRONG_KEY"),
    ] {
        let error = guest.submit(&changed(pointer, value)).await.refused(422, "DOC_SIGNATURE_INVALID");
        assert_eq!(error["details"]["reason"], reason);
    }
    guest
        .submit(&changed("/identity/codeId", payload["signerId"].clone()))
        .await
        .refused(422, "AUTH_IDENTITY_REQUIRED");
    let mut by_passkey = changed("/identity", json!({ "type": "PASSKEY", "rpId": "localhost" }));
    guest.submit(&by_passkey).await.refused(422, "AUTH_IDENTITY_REQUIRED");
    let passkey =
        json!({ "id": "AA", "response": { "authenticatorData": "AA", "clientDataJSON": "AA", "signature": "AA" } });
    by_passkey["passkey"] = passkey.clone();
    guest.submit(&by_passkey).await.refused(422, "AUTH_PASSKEY_REFUSED");
    let with = |name: &str, value: Value| {
        let mut body = guest.signature(&payload);
        body[name] = value;
        body
    };
    guest.submit(&with("passkey", passkey)).await.refused(422, "AUTH_IDENTITY_AMBIGUOUS");
    assert_eq!(
        guest.submit(&with("consentAccepted", json!(false))).await.invalid(),
        "consentAccepted consentNotAccepted"
    );
    guest.post("passkey.options", "passkeys/options", &json!({})).await.refused(422, "DOC_NOT_SIGNED");

    app.aws.spoil("kms", Fault::Refuse("AccessDeniedException"));
    assert_eq!(
        guest.submit(&guest.signature(&payload)).await.ok()["status"],
        "SIGNED",
        "a signature never waits for KMS"
    );
    guest.submit(&guest.signature(&payload)).await.refused(422, "DOC_ALL_SIGNATURES_COMPLETE");
}

#[tokio::test]
async fn a_signer_by_mail_needs_a_name_and_an_address_and_is_asked_once_in_a_role() {
    let app = App::start().await;
    let company = app.company().await;
    let (doc, member) = (company.document().await, company.member("Bia", "EMPLOYEE").await);
    for (signer, problem) in [
        (json!({ "method": "EMAIL", "role": "WITNESS", "email": "a@example.com" }), "signers[0].name required"),
        (json!({ "method": "EMAIL", "role": "WITNESS", "name": "A", "email": "a" }), "signers[0].email email"),
        (json!({ "method": "SIGN_IN", "role": "WITNESS" }), "signers[0].method method"),
        (
            json!({ "method": "EMAIL", "role": "WITNESS", "walletAddress": member.wallet }),
            "signers[0].walletAddress notForThisMethod",
        ),
    ] {
        assert_eq!(doc.request(json!([signer])).await.invalid(), problem);
    }
    doc.request(json!([{ "method": "email", "role": "WITNESS", "userId": member.user_id }])).await.created();
    doc.request(json!([member.as_signer("WITNESS")])).await.refused(409, "DOC_SIGNER_DUPLICATE");
    Guest::invited(&app, &member.email).await.sign().await;
    assert_eq!(company.admin.act(&company.at(&format!("members/{}/erase", member.user_id))).await.ok()["signers"], 1);
    assert!(!format!("{:?}", app.dump().await).contains(&member.email));
}

#[tokio::test]
async fn the_command_line_sends_to_and_signs_as_someone_without_a_wallet() {
    let app = App::start().await;
    let (company, rui, file) = (app.company().await, Person::new("Rui"), Saved::new("text"));
    let signer = format!("Lima: Rui <{}>:witness", rui.email);
    let sent = company.run(&["send", file.path(), "--signer", &signer, "--locale", "en", "--json"]).await.json(0);
    let guest = Guest::invited(&app, &rui.email).await;
    guest.run_sign(&["--file", file.path()], |code| format!("{}\n{code}\n", other_than(&code))).await.exits(0);
    assert!(
        company.run(&["status", sent["documentId"].as_str().unwrap(), "--wait"]).await.exits(0).contains("Lima: Rui")
    );
}

#[tokio::test]
async fn a_writer_of_the_table_cannot_stand_in_for_the_code() {
    let app = App::start().await;
    let doc = app.company().await.document().await;
    let mut guest = doc.guest("Rui").await;
    let rewrite = async |kind: &str, pointer: &str, value: Value| {
        let mut items = app.dump().await;
        let item = items.iter_mut().find(|item| read::<String>(&item["sk"]).starts_with(kind)).unwrap();
        *item.pointer_mut(pointer).unwrap() = value;
        app.put_item(item).await;
    };
    guest.bind().await.ok();
    guest.ask_for_code().await.ok();
    rewrite("SESSION", "/code/verifiedAt", json!(app.stack.clock.now())).await;
    guest.payload().await.refused(422, "AUTH_IDENTITY_REQUIRED");
    let passkey = json!({ "id": "AA", "publicKey": guest.key.public, "credential": "", "enrolledAt": app.stack.clock.now(), "vouch": Digest::of_bytes("") });
    let address = Digest::of_bytes(&guest.email);
    let planted = json!({ "pk": format!("PASSKEYS#{address}"), "sk": "PASSKEYS", "format": 1, "version": 1, "address": address, "keys": [passkey] });
    app.put_item(&planted).await;
    assert_eq!(guest.bind().await.ok()["passkeyIds"], json!([]));

    // The code goes to the writer, who signs with the address changed, and then with it changed back.
    let real = std::mem::replace(&mut guest.email, Person::new("").email);
    rewrite("SIGNER", "/email", json!(guest.email)).await;
    app.advance(31).await;
    guest.prove_address().await;
    let signature = guest.signature(&guest.payload().await.ok());
    guest.submit(&signature).await.refused(422, "DOC_RECORDS_DAMAGED");
    rewrite("SIGNER", "/email", json!(real)).await;
    guest.submit(&signature).await.refused(422, "AUTH_IDENTITY_REQUIRED");
}

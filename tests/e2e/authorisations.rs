//! The service's authorisations, consumed by the profile contract through viem.

use rubrica_tests::{Answer, App, Person, column, read, rubrica, wallets};
use serde_json::{Value, json};

const SLASHER: &str = "did:privy:slasher";

async fn ask(app: &App, person: &Person, linked: &[Value], route: &str, body: Value) -> Answer {
    let accounts = [&[json!({ "type": "wallet", "address": person.wallet })], linked].concat();
    let token = app.stack.deployment.tokens.identity_token(&person.subject, &accounts, app.stack.clock.now()).unwrap();
    app.signed_in(&person.subject)
        .with("privy-id-token", &token)
        .post(&format!("/api/v1/signatures/{route}"), &body)
        .await
}

/// Null, or the contract's error.
async fn consume(app: &App, sender: &Person, function: &str, granted: &Value, fields: &[&Value]) -> Value {
    let start = ["profileId", "randValue", "deadline"].map(|key| &granted[key]);
    sender.calls(app, &granted["contract"], function, json!([&start, fields, &[&granted["signature"]]].concat())).await
}

#[tokio::test(flavor = "multi_thread")]
async fn accounts_wallets_and_disputes_reach_a_profile_once_and_show_in_verification() {
    let app = App::with().own_chain().setting("RUBRICA_SLASHERS", SLASHER).start().await;
    let doc = app.company().await.requested(1).await.completed().await;
    let (ana, slasher) = (&doc.parties[0].person, Person { subject: SLASHER.into(), ..Person::new("") });
    let (contract, smart) = (json!(app.stack.deployment.contracts.profiles), Person::new("").wallet);
    let linked =
        [json!({ "type": "twitter_oauth", "subject": "783214" }), json!({ "type": "smart_wallet", "address": smart })];
    let attest = json!({ "service": "x.com", "connectedAddress": ana.wallet });
    ask(&app, ana, &linked, "create-attestation", attest.clone()).await.refused(403, "PROFILE_NOT_FOUND");
    for person in [ana, &slasher] {
        assert_eq!(person.calls(&app, &contract, "createProfile", json!([])).await, Value::Null);
    }

    ask(&app, ana, &[], "create-attestation", attest.clone()).await.refused(403, "PROFILE_ACCOUNT_NOT_LINKED");
    ask(&app, &slasher, &linked, "create-attestation", attest.clone()).await.refused(403, "PROFILE_ACCOUNT_NOT_LINKED");
    let others = app.stack.deployment.tokens.identity_token(SLASHER, &linked, app.stack.clock.now()).unwrap();
    let borrowing = app.signed_in(&ana.subject).with("privy-id-token", &others);
    borrowing.post("/api/v1/signatures/create-attestation", &attest).await.refused(403, "AUTH_FORBIDDEN");
    let granted = ask(&app, ana, &linked, "create-attestation", attest.clone()).await.ok();
    let (x, other_account) = (json!("x.com"), json!("1"));
    let fields = [&x, &granted["account"], &granted["evidence"]];
    assert_eq!(consume(&app, &slasher, "createAttestation", &granted, &fields).await, "NotProfileAddress");
    assert_eq!(
        consume(&app, ana, "createAttestation", &granted, &[&x, &other_account, fields[2]]).await,
        "WrongSignature"
    );
    for expected in [Value::Null, json!("AlreadyUsed")] {
        assert_eq!(consume(&app, ana, "createAttestation", &granted, &fields).await, expected);
    }
    ask(&app, ana, &linked, "create-attestation", attest).await.refused(400, "PROFILE_ALREADY_CONNECTED");

    ask(&app, ana, &[], "register-address", json!({})).await.refused(403, "PROFILE_ACCOUNT_NOT_LINKED");
    let granted = ask(&app, ana, &linked, "register-address", json!({})).await.ok();
    assert_eq!(consume(&app, ana, "registerAddress", &granted, &[&json!(smart)]).await, Value::Null);
    let owner = json!({ "op": "read", "rpcUrl": app.stack.endpoints.rpc, "address": contract, "functionName": "profileIdOf", "args": [smart] });
    assert_eq!(wallets(owner).await, granted["profileId"]);
    ask(&app, ana, &linked, "register-address", json!({})).await.refused(400, "PROFILE_ALREADY_CONNECTED");

    let slash = |comment: &str, target: Value| {
        let mut body = json!({ "amount": 3, "comment": comment, "metadata": "{}" });
        body.as_object_mut().unwrap().extend(target.as_object().unwrap().clone());
        body
    };
    let by_wallet = slash("Não pagou <b>", json!({ "subject": smart }));
    ask(&app, ana, &[], "create-slash", by_wallet.clone()).await.refused(403, "AUTH_FORBIDDEN");
    assert_eq!(ask(&app, &slasher, &[], "create-slash", slash("Why", json!({}))).await.invalid(), "subject noSubject");
    let by_account = slash(
        "Impostor",
        json!({ "subject": "null", "attestationDetails": { "service": "x.com", "account": "783214" } }),
    );
    for body in [&by_wallet, &by_account] {
        let granted = ask(&app, &slasher, &[], "create-slash", body.clone()).await.ok();
        assert_eq!(consume(&app, &slasher, "createSlash", &granted, &[&granted["slash"]]).await, Value::Null);
    }
    let late = ask(&app, &slasher, &[], "create-slash", by_wallet).await.ok();
    app.anvil("evm_increaseTime", json!([16 * 60])).await;
    app.anvil("evm_mine", json!([])).await;
    assert_eq!(consume(&app, &slasher, "createSlash", &late, &[&late["slash"]]).await, "DeadlinePassed");

    let verification = doc.verify().await;
    let offline = app.verify_offline(doc.evidence().await.to_string(), None).await.json(3);
    let standing = &verification["signers"][0]["standing"];
    assert_eq!((&verification["verdict"], standing), (&json!("VALID"), &offline["document"]["signers"][0]["standing"]));
    assert_eq!(column(&standing["attestations"], "account"), json!(["783214"]));
    assert_eq!(column(&standing["disputes"], "comment"), json!(["Impostor", "Não pagou <b>"]));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_operator_deploys_the_contracts_and_replaces_the_authoriser() {
    let app = App::start().await;
    let admin = async |app: &App, arguments: &[&str]| {
        let environment: Vec<_> = app.stack.environment.iter().map(|(name, value)| (&**name, &**value)).collect();
        rubrica(&environment, &[&["admin", "--json"], arguments].concat()).await.json(0)
    };
    let stolen: String = read(&admin(&app, &["deploy-stolen-wallets"]).await["address"]);
    let profiles: String = read(&admin(&app, &["deploy-profiles"]).await["address"]);
    let app = app.redeployed(&[("RUBRICA_STOLEN_WALLETS", &stolen), ("RUBRICA_PROFILES", &profiles)]).await;
    let ana = Person::new("");
    assert_eq!(app.caller("").get(&format!("/api/v1/wallets/{}/report", ana.wallet)).await.ok()["step"], "ACKNOWLEDGE");
    ana.calls(&app, &json!(profiles), "createProfile", json!([])).await;
    let linked = [json!({ "type": "smart_wallet", "address": Person::new("").wallet })];
    let granted = ask(&app, &ana, &linked, "register-address", json!({})).await.ok();
    let (other, own) = (ana.wallet.to_string(), app.stack.deployment.authoriser_key_id.clone().unwrap());
    for (key, expected) in [(other, json!("WrongSignature")), (own, Value::Null)] {
        admin(&app, &["set-authoriser", &key]).await;
        assert_eq!(consume(&app, &ana, "registerAddress", &granted, &[&granted["walletAddress"]]).await, expected);
    }
}

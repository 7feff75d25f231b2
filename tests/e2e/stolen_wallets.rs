//! Reports of theft, made with viem, and what the service does about them.

use rubrica_evidence::Timestamp;
use rubrica_tests::{App, Person, column, eventually, read};
use serde_json::{Value, json};

/// A wallet on its way into the registry. With no forwarder, the service's relay pays.
struct Report<'a> {
    app: &'a App,
    owner: &'a Person,
    forwarder: Option<&'a Person>,
}

impl Report<'_> {
    fn path(&self) -> String {
        format!("/api/v1/wallets/{}/report", self.owner.wallet)
    }

    async fn at(&self, step: &str) -> Value {
        let query = self.forwarder.map(|it| format!("?forwarder={}", it.wallet)).unwrap_or_default();
        let state = async || self.app.caller("").get(&(self.path() + &query)).await.ok();
        eventually(step, async || Some(state().await).filter(|state| state["step"] == step)).await
    }

    /// The deadline, and the owner's signature.
    async fn signed(&self, kind: &str, state: &Value) -> (u64, Value) {
        let fields = [("owner", "address"), ("forwarder", "address"), ("nonce", "uint256"), ("deadline", "uint256")];
        let deadline = read::<Timestamp>(&state["chainTime"]).seconds() + 3600;
        let forwarder = self.forwarder.map_or(state["relay"].clone(), |it| json!(it.wallet));
        let typed_data = json!({
            "domain": state["domain"], "primaryType": kind,
            "types": { kind: fields.map(|(name, kind)| json!({ "name": name, "type": kind })) },
            "message": { "owner": self.owner.wallet, "forwarder": forwarder, "nonce": state["nonce"], "deadline": deadline },
        });
        (deadline, self.owner.signed_by_viem(&typed_data).await)
    }

    /// Null, or why the step was refused.
    async fn send(&self, step: &str, signed: Option<&(u64, Value)>) -> Value {
        let Some(forwarder) = self.forwarder else {
            let body = json!({ "step": step, "deadline": signed.map(|it| it.0), "signature": signed.map(|it| &it.1) });
            return self.app.caller("").post(&self.path(), &body).await.body["error"]["details"]["reason"].take();
        };
        let (owner, contract) = (self.owner.wallet, json!(self.app.stack.deployment.contracts.stolen_wallets));
        let args = signed.map_or(json!([owner]), |(deadline, signature)| json!([owner, deadline, signature]));
        forwarder.calls(self.app, &contract, step, args).await
    }

    async fn complete(&self) -> Value {
        let state = self.at("ACKNOWLEDGE").await;
        let first = self.signed("AcknowledgementOfRegistry", &state).await;
        let mut next = state.clone();
        next["nonce"] = "1".into();
        let harvested = self.signed("Registration", &next).await;
        assert_eq!(self.send("acknowledge", Some(&first)).await, Value::Null);
        assert_eq!(self.at("WAIT").await["nonce"], Value::Null);
        assert!(["TooEarly", "WRONG_STEP"].contains(&self.send("open", None).await.as_str().unwrap()));
        self.app.anvil("evm_increaseTime", json!([240])).await;
        self.app.anvil("evm_mine", json!([])).await;
        self.at("OPEN").await;
        if self.forwarder.is_none() {
            // Strangers repeat the step before it is mined. The test's daily limit has no room for that.
            self.app.stack.clock.advance(60 - self.app.stack.clock.now().seconds() % 60);
            futures::future::join_all((0..8).map(|_| self.send("open", None))).await;
        } else {
            assert_eq!(self.send("open", None).await, Value::Null);
        }
        let state = self.at("REGISTER").await;
        for early in [&first, &harvested] {
            let refusal = self.send("register", Some(early)).await;
            assert!(["WrongSignature", "WRONG_SIGNATURE"].contains(&refusal.as_str().unwrap()), "{refusal}");
        }
        assert_eq!(self.send("register", Some(&self.signed("Registration", &state).await)).await, Value::Null);
        self.at("DONE").await["reportedAt"].take()
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_report_bars_the_wallet_tells_the_admins_and_voids_no_earlier_signature() {
    let app = App::with().own_chain().start().await;
    let company = app.company().await;
    let mut people = company.investors(1).await;
    let finished = company.document().await.asking(&people).await.completed().await;
    let open = company.document().await.asking(&people).await;
    let (party, signature) = (&open.parties[0], open.parties[0].signature().await);

    let reported_at = Report { app: &app, owner: &people[0], forwarder: Some(&people[0]) }.complete().await;
    let verification = finished.verify().await;
    let signer = &verification["signers"][0];
    assert_eq!((&verification["verdict"], &signer["standing"]["reportedStolenAt"]), (&json!("VALID"), &reported_at));
    assert!(read::<Timestamp>(&signer["signedAt"]) < read(&reported_at));
    let offline = app.verify_offline(finished.evidence().await.to_string(), None).await.json(3);
    assert_eq!(offline["document"]["signers"][0]["standing"]["reportedStolenAt"], reported_at);

    for _ in 0..2 {
        app.advance(1).await;
    }
    party.submit(&signature).await.refused(422, "DOC_WALLET_STOLEN");
    party.signed_in().get(&party.at("typed-data")).await.refused(422, "DOC_WALLET_STOLEN");
    let asked = json!({ "signers": [people[0].as_signer("DIRECTOR")] });
    company.admin.post(&company.document().await.at("signers"), &asked).await.refused(422, "DOC_WALLET_STOLEN");
    company.admin.act(&party.at("resend")).await.refused(422, "DOC_WALLET_STOLEN");
    assert_eq!(column(&open.status().await["signers"], "walletStolen"), json!([true]));
    assert_eq!((open.count("WALLET_REPORTED").await, finished.count("WALLET_REPORTED").await), (1, 0));
    let told = app.subjects(&company.founder.email).await;
    assert!(told.contains(&"The wallet of Investor 1 on Pact was reported stolen".into()), "{told:?}");

    // The document can still be finished, with another wallet.
    let other = Person::new("");
    (people[0].key, people[0].wallet) = (other.key, other.wallet);
    company.admin.post(&party.at("resend"), &json!({ "walletAddress": other.wallet })).await.ok();
    party.submit(&people[0].signature(&party.typed_data().await)).await.ok();
    open.fully_signed().await;
    assert_eq!(open.verify().await["verdict"], "VALID");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_second_wallet_or_the_relay_pays_for_a_wallet_without_ether() {
    let app = App::with().own_chain().setting("RUBRICA_RELAY_DAILY_LIMIT", "3").start().await;
    let [first, second, third, payer] = ["A", "B", "C", "D"].map(Person::new);
    Report { app: &app, owner: &first, forwarder: Some(&payer) }.complete().await;
    Report { app: &app, owner: &second, forwarder: None }.complete().await;
    for owner in [&first, &second] {
        assert!(app.chain.balance(owner.wallet.0).await.unwrap().is_zero());
        let standing = app.caller("").get(&format!("/api/v1/wallets/{}", owner.wallet)).await.ok();
        assert!(standing["reportedStolenAt"].is_string(), "{standing}");
    }

    let report = Report { app: &app, owner: &third, forwarder: None };
    let signed = report.signed("AcknowledgementOfRegistry", &report.at("ACKNOWLEDGE").await).await;
    let elsewhere = Report { forwarder: Some(&payer), ..report };
    assert_eq!(elsewhere.send("acknowledge", Some(&signed)).await, "WrongSignature");
    let body = json!({ "step": "ACKNOWLEDGE", "deadline": signed.0, "signature": signed.1 });
    app.caller("").post(&report.path(), &body).await.refused(429, "SYS_RATE_LIMITED");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_signature_that_beats_the_sweep_is_in_doubt_and_the_admins_are_told() {
    let app = App::with().own_chain().start().await;
    let company = app.company().await;
    let doc = company.requested(1).await;
    let owner = &doc.parties[0].person;
    Report { app: &app, owner, forwarder: Some(owner) }.complete().await;
    // Up with the chain's clock, without a sweep.
    app.stack.clock.advance(600);
    let doc = doc.completed().await;
    app.advance(1).await;
    assert!(app.subjects(&company.founder.email).await.contains(&"A stolen wallet signed Pact".into()));
    let mut checks: Vec<Value> = read(&doc.verify().await["checks"]);
    checks.retain(|check| check["result"] != "PASS" && check["name"] != "file");
    assert_eq!(
        json!([column(&json!(checks), "name"), column(&json!(checks), "result")]),
        json!([["custody"], ["UNKNOWN"]])
    );
}

#[tokio::test]
async fn a_deployment_without_the_contracts_signs_and_says_that_they_are_off() {
    let app = App::with().setting("RUBRICA_STOLEN_WALLETS", "").setting("RUBRICA_PROFILES", "").start().await;
    let doc = app.company().await.requested(1).await.completed().await;
    assert_eq!(column(&doc.verify().await["signers"], "standing"), json!([null]));
    let path = format!("/api/v1/wallets/{}/report", doc.parties[0].person.wallet);
    app.caller("").get(&path).await.refused(404, "SYS_FEATURE_DISABLED");
}

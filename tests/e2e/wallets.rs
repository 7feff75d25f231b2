//! Every honest wallet.

use alloy_primitives::{U256, hex};
use rubrica_evidence::eip712::TypedData;
use rubrica_tests::{App, Company, Doc, Fault, Person, column, read, wallets};
use serde_json::{Value, json};

fn body(typed_data: &Value, signature: &Value) -> Value {
    json!({ "signature": signature, "signedMessage": typed_data["message"] })
}

async fn stored_proof(doc: &Doc<'_>) -> Value {
    doc.events().await.into_iter().rfind(|event| event.body.kind == "DOCUMENT_SIGNED").unwrap().body.data["proof"]
        .take()
}

struct Safe<'a> {
    doc: Doc<'a>,
    owners: Vec<Person>,
    deployment: Value,
}

impl<'a> Safe<'a> {
    /// A Safe that is asked to sign a new document.
    async fn asked(company: &Company<'a>, threshold: usize, owners: usize, deploy: bool) -> Self {
        let owners: Vec<_> = (0..owners).map(|_| Person::new("Owner")).collect();
        let (keys, rpc_url) =
            (owners.iter().map(Person::key_hex).collect::<Vec<_>>(), &company.app.stack.endpoints.rpc);
        let deployment = wallets(json!({ "op": "deploySafe", "rpcUrl": rpc_url, "ownerKeys": keys, "threshold": threshold, "deploy": deploy })).await;
        let person = Person { wallet: read(&deployment["address"]), ..company.member("Fund", "INVESTOR").await };
        Self { doc: company.document().await.asking(&[person]).await, owners, deployment }
    }

    /// Runs an operation as these owners, with `more` added.
    async fn by(&self, owners: &[usize], mut more: Value) -> Value {
        more["keys"] = owners.iter().map(|&index| self.owners[index].key_hex()).collect();
        (more["address"], more["chainId"]) = (self.deployment["address"].clone(), json!(84532));
        more["rpcUrl"] = json!(self.doc.app.stack.endpoints.rpc);
        wallets(more).await
    }

    async fn signature(&self, owners: &[usize], wrapped: bool) -> Value {
        let typed_data = self.doc.parties[0].typed_data().await;
        let mut request = json!({ "op": "signSafe", "typedData": typed_data });
        if wrapped {
            (request["factory"], request["factoryData"]) =
                (self.deployment["factory"].clone(), self.deployment["factoryData"].clone());
        }
        body(&typed_data, &self.by(owners, request).await)
    }
}

#[tokio::test]
async fn a_keys_signature_is_taken_in_every_encoding_and_stored_in_one() {
    let app = App::with().workers(&[]).proxied().start().await;
    let order: U256 = "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141".parse().unwrap();
    let company = app.company().await;
    for form in ["v of 0 or 1", "compact", "high s"] {
        let doc = company.requested(1).await;
        let mut signature = doc.parties[0].signature().await;
        let usual = signature["signature"].clone();
        let mut bytes = hex::decode(usual.as_str().unwrap()).unwrap();
        match form {
            "v of 0 or 1" => bytes[64] -= 27,
            "compact" => bytes[32] |= (bytes.pop().unwrap() - 27) << 7,
            _ => {
                let high = order - U256::from_be_slice(&bytes[32..64]);
                bytes[32..64].copy_from_slice(&high.to_be_bytes::<32>());
                bytes[64] = 55 - bytes[64];
            }
        }
        signature["signature"] = json!(hex::encode_prefixed(bytes));
        signature["signedMessage"]["timestamp"] =
            json!(format!("{:#x}", signature["signedMessage"]["timestamp"].as_u64().unwrap()));
        doc.parties[0].submit(&signature).await.ok();
        assert_eq!(stored_proof(&doc).await["signature"], usual, "{form}");
    }
    assert!(app.node.take_calls().is_empty());
}

#[tokio::test]
async fn typed_data_is_complete_and_a_signature_over_an_empty_domain_is_refused() {
    let app = App::with().workers(&[]).start().await;
    let doc = app.company().await.requested(1).await;
    let (party, mut typed_data) = (&doc.parties[0], doc.parties[0].typed_data().await);
    assert_eq!(typed_data["domain"]["chainId"], 84532, "a JSON number");
    assert_eq!(typed_data["domain"]["verifyingContract"], json!(app.stack.deployment.registry));
    assert_eq!(
        column(&typed_data["types"]["EIP712Domain"], "name"),
        json!(["name", "version", "chainId", "verifyingContract"])
    );
    assert!(read::<TypedData>(&typed_data).message.timestamp <= app.stack.clock.now().seconds());
    typed_data["types"]["EIP712Domain"] = json!([]);
    let signature =
        wallets(json!({ "op": "sign", "client": "metamask", "key": party.person.key_hex(), "typedData": typed_data }))
            .await;
    party.submit(&body(&typed_data, &signature)).await.refused(422, "DOC_SIGNATURE_INVALID");
}

#[tokio::test]
async fn a_safe_signs_with_two_of_three_days_later_and_stays_valid_when_its_owners_change() {
    let app = App::with().proxied().start().await;
    let safe = Safe::asked(&app.company().await, 2, 3, true).await;
    let (party, signature) = (&safe.doc.parties[0], safe.signature(&[0, 2], false).await);
    party.submit(&safe.signature(&[1], false).await).await.refused(422, "DOC_SIGNATURE_INVALID");
    app.stack.clock.advance(5 * rubrica_tests::DAY);
    party.submit(&signature).await.ok();
    assert_eq!(stored_proof(&safe.doc).await["signature"], signature["signature"]);
    safe.doc.fully_signed().await;

    safe.by(
        &[0, 1],
        json!({ "op": "swapSafeOwner", "oldOwner": safe.owners[2].wallet, "newOwner": Person::new("New").wallet }),
    )
    .await;
    assert_eq!(safe.doc.verify().await["verdict"], "VALID");
    // A node that has pruned the block's state can no longer say.
    let block = format!(r#""{:#x}"]"#, stored_proof(&safe.doc).await["block"]["number"].as_u64().unwrap());
    app.node.rule(move |seen| {
        if seen.operation == "eth_call" && seen.body.contains(&block) {
            Fault::Refuse("missing trie node")
        } else {
            Fault::None
        }
    });
    let verification = safe.doc.verify().await;
    assert_eq!(
        json!([verification["verdict"], verification["signers"][0]["result"], verification["allSignaturesValid"]]),
        json!(["UNKNOWN", "UNKNOWN", false])
    );
}

#[tokio::test]
async fn a_one_owner_safes_65_bytes_are_stored_untouched_and_an_approved_message_needs_none() {
    let app = App::start().await;
    let company = app.company().await;
    let safe = Safe::asked(&company, 1, 1, true).await;
    let signature = safe.signature(&[0], false).await;
    safe.doc.parties[0].submit(&signature).await.ok();
    let proof = stored_proof(&safe.doc).await;
    assert_eq!(
        (&proof["type"], &proof["signature"], read::<String>(&proof["signature"]).len()),
        (&json!("ERC1271"), &signature["signature"], 132)
    );

    let doc = company.document().await.asking(std::slice::from_ref(&safe.doc.parties[0].person)).await;
    let typed_data = doc.parties[0].typed_data().await;
    doc.parties[0].submit(&body(&typed_data, &json!("0x"))).await.refused(422, "DOC_SIGNATURE_INVALID");
    safe.by(&[0], json!({ "op": "approveSafeMessage", "typedData": typed_data })).await;
    doc.parties[0].submit(&body(&typed_data, &json!("0x"))).await.ok();
    assert_eq!(doc.verify().await["allSignaturesValid"], true);
}

#[tokio::test]
async fn a_wallet_that_is_not_deployed_signs_and_still_verifies_once_it_is() {
    let app = App::start().await;
    let safe = Safe::asked(&app.company().await, 2, 2, false).await;
    let party = &safe.doc.parties[0];
    party.submit(&safe.signature(&[0], true).await).await.refused(422, "DOC_SIGNATURE_INVALID");
    party.submit(&safe.signature(&[0, 1], true).await).await.ok();
    assert!(app.chain.code(party.person.wallet.0).await.unwrap().is_empty());
    safe.doc.fully_signed().await;
    safe.by(&[], json!({ "op": "deployCounterfactual", "factory": safe.deployment["factory"], "factoryData": safe.deployment["factoryData"] })).await;
    assert_eq!(safe.doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn a_delegated_account_signs_with_its_own_key_or_through_its_code() {
    let app = App::start().await;
    let doc = app.company().await.requested(2).await;
    let (plain, with_session, session) = (&doc.parties[0], &doc.parties[1], Person::new("Session"));
    let rpc_url = &app.stack.endpoints.rpc;
    wallets(json!({ "op": "delegate", "rpcUrl": rpc_url, "key": plain.person.key_hex() })).await;
    wallets(json!({ "op": "delegate", "rpcUrl": rpc_url, "key": with_session.person.key_hex(), "sessionKey": session.key_hex() })).await;
    assert!(app.chain.code(plain.person.wallet.0).await.unwrap().starts_with(&[0xef, 1, 0]));
    plain.sign().await.ok();
    with_session.submit(&session.signature(&with_session.typed_data().await)).await.ok();
    assert_eq!(column(&doc.verify().await["signers"], "result"), json!(["PASS", "PASS"]));
}

#[tokio::test]
async fn a_node_that_is_down_is_never_an_invalid_signature() {
    let app = App::with().proxied().start().await;
    let safe = Safe::asked(&app.company().await, 1, 1, true).await;
    let (party, signature) = (&safe.doc.parties[0], safe.signature(&[0], false).await);
    for (what, fault) in
        [("rpc", Fault::Outage), ("rpc", Fault::Throttle), ("eth_call", Fault::Refuse("execution reverted"))]
    {
        app.node.spoil(what, fault);
        party.submit(&signature).await.refused(502, "CHAIN_RPC_UNAVAILABLE");
    }
    app.node.heal();
    party.submit(&signature).await.ok();
    safe.doc.fully_signed().await;
    app.node.spoil("rpc", Fault::Outage);
    let verification = safe.doc.verify().await;
    let unknown: Vec<_> = verification["checks"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["result"] == "UNKNOWN")
        .map(|it| &it["name"])
        .collect();
    assert_eq!(unknown, ["signatures", "issuer", "registry", "anchor", "custody"]);
    assert_eq!(json!([verification["verdict"], verification["blockchainAnchored"]]), json!(["UNKNOWN", false]));
    assert_eq!(safe.doc.admin.get(&safe.doc.at("audit")).await.body["meta"]["chain"]["result"], "UNKNOWN");
}

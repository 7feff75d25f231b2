//! The commands for daily work.

use rubrica::{SAMPLE_PDF, client::Link};
use rubrica_tests::{App, Saved, column, read, rubrica, wallets};
use serde_json::json;

#[tokio::test]
async fn a_document_goes_from_send_to_verify_on_the_command_line() {
    let (app, folder) = (App::start().await, tempfile::tempdir().unwrap());
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (pdf, evidence) = (path("Ação 1.pdf"), path("evidence.json"));
    std::fs::write(&pdf, SAMPLE_PDF).unwrap();
    let company = app.company().await;
    let people = company.investors(2).await;
    let admin = [("RUBRICA_URL", &*app.stack.url), ("RUBRICA_API_KEY", &*company.admin.token)];
    let signers = [
        format!("{}:director:{}", people[0].email.to_uppercase(), people[0].wallet),
        format!("{}:Witness:{}", people[1].user_id, people[1].wallet),
    ];

    for (bad, cause) in [
        ("nobody@example.com:director", "no such member"),
        (&people[0].email, "add a role"),
        (&signers[0], "given twice"),
    ] {
        assert!(
            rubrica(&admin, &["send", &pdf, "--signer", &signers[0], "--signer", bad]).await.exits(2).contains(cause)
        );
    }
    assert_eq!(rubrica(&admin, &["list", "--json"]).await.json(0), json!([]));
    let sent =
        rubrica(&admin, &["send", &pdf, "--signer", &signers[0], "--signer", &signers[1], "--json"]).await.json(0);
    let id: String = read(&sent["documentId"]);
    assert_eq!(column(&sent["signers"], "role"), json!(["DIRECTOR", "WITNESS"]));
    assert!(rubrica(&admin, &["list", "--status", "pending-signatures"]).await.exits(0).contains("0/2"));
    rubrica(&admin, &["status", &id, "--wait", "--timeout", "0"]).await.exits(3);

    app.settle().await;
    let mut links = Vec::new();
    for person in &people {
        let text: String = read(&app.mail(&person.email).await[0]["text"]);
        links.push(text.split_whitespace().find(|word| word.parse::<Link>().is_ok()).unwrap().to_owned());
    }
    let (first_key, second_key) = (people[0].key_hex(), people[1].key_hex());
    let wrong_wallet = rubrica(&[("RUBRICA_PRIVATE_KEY", &second_key)], &["sign", &links[0]]).await.exits(1);
    assert!(wrong_wallet.contains(&people[0].wallet.to_string()) && !wrong_wallet.contains(&second_key[2..]));
    let key = [("RUBRICA_PRIVATE_KEY", &*first_key)];
    assert!(rubrica(&key, &["sign", &links[0], "--file", "Cargo.toml"]).await.exits(1).contains("nothing was signed"));
    assert!(rubrica(&key, &["sign", links[0].split('#').next().unwrap()]).await.exits(2).contains("after #"));
    assert!(rubrica(&key, &["sign", &links[0]]).await.exits(0).contains("Signed \"Ação 1\""));

    let keystore = wallets(json!({ "op": "keystore", "key": second_key, "password": "senha" })).await;
    std::fs::write(path("keystore"), read::<String>(&keystore)).unwrap();
    let sign = ["sign", &links[1], "--keystore", &path("keystore"), "--file", &pdf];
    assert!(rubrica(&[("RUBRICA_KEYSTORE_PASSWORD", "wrong")], &sign).await.exits(2).contains("wrong password"));
    rubrica(&[("RUBRICA_KEYSTORE_PASSWORD", "senha")], &sign).await.exits(0);

    assert!(rubrica(&admin, &["status", &id, "--wait"]).await.exits(0).contains("FULLY_SIGNED: 2 of 2 signed"));
    assert!(rubrica(&[], &["evidence", &links[0], "-o", &pdf]).await.exits(2).contains("left alone"));
    rubrica(&[], &["evidence", &links[0], "-o", &evidence]).await.exits(0);
    let registry = app.stack.deployment.registry.to_string();
    rubrica(&[], &["verify", &evidence, "--file", &pdf, "--rpc", &app.stack.endpoints.rpc, "--registry", &registry])
        .await
        .exits(0);
}

#[tokio::test]
async fn a_long_list_is_sent_in_several_calls_and_another_kind_of_file_by_its_hash() {
    let app = App::with().workers(&[]).start().await;
    let company = app.company().await;
    let signers: Vec<_> =
        company.investors(27).await.iter().map(|it| format!("--signer={}:employee:{}", it.email, it.wallet)).collect();
    let admin = [("RUBRICA_URL", &*app.stack.url), ("RUBRICA_API_KEY", &*company.admin.token)];
    let arguments: Vec<_> =
        ["send", "Cargo.toml", "--json"].into_iter().chain(signers.iter().map(String::as_str)).collect();
    let run = rubrica(&admin, &arguments).await;
    assert!(run.stderr.contains("only the hash"));
    let sent = run.json(0);
    assert_eq!(json!([sent["totalSigners"], sent["more"]]), json!([27, false]));
    let id: String = read(&sent["documentId"]);
    company.admin.act(&company.at(&format!("documents/{id}/cancel"))).await.ok();
    rubrica(&admin, &["status", &id, "--wait"]).await.exits(1);
}

#[tokio::test]
async fn wrong_use_and_a_service_that_is_down_have_their_own_exit_codes() {
    assert!(rubrica(&[], &["list"]).await.exits(2).contains("RUBRICA_API_KEY"));
    let down = format!("http://127.0.0.1:{}", rubrica_toolbox::free_port().unwrap());
    let (_, key) = rubrica_http::credentials::KeySecret::generate(rubrica_evidence::CompanyId::random());
    assert!(rubrica(&[("RUBRICA_API_KEY", &key)], &["list", "--url", &down]).await.exits(3).contains("cannot reach"));
    assert!(rubrica(&[], &["completions", "bash"]).await.exits(0).contains("deploy-registry"));
}

#[tokio::test(flavor = "multi_thread")]
async fn cancel_ends_a_request_and_tells_the_signers_why() {
    let app = App::start().await;
    let company = app.company().await;
    let doc = company.requested(1).await;
    assert_eq!(
        company.run(&["cancel", &doc.id, "--reason", "Wrong price", "--json"]).await.json(0)["status"],
        "CANCELLED"
    );
    app.settle().await;
    assert!(app.mail(&doc.parties[0].person.email).await.iter().any(|mail| mail.to_string().contains("Wrong price")));
}

#[tokio::test]
async fn send_warns_of_a_file_that_will_get_no_seal() {
    let app = App::with().workers(&[]).start().await;
    let company = app.company().await;
    for (bytes, warns) in [(&b"%PDF-1.7\nand no more"[..], true), (SAMPLE_PDF, false)] {
        let printed = company.run(&["send", Saved::new(bytes).path(), "--acknowledge"]).await.exits(0);
        assert_eq!(printed.contains("no sealed copy: the PDF is damaged"), warns, "{printed}");
    }
}

//! People from CSV files. How a file is read is tested in `rubrica-domain`.

use futures::future::join_all;
use rubrica_tests::{App, Person, Saved, column};
use serde_json::json;

const BRAZILIAN: &[u8] = b"Quadro de pessoal;;\r\n;;\r\nNome completo;E-mail;Fun\xe7\xe3o\r\n\
    Jo\xe3o Concei\xe7\xe3o; Joao@Example.com ;Jur\xeddico\r\n;;\r\n\"Souza; Bia\";bia@example.com;\r\n";

#[tokio::test]
async fn members_are_previewed_imported_once_and_updated() {
    let app = App::with().workers(&[]).start().await;
    let company = app.company().await;
    let (import, members) =
        (company.at("members/import"), async || company.admin.get(&company.at("members")).await.ok());
    let preview = company.admin.post_csv(&format!("{import}?preview=true"), BRAZILIAN).await.ok();
    assert_eq!(column(&preview["rows"], "row"), json!([4, 6]));
    assert_eq!(column(&preview["rows"], "name"), json!(["João Conceição", "Souza; Bia"]));
    assert_eq!(column(&preview["rows"], "role"), json!(["LEGAL", "EMPLOYEE"]));
    assert_eq!(company.admin.post_csv(&format!("{import}?dryRun=true"), BRAZILIAN).await.status, 400);
    assert_eq!(members().await.as_array().unwrap().len(), 1);

    join_all((0..3).map(|_| async { company.admin.post_csv(&import, BRAZILIAN).await.ok() })).await;
    assert_eq!(members().await.as_array().unwrap().len(), 3, "sent three times at once");
    let handover =
        format!("email,role\n{},employee\nbia@example.com,admin\njoao@example.com,\n", company.founder.email);
    assert_eq!(
        column(&company.admin.post_csv(&import, handover).await.ok()["rows"], "action"),
        json!(["UPDATE", "UPDATE", "SKIP"])
    );
    let last_admin = company.admin.post_csv(&import, "email,role\nbia@example.com,legal").await;
    assert_eq!(last_admin.invalid(), "rows[2].role adminCount");
}

#[tokio::test]
async fn a_file_with_errors_changes_nothing_and_names_every_row() {
    let app = App::with().workers(&[]).start().await;
    let (company, file) = (
        app.company().await,
        "name,email,role\nA,a@example.com,\nB,b.example.com,\n,c@example.com,\nD,d@example.com,CEO\n",
    );
    let (import, before) = (company.at("members/import"), app.dump().await);
    let error =
        company.admin.with("accept-language", "en").post_csv(&import, file).await.refused(400, "VAL_INVALID_INPUT");
    assert_eq!(column(&error["details"]["errors"], "row"), json!([3, 4, 5]));
    assert_eq!(column(&error["details"]["errors"], "field"), json!(["email", "name", "role"]));
    let printed = company.run(&["import", "members", Saved::new(file).path()]).await.exits(1);
    assert!(printed.contains("row 3, email: Must be one mail address") && printed.contains("Nothing was changed"));
    assert_eq!(company.admin.post_csv(&import, b"PK\x03\x04\0").await.invalid(), "body notCsv");
    company.admin.post_csv(&import, vec![b'a'; 2 * 1024 * 1024 + 1]).await.refused(413, "VAL_FILE_TOO_LARGE");
    assert_eq!(app.dump().await, before);
}

#[tokio::test]
async fn the_command_line_imports_members_readers_and_signers() {
    let app = App::with().workers(&[]).start().await;
    let (company, file, wallet) = (app.company().await, Saved::new("text"), Person::new("").wallet);
    let staff =
        Saved::new((0..120).fold("nome;email\n".to_owned(), |all, n| format!("{all}Pessoa {n};p{n}@example.com\n")));
    assert!(company.run(&["import", "members", staff.path()]).await.exits(0).contains("120 added"));
    let round = company.run(&["send", file.path(), "--acknowledge", "--readers", staff.path(), "--json"]).await.json(0);
    assert_eq!(round["round"]["expected"], 120);
    let some_new = Saved::new(format!("email\np7@example.com\n{}\n", company.founder.email));
    let arguments = ["import", "readers", some_new.path(), "--document", round["documentId"].as_str().unwrap()];
    assert!(company.run(&arguments).await.exits(0).contains("1 added, 0 updated, 1 unchanged"));

    let signers = format!(
        "Nome;E-mail;Papel;Carteira;Ordem\n;p1@example.com;Sócia;{wallet};1\nRui;rui@example.com;Testemunha;;2,0\n"
    );
    let (some, more) = (Saved::new(&signers), Saved::new(signers + ";p2@example.com;diretora;;\n"));
    let sent = company.run(&["send", file.path(), "--signers", some.path(), "--json"]).await.json(0);
    let doc = company.doc(&json!({ "id": sent["documentId"] }));
    let printed = company.run(&["import", "signers", more.path(), "--document", &doc.id]).await.exits(0);
    assert!(printed.contains("1 added, 0 updated, 2 unchanged"), "{printed}");
    let signers = &doc.status().await["signers"];
    assert_eq!(column(signers, "method"), json!(["WALLET", "EMAIL", "EMAIL"]));
    assert_eq!(column(signers, "order"), json!([1, 2, null]));
    assert_eq!(column(signers, "signerName"), json!(["Pessoa 1", "Rui", "Pessoa 2"]));

    let stranger = Saved::new("email\nnobody@example.com");
    assert!(
        company
            .run(&["send", file.path(), "--acknowledge", "--readers", stranger.path()])
            .await
            .exits(1)
            .contains("row 2")
    );
}

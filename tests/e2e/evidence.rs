//! The evidence file, and the verifier that needs no service.

use std::path::Path;

use ed25519_dalek::{Signer, SigningKey};
use rubrica::SAMPLE_PDF;
use rubrica_chain::verify::{self, Issuer};
use rubrica_evidence::{
    DocumentHash,
    canonical::Digest,
    file::EvidenceFile,
    keys::{self, ServiceKey},
    report::Verdict,
};
use rubrica_tests::{App, Doc, Run, column, read, rubrica};
use serde_json::{Value, json};

use crate::tampering::{changed, leaves, rehash};

pub(crate) async fn completed(app: &App) -> Doc<'_> {
    let company = app.company().await;
    let people = [company.member("João Conceição 李", "INVESTOR").await, company.member("=Maria", "EMPLOYEE").await];
    company.uploaded(SAMPLE_PDF).await.asking(&people).await.completed().await
}

/// `None` for what is not evidence.
pub(crate) async fn verdict(app: &App, file: &Value) -> Option<Verdict> {
    let mut inspection = EvidenceFile::parse(file.to_string().as_bytes()).ok()?.inspect();
    inspection.check_file(DocumentHash::of(SAMPLE_PDF));
    // A node cannot turn a failed check into a passed one, and asking it a thousand times is slow.
    if Verdict::of(&inspection.checks()) != Verdict::Invalid {
        verify::complete(
            &mut inspection,
            Some(&app.chain),
            &Issuer { keys: None, registry: Some(app.stack.deployment.registry) },
        )
        .await;
    }
    Some(Verdict::of(&inspection.checks()))
}

/// Makes the manifest fit the rest again. With a key, signs everything anew under it.
fn restate(file: &mut Value, key: Option<&SigningKey>) {
    let mut manifest = file.as_object_mut().unwrap().remove("manifest").unwrap();
    let signature = |text: String| key.map(|key| json!(keys::encode(&key.sign(text.as_bytes()).to_bytes())));
    if let Some(public) = key.map(|key| ServiceKey::new(key.verifying_key().as_bytes())) {
        for event in file["events"].as_array_mut().unwrap() {
            event["receipt"] = json!({ "kid": public.kid, "signature": signature(format!("rubrica-receipt/1:{}", read::<String>(&event["hash"]))) });
        }
        (manifest["kid"], file["keys"]) = (json!(public.kid), json!([public]));
    }
    let last = file["events"].as_array().unwrap().last().cloned().unwrap_or_default();
    (manifest["head"], manifest["eventCount"], manifest["contentHash"]) =
        (last["hash"].clone(), last["seq"].clone(), json!(Digest::of(file)));
    let old = manifest.as_object_mut().unwrap().remove("signature").unwrap();
    manifest["signature"] = signature(format!("rubrica-manifest/1:{}", Digest::of(&manifest))).unwrap_or(old);
    file["manifest"] = manifest;
}

#[tokio::test]
async fn no_change_to_an_evidence_file_is_ever_valid() {
    let app = App::start().await;
    let file = completed(&app).await.evidence().await;
    assert_eq!(verdict(&app, &file).await, Some(Verdict::Valid));
    let mut forgeries: Vec<_> =
        leaves(&file).iter().map(|pointer| (pointer.clone(), changed(&file, pointer))).collect();
    for index in 0..file["events"].as_array().unwrap().len() {
        type Shuffle = fn(&mut Vec<Value>, usize);
        let shuffles: [(&str, Shuffle); 4] = [
            ("drop", |it, at| drop(it.remove(at))),
            ("swap", |it, at| it.swap(at, if at == 0 { 2 } else { at - 1 })),
            ("repeat", |it, at| it.insert(at, it[at].clone())),
            ("truncate", |it, at| it.truncate(at)),
        ];
        for (name, shuffle) in shuffles {
            let mut forged = file.clone();
            shuffle(forged["events"].as_array_mut().unwrap(), index);
            forgeries.push((format!("{name} {index}"), forged));
        }
    }
    assert!(forgeries.len() > 200);
    let forger = SigningKey::from_bytes(&[7; 32]);
    for (what, mut forged) in forgeries {
        assert_ne!(verdict(&app, &forged).await, Some(Verdict::Valid), "{what}");
        if forged["events"].as_array().unwrap().iter().all(|event| event["commitments"].is_object()) {
            rehash(forged["events"].as_array_mut().unwrap());
            for key in [None, Some(&forger)] {
                restate(&mut forged, key);
                // Recomputing a hash that was the only change gives the true file back.
                assert!(forged == file || verdict(&app, &forged).await != Some(Verdict::Valid), "{what}, recomputed");
            }
        }
    }
}

struct Desk {
    folder: tempfile::TempDir,
}

impl Desk {
    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) -> String {
        let path = self.folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        path.to_str().unwrap().to_owned()
    }
}

async fn run(arguments: &[&[&str]]) -> Run {
    rubrica(&[], &[&["verify"], &arguments.concat()[..]].concat()).await
}

fn not_passed(report: &Value) -> Vec<String> {
    let checks = report["checks"].as_array().unwrap().iter().filter(|check| check["result"] != "PASS");
    checks.map(|check| format!("{} {}", read::<String>(&check["name"]), read::<String>(&check["result"]))).collect()
}

#[tokio::test]
async fn the_verifier_counts_nothing_as_passed_that_it_could_not_check() {
    let (app, other, desk) =
        (App::start().await, App::with().workers(&[]).start().await, Desk { folder: tempfile::tempdir().unwrap() });
    let doc = completed(&app).await;
    let evidence = desk.save("evidence.json", doc.parties[0].by_link().await.download(&doc.at("evidence")).await);
    let published = async |app: &App| app.caller("").get("/.well-known/rubrica-keys.json").await.body.to_string();
    let (keys, other_keys) =
        (desk.save("keys.json", published(&app).await), desk.save("other.json", published(&other).await));
    let (registry, other_registry) =
        (app.stack.deployment.registry.to_string(), other.stack.deployment.registry.to_string());
    let (pdf, other_pdf) = (desk.save("a.pdf", SAMPLE_PDF), desk.save("b.pdf", &SAMPLE_PDF[1..]));
    let (file, rpc) = (&["--file", &pdf][..], &["--rpc", &app.stack.endpoints.rpc][..]);
    let down = format!("http://127.0.0.1:{}", rubrica_toolbox::free_port().unwrap());
    type Words<'a> = &'a [&'a str];
    let cases: [(&[Words], i32, Words); 9] = [
        (&[file, rpc, &["--keys", &keys]], 0, &[]),
        (&[file, rpc, &["--registry", &registry]], 0, &[]),
        (&[file, rpc], 3, &["issuer UNKNOWN"]),
        (&[rpc, &["--keys", &keys]], 3, &["file SKIPPED"]),
        (&[file, &["--registry", &registry]], 3, &["issuer UNKNOWN", "registry SKIPPED", "anchor SKIPPED"]),
        (&[file, &["--keys", &keys, "--rpc", &down]], 3, &["registry UNKNOWN", "anchor UNKNOWN", "custody UNKNOWN"]),
        (&[file, rpc, &["--keys", &other_keys]], 1, &["issuer FAIL"]),
        (&[file, rpc, &["--registry", &other_registry]], 1, &["issuer FAIL"]),
        (&[rpc, &["--keys", &keys, "--file", &other_pdf]], 1, &["file FAIL"]),
    ];
    for (arguments, code, expected) in cases {
        let report = run(&[&[&evidence, "--json"], &arguments.concat()]).await.json(code);
        assert_eq!(not_passed(&report), expected);
        assert_eq!(
            report["document"].is_null(),
            expected == ["issuer FAIL"],
            "nothing is shown from a stranger's file"
        );
    }
    assert!(run(&[&[&evidence, "--keys", &evidence]]).await.exits(2).contains("cannot vouch for itself"));
    let behind = App::with().own_chain().workers(&[]).start().await;
    app.anvil("anvil_mine", json!([5])).await;
    let later = desk.save("later.json", completed(&app).await.evidence().await.to_string());
    let report =
        run(&[&[&later, "--json", "--registry", &registry, "--rpc", &behind.stack.endpoints.rpc], file]).await.json(3);
    assert_eq!(not_passed(&report), ["issuer UNKNOWN", "registry UNKNOWN", "anchor UNKNOWN", "custody UNKNOWN"]);
    let shown = run(&[&[&evidence, "--keys", &keys], file, rpc]).await.exits(0);
    assert!(
        ["João Conceição 李", "ADMIN_ASSERTED", "VALID: every check passed"].iter().all(|part| shown.contains(part)),
        "{shown}"
    );
}

#[tokio::test]
async fn a_contract_that_is_not_the_registry_or_another_chain_proves_no_anchor() {
    let (app, desk) = (App::with().own_chain().start().await, Desk { folder: tempfile::tempdir().unwrap() });
    let evidence = desk.save("evidence.json", completed(&app).await.evidence().await.to_string());
    let failing = async |code| {
        not_passed(&run(&[&[&evidence, "--json", "--rpc", &app.stack.endpoints.rpc]]).await.json(code))[2..].to_vec()
    };
    // It answers every call with a time.
    app.anvil("anvil_setCode", json!([app.stack.deployment.registry, "0x425f5260205ff3"])).await;
    assert_eq!(failing(1).await, ["registry FAIL", "anchor UNKNOWN"]);
    app.anvil("anvil_setChainId", json!([1])).await;
    assert_eq!(failing(3).await, ["registry UNKNOWN", "anchor UNKNOWN", "custody UNKNOWN"]);
}

#[tokio::test]
async fn evidence_verifies_however_it_was_saved_and_other_files_are_refused() {
    let (frozen, desk) = (Path::new("fixtures/format-1"), Desk { folder: tempfile::tempdir().unwrap() });
    let text = std::fs::read_to_string(frozen.join("evidence.json")).unwrap();
    let check = async |bytes: Vec<u8>| run(&[&[&desk.save("evidence.json", bytes), "--json"]]).await;
    let expected = check(text.clone().into()).await.json(3);
    assert_eq!(column(&expected["document"]["signers"], "result"), json!(["PASS", "PASS"]));
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let escaped: String = text
        .encode_utf16()
        .map(|unit| if unit < 128 { char::from(unit as u8).into() } else { format!("\\u{unit:04x}") })
        .collect();
    for bytes in [
        serde_json::from_str::<Value>(&text).unwrap().to_string().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        escaped.replace("\"v\": 1", "\"v\": 1.0").into(),
    ] {
        assert_eq!(check(bytes).await.json(3), expected);
    }
    for (bytes, cause) in [
        (SAMPLE_PDF.to_vec(), "it is a PDF"),
        (b"\"Jo\xe3o\"".to_vec(), "neither UTF-8 nor UTF-16"),
        ("[".repeat(1 << 20).into(), "recursion limit"),
        (text.replacen("\"format\":", "\"format\": 0, \"format\":", 1).into(), "appears twice"),
        (text.replace("rubrica-evidence/1", "rubrica-evidence/2").into(), "\"format\" is not"),
    ] {
        assert!(check(bytes).await.exits(2).contains(cause), "{cause}");
    }
    let huge = desk.save("huge.json", "");
    std::fs::File::create(&huge).unwrap().set_len(1 << 36).unwrap();
    assert!(run(&[&[&huge]]).await.exits(2).contains("larger than 128 MiB"));
}

#[tokio::test]
async fn the_audit_trail_is_paged_and_exported_with_no_cell_that_could_run() {
    let app = App::start().await;
    let doc = completed(&app).await;
    let first = doc.admin.get(&doc.at("audit?limit=4")).await.body;
    let rest =
        doc.admin.get(&doc.at(&format!("audit?cursor={}", read::<String>(&first["meta"]["nextCursor"])))).await.body;
    assert_eq!(
        json!([column(&first["data"], "seq"), column(&rest["data"], "seq"), rest["meta"]["nextCursor"]]),
        json!([[1, 2, 3, 4], [5, 6, 7], null])
    );

    let export = doc.path.replace(&format!("documents/{}", doc.id), "audit/export");
    let json: Value = serde_json::from_slice(&doc.admin.download(&export).await).unwrap();
    assert_eq!(json["events"], doc.evidence().await["events"]);
    let bytes = doc.admin.download(&format!("{export}?format=CSV")).await;
    let rows: Vec<_> = csv::Reader::from_reader(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap())
        .into_records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(
        rows.iter().map(|row| &row[6]).collect::<Vec<_>>(),
        ["", "", "", "João Conceição 李", "'=Maria", "", ""]
    );
}

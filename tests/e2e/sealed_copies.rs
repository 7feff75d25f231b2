//! The sealed copy of a stored PDF, as other people's verifiers see it.

use std::{fs, sync::atomic::Ordering::Relaxed};

use futures::{StreamExt, stream};
use rubrica::SAMPLE_PDF;
use rubrica_tests::{
    App, Company, Doc, Function, Saved, TimeStampAuthority, column, pades, read, samples, tool, verifier,
};
use serde_json::{Value, json};

async fn text(program: &str, arguments: &[&str]) -> String {
    String::from_utf8_lossy(&tool(program, arguments).await).into()
}

async fn signed<'a>(company: &Company<'a>, pdf: &[u8]) -> Doc<'a> {
    let doc = company.uploaded(pdf).await.asking(std::slice::from_ref(&company.founder)).await.signed_by_all().await;
    doc.fully_signed().await;
    doc
}

async fn pages(file: &Saved) -> u32 {
    text("qpdf", &["--show-npages", "--warning-exit-0", file.path()]).await.trim().parse().unwrap()
}

/// pdfsig and qpdf agree that the file is sound, with `count` valid signatures of which one covers all of it.
async fn others_agree(file: &Saved, count: usize) {
    let report = text("pdfsig", &["-nocert", file.path()]).await;
    assert_eq!(report.matches("Signature is Valid").count(), count, "{report}");
    assert_eq!(report.matches("- Total document signed").count(), 1, "{report}");
    tool("qpdf", &["--check", file.path()]).await;
}

fn check(report: &Value, name: &str) -> String {
    let found = report["checks"].as_array().unwrap().iter().find(|check| check["name"] == name).unwrap();
    format!("{} {}", read::<String>(&found["result"]), read::<String>(&found["detail"]))
}

#[tokio::test(flavor = "multi_thread")]
async fn completion_makes_a_sealed_copy_that_needs_no_other_file() {
    let tsa = TimeStampAuthority::start().await;
    let app = App::with().sealer().setting("RUBRICA_TSA_URL", &tsa.url).start().await;
    let (company, mut people) = (app.company().await, Vec::new());
    let names = [
        "João (Conceição) \\ <b>",
        "محمد عبد الله",
        "山田 太郎・김민준",
        "अर्जुन श्रीवास्तव",
        "Ελένη Иванова שרה สมชาย",
        "Nguyễn 𓀀",
    ];
    for name in names {
        people.push(company.member(name, "INVESTOR").await);
    }
    let doc = company.uploaded(SAMPLE_PDF).await.asking(&people).await;
    assert_eq!(company.admin.get(&doc.path).await.ok()["sealability"], "SEALABLE");
    let guest = doc.guest("Rui Lima").await;
    guest.sign().await;
    company.admin.get(&doc.at("sealed")).await.refused(422, "DOC_NOT_COMPLETE");

    tsa.down.store(true, Relaxed);
    let doc = doc.completed().await;
    company.admin.get(&doc.at("sealed")).await.refused(409, "DOC_SEAL_PENDING");
    assert_eq!(doc.verify().await["verdict"], "VALID", "sealing holds nothing up");
    tsa.down.store(false, Relaxed);
    app.advance(300).await;
    assert!(app.mail(&guest.email).await.last().unwrap()["text"].as_str().unwrap().contains("?get=sealed#rbl_"));
    let sealed = guest.caller().download(&doc.at("sealed")).await;
    assert!(sealed.starts_with(SAMPLE_PDF) && sealed == company.admin.download(&doc.at("sealed")).await);
    if let Ok(path) = std::env::var("RUBRICA_KEEP_SEALED") {
        fs::write(path, &sealed).unwrap();
    }

    let (file, ca) = (Saved::new(&sealed), app.ca().await);
    let ours = json!([{ "name": "Rubrica", "intact": true, "trusted": true, "coverage": "ENTIRE_FILE", "laterChangesAllowed": true, "timeStamp": true }]);
    assert_eq!(pades(&["check", file.path(), ca.path(), &tsa.file("root.pem")]).await, ours);
    others_agree(&file, 1).await;
    let (words, evidence) = (
        text("pdftotext", &[file.path(), "-"]).await,
        text("qpdf", &["--show-attachment=rubrica-evidence.json", file.path()]).await,
    );
    for expected in [
        names[0],
        names[2],
        "Nguyễn [U+13000]",
        "Code sent by mail",
        " UTC",
        &app.stack.deployment.registry.to_string(),
    ] {
        assert!(words.contains(expected), "{expected} in {words}");
    }
    assert_eq!(words.matches("[U+").count(), 1, "every other character has a font");
    assert!(evidence.contains("Rui Lima") && !evidence.contains("@example.com") && !evidence.contains("127.0.0.1"));
    let report = app.verify_offline(&sealed, None).await.json(0);
    let fingerprint = app.caller("").file("/.well-known/rubrica-ca.sha256.txt").await.unwrap();
    assert_eq!(format!("{}\n", read::<String>(&report["seals"][0]["authority"])).as_bytes(), fingerprint);
    let trust_file = String::from_utf8(app.caller("").file("/.well-known/rubrica-ca.fdf").await.unwrap()).unwrap();
    let der = tool("openssl", &["x509", "-in", ca.path(), "-outform", "der"]).await;
    assert!(trust_file.starts_with("%FDF-") && trust_file.contains(&alloy_primitives::hex::encode(der)));

    for at in [200, SAMPLE_PDF.len() + 200, sealed.len() - 30] {
        let mut changed = sealed.clone();
        changed[at] ^= 1;
        assert!(
            check(&app.verify_offline(changed, None).await.json(1), "seal").starts_with("FAIL the file was changed")
        );
    }
    let added = app.verify_offline([&sealed[..], b"1 0 obj\n<<>>\nendobj\n"].concat(), None).await.json(1);
    assert_eq!(check(&added, "seal"), "FAIL 20 bytes were added after the last seal");
}

#[tokio::test(flavor = "multi_thread")]
async fn every_sample_is_sealed_or_gets_a_certificate_of_its_own() {
    let Some(files) = samples("pdf") else { return };
    let app = App::with().sealer().start().await;
    let (company, ca) = (app.company().await, app.ca().await);
    let one = async |path: &std::path::PathBuf| {
        let (name, original) = (path.file_stem().unwrap().to_str().unwrap(), fs::read(path).unwrap());
        let doc = signed(&company, &original).await;
        let (answer, sealed) =
            (company.admin.get(&doc.at("sealed")).await.ok(), company.admin.download(&doc.at("sealed")).await);
        let sealability = match name {
            "encrypted-with-password" => "NEEDS_PASSWORD",
            "certified-docmdp" => "CERTIFICATION_FORBIDS_CHANGES",
            _ => "SEALABLE",
        };
        assert_eq!(
            [&answer["sealability"], &company.admin.get(&doc.path).await.ok()["sealability"]],
            [sealability; 2],
            "{name}"
        );
        let (file, earlier) = (Saved::new(&sealed), if name == "signed-twice" { 2 } else { 0 });
        others_agree(&file, earlier + 1).await;
        // pyHanko opens no file with anything before its header, sealed or not.
        if name == "junk-before-header" {
            assert_eq!(pades(&["detached", file.path(), ca.path()]).await, true);
        } else {
            let found = pades(&["check", file.path(), ca.path()]).await;
            assert_eq!(column(&found, "intact"), json!(vec![true; earlier + 1]), "{name}");
            assert_eq!(
                (&found[earlier]["trusted"], &found[earlier]["coverage"]),
                (&json!(true), &json!("ENTIRE_FILE")),
                "{name}"
            );
        }
        if sealability == "SEALABLE" {
            assert!(sealed.starts_with(&original), "{name}");
            assert_eq!(pages(&file).await, pages(&Saved::new(&original)).await + u32::from(earlier == 0), "{name}");
            let attached = text("pdfdetach", &["-list", file.path()]).await;
            assert!(
                attached.contains("rubrica-evidence.json") && attached.contains("certificate") == (earlier > 0),
                "{name}"
            );
            app.verify_offline(&sealed, None).await.exits(0);
        } else {
            app.verify_offline(&sealed, Some(&original)).await.exits(0);
            app.verify_offline(&sealed, None).await.exits(3);
        }
    };
    stream::iter(&files).for_each_concurrent(3, one).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_certification_that_allows_signatures_stays_valid_and_a_sealed_copy_can_be_sealed_again() {
    let (keys, app, original) =
        (TimeStampAuthority::start().await, App::with().sealer().start().await, Saved::new(SAMPLE_PDF));
    let (company, ca) = (app.company().await, app.ca().await);
    let certified = tool(
        verifier("python"),
        &["clients/pades.py", "certify", original.path(), &keys.file("root.key"), &keys.file("root.pem")],
    )
    .await;
    let mut file = certified;
    for count in [2, 3] {
        file = company.admin.download(&signed(&company, &file).await.at("sealed")).await;
        let found = pades(&["check", Saved::new(&file).path(), ca.path()]).await;
        assert_eq!(
            [column(&found, "intact"), column(&found, "laterChangesAllowed")],
            [json!(vec![true; count]), json!(vec![true; count])]
        );
        app.verify_offline(&file, None).await.exits(0);
    }
}

fn replaced(bytes: &[u8], from: &str, to: &str) -> Vec<u8> {
    let at = bytes.windows(from.len()).rposition(|it| it == from.as_bytes()).unwrap();
    [&bytes[..at], to.as_bytes(), &bytes[at + from.len()..]].concat()
}

/// A PDF with these objects, of which the first is its catalog.
fn built(objects: &[&[u8]]) -> Vec<u8> {
    let (mut file, mut table) = (b"%PDF-1.7\n".to_vec(), String::new());
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let (size, start) = (objects.len() + 1, file.len());
    file.extend(format!("xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n<</Root 1 0 R/Size {size}>>\nstartxref\n{start}\n%%EOF\n").bytes());
    file
}

const CATALOG: &[u8] = b"<</Type/Catalog/Pages 2 0 R>>";
const TREE: &[u8] = b"<</Type/Pages/Kids[3 0 R]/Count 1>>";
const PAGE: &[u8] = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Resources<<>>>>";

#[tokio::test]
async fn a_truncated_or_looping_file_is_known_at_upload_and_can_still_be_signed() {
    let app = App::with().sealer().start().await;
    let (company, whole) = (app.company().await, built(&[CATALOG, TREE, PAGE]));
    let start = whole.windows(5).position(|it| it == b"xref\n").unwrap();
    let nested = format!("<</Type/Catalog/Pages 2 0 R/X {}>>", "[".repeat(100_000));
    let files = [
        (whole.clone(), "SEALABLE"),
        (whole[..whole.len() / 2].to_vec(), "DAMAGED"),
        (replaced(&whole, "/Size", &format!("/Prev {start}/Size")), "DAMAGED"),
        (replaced(&whole, &format!("\n{start}\n"), "\n12\n"), "DAMAGED"),
        (built(&[CATALOG, b"<</Type/Pages/Kids[3 0 R 2 0 R]/Count 1>>", PAGE]), "DAMAGED"),
        (built(&[b"<</Type/Catalog/Pages 2 0 R/AcroForm 7>>", TREE, PAGE]), "DAMAGED"),
        (built(&[nested.as_bytes(), TREE, PAGE]), "DAMAGED"),
    ];
    for (index, (file, sealability)) in files.iter().enumerate() {
        assert_eq!(
            company.admin.get(&company.uploaded(file).await.path).await.ok()["sealability"],
            *sealability,
            "file {index}"
        );
    }
    let hash_only = company.requested(1).await.completed().await;
    for (doc, sealability) in [(signed(&company, &files[1].0).await, "DAMAGED"), (hash_only, "HASH_ONLY")] {
        let answer = company.admin.get(&doc.at("sealed")).await.ok();
        assert_eq!((&answer["sealed"], &answer["sealability"]), (&json!(false), &json!(sealability)));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_megabytes_seal_within_the_functions_memory() {
    let app = App::start().await;
    let size = 50 * 1024 * 1024 - 1000;
    let scan = [format!("<</Length {size}>>\nstream\n").as_bytes(), &vec![b'x'; size], b"\nendstream"].concat();
    let doc = signed(&app.company().await, &built(&[CATALOG, TREE, PAGE, &scan])).await;
    app.settle().await;
    let mut sealer = Function::start(&app, "sealer").await;
    sealer
        .invoke(json!({ "Records": [{ "body": json!({ "documentId": doc.id, "job": "seal" }).to_string() }] }))
        .await
        .unwrap();
    if let Ok(status) = fs::read_to_string(format!("/proc/{}/status", sealer.process.id().unwrap())) {
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        println!("peak memory {}", peak.trim());
        assert!(
            peak.trim_end_matches("kB").trim().parse::<u32>().unwrap() < 512 * 1024,
            "a quarter of what the template gives"
        );
    }
    others_agree(&Saved::new(doc.admin.download(&doc.at("sealed")).await), 1).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_sealed_copy_can_be_an_annex_and_is_made_anew_after_an_erasure() {
    let app = App::with().sealer().start().await;
    let company = app.company().await;
    let people = company.investors(1).await;
    let first = company.uploaded(rubrica::SAMPLE_PDF).await.asking(&people).await.completed().await;
    let (annex, plain) = (Saved::new(first.admin.download(&first.at("sealed")).await), Saved::new(rubrica::SAMPLE_PDF));
    let annexed =
        tool("qpdf", &[plain.path(), "--compress-streams=n", "--add-attachment", annex.path(), "--", "-"]).await;
    assert!(rubrica_seal::seals::of(&annexed).iter().any(|seal| !seal.intact));
    let doc = company.uploaded(&annexed).await.asking(&people).await.completed().await;
    let signer = async || {
        let sealed = doc.admin.download(&doc.at("sealed")).await;
        app.verify_offline(sealed, None).await.json(0)["document"]["signers"][0]["signerName"].take()
    };
    assert_eq!(signer().await, "Investor 1");
    doc.admin.act(&doc.parties[0].at("erase")).await.ok();
    app.settle().await;
    assert!(signer().await.is_null());
}

#[test]
fn a_table_of_objects_that_readers_would_rebuild_takes_no_seal() {
    let mut bytes = rubrica::SAMPLE_PDF.to_vec();
    let entries: Vec<_> = (0..bytes.len()).filter(|at| bytes[*at..].starts_with(b" 00000 n")).collect();
    // The last object's entry points at the first.
    bytes.copy_within(entries[0] - 10..entries[0], entries[entries.len() - 1] - 10);
    assert!(rubrica_seal::pdf::Pdf::open(&bytes).is_err());
}

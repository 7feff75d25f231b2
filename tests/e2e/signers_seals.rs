//! Seals on a PDF that the service never sees.

use std::{fs, sync::atomic::Ordering::Relaxed};

use alloy_signer::SignerSync;
use rubrica::SAMPLE_PDF;
use rubrica_evidence::{DocumentHash, jwk::Base64, sealing::seal_request, signature::SignatureBytes};
use rubrica_seal::{
    ots::Proof,
    pdf::{Contents, Pdf, differs_only_by_seals},
    pki::{Authority, Validation},
};
use rubrica_tests::{App, Calendar, Guest, Person, Saved, TimeStampAuthority, column, pades, read, rubrica, tool};
use serde_json::json;

/// `pdf` with an update that sets one object.
fn with_object(pdf: &[u8], id: u32, object: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(pdf);
    let last = |word| text.rsplit(word).next().unwrap().split_whitespace().next().unwrap();
    let body = [pdf, format!("{id} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat();
    let trailer = format!("trailer\n<</Size 901/Root {} 0 R/Prev {}>>", last("/Root"), last("startxref"));
    let table = format!("xref\n{id} 1\n{:010} 00000 n \n{trailer}\nstartxref\n{}\n%%EOF\n", pdf.len(), body.len());
    [body, table.into_bytes()].concat()
}

#[tokio::test(flavor = "multi_thread")]
async fn the_command_line_stacks_the_seals_of_several_signers() {
    let (tsa, calendar) = (TimeStampAuthority::start().await, Calendar::start().await);
    let app = App::with()
        .proxied()
        .setting("RUBRICA_TSA_URL", &tsa.url)
        .setting("RUBRICA_OTS_CALENDARS", &calendar.url)
        .start()
        .await;
    let company = app.company().await;
    let people = [company.member("João, CN=Outro", "INVESTOR").await, company.member("Bia", "INVESTOR").await];
    let doc = company
        .doc(&company.create(json!({ "documentHash": DocumentHash::of(SAMPLE_PDF) })).await.created())
        .asking(&people)
        .await;
    let (original, folder) = (Saved::new(SAMPLE_PDF), tempfile::tempdir().unwrap());
    let copies = [0, 1, 2].map(|index| folder.path().join(format!("{index}.pdf")).to_str().unwrap().to_owned());
    let links = [doc.parties[0].link().await, doc.parties[1].link().await];
    let sign = async |index: usize, more: &[&str]| {
        let link = app.address_of(&links[index]);
        let arguments = [&["sign", &link, "--file", original.path()], more].concat();
        rubrica(&[("RUBRICA_PRIVATE_KEY", &people[index].key_hex())], &arguments).await
    };
    for (index, more) in [
        (0, vec!["--seal", &copies[0]]),
        (1, vec!["--seal", &copies[1], "--onto", &copies[0]]),
        (1, vec!["--seal", &copies[2], "--onto", &copies[1], "--platform"]),
    ] {
        if more.contains(&"--platform") {
            tsa.down.store(true, Relaxed);
            assert!(sign(index, &more).await.stderr.contains("takes it up again"));
            tsa.down.store(false, Relaxed);
        }
        sign(index, &more).await.exits(0);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3, "nothing is left pending");
    assert!(app.aws.take_calls().iter().all(|call| call.service != "s3"), "the bytes never reach the service");

    let found = pades(&["check", &copies[2], app.ca().await.path(), &tsa.file("root.pem")]).await;
    assert_eq!(column(&found, "name"), json!(["João, CN=Outro", "Bia", "Rubrica"]));
    for fact in ["intact", "trusted", "laterChangesAllowed", "timeStamp"] {
        assert_eq!(column(&found, fact), json!([true, true, true]), "{fact}");
    }
    tool("qpdf", &["--check", &copies[2]]).await;
    let report = app.verify_offline(fs::read(&copies[2]).unwrap(), None).await.json(3);
    assert_eq!(
        column(&report["checks"], "result"),
        json!(["UNKNOWN", "PASS", "PASS", "PASS", "UNKNOWN"]),
        "no verdict claims the file, or a CA that nobody pinned"
    );
    for (ca, expected) in [(app.ca().await, "PASS"), (App::start().await.ca().await, "FAIL")] {
        let run = rubrica(&[], &["verify", &copies[2], "--json", "--ca", ca.path()]).await;
        assert_eq!(run.json(if expected == "PASS" { 3 } else { 1 })["checks"][4]["result"], expected);
    }

    // A copy to seal onto may have seals of this document, and no other change.
    let (sealed, page) = (fs::read(&copies[1]).unwrap(), b"<</Type/Pages/Kids[]/Count 0>>");
    assert!(differs_only_by_seals(SAMPLE_PDF, &sealed));
    let (prefix, _) = sealed.split_at(SAMPLE_PDF.len());
    for id in 1..=5 {
        assert!(!differs_only_by_seals(SAMPLE_PDF, &with_object(prefix, id, page)), "object {id}");
    }
    assert!(differs_only_by_seals(SAMPLE_PDF, &with_object(prefix, 900, page)), "nothing shows that object");
    let elsewhere = company.create(json!({ "documentHash": DocumentHash::of(SAMPLE_PDF) })).await.created();
    let elsewhere = company.doc(&elsewhere).asking(&people[..1]).await;
    let link = app.address_of(&elsewhere.parties[0].link().await);
    let output = format!("{}.other", copies[0]);
    let arguments = ["sign", &link, "--file", original.path(), "--seal", &output, "--onto", &copies[1]];
    let refused = rubrica(&[("RUBRICA_PRIVATE_KEY", &people[0].key_hex())], &arguments).await;
    assert!(refused.stderr.contains("another document") && elsewhere.count("SIGNED").await == 0, "{}", refused.stderr);
    assert_eq!(column(&report["seals"], "email"), json!([people[0].email, people[1].email, null]));
    assert_eq!(column(&report["seals"], "openTimestamps"), json!([true, true, true]));
    assert_eq!(column(&report["receipts"], "signerName"), json!(["João, CN=Outro", "Bia", "Bia"]));

    let hashes = [0, 1].map(|index| DocumentHash::of(&fs::read(&copies[index]).unwrap()));
    assert_eq!(column(&doc.fully_signed().await["signers"], "finalHash"), json!(hashes));
    assert_eq!(doc.verify().await["verdict"], "VALID");
    app.verify_offline(doc.evidence().await.to_string(), Some(SAMPLE_PDF)).await.exits(0);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_signer_by_mail_takes_a_failed_seal_up_again_and_gets_its_proof() {
    let (tsa, calendar) = (TimeStampAuthority::start().await, Calendar::start().await);
    let app = App::with().setting("RUBRICA_TSA_URL", &tsa.url).setting("RUBRICA_OTS_CALENDARS", &calendar.url);
    let app = app.start().await;
    let company = app.company().await;
    let doc = company.doc(&company.create(json!({ "documentHash": DocumentHash::of(SAMPLE_PDF) })).await.created());
    let (guest, original, folder) = (doc.guest("Rui").await, Saved::new(SAMPLE_PDF), tempfile::tempdir().unwrap());
    let [copy, proof] = ["copy.pdf", "proof.ots"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let (link, arguments) = (app.address_of(&guest.link), ["--file", original.path(), "--seal", &copy]);
    tsa.down.store(true, Relaxed);
    assert!(guest.run_sign(&arguments, |code| code + "\n").await.stderr.contains("takes it up again"));
    tsa.down.store(false, Relaxed);
    rubrica(&[], &[&["sign", &link][..], &arguments].concat()).await.exits(0);
    let sealed = fs::read(&copy).unwrap();
    assert_eq!(doc.status().await["signers"][0]["finalHash"], json!(DocumentHash::of(&sealed)));

    let event = doc.events().await.into_iter().find(|event| event.body.kind == "DOCUMENT_DIGEST_SEALED").unwrap();
    let digest: DocumentHash = read(&event.body.data["byteRangeDigest"]);
    company.run(&["evidence", &doc.id, "--ots", "--digest", &digest.to_string(), "-o", &proof]).await.exits(0);
    assert_eq!(Proof::read(&fs::read(&proof).unwrap()).unwrap().digest.0, digest.0);
}

#[tokio::test]
async fn nobody_signs_onto_a_copy_whose_pages_were_changed_under_a_true_seal() {
    let app = App::start().await;
    let company = app.company().await;
    let doc = company.doc(&company.create(json!({ "documentHash": DocumentHash::of(SAMPLE_PDF) })).await.created());
    let doc = doc.asking(&company.investors(1).await).await;
    let (guest, changed) = (doc.guest("Rui").await, with_object(SAMPLE_PDF, 4, b"<</Length 0>>stream\n\nendstream"));
    guest.sign().await;
    let published = async |kind| app.caller("").file(&format!("/.well-known/rubrica-ca.{kind}")).await.unwrap();
    let ca = Authority::read(&published("pem").await).unwrap().der().to_vec();
    let validation = &Validation { ca, crl: published("crl").await };
    let contents = Contents { name: "Rui", at: app.stack.clock.now(), pages: None, attachments: &[], validation };
    let prepared = Pdf::open(&changed).unwrap().prepare(&contents).unwrap();
    let answer = guest.post("seal", "seal", &json!({ "byteRangeDigest": prepared.digest })).await.ok();
    let onto = Saved::new([changed, prepared.with_cms(&read::<Base64>(&answer["cms"]).0).unwrap()].concat());

    let (party, original) = (&doc.parties[0], Saved::new(SAMPLE_PDF));
    let (link, output) = (app.address_of(&party.link().await), format!("{}.sealed", onto.path()));
    let arguments = ["sign", &link, "--file", original.path(), "--seal", &output, "--onto", onto.path()];
    let refused = rubrica(&[("RUBRICA_PRIVATE_KEY", &party.person.key_hex())], &arguments).await;
    assert!(refused.stderr.contains("other than seals") && doc.count("SIGNED").await == 1, "{}", refused.stderr);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_digest_is_sealed_once_and_a_failed_time_stamp_commits_nothing() {
    let tsa = TimeStampAuthority::start().await;
    let app = App::with().setting("RUBRICA_TSA_URL", &tsa.url).start().await;
    let doc = app.company().await.requested(1).await;
    let (guest, digest) = (doc.guest("Rui").await, json!({ "byteRangeDigest": DocumentHash::of(b"one") }));
    guest.post("seal", "seal", &digest).await.refused(422, "DOC_NOT_SIGNED");
    let document_hash = guest.sign().await["receipt"]["events"][0]["data"]["documentHash"].take();
    guest.caller().post(&guest.at("seal"), &digest).await.refused(401, "AUTH_SESSION_INVALID");
    tsa.down.store(true, Relaxed);
    guest.post("seal", "seal", &digest).await.refused(502, "SYS_TIME_STAMP_UNAVAILABLE");
    tsa.down.store(false, Relaxed);
    let (first, twin) = tokio::join!(guest.post("seal", "seal", &digest), guest.post("seal", "seal", &digest));
    let first = first.ok();
    assert_eq!((&first, doc.count("DIGEST_SEALED").await, &first["profile"]), (&twin.ok(), 1, &json!("PAdES-B-T")));
    guest
        .post("seal", "seal", &json!({ "byteRangeDigest": DocumentHash::of(b"two") }))
        .await
        .refused(409, "DOC_ALREADY_SEALED");

    let (final_hash, head) = (DocumentHash::of(b"file"), &first["auditHead"]);
    let said = json!({
        "format": "rubrica-final/1", "documentId": doc.id, "documentHash": document_hash,
        "signerId": guest.link.signer_id, "finalHash": final_hash, "auditHead": head,
    });
    let finalize = async |hash| {
        guest
            .post(
                "finalize",
                "finalize",
                &json!({ "finalHash": hash, "auditHead": head, "signature": guest.key.sign(&said) }),
            )
            .await
    };
    let mut early = said.clone();
    early["auditHead"] = json!(doc.events().await[2].head());
    let early =
        json!({ "finalHash": final_hash, "auditHead": early["auditHead"], "signature": guest.key.sign(&early) });
    assert_eq!(guest.post("finalize", "finalize", &early).await.body["error"]["details"]["reason"], "WRONG_AUDIT_HEAD");
    finalize(DocumentHash::of(b"other")).await.refused(422, "DOC_SIGNATURE_INVALID");
    finalize(final_hash).await.ok();
    finalize(final_hash).await.refused(409, "DOC_ALREADY_FINALIZED");

    let party = &doc.parties[0];
    party.sign().await.ok();
    let asked = seal_request(&app.stack.service.settings.domain, read(&json!(doc.id)), DocumentHash::of(b"one"));
    let by = |person: &Person| {
        let signature = SignatureBytes(person.key.sign_hash_sync(&asked).unwrap().as_bytes().to_vec());
        json!({ "byteRangeDigest": DocumentHash::of(b"one"), "signature": signature })
    };
    assert_eq!(party.signed_in().post(&party.at("seal"), &digest).await.invalid(), "signature required");
    party.signed_in().post(&party.at("seal"), &by(&Person::new(""))).await.refused(422, "DOC_SIGNATURE_INVALID");
    let sealed = party.signed_in().post(&party.at("seal"), &by(&party.person)).await.ok();
    let cms = rubrica_seal::pki::read(&read::<Base64>(&sealed["cms"]).0).unwrap();
    assert_eq!((&*cms.name, cms.email), ("Investor 1", None), "a sign-in does not show that the address is theirs");
    doc.fully_signed().await;
    let completion_mail = party.by_link().await;
    assert_eq!(completion_mail.post(&party.at("seal"), &by(&party.person)).await.ok()["cmsHash"], sealed["cmsHash"]);
    completion_mail.act(&party.at("decline")).await.refused(403, "AUTH_FORBIDDEN");
    doc.admin.act(&guest.at("erase")).await.ok();
    assert_eq!(app.dump().await.iter().filter(|item| item["cms"].is_string()).count(), 1);
    assert_eq!(doc.verify().await["verdict"], "VALID");
}

#[tokio::test]
async fn self_service_gets_the_organisations_seal_only_where_the_operator_allows_it() {
    for (allowed, status) in [("", 403), ("true", 200)] {
        let app = App::with()
            .setting("RUBRICA_SELF_SERVICE", "true")
            .setting("RUBRICA_SELF_SERVICE_PLATFORM_SEAL", allowed)
            .start()
            .await;
        let guest = Guest::self_served(&app).await;
        guest.sign().await;
        let digest = json!({ "byteRangeDigest": DocumentHash::of(b"one") });
        assert_eq!(guest.post("seal", "seal", &digest).await.ok()["profile"], "PAdES-B-B");
        assert_eq!(guest.post("platform-seal", "platform-seal", &digest).await.status, status);
    }
}

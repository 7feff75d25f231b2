//! OpenTimestamps, as the `ots` client reads it.

use std::{fs, sync::atomic::Ordering::Relaxed};

use rubrica_seal::ots::{Attestation, Proof};
use rubrica_tests::{App, Calendar, Saved, eventually, read, samples, tool, verifier};

async fn info(proof: &[u8]) -> String {
    String::from_utf8(tool(verifier("ots"), &["--no-cache", "info", Saved::new(proof).path()]).await).unwrap()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_root_is_deferred_while_calendars_are_down_and_upgraded_by_the_sweep() {
    let (calendar, lost) = (Calendar::start().await, Calendar::start().await);
    [&calendar, &lost].iter().for_each(|it| it.down.store(true, Relaxed));
    let app =
        App::with().sealer().setting("RUBRICA_OTS_CALENDARS", &format!("{},{}", lost.url, calendar.url)).start().await;
    let doc = app.company().await.requested(1).await.completed().await;
    doc.admin.get(&doc.at("proof.ots")).await.refused(404, "DOC_PROOF_NOT_FOUND");
    let sweep_until = async |wanted: fn(&Proof) -> bool| {
        let look = async || {
            app.advance(600).await;
            doc.admin.file(&doc.at("proof.ots")).await.filter(|file| wanted(&Proof::read(file).unwrap()))
        };
        info(&eventually("the proof", look).await).await
    };

    calendar.down.store(false, Relaxed);
    let (pending, root) =
        (sweep_until(|_| true).await, read::<String>(&doc.admin.get(&doc.path).await.ok()["evidenceRoot"]));
    assert!(
        pending.contains(&format!("File sha256 hash: {root}"))
            && pending.contains(&format!("PendingAttestation('{}')", calendar.url)),
        "{pending}"
    );
    calendar.mined.store(true, Relaxed);
    assert!(
        sweep_until(|proof| proof.bitcoin_height().is_some()).await.contains("BitcoinBlockHeaderAttestation(900000)")
    );
    let state = doc.admin.get(&doc.at("sealed")).await.ok()["openTimestamps"].take();
    assert_eq!(state, serde_json::json!({ "status": "CONFIRMED", "bitcoinHeight": 900_000 }));
    assert!(app.dump().await.iter().all(|item| !read::<String>(&item["sk"]).starts_with("JOB#")));
}

#[tokio::test]
async fn every_sample_proof_reads_as_the_client_reads_it() {
    for path in samples("ots").unwrap_or_default().iter().filter(|path| path.extension().is_some_and(|it| it == "ots"))
    {
        let bytes = fs::read(path).unwrap();
        let (proof, theirs) = (Proof::read(&bytes).unwrap(), info(&bytes).await);
        assert_eq!(
            (proof.digest, proof.to_bytes()),
            (rubrica_seal::sha256([&fs::read(path.with_extension("")).unwrap()[..]]), bytes)
        );
        assert_eq!(proof.attestations().len(), theirs.matches("verify ").count(), "{path:?}");
        for attestation in proof.attestations() {
            assert!(theirs.contains(&match attestation {
                Attestation::Pending { calendar, .. } => format!("PendingAttestation('{calendar}')"),
                Attestation::Bitcoin { height } => format!("BitcoinBlockHeaderAttestation({height})"),
                Attestation::Unknown => "UnknownAttestation".into(),
            }));
        }
    }
}

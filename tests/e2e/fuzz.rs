//! Feeds our own parsers with mutations of real files. `RUBRICA_FUZZ_SECONDS` gives each that long, with a new seed,
//! in place of a few fixed rounds.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::Instant,
};

use rand::{Rng, SeedableRng, rngs::StdRng, seq::IndexedRandom};
use rubrica::SAMPLE_PDF;
use rubrica_evidence::{
    Timestamp,
    canonical::Digest,
    file::EvidenceFile,
    json,
    report::{CheckName, Outcome},
    signature::{Proof, SignatureBytes},
    signer_receipt::SignerReceipt,
};
use rubrica_seal::{
    ots,
    pdf::{self, Contents, Pdf},
    pki::{self, Authority, Validation, timestamp::Query},
    seals,
};
use rubrica_tests::{App, Calendar, TimeStampAuthority, eventually, read, samples};
use serde_json::{Value, json};

use crate::tampering::{changed, leaves, rehash};

const ROUNDS: u64 = 150;
const TOKENS: &[&[u8]] = &[
    b"0",
    b"-1",
    b"4294967295",
    b"9223372036854775807",
    b"18446744073709551615",
    b"1e999",
    b"\xff\xff\xff\xff\xff\xff\xff\xff\xff\x7f",
    b"\x30\x80",
    b"\x84\xff\xff\xff\xff",
    b"[",
    b"<<",
    b"null",
    b" 1 0 R",
    b"/Kids",
    b"/Prev 9",
    b"/ByteRange [",
    b"\\ud800",
    b"\"",
];

fn mutated_bytes(random: &mut StdRng, seed: &[u8]) -> Vec<u8> {
    let mut bytes = seed.to_vec();
    for _ in 0..random.random_range(1..=3) {
        // Much of a PDF is streams and padding, and its structure is in its numbers.
        let (at, token) = (random.random_range(0..=bytes.len()), *TOKENS.choose(random).unwrap());
        let number = bytes[at..].windows(2).position(|it| it[0] == b' ' && it[1].is_ascii_digit());
        let at = number.filter(|_| random.random()).map_or(at, |offset| at + offset + 1);
        let end = bytes.len().min(at + random.random_range(1..24));
        match random.random_range(0..9) {
            0..=2 => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte ^= 1 << random.random_range(0..8)),
            3 => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte = random.random()),
            4 => bytes[at..].iter_mut().zip(token).for_each(|(byte, new)| *byte = *new),
            5 => drop(bytes.splice(at..at, token.to_vec())),
            6 => drop(bytes.drain(at..end)),
            7 => drop(bytes.splice(at..at, bytes[at..end].repeat(random.random_range(1..300)))),
            _ => bytes.truncate(end),
        }
    }
    bytes
}

/// Mostly keeps the syntax and the chain of hashes, so that the rules behind them are reached.
fn mutated_json(random: &mut StdRng, seed: &[u8]) -> Vec<u8> {
    if random.random_ratio(1, 5) {
        return mutated_bytes(random, seed);
    }
    let mut value: Value = serde_json::from_slice(seed).unwrap();
    for _ in 0..random.random_range(1..=2) {
        let places = leaves(&value);
        let [leaf, other] = [(); 2].map(|()| &**places.choose(random).unwrap());
        let parent = leaf.rsplit_once('/').map_or(leaf, |(parent, _)| parent);
        let odd = [json!(null), json!(0), json!(u32::MAX), json!((1u64 << 53) - 1), json!(""), json!("0x"), json!([])];
        let odd =
            [&odd[..], &[json!("9999-12-31T23:59:59Z"), json!("0000-01-01T00:00:00Z"), json!("é".repeat(33))]].concat();
        let has_text = value.pointer(leaf).is_some_and(|it| it != "");
        match (random.random_range(0..6), value.get_mut("events").and_then(Value::as_array_mut)) {
            (0, Some(events)) if events.len() > 1 => {
                let event = events.remove(random.random_range(0..events.len()));
                for _ in 0..random.random_range(0..3) {
                    events.insert(random.random_range(0..=events.len()), event.clone());
                }
            }
            (1, _) if has_text => value = changed(&value, leaf),
            (2, _) => *value.pointer_mut(leaf).unwrap() = value.pointer(other).unwrap().clone(),
            (3, _) => *value.pointer_mut(parent).unwrap() = odd.choose(random).unwrap().clone(),
            _ => *value.pointer_mut(leaf).unwrap() = odd.choose(random).unwrap().clone(),
        }
    }
    let whole = |events: &&mut Vec<Value>| events.iter().all(|it| it["commitments"].is_object());
    if let Some(events) = value.get_mut("events").and_then(Value::as_array_mut).filter(whole) {
        rehash(events);
    }
    value.to_string().into_bytes()
}

/// `parse` gets a mutation and its seed, and says whether the parser took it.
fn fuzz(
    name: &str,
    seeds: &[Vec<u8>],
    mutate: fn(&mut StdRng, &[u8]) -> Vec<u8>,
    parse: impl Fn(&[u8], &[u8]) -> bool,
) {
    let seconds = std::env::var("RUBRICA_FUZZ_SECONDS").ok().map(|it| it.parse::<u64>().unwrap());
    let (mut random, started) = (StdRng::seed_from_u64(seconds.map_or(1, |_| rand::random())), Instant::now());
    let (mut rounds, mut taken, mut slowest) = (0, 0, std::time::Duration::ZERO);
    while seconds.map_or(rounds < ROUNDS, |seconds| started.elapsed().as_secs() < seconds) {
        let seed = seeds.choose(&mut random).unwrap();
        let (input, began) = (mutate(&mut random, seed), Instant::now());
        let Ok(took) = catch_unwind(AssertUnwindSafe(|| parse(&input, seed))) else {
            let kept = format!("{}/fuzz-{name}", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&kept, input).unwrap();
            panic!("{name} failed on the input in {kept}");
        };
        (rounds, taken, slowest) = (rounds + 1, taken + u64::from(took), slowest.max(began.elapsed()));
    }
    println!("{name}: {rounds} inputs, {taken} parsed, the slowest in {slowest:?}");
    assert!(0 < taken && taken < rounds, "{name}: the mutations are too rough or too gentle");
}

#[tokio::test(flavor = "multi_thread")]
async fn no_mutation_of_a_real_file_makes_a_parser_panic_or_pass_it() {
    let (tsa, calendar) = (TimeStampAuthority::start().await, Calendar::start().await);
    let app = App::with().sealer().setting("RUBRICA_TSA_URL", &tsa.url).setting("RUBRICA_OTS_CALENDARS", &calendar.url);
    let app = app.start().await;
    let company = app.company().await;
    let doc = company.uploaded(SAMPLE_PDF).await.asking(&company.investors(1).await).await;
    let by_code = doc.guest("Rui").await.sign().await["receipt"].take();
    let doc = doc.completed().await;
    let receipts = [by_code, doc.admin.get(&doc.parties[0].at("receipt")).await.ok()];
    let round = company.doc(&company.create(json!({ "kind": "ACKNOWLEDGEMENT" })).await.created());
    app.signed_in(&company.founder.subject).act(&round.at("acknowledgements")).await.created();
    round.admin.act(&round.at("close")).await.ok();
    let (sealed, ca) = (doc.admin.download(&doc.at("sealed")).await, std::fs::read(app.ca().await.path()).unwrap());
    let frozen = std::fs::read("fixtures/format-1/evidence.json").unwrap();
    let evidence =
        [doc.admin.download(&doc.at("evidence")).await, round.admin.download(&round.at("evidence")).await, frozen];
    let others = |folder| samples(folder).unwrap_or_default().into_iter().map(|path| std::fs::read(path).unwrap());
    let stamp = eventually("the proof", async || doc.admin.file(&doc.at("proof.ots")).await).await;
    let query = Query::new(Digest::of_bytes("a"));
    let answer = rubrica::client::http().post(&tsa.url).body(query.der().unwrap()).send().await.unwrap();
    let token = answer.bytes().await.unwrap().to_vec();
    drop(app);

    fuzz("evidence", &evidence, mutated_json, |input, seed| {
        let Ok(file) = EvidenceFile::parse(input) else { return false };
        let signed =
            file.inspect().checks().iter().any(|it| (it.name, it.result) == (CheckName::Manifest, Outcome::Pass));
        // Its signature may be spelt in another way.
        let [input, seed] = [input, seed].map(|bytes| json::parse(bytes).unwrap());
        assert!(!signed || ["events", "keys"].iter().all(|part| input[part] == seed[part]));
        true
    });

    let proofs = receipts.iter().map(|it| &it["events"].as_array().unwrap().last().unwrap()["data"]["proof"]);
    let (domain, wallet) = (read(&receipts[1]["events"][0]["data"]["domain"]), rubrica_tests::Person::new("").wallet);
    let signed: Vec<_> = receipts.iter().chain(proofs).map(|it| it.to_string().into_bytes()).collect();
    fuzz("signatures", &signed, mutated_json, |input, _| {
        let proof = serde_json::from_slice::<Proof>(input).map(|proof| {
            proof.signed().and_then(|(signature, _)| SignatureBytes::recover(signature, &Digest::of_bytes(input).0));
            proof.check(&domain, wallet)
        });
        proof.is_ok() | serde_json::from_slice::<SignerReceipt>(input).map(|receipt| receipt.check()).is_ok()
    });

    let pdfs: Vec<_> =
        others("pdf").filter(|it| it.len() < 40_000).chain([SAMPLE_PDF.to_vec(), sealed.clone()]).collect();
    let validation = Validation { ca: Vec::new(), crl: Vec::new() };
    let attachments = [pdf::Attachment { name: "a.json", content_type: "application/json", bytes: b"{}" }];
    let contents =
        Contents { name: "A", at: Timestamp::now(), pages: None, attachments: &attachments, validation: &validation };
    fuzz("pdf", &pdfs, mutated_bytes, |input, seed| {
        let covered = seals::of(input).last().is_some_and(|seal| seal.intact && seal.end == input.len());
        // Only the CMS is outside what a seal covers.
        let same = |mark: &[u8]| input.len() == seed.len() && input.ends_with(mark) && input.starts_with(SAMPLE_PDF);
        assert!(!covered || same(&seed[seed.len() - 100..]));
        let Ok(prepared) = Pdf::open(input).and_then(|pdf| pdf.prepare(&contents)) else { return false };
        let whole = [input, &prepared.with_cms(&[]).unwrap()].concat();
        assert_eq!(Pdf::open(&whole).err(), None, "what we write, we read");
        true
    });

    let digits = &sealed[sealed.windows(11).rposition(|it| it == b"/Contents <").unwrap() + 11..];
    let cms = alloy_primitives::hex::decode(&digits[..16 * 1024]).unwrap();
    let original = pki::read(&cms).unwrap();
    fuzz("certificates", &[cms, token, Authority::read(&ca).unwrap().der().to_vec()], mutated_bytes, |input, _| {
        let signed = pki::read(input);
        if let Some(signed) = signed.as_ref().filter(|signed| signed.authority == original.authority) {
            assert_eq!((signed.digest, &signed.name), (original.digest, &original.name));
        }
        signed.is_some() | query.token(input).is_ok() | Authority::read(input).is_ok()
    });

    let stamps: Vec<_> = others("ots").filter(|it| ots::Proof::read(it).is_ok()).chain([stamp]).collect();
    fuzz("time-stamp-proofs", &stamps, mutated_bytes, |input, _| {
        let Ok(proof) = ots::Proof::read(input) else { return false };
        assert_eq!(ots::Proof::read(&proof.to_bytes()).unwrap().attestations().len(), proof.attestations().len());
        true
    });
}

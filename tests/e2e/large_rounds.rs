//! Rounds that are long, or that change while they are read.

use std::time::Duration;

use futures::{StreamExt, stream};
use rubrica::local::Worker;
use rubrica_domain::{
    directory::{Member, MemberRole, Profile},
    rules,
};
use rubrica_evidence::{UserId, fact::ExpectedReader};
use rubrica_tests::{App, DAY, Doc, Fault, Person, Seen, column, read};
use serde_json::{Value, json};
use tokio::sync::mpsc;

use crate::rounds::{acknowledge, closed, expect, round};

/// Adds acknowledgements by the rules, 40 to a transaction, and gives them their receipts as `dispatch` does.
async fn crowd(doc: &Doc<'_>, count: usize) {
    let service = &doc.app.stack.service;
    let mut document = service.table.document(doc.id.parse().unwrap()).await.unwrap().unwrap();
    for batch in (0..count).collect::<Vec<_>>().chunks(40) {
        let (version, mut signers, mut events) = (document.version + 1, Vec::new(), Vec::new());
        for number in batch {
            let (name, email) = (format!("Funcionária {number} da Conceição"), format!("staff.{number}@example.com"));
            let profile =
                Profile { name, email, role: MemberRole::Employee, subject: None, wallet_address: None, locale: None };
            let member = Member::new(document.company_id, UserId::random(), profile, service.now());
            let origin = rules::Origin { ip: Some("203.0.113.7".into()), user_agent: Some("Mozilla/5.0 ".repeat(10)) };
            let change = rules::acknowledge(&document, &member, None, origin, service.now()).unwrap();
            signers.extend(change.signers);
            events.extend(change.events);
            document = change.document;
        }
        document.version = version;
        service.table.save(&rubrica_domain::Change { document: document.clone(), signers, events }).await.unwrap();
    }
    let due = service.table.due(service.now() + Duration::from_secs(3600), None).await.unwrap();
    stream::iter(&due)
        .for_each_concurrent(4, async |due| rubrica_functions::sweep::take_up(service, due).await.unwrap())
        .await;
}

/// `RUBRICA_ROUND_SIZE=10000` runs it at full size, which takes minutes on the emulator.
#[tokio::test(flavor = "multi_thread")]
async fn an_acknowledgement_costs_the_same_in_a_large_round_whose_evidence_verifies() {
    let size = std::env::var("RUBRICA_ROUND_SIZE").map_or(1300, |size| size.parse().unwrap());
    let app = App::with().proxied().workers(&[]).start().await;
    let company = app.company().await;
    let (doc, people, mut costs) = (round(&company).await, company.investors(2).await, Vec::new());
    for (person, before) in people.iter().zip([9, size - 11]) {
        crowd(&doc, before).await;
        app.aws.take_calls();
        acknowledge(&doc, person).await.created();
        let calls = app.aws.take_calls();
        let mut operations: Vec<_> = calls.iter().map(|call| call.operation.clone()).collect();
        operations.sort();
        costs.push((operations, calls.iter().map(|call| call.body.len()).sum::<usize>()));
    }
    assert_eq!(costs[0].0, costs[1].0);
    assert!(!costs[1].0.contains(&"Query".to_owned()) && costs[0].1.abs_diff(costs[1].1) < 100, "{costs:?}");

    let _workers = app.other_workers(&[Worker::Dispatch, Worker::Anchor]).await;
    closed(&doc).await;
    let (mut listed, mut cursor) = (0, Some(String::new()));
    while let Some(from) = cursor {
        let page = doc.admin.get(&doc.at(&format!("acknowledgements?limit=100&cursor={from}"))).await.body;
        (listed, cursor) = (listed + page["data"].as_array().unwrap().len(), read(&page["meta"]["nextCursor"]));
    }
    app.aws.take_calls();
    let evidence = doc.admin.download(&doc.at("evidence")).await;
    let calls = app.aws.take_calls();
    let pages = calls.iter().filter(|call| call.operation == "Query" && call.body.contains("EVENT#")).count();
    assert!((1..=size.div_ceil(500)).contains(&pages), "{pages} pages");
    assert!(!calls.iter().any(|call| call.body.contains("SIGNER#")), "evidence is made of events alone");
    println!("{size} acknowledgements: {} bytes of evidence; each costs {:?}", evidence.len(), costs[1]);
    let report = app.verify_offline(evidence, Some(b"policy")).await.json(0);
    assert_eq!((listed, report["document"]["signers"].as_array().unwrap().len()), (size, size));
}

/// Whether the call begins to read all of a document's items that have this prefix.
fn reads_all(call: &Seen, prefix: &str) -> bool {
    let query: Value = serde_json::from_str(&call.body).unwrap_or_default();
    query["ExpressionAttributeValues"][":from"]["S"] == prefix && query["ExclusiveStartKey"].is_null()
}

/// Runs `work`, and makes `change` while the first `chosen` call is held up. Tells whether there was another such call.
async fn held_up<T>(
    app: &App,
    mut chosen: impl FnMut(&Seen) -> bool + Send + 'static,
    work: impl Future<Output = T>,
    change: impl Future,
) -> (T, bool) {
    let (began, mut beginnings) = mpsc::unbounded_channel();
    app.aws.rule(move |call| match chosen(call) && began.send(()).is_ok() {
        true => Fault::Slow(Duration::from_millis(700)),
        false => Fault::None,
    });
    let (result, _) = tokio::join!(work, async {
        beginnings.recv().await;
        change.await
    });
    app.aws.heal();
    (result, !beginnings.is_empty())
}

/// Makes `change` while `work` reads all items with `prefix`. It may not start over: in a large round, the next try
/// would meet the next change.
async fn interrupted<T>(app: &App, prefix: &'static str, work: impl Future<Output = T>, change: impl Future) -> T {
    let (result, again) = held_up(app, |call| reads_all(call, prefix), work, change).await;
    assert!(!again, "all of {prefix} was read again");
    result
}

#[tokio::test]
async fn a_round_that_changes_meanwhile_is_read_once_and_verifies() {
    let app = App::with().proxied().start().await;
    let company = app.company().await;
    let (doc, people) = (round(&company).await, company.investors(6).await);
    expect(&doc, &people[..5]).await;
    let acknowledges = async |person| drop(acknowledge(&doc, person).await.created());
    acknowledges(&people[0]).await;

    let evidence = interrupted(&app, "EVENT#", doc.evidence(), acknowledges(&people[1])).await;
    let report = app.verify_offline(evidence.to_string(), Some(b"policy")).await.json(3);
    let results = column(&report["checks"], "result");
    assert!(results.as_array().unwrap().iter().all(|it| it == "PASS" || it == "SKIPPED"), "{}", report["checks"]);
    let path = doc.at("audit");
    let audit = interrupted(&app, "EVENT#", doc.admin.get(&path), acknowledges(&people[2])).await;
    assert_eq!(audit.body["meta"]["chain"]["valid"], true);

    let id_of = |person: &Person| ExpectedReader::of(doc.id.parse().unwrap(), person.user_id).id;
    let changes = async {
        acknowledges(&people[3]).await;
        doc.admin.delete(&doc.at(&format!("signers/{}", id_of(&people[4])))).await.ok();
        expect(&doc, &people[5..]).await;
    };
    let verified = interrupted(&app, "EVENT#", doc.verify(), changes).await;
    assert_eq!(verified["allSignaturesValid"], true, "{verified}");
    // An erasure reads all events itself, so here it is the readers that are held up.
    let erasure = async { drop(doc.admin.act(&doc.at(&format!("signers/{}/erase", id_of(&people[0])))).await.ok()) };
    let verified = interrupted(&app, "SIGNER#", doc.verify(), erasure).await;
    assert_eq!(verified["allSignaturesValid"], true, "{verified}");
}

#[tokio::test]
async fn readers_are_reminded_while_others_acknowledge() {
    let app = App::with().proxied().start().await;
    let company = app.company().await;
    let (doc, people) = (round(&company).await, company.investors(3).await);
    expect(&doc, &people).await;
    app.settle().await;
    let (path, acknowledges) = (doc.at("remind"), async |person| drop(acknowledge(&doc, person).await.created()));
    interrupted(&app, "SIGNER#", doc.admin.act(&path), acknowledges(&people[0])).await.ok();
    app.settle().await;
    interrupted(&app, "SIGNER#", app.advance(7 * DAY), acknowledges(&people[1])).await;
    for (person, mails) in people.iter().zip(1..) {
        assert_eq!(app.subjects(&person.email).await.len(), mails, "asked, reminded by hand, and a week later");
    }
}

#[tokio::test]
async fn a_reader_who_is_added_while_the_reminders_end_is_still_reminded() {
    let app = App::with().proxied().start().await;
    let company = app.company().await;
    let (doc, people) = (round(&company).await, company.investors(2).await);
    expect(&doc, &people[..1]).await;
    acknowledge(&doc, &people[0]).await.created();
    app.settle().await;
    let mut first = true;
    let first_write = move |call: &Seen| call.operation == "TransactWriteItems" && std::mem::take(&mut first);
    held_up(&app, first_write, app.advance(7 * DAY), expect(&doc, &people[1..])).await;
    app.settle().await;
    let before = app.subjects(&people[1].email).await.len();
    app.advance(8 * DAY).await;
    assert_eq!(app.subjects(&people[1].email).await.len(), before + 1);
}

#[tokio::test]
async fn a_part_of_the_audit_export_ends_before_it_holds_too_many_events() {
    let app = App::with().workers(&[]).start().await;
    let (company, mut newest_first) = (app.company().await, Vec::new());
    for events in [1, 20_001, 1, 12_000, 12_000] {
        let doc = round(&company).await;
        let mut item = app.dump().await.into_iter().find(|item| item["id"] == doc.id).unwrap();
        item["head"]["seq"] = json!(events);
        app.put_item(&item).await;
        newest_first.insert(0, doc.id);
    }
    let (mut parts, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(from) = cursor {
        let part = company.admin.get(&company.at(&format!("audit/export?cursor={from}"))).await.ok();
        let export: Value = serde_json::from_slice(&rubrica::client::download(&part).await.unwrap()).unwrap();
        parts.push(read::<Vec<String>>(&column(&export["events"], "documentId")));
        cursor = read(&part["nextCursor"]);
    }
    assert_eq!(parts, [&newest_first[..1], &newest_first[1..3], &newest_first[3..4], &newest_first[4..]]);
}

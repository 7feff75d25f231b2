//! Every route against every kind of caller. The routes come from the table of routes, so a new one fails here until
//! it is given its row.

use reqwest::Method;
use rubrica::local::OPERATOR;
use rubrica_functions::api::route_table;
use rubrica_tests::{App, read};
use serde_json::json;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Who {
    Nobody,
    Operator,
    OtherCompanysAdmin,
    OtherCompanysKey,
    Admin,
    AdminKey,
    Legal,
    Finance,
    FinanceKey,
    UninvolvedEmployee,
    Signer,
    SignersLink,
    SignersReadLink,
    CoSigner,
    CoSignersLink,
    OtherDocumentsLink,
}

use Who::*;

const ADMINS: &[Who] = &[Admin, AdminKey];
const MANAGERS: &[Who] = &[Admin, AdminKey, Legal];
const READERS: &[Who] = &[Admin, AdminKey, Legal, Finance, FinanceKey];
const PARTIES: &[Who] = &[Signer, SignersLink, SignersReadLink, CoSigner, CoSignersLink];
const MEMBERS_BELOW: &[Who] = &[UninvolvedEmployee, Signer, CoSigner];
const OUTSIDERS: &[Who] = &[Operator, OtherCompanysAdmin, OtherCompanysKey];

fn admitted(operation: &str, who: Who) -> bool {
    let groups: &[&[Who]] = match operation {
        "look_up" | "service_keys" | "openapi" | "health" | "features" => return true,
        "create_envelope" | "get_envelope" | "take_envelope" => return true,
        "create_company" => &[&[Operator]],
        "get_me" | "claim_identity" => &[&[Operator, OtherCompanysAdmin, Admin, Legal, Finance], MEMBERS_BELOW],
        "put_member" | "get_member" | "delete_member" | "list_members" | "erase_member" | "erase_signer" => &[ADMINS],
        "create_api_key" | "list_api_keys" | "delete_api_key" => &[ADMINS],
        "create_document" | "edit_document" | "confirm_upload" | "cancel_document" | "list_signatories" => &[MANAGERS],
        "request_signers" | "resend_request" | "remove_signer" | "remind_signer" | "remind_all" => &[MANAGERS],
        "get_audit" | "export_audit" => &[READERS],
        "list_documents" => &[READERS, MEMBERS_BELOW],
        "get_document" | "download_document" | "signature_status" | "verify_document" | "get_evidence" => {
            &[READERS, PARTIES]
        }
        "typed_data" | "sign" | "decline" => &[&[Signer, SignersLink]],
        "bind_session" | "send_code" | "verify_code" | "get_payload" | "sign_payload" | "passkey_options"
        | "enrol_passkey" => &[&[Signer, SignersLink]],
        "seal_digest" | "platform_seal" | "finalize" => &[&[Signer, SignersLink]],
        "get_sealed" | "get_ots_proof" => &[READERS, PARTIES],
        "ca_certificate" | "ca_fingerprint" | "ca_trust_file" | "ca_revocations" => return true,
        "get_receipt" => &[READERS, &[Signer, SignersLink, SignersReadLink]],
        "import_members" => &[ADMINS],
        "read_signatories" | "expect_readers" | "close_round" => &[MANAGERS],
        "list_acknowledgements" | "export_acknowledgements" => &[READERS],
        // On this document, which is no round, only those who can see it at all.
        "acknowledge" | "own_acknowledgement" => &[&[Admin, Legal, Finance, Signer, CoSigner]],
        "sign_intent" | "stop_intent" => &[&[Signer, SignersLink]],
        "wallet_standing" | "report_state" | "relay_report" => return true,
        // They need an identity token besides, which no caller here has.
        "create_attestation" | "register_address" | "create_slash" => &[],
        "create_webhook" | "list_webhooks" | "put_webhook" | "delete_webhook" | "rotate_webhook_secret" => &[ADMINS],
        "list_deliveries" | "redeliver" => &[ADMINS],
        "mcp" => &[&[AdminKey, FinanceKey, OtherCompanysKey]],
        "mcp_stream" => &[],
        new => panic!("say who may call {new}"),
    };
    groups.concat().contains(&who)
}

/// What a caller who is not admitted is told: nothing about what they may not know of.
fn refusal(path: &str, operation: &str, who: Who) -> &'static str {
    let signers_own = admitted(operation, SignersLink) && !admitted(operation, CoSignersLink);
    match who {
        _ if operation == "mcp_stream" => "SYS_METHOD_NOT_ALLOWED",
        Nobody => "AUTH_INVALID_TOKEN",
        _ if path.contains("{documentId}") => match who {
            _ if OUTSIDERS.contains(&who) || who == UninvolvedEmployee || who == OtherDocumentsLink => "DOC_NOT_FOUND",
            _ if signers_own && who != SignersReadLink => "DOC_NOT_YOUR_SIGNATURE",
            _ => "AUTH_FORBIDDEN",
        },
        _ if path.contains("{companyId}") && OUTSIDERS.contains(&who) => "COMPANY_NOT_FOUND",
        _ => "AUTH_FORBIDDEN",
    }
}

#[tokio::test]
async fn every_route_admits_exactly_its_callers() {
    let app =
        App::with().setting("RUBRICA_PUBLIC_RATE_LIMIT", "0").setting("RUBRICA_SELF_SERVICE", "true").start().await;
    let (company, other) = (app.company().await, app.company().await);
    let as_role = async |role| app.signed_in(&company.member("Member", role).await.subject);
    let finance_key =
        company.admin.post(&company.at("api-keys"), &json!({ "name": "K", "role": "FINANCE" })).await.created();
    let doc = company.requested(2).await;
    let (signer, co_signer) = (&doc.parties[0], &doc.parties[1]);
    let elsewhere = company.document().await.asking(std::slice::from_ref(&signer.person)).await;
    let read_link = {
        let (service, id) = (&app.stack.service, doc.id.parse().unwrap());
        let (document, record) = (
            service.table.document(id).await.unwrap(),
            service.table.signer(id, signer.id.parse().unwrap()).await.unwrap(),
        );
        let record = record.unwrap();
        service.gate.links.issue(
            &document.unwrap(),
            &record,
            rubrica_http::credentials::Purpose::Read,
            record.expires_at,
        )
    };
    let callers = [
        (Nobody, app.caller("")),
        (Operator, app.signed_in(OPERATOR)),
        (OtherCompanysAdmin, app.signed_in(&other.founder.subject)),
        (OtherCompanysKey, other.admin.clone()),
        (Admin, app.signed_in(&company.founder.subject)),
        (AdminKey, company.admin.clone()),
        (Legal, as_role("LEGAL").await),
        (Finance, as_role("FINANCE").await),
        (FinanceKey, app.caller(finance_key["key"].as_str().unwrap())),
        (UninvolvedEmployee, as_role("EMPLOYEE").await),
        (Signer, signer.signed_in()),
        (SignersLink, signer.by_link().await),
        (SignersReadLink, app.caller(&read_link)),
        (CoSigner, co_signer.signed_in()),
        (CoSignersLink, co_signer.by_link().await),
        (OtherDocumentsLink, elsewhere.parties[0].by_link().await),
    ];
    let (spare, spare_key) = (
        company.member("Spare", "EMPLOYEE").await,
        company.admin.post(&company.at("api-keys"), &json!({ "name": "K", "role": "LEGAL" })).await,
    );
    let spare_key: String = read(&spare_key.created()["id"]);

    // Refusals first, since they change nothing. Then those who are admitted, the steps that end links last.
    let mut calls: Vec<_> =
        route_table().into_iter().flat_map(|route| callers.iter().map(move |caller| (route.clone(), caller))).collect();
    let ends_links =
        |operation: &str| ["resend_request", "remove_signer", "erase_signer", "cancel_document"].contains(&operation);
    calls.sort_by_key(|(route, (who, _))| {
        (admitted(&route.operation, *who), route.method != "GET", ends_links(&route.operation))
    });
    for (route, (who, caller)) in calls {
        let ids = [
            ("{documentId}", &doc.id),
            ("{signerId}", &signer.id),
            ("{userId}", &spare.user_id.to_string()),
            ("{keyId}", &spare_key),
            ("{envelopeId}", &spare_key),
            ("{webhookId}", &spare_key),
            ("{deliveryId}", &spare_key),
            ("{walletAddress}", &spare.wallet.to_string()),
        ];
        let path =
            ids.iter().fold(route.path.replace("/api/v1/companies/{companyId}", &company.path), |path, (name, id)| {
                path.replace(name, id)
            });
        let answer = caller.send(Method::from_bytes(route.method.as_bytes()).unwrap(), &path, Vec::new()).await;
        let call = format!("{who:?} on {}: {}", route.operation, answer.body);
        if admitted(&route.operation, *who) {
            let turned_away =
                [401, 403].contains(&answer.status) || ["DOC_NOT_FOUND", "COMPANY_NOT_FOUND"].contains(&answer.code());
            assert!(answer.status < 500 && !turned_away && !answer.code().starts_with("SYS"), "{call}");
        } else {
            assert_eq!(answer.code(), refusal(&route.path, &route.operation, *who), "{call}");
        }
    }
}

#[tokio::test]
async fn a_signer_sees_the_others_names_and_not_their_addresses_or_reasons() {
    let app = App::start().await;
    let doc = app.company().await.requested(2).await;
    let (me, other) = (&doc.parties[0], &doc.parties[1]);
    other
        .signed_in()
        .with("user-agent", "Private Browser")
        .post(&other.at("decline"), &json!({ "reason": "Private reason" }))
        .await
        .ok();
    for caller in [me.signed_in(), me.by_link().await] {
        let mut seen = String::from_utf8(caller.download(&doc.at("evidence")).await).unwrap();
        for route in ["signers", "verify"] {
            seen += &caller.get(&doc.at(route)).await.body.to_string();
        }
        assert!(seen.contains(&other.person.name) && seen.contains(&me.person.email));
        assert!(!seen.contains(&other.person.email) && !seen.contains("Private") && !seen.contains("127.0.0.1"));
    }
    let whole = doc.evidence().await.to_string();
    assert!(
        [&other.person.email, "Private Browser", "Private reason", "127.0.0.1"]
            .iter()
            .all(|value| whole.contains(*value))
    );
}

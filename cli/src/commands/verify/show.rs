//! What a verification found, for people and for scripts.

use rubrica_chain::standing::Standings;
use rubrica_evidence::{
    Timestamp,
    fact::WalletBinding,
    history::{History, Party, PartyState},
    inspect::Inspection,
    report::Verdict,
    signature::Proof,
};
use serde_json::{Value, json};

use crate::output::{self, say, text};

/// From the events alone. The file's summary is never shown.
pub(super) fn describe(
    history: &History,
    inspection: &Inspection,
    anchored_at: Option<Timestamp>,
    standings: &Standings,
) -> Value {
    let signer = |party: &Party| {
        let (status, signed_at, binding) = match &party.state {
            PartyState::Signed { at, wallet_binding, .. } => ("SIGNED", Some(at), Some(wallet_binding)),
            PartyState::Declined { .. } => ("DECLINED", None, None),
            PartyState::Pending | PartyState::Removed => ("PENDING", None, None),
        };
        json!({
            "id": party.invitee.id,
            "signerName": party.name,
            "role": party.invitee.role,
            "method": party.invitee.method,
            "status": status,
            "signedAt": signed_at,
            "proof": party.proof().map(Proof::kind),
            "proves": party.proof().map(|proof| proof.kind().proves()),
            "order": party.invitee.order,
            "standing": party.proof().and(standings.get(&party.invitee.wallet_address)),
            "finalHash": party.final_file.as_ref().map(|file| file.final_hash),
            "addressReplaced": party.address_replaced,
            "walletAddress": party.invitee.wallet_address.known(),
            "walletBinding": binding.filter(|it| **it != WalletBinding::None),
            "walletReplaced": party.wallet_replaced,
            "result": inspection.signatures.get(&party.invitee.id),
        })
    };
    json!({
        "id": history.document_id,
        "kind": history.origin.kind,
        "selfService": history.origin.company_id == rubrica_evidence::CompanyId::SELF_SERVICE,
        "title": history.title,
        "companyName": history.origin.company_name,
        "documentHash": history.document_hash,
        "domain": history.origin.domain,
        "evidenceRoot": history.evidence_root(),
        "anchoredAt": anchored_at,
        "signers": history.active_parties().map(signer).collect::<Vec<_>>(),
    })
}

pub(super) fn print(report: &Value, verdict: Verdict, missing: &[&str]) {
    if let document @ Value::Object(_) = &report["document"] {
        let [title, company, id, hash] = ["title", "companyName", "id", "documentHash"].map(|key| text(&document[key]));
        let unconfirmed = if verdict == Verdict::Valid { "" } else { "The file says, unconfirmed:\n" };
        say(format_args!("{unconfirmed}\"{title}\", sent by {company}\nDocument {id}\nSHA-256  {hash}\n"));
        let signers = document["signers"].as_array().map(Vec::as_slice).unwrap_or_default();
        if document["kind"] == "ACKNOWLEDGEMENT" {
            let acknowledged = signers.iter().filter(|reader| reader["status"] == "SIGNED").count();
            say(format_args!("{acknowledged} of {} readers acknowledged; --json lists them.", signers.len()));
        } else {
            output::table(
                ["RESULT", "SIGNER", "ROLE", "SIGNED", "PROOF", "WALLET", "BINDING"],
                signers.iter().map(row),
            );
        }
        signers.iter().for_each(print_standing);
        say("");
    }
    for seal in report["seals"].as_array().into_iter().flatten().filter(|seal| seal["intact"] == true) {
        say(format_args!(
            "Sealed as \"{}\", under the CA with SHA-256 {}\n",
            text(&seal["name"]),
            text(&seal["authority"])
        ));
    }
    for receipt in
        report["receipts"].as_array().into_iter().flatten().chain([&report["receipt"]]).filter(|it| it.is_object())
    {
        let [name, role, at, proof, id, hash] =
            ["signerName", "role", "signedAt", "proof", "documentId", "documentHash"].map(|key| text(&receipt[key]));
        let unconfirmed = if verdict == Verdict::Valid { "" } else { "The receipt says, unconfirmed:\n" };
        let (deed, unshown) = match &*proof {
            "ACKNOWLEDGEMENT" => (format!("acknowledged at {at}"), "the round's anchor"),
            _ => (format!("signed as {role} at {at}, by {proof}"), "whether the others signed"),
        };
        say(format_args!("{unconfirmed}{name} {deed}\nDocument {id}\nSHA-256  {hash}"));
        say(format_args!("A receipt does not show {unshown}; the evidence file does.\n"));
    }
    print_checks(&report["checks"]);
    say(match verdict {
        Verdict::Valid => "\nVALID: every check passed.",
        Verdict::Invalid => "\nINVALID: a check failed. Do not rely on this evidence.",
        Verdict::Unknown => "\nUNKNOWN: no check failed, but not all could be made.",
    });
    if verdict == Verdict::Unknown && !missing.is_empty() {
        say(format_args!("Also give {}.", missing.join(", and ")));
    }
}

fn print_standing(signer: &Value) {
    let (name, standing) = (text(&signer["signerName"]), &signer["standing"]);
    let each = |list: &'static str| standing[list].as_array().into_iter().flatten();
    if let Value::String(reported) = &standing["reportedStolenAt"] {
        say(format_args!(
            "{name} signed at {}; the wallet was reported stolen at {reported}.",
            text(&signer["signedAt"])
        ));
    }
    for it in each("attestations") {
        say(format_args!(
            "{name} has account {} at {}, attested at {}.",
            text(&it["account"]),
            text(&it["service"]),
            text(&it["at"])
        ));
    }
    for it in each("disputes") {
        say(format_args!(
            "{name} was disputed at {} by profile {}: {}",
            text(&it["at"]),
            it["authorProfileId"],
            text(&it["comment"])
        ));
    }
}

fn row(signer: &Value) -> [String; 7] {
    let name = signer["signerName"].as_str().unwrap_or("(not in this copy)").to_owned();
    let signed = text(if signer["status"] == "SIGNED" { &signer["signedAt"] } else { &signer["status"] });
    let [result, role, proof, wallet, binding] =
        ["result", "role", "proof", "walletAddress", "walletBinding"].map(|key| text(&signer[key]));
    let binding = match signer {
        _ if signer["addressReplaced"] == true => "mail address replaced".into(),
        _ if signer["walletReplaced"] == true => binding + ", replaced",
        _ => binding,
    };
    [result, name, role, signed, proof, wallet, binding]
}

pub(crate) fn print_checks(checks: &Value) {
    let rows =
        checks.as_array().into_iter().flatten().map(|check| ["result", "name", "detail"].map(|key| text(&check[key])));
    output::table(["RESULT", "CHECK", "DETAIL"], rows);
}

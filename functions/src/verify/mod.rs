//! The `verify` function. Nothing that was stored about a check is believed: each is made again.

mod records;

use axum::extract::State;
use rubrica_chain::{
    standing::{self, Standing, Standings},
    verify::{self, Issuer},
};
use rubrica_domain::{AnchorStatus, Signer, directory::Right};
use rubrica_evidence::{
    DocumentHash, DocumentId, SignerId, SignerRole, Timestamp, WalletAddress,
    fact::{SigningMethod, WalletBinding},
    inspect::Inspection,
    report::{Check, CheckName, Outcome, Verdict},
    signature::{Proof, ProofKind},
};
use rubrica_http::{Call, Data, DocumentPath, Path, Reply};
use rubrica_store::{Contents, StoreError};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use crate::{
    Routes, Service,
    snapshot::{Scope, Snapshot},
};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(verify_document))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Verification {
    document_id: DocumentId,
    document_hash: DocumentHash,
    /// Someone has signed, every signature passed, and no check but that of the anchor failed.
    all_signatures_valid: bool,
    blockchain_anchored: bool,
    blockchain_tx_hash: Option<String>,
    verified_at: Timestamp,
    /// Those who have signed. Empty for a round, whose `signatures` check covers every acknowledgement.
    signers: Vec<VerifiedSigner>,
    /// Every party has signed.
    complete: bool,
    /// `VALID` when every check passed; a document without a stored file has none to check.
    verdict: Verdict,
    /// As the registry tells it.
    anchored_at: Option<Timestamp>,
    checks: Vec<Check>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct VerifiedSigner {
    signer_name: Option<String>,
    wallet_address: Option<WalletAddress>,
    signature_valid: bool,
    signed_at: Option<Timestamp>,
    id: SignerId,
    role: SignerRole,
    method: SigningMethod,
    proof: ProofKind,
    /// What such a proof shows when it passes, in English.
    proves: &'static str,
    result: Outcome,
    wallet_binding: Option<WalletBinding>,
    /// The company named another wallet after the first request.
    wallet_replaced: bool,
    /// The company named another mail address for a party who signs by mail.
    address_replaced: bool,
    /// What the chain says of the wallet today, which voids nothing. Null where that was not read.
    standing: Option<Standing>,
}

/// Verify a document.
///
/// Recomputes each signature, the stored file's hash, the chain of events and the registry's state.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/verify", params(DocumentPath),
    responses((status = 200, body = Data<Verification>))
)]
async fn verify_document(
    State(service): State<Service>,
    Path(path): Path<DocumentPath>,
    call: Call,
) -> Reply<Verification> {
    let access = service.gate.document(&call.credential, path, Right::Own).await?;
    let snapshot = Snapshot::take(&service.table, access.document, Scope::EventsAndSigners).await?;
    let document = &snapshot.document;
    let mut inspection = snapshot.inspect();
    let has_file = document.file.as_ref().is_some_and(|file| file.confirmed);
    let file = async { if has_file { Some(service.files().read_through(document).await) } else { None } };
    // Whoever can write the table can publish a key there, so the keys are held to our own registry.
    let issuer = Issuer { keys: None, registry: Some(service.settings.domain.verifying_contract) };
    let (file, anchored_at) = tokio::join!(file, verify::complete(&mut inspection, Some(&service.rpc), &issuer));
    let standings = standing::complete(&mut inspection, Some(&service.rpc), service.contracts_for(document)).await;
    check_file(&mut inspection, file);
    records::check(&mut inspection, &snapshot);

    let mut checks = inspection.checks();
    if document.anchor.status == AnchorStatus::Pending {
        for check in checks.iter_mut().filter(|check| check.name == CheckName::Anchor && check.result == Outcome::Fail)
        {
            *check =
                CheckName::Anchor.found(Outcome::Unknown, "a reorg dropped the anchor, and it is being sent again");
        }
    }
    let failed_off_chain = checks.iter().any(|check| check.result == Outcome::Fail && check.name != CheckName::Anchor);
    let passed = |name| checks.iter().any(|check| check.name == name && check.result == Outcome::Pass);
    let verdict = Verdict::of(checks.iter().filter(|check| has_file || check.name != CheckName::File));
    let signed = snapshot.signers.iter().filter(|signer| signer.signed_at().is_some() && document.round.is_none());
    Ok(Data::ok(Verification {
        document_id: document.id,
        document_hash: document.document_hash,
        all_signatures_valid: passed(CheckName::Signatures) && !failed_off_chain,
        blockchain_anchored: passed(CheckName::Anchor),
        blockchain_tx_hash: document.anchor.current().map(|inclusion| inclusion.tx_hash.to_string()),
        verified_at: service.now(),
        signers: signed.map(|signer| verified(signer, &inspection, &standings)).collect(),
        complete: passed(CheckName::Completion),
        verdict,
        anchored_at,
        checks,
    }))
}

fn check_file(inspection: &mut Inspection, file: Option<Result<Option<Contents>, StoreError>>) {
    match file {
        Some(Ok(Some(contents))) => inspection.check_file(contents.hash),
        Some(Ok(None)) => inspection.add(CheckName::File.found(Outcome::Fail, "the stored file is gone")),
        Some(Err(error)) => inspection.add(CheckName::File.found(Outcome::Unknown, error)),
        None => inspection.add(CheckName::File.found(Outcome::Skipped, "no file is stored")),
    }
}

/// The record's values are shown, and they pass only when the events say the same.
fn verified(signer: &Signer, inspection: &Inspection, standings: &Standings) -> VerifiedSigner {
    let party = inspection.vouched_history().and_then(|history| history.party(signer.id));
    let result = party.and(inspection.signatures.get(&signer.id)).copied().unwrap_or(Outcome::Unknown);
    let proof = signer.proof().map_or(ProofKind::Unknown, Proof::kind);
    VerifiedSigner {
        standing: standings.get(&signer.wallet_address).cloned(),
        proof,
        proves: proof.proves(),
        address_replaced: party.is_some_and(|party| party.address_replaced),
        signer_name: signer.name.clone(),
        wallet_address: signer.wallet_address.known(),
        signature_valid: result == Outcome::Pass,
        signed_at: signer.signed_at(),
        id: signer.id,
        role: signer.role,
        method: signer.method,
        result,
        wallet_binding: signer.wallet_binding(),
        wallet_replaced: party.is_some_and(|party| party.wallet_replaced),
    }
}

use axum::extract::State;
use rubrica_domain::{Refusal, SignatureProblem, rules};
use rubrica_evidence::{
    DocumentHash, canonical,
    event::{Event, Head},
    jwk::Base64,
    sealing::FinalFile,
    signature::SignatureBytes,
};
use rubrica_http::{ApiError, Call, Data, Path, Plan, Reply, SignerAccess, SignerPath};
use serde::Deserialize;
use utoipa::ToSchema;

use super::digests::{GuestHeaders, admit};
use crate::{Service, admission::by_wallet, receipts, views::SignerView};

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Finalization {
    /// The SHA-256 of the sealed file.
    final_hash: DocumentHash,
    /// From the seal's answer. Any event from the signer's signature on is taken.
    audit_head: Head,
    /// A wallet's in hex, over `FinalFile(bytes32 documentHash,string documentId,bytes32 finalHash,bytes32 auditHead)`.
    /// Or the session key's in base64url, over the RFC 8785 form of
    /// `{format: "rubrica-final/1", documentId, documentHash, signerId, finalHash, auditHead}`.
    signature: String,
}

/// Record the hash of the signer's finished file.
///
/// Once for each signer, under their own key; the action is `finalize`.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/finalize",
    params(SignerPath, GuestHeaders),
    request_body = Finalization, responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn finalize(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let (admission, SignerAccess { document, signer, .. }) = admit(&service, &call, path, "finalize").await?;
    let Finalization { final_hash, audit_head, signature } = call.body()?;
    let mut file =
        FinalFile { signer_id: signer.id, final_hash, audit_head, signature: SignatureBytes(Vec::new()), block: None };
    let unreadable = |problem| ApiError::field("signature", problem);
    if let Some(signed) = signer.proof().and_then(|proof| proof.signed_payload()) {
        let signature = signature.parse::<Base64>().map_err(unreadable)?.as_p256_signature();
        if !signed.public_key.signed(&canonical::text(&file.payload(document.id, document.document_hash)), &signature) {
            return Err(Refusal::InvalidSignature(SignatureProblem::WrongKey).into());
        }
        file.signature.0 = signature.0;
    } else {
        let digest = file.digest(&document.domain, document.id, document.document_hash);
        (file.signature, file.block) =
            by_wallet(&service, (&document, &signer), digest, signature.parse().map_err(unreadable)?).await?;
    }
    let trail = service.table.trail(document.id).await?.events;
    let seen = trail.iter().map(Event::head).find(|head| head.seq == audit_head.seq);
    // An earlier head would not cover the signature.
    let seen = seen.filter(|head| Some(head.seq) >= receipts::signed_seq(&trail, &signer));
    let decide = || async {
        let (SignerAccess { document, signer, .. }, now) = (admission.admit().await?, service.now());
        let change = rules::finalize(&document, &signer, file.clone(), seen, now)?;
        Ok(Plan::of(&change, SignerView::changed(&change.signers[0], now)))
    };
    let recall = |_| async { Ok(SignerView::changed(&admission.admit().await?.signer, service.now())) };
    call.commit(&service.gate, decide, recall).await.map(Data::ok)
}

//! The signature itself.

use axum::extract::State;
use rubrica_domain::{Refusal, rules};
use rubrica_evidence::{
    Invalid,
    event::Event,
    jwk::Base64,
    named_enum,
    payload::{Identity, Payload, SignedPayload},
    signer_receipt::SignerReceipt,
};
use rubrica_http::{ApiError, Call, Data, Path, Plan, Reply, SignerPath};
use rubrica_store::Transaction;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    passkeys::{self, PasskeyResponse},
    session::{SessionHeaders, Visit},
};
use crate::{Service, receipts, views::SignerView};

named_enum!(IdentityKind, Invalid::Identity, { Code = "EMAIL_CODE", Passkey = "PASSKEY" });

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct PayloadQuery {
    /// Default `EMAIL_CODE`, for which the code must have been checked.
    #[param(inline)]
    identity: Option<IdentityKind>,
}

/// Get what to sign.
///
/// The action is `payload`. The session's key signs the answer's RFC 8785 form. For a passkey, the SHA-256 of that
/// form is also the WebAuthn challenge.
#[utoipa::path(
    get, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/payload",
    params(SignerPath, SessionHeaders, PayloadQuery), responses((status = 200, body = Data<Payload>))
)]
pub(super) async fn get_payload(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<Payload> {
    let (document, signer, session) = Visit::begin(&service, &call, path, "payload").await?.state().await?;
    let identity = match call.query::<PayloadQuery>()?.identity {
        Some(IdentityKind::Passkey) => Some(Identity::Passkey { rp_id: passkeys::site(&service)?.0 }),
        Some(IdentityKind::Code) | None => session.identity(service.now()),
    };
    Ok(Data::ok(rules::payload_for(&document, &signer, &session, identity, call.locale(), service.now())?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct PayloadSignature {
    payload: Payload,
    /// ECDSA with SHA-256, as r and s or in DER.
    signature: Base64,
    consent_accepted: bool,
    /// Only with a payload whose identity is `PASSKEY`.
    passkey: Option<PasskeyResponse>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct SignedByPayload {
    #[serde(flatten)]
    signer: SignerView,
    /// All that checking this signature needs.
    receipt: Option<SignerReceipt>,
}

/// Sign without a wallet.
///
/// The action is `sign`. Exactly one proof of identity is taken: the checked code, or a passkey.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/sign-payload",
    params(SignerPath, SessionHeaders), request_body = PayloadSignature,
    responses((status = 200, body = Data<SignedByPayload>))
)]
pub(super) async fn sign_payload(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignedByPayload> {
    let visit = Visit::begin(&service, &call, path, "sign").await?;
    let decide = || async {
        let (document, signer, session) = visit.state().await?;
        rules::ensure_can_sign(&document, &signer, rubrica_evidence::fact::SigningMethod::Email, service.now())?;
        let PayloadSignature { payload, signature, consent_accepted, passkey } = call.body()?;
        if !consent_accepted {
            return Err(ApiError::field("consentAccepted", Invalid::ConsentNotAccepted));
        }
        let (passkey, used) = match (&payload.identity, passkey) {
            (Identity::Code { .. }, Some(_)) => return Err(Refusal::IdentityAmbiguous.into()),
            (_, Some(response)) => Some(passkeys::check(&service, &signer, &payload, response).await?).unzip(),
            (_, None) => (None, None),
        };
        super::vouching::ensure_named(&service, &signer).await?;
        let seen = service.table.event(document.id, payload.audit_head.seq).await?.as_ref().map(Event::head);
        let signed = SignedPayload {
            payload,
            public_key: session.key.clone(),
            signature: signature.as_p256_signature(),
            passkey,
        };
        let change =
            rules::sign_payload(&document, &signer, &session, (signed, seen), call.origin.clone(), service.now())?;
        // With the session, so that another key cannot be bound while this one signs.
        let transaction =
            used.iter().fold(Transaction::new().change(&change).record(&session.next()), Transaction::record);
        Ok(Plan::new(transaction, (change.signers[0].clone(), Some(change))))
    };
    let recall = |_| async { Ok((visit.state().await?.1, None)) };
    let (signer, change) = call.commit(&service.gate, decide, recall).await?;
    let receipt = match change {
        Some(change) => receipts::of_change(&service, &change).await.map(Some),
        None => receipts::of_signer(&service, &signer).await,
    };
    // The signature stands, so a failure here must not read as a refusal. `S/receipt` gives it later.
    let receipt = receipt.inspect_err(|error| tracing::warn!(%error, "a signer's receipt has to wait")).ok().flatten();
    Ok(Data::ok(SignedByPayload { signer: SignerView::changed(&signer, service.now()), receipt }))
}

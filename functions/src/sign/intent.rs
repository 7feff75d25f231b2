//! The first of two phases.

use std::time::Duration;

use alloy_primitives::B256;
use axum::extract::State;
use rubrica_domain::{Refusal, Window, rules};
use rubrica_evidence::{canonical::Digest, two_phase::Phase};
use rubrica_http::{Call, Data, Path, Plan, Reply, SignerAccess, SignerPath};
use rubrica_store::Transaction;
use tokio::sync::OnceCell;
use uuid::Uuid;

use super::Signature;
use crate::{
    Service,
    admission::{Admission, by_wallet},
    stolen,
    views::SignerView,
};

/// Each is an event for good, and a mail.
const INTENTS_A_DAY: u64 = 10;
const DAY: Duration = Duration::from_secs(86_400);

fn challenges(service: &Service, seed: Uuid) -> impl Iterator<Item = B256> {
    service.gate.links.macs("challenge", seed.to_string()).map(|mac| mac.0)
}

/// `None` once the key that made it has been taken out of the settings.
pub(super) fn challenge(service: &Service, window: Window) -> Option<B256> {
    challenges(service, window.seed).find(|challenge| Digest::of_bytes(challenge) == window.challenge_hash)
}

/// Sign the intent, on a document with two phases.
///
/// The signer gets a mail. After one to four minutes `typed-data` gives the confirmation, for `sign`. The window then
/// stays open for 15 minutes, or seven days for a contract wallet. The same intent again changes nothing.
/// A signer has ten a day.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/intent",
    params(SignerPath), request_body = Signature, responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn sign_intent(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let (admission, seed) = (Admission::new(&service, &call, path, "intent"), Uuid::new_v4());
    let counted = OnceCell::new();
    let challenge_hash = Digest::of_bytes(challenges(&service, seed).next().unwrap_or_default());
    let decide = || async {
        let (SignerAccess { document, signer, .. }, now) = (admission.admit().await?, service.now());
        let Signature { signature, signed_message } = call.body()?;
        let message = signed_message.plain();
        rules::check_message(&document, &signer, &message, now)?;
        if !document.two_phase {
            return Err(Refusal::NotTwoPhase.into());
        }
        stolen::ensure_none(&service, [signer.wallet_address]).await?;
        let (signature, block) =
            by_wallet(&service, (&document, &signer), Phase::Intent.digest(&message, &document.domain), signature)
                .await?;
        if signer.live_window(document.document_hash, now).is_some_and(|window| window.timestamp == message.timestamp) {
            return Ok(Plan::new(Transaction::new(), SignerView::changed(&signer, now)));
        }
        let change = rules::intend(
            &document,
            &signer,
            (message, signature, block),
            (seed, challenge_hash),
            call.origin.clone(),
            now,
        )?;
        let intents = format!("intents {}", signer.id);
        counted.get_or_try_init(|| service.gate.ration(&intents, INTENTS_A_DAY, DAY)).await?;
        Ok(Plan::of(&change, SignerView::changed(&change.signers[0], now)))
    };
    let recall = |_| async { Ok(SignerView::changed(&admission.admit().await?.signer, service.now())) };
    call.commit(&service.gate, decide, recall).await.map(Data::ok)
}

/// Stop an intent that is not confirmed yet.
///
/// The company is told, and the request stays open. With no intent, nothing happens.
#[utoipa::path(
    post, path = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/intent/stop",
    params(SignerPath), responses((status = 200, body = Data<SignerView>))
)]
pub(super) async fn stop_intent(
    State(service): State<Service>,
    Path(path): Path<SignerPath>,
    call: Call,
) -> Reply<SignerView> {
    let admission = Admission::new(&service, &call, path, "stop");
    let decide = || async {
        let (SignerAccess { document, signer, .. }, now) = (admission.admit().await?, service.now());
        Ok(match rules::stop_intent(&document, &signer, call.origin.clone(), now)? {
            Some(change) => Plan::of(&change, SignerView::changed(&change.signers[0], now)),
            None => Plan::new(Transaction::new(), SignerView::changed(&signer, now)),
        })
    };
    let recall = |_| async { Ok(SignerView::changed(&admission.admit().await?.signer, service.now())) };
    call.commit(&service.gate, decide, recall).await.map(Data::ok)
}
